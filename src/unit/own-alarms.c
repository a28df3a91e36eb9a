#include "unit/own-alarms.h"

void rd6_own_alarms_expect(Rd6OwnAlarms *self, guint alarms, gint64 span_us)
{
    self->expected = alarms;
    self->until_us = rd6_status_now_us(self->status) + span_us;
}

gboolean rd6_own_alarms_judge(Rd6OwnAlarms *self, guint raised)
{
    Rd6Snapshot *now = &self->status->now;
    /* Emergency comes up with any other alarm. */
    guint causes = raised == RD6_ALARM_EMERGENCY ? raised : raised & ~RD6_ALARM_EMERGENCY;
    gboolean own = rd6_status_now_us(self->status) < self->until_us && now->in_control &&
                   !(causes & ~self->expected) &&
                   !(now->emergency_held && causes == RD6_ALARM_EMERGENCY);

    now->caused_alarms = (now->caused_alarms | (own ? raised : 0)) & now->reading.alarms;
    return own;
}

void rd6_own_alarms_forget(Rd6OwnAlarms *self)
{
    self->until_us = 0;
    self->status->now.caused_alarms = 0;
}
