#include "gui/context.h"

#include "base/error.h"
#include "base/i18n.h"

#define REQUEST "rd6-context-request"

typedef struct {
    Rd6Context **field;
    void (*setup)(gpointer object);
} Request;

struct _Rd6Context {
    GObject parent_instance;
    Rd6Workspace *workspace;
    Rd6Session *session;
    GPtrArray *page_models;
    const Rd6Model *model; /* the one that the pages know of */

    gboolean in_demo;
    guint epoch;        /* of the axis that the pages know of */
    char *told_problem; /* with the axis's record */

    Rd6Scale scale;
    char *title;
    guint share;
    char *activity;
    double activity_fraction;
};

G_DEFINE_FINAL_TYPE(Rd6Context, rd6_context, G_TYPE_OBJECT)

static void update_scale(Rd6Context *self)
{
    Rd6Scale scale = rd6_snapshot_scale(rd6_context_get_snapshot(self));

    if (scale.unit == self->scale.unit && scale.per_pulse == self->scale.per_pulse)
        return;
    self->scale = scale;
    g_signal_emit_by_name(self, "scale-changed");
}

static void on_session_changed(Rd6Context *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self);

    if (self->model != snapshot->model) {
        self->model = snapshot->model;
        g_signal_emit_by_name(self, "model-changed");
    }
    update_scale(self);
    if (self->epoch != snapshot->axis.epoch) {
        self->epoch = snapshot->axis.epoch;
        g_signal_emit_by_name(self, "axis-changed");
    }
    if (*snapshot->axis.problem != '\0' &&
        g_strcmp0(self->told_problem, snapshot->axis.problem) != 0) {
        g_free(self->told_problem);
        self->told_problem = g_strdup(snapshot->axis.problem);
        rd6_context_toast(self, "%s", self->told_problem);
    }
    g_signal_emit_by_name(self, "changed");
    rd6_workspace_note_unit_changed(self->workspace);
}

static Rd6JobResult keep_records(Rd6Unit *unit, gpointer folder, GError **error)
{
    rd6_unit_keep_records(unit, folder);
    return RD6_JOB_DONE;
}

/* It holds for the connections that are asked for after it. */
static void choose_records(Rd6Context *self)
{
    char *folder = self->in_demo ? NULL : rd6_user_records_folder();

    rd6_session_run_async(self->session, keep_records, folder, g_free, NULL, NULL, NULL);
}

static void on_workspace_changed(Rd6Context *self)
{
    gboolean was_in_demo = self->in_demo;

    self->in_demo = rd6_workspace_get_sim(self->workspace) != NULL;
    if (was_in_demo != self->in_demo)
        choose_records(self);
    g_signal_emit_by_name(self, "changed");
}

static void on_language_changed(Rd6Context *self)
{
    rd6_session_call_async(self->session, rd6_unit_restate_problem, NULL, NULL);
    g_signal_emit_by_name(self, "language-changed");
}

/* It asks the session whatever the snapshot says, since that may be a frame behind. */
static void on_halt(Rd6Context *self, gboolean emergency)
{
    if (emergency)
        rd6_session_emergency(self->session);
    else
        rd6_session_stop(self->session);
    g_signal_emit_by_name(self, "halted");
}

static void rd6_context_dispose(GObject *object)
{
    Rd6Context *self = RD6_CONTEXT(object);

    rd6_workspace_remove_unit(self->workspace, self);
    /* A pending call may still hold a page model, which must let go of the session all the same. */
    for (guint i = self->page_models->len; i > 0; i--)
        g_object_run_dispose(self->page_models->pdata[i - 1]);
    g_ptr_array_set_size(self->page_models, 0);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(rd6_context_parent_class)->dispose(object);
}

static void rd6_context_finalize(GObject *object)
{
    Rd6Context *self = RD6_CONTEXT(object);

    g_ptr_array_unref(self->page_models);
    g_object_unref(self->workspace);
    g_free(self->title);
    g_free(self->told_problem);
    g_free(self->activity);
    G_OBJECT_CLASS(rd6_context_parent_class)->finalize(object);
}

