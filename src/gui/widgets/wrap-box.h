/* A row of controls that continues on the next line when the window is too narrow for it. Its CSS
 * name is "wrap-box". */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_WRAP_BOX (rd6_wrap_box_get_type())
G_DECLARE_FINAL_TYPE(Rd6WrapBox, rd6_wrap_box, RD6, WRAP_BOX, GtkWidget)
