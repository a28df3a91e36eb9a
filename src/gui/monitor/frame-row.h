/* The rows of the monitor's list, and the headings above them. */
#pragma once

#include <gtk/gtk.h>

/* For a list of Rd6FrameItem. */
GtkListItemFactory *rd6_frame_row_factory_new(void);

GtkWidget *rd6_frame_row_new_headings(void);
