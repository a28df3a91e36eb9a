/* The About window and the list of keyboard shortcuts. */
#pragma once

#include <gtk/gtk.h>

void rd6_help_present_about(GtkWindow *parent);
void rd6_help_present_shortcuts(GtkWindow *parent);
