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

static gboolean connect_device(Cli *cli, GError **error)
{
    if (!cli_check_interrupt(cli, error))
        return FALSE;
    if (cli_get_snapshot(cli)->link == RD6_LINK_ONLINE)
        return TRUE;

    Rd6Connector *connector = cli_get_connector(cli, error);
    return connector != NULL && rd6_drive_connect(cli->drive, connector, &cli->settings, error) &&
           cli_check_interrupt(cli, error);
}

gboolean cli_connect(Cli *cli, GError **error)
{
    if (!connect_device(cli, error))
        return FALSE;
    if (!cli_get_snapshot(cli)->is_rd6)
        cli_message(_("Warning: %s"), cli_get_snapshot(cli)->problem);
    return TRUE;
}

gboolean cli_connect_rd6(Cli *cli, GError **error)
{
    return connect_device(cli, error) &&
           rd6_snapshot_allows(cli_get_snapshot(cli), RD6_NEED_RD6, error);
}

static gboolean take(Cli *cli, CliControl control, GError **error)
{
    const Rd6Reading *reading = &cli_get_snapshot(cli)->reading;
    guint alarms_before = reading->alarms;

    if (control != CLI_MAKE_READY)
        return rd6_drive_take_control(cli->drive, error);

    gboolean ready = rd6_drive_make_ready(cli->drive, error);
    if (alarms_before & ~reading->alarms & RD6_ALARM_EMERGENCY)
        cli_message("%s", _("The unit was in emergency. This command has left the emergency."));
    return ready;
}

/* Disconnecting tries once more, and keeps a failure from being told a second time at the end. */
static gboolean hand_back(Cli *cli, GError **error)
{
    return rd6_drive_release_control(cli->drive, NULL) || rd6_drive_disconnect(cli->drive, error);
}

static gboolean work_in_control(Cli *cli, CliControl control, CliWork work, gpointer data,
                                GError **error)
{
    g_autoptr(GError) work_error = NULL;
    g_autoptr(GError) release_error = NULL;

    if (take(cli, control, &work_error) && cli_check_interrupt(cli, &work_error) &&
        work(cli, cli->drive, data, &work_error))
        return hand_back(cli, error);

    if (control == CLI_MAKE_READY && work_error->code == RD6_ERROR_ALARM)
        append_line(work_error, cli_reset_hint());
    if (!hand_back(cli, &release_error))
        append_line(work_error, release_error->message);
    return rd6_fail_with(error, &work_error);
}

gboolean cli_run_in_control(Cli *cli, CliControl control, CliWork work, gpointer data,
                            GError **error)
{
    if (!cli_connect_rd6(cli, error))
        return FALSE;

    g_autoptr(Rd6Awake) awake =
        cli_flag(cli, "demo") ? NULL : rd6_awake_new(_("PC control of an axis"));
    rd6_signals_allow_suspend(FALSE);
    gboolean done = work_in_control(cli, control, work, data, error);
    rd6_signals_allow_suspend(TRUE);
    return done;
}
