/* Connecting to a unit, identifying it, and getting a lost link back. */
#include "control/drive-private.h"

#include "device/registers.h"

#include <string.h>

#define IDLE_US RD6_MS(10)
#define REOPEN_PERIOD_US RD6_MS(300)

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Rd6Drive *drive = data;

    if (frame->kind == RD6_FRAME_REQUEST)
        drive->requested_us = frame->time_us;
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

typedef struct {
    Rd6Request inputs, holding;
    guint16 commands[RD6_COMMAND_REGISTERS];
    gboolean has_inputs, has_params;
    gint64 time_us;
} Survey;

static gboolean survey_unit(Rd6Drive *drive, Survey *survey, GError **error)
{
    Rd6Reading reading = {0};

    survey->has_params = FALSE;
    survey->has_inputs = rd6_exchange_read(drive, &survey->inputs, error);
    if (!survey->has_inputs)
        return FALSE;
    survey->time_us = rd6_polling_sample_time_us(drive, &survey->inputs);

    Rd6Identity identity = rd6_registers_identity(survey->inputs.words);
    survey->has_params = rd6_identity_check_model(&identity, error) &&
                         rd6_exchange_read(drive, &survey->holding, error);
    if (!survey->has_params)
        return FALSE;

    /* The values that the user has confirmed do not count against it, but any others do. */
    Rd6Params params = rd6_registers_params(survey->holding.words);
    for (Rd6ParamId id = 0; drive->known.assumed && id < drive->now.model->n_params; id++) {
        if (params.value[id] == drive->known.assumed_params.value[id])
            params.value[id] = rd6_param(drive->now.model, id)->factory;
    }
    rd6_registers_reading(&reading, survey->inputs.words, survey->inputs.count, 0);
    return rd6_identity_check_layout(&params, &reading, error) &&
           rd6_word_read_commands(drive, RD6_COMMAND_REGISTERS, survey->commands, error);
}

/* Whether a program that crashed has left the axis running. Our polls would then feed the very
 * watchdog that is to halt it. */
static gboolean runs_abandoned(Rd6Drive *drive, const Survey *survey)
{
    gboolean may_be_ours =
        (survey->commands[0] & RD6_EXTRA_PC_CONTROL) ||
        rd6_registers_identity(survey->inputs.words).interface_code == RD6_INTERFACE_MODBUS;

    return !drive->word.held && may_be_ours && (survey->commands[1] & RD6_CONTROL_WATCHDOG) &&
           ((survey->inputs.words[RD6_INPUT_STATES] & RD6_STATE_RUNNING) ||
            (survey->commands[1] & RD6_CONTROL_JOG));
}

static void go_online(Rd6Drive *drive)
{
    if (drive->now.link == RD6_LINK_ONLINE)
        return;
    drive->now.link = RD6_LINK_ONLINE;
    drive->rate_since_us = 0;
    if (drive->word.taken)
        rd6_drive_set_fixed_problem(
            drive,
            N_("The link was lost and is back. Nothing moves until you take PC control again."));
    else
        drive->now.problem[0] = '\0';
    rd6_drive_emit(drive, drive->was_online ? RD6_EVENT_LINK_BACK : RD6_EVENT_CONNECTED, 0, 0, 0);
    drive->was_online = TRUE;
}

