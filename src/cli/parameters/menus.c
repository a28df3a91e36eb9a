#include "cli/parameters/menus.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/confirm.h"
#include "cli/connection.h"
#include "cli/json.h"
#include "cli/output.h"
#include "model/values.h"
#include "parameters/actions.h"

static gboolean read_listed(Cli *cli, Rd6Listed *listed, GError **error)
{
    const Rd6Params *params = &cli_get_snapshot(cli)->params;
    Rd6ParamId id = rd6_param_by_number(params->model, listed->number);

    if (!rd6_unit_read_number(cli_get_unit(cli), listed->number, &listed->value, error))
        return FALSE;
    if (listed->value == RD6_NO_VALUE)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The drive has no parameter %s."),
                        rd6_menu_text(listed->number).text);
    if (id != RD6_NO_PARAM && (rd6_param(params->model, id)->flags & RD6_PARAM_IS_POINTER))
        listed->value = rd6_decimal_make(rd6_decimal_scale(listed->value, 2), 2);
    return TRUE;
}

gboolean cli_menus_get(Cli *cli, GError **error)
{
    g_autofree Rd6Listed *listing = g_new0(Rd6Listed, cli_argument_count(cli));
    g_autoptr(CliJson) json = cli_json_new_object();

    for (guint i = 0; i < cli_argument_count(cli); i++) {
        if (!rd6_menu_parse(cli_argument(cli, i), &listing[i].number, error))
            return FALSE;
    }
    if (!cli_connect_params(cli, error))
        return FALSE;
    for (Rd6Listed *listed = listing; listed < listing + cli_argument_count(cli); listed++) {
        if (!read_listed(cli, listed, error))
            return FALSE;
        cli_json_exact(json, rd6_menu_text(listed->number).text, listed->value);
        if (!cli_wants_json(cli))
            cli_print("%s=%s", rd6_menu_text(listed->number).text,
                      rd6_decimal_exact_text(listed->value).text);
    }
    if (cli_wants_json(cli))
        cli_json_print(json);
    return TRUE;
}

static void show_progress(guint done, guint total, gpointer unused)
{
    cli_progress(_("Reading parameter %u of %u"), done + 1, total);
}

Rd6ListingProgress cli_listing_progress(Cli *cli)
{
    return (Rd6ListingProgress){show_progress, NULL, cli_get_interrupt(cli)};
}

gboolean cli_choose_numbers(Cli *cli, GError **error)
{
    Rd6Chosen chosen = {0};

    if (cli_flag(cli, "parameters") &&
        !rd6_chosen_parse(cli_get_model(cli), cli_option(cli, "parameters"), &chosen, error))
        return FALSE;
    rd6_unit_choose_numbers(cli_get_unit(cli), &chosen);
    return TRUE;
}

/* --- Actions --- */

static void tell_action(Cli *cli, Rd6ParamId id, gint64 value)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);
    const Rd6Param *param = rd6_param(now->model, id);
    g_autofree char *advice = rd6_keypad_advice(now, RD6_PARAM_BIT(id));

    if (cli_wants_json(cli)) {
        g_autoptr(CliJson) json = cli_json_new_object();
        cli_json_exact(json, "node", rd6_decimal_make(now->settings.node, 1));
        cli_json_integer(json, "baud", now->settings.baud);
        cli_json_begin_object(json, "written");
        cli_json_exact(json, param->key, rd6_decimal_make(value, param->decimals));
        cli_json_print(json);
    } else {
        g_autofree char *outcome = rd6_action_describe_outcome(now, id);
        cli_print("%s", outcome);
    }
    if (advice != NULL)
        cli_message("%s", advice);
}

static gboolean run_action(Cli *cli, Rd6ParamId id, gint64 value, GError **error)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);
    Rd6Params factory = rd6_params_factory(now->model);

    if (!rd6_param_check(id, value, &factory, error) ||
        !rd6_param_check_new(id, value, &factory, error) || !cli_connect_writable(cli, error) ||
        !rd6_snapshot_allows(now, RD6_NEED_STANDSTILL, error))
        return FALSE;

    g_autofree char *explanation = rd6_action_explain(now, id, value);
    cli_message("%s", explanation);
    cli_keep_journal(cli);
    if (!cli_confirm(cli, _("Write this to the drive?"), error) ||
        !rd6_action_run(cli_get_unit(cli), cli_get_connector(cli, NULL), id, value, error))
        return FALSE;
    tell_action(cli, id, value);
    return TRUE;
}

static gboolean run_calibrate(Cli *cli, GError **error)
{
    return run_action(cli, rd6_param_id(cli_get_model(cli), RD6_ROLE_CALIBRATION), 1, error);
}

static gboolean run_set_port(Cli *cli, GError **error)
{
    const Rd6Model *model = cli_get_model(cli);
    g_auto(GStrv) sides = g_strsplit(cli_argument(cli, 0), "=", 2);
    Rd6ParamId id = RD6_NO_PARAM;
    gint64 value = 0;

    if (g_strv_length(sides) != 2 || !rd6_param_by_key(model, sides[0], &id, NULL) ||
        !(rd6_param(model, id)->flags & RD6_PARAM_IS_ACTION) ||
        rd6_param(model, id)->role == RD6_ROLE_CALIBRATION)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("Give one of these: 11.23=ADDRESS, 11.24=MODE or 11.25=RATE."));
    return rd6_param_parse(rd6_param(model, id), sides[1], &value, error) &&
           run_action(cli, id, value, error);
}

const CliCommand cli_drive_commands[] = {
    {
        .name = "calibrate",
        .abilities = RD6_CAN_BROWSE,
        .summary = N_("Calibrate the analog input of a Unidrive"),
        .details = N_("The present input voltage becomes the full scale. The command asks first, "
                      "unless you add --yes. The drive must not be running."),
        .example = "rd6ctl --port /dev/ttyUSB0 --model ud78 calibrate",
        .run = run_calibrate,
    },
    {
        .name = "set-port",
        .arguments = "KEY=VALUE",
        .abilities = RD6_CAN_BROWSE,
        .summary = N_("Change the address, mode or baud rate of a Unidrive"),
        .details = N_("11.23 is the address. 11.24 is the mode: 0 for two wires, and 1 for four. "
                      "11.25 is the baud rate: 0 for 4800, 1 for 9600, and 2 for 19200. The "
                      "command asks first, unless you add --yes, and then finds the drive again."),
        .example = "rd6ctl --port /dev/ttyUSB0 --model ud78 set-port 11.25=2",
        .run = run_set_port,
    },
    {NULL},
};
