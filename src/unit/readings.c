#include "unit/readings.h"

#include <math.h>

/* Leaves room for a command's frames before the slow values are a second old. */
#define SLOW_PERIOD_US RD6_MS(800)
#define REUSE_US RD6_MS(20)
/* With a timeout added, no poll takes this long: the computer has slept or the process stalled. */
#define GAP_US RD6_MS(700)
/* The most that a unit waits for its turn on a shared bus. */
#define SHARED_GAP_US RD6_MS(2000)
#define SPEED_PERIOD_US RD6_MS(200)

/* On a crowded line, the watchdogs and every axis's position and alarms come first. */
static gboolean slow_values_are_due(Rd6Readings *self)
{
    gint64 age_us = rd6_status_now_us(self->status) - self->status->now.reading.slow_time_us;

    return age_us >= SLOW_PERIOD_US && !rd6_bus_is_crowded(self->intent->channel->bus);
}

Rd6BlockKind rd6_readings_next(Rd6Readings *self)
{
    const Rd6Snapshot *now = &self->status->now;
    gboolean list_is_behind =
        !(now->reading.alarms & RD6_ALARM_MACHINE_DATA) != !now->reading.wrong_list;
    gboolean whole = self->always_whole || self->next_whole || list_is_behind ||
                     !now->has_reading || slow_values_are_due(self);

    return whole ? RD6_BLOCK_WHOLE_READING : RD6_BLOCK_FAST_READING;
}

void rd6_readings_ask_for_whole(Rd6Readings *self)
{
    self->next_whole = TRUE;
}

gboolean rd6_readings_are_current(Rd6Readings *self)
{
    const Rd6Channel *channel = self->intent->channel;
    gint64 now_us = rd6_status_now_us(self->status);

    return !self->outdated && self->faults_seen == channel->faults &&
           self->writes_seen == channel->writes && now_us - channel->answered_us <= REUSE_US &&
           rd6_snapshot_is_fresh(&self->status->now, now_us);
}

static void measure_rate(Rd6Readings *self)
{
    Rd6Snapshot *now = &self->status->now;
    gint64 span_us = now->reading.time_us - self->rate_since_us;

    self->rate_count++;
    if (span_us < G_USEC_PER_SEC)
        return;
    if (self->rate_since_us != 0)
        now->poll_rate_hz = self->rate_count * 1e6 / (double)span_us;
    self->rate_since_us = now->reading.time_us;
    self->rate_count = 0;
}

/* `step` is the change of position since the reading before. A write may have set the zero. */
static void derive_speed(Rd6Readings *self, gint64 step, gboolean interrupted)
{
    Rd6Snapshot *now = &self->status->now;
    gint64 span_us = now->reading.time_us - self->travel_since_us;
    gint64 scaling = MAX(rd6_params_get(&now->params, RD6_ROLE_SCALING), 1);

    self->travel += rd6_params_shortest_way(&now->params, step);
    self->lacks_speed |= self->travel_since_us == 0;
    if (!interrupted && self->travel_since_us != 0) {
        if (span_us < SPEED_PERIOD_US)
            return;
        now->reading.value[RD6_QUANTITY_VELOCITY] =
            llround(60e6 * (double)self->travel / (double)(scaling * span_us));
        self->lacks_speed = FALSE;
    }
    self->travel = 0;
    self->travel_since_us = now->reading.time_us;
}

static void emit_alarms(Rd6Readings *self, guint before)
{
    guint alarms = self->status->now.reading.alarms;

    for (guint alarm = 1; alarm <= G_MAXUINT16; alarm <<= 1) {
        if ((alarms ^ before) & alarm)
            rd6_status_emit(self->status,
                            alarms & alarm ? RD6_EVENT_ALARM_RAISED : RD6_EVENT_ALARM_CLEARED,
                            alarm, 0, 0);
    }
}

