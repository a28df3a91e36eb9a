#include "gui/help.h"

#include "base/i18n.h"
#include "gui/page.h"

void rd6_help_present_about(GtkWindow *parent)
{
    AdwAboutWindow *about = ADW_ABOUT_WINDOW(adw_about_window_new());

    adw_about_window_set_application_name(about, "RD6 Setup");
    adw_about_window_set_application_icon(about, APP_ID);
    adw_about_window_set_version(about, PACKAGE_VERSION);
    adw_about_window_set_developer_name(about, _("An open tool, independent of Lika"));
    adw_about_window_set_comments(
        about, _("Sets up, moves and watches Lika’s RD6 rotary actuator over its serial port.\n\n"
                 "Lika Electronic neither made nor endorses this program."));
    adw_about_window_set_license_type(about, GTK_LICENSE_LGPL_2_1);
    gtk_window_set_transient_for(GTK_WINDOW(about), parent);
    gtk_window_present(GTK_WINDOW(about));
}

void rd6_help_present_shortcuts(GtkWindow *parent)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(RD6_UI("shortcuts"));
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));

    gtk_window_set_transient_for(window, parent);
    gtk_window_present(window);
}
