/* Taking readings, and acting on the alarms that they show. */
#include "control/drive-private.h"

#include "device/registers.h"

/* Leaves room for a command's frames before the slow values are a second old. */
#define SLOW_PERIOD_US RD6_MS(800)
#define READING_REUSE_US RD6_MS(20)
/* No poll takes this long, so the computer has slept or the process has stalled. */
#define GAP_US RD6_MS(700)
#define REFUSED_PAUSE_US RD6_MS(200)

static void measure_rate(Rd6Drive *drive)
{
    gint64 span_us = drive->now.reading.time_us - drive->rate_since_us;

    drive->rate_count++;
    if (span_us < G_USEC_PER_SEC)
        return;
    if (drive->rate_since_us != 0)
        drive->now.poll_rate_hz = drive->rate_count * 1e6 / (double)span_us;
    drive->rate_since_us = drive->now.reading.time_us;
    drive->rate_count = 0;
}

static void note_alarms(Rd6Drive *drive, guint before)
{
    const Rd6Reading *reading = &drive->now.reading;
    guint raised = reading->alarms & ~before;

    for (guint alarm = 1; alarm <= G_MAXUINT16; alarm <<= 1) {
        if ((reading->alarms ^ before) & alarm)
            rd6_drive_emit(drive, raised & alarm ? RD6_EVENT_ALARM_RAISED : RD6_EVENT_ALARM_CLEARED,
                           alarm, 0, 0);
    }
    guint causes = raised == RD6_ALARM_EMERGENCY ? raised : raised & ~RD6_ALARM_EMERGENCY;
    gboolean own = rd6_drive_now_us(drive) < drive->provoked_until_us && drive->now.in_control &&
                   !(causes & ~drive->provoked_alarms) &&
                   !(drive->now.emergency_held && causes == RD6_ALARM_EMERGENCY);
    drive->now.caused_alarms = (drive->now.caused_alarms | (own ? raised : 0)) & reading->alarms;
    if (drive->now.emergency_held)
        raised &= ~RD6_ALARM_EMERGENCY;

    /* A unit that was off for a moment comes back in emergency. */
    if (raised == RD6_ALARM_EMERGENCY ||
        (reading->after_gap && (reading->alarms & RD6_ALARM_EMERGENCY)))
        drive->must_identify = TRUE;
    if (raised != 0 && drive->now.in_control) {
        /* With Stop in the word, resetting the alarm cannot resume the motion. */
        g_autofree char *explanation =
            rd6_alarms_explain(drive->now.model->alarms, reading->alarms);
        if (!own || drive->now.motion != RD6_MOTION_NONE || drive->now.in_sequence)
            rd6_drive_interrupt(drive, RD6_ERROR_ALARM, explanation);
        if (!own || (drive->word.wanted & RD6_CONTROL_RUN))
            rd6_word_halt(drive, FALSE);
    }
}

void rd6_polling_accept(Rd6Drive *drive, const Rd6Request *inputs, gint64 time_us)
{
    Rd6Snapshot *now = &drive->now;
    guint alarms_before = now->reading.alarms;

    drive->missed_reading |=
        time_us - now->reading.time_us > GAP_US + RD6_MS(now->settings.timeout_ms);
    rd6_registers_reading(&now->reading, inputs->words, inputs->count, time_us);
    now->reading.after_gap = drive->missed_reading && now->has_reading;
    now->has_reading = TRUE;
    drive->missed_reading = drive->reading_outdated = FALSE;
    drive->wants_whole_reading &= inputs->count < RD6_INPUTS_READING;
    rd6_standstill_add(&drive->standstill, &now->reading, &now->params);
    now->moving = drive->standstill.moving;
    measure_rate(drive);
    if (now->is_rd6) {
        note_alarms(drive, alarms_before);
        rd6_motion_track(drive);
    }
    if (drive->observer.reading != NULL)
        drive->observer.reading(now, drive->observer.data);
}

