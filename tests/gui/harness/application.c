/* The test program's main(), and the application that each case runs in. */
#include "gui/application.h"
#include "base/startup.h"
#include "config.h"
#include "gui/harness/display.h"
#include "gui/harness/harness.h"
#include "gui/harness/leaks.h"
#include "gui/operative/speed-check.h"
#include "gui/preferences.h"
#include "gui/serial/connection.h"
#include "gui/serial/port-group.h"
#include "gui/widgets/dialogs.h"
#include "gui/window.h"
#include "port/serial.h"
#include "support/scratch.h"

#include <glib/gstdio.h>

#define MAX_FILES 64
#define MAX_CASES 1024

typedef struct {
    const char *arguments;
    char *(*prepare)(GSettings *preferences);
    void (*test)(void);
} Case;

static struct {
    const char *name;
    void (*add_cases)(void);
} files[MAX_FILES];
static guint file_count;
static char *home;
static const char *listed_port;
static void (*exit_check)(gpointer data);
static gpointer exit_check_data;
static void (*test_after_restart)(void);
static guint inhibitions[GTK_APPLICATION_INHIBIT_IDLE * 2]; /* how many, for each set of flags */

void rd6_gui_register(const char *file, void (*add_cases)(void))
{
    g_assert(file_count < MAX_FILES);
    files[file_count].name = file;
    files[file_count++].add_cases = add_cases;
}

void rd6_gui_check_after_exit(void (*check)(gpointer data), gpointer data)
{
    exit_check = check;
    exit_check_data = data;
}

void rd6_gui_restart(void (*test)(void))
{
    test_after_restart = test;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
__typeof__(gtk_application_inhibit) __wrap_gtk_application_inhibit;
__typeof__(gtk_application_uninhibit) __wrap_gtk_application_uninhibit;

/* These stand in for the desktop's session manager. */
guint __wrap_gtk_application_inhibit(GtkApplication *application, GtkWindow *window,
                                     GtkApplicationInhibitFlags flags, const char *reason)
{
    inhibitions[flags]++;
    return flags;
}

void __wrap_gtk_application_uninhibit(GtkApplication *application, guint cookie)
{
    g_assert_cmpuint(inhibitions[cookie]--, >, 0);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

GtkApplicationInhibitFlags rd6_gui_inhibited(void)
{
    guint all = 0;

    for (guint flags = 0; flags < G_N_ELEMENTS(inhibitions); flags++)
        all |= inhibitions[flags] > 0 ? flags : 0;
    return all;
}

const char *rd6_gui_temp_path(const char *name)
{
    g_autofree char *path = g_build_filename(home, "files", name, NULL);

    return g_intern_string(path);
}

void rd6_gui_list_port(const char *path)
{
    g_atomic_pointer_set(&listed_port, g_intern_string(path));
}

static GPtrArray *list_ports(void)
{
    static char description[] = "USB <-> RS-232 adapter";
    static char usb_identity[] = "0403:6001:A1";
    GPtrArray *ports = g_ptr_array_new_with_free_func(g_free);
    Rd6PortInfo port = {(char *)g_atomic_pointer_get(&listed_port), description, usb_identity};

    if (port.path != NULL)
        g_ptr_array_add(ports, g_memdup2(&port, sizeof port));
    return ports;
}

GtkWindow *rd6_gui_window(void)
{
    return rd6_dialogs_get_main();
}

Rd6Context *rd6_gui_context(void)
{
    static Rd6Context *latest;

    if (rd6_gui_window() != NULL)
        latest = rd6_window_get_context(RD6_WINDOW(rd6_gui_window()));
    return latest;
}

Rd6Workspace *rd6_gui_workspace(void)
{
    return rd6_context_get_workspace(rd6_gui_context());
}

const Rd6Snapshot *rd6_gui_snapshot(void)
{
    return rd6_context_get_snapshot(rd6_gui_context());
}

Rd6SimTruth rd6_gui_truth(void)
{
    return rd6_sim_inspect(rd6_workspace_get_sim(rd6_gui_workspace()),
                           rd6_workspace_get_line_settings(rd6_gui_workspace())->node);
}

void rd6_gui_sim(const char *command)
{
    g_autoptr(GError) error = NULL;

    rd6_sim_command(rd6_workspace_get_sim(rd6_gui_workspace()), command, &error);
    g_assert_no_error(error);
}

static void on_ready(GObject *session, GAsyncResult *result, gpointer done)
{
    g_autoptr(GError) error = NULL;

    rd6_session_finish(RD6_SESSION(session), result, &error);
    g_assert_no_error(error);
    *(gboolean *)done = TRUE;
}

void rd6_gui_make_ready(void)
{
    gboolean done = FALSE;

    rd6_gui_wait(rd6_snapshot_allows(rd6_gui_snapshot(), RD6_NEED_MODEL, NULL));
    rd6_session_call_async(rd6_context_get_session(rd6_gui_context()), rd6_unit_make_ready,
                           on_ready, &done);
    rd6_gui_wait(done && rd6_snapshot_allows(rd6_gui_snapshot(), RD6_NEED_READY, NULL));
    rd6_speed_check_accept(rd6_gui_context());
}

void rd6_gui_set_travel(Rd6Context *context, double mm)
{
    rd6_context_set_travel(context, (Rd6Length){RD6_LENGTH_MM, mm});
    rd6_gui_wait(rd6_context_get_snapshot(context)->axis.label.travel_per_turn.value == mm &&
                 rd6_context_get_scale(context).unit == RD6_LENGTH_MM);
}

void rd6_gui_begin_long_move(void)
{
    rd6_gui_make_ready();
    rd6_session_move_async(rd6_context_get_session(rd6_gui_context()), 100000000, NULL, NULL);
    rd6_gui_wait(rd6_gui_truth().moving && rd6_gui_snapshot()->motion == RD6_MOTION_MOVE);
}

static void count_reading(guint *count)
{
    (*count)++;
}

void rd6_gui_wait_readings(guint count)
{
    Rd6Session *session = rd6_context_get_session(rd6_gui_context());
    guint seen = 0;
    gulong handler = g_signal_connect_swapped(session, "reading", G_CALLBACK(count_reading), &seen);

    rd6_gui_wait(seen >= count);
    g_signal_handler_disconnect(session, handler);
}

static gboolean run_test(gpointer data)
{
    const Case *test_case = data;

    if (rd6_workspace_get_sim(rd6_gui_workspace()) != NULL) {
        rd6_gui_wait(rd6_gui_snapshot()->has_params &&
                     !rd6_connection_is_busy(rd6_connection_get(rd6_gui_context())));
    }
    rd6_gui_settle();
    test_case->test();
    if (exit_check != NULL)
        return G_SOURCE_REMOVE;
    rd6_application_terminate(RD6_APPLICATION(g_application_get_default()));
    rd6_gui_wait(rd6_gui_window() == NULL);
    return G_SOURCE_REMOVE;
}

static void on_activated(GApplication *application, gpointer test_case)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, run_test, test_case, NULL);
}

