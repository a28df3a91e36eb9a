/* The buttons Stop and Emergency. The pointer presses them through halt-clicks.h. */
#pragma once

#include "gui/context.h"

#include <gtk/gtk.h>

#define RD6_TYPE_HALT_BUTTONS (rd6_halt_buttons_get_type())
G_DECLARE_FINAL_TYPE(Rd6HaltButtons, rd6_halt_buttons, RD6, HALT_BUTTONS, GtkBox)

/* A row for a dialog that may cover the sidebar. It is in view while a port is open. */
GtkWidget *rd6_halt_buttons_new_for_dialog(Rd6Context *context);
