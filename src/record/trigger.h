/* The conditions on which the scope takes a capture. */
#pragma once

#include "record/sample.h"

typedef enum {
    RD6_TRIGGER_MOTION, /* whoever starts it, the PLC too */
    RD6_TRIGGER_ALARM,  /* or a stall */
    RD6_TRIGGER_RISES,
    RD6_TRIGGER_FALLS,
    RD6_TRIGGER_LEAVES, /* the band from minus the level to the level */
} Rd6TriggerKind;

typedef struct {
    Rd6TriggerKind kind;
    Rd6Channel channel; /* these two for a threshold */
    double level;       /* as stored */
    gint64 before_us, after_us;
    gboolean repeats;
} Rd6Trigger;

gboolean rd6_trigger_has_level(const Rd6Trigger *trigger);

/* Whether the condition sets in with `sample`. One that held already does not fire. Motion
 * and stalls do not show in two samples, so the recorder watches for those. */
gboolean rd6_trigger_fires(const Rd6Trigger *trigger, const Rd6Sample *previous,
                           const Rd6Sample *sample);
