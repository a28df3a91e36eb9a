/* The main window, which outlives its content. */
#pragma once

#include "gui/feature.h"

#include <adwaita.h>

#define RD6_TYPE_WINDOW (rd6_window_get_type())
G_DECLARE_FINAL_TYPE(Rd6Window, rd6_window, RD6, WINDOW, AdwApplicationWindow)

GtkWindow *rd6_window_new(GtkApplication *application);

/* The one there is, as a parent for dialogs; NULL before and after. */
GtkWindow *rd6_window_get(void);

const Rd6Feature *rd6_window_get_page(Rd6Window *self);

/* Cancels every dialog, destroys the content and builds it again on the same page, with every text
 * translated anew. The connection and the models stay. Call it from an idle callback, not from a
 * handler of one of the widgets that it destroys. */
void rd6_window_rebuild(Rd6Window *self);

/* Locks everything but Stop and Emergency, and says what it is waiting for. */
void rd6_window_show_quitting(Rd6Window *self);