static GSettings *new_default_preferences(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GSettingsSchema) schema = NULL;
    GSettings *preferences = rd6_preferences_open(APP_ID, &error);

    g_assert_no_error(error);
    g_object_get(preferences, "settings-schema", &schema, NULL);
    g_auto(GStrv) keys = g_settings_schema_list_keys(schema);
    for (char **key = keys; *key != NULL; key++)
        g_settings_reset(preferences, *key);
    return preferences;
}

static void run_application(const Rd6Options *options, GSettings *preferences,
                            const Case *test_case)
{
    g_autoptr(Rd6Application) application = rd6_application_new(options, preferences);

    test_after_restart = NULL;
    g_application_set_default(G_APPLICATION(application));
    g_signal_connect_after(application, "activate", G_CALLBACK(on_activated), (gpointer)test_case);
    g_assert_cmpint(g_application_run(G_APPLICATION(application), 0, NULL), ==, 0);
    if (exit_check != NULL)
        exit_check(exit_check_data);
    exit_check = NULL;
}

static void run_case(gconstpointer data)
{
    const Case *test_case = data;
    g_autoptr(GSettings) preferences = new_default_preferences();
    g_auto(Rd6Options) options = {0};
    g_auto(GStrv) arguments = NULL;
    g_autoptr(GError) error = NULL;

    g_mkdir(rd6_gui_temp_path(""), 0700);
    rd6_gui_list_port(NULL);
    rd6_gui_end_excuses();
    g_autofree char *given = test_case->prepare != NULL ? test_case->prepare(preferences)
                                                        : g_strdup(test_case->arguments);
    g_autofree char *line = g_strconcat("rd6-setup ", given, NULL);
    if (g_shell_parse_argv(line, NULL, &arguments, &error))
        rd6_options_parse(&options, arguments, &error);
    g_assert_no_error(error);

    run_application(&options, preferences, test_case);
    if (test_after_restart != NULL)
        run_application(&options, preferences, &(Case){.test = test_after_restart});

    g_autofree char *records = rd6_user_records_folder();
    remove_tree(records);
    remove_tree(rd6_gui_temp_path(""));
}

