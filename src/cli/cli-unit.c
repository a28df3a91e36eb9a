/* A run's way to the unit: choosing the line, connecting, and taking and returning PC control. */
#include "cli/cli-private.h"

#include "base/awake.h"
#include "base/error.h"
#include "base/i18n.h"
#include "base/signals.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/table.h"
#include "link/serial.h"
#include "sim/sim.h"

#include <string.h>

void cli_record_frame(Cli *cli, const Rd6Frame *frame)
{
    if (cli->frame_log != NULL)
        cli_frame_log_add(cli->frame_log, frame);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Cli *cli = data;

    cli_record_frame(cli, frame);
    if (cli->observer.frame != NULL)
        cli->observer.frame(frame, cli->observer.data);
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    Cli *cli = data;

    if (cli->observer.reading != NULL)
        cli->observer.reading(snapshot, cli->observer.data);
}

static void on_event(const Rd6Event *event, gpointer data)
{
    Cli *cli = data;

    if (cli->observer.event != NULL)
        cli->observer.event(event, cli->observer.data);
}

static void on_changed(const Rd6Snapshot *snapshot, gpointer data)
{
    Cli *cli = data;

    if (cli->observer.changed != NULL)
        cli->observer.changed(snapshot, cli->observer.data);
}

Rd6Drive *cli_new_drive(Cli *cli)
{
    Rd6Observer observer = {on_frame, on_reading, on_event, on_changed, cli};

    return rd6_drive_new(rd6_clock_real(), &observer);
}

void cli_observe(Cli *cli, const Rd6Observer *observer)
{
    cli->observer = observer != NULL ? *observer : (Rd6Observer){0};
}

Rd6Drive *cli_get_drive(Cli *cli)
{
    return cli->drive;
}

const Rd6Snapshot *cli_get_snapshot(Cli *cli)
{
    return rd6_drive_get_snapshot(cli->drive);
}

gboolean cli_has_line(Cli *cli)
{
    return cli_flag(cli, "port") || cli_flag(cli, "demo");
}

static void append_line(GError *error, const char *line)
{
    g_autofree char *first = g_steal_pointer(&error->message);

    error->message = g_strjoin("\n", first, line, NULL);
}

static gboolean may_be_a_port(const char *path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS) &&
           !g_file_test(path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR);
}

void cli_add_ports_to_error(Cli *cli, GError *error)
{
    const char *given = cli_option(cli, "port");

    if (cli_flag(cli, "demo") || (given != NULL && may_be_a_port(given)))
        return;

    g_autoptr(GPtrArray) ports = rd6_serial_list();
    g_autoptr(CliTable) table = cli_table_new("lll");
    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *port = ports->pdata[i];
        cli_table_add(table, "", port->path, port->description, NULL);
    }
    if (ports->len == 0) {
        append_line(error, _("No serial port was found. Is the adapter plugged in?"));
        return;
    }
    g_autofree char *list = cli_table_to_text(table);
    append_line(error, _("These serial ports were found:"));
    append_line(error, list);
}

Rd6Connector *cli_get_connector(Cli *cli, GError **error)
{
    if (cli->connector != NULL)
        return cli->connector;

    if (cli_flag(cli, "demo")) {
        g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(rd6_clock_real());
        cli->connector = rd6_sim_connector_new(sim);
        cli_message("%s", _("Demo: this unit is simulated, and starts afresh with each command."));
    } else if (cli_flag(cli, "port")) {
        cli->connector = rd6_serial_connector_new(cli_option(cli, "port"));
    } else {
        /* Even a machine's only port is not taken for granted: something else may be on it. */
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("No port was given. Add --port PATH, or --demo for a simulated unit."));
    }
    return cli->connector;
}

static gboolean assume_rd6(Cli *cli, GError **error)
{
    if (!cli_flag(cli, "assume-rd6") || !rd6_snapshot_needs_confirmation(cli_get_snapshot(cli)))
        return TRUE;
    cli_message("%s", _("Warning: The device holds unexpected values. It is treated as an RD6 "
                        "because of --assume-rd6."));
    return rd6_drive_assume_rd6(cli->drive, error);
}

static gboolean connect_device(Cli *cli, Rd6Need need, GError **error)
{
    const Rd6Snapshot *snapshot = cli_get_snapshot(cli);
    g_autoptr(GError) cause = NULL;

    if (!cli_check_interrupt(cli, error))
        return FALSE;
    if (snapshot->link != RD6_LINK_ONLINE) {
        Rd6Connector *connector = cli_get_connector(cli, error);
        if (connector == NULL || !rd6_drive_connect(cli->drive, connector, &cli->settings, error) ||
            !assume_rd6(cli, error) || !cli_check_interrupt(cli, error))
            return FALSE;
    }
    if (rd6_snapshot_allows(snapshot, need, &cause))
        return TRUE;
    if (rd6_snapshot_needs_confirmation(snapshot))
        append_line(cause, _("If you are sure that it is an RD6, add --assume-rd6."));
    return rd6_fail_with(error, &cause);
}

