/* The main window, which outlives its content. */
#pragma once

#include "gui/context.h"

#include <adwaita.h>

#define RD6_TYPE_WINDOW (rd6_window_get_type())
G_DECLARE_FINAL_TYPE(Rd6Window, rd6_window, RD6, WINDOW, AdwApplicationWindow)

/* A context must last for as long as the window shows it. */
GtkWindow *rd6_window_new(GtkApplication *application, Rd6Context *context);
Rd6Context *rd6_window_get_context(Rd6Window *self);

/* Cancels every dialog, destroys the content and builds it again on the same page, for `context`,
 * which is of the same workspace. The connections and the page models stay. Call it from an idle
 * callback, not from a handler of one of the widgets that it destroys. */
void rd6_window_show_unit(Rd6Window *self, Rd6Context *context);
/* The same for the unit in view, as after a change of language. */
void rd6_window_rebuild(Rd6Window *self);

/* Locks everything but Stop and Emergency, and says what it is waiting for. */
void rd6_window_show_quitting(Rd6Window *self);
