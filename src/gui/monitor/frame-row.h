/* The rows of the monitor's list, and the headings above them. */
#pragma once

#include <gtk/gtk.h>

/* For the items of an Rd6FrameList. */
GtkListItemFactory *rd6_frame_row_factory_new(void);

GtkWidget *rd6_frame_row_new_headings(void);
