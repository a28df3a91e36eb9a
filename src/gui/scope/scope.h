/* The scope's model: it records from start-up, and holds what the page shows.
 * Signal: "changed" (), for all but new readings. */
#pragma once

#include "record/recorder.h"

#include <gio/gio.h>

#define RD6_TYPE_SCOPE (rd6_scope_get_type())
G_DECLARE_FINAL_TYPE(Rd6Scope, rd6_scope, RD6, SCOPE, GObject)

Rd6Scope *rd6_scope_get(void);

Rd6Recorder *rd6_scope_get_recorder(Rd6Scope *self);
const Rd6History *rd6_scope_get_history(Rd6Scope *self);
/* The last test move or triggered capture; failing those, the last move; else NULL. Reference it to
 * keep it past the next turn of the main loop. */
Rd6Capture *rd6_scope_get_last_capture(Rd6Scope *self);
