/* The window's content: the sidebar, the header and the pages. */
#pragma once

#include "gui/feature.h"

#include <gtk/gtk.h>

#define RD6_TYPE_SHELL (rd6_shell_get_type())
G_DECLARE_FINAL_TYPE(Rd6Shell, rd6_shell, RD6, SHELL, GtkBox)

void rd6_shell_show_page(Rd6Shell *self, const Rd6Feature *feature);

/* Replaces the toast in view, so that the newest message never waits in a queue. */
void rd6_shell_toast(Rd6Shell *self, const char *text);

/* Disables the pages and the menus. */
void rd6_shell_lock(Rd6Shell *self);
