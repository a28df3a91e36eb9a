/* The commands for firmware. */
#include "base/i18n.h"
#include "cli/command.h"
#include "cli/connection.h"
#include "cli/firmware/procedure.h"
#include "cli/firmware/results.h"
#include "cli/output.h"
#include "files/writer.h"

#define MAX_WAIT_S 3600

static Rd6Image *load_image(Cli *cli, GError **error)
{
    if (cli_argument_count(cli) > 0)
        return rd6_image_load(cli_argument(cli, 0), error);
    if (cli_flag(cli, "demo"))
        return rd6_image_new_sample(RD6_INTERFACE_PROFIBUS);
    rd6_set_error(error, RD6_ERROR_INVALID,
                  _("Name the .BIN file of the firmware. You can leave it out only with --demo."));
    return NULL;
}

static Rd6Upgrade *new_upgrade(Cli *cli, Rd6Image *image, GError **error)
{
    Rd6Connector *connector = cli_get_connector(cli, error);

    if (connector == NULL)
        return NULL;

    Rd6Upgrade *upgrade = rd6_upgrade_new(image, connector, cli_get_settings(cli));
    upgrade->simulated = cli_flag(cli, "demo");
    if (upgrade->simulated || cli_flag(cli, "other-unit"))
        return upgrade;

    g_autofree char *unreadable = rd6_pending_explain_unreadable();
    cli_warn(unreadable);
    upgrade->pending = rd6_pending_find(rd6_connector_get_name(connector), upgrade->settings.node);
    return upgrade;
}

static gboolean run_check(Cli *cli, GError **error)
{
    g_autoptr(Rd6Image) image = load_image(cli, error);
    const Rd6Identity *unit = cli_has_line(cli) ? &cli_get_snapshot(cli)->identity : NULL;
    g_autoptr(GPtrArray) questions = g_ptr_array_new_with_free_func(g_free);

    if (image == NULL)
        return FALSE;
    if (unit != NULL) {
        g_autoptr(Rd6Upgrade) upgrade = new_upgrade(cli, image, error);
        if (upgrade == NULL || !cli_connect_params(cli, error) ||
            !rd6_upgrade_check_image(upgrade, cli_get_snapshot(cli), error))
            return FALSE;
        rd6_image_add_questions(image, unit, questions);
    }
    cli_print_check(cli, image, unit, questions);
    return TRUE;
}

static gboolean connect_or_suggest_recovery(Cli *cli, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (cli_connect_writable(cli, &cause))
        return TRUE;
    if (cause->code == RD6_ERROR_NO_ANSWER)
        rd6_error_add_line(cause, _("If the unit has lost its firmware, add --recover."));
    return rd6_fail_with(error, &cause);
}

/* The note of an earlier attempt tells the model, but a user may have moved on to another unit. */
static gboolean check_against_earlier(Cli *cli, const Rd6Upgrade *upgrade, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (upgrade->pending == NULL ||
        rd6_image_check_unit(upgrade->image, &upgrade->pending->unit, &cause))
        return TRUE;

    g_autofree char *description = rd6_pending_describe(upgrade->pending);
    return rd6_fail(error, RD6_ERROR_FILE, "%s\n%s %s", cause->message, description,
                    _("If a different unit is connected now, add --other-unit."));
}

/* With a simulator of its own, since it must work the unit's power switch. */
static gboolean run_demo(Cli *cli, Rd6Image *image, gint64 wait_us, GError **error)
{
    g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(rd6_clock_real());
    g_autoptr(Rd6Connector) connector = rd6_sim_connector_new(sim);
    g_autoptr(Rd6Upgrade) upgrade = rd6_upgrade_new(image, connector, cli_get_settings(cli));

    cli_message(
        "%s",
        _("Demo: This unit is simulated. It starts from its default state with each command."));
    upgrade->simulated = TRUE;
    upgrade->wait_us = wait_us;
    upgrade->recovering = cli_flag(cli, "recover");
    return (upgrade->recovering
                ? rd6_sim_command(sim, "firmware none", error)
                : rd6_unit_connect(cli_get_unit(cli), connector, &upgrade->settings, error)) &&
           cli_run_upgrade(cli, upgrade, sim, error);
}

