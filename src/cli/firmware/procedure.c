#include "cli/firmware/procedure.h"

#include "base/awake.h"
#include "base/i18n.h"
#include "cli/confirm.h"
#include "cli/connection.h"
#include "cli/firmware/results.h"
#include "cli/output.h"
#include "firmware/messages.h"

typedef struct {
    Rd6Sim *demo; /* NULL for a port */
    gboolean listening, sending;
} Watcher;

static void on_progress(const Rd6TransferProgress *progress, gpointer data)
{
    Watcher *watcher = data;
    g_autofree char *text = rd6_transfer_describe(progress);

    /* Only now is the port open, so that no request is missed. */
    if (!watcher->listening) {
        cli_message("%s", rd6_upgrade_instruction());
        if (watcher->demo != NULL && rd6_sim_command(watcher->demo, "power-cycle", NULL))
            cli_message("%s", _("Demo: The simulated unit was switched off and on."));
    }
    if (!watcher->sending && progress->phase == RD6_TRANSFER_SENDING)
        cli_message("%s", _("The bootloader has requested the firmware. Sending it…"));
    watcher->listening = TRUE;
    watcher->sending = progress->phase == RD6_TRANSFER_SENDING;

    if (watcher->sending)
        cli_progress("%3u%%  %s", (guint)(100 * progress->done_bytes / progress->total_bytes),
                     text);
    else
        cli_progress("%s", text);
}

static void tell_backup(const Rd6Upgrade *upgrade)
{
    if (upgrade->pending == NULL)
        return;

    g_autofree char *path = g_filename_display_name(upgrade->pending->backup_path);
    cli_message(_("The backup of the parameters is %s"), path);
}

static gboolean scan_bus(Cli *cli, Rd6Upgrade *upgrade, GError **error)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);

    if (upgrade->recovering || now->identity.interface_code != RD6_INTERFACE_MODBUS)
        return TRUE;
    if (!rd6_upgrade_check(upgrade, now, error))
        return FALSE;
    cli_message("%s", _("Scanning the line for other devices…"));
    return rd6_upgrade_scan_line(upgrade, cli_get_unit(cli), cli_get_interrupt(cli), error) &&
           cli_assume_rd6(cli, error);
}

static gboolean review(Cli *cli, Rd6Upgrade *upgrade, GError **error)
{
    g_autofree char *table = cli_image_to_text(upgrade->image);
    g_autoptr(GPtrArray) questions = rd6_upgrade_review(upgrade, cli_get_snapshot(cli), error);

    if (questions == NULL)
        return FALSE;
    cli_message("%s\n\n%s\n", table, rd6_upgrade_protocol_notice());
    for (guint i = 0; i < questions->len; i++) {
        if (cli_flag(cli, "yes"))
            cli_message("%s (--yes)", (const char *)questions->pdata[i]);
        if (!cli_confirm(cli, questions->pdata[i], error))
            return FALSE;
    }
    return cli_check_interrupt(cli, error);
}

static gboolean fail_with_hint(GError **error, const GError *cause, const char *hint)
{
    return rd6_fail(error, (Rd6Error)cause->code, "%s\n%s", cause->message, hint);
}

static gboolean hand_over(Cli *cli, const GError *cause, GError **error)
{
    const char *hint = _("To check the unit afterwards, run “rd6ctl firmware finish” with the same "
                         "options and file.");
    g_autoptr(GError) declined = NULL;

    /* --yes cannot know that Lika's program has finished. */
    if (cli_flag(cli, "yes"))
        return fail_with_hint(error, cause, hint);
    cli_message("%s", cause->message);
    return cli_confirm(cli, _("Has Lika's program finished, and is it closed?"), &declined) ||
           fail_with_hint(error, declined, hint);
}

