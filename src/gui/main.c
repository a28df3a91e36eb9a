/* rd6-setup: the window. */
#include "base/i18n.h"
#include "base/signals.h"
#include "base/startup.h"
#include "base/system.h"
#include "gui/application.h"
#include "gui/preferences.h"
#include "gui/widgets/dialogs.h"

#include <sys/stat.h>
#include <unistd.h>

#define EXIT_BAD_ARGUMENTS 2

static gint signalled;

static gboolean terminate(gpointer application)
{
    rd6_application_terminate(application);
    return G_SOURCE_REMOVE;
}

static void on_signal(gpointer application)
{
    g_atomic_int_set(&signalled, TRUE);
    g_idle_add_full(G_PRIORITY_HIGH, terminate, application, NULL);
}

static GSettings *open_preferences(GError **error)
{
    g_autofree char *folder = rd6_program_folder();

    if (folder != NULL)
        rd6_preferences_set_schema_folder(folder);
    return rd6_preferences_open(APP_ID, error);
}

/* Windows gives a window no standard error, and a desktop sends it to a log. */
static gboolean stderr_is_unread(void)
{
    g_autofree char *own_pid = g_strdup_printf("%d", (int)getpid());
    struct stat status;

    return fileno(stderr) < 0 || fstat(fileno(stderr), &status) != 0 ||
           g_log_writer_is_journald(fileno(stderr)) ||
           g_strcmp0(g_getenv("GIO_LAUNCHED_DESKTOP_FILE_PID"), own_pid) == 0;
}

static void on_alert_closed(const char *response, gpointer loop)
{
    g_main_loop_quit(loop);
}

static void report_failure(const char *message)
{
    g_printerr("rd6-setup: %s\n", message);
    if (!stderr_is_unread() || !gtk_init_check())
        return;

    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    adw_init();
    rd6_alert(_("RD6 Setup Cannot Start"), message, on_alert_closed, loop);
    g_main_loop_run(loop);
}

static int run(const Rd6Options *options, GSettings *preferences)
{
    g_autoptr(Rd6Application) application = rd6_application_new(options, preferences);

    rd6_signals_watch(on_signal, application);
    int status = g_application_run(G_APPLICATION(application), 0, NULL);
    rd6_signals_unwatch();
    return g_atomic_int_get(&signalled) ? rd6_signals_pass_on() : status;
}

int main(int argc, char **argv)
{
    g_auto(GStrv) arguments = rd6_startup(argv);
    g_auto(Rd6Options) options = {0};
    g_autoptr(GError) error = NULL;

    g_set_prgname("rd6-setup");
    g_set_application_name("RD6 Setup");
    /* GTK would undo the locale that rd6_startup() has set for our translations. */
    gtk_disable_setlocale();
    if (!rd6_options_parse(&options, arguments, &error)) {
        g_autofree char *text = g_strjoin("\n", error->message, _("Try “rd6-setup --help”."), NULL);
        report_failure(text);
        return EXIT_BAD_ARGUMENTS;
    }
    if (options.version) {
        g_print("rd6-setup %s\n", PACKAGE_VERSION);
        return EXIT_SUCCESS;
    }
    g_autoptr(GSettings) preferences = open_preferences(&error);
    if (preferences == NULL) {
        report_failure(error->message);
        return EXIT_FAILURE;
    }
    if (!gtk_init_check()) {
        g_printerr("rd6-setup: %s\n",
                   _("The display cannot be opened. You can use rd6ctl without a display."));
        return EXIT_FAILURE;
    }
    return run(&options, preferences);
}
