#include "gui/workspace.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/language.h"
#include "gui/object.h"
#include "gui/preferences.h"
#include "port/serial.h"

struct _Rd6Workspace {
    GObject parent_instance;
    GSettings *preferences;
    const Rd6Feature *const *features;
    const char *page;
    GPtrArray *units;
    Rd6Context *subject;
    char *activity;
    gboolean runs_recipe;

    /* Copies of the preferences, so that a second window on another port cannot change them. */
    char *port;
    Rd6Settings line_settings;

    Rd6Sim *sim;
    Rd6Connector *connector;
    const char *port_claim;
};

G_DEFINE_FINAL_TYPE(Rd6Workspace, rd6_workspace, G_TYPE_OBJECT)

static void rd6_workspace_finalize(GObject *object)
{
    Rd6Workspace *self = RD6_WORKSPACE(object);

    g_object_unref(self->preferences);
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_pointer(&self->sim, rd6_sim_unref);
    g_free(self->port);
    g_ptr_array_unref(self->units);
    g_free(self->activity);
    G_OBJECT_CLASS(rd6_workspace_parent_class)->finalize(object);
}

static void rd6_workspace_class_init(Rd6WorkspaceClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_workspace_finalize;
    rd6_signal_new(class, "changed", G_TYPE_NONE);
    rd6_signal_new(class, "language-changed", G_TYPE_NONE);
    rd6_signal_new(class, "unit-changed", G_TYPE_NONE);
    rd6_signal_new(class, "show-unit", G_TYPE_NONE);
    rd6_signal_new(class, "halt", G_TYPE_BOOLEAN);
    rd6_signal_new(class, "toast", G_TYPE_STRING);
    rd6_signal_new(class, "show-page", G_TYPE_STRING);
}

static void rd6_workspace_init(Rd6Workspace *self)
{
    self->units = g_ptr_array_new();
}

Rd6Workspace *rd6_workspace_new(GSettings *preferences, const Rd6Feature *const *features)
{
    Rd6Workspace *self = g_object_new(RD6_TYPE_WORKSPACE, NULL);
    g_autofree char *language = g_settings_get_string(preferences, "language");

    rd6_language_set(language);
    self->preferences = g_object_ref(preferences);
    self->features = features;
    self->port = g_settings_get_string(preferences, "port");
    self->line_settings = rd6_preferences_get_line(preferences);
    return self;
}

GSettings *rd6_workspace_get_preferences(Rd6Workspace *self)
{
    return self->preferences;
}

const Rd6Feature *const *rd6_workspace_get_features(Rd6Workspace *self)
{
    return self->features;
}

Rd6Connector *rd6_workspace_get_connector(Rd6Workspace *self)
{
    if (self->connector == NULL && self->sim != NULL)
        self->connector = rd6_sim_connector_new(self->sim);
    else if (self->connector == NULL && *self->port != '\0')
        self->connector = rd6_serial_connector_new(self->port);
    return self->connector;
}

const Rd6Settings *rd6_workspace_get_line_settings(Rd6Workspace *self)
{
    return &self->line_settings;
}

const char *rd6_workspace_get_port(Rd6Workspace *self)
{
    return self->port;
}

Rd6Sim *rd6_workspace_get_sim(Rd6Workspace *self)
{
    return self->sim;
}

static gboolean change_port(Rd6Workspace *self, const char *path)
{
    if (g_str_equal(self->port, path))
        return FALSE;
    g_free(self->port);
    self->port = g_strdup(path);
    if (self->sim == NULL)
        g_clear_pointer(&self->connector, rd6_connector_unref);
    return TRUE;
}

void rd6_workspace_set_port(Rd6Workspace *self, const char *path)
{
    if (change_port(self, path))
        g_signal_emit_by_name(self, "changed");
}

void rd6_workspace_set_line_settings(Rd6Workspace *self, const Rd6Settings *settings)
{
    self->line_settings = *settings;
    g_signal_emit_by_name(self, "changed");
}