static void act_on_alarms(Rd6Readings *self, guint raised, gboolean may_have_been_off)
{
    const Rd6Snapshot *now = &self->status->now;
    gboolean own = rd6_own_alarms_judge(self->intent->own_alarms, raised);

    if (now->emergency_held)
        raised &= ~RD6_ALARM_EMERGENCY;

    /* A unit that was off for a moment comes back in emergency. */
    if (raised == RD6_ALARM_EMERGENCY ||
        (may_have_been_off && (now->reading.alarms & RD6_ALARM_EMERGENCY)))
        rd6_channel_require_identification(self->intent->channel);
    if (raised == 0 || !now->in_control)
        return;

    /* With Stop in the word, resetting the alarm cannot resume the motion. */
    g_autofree char *explanation = rd6_alarms_explain(now->model->alarms, now->reading.alarms);
    if (!own || now->motion != RD6_MOTION_NONE || now->in_sequence)
        rd6_status_interrupt(self->status, RD6_ERROR_ALARM, explanation);
    if (!own || (self->intent->control.word & RD6_CONTROL_RUN))
        rd6_intent_halt(self->intent, FALSE);
}

void rd6_readings_accept(Rd6Readings *self, Rd6BlockKind kind, const gint64 *values, gint64 time_us)
{
    Rd6Channel *channel = self->intent->channel;
    Rd6Snapshot *now = &self->status->now;
    guint alarms_before = now->reading.alarms;
    gint64 position_before = now->reading.position;
    gboolean shared = rd6_bus_count_members(channel->bus) > 1;
    gboolean missed = self->faults_seen != channel->faults;
    gint64 gap_us = (shared ? SHARED_GAP_US : GAP_US) +
                    RD6_MS(now->settings.timeout_ms + now->settings.interval_ms);
    gboolean late = time_us - now->reading.time_us > gap_us;
    /* A slow identification must not itself call for the next one. */
    gboolean unheard = missed || (time_us - self->identified_us > gap_us &&
                                  !rd6_bus_get_protocol(channel->bus)->notices_restarts);

    rd6_reading_decode(&now->reading, now->model, rd6_channel_block(channel, kind), values,
                       MAX(time_us, now->reading.time_us + 1));
    now->reading.after_gap = (missed || late) && now->has_reading;
    now->has_reading = TRUE;
    now->reading.chosen = self->chosen;
    for (guint i = 0; i < self->chosen.count; i++)
        now->reading.value[RD6_QUANTITY_CHOSEN + i] =
            kind == RD6_BLOCK_IDENTITY ? RD6_NO_VALUE : self->chosen_values[i];
    if (now->model->derives_speed && now->has_params)
        derive_speed(self, now->reading.position - position_before,
                     missed || self->writes_seen != channel->writes);
    self->faults_seen = channel->faults;
    self->writes_seen = channel->writes;
    self->next_whole &= kind == RD6_BLOCK_FAST_READING;
    /* More was read after the identity. */
    self->outdated = kind == RD6_BLOCK_IDENTITY;
    if (kind == RD6_BLOCK_IDENTITY)
        self->identified_us = channel->answered_us;
    if (kind == RD6_BLOCK_IDENTITY && now->poll_rate_hz == 0)
        self->rate_since_us = 0;
    measure_rate(self);

    if (now->fits_model)
        emit_alarms(self, alarms_before);
    if (rd6_model_can(now->model, RD6_CAN_MOVE, NULL)) {
        /* Identifying every unit that had to wait for its turn would make the next one wait. */
        if (now->fits_model)
            act_on_alarms(self, now->reading.alarms & ~alarms_before,
                          now->reading.after_gap && unheard &&
                              (missed || !shared || now->in_control));
        rd6_tracker_follow(self->tracker);
    } else {
        now->moving = (now->model->menus != NULL && (now->reading.states & RD6_STATE_RUNNING)) ||
                      rd6_reading_get(&now->reading, RD6_QUANTITY_VELOCITY) != 0;
    }
    rd6_status_publish_reading(self->status);
}
