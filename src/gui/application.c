#include "gui/application.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/demo.h"
#include "gui/feature-list.h"
#include "gui/help.h"
#include "gui/inhibitor.h"
#include "gui/leave.h"
#include "gui/machine/actions.h"
#include "gui/machine/opening.h"
#include "gui/preferences.h"
#include "gui/report/report.h"
#include "gui/serial/connection.h"
#include "gui/style.h"
#include "gui/support-file.h"
#include "gui/units.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"
#include "model/registry.h"

struct _Rd6Application {
    AdwApplication parent_instance;
    const Rd6Options *options;
    GSettings *preferences;
    Rd6Workspace *workspace;
    Rd6Context *context;
    Rd6Inhibitor *inhibitor;
    gboolean asking;
    gboolean quitting;
    gboolean attended; /* the user asked to quit, and is there to read a warning */
    gboolean finished;
};

G_DEFINE_FINAL_TYPE(Rd6Application, rd6_application, ADW_TYPE_APPLICATION)

static void finish(gpointer data)
{
    Rd6Application *self = data;

    rd6_dialogs_dismiss();
    if (rd6_dialogs_get_main() != NULL)
        gtk_window_destroy(rd6_dialogs_get_main());
    self->finished = TRUE;
    g_application_quit(data);
}

static void on_warning_closed(const char *response, gpointer data)
{
    /* Not at once, since the dialog goes with the window. */
    g_idle_add_once(finish, data);
}

static void on_disconnected(const GError *error, gpointer data)
{
    Rd6Application *self = data;

    if (error != NULL)
        g_printerr("%s: %s\n", g_get_prgname(), error->message);
    if (error != NULL && self->attended)
        rd6_warn_control_not_returned(error, on_warning_closed, self);
    else
        finish(self);
}

static void quit(Rd6Application *self, gboolean attended)
{
    if (self->context == NULL)
        return;
    const GPtrArray *units = rd6_workspace_get_units(self->workspace);
    gboolean begun = self->quitting;

    self->quitting = TRUE;
    self->attended = attended;
    rd6_workspace_halt(self->workspace, FALSE);
    rd6_dialogs_dismiss();
    if (begun)
        return;
    if (rd6_dialogs_get_main() != NULL)
        rd6_window_show_quitting(RD6_WINDOW(rd6_dialogs_get_main()));
    for (guint i = 0; i < units->len; i++)
        rd6_features_quit(units->pdata[i]);
    rd6_units_disconnect(units, on_disconnected, self);
}

void rd6_application_terminate(Rd6Application *self)
{
    quit(self, FALSE);
}

static void on_quit_answer(gboolean may_leave, gpointer data)
{
    Rd6Application *self = data;

    self->asking = FALSE;
    if (may_leave && !self->quitting)
        quit(self, TRUE);
}

static void on_quit(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Rd6Application *self = data;

    if (self->asking || self->quitting)
        return;
    self->asking = TRUE;
    rd6_ask_before_leaving_all(rd6_workspace_get_units(self->workspace), RD6_LEAVING_APPLICATION,
                               on_quit_answer, self);
}

static void on_report(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    rd6_report_present(rd6_workspace_get_subject(RD6_APPLICATION(data)->workspace),
                       rd6_dialogs_get_main());
}

static void on_support(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    rd6_support_file_save(RD6_APPLICATION(data)->workspace);
}

static void on_page(GSimpleAction *action, GVariant *name, gpointer data)
{
    rd6_workspace_show_page(RD6_APPLICATION(data)->workspace, g_variant_get_string(name, NULL));
}

static void set_shortcut(Rd6Application *self, const char *action, const char *keys)
{
    gtk_application_set_accels_for_action(GTK_APPLICATION(self), action,
                                          (const char *[]){keys, NULL});
}

