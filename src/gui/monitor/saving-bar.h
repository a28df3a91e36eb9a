/* The monitor's controls for saving to a file, and how the saving goes. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_SAVING_BAR (rd6_saving_bar_get_type())
G_DECLARE_FINAL_TYPE(Rd6SavingBar, rd6_saving_bar, RD6, SAVING_BAR, GtkBox)

void rd6_saving_bar_update(Rd6SavingBar *self);
