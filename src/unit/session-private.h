/* What the session's standard jobs need of it. */
#pragma once

#include "unit/session.h"
#include "unit/worker.h"

Rd6Worker *rd6_session_get_worker(Rd6Session *self);

/* Leases a jog and renews the lease from the main loop. */
void rd6_session_hold_jog(Rd6Session *self, Rd6Direction direction);

/* Stops the axis, cancels the scan in progress, and remembers `next_scan` (may be NULL). */
void rd6_session_leave_unit(Rd6Session *self, GCancellable *next_scan);

/* Passes a scan's findings to the main loop. */
Rd6ScanObserver rd6_session_scan_observer(Rd6Session *self);
