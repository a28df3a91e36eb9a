/* Reading the unit, and doing whatever a reading calls for before anyone acts on it. */
#pragma once

#include "unit/identifier.h"

/* One turn: a pending halt, then one reading, or else an attempt to get the connection back. */
gboolean rd6_polling_turn(Rd6Identifier *identifier, GError **error);
/* One attempt at a pending halt or at a reading, for a bus that is busy with another unit. */
void rd6_polling_short_turn(Rd6Identifier *identifier);
/* Takes a reading, with retries. */
gboolean rd6_polling_read(Rd6Identifier *identifier, GError **error);
/* Reads until the axis is seen to be stopped, or to move. */
gboolean rd6_polling_settle(Rd6Identifier *identifier, GError **error);
/* Makes the snapshot's reading one of now, then checks `need` against it. */
gboolean rd6_polling_require(Rd6Identifier *identifier, Rd6Need need, GError **error);
