#include "cli/connection.h"

#include "base/awake.h"
#include "base/error.h"
#include "base/i18n.h"
#include "base/signals.h"
#include "cli/axis.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/profibus/commands.h"
#include "model/registry.h"
#include "port/address.h"

#include <string.h>

gboolean cli_assume_rd6(Cli *cli, GError **error)
{
    if (!cli_flag(cli, "assume-rd6") || !rd6_snapshot_needs_confirmation(cli_get_snapshot(cli)))
        return TRUE;
    cli_message("%s", _("Warning: The device holds unexpected values. It is treated as an RD6 "
                        "because of --assume-rd6."));
    return rd6_unit_assume_model(cli_get_unit(cli), error);
}

static gboolean connect_device(Cli *cli, Rd6Need need, GError **error)
{
    const Rd6Snapshot *snapshot = cli_get_snapshot(cli);
    g_autoptr(GError) cause = NULL;

    if (!cli_check_interrupt(cli, error))
        return FALSE;
    if (snapshot->link != RD6_LINK_ONLINE) {
        Rd6Connector *connector = cli_get_connector(cli, error);
        if (connector == NULL ||
            (rd6_line_rules(cli_get_settings(cli))->has_stations &&
             !cli_profibus_ask_consent(cli, error)) ||
            !rd6_unit_connect(cli_get_unit(cli), connector, cli_get_settings(cli), error) ||
            !cli_check_chosen_axis(cli, error) || !cli_assume_rd6(cli, error) ||
            !cli_check_interrupt(cli, error))
            return FALSE;
    }
    if (rd6_snapshot_allows(snapshot, need, &cause))
        return TRUE;
    if (rd6_snapshot_needs_confirmation(snapshot))
        rd6_error_add_line(cause, _("If you are sure that it is an RD6, add --assume-rd6."));
    return rd6_fail_with(error, &cause);
}

static gboolean connect_and_warn(Cli *cli, Rd6Need need, GError **error)
{
    const Rd6Snapshot *snapshot = cli_get_snapshot(cli);

    /* A model that the user has named must be the one that answers. */
    if (!connect_device(cli,
                        cli_flag(cli, "model") ||
                                !rd6_model_is(snapshot->model, rd6_model_default())
                            ? MAX(need, RD6_NEED_PARAMS)
                            : need,
                        error))
        return FALSE;
    if (!snapshot->fits_model)
        cli_warn(snapshot->problem);
    if (*snapshot->conflict != '\0')
        cli_warn(snapshot->conflict);
    cli_warn_about_zero(cli);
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

gboolean cli_connect_writable(Cli *cli, GError **error)
{
    return connect_device(cli, RD6_NEED_MODEL, error);
}

static gboolean take(Cli *cli, CliControl control, GError **error)
{
    const Rd6Reading *reading = &cli_get_snapshot(cli)->reading;
    guint alarms_before = reading->alarms;

    if (control == CLI_TAKE_STOPPED_AXIS && !rd6_unit_check_standstill(cli_get_unit(cli), error)) {
        g_prefix_error(error, "%s ", _("Nothing was written."));
        return FALSE;
    }
    if (control != CLI_MAKE_READY)
        return rd6_unit_take_control(cli_get_unit(cli), error);

    const char *warning = rd6_port_motion_warning(cli_get_snapshot(cli)->port);
    cli_warn(warning);

    gboolean ready = rd6_unit_make_ready(cli_get_unit(cli), error);
    if (alarms_before & ~reading->alarms & RD6_ALARM_EMERGENCY)
        cli_message("%s", _("The unit was in emergency. This command has released the emergency."));
    return ready;
}

/* A command that has failed keeps its own exit status. */
static void tell_caused_alarms(Cli *cli, gboolean done)
{
    g_autoptr(GError) error = NULL;

    if (rd6_snapshot_check_caused_alarms(cli_get_snapshot(cli), &error))
        return;
    cli_message("%s\n%s", error->message, cli_reset_hint());
    if (done)
        cli_set_exit(cli, CLI_EXIT_REFUSED);
}

/* Returns PC control, and joins a failure of that to `work_error`, which is NULL after success. */
static gboolean hand_back(Cli *cli, GError **work_error, GError **error)
{
    g_autoptr(GError) cause = NULL;

    /* Disconnecting tries once more, and keeps a failure from being told again at the end. */
    if (!rd6_unit_release_control(cli_get_unit(cli), NULL) &&
        !rd6_unit_disconnect(cli_get_unit(cli), &cause)) {
        if (*work_error == NULL)
            return rd6_fail_with(error, &cause);
        /* Both may say that a halt was not confirmed. */
        char *last_line = strrchr((*work_error)->message, '\n');
        if (last_line != NULL && strstr(cause->message, last_line + 1) != NULL)
            *last_line = '\0';
        rd6_error_add_line(*work_error, cause->message);
    }
    return *work_error == NULL || rd6_fail_with(error, work_error);
}

gboolean cli_run_in_control(Cli *cli, CliControl control, CliWork work, gpointer data,
                            GError **error)
{
    g_autoptr(GError) cause = NULL;

    cli_keep_journal(cli);
    if (!cli_connect_writable(cli, error))
        return FALSE;

    g_autoptr(Rd6Awake) awake =
        cli_flag(cli, "demo") ? NULL : rd6_awake_new(_("PC control of an axis"));
    rd6_signals_allow_suspend(FALSE);
    gboolean done = take(cli, control, &cause) && cli_check_interrupt(cli, &cause) &&
                    work(cli, cli_get_unit(cli), data, &cause);
    if (!done && control == CLI_MAKE_READY && cause->code == RD6_ERROR_ALARM)
        rd6_error_add_line(cause, cli_reset_hint());
    done = hand_back(cli, &cause, error);
    rd6_signals_allow_suspend(TRUE);
    tell_caused_alarms(cli, done);
    return done;
}

gboolean cli_halt(Cli *cli, gboolean emergency, GError **error)
{
    const Rd6Snapshot *snapshot = cli_get_snapshot(cli);
    g_autoptr(GError) cause = NULL;

    cli_keep_journal(cli);
    if (!cli_connect_writable(cli, &cause)) {
        rd6_error_add_line(cause, rd6_snapshot_explain_unconfirmed_halt(snapshot));
        return rd6_fail_with(error, &cause);
    }
    rd6_signals_allow_suspend(FALSE);
    rd6_unit_halt(cli_get_unit(cli), emergency, &cause);
    if (*snapshot->conflict != '\0')
        cli_warn(snapshot->conflict);
    gboolean done = hand_back(cli, &cause, error);
    rd6_signals_allow_suspend(TRUE);
    if (!emergency)
        tell_caused_alarms(cli, done);
    return done;
}
