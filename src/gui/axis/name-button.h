/* The axis's name in the sidebar. A click opens the form for its name and mechanics. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_AXIS_NAME_BUTTON (rd6_axis_name_button_get_type())
G_DECLARE_FINAL_TYPE(Rd6AxisNameButton, rd6_axis_name_button, RD6, AXIS_NAME_BUTTON, GtkButton)
