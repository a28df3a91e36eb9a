#include "gui/context.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/language.h"
#include "gui/feature.h"
#include "gui/preferences.h"
#include "port/serial.h"

struct _Rd6Context {
    GObject parent_instance;
    Rd6Session *session;
    GSettings *preferences;
    GPtrArray *models;

    /* Copies of the preferences, so that a second window on another axis cannot change them. */
    char *port;
    Rd6Settings line_settings;
    Rd6LengthUnit display_unit;
    double travel_per_turn;

    Rd6Sim *sim;
    Rd6Connector *connector;
    const char *port_claim;
    gint64 distance_per_revolution;
    Rd6Scale scale;
    char *activity;
    double activity_fraction;
};

G_DEFINE_FINAL_TYPE(Rd6Context, rd6_context, G_TYPE_OBJECT)

enum {
    CHANGED,
    SCALE_CHANGED,
    LANGUAGE_CHANGED,
    HALTED,
    TOAST,
    SHOW_PAGE,
    N_SIGNALS,
};

static guint signals[N_SIGNALS];
static Rd6Context *the_context;

static void emit_changed(Rd6Context *self)
{
    g_signal_emit(self, signals[CHANGED], 0);
}

static void update_scale(Rd6Context *self)
{
    Rd6Scale scale =
        rd6_scale_make(self->display_unit, self->travel_per_turn, self->distance_per_revolution);

    if (scale.unit == self->scale.unit && scale.per_pulse == self->scale.per_pulse)
        return;
    self->scale = scale;
    g_signal_emit(self, signals[SCALE_CHANGED], 0);
}

static void on_session_changed(Rd6Context *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self);

    /* The last scaling outlasts the connection, for editing files away from the machine. */
    if (snapshot->has_params)
        self->distance_per_revolution = rd6_params_get(&snapshot->params, RD6_ROLE_SCALING);
    else if (snapshot->has_reading && !snapshot->is_rd6)
        self->distance_per_revolution = 0;
    update_scale(self);
    emit_changed(self);
}

static void recall_preferences(Rd6Context *self)
{
    self->line_settings = rd6_preferences_get_line(self->preferences);
    self->display_unit = rd6_preferences_get_unit(self->preferences);
    self->travel_per_turn = g_settings_get_double(self->preferences, "travel-per-turn");
}

static void rd6_context_dispose(GObject *object)
{
    Rd6Context *self = RD6_CONTEXT(object);

    /* A pending call may still hold a model, which must let go of the session all the same. */
    for (guint i = self->models->len; i > 0; i--)
        g_object_run_dispose(self->models->pdata[i - 1]);
    g_ptr_array_set_size(self->models, 0);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(rd6_context_parent_class)->dispose(object);
}

static void rd6_context_finalize(GObject *object)
{
    Rd6Context *self = RD6_CONTEXT(object);

    g_ptr_array_unref(self->models);
    g_object_unref(self->preferences);
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_pointer(&self->sim, rd6_sim_unref);
    g_free(self->port);
    g_free(self->activity);
    if (the_context == self)
        the_context = NULL;
    G_OBJECT_CLASS(rd6_context_parent_class)->finalize(object);
}

static guint add_signal(const char *name, guint text_arguments)
{
    return g_signal_new(name, RD6_TYPE_CONTEXT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                        text_arguments, G_TYPE_STRING);
}

static void rd6_context_class_init(Rd6ContextClass *class)
{
    G_OBJECT_CLASS(class)->dispose = rd6_context_dispose;
    G_OBJECT_CLASS(class)->finalize = rd6_context_finalize;
    signals[CHANGED] = add_signal("changed", 0);
    signals[SCALE_CHANGED] = add_signal("scale-changed", 0);
    signals[LANGUAGE_CHANGED] = add_signal("language-changed", 0);
    signals[HALTED] = add_signal("halted", 0);
    signals[TOAST] = add_signal("toast", 1);
    signals[SHOW_PAGE] = add_signal("show-page", 1);
}

static void rd6_context_init(Rd6Context *self)
{
    self->models = g_ptr_array_new_with_free_func(g_object_unref);
    self->scale = RD6_SCALE_PULSES;
    self->session = rd6_session_new();
    g_signal_connect_object(self->session, "changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
}

Rd6Context *rd6_context_new(GSettings *preferences)
{
    Rd6Context *self = g_object_new(RD6_TYPE_CONTEXT, NULL);
    g_autofree char *language = g_settings_get_string(preferences, "language");

    rd6_language_set(language);
    the_context = self;
    self->preferences = g_object_ref(preferences);
    self->port = g_settings_get_string(preferences, "port");
    recall_preferences(self);
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++)
        rd6_feature_get_model(*feature);
    return self;
}

Rd6Context *rd6_context_get(void)
{
    g_assert(the_context != NULL);
    return the_context;
}

Rd6Session *rd6_context_get_session(Rd6Context *self)
{
    return self->session;
}

const Rd6Snapshot *rd6_context_get_snapshot(Rd6Context *self)
{
    return rd6_session_get_snapshot(self->session);
}

GSettings *rd6_context_get_preferences(Rd6Context *self)
{
    return self->preferences;
}

gpointer rd6_context_get_model(Rd6Context *self, GType type)
{
    for (guint i = 0; i < self->models->len; i++) {
        if (G_OBJECT_TYPE(self->models->pdata[i]) == type)
            return self->models->pdata[i];
    }
    gpointer model = g_object_new(type, NULL);
    g_ptr_array_add(self->models, model);
    return model;
}