static gboolean transfer(Cli *cli, Rd6Upgrade *upgrade, Rd6Sim *demo, GError **error)
{
    Watcher watcher = {demo};
    g_autoptr(GError) cause = NULL;
    g_autoptr(Rd6Awake) awake = upgrade->simulated ? NULL : rd6_awake_new(_("Firmware upgrade"));

    if (awake == NULL && !upgrade->simulated)
        cli_message("%s", _("Do not let this computer sleep until the upgrade has ended."));
    upgrade->func = on_progress;
    upgrade->data = &watcher;

    gboolean whole =
        rd6_upgrade_transfer(upgrade, cli_get_unit(cli), cli_get_interrupt(cli), &cause);
    upgrade->func = NULL;
    upgrade->data = NULL;
    if (whole)
        return TRUE;
    if (upgrade->outcome == RD6_TRANSFER_NO_BOOTLOADER)
        return hand_over(cli, cause, error);
    if (upgrade->outcome == RD6_TRANSFER_INTERRUPTED) {
        return fail_with_hint(error, cause,
                              _("To start the recovery, run this command again with --recover. It "
                                "will use the same backup."));
    }
    return rd6_fail_with(error, &cause);
}

/* No is an answer, not a failure. */
static gboolean offer_restore(Cli *cli, Rd6Upgrade *upgrade, GError **error)
{
    g_autofree char *table = cli_differences_to_text(
        &upgrade->findings, cli_get_snapshot(cli)->axis.label.travel_per_turn);
    g_autoptr(GError) declined = NULL;

    cli_message("%s", table);
    if (cli_confirm(cli, _("Restore these parameters from the backup, and save them?"), &declined))
        return cli_assume_rd6(cli, error) && rd6_upgrade_restore(upgrade, cli_get_unit(cli), error);
    cli_message("%s", declined->message);
    cli_message("%s", _("To restore them later, run “rd6ctl firmware finish” or “rd6ctl restore” "
                        "with the same options."));
    return cli_check_interrupt(cli, error);
}

static gboolean verify(Cli *cli, Rd6Upgrade *upgrade, GError **error)
{
    const Rd6Findings *findings = &upgrade->findings;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GError) not_restored = NULL;

    cli_message("%s", _("Waiting for the unit to answer…"));
    rd6_upgrade_verify(upgrade, cli_get_unit(cli), cli_get_interrupt(cli), &cause);
    /* The machine needs its parameters, whether or not the version is confirmed. */
    if (findings->differences != 0 && !offer_restore(cli, upgrade, &not_restored)) {
        if (cause != NULL)
            cli_message("%s", cause->message);
        g_clear_error(&cause);
        cause = g_steal_pointer(&not_restored);
    }
    if (findings->answered)
        cli_print_findings(cli, upgrade);
    if (cause != NULL)
        return rd6_fail_with(error, &cause);
    if (findings->differences != 0 || findings->zero_changed)
        cli_set_exit(cli, CLI_EXIT_REFUSED);
    return TRUE;
}

gboolean cli_run_upgrade(Cli *cli, Rd6Upgrade *upgrade, Rd6Sim *demo, GError **error)
{
    if (!scan_bus(cli, upgrade, error) || !review(cli, upgrade, error) ||
        !rd6_upgrade_prepare(upgrade, cli_get_unit(cli), error))
        return FALSE;
    tell_backup(upgrade);
    return transfer(cli, upgrade, demo, error) && verify(cli, upgrade, error);
}

gboolean cli_finish_upgrade(Cli *cli, Rd6Upgrade *upgrade, GError **error)
{
    if (upgrade->pending != NULL) {
        g_autofree char *description = rd6_pending_describe(upgrade->pending);
        gboolean moved =
            !g_str_equal(upgrade->pending->port, rd6_connector_get_name(upgrade->connector));
        cli_message("%s", description);
        if (moved && !cli_confirm(cli, _("Is this the same unit?"), error))
            return FALSE;
    }
    tell_backup(upgrade);
    return verify(cli, upgrade, error);
}