static gboolean connect_and_warn(Cli *cli, Rd6Need need, GError **error)
{
    const Rd6Snapshot *snapshot = cli_get_snapshot(cli);

    if (!connect_device(cli, need, error))
        return FALSE;
    if (!snapshot->is_rd6)
        cli_message(_("Warning: %s"), snapshot->problem);
    if (*snapshot->conflict != '\0')
        cli_message(_("Warning: %s"), snapshot->conflict);
    return TRUE;
}

gboolean cli_connect(Cli *cli, GError **error)
{
    return connect_and_warn(cli, RD6_NEED_ONLINE, error);
}

gboolean cli_connect_params(Cli *cli, GError **error)
{
    return connect_and_warn(cli, RD6_NEED_PARAMS, error);
}

gboolean cli_connect_rd6(Cli *cli, GError **error)
{
    return connect_device(cli, RD6_NEED_RD6, error);
}

static gboolean take(Cli *cli, CliControl control, GError **error)
{
    const Rd6Reading *reading = &cli_get_snapshot(cli)->reading;
    guint alarms_before = reading->alarms;

    if (control == CLI_TAKE_STOPPED_AXIS && !rd6_drive_check_standstill(cli->drive, error)) {
        g_prefix_error(error, "%s ", _("Nothing was written."));
        return FALSE;
    }
    if (control != CLI_MAKE_READY)
        return rd6_drive_take_control(cli->drive, error);

    gboolean ready = rd6_drive_make_ready(cli->drive, error);
    if (alarms_before & ~reading->alarms & RD6_ALARM_EMERGENCY)
        cli_message("%s", _("The unit was in emergency. This command has left the emergency."));
    return ready;
}

static void tell_caused_alarms(Cli *cli)
{
    guint alarms = cli_get_snapshot(cli)->caused_alarms;

    if (alarms == 0)
        return;

    g_autofree char *names = rd6_bits_describe(cli_get_snapshot(cli)->model->alarms, alarms);
    cli_message(_("This command raised an alarm in the unit and could not reset it: %s."), names);
    cli_message("%s", cli_reset_hint());
    cli_set_exit(cli, CLI_EXIT_REFUSED);
}

/* Returns PC control, and joins a failure of that to `work_error`, which is NULL after success. */
static gboolean hand_back(Cli *cli, GError **work_error, GError **error)
{
    g_autoptr(GError) cause = NULL;

    /* Disconnecting tries once more, and keeps a failure from being told again at the end. */
    if (!rd6_drive_release_control(cli->drive, NULL) && !rd6_drive_disconnect(cli->drive, &cause)) {
        if (*work_error == NULL)
            return rd6_fail_with(error, &cause);
        /* Both may say that a halt was not confirmed. */
        char *last_line = strrchr((*work_error)->message, '\n');
        if (last_line != NULL && strstr(cause->message, last_line + 1) != NULL)
            *last_line = '\0';
        append_line(*work_error, cause->message);
    }
    return *work_error == NULL || rd6_fail_with(error, work_error);
}

gboolean cli_run_in_control(Cli *cli, CliControl control, CliWork work, gpointer data,
                            GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!cli_connect_rd6(cli, error))
        return FALSE;

    g_autoptr(Rd6Awake) awake =
        cli_flag(cli, "demo") ? NULL : rd6_awake_new(_("PC control of an axis"));
    rd6_signals_allow_suspend(FALSE);
    gboolean done = take(cli, control, &cause) && cli_check_interrupt(cli, &cause) &&
                    work(cli, cli->drive, data, &cause);
    if (!done && control == CLI_MAKE_READY && cause->code == RD6_ERROR_ALARM)
        append_line(cause, cli_reset_hint());
    done = hand_back(cli, &cause, error);
    rd6_signals_allow_suspend(TRUE);
    if (done)
        tell_caused_alarms(cli);
    return done;
}

gboolean cli_halt(Cli *cli, gboolean emergency, GError **error)
{
    const Rd6Snapshot *snapshot = cli_get_snapshot(cli);
    g_autoptr(GError) cause = NULL;

    if (!cli_connect_rd6(cli, &cause)) {
        append_line(cause, rd6_snapshot_explain_unconfirmed_halt(snapshot));
        return rd6_fail_with(error, &cause);
    }
    rd6_signals_allow_suspend(FALSE);
    rd6_drive_halt(cli->drive, emergency, &cause);
    if (*snapshot->conflict != '\0')
        cli_message(_("Warning: %s"), snapshot->conflict);
    gboolean done = hand_back(cli, &cause, error);
    rd6_signals_allow_suspend(TRUE);
    if (done && !emergency)
        tell_caused_alarms(cli);
    return done;
}
