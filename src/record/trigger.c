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

gboolean rd6_trigger_fires(const Rd6Trigger *trigger, const Rd6Sample *previous,
                           const Rd6Sample *sample)
{
    if (trigger->kind == RD6_TRIGGER_MOTION)
        return FALSE;
    if (trigger->kind == RD6_TRIGGER_ALARM)
        return (sample->alarms & ~previous->alarms) != 0;
    return rd6_sample_has(previous, trigger->channel) && !is_past_level(trigger, previous) &&
           is_past_level(trigger, sample);
}
