/* Connecting, identifying, polling, and getting a lost link back. None of it writes. */
#include "control/drive-private.h"

/* Leaves room for a command's frames before the slow values are a second old. */
#define SLOW_PERIOD_US RD6_MS(800)
#define READING_REUSE_US RD6_MS(20)
#define IDLE_US RD6_MS(10)
#define REOPEN_PERIOD_US RD6_MS(300)
#define REFUSED_PAUSE_US RD6_MS(200)

static void publish(Rd6Drive *drive)
{
    if (drive->observer.changed != NULL)
        drive->observer.changed(&drive->now, drive->observer.data);
}

static void pause_for(Rd6Drive *drive, gint64 span_us)
{
    rd6_clock_sleep_until(drive->clock, rd6_drive_now_us(drive) + span_us);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Rd6Drive *drive = data;

    if (drive->observer.frame != NULL)
        drive->observer.frame(frame, drive->observer.data);
}

static gboolean open_link(Rd6Drive *drive, GError **error)
{
    Rd6LinkHooks hooks = {on_frame, rd6_word_must_yield, drive};

    drive->link =
        rd6_link_open(drive->connector, &drive->now.settings, &drive->health, &hooks, error);
    if (drive->link == NULL)
        return FALSE;
    drive->now.link = RD6_LINK_SILENT;
    return TRUE;
}

static void explain_silence(Rd6Drive *drive, const GError *cause)
{
    Rd6Snapshot *now = &drive->now;
    g_autofree char *settings = rd6_settings_describe(&now->settings);

    if (cause->code != RD6_ERROR_NO_ANSWER) {
        rd6_drive_set_problem(drive, "%s", cause->message);
    } else if (now->line_advice != NULL) {
        rd6_drive_set_problem(drive, _("No usable answer from node %u on %s. %s"),
                              now->settings.node, now->port, _(now->line_advice));
    } else if (drive->was_online) {
        rd6_drive_set_problem(drive,
                              _("The link is lost: node %u on %s no longer answers. Check the "
                                "cable and the unit's power."),
                              now->settings.node, now->port);
    } else {
        rd6_drive_set_problem(
            drive,
            _("The port %s is open, but node %u does not answer at %s. Check the node address, the "
              "parity, the unit's power and that TD and RD are crossed, or scan for units."),
            now->port, now->settings.node, settings);
    }
}

void rd6_connection_lose(Rd6Drive *drive, const GError *cause)
{
    gboolean was_online = drive->now.link == RD6_LINK_ONLINE;

    drive->now.link = cause->code == RD6_ERROR_PORT ? RD6_LINK_PORT_GONE : RD6_LINK_SILENT;
    if (drive->now.link == RD6_LINK_PORT_GONE)
        g_clear_pointer(&drive->link, rd6_link_close);
    explain_silence(drive, cause);
    if (!was_online)
        return;

    /* If the unit still hears us, every frame feeds its watchdog. Our silence makes sure that the
     * axis halts. */
    drive->quiet_until_us =
        drive->word.held ? rd6_drive_now_us(drive) + RD6_WATCHDOG_SILENCE_US : 0;
    drive->now.poll_rate_hz = 0;
    drive->missed_reading = TRUE;
    rd6_word_link_lost(drive);
    rd6_drive_interrupt(drive, (Rd6Error)cause->code, drive->now.problem);
    rd6_drive_emit(drive, RD6_EVENT_LINK_LOST, 0, 0, 0);
}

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
    if (drive->now.emergency_held)
        raised &= ~RD6_ALARM_EMERGENCY;

    /* A unit that was off for a moment comes back in emergency. */
    if (raised == RD6_ALARM_EMERGENCY ||
        (reading->after_gap && (reading->alarms & RD6_ALARM_EMERGENCY)))
        drive->must_identify = TRUE;
    if (raised != 0 && drive->now.in_control) {
        /* With Stop in the word, resetting the alarm cannot resume the motion. */
        g_autofree char *explanation = rd6_alarms_explain(reading->alarms);
        rd6_drive_interrupt(drive, RD6_ERROR_ALARM, explanation);
        rd6_word_halt(drive, FALSE);
    }
}

