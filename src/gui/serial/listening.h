/* Listening to a PLC's Modbus line. The frames go to the monitor, and the chosen node's readings
 * and events to the scope, as if the session had made them. The session itself stays disconnected,
 * so that no control seems to reach a unit. Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "listen/listener.h"

G_DECLARE_FINAL_TYPE(Rd6Listening, rd6_listening, RD6, LISTENING, GObject)

Rd6Listening *rd6_listening_get(Rd6Context *context);

/* Leaves a connected unit first, and claims the port until it ends. */
void rd6_listening_begin(Rd6Listening *self);
void rd6_listening_end(Rd6Listening *self);

/* NULL unless it is listening. */
Rd6Listener *rd6_listening_get_listener(Rd6Listening *self);
/* Why the latest listening failed, or what to check while nothing useful is heard; or NULL. */
const char *rd6_listening_get_problem(Rd6Listening *self);
