/* Tells the alarms that our own commands raise from those of the machine. It sets the snapshot's
 * `caused_alarms`. */
#pragma once

#include "unit/status.h"

typedef struct {
    Rd6Status *status;
    guint expected;
    gint64 until_us;
} Rd6OwnAlarms;

/* If one of `alarms` comes up within `span_us`, it is our own doing. */
void rd6_own_alarms_expect(Rd6OwnAlarms *self, guint alarms, gint64 span_us);
/* For each reading. TRUE if all that it has `raised` are ours. */
gboolean rd6_own_alarms_judge(Rd6OwnAlarms *self, guint raised);
void rd6_own_alarms_forget(Rd6OwnAlarms *self);