static void add_case(const char *path, Case test_case)
{
    /* GTest would free only the cases that it runs. */
    static Case cases[MAX_CASES];
    static guint count;

    g_assert(count < MAX_CASES);
    cases[count] = test_case;
    g_test_add_data_func(path, &cases[count++], run_case);
}

void rd6_gui_add(const char *path, const char *arguments, void (*test)(void))
{
    add_case(path, (Case){arguments, NULL, test});
}

void rd6_gui_add_prepared(const char *path, char *(*prepare)(GSettings *preferences),
                          void (*test)(void))
{
    add_case(path, (Case){NULL, prepare, test});
}

/* Nothing of the user's desktop is read, written or called. */
static void isolate(void)
{
    static const char *const variables[][2] = {
        {"ADW_DISABLE_PORTAL", "1"},
        {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"DBUS_SYSTEM_BUS_ADDRESS", "disabled:"},
        {"GDK_BACKEND", "x11"},
        {"GDK_DEBUG", "gl-disable"},
        {"GDK_SCALE", "1"},
        {"GIO_USE_VFS", "local"},
        {"GIO_USE_VOLUME_MONITOR", "unix"},
        {"GSETTINGS_BACKEND", "memory"},
        {"GSK_RENDERER", "cairo"},
        {"GTK_A11Y", "test"},
        {"GTK_IM_MODULE", "gtk-im-context-simple"},
        {"LANGUAGE", "en"},
        {"LC_ALL", "C.UTF-8"},
    };
    static const char *const folders[] = {"HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME",
                                          "XDG_DATA_HOME", "XDG_STATE_HOME"};

    home = g_dir_make_tmp("rd6-gui-XXXXXX", NULL);
    g_assert_nonnull(home);
    for (gsize i = 0; i < G_N_ELEMENTS(variables); i++)
        g_setenv(variables[i][0], variables[i][1], TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++)
        g_setenv(folders[i], home, TRUE);
}

/* GTK's debug messages would bury the results. */
static void log_unless_debug(const char *domain, GLogLevelFlags level, const char *message,
                             gpointer data)
{
    if (!(level & (G_LOG_LEVEL_DEBUG | G_LOG_LEVEL_INFO)))
        g_log_default_handler(domain, level, message, data);
}

/* Blurring shadows in software is most of the cost of a frame. */
static void drop_shadows(void)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    gtk_css_provider_load_from_data(provider, ".card, .boxed-list, toast { box-shadow: none; }",
                                    -1);
    gtk_style_context_add_provider_for_display(
        gdk_display_get_default(), GTK_STYLE_PROVIDER(provider), GTK_STYLE_PROVIDER_PRIORITY_USER);
}

int main(int argc, char **argv)
{
    isolate();
    g_strfreev(rd6_startup(argv));
    g_test_init(&argc, &argv, NULL);
    g_log_set_default_handler(log_unless_debug, NULL);

    g_autofree char *wanted = g_strconcat(argc > 1 ? argv[1] : "", ".c", NULL);
    for (guint i = 0; i < file_count; i++) {
        if (g_str_has_suffix(files[i].name, wanted))
            files[i].add_cases();
    }

    rd6_gui_start_display();
    gtk_disable_setlocale();
    gtk_init();
    rd6_gui_excuse_file_choosers();
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                 FALSE, "gtk-font-name", "Cantarell 11", "gtk-recent-files-enabled", FALSE, NULL);
    if (g_getenv("RD6_SCREENSHOTS") == NULL)
        drop_shadows();
    rd6_preferences_set_schema_folder(RD6_BUILD_ROOT "/src/gui");
    rd6_port_group_set_lister(list_ports);
    int status = g_test_run();
    remove_tree(home);
    return status;
}