static void rd6_context_class_init(Rd6ContextClass *class)
{
    G_OBJECT_CLASS(class)->dispose = rd6_context_dispose;
    G_OBJECT_CLASS(class)->finalize = rd6_context_finalize;
    rd6_signal_new(class, "changed", G_TYPE_NONE);
    rd6_signal_new(class, "scale-changed", G_TYPE_NONE);
    rd6_signal_new(class, "language-changed", G_TYPE_NONE);
    rd6_signal_new(class, "model-changed", G_TYPE_NONE);
    rd6_signal_new(class, "axis-changed", G_TYPE_NONE);
    rd6_signal_new(class, "halted", G_TYPE_NONE);
}

static void rd6_context_init(Rd6Context *self)
{
    self->page_models = g_ptr_array_new_with_free_func(g_object_unref);
    self->scale = RD6_SCALE_PULSES;
}

static Rd6Context *context_new(Rd6Workspace *workspace, Rd6Session *session)
{
    Rd6Context *self = g_object_new(RD6_TYPE_CONTEXT, NULL);

    self->session = session;
    self->model = rd6_context_get_snapshot(self)->model;
    self->workspace = g_object_ref(workspace);
    rd6_workspace_add_unit(workspace, self);
    rd6_signal_connect(session, "changed", on_session_changed, self);
    self->in_demo = rd6_workspace_get_sim(workspace) != NULL;
    choose_records(self);
    rd6_signal_connect(workspace, "changed", on_workspace_changed, self);
    rd6_signal_connect(workspace, "language-changed", on_language_changed, self);
    rd6_signal_connect(workspace, "halt", on_halt, self);
    return self;
}

Rd6Context *rd6_context_new(Rd6Workspace *workspace)
{
    return context_new(workspace, rd6_session_new());
}

Rd6Context *rd6_context_new_beside(Rd6Context *other)
{
    return context_new(other->workspace, rd6_session_new_beside(other->session));
}

const char *rd6_context_get_title(Rd6Context *self)
{
    return self->title;
}

void rd6_context_set_title(Rd6Context *self, const char *title)
{
    g_free(self->title);
    self->title = g_strdup(title);
    g_signal_emit_by_name(self, "changed");
}

guint rd6_context_get_share(Rd6Context *self)
{
    return MAX(self->share, 1);
}

void rd6_context_set_share(Rd6Context *self, guint axes)
{
    self->share = axes;
}

Rd6Workspace *rd6_context_get_workspace(Rd6Context *self)
{
    return self->workspace;
}

Rd6Session *rd6_context_get_session(Rd6Context *self)
{
    return self->session;
}

const Rd6Snapshot *rd6_context_get_snapshot(Rd6Context *self)
{
    return rd6_session_get_snapshot(self->session);
}

gpointer rd6_context_get_page_model(Rd6Context *self, GType type)
{
    for (guint i = 0; i < self->page_models->len; i++) {
        if (G_OBJECT_TYPE(self->page_models->pdata[i]) == type)
            return self->page_models->pdata[i];
    }
    gpointer page_model = rd6_context_give(self, g_object_new(type, NULL));
    g_ptr_array_add(self->page_models, page_model);
    return page_model;
}

void rd6_context_request(gpointer object, Rd6Context **field, GCallback setup)
{
    Request request = {field, (void (*)(gpointer))setup};

    g_object_set_data_full(object, REQUEST, g_memdup2(&request, sizeof request), g_free);
}

Rd6Context *rd6_context_of(gpointer object)
{
    return *((Request *)g_object_get_data(object, REQUEST))->field;
}

/* NOLINTNEXTLINE(misc-no-recursion): widgets nest */
gpointer rd6_context_give(Rd6Context *self, gpointer object)
{
    const Request *request = g_object_get_data(object, REQUEST);
    gboolean is_waiting = request != NULL && *request->field == NULL;
    GtkWidget *child = GTK_IS_WIDGET(object) ? gtk_widget_get_first_child(object) : NULL;

    if (is_waiting)
        *request->field = self;
    for (; child != NULL; child = gtk_widget_get_next_sibling(child))
        rd6_context_give(self, child);
    /* A closed expander keeps its content outside the tree of widgets. */
    if (GTK_IS_EXPANDER(object))
        rd6_context_give(self, gtk_expander_get_child(object));
    if (is_waiting && request->setup != NULL)
        request->setup(object);
    return object;
}