static void accept_reading(Rd6Drive *drive, const Rd6Request *inputs, gint64 time_us)
{
    Rd6Snapshot *now = &drive->now;
    guint alarms_before = now->reading.alarms;

    rd6_reading_decode(&now->reading, inputs->words, inputs->count, time_us);
    now->reading.after_gap = drive->missed_reading && now->has_reading;
    now->has_reading = TRUE;
    drive->missed_reading = drive->reading_outdated = FALSE;
    measure_rate(drive);
    if (now->is_rd6) {
        note_alarms(drive, alarms_before);
        rd6_motion_track(drive);
    }
    if (drive->observer.reading != NULL)
        drive->observer.reading(now, drive->observer.data);
}

/* The unit sampled its registers about when its reply began. */
static gint64 sample_time_us(Rd6Drive *drive, const Rd6Request *inputs)
{
    gint64 reply_us = rd6_settings_wire_us(&drive->now.settings, 5 + 2 * (gsize)inputs->count);
    gint64 now_us = rd6_drive_now_us(drive);

    /* A line that is not paced, such as a pseudo-terminal, is faster than the wire. */
    return now_us - reply_us > drive->now.reading.time_us &&
                   drive->now.counts.reply_time_us > reply_us / 2
               ? now_us - reply_us
               : now_us;
}

typedef struct {
    Rd6Request inputs, holding, commands;
    gboolean has_inputs;
    gint64 time_us;
} Survey;

/* Fails with RD6_ERROR_NOT_RD6 if the device lacks the registers. */
static gboolean survey_read(Rd6Drive *drive, Rd6Request *request, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (rd6_exchange_read(drive, request, &cause))
        return TRUE;
    if (cause->code == RD6_ERROR_EXCEPTION && rd6_link_was_rejected(drive->link))
        cause->code = RD6_ERROR_NOT_RD6;
    return rd6_fail_with(error, &cause);
}

static gboolean survey_unit(Rd6Drive *drive, Survey *survey, GError **error)
{
    Rd6Reading reading = {0};

    survey->has_inputs = survey_read(drive, &survey->inputs, error);
    if (!survey->has_inputs)
        return FALSE;
    survey->time_us = sample_time_us(drive, &survey->inputs);

    Rd6Identity identity = rd6_identity_decode(survey->inputs.words);
    if (!rd6_identity_check_model(&identity, error) || !survey_read(drive, &survey->holding, error))
        return FALSE;

    Rd6Params params = rd6_params_decode(survey->holding.words);
    rd6_reading_decode(&reading, survey->inputs.words, survey->inputs.count, 0);
    return rd6_identity_check_layout(&params, &reading, error) &&
           survey_read(drive, &survey->commands, error);
}

/* Whether a program that crashed has left the axis running. Our polls would then feed the very
 * watchdog that is to halt it. */
static gboolean runs_abandoned(Rd6Drive *drive, const Survey *survey)
{
    return !drive->word.held && (survey->commands.words[0] & RD6_EXTRA_PC_CONTROL) &&
           (survey->commands.words[1] & RD6_CONTROL_WATCHDOG) &&
           (survey->inputs.words[RD6_INPUT_STATES] & RD6_STATE_RUNNING);
}

/* The target is 0 from power-on until someone sends a move. */
static gboolean holds_target(const Survey *survey)
{
    const guint16 *words = survey->commands.words + RD6_HOLDING_TARGET - RD6_HOLDING_EXTRA_COMMANDS;

    return rd6_type_decode(RD6_TYPE_I32, words) != 0;
}