static void add_actions(Rd6Application *self)
{
    static const GActionEntry actions[] = {
        {"quit", on_quit},
        {"report", on_report},
        {"support", on_support},
        {"shortcuts", rd6_help_present_shortcuts},
        {"about", rd6_help_present_about},
        {"page", on_page, "s"},
        {"help", rd6_help_open_manual},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    rd6_demo_add_actions(G_ACTION_MAP(self), self->workspace);
    rd6_machine_add_actions(G_ACTION_MAP(self), self->workspace);
    set_shortcut(self, "app.quit", "<Control>q");
    set_shortcut(self, "app.report", "<Control>r");
    set_shortcut(self, "app.help", "F1");
    set_shortcut(self, "app.shortcuts", "<Control>question");
    for (int i = 0; rd6_features[i] != NULL; i++) {
        g_autofree char *action = g_strconcat("app.page::", rd6_features[i]->name, NULL);
        g_autofree char *keys = g_strdup_printf("<Alt>%d", i + 1);
        set_shortcut(self, action, keys);
    }
}

static void rd6_application_startup(GApplication *application)
{
    Rd6Application *self = RD6_APPLICATION(application);

    G_APPLICATION_CLASS(rd6_application_parent_class)->startup(application);
    rd6_style_install();
    self->workspace = rd6_workspace_new(self->preferences, rd6_features);
    self->context = rd6_context_new(self->workspace);
    rd6_features_start(self->context);
    self->inhibitor = rd6_inhibitor_new(GTK_APPLICATION(self), self->workspace);
    add_actions(self);
}

static void connect_as_told(Rd6Application *self)
{
    const Rd6Options *options = self->options;
    Rd6Connection *connection = rd6_connection_get(self->context);

    if (options->model != NULL)
        rd6_connection_choose_model(connection, options->model, options->protocol);
    else if (options->demo)
        rd6_connection_choose_model(connection, rd6_model_default(), RD6_PROTOCOL_MODBUS);
    else
        rd6_connection_recall_model(connection);

    Rd6Settings settings = *rd6_workspace_get_line_settings(self->workspace);

    if (options->demo)
        rd6_connection_start_demo(connection);
    if (options->port == NULL)
        return;
    if (options->node != 0)
        settings.node = options->node;
    rd6_workspace_set_port(self->workspace, options->port);
    rd6_connection_connect(connection, &settings);
}

static void rd6_application_activate(GApplication *application)
{
    Rd6Application *self = RD6_APPLICATION(application);
    const Rd6Options *options = self->options;
    GtkWindow *window = rd6_window_new(GTK_APPLICATION(self), self->context);
    const Rd6Feature *first = options->demo ? &rd6_operative_feature : &rd6_serial_feature;
    g_autoptr(GError) error = NULL;
    Rd6MachineModel *machine = rd6_machine_model_get(self->workspace);
    gboolean opens_machine =
        options->file != NULL && rd6_feature_for_file(options->file, NULL) == &rd6_machine_feature;

    if (opens_machine || options->demo_machine)
        first = &rd6_machine_feature;
    if (!options->demo_machine && (options->demo || !opens_machine))
        connect_as_told(self);
    rd6_workspace_show_page(self->workspace, (options->page != NULL ? options->page : first)->name);
    gtk_window_present(window);
    if (!rd6_preferences_check_file(&error))
        rd6_context_toast(self->context, "%s", error->message);
    if (options->demo_machine)
        rd6_machine_start_demo(machine);
    if (opens_machine)
        rd6_machine_open(machine, options->file, options->port);
    else if (options->file != NULL)
        rd6_features_open_file(rd6_workspace_get_subject(self->workspace), options->file);
    if (options->page != NULL)
        rd6_workspace_show_page(self->workspace, options->page->name);
}

static void rd6_application_shutdown(GApplication *application)
{
    Rd6Application *self = RD6_APPLICATION(application);

    /* g_application_quit(), which GTK calls at logout, ends the main loop without asking us. */
    rd6_application_terminate(self);
    while (!self->finished)
        g_main_context_iteration(NULL, TRUE);
    /* What was cancelled reports back while the context is still there. */
    for (int turn = 0; turn < 100 && g_main_context_iteration(NULL, FALSE); turn++)
        continue;
    g_clear_pointer(&self->inhibitor, rd6_inhibitor_free);
    g_clear_object(&self->context);
    g_clear_object(&self->workspace);
    G_APPLICATION_CLASS(rd6_application_parent_class)->shutdown(application);
}

static void rd6_application_class_init(Rd6ApplicationClass *class)
{
    G_APPLICATION_CLASS(class)->startup = rd6_application_startup;
    G_APPLICATION_CLASS(class)->activate = rd6_application_activate;
    G_APPLICATION_CLASS(class)->shutdown = rd6_application_shutdown;
}

static void rd6_application_init(Rd6Application *self)
{
}

Rd6Application *rd6_application_new(const Rd6Options *options, GSettings *preferences)
{
    /* Not unique: each window has its own ports. */
    Rd6Application *self = g_object_new(RD6_TYPE_APPLICATION, "application-id", APP_ID, "flags",
                                        G_APPLICATION_NON_UNIQUE, "register-session", TRUE, NULL);

    self->options = options;
    self->preferences = preferences;
    return self;
}
