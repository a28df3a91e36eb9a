#include "gui/help.h"

#include "base/i18n.h"
#include "base/system.h"
#include "gui/widgets/dialogs.h"

#define INSTALLED "../share/doc/" GETTEXT_PACKAGE
#define FIRST_PAGE "docs/window.md"

/* Beside the program: installed, in an unpacked zip, or in the checkout of a build folder. */
static char *find_manual(void)
{
    static const char *const places[] = {INSTALLED, ".", "../../.."};
    g_autofree char *program = rd6_program_folder();

    for (gsize i = 0; program != NULL && i < G_N_ELEMENTS(places); i++) {
        g_autofree char *name = g_build_filename(places[i], FIRST_PAGE, NULL);
        g_autofree char *path = g_canonicalize_filename(name, program);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&path);
    }
    return g_canonicalize_filename(INSTALLED "/" FIRST_PAGE, program);
}

static void tell_place(GFile *manual, const char *advice)
{
    g_autofree char *path = g_file_get_parse_name(manual);
    g_autofree char *body = g_strjoin("\n\n", advice, path, NULL);

    if (rd6_dialogs_get_main() != NULL)
        rd6_alert(_("The Manual Cannot Be Opened"), body, NULL, NULL);
}

static void on_launched(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GFile) manual = data;

    if (!g_app_info_launch_default_for_uri_finish(result, NULL))
        tell_place(manual, _("No program could be started to show it. Open this file in a text "
                             "editor:"));
}

void rd6_help_open_manual(GSimpleAction *action, GVariant *parameter, gpointer unused)
{
    g_autofree char *path = find_manual();
    g_autoptr(GFile) manual = g_file_new_for_path(path);
    g_autofree char *uri = g_file_get_uri(manual);

    /* Not waiting for the desktop keeps Stop working. */
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        g_app_info_launch_default_for_uri_async(uri, NULL, NULL, on_launched, g_object_ref(manual));
    else
        tell_place(manual, _("It is not installed. It is in the folder “docs” of the source code, "
                             "and was expected here:"));
}

void rd6_help_present_about(GSimpleAction *action, GVariant *parameter, gpointer unused)
{
    adw_show_about_window(
        rd6_dialogs_get_main(), "application-name", "RD6 Setup", "application-icon", APP_ID,
        "version", PACKAGE_VERSION, "developer-name", _("An open tool, independent of Lika"),
        "comments",
        _("Sets up, moves and watches Lika’s RD6 rotary actuator over its serial port.\n\n"
          "Lika Electronic neither made nor endorses this program."),
        "license-type", GTK_LICENSE_LGPL_2_1, NULL);
}

void rd6_help_present_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer unused)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(RD6_UI("shortcuts"));
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));

    gtk_window_set_transient_for(window, rd6_dialogs_get_main());
    gtk_window_present(window);
}
