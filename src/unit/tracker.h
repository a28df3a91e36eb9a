/* Follows the latest motion through the readings, and tells when it has really ended. It sets the
 * snapshot's `moving`, `motion`, `stalled` and `target`. */
#pragma once

#include "unit/control-word.h"
#include "unit/standstill.h"

typedef struct {
    Rd6Status *status;
    Rd6ControlWord *control_word;
    Rd6Standstill standstill;
    gint64 seen_start_us; /* the control word's `started_us`, once the readings have shown it */
    gint64 began_us;
    gint64 deadline_us;   /* of a jog: 0 until it is released */
    gint64 outside_us;    /* the last time that the axis was not known to be in the window */
    gint64 moving_us;     /* the last time that it was known to move */
    gint32 origin;        /* where the motion began */
    gint32 former_target; /* before the latest retarget; else the target itself */
    gboolean target_left; /* the unit may hold a target of ours that is not where it is */
} Rd6Tracker;

/* For each reading. It asks for Stop if the motion has failed. */
void rd6_tracker_follow(Rd6Tracker *self);

/* `target` is unused for a jog. */
void rd6_tracker_begin(Rd6Tracker *self, Rd6Motion motion, gint64 target);
void rd6_tracker_retarget(Rd6Tracker *self, gint64 target);
/* Asks for Stop, after a start that failed. */
void rd6_tracker_abandon(Rd6Tracker *self);
void rd6_tracker_forget_stall(Rd6Tracker *self);
/* After a change of a speed or a ramp. */
void rd6_tracker_replan(Rd6Tracker *self);
void rd6_tracker_set_target_left(Rd6Tracker *self, gboolean left);
void rd6_tracker_change_coordinates(Rd6Tracker *self);

/* Whether standstill is proved. */
gboolean rd6_tracker_is_stopped(Rd6Tracker *self);
gboolean rd6_tracker_has_started(Rd6Tracker *self);

const char *rd6_tracker_ended_text(void);