static gboolean run_upgrade(Cli *cli, GError **error)
{
    gint64 wait_us = RD6_UPGRADE_WAIT_US;

    if (!cli_option_seconds(cli, "wait", MAX_WAIT_S, &wait_us, error) ||
        (cli_flag(cli, "port") && !rd6_upgrade_check_port(cli_option(cli, "port"), error)) ||
        !rd6_upgrade_check_settings(cli_get_settings(cli), error))
        return FALSE;

    g_autoptr(Rd6Image) image = load_image(cli, error);
    if (image != NULL && cli_flag(cli, "demo"))
        return run_demo(cli, image, wait_us, error);

    g_autoptr(Rd6Upgrade) upgrade = image != NULL ? new_upgrade(cli, image, error) : NULL;
    if (upgrade == NULL)
        return FALSE;
    upgrade->wait_us = wait_us;
    upgrade->recovering = cli_flag(cli, "recover");
    return (upgrade->recovering ? check_against_earlier(cli, upgrade, error)
                                : connect_or_suggest_recovery(cli, error)) &&
           cli_run_upgrade(cli, upgrade, NULL, error);
}

static gboolean run_finish(Cli *cli, GError **error)
{
    g_autoptr(Rd6Image) image = load_image(cli, error);
    g_autoptr(Rd6Upgrade) upgrade = image != NULL ? new_upgrade(cli, image, error) : NULL;

    return upgrade != NULL && check_against_earlier(cli, upgrade, error) &&
           cli_finish_upgrade(cli, upgrade, error);
}

static gboolean run_sample(Cli *cli, GError **error)
{
    g_autoptr(Rd6Image) image = rd6_image_new_sample(RD6_INTERFACE_PROFIBUS);
    g_autofree char *path = g_build_filename(cli_argument(cli, 0), image->path, NULL);
    gsize size = 0;
    const void *data = g_bytes_get_data(image->bytes, &size);

    if (!rd6_file_save(path, data, (gssize)size, error))
        return FALSE;

    g_autoptr(Rd6Image) saved = rd6_image_load(path, error);
    if (saved != NULL)
        cli_print_check(cli, saved, NULL, NULL);
    return saved != NULL;
}

#define YES_OPTION                                                                                 \
    {                                                                                              \
        "yes", NULL,                                                                               \
            N_("Answer yes to every question. The checks that refuse an upgrade still apply")      \
    }
#define OTHER_UNIT_OPTION                                                                          \
    {                                                                                              \
        "other-unit", NULL, N_("Ignore an unfinished upgrade and its backup")                      \
    }

static const CliOption upgrade_options[] = {
    {"recover", NULL, N_("Recover a unit that has no firmware and does not answer")},
    {"wait", "S", N_("Wait up to S seconds for the bootloader (default 60)")},
    YES_OPTION,
    OTHER_UNIT_OPTION,
    {NULL},
};

static const CliOption finish_options[] = {YES_OPTION, OTHER_UNIT_OPTION, {NULL}};

const CliCommand cli_firmware_commands[] = {
    {
        .name = "firmware check",
        .arguments = "FILE",
        .may_omit_arguments = TRUE,
        .abilities = RD6_CAN_UPGRADE,
        .summary = N_("Check a firmware file, alone or against the unit"),
        .details = N_(
            "Shows the file's size, its SHA-256 checksum and the details in its name. With --port, "
            "it also checks that the file is right for the unit. Nothing is written to the unit."),
        .example = "rd6ctl firmware check RD6_157_PB_H1S1.3.BIN",
        .run = run_check,
    },
    {
        .name = "firmware upgrade",
        .arguments = "FILE",
        .may_omit_arguments = TRUE,
        .abilities = RD6_CAN_UPGRADE,
        .options = upgrade_options,
        .summary = N_("Back up, upgrade the firmware, verify and restore"),
        .details = N_("Asks you to switch the unit off and on. The file is sent by XMODEM, and "
                      "only if the unit's bootloader requests it. It is not known whether a real "
                      "RD6 does this. If no request comes, the port is closed so that you can use "
                      "Lika's program. With --demo, you can leave out FILE."),
        .example = "rd6ctl --port /dev/ttyUSB0 firmware upgrade RD6_157_PB_H1S1.3.BIN",
        .run = run_upgrade,
    },
    {
        .name = "firmware finish",
        .arguments = "FILE",
        .abilities = RD6_CAN_UPGRADE,
        .options = finish_options,
        .summary = N_("Verify and restore after an upgrade with Lika's program"),
        .details = N_(
            "Checks that the unit has the version that is in the file's name. Then it compares the "
            "parameters with the backup from before the upgrade, and offers to restore them."),
        .example = "rd6ctl --port /dev/ttyUSB0 firmware finish RD6_157_PB_H1S1.3.BIN",
        .run = run_finish,
    },
    {
        .name = "firmware sample",
        .arguments = "FOLDER",
        .summary = N_("Save the sample image, for the simulator only"),
        .example = "rd6ctl firmware sample /tmp",
        .run = run_sample,
    },
    {NULL},
};