Rd6Scale rd6_context_get_scale(Rd6Context *self)
{
    return self->scale;
}

Rd6Scale rd6_context_get_scale_at(Rd6Context *self, gint64 distance_per_revolution)
{
    Rd6Length travel = rd6_context_get_snapshot(self)->axis.label.travel_per_turn;

    return rd6_scale_make(travel.unit, travel.value, distance_per_revolution);
}

const char *rd6_context_get_axis_name(Rd6Context *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self);

    if (self->title != NULL || snapshot->link == RD6_LINK_CLOSED ||
        *snapshot->axis.label.name == '\0')
        return self->title;
    return snapshot->axis.label.name;
}

static void on_labelled(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Workspace) workspace = data;
    g_autoptr(GError) error = NULL;

    if (!rd6_session_finish(RD6_SESSION(session), result, &error))
        rd6_workspace_toast(workspace, error->message);
}

void rd6_context_label_axis(Rd6Context *self, const Rd6AxisLabel *label)
{
    rd6_session_label_axis_async(self->session, label, on_labelled, g_object_ref(self->workspace));
}

void rd6_context_set_travel(Rd6Context *self, Rd6Length travel_per_turn)
{
    Rd6AxisLabel label = rd6_context_get_snapshot(self)->axis.label;

    label.travel_per_turn = travel_per_turn;
    rd6_context_label_axis(self, &label);
}

void rd6_context_set_activity(Rd6Context *self, const char *text, double fraction)
{
    g_free(self->activity);
    self->activity = g_strdup(text);
    self->activity_fraction = fraction;
    g_signal_emit_by_name(self, "changed");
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
    rd6_workspace_toast(self->workspace, text);
}

char *rd6_context_describe_problem(Rd6Context *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self);
    const char *halt = rd6_snapshot_explain_unconfirmed_halt(snapshot);
    gboolean unconfirmed = snapshot->halt_pending && snapshot->link != RD6_LINK_ONLINE &&
                           strstr(snapshot->problem, halt) == NULL;
    g_autoptr(GError) caused = NULL;

    rd6_snapshot_check_caused_alarms(snapshot, &caused);

    const char *lines[] = {unconfirmed ? halt : "", snapshot->problem, snapshot->conflict,
                           caused != NULL ? caused->message : ""};
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(lines) && snapshot->link != RD6_LINK_CLOSED; i++) {
        if (*lines[i] != '\0')
            g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", lines[i]);
    }
    return g_string_free(text, FALSE);
}

static gboolean check_halt(Rd6Context *self, gboolean emergency, GError **error)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self);

    if (!rd6_model_can(snapshot->model, RD6_CAN_MOVE, error))
        return FALSE;
    if (snapshot->link == RD6_LINK_SILENT || snapshot->link == RD6_LINK_PORT_GONE)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, "%s",
                        rd6_snapshot_explain_unconfirmed_halt(snapshot));
    if (snapshot->in_control ||
        rd6_snapshot_allows(snapshot, emergency ? RD6_NEED_MODEL : RD6_NEED_CONTROL, error))
        return TRUE;
    g_prefix_error(error, "%s ",
                   emergency ? _("Emergency was not sent.") : _("Stop was not sent."));
    return FALSE;
}

gboolean rd6_context_halt(Rd6Context *self, gboolean emergency, GError **error)
{
    const GPtrArray *units = rd6_workspace_get_units(self->workspace);
    gboolean controls_any = FALSE;

    rd6_workspace_halt(self->workspace, emergency);
    for (guint i = 0; i < units->len; i++) {
        Rd6Context *unit = units->pdata[i];
        const Rd6Snapshot *snapshot = rd6_context_get_snapshot(unit);
        if (unit->title == NULL || !(snapshot->in_control || snapshot->left_in_control))
            continue;
        if (!check_halt(unit, emergency, error)) {
            g_prefix_error(error, "%s: ", unit->title);
            return FALSE;
        }
        controls_any = TRUE;
    }
    return (controls_any && !emergency) || check_halt(self, emergency, error);
}