void rd6_workspace_set_sim(Rd6Workspace *self, Rd6Sim *sim)
{
    if (self->sim == sim)
        return;
    g_clear_pointer(&self->connector, rd6_connector_unref);
    g_clear_pointer(&self->sim, rd6_sim_unref);
    if (sim != NULL) {
        self->sim = rd6_sim_ref(sim);
        self->line_settings = RD6_SETTINGS_FACTORY;
    } else {
        self->line_settings = rd6_preferences_get_line(self->preferences);
    }
    g_signal_emit_by_name(self, "changed");
}

void rd6_workspace_remember_line(Rd6Workspace *self)
{
    if (self->sim == NULL)
        rd6_preferences_set_line(self->preferences, self->port, &self->line_settings);
}

gboolean rd6_workspace_claim_port(Rd6Workspace *self, const char *reason, GError **error)
{
    if (self->port_claim != NULL)
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", _(self->port_claim));
    self->port_claim = reason;
    g_signal_emit_by_name(self, "changed");
    return TRUE;
}

void rd6_workspace_release_port(Rd6Workspace *self)
{
    self->port_claim = NULL;
    g_signal_emit_by_name(self, "changed");
}

const char *rd6_workspace_get_port_claim(Rd6Workspace *self)
{
    return self->port_claim != NULL ? _(self->port_claim) : NULL;
}

const GPtrArray *rd6_workspace_get_units(Rd6Workspace *self)
{
    return self->units;
}

void rd6_workspace_add_unit(Rd6Workspace *self, Rd6Context *unit)
{
    g_ptr_array_add(self->units, unit);
    if (self->subject == NULL)
        self->subject = unit;
}

void rd6_workspace_remove_unit(Rd6Workspace *self, Rd6Context *unit)
{
    g_ptr_array_remove(self->units, unit);
}

void rd6_workspace_note_unit_changed(Rd6Workspace *self)
{
    g_signal_emit_by_name(self, "unit-changed");
}

Rd6Context *rd6_workspace_get_subject(Rd6Workspace *self)
{
    return self->subject;
}

void rd6_workspace_set_subject(Rd6Workspace *self, Rd6Context *unit, const char *port,
                               const Rd6Settings *settings)
{
    self->subject = unit;
    change_port(self, port);
    rd6_workspace_set_line_settings(self, settings);
    g_signal_emit_by_name(self, "show-unit");
}

gboolean rd6_workspace_has_machine(Rd6Workspace *self)
{
    return self->units->len > 0 && self->subject != self->units->pdata[0];
}

void rd6_workspace_set_activity(Rd6Workspace *self, const char *text, gboolean runs_recipe)
{
    self->runs_recipe = runs_recipe;
    if (g_strcmp0(self->activity, text) == 0)
        return;
    g_free(self->activity);
    self->activity = g_strdup(text);
    g_signal_emit_by_name(self, "changed");
}

const char *rd6_workspace_get_activity(Rd6Workspace *self)
{
    return self->activity;
}

gboolean rd6_workspace_runs_recipe(Rd6Workspace *self)
{
    return self->runs_recipe;
}

void rd6_workspace_set_language(Rd6Workspace *self, const char *code)
{
    rd6_language_set(code);
    g_settings_set_string(self->preferences, "language", code);
    g_signal_emit_by_name(self, "language-changed");
}

void rd6_workspace_halt(Rd6Workspace *self, gboolean emergency)
{
    g_signal_emit_by_name(self, "halt", emergency);
}

void rd6_workspace_toast(Rd6Workspace *self, const char *text)
{
    g_signal_emit_by_name(self, "toast", text);
}

void rd6_workspace_show_page(Rd6Workspace *self, const char *name)
{
    self->page = g_intern_string(name);
    g_signal_emit_by_name(self, "show-page", name);
}

const char *rd6_workspace_get_page(Rd6Workspace *self)
{
    return self->page;
}