/* The unit sampled its registers about when its reply began. */
gint64 rd6_polling_sample_time_us(Rd6Drive *drive, const Rd6Request *inputs)
{
    gint64 reply_us = rd6_settings_wire_us(&drive->now.settings, 5 + 2 * (gsize)inputs->count);
    gint64 now_us = rd6_drive_now_us(drive);

    /* A line that is not paced, such as a pseudo-terminal, is faster than the wire. */
    return now_us - reply_us > drive->now.reading.time_us &&
                   drive->now.counts.reply_time_us > reply_us / 2
               ? now_us - reply_us
               : now_us;
}

static Rd6Request next_reading(Rd6Drive *drive)
{
    const Rd6Reading *last = &drive->now.reading;
    gboolean list_is_behind = !(last->alarms & RD6_ALARM_MACHINE_DATA) != !last->wrong_list;
    gboolean whole = drive->whole_readings || drive->wants_whole_reading || list_is_behind ||
                     !drive->now.has_reading ||
                     rd6_drive_now_us(drive) - last->slow_time_us >= SLOW_PERIOD_US;

    return (Rd6Request){RD6_READ_INPUT, 0, whole ? RD6_INPUTS_READING : RD6_INPUTS_FAST};
}

/* Whatever the reading calls for is done before anyone acts on it. */
static gboolean finish_reading(Rd6Drive *drive, const Rd6Request *inputs, GError **error)
{
    rd6_polling_accept(drive, inputs, rd6_polling_sample_time_us(drive, inputs));
    return rd6_word_flush(drive, error) &&
           (!drive->must_identify || rd6_connection_identify(drive, error));
}

static gboolean poll_online(Rd6Drive *drive, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Rd6Request inputs;

    do {
        g_clear_error(&cause);
        if (!rd6_word_flush(drive, error))
            return FALSE;
        inputs = next_reading(drive);
        if (rd6_exchange_once(drive, &inputs, RD6_IN_TURN, &cause)) {
            finish_reading(drive, &inputs, NULL);
            return TRUE;
        }
    } while (cause->code == RD6_ERROR_STOPPED);

    if (cause->code == RD6_ERROR_EXCEPTION && !drive->now.is_rd6)
        rd6_drive_pause(drive, REFUSED_PAUSE_US);
    return rd6_fail_with(error, &cause);
}

gboolean rd6_drive_poll(Rd6Drive *drive, GError **error)
{
    gboolean read = drive->now.link == RD6_LINK_ONLINE ? poll_online(drive, error)
                                                       : rd6_connection_recover(drive, error);

    rd6_drive_publish(drive);
    return read;
}

gboolean rd6_polling_read(Rd6Drive *drive, GError **error)
{
    Rd6Request inputs = next_reading(drive);
    gboolean read = rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error) &&
                    rd6_exchange_read(drive, &inputs, error) &&
                    finish_reading(drive, &inputs, error);

    rd6_drive_publish(drive);
    return read;
}

gboolean rd6_polling_settle(Rd6Drive *drive, GError **error)
{
    guint departures = drive->standstill.departures;

    while (drive->now.motion == RD6_MOTION_NONE && !rd6_motion_stands(drive) &&
           drive->standstill.departures == departures) {
        if (!rd6_polling_read(drive, error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_polling_require(Rd6Drive *drive, Rd6Need need, GError **error)
{
    if (!rd6_snapshot_allows(&drive->now, MIN(need, RD6_NEED_CONTROL), error) ||
        !rd6_word_flush(drive, error))
        return FALSE;

    gboolean current = !drive->reading_outdated && !drive->missed_reading &&
                       rd6_drive_now_us(drive) - drive->answered_us <= READING_REUSE_US &&
                       rd6_snapshot_is_fresh(&drive->now, rd6_drive_now_us(drive));
    if (!current && !rd6_polling_read(drive, error))
        return FALSE;
    return (need < RD6_NEED_STANDSTILL || rd6_polling_settle(drive, error)) &&
           rd6_snapshot_allows(&drive->now, need, error);
}