gboolean rd6_connection_identify(Rd6Drive *drive, GError **error)
{
    Rd6Snapshot *now = &drive->now;
    Survey survey = {{RD6_READ_INPUT, 0, RD6_INPUTS_ALL},
                     {RD6_READ_HOLDING, 0, RD6_PARAMETER_REGISTERS}};
    g_autoptr(GError) cause = NULL;

    gboolean is_rd6 = survey_unit(drive, &survey, &cause);
    if (is_rd6 && now->link != RD6_LINK_ONLINE && runs_abandoned(drive, &survey)) {
        rd6_drive_pause(drive, RD6_WATCHDOG_SILENCE_US);
        is_rd6 = survey_unit(drive, &survey, &cause);
    }
    /* A device that lacks the registers is another device. */
    if (!is_rd6 && cause->code == RD6_ERROR_EXCEPTION && rd6_link_was_rejected(drive->link))
        cause->code = RD6_ERROR_NOT_RD6;
    if (!is_rd6 && cause->code != RD6_ERROR_NOT_RD6) {
        if (now->link == RD6_LINK_SILENT && cause->code != RD6_ERROR_STOPPED)
            explain_silence(drive, cause);
        if (cause->code == RD6_ERROR_NO_ANSWER && now->link != RD6_LINK_ONLINE)
            return rd6_snapshot_allows(now, RD6_NEED_ONLINE, error);
        return rd6_fail_with(error, &cause);
    }

    /* The warning about another device goes with that device. */
    if (!now->is_rd6)
        now->problem[0] = '\0';
    go_online(drive);
    now->is_rd6 = is_rd6;
    now->has_identity = survey.has_inputs;
    now->identity = rd6_registers_identity(survey.inputs.words);
    if (survey.has_params) {
        Rd6Params params = rd6_registers_params(survey.holding.words);
        rd6_machine_data_accept(drive, &params);
        if (!is_rd6)
            rd6_drive_set_problem(
                drive,
                _("The device at node %u has the model code of an RD6, but unexpected values. It "
                  "may be a related actuator that is not an RD6, so nothing is written to it until "
                  "you confirm that it is one. %s"),
                now->settings.node, cause->message);
    } else {
        now->has_params = FALSE;
        rd6_drive_set_problem(drive,
                              _("The device at node %u is not an RD6, so nothing will be written "
                                "to it and its values may mean something else. %s"),
                              now->settings.node, cause->message);
    }
    if (survey.has_inputs)
        rd6_polling_accept(drive, &survey.inputs, survey.time_us);
    rd6_word_reconcile(drive, is_rd6 ? survey.commands : NULL);
    drive->must_identify = FALSE;
    drive->reading_outdated = TRUE;
    return TRUE;
}

gboolean rd6_drive_assume_rd6(Rd6Drive *drive, GError **error)
{
    if (!rd6_snapshot_allows(&drive->now, RD6_NEED_PARAMS, error))
        return FALSE;
    if (drive->now.is_rd6)
        return TRUE;
    drive->known.assumed = TRUE;
    drive->known.assumed_params = drive->now.params;
    return rd6_connection_identify(drive, error) &&
           rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, error);
}

gboolean rd6_drive_connect(Rd6Drive *drive, Rd6Connector *connector, const Rd6Settings *settings,
                           GError **error)
{
    g_autoptr(Rd6Connector) kept = rd6_connector_ref(connector);
    Rd6Settings wanted = *settings;

    rd6_drive_disconnect(drive, NULL);
    const Rd6Model *model = drive->now.model;
    drive->now = (Rd6Snapshot){.settings = wanted};
    rd6_drive_set_model(drive, model);
    g_strlcpy(drive->now.port, rd6_connector_get_name(connector), sizeof drive->now.port);
    drive->health = (Rd6Health){0};
    drive->tracking = (Rd6Tracking){0};
    drive->standstill = (Rd6Standstill){0};
    memset(&drive->known, 0, sizeof drive->known);
    drive->was_online = drive->missed_reading = FALSE;
    drive->written = drive->failures = 0;
    drive->grace_until_us = drive->quiet_until_us = drive->busy_since_us = 0;
    drive->provoked_until_us = 0;
    drive->connector = g_steal_pointer(&kept);

    g_autoptr(GError) cause = NULL;
    if (!open_link(drive, &cause)) {
        g_clear_pointer(&drive->connector, rd6_connector_unref);
        rd6_drive_set_problem(drive, "%s", cause->message);
    } else {
        rd6_drive_publish(drive);
        rd6_connection_identify(drive, &cause);
    }
    rd6_drive_publish(drive);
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
    drive->now.problem[0] = drive->now.conflict[0] = '\0';
    drive->now.line_advice = NULL;
    drive->now.poll_rate_hz = 0;
    drive->now.unsaved = 0;
    rd6_drive_interrupt(drive, RD6_ERROR_STOPPED, _("Disconnected."));
    if (drive->was_online)
        rd6_drive_emit(drive, RD6_EVENT_DISCONNECTED, 0, 0, 0);
    rd6_drive_publish(drive);
    return handed_back;
}

gboolean rd6_connection_recover(Rd6Drive *drive, GError **error)
{
    if (!rd6_word_send_blind(drive)) {
        if (drive->connector == NULL || rd6_drive_now_us(drive) < drive->quiet_until_us) {
            rd6_drive_pause(drive, IDLE_US);
        } else if (drive->link == NULL && !open_link(drive, NULL)) {
            drive->quiet_until_us = rd6_drive_now_us(drive) + REOPEN_PERIOD_US;
        } else {
            return rd6_connection_identify(drive, error) &&
                   (drive->now.has_identity ||
                    rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, error));
        }
    }
    return rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error);
}