static void go_online(Rd6Drive *drive)
{
    if (drive->now.link == RD6_LINK_ONLINE)
        return;
    drive->now.link = RD6_LINK_ONLINE;
    drive->rate_since_us = 0;
    if (drive->word.taken)
        rd6_drive_set_problem(
            drive,
            _("The link was lost and is back. Nothing moves until you take PC control again."));
    else
        drive->now.problem[0] = '\0';
    rd6_drive_emit(drive, drive->was_online ? RD6_EVENT_LINK_BACK : RD6_EVENT_CONNECTED, 0, 0, 0);
    drive->was_online = TRUE;
}

static gboolean identify(Rd6Drive *drive, GError **error)
{
    Rd6Snapshot *now = &drive->now;
    Survey survey = {{RD6_READ_INPUT, 0, RD6_INPUTS_ALL},
                     {RD6_READ_HOLDING, 0, RD6_PARAMETER_REGISTERS},
                     {RD6_READ_HOLDING, RD6_HOLDING_EXTRA_COMMANDS, RD6_COMMAND_REGISTERS}};
    g_autoptr(GError) cause = NULL;

    gboolean is_rd6 = survey_unit(drive, &survey, &cause);
    if (is_rd6 && now->link != RD6_LINK_ONLINE && runs_abandoned(drive, &survey)) {
        pause_for(drive, RD6_WATCHDOG_SILENCE_US);
        is_rd6 = survey_unit(drive, &survey, &cause);
    }
    if (!is_rd6 && cause->code != RD6_ERROR_NOT_RD6) {
        if (now->link == RD6_LINK_SILENT && cause->code != RD6_ERROR_STOPPED)
            explain_silence(drive, cause);
        if (cause->code == RD6_ERROR_NO_ANSWER && now->link != RD6_LINK_ONLINE)
            return rd6_snapshot_allows(now, RD6_NEED_ONLINE, error);
        return rd6_fail_with(error, &cause);
    }

    go_online(drive);
    now->is_rd6 = is_rd6;
    now->has_identity = survey.has_inputs;
    now->identity = rd6_identity_decode(survey.inputs.words);
    if (is_rd6) {
        Rd6Params params = rd6_params_decode(survey.holding.words);
        rd6_machine_data_accept(drive, &params);
        drive->tracking.target_left |= holds_target(&survey);
    } else {
        now->has_params = FALSE;
        rd6_drive_set_problem(drive,
                              _("The device at node %u is not an RD6, so nothing will be written "
                                "to it and its values may mean something else. %s"),
                              now->settings.node, cause->message);
    }
    if (survey.has_inputs)
        accept_reading(drive, &survey.inputs, survey.time_us);
    rd6_word_reconcile(drive, is_rd6 ? survey.commands.words : NULL);
    drive->must_identify = FALSE;
    drive->reading_outdated = TRUE;
    return TRUE;
}

gboolean rd6_drive_connect(Rd6Drive *drive, Rd6Connector *connector, const Rd6Settings *settings,
                           GError **error)
{
    g_autoptr(Rd6Connector) kept = rd6_connector_ref(connector);
    Rd6Settings wanted = *settings;

    rd6_drive_disconnect(drive, NULL);
    drive->now = (Rd6Snapshot){.settings = wanted};
    g_strlcpy(drive->now.port, rd6_connector_get_name(connector), sizeof drive->now.port);
    drive->health = (Rd6Health){0};
    drive->tracking = (Rd6Tracking){0};
    drive->was_online = drive->missed_reading = FALSE;
    drive->written = drive->failures = 0;
    drive->grace_until_us = drive->quiet_until_us = 0;
    drive->connector = g_steal_pointer(&kept);

    g_autoptr(GError) cause = NULL;
    if (!open_link(drive, &cause)) {
        g_clear_pointer(&drive->connector, rd6_connector_unref);
        rd6_drive_set_problem(drive, "%s", cause->message);
    } else {
        publish(drive);
        identify(drive, &cause);
    }
    publish(drive);
    return cause == NULL || rd6_fail_with(error, &cause);
}

