/* The keys that work everywhere: Esc is Stop and F12 is Emergency, in every window, dialog and
 * popover. They still reach the focused widget, so Esc also closes a dialog. */
#pragma once

#include "gui/context.h"

#include <gtk/gtk.h>

void rd6_keys_start(Rd6Context *context);
void rd6_keys_end(void);

/* Whether the key press being handled only repeats a key that is held down. */
gboolean rd6_keys_is_repeat(void);

/* A held Enter or Space then presses a button in or below `widget` once. For buttons that move
 * the axis. */
void rd6_keys_ignore_repeats(GtkWidget *widget);