Rd6Connector *rd6_context_get_connector(Rd6Context *self)
{
    if (self->connector == NULL && self->sim != NULL)
        self->connector = rd6_sim_connector_new(self->sim);
    else if (self->connector == NULL && *self->port != '\0')
        self->connector = rd6_serial_connector_new(self->port);
    return self->connector;
}

const Rd6Settings *rd6_context_get_line_settings(Rd6Context *self)
{
    return &self->line_settings;
}

const char *rd6_context_get_port(Rd6Context *self)
{
    return self->port;
}

Rd6Sim *rd6_context_get_sim(Rd6Context *self)
{
    return self->sim;
}

void rd6_context_set_port(Rd6Context *self, const char *path)
{
    if (g_str_equal(self->port, path))
        return;
    g_free(self->port);
    self->port = g_strdup(path);
    if (self->sim == NULL)
        g_clear_pointer(&self->connector, rd6_connector_unref);
    emit_changed(self);
}

void rd6_context_set_line_settings(Rd6Context *self, const Rd6Settings *settings)
{
    self->line_settings = *settings;
    emit_changed(self);
}

void rd6_context_set_sim(Rd6Context *self, Rd6Sim *sim)
{
    if (self->sim == sim)
        return;
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_pointer(&self->sim, rd6_sim_unref);
    if (sim != NULL) {
        self->sim = rd6_sim_ref(sim);
        self->line_settings = RD6_SETTINGS_FACTORY;
    } else {
        recall_preferences(self);
        update_scale(self);
    }
    emit_changed(self);
}

void rd6_context_remember_line(Rd6Context *self)
{
    if (self->sim == NULL)
        rd6_preferences_set_line(self->preferences, self->port, &self->line_settings);
}

gboolean rd6_context_claim_port(Rd6Context *self, const char *reason, GError **error)
{
    if (self->port_claim != NULL)
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", _(self->port_claim));
    self->port_claim = reason;
    emit_changed(self);
    return TRUE;
}

void rd6_context_release_port(Rd6Context *self)
{
    self->port_claim = NULL;
    emit_changed(self);
}

const char *rd6_context_get_port_claim(Rd6Context *self)
{
    return self->port_claim != NULL ? _(self->port_claim) : NULL;
}

Rd6Scale rd6_context_get_scale(Rd6Context *self)
{
    return self->scale;
}

Rd6LengthUnit rd6_context_get_display_unit(Rd6Context *self)
{
    return self->display_unit;
}

double rd6_context_get_travel_per_turn(Rd6Context *self)
{
    return self->travel_per_turn;
}

void rd6_context_set_display(Rd6Context *self, Rd6LengthUnit unit, double travel_per_turn)
{
    self->display_unit = unit;
    self->travel_per_turn = travel_per_turn;
    if (self->sim == NULL) {
        g_settings_set_string(self->preferences, "display-unit", rd6_length_unit_key(unit));
        g_settings_set_double(self->preferences, "travel-per-turn", travel_per_turn);
    }
    update_scale(self);
    emit_changed(self);
}

void rd6_context_set_language(Rd6Context *self, const char *code)
{
    rd6_language_set(code);
    g_settings_set_string(self->preferences, "language", code);
    rd6_session_call_async(self->session, rd6_drive_restate_problem, NULL, NULL);
    g_signal_emit(self, signals[LANGUAGE_CHANGED], 0);
}

void rd6_context_set_activity(Rd6Context *self, const char *text, double fraction)
{
    g_free(self->activity);
    self->activity = g_strdup(text);
    self->activity_fraction = fraction;
    emit_changed(self);
}

const char *rd6_context_get_activity(Rd6Context *self, double *fraction)
{
    *fraction = self->activity_fraction;
    return self->activity;
}

void rd6_context_toast(Rd6Context *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_signal_emit(self, signals[TOAST], 0, text);
}

void rd6_context_show_page(Rd6Context *self, const char *name)
{
    g_signal_emit(self, signals[SHOW_PAGE], 0, name);
}

char *rd6_context_describe_problem(Rd6Context *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self);
    const char *halt = rd6_snapshot_explain_unconfirmed_halt(snapshot);
    gboolean unconfirmed = snapshot->halt_pending && snapshot->link != RD6_LINK_ONLINE &&
                           strstr(snapshot->problem, halt) == NULL;
    const char *lines[] = {unconfirmed ? halt : "", snapshot->problem, snapshot->conflict};
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(lines) && snapshot->link != RD6_LINK_CLOSED; i++) {
        if (*lines[i] != '\0')
            g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", lines[i]);
    }
    return g_string_free(text, FALSE);
}

static gboolean check_halt(Rd6Context *self, Rd6Need need, const char *not_sent, GError **error)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self);

    g_signal_emit(self, signals[HALTED], 0);
    if (snapshot->link == RD6_LINK_SILENT || snapshot->link == RD6_LINK_PORT_GONE)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, "%s",
                        rd6_snapshot_explain_unconfirmed_halt(snapshot));
    if (snapshot->in_control || rd6_snapshot_allows(snapshot, need, error))
        return TRUE;
    g_prefix_error(error, "%s ", not_sent);
    return FALSE;
}

/* Both ask the session whatever the snapshot says, since that may be a frame behind. */
gboolean rd6_context_stop(Rd6Context *self, GError **error)
{
    rd6_session_stop(self->session);
    return check_halt(self, RD6_NEED_CONTROL, _("Stop was not sent."), error);
}

gboolean rd6_context_emergency(Rd6Context *self, GError **error)
{
    rd6_session_emergency(self->session);
    return check_halt(self, RD6_NEED_RD6, _("Emergency was not sent."), error);
}