gboolean rd6_drive_disconnect(Rd6Drive *drive, GError **error)
{
    if (drive->connector == NULL)
        return TRUE;

    gboolean handed_back = rd6_drive_release_control(drive, error);
    rd6_word_reconcile(drive, NULL);
    g_clear_pointer(&drive->link, rd6_link_close);
    g_clear_pointer(&drive->connector, rd6_connector_unref);
    drive->now.link = RD6_LINK_CLOSED;
    drive->now.problem[0] = '\0';
    drive->now.line_advice = NULL;
    drive->now.poll_rate_hz = 0;
    drive->now.unsaved = 0;
    rd6_drive_interrupt(drive, RD6_ERROR_STOPPED, _("Disconnected."));
    if (drive->was_online)
        rd6_drive_emit(drive, RD6_EVENT_DISCONNECTED, 0, 0, 0);
    publish(drive);
    return handed_back;
}

static gboolean recover(Rd6Drive *drive, GError **error)
{
    if (!rd6_word_send_blind(drive)) {
        if (drive->connector == NULL || rd6_drive_now_us(drive) < drive->quiet_until_us) {
            pause_for(drive, IDLE_US);
        } else if (drive->link == NULL && !open_link(drive, NULL)) {
            drive->quiet_until_us = rd6_drive_now_us(drive) + REOPEN_PERIOD_US;
        } else {
            return identify(drive, error) &&
                   (drive->now.has_identity ||
                    rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, error));
        }
    }
    return rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error);
}

static Rd6Request next_reading(Rd6Drive *drive)
{
    const Rd6Reading *last = &drive->now.reading;
    gboolean list_is_behind = !(last->alarms & RD6_ALARM_MACHINE_DATA) != !last->wrong_list;
    gboolean whole = drive->whole_readings || list_is_behind || !drive->now.has_reading ||
                     rd6_drive_now_us(drive) - last->slow_time_us >= SLOW_PERIOD_US;

    return (Rd6Request){RD6_READ_INPUT, 0, whole ? RD6_INPUTS_READING : RD6_INPUTS_FAST};
}

/* Whatever the reading calls for is done before anyone acts on it. */
static gboolean finish_reading(Rd6Drive *drive, const Rd6Request *inputs, GError **error)
{
    accept_reading(drive, inputs, sample_time_us(drive, inputs));
    return rd6_word_flush(drive, error) && (!drive->must_identify || identify(drive, error));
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
        pause_for(drive, REFUSED_PAUSE_US);
    return rd6_fail_with(error, &cause);
}

gboolean rd6_drive_poll(Rd6Drive *drive, GError **error)
{
    gboolean read =
        drive->now.link == RD6_LINK_ONLINE ? poll_online(drive, error) : recover(drive, error);

    publish(drive);
    return read;
}

gboolean rd6_connection_read(Rd6Drive *drive, GError **error)
{
    Rd6Request inputs = next_reading(drive);
    gboolean read = rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error) &&
                    rd6_exchange_read(drive, &inputs, error) &&
                    finish_reading(drive, &inputs, error);

    publish(drive);
    return read;
}

gboolean rd6_connection_require(Rd6Drive *drive, Rd6Need need, GError **error)
{
    if (!rd6_snapshot_allows(&drive->now, MIN(need, RD6_NEED_CONTROL), error) ||
        !rd6_word_flush(drive, error))
        return FALSE;

    gboolean current = !drive->reading_outdated && !drive->missed_reading &&
                       rd6_drive_now_us(drive) - drive->answered_us <= READING_REUSE_US &&
                       rd6_snapshot_is_fresh(&drive->now, rd6_drive_now_us(drive));
    if (!current && !rd6_connection_read(drive, error))
        return FALSE;
    while (need >= RD6_NEED_STANDSTILL && drive->now.motion == RD6_MOTION_NONE &&
           rd6_motion_may_be_unseen(drive)) {
        if (!rd6_connection_read(drive, error))
            return FALSE;
    }
    return rd6_snapshot_allows(&drive->now, need, error);
}
