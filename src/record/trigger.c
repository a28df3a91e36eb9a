#include "record/trigger.h"

#include <math.h>

gboolean rd6_trigger_has_level(const Rd6Trigger *trigger)
{
    return trigger->kind != RD6_TRIGGER_MOTION && trigger->kind != RD6_TRIGGER_ALARM;
}

static gboolean is_past_level(const Rd6Trigger *trigger, const Rd6Sample *sample)
{
    double value = sample->value[trigger->channel];

    if (!rd6_sample_has(sample, trigger->channel))
        return FALSE;
    if (trigger->kind == RD6_TRIGGER_LEAVES)
        return fabs(value) > fabs(trigger->level);
    return trigger->kind == RD6_TRIGGER_RISES ? value > trigger->level : value < trigger->level;
}

/* A short move can begin and end between two readings, and then shows only in the position. */
static gboolean starts_moving(const Rd6Sample *previous, const Rd6Sample *sample)
{
    gint64 travel =
        (gint64)sample->value[RD6_CHANNEL_POSITION] - previous->value[RD6_CHANNEL_POSITION];

    if (previous->states & RD6_STATE_RUNNING)
        return FALSE;
    return sample->start_age != 0 || (sample->states & RD6_STATE_RUNNING) ||
           (!sample->after_gap && ABS(travel) > 2 * MAX(sample->position_window, 1));
}

gboolean rd6_trigger_fires(const Rd6Trigger *trigger, const Rd6Sample *previous,
                           const Rd6Sample *sample)
{
    if (trigger->kind == RD6_TRIGGER_MOTION)
        return starts_moving(previous, sample);
    if (trigger->kind == RD6_TRIGGER_ALARM)
        return (sample->alarms & ~previous->alarms) != 0;
    return rd6_sample_has(previous, trigger->channel) && !is_past_level(trigger, previous) &&
           is_past_level(trigger, sample);
}
