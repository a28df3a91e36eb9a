/* Everything known about the connection and the unit at one moment, as a plain value. */
#pragma once

#include "bus/frame.h"
#include "model/bits.h"
#include "model/identity.h"
#include "port/settings.h"
#include "unit/axis.h"

typedef enum {
    RD6_LINK_CLOSED,
    RD6_LINK_PORT_GONE, /* the adapter was unplugged; we look for it */
    RD6_LINK_SILENT,    /* the port is open but nothing answers; we keep asking */
    RD6_LINK_ONLINE,
} Rd6LinkState;

typedef enum {
    RD6_MOTION_NONE,
    RD6_MOTION_JOG,
    RD6_MOTION_STEP,
    RD6_MOTION_MOVE,
} Rd6Motion;

/* What a front end may want to do; see rd6_snapshot_allows(). */
typedef enum {
    RD6_NEED_ONLINE,     /* read */
    RD6_NEED_PARAMS,     /* read the parameters, back up, report */
    RD6_NEED_MODEL,      /* take PC control; Emergency */
    RD6_NEED_CONTROL,    /* write; reset alarms */
    RD6_NEED_STANDSTILL, /* preset, scaling, direction, defaults, save */
    RD6_NEED_READY,      /* start a move, a step or a program */
    RD6_NEED_JOG,        /* the same, but a jog may follow a jog that is still braking */
} Rd6Need;

typedef struct {
    const Rd6Model *model; /* the expected one; never NULL */
    Rd6LinkState link;
    char port[256]; /* its name; empty before the first connection */
    Rd6Settings settings;
    /* Cause and next step while the connection is down, the device is another model, or PC control
     * was lost. Empty if all is well. */
    char problem[640];
    /* Cause and remedy while another master or a second unit at this address is on the line, and
     * only halts are written. Otherwise empty. */
    char conflict[384];
    const char *line_advice; /* the likely cause of a fault that persists, for _(); or NULL */
    Rd6LineCounts counts;
    double poll_rate_hz;
    gint64 reply_us; /* from the start of a read request to the start of its reply, typically */

    /* The last known values stay after the connection is lost: see rd6_snapshot_is_fresh(). */
    gboolean has_identity;
    gboolean fits_model;
    Rd6Identity identity;
    gboolean has_reading;
    Rd6Reading reading;
    gboolean moving;     /* judged by the position as well as by the status word */
    gboolean has_params; /* it has an RD6's model code */
    Rd6Params params;
    Rd6ParamSet unsaved; /* written over this connection and not yet saved */
    Rd6AxisState axis;

    gboolean in_control;
    gboolean left_in_control; /* the unit is under PC control that we do not hold: after a lost
                                 connection or a crash */
    gboolean watchdog_on;     /* the unit has confirmed it, and we have not turned it off */
    guint caused_alarms;      /* active alarms that our own commands raised */
    gboolean emergency_held;  /* in control, with the emergency not released */
    gboolean torque_released;
    gboolean halt_pending; /* a Stop or Emergency is not yet acknowledged */
    gboolean in_sequence;  /* a program has the axis */
    Rd6Motion motion;      /* what we asked for and has not ended */
    gboolean stalled;      /* the latest motion stopped short; until the next one, or a reset */
    gboolean has_target;   /* we sent a move or a step, and no jog or re-zeroing since */
    gint32 target;
    gboolean is_overheard; /* from listening to another master, whose target it then holds */
} Rd6Snapshot;

/* Whether the reading, or its slow values, may be shown as current at `now_us`. */
gboolean rd6_snapshot_is_fresh(const Rd6Snapshot *snapshot, gint64 now_us);
gboolean rd6_snapshot_slow_is_fresh(const Rd6Snapshot *snapshot, gint64 now_us);

/* The axis's own length unit at the present scaling; pulses while its mechanics are not known. */
Rd6Scale rd6_snapshot_scale(const Rd6Snapshot *snapshot);
/* A position or a distance in that unit: "12.500 mm". */
Rd6LengthText rd6_snapshot_format(const Rd6Snapshot *snapshot, gint64 pulses);
/* The same, but pulses are a bare number. */
Rd6LengthText rd6_snapshot_brief(const Rd6Snapshot *snapshot, gint64 pulses);
/* Whether `target` lies within the limit switches; the error gives them in that unit. */
gboolean rd6_snapshot_check_target(const Rd6Snapshot *snapshot, gint64 target, GError **error);
/* It needs `has_params`. */
Rd6Fingerprint rd6_snapshot_fingerprint(const Rd6Snapshot *snapshot);
/* Fails with RD6_ERROR_REFUSED and the remedy if the zero is no longer valid. */
gboolean rd6_snapshot_check_zero(const Rd6Snapshot *snapshot, GError **error);

/* Whether the unit has an RD6's model code but unexpected values; see rd6_unit_assume_model(). */
gboolean rd6_snapshot_needs_confirmation(const Rd6Snapshot *snapshot);

/* What may truly be said when the unit has not confirmed a halt. Translated. */
const char *rd6_snapshot_explain_unconfirmed_halt(const Rd6Snapshot *snapshot);

/* Fails with RD6_ERROR_ALARM if an alarm is active other than Emergency and the usual ones. */
gboolean rd6_snapshot_check_only_emergency(const Rd6Snapshot *snapshot, GError **error);
/* Fails with RD6_ERROR_ALARM, and the cause and remedy of each of `alarms`. */
gboolean rd6_snapshot_fail_with_alarms(const Rd6Snapshot *snapshot, guint alarms, GError **error);
/* Fails with RD6_ERROR_ALARM if the PLC is left with an alarm that our own commands raised. */
gboolean rd6_snapshot_check_caused_alarms(const Rd6Snapshot *snapshot, GError **error);
gboolean rd6_snapshot_check_stopped(const Rd6Snapshot *snapshot, GError **error);

/* The one statement of what is allowed when. The unit enforces it; a front end asks it in order
 * to disable a control and say why. */
gboolean rd6_snapshot_allows(const Rd6Snapshot *snapshot, Rd6Need need, GError **error);
