/* The application: it owns the workspace, the first unit's context and the window, and quits
 * safely. */
#pragma once

#include "gui/options.h"

#include <adwaita.h>

#define RD6_TYPE_APPLICATION (rd6_application_get_type())
G_DECLARE_FINAL_TYPE(Rd6Application, rd6_application, RD6, APPLICATION, AdwApplication)

/* Both arguments must outlive it. Run it with g_application_run() and no arguments. */
Rd6Application *rd6_application_new(const Rd6Options *options, GSettings *preferences);

/* Asks nothing: stops every axis, returns control to the PLC, and only then ends the main loop. The
 * action "app.quit" does the same after asking about whatever would be lost. */
void rd6_application_terminate(Rd6Application *self);
