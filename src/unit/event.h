/* Something that happened to the unit or the connection, worth keeping in a history. */
#pragma once

#include "model/model.h"
#include "model/scale.h"

typedef enum {
    RD6_EVENT_CONNECTED,
    RD6_EVENT_DISCONNECTED,
    RD6_EVENT_LINK_LOST,
    RD6_EVENT_LINK_BACK,
    RD6_EVENT_ALARM_RAISED,  /* subject: one Rd6Alarm */
    RD6_EVENT_ALARM_CLEARED, /* subject: one Rd6Alarm */
    RD6_EVENT_CONTROL_TAKEN,
    RD6_EVENT_CONTROL_RETURNED,
    RD6_EVENT_CONTROL_LOST, /* the unit dropped it, as in a power cycle */
    RD6_EVENT_STOP,
    RD6_EVENT_EMERGENCY,
    RD6_EVENT_EMERGENCY_RELEASED,
    RD6_EVENT_RESET,
    RD6_EVENT_TORQUE,    /* value: 1 released, 0 held */
    RD6_EVENT_JOG,       /* value: +1 or -1 */
    RD6_EVENT_STEP,      /* before: position; value: target */
    RD6_EVENT_MOVE,      /* before: position; value: target */
    RD6_EVENT_RETARGET,  /* before, value: the targets */
    RD6_EVENT_PARAMETER, /* subject: Rd6ParamId; before, value */
    RD6_EVENT_SAVED,
    RD6_EVENT_DEFAULTS,
    RD6_EVENT_PRESET, /* before, value: the positions */
    RD6_EVENT_STALL,  /* before: position; value: target, or for a jog the position again */
} Rd6EventKind;

typedef struct {
    gint64 time_us;
    Rd6EventKind kind;
    guint subject;
    gint64 before, value;
    const Rd6Model *model; /* the unit's, which names the alarm or the parameter */
    Rd6Scale scale;        /* the axis's at that time; zeroed for pulses */
    guint epoch;           /* see Rd6AxisState */
} Rd6Event;

/* One line, translated. */
char *rd6_event_describe(const Rd6Event *event);
