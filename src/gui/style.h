/* The application's own look: its style sheets, its icons, and the widgets that templates name. */
#pragma once

#include <gtk/gtk.h>

/* After GTK has started. Later calls do nothing. */
void rd6_style_install(void);
