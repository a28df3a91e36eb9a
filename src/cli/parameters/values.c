/* The commands get, set, save, defaults and preset. */
#include "cli/parameters/commands.h"

#include "base/i18n.h"
#include "base/number.h"
#include "cli/axis.h"
#include "cli/connection.h"
#include "cli/output.h"
#include "cli/parameters/menus.h"
#include "cli/table.h"
#include "model/values.h"
#include "parameters/backup.h"

#include <string.h>

static void add_row(CliTable *table, Rd6ParamId id, const Rd6Snapshot *now)
{
    const Rd6Param *param = rd6_param(now->model, id);
    Rd6Number value = rd6_params_text(&now->params, id);
    g_autofree char *key = rd6_param_key_title(now->model, id);
    Rd6LengthText length = cli_parameter_length(now, id);
    const char *symbol = rd6_symbol_for(now->params.value[id], param->unit);
    g_autofree char *unit = *length.text != '\0'
                                ? g_strdup_printf("%s (%s)", _(symbol), length.text)
                                : g_strdup(symbol != NULL ? _(symbol) : "");
    const char *remark = now->params.value[id] != param->factory ? _("not default") : "";

    if (param->flags & RD6_PARAM_IS_READ_ONLY) {
        cli_table_add(table, key, value.text, unit, NULL);
        return;
    }
    cli_table_add(table, key, value.text, unit, rd6_param_text(param, param->min).text,
                  rd6_param_text(param, rd6_param_max(id, &now->params)).text,
                  rd6_param_text(param, param->factory).text,
                  rd6_params_has(rd6_snapshot_wrong_params(now), id) ? _("WRONG") : remark, NULL);
}

static void print_all(const Rd6Snapshot *now)
{
    g_autoptr(CliTable) table = cli_table_new("lrlrrrl");
    Rd6Limits limits = rd6_params_limits(&now->params);

    cli_table_add(table, _("Key"), _("Value"), _("Unit"), _("Min"), _("Max"), _("Default"), NULL);
    for (Rd6ParamId id = 0; id < now->model->n_params; id++)
        add_row(table, id, now);
    cli_table_print(table);
    if (rd6_params_deltas(now->model) != 0)
        cli_print(_("The limit switches are at %s and %s."),
                  rd6_snapshot_brief(now, limits.negative).text,
                  rd6_snapshot_brief(now, limits.positive).text);
    /* A drive's numbers alone say little, so the table is followed by their help. */
    if (!rd6_model_can(now->model, RD6_CAN_BROWSE, NULL))
        return;
    for (Rd6ParamId id = 0; id < now->model->n_params; id++)
        cli_print("%s%-5s  %s.", id == 0 ? "\n" : "", rd6_param(now->model, id)->key,
                  _(rd6_param(now->model, id)->help));
}

static gboolean run_get(Cli *cli, GError **error)
{
    g_autofree Rd6ParamId *ids = g_new(Rd6ParamId, cli_argument_count(cli));
    Rd6ParamSet keys = 0;

    if (cli_argument_count(cli) > 0 && rd6_model_can(cli_get_model(cli), RD6_CAN_BROWSE, NULL))
        return cli_menus_get(cli, error);
    for (guint i = 0; i < cli_argument_count(cli); i++) {
        if (!rd6_param_by_key(cli_get_model(cli), cli_argument(cli, i), &ids[i], error))
            return FALSE;
        keys |= RD6_PARAM_BIT(ids[i]);
    }
    if (!cli_connect_params(cli, error))
        return FALSE;

    const Rd6Snapshot *now = cli_get_snapshot(cli);
    if (cli_wants_json(cli)) {
        g_autoptr(CliJson) json = cli_json_new();
        cli_json_add_params(json, NULL, keys != 0 ? keys : rd6_params_all(now->model),
                            &now->params);
        cli_json_print(json);
    } else if (keys == 0) {
        print_all(now);
    } else {
        for (guint i = 0; i < cli_argument_count(cli); i++)
            cli_print("%s=%s", rd6_param(now->model, ids[i])->key,
                      rd6_integer_text(now->params.value[ids[i]]).text);
    }
    return TRUE;
}

/* A value that is given as a length goes into `lengths`, to be converted once the unit is known. */
static gboolean parse_assignment(Rd6ParamChange *change, const char *text, Rd6Length *lengths,
                                 GError **error)
{
    const Rd6Model *model = change->to.model;
    const char *equals = strchr(text, '=');
    g_autofree char *key = g_strndup(text, strcspn(text, "="));
    Rd6Length length;
    Rd6ParamId id;

    if (equals == NULL || !rd6_param_by_key(model, key, &id, NULL) ||
        !(rd6_param(model, id)->flags & RD6_PARAM_IS_LENGTH) ||
        !rd6_length_parse(equals + 1, &length, NULL) || length.unit == RD6_LENGTH_PULSES)
        return rd6_change_parse(change, text, error);

    g_autofree char *meanwhile =
        g_strconcat(key, "=", rd6_integer_text(rd6_param(model, id)->min).text, NULL);
    lengths[id] = length;
    return rd6_change_parse(change, meanwhile, error);
}

/* A value that was typed as a length is refused in lengths too. */
static gboolean convert_length(Cli *cli, Rd6ParamId id, Rd6Length length, const Rd6Params *params,
                               gint64 *pulses, GError **error)
{
    const Rd6Param *param = rd6_param(params->model, id);
    Rd6Scale scale = rd6_travel_scale(cli_get_snapshot(cli)->axis.label.travel_per_turn, params);
    gint64 max = rd6_param_max(id, params);

    if (!cli_length_to_pulses(cli, length, params, pulses, error))
        return FALSE;
    return length.unit == RD6_LENGTH_PULSES || (*pulses >= param->min && *pulses <= max) ||
           rd6_fail(error, RD6_ERROR_INVALID, _("%s cannot be %s: the range is %s to %s."),
                    param->key, rd6_length_text(length).text,
                    rd6_scale_text(scale, param->min).text, rd6_scale_format(scale, max).text);
}

/* At the scaling that the unit will have afterwards. */
static gboolean convert_lengths(Cli *cli, Rd6ParamChange *change, const Rd6Length *lengths,
                                GError **error)
{
    Rd6Params after = rd6_change_merge(change, &cli_get_snapshot(cli)->params);

    for (Rd6ParamId id = 0; id < after.model->n_params; id++) {
        if (lengths[id].unit != RD6_LENGTH_PULSES &&
            !convert_length(cli, id, lengths[id], &after, &change->to.value[id], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean run_set(Cli *cli, GError **error)
{
    Rd6ParamChange change = rd6_change_new(cli_get_model(cli));
    Rd6Length lengths[RD6_MAX_PARAMS] = {0};

    for (guint i = 0; i < cli_argument_count(cli); i++) {
        if (!parse_assignment(&change, cli_argument(cli, i), lengths, error))
            return FALSE;
    }
    /* A delta's range is the unit's to tell, unless the scaling comes with it. */
    Rd6ParamChange known = change;
    if (cli_has_line(cli) &&
        !rd6_params_has(change.keys, rd6_param_id(cli_get_model(cli), RD6_ROLE_SCALING)))
        known.keys &= ~rd6_params_deltas(cli_get_model(cli));
    return rd6_change_check(&known, NULL, NULL, error) && cli_connect_writable(cli, error) &&
           convert_lengths(cli, &change, lengths, error) &&
           rd6_change_check(&change, &cli_get_snapshot(cli)->params, NULL, error) &&
           cli_parameters_write(cli, &change, cli_parameters_flags(cli), error);
}

static gboolean run_save(Cli *cli, GError **error)
{
    return cli_connect_writable(cli, error) &&
           cli_parameters_write(cli, &(Rd6ParamChange){.to.model = cli_get_model(cli)},
                                RD6_APPLY_SAVE, error);
}

static gboolean run_preset(Cli *cli, GError **error)
{
    const Rd6Model *model = cli_get_model(cli);
    Rd6ParamId preset = rd6_param_id(model, RD6_ROLE_PRESET);
    Rd6ParamChange change = {RD6_PARAM_BIT(preset), {model}};
    Rd6Length length;

    /* Pulses can be checked without a unit. */
    return rd6_length_parse(cli_argument(cli, 0), &length, error) &&
           (length.unit == RD6_LENGTH_PULSES || cli_connect_writable(cli, error)) &&
           convert_length(cli, preset, length, &cli_get_snapshot(cli)->params,
                          &change.to.value[preset], error) &&
           rd6_change_check(&change, NULL, NULL, error) && cli_connect_writable(cli, error) &&
           cli_parameters_write(cli, &change, cli_parameters_flags(cli), error);
}

static gboolean load_defaults(Cli *cli, Rd6Unit *unit, gpointer unused, GError **error)
{
    return rd6_unit_load_defaults(unit, error) &&
           (!cli_flag(cli, "save") || rd6_unit_save_params(unit, error));
}

static gboolean run_defaults(Cli *cli, GError **error)
{
    if (!cli_connect_writable(cli, error))
        return FALSE;

    g_autofree char *backup = rd6_backup_unit(cli_get_unit(cli), cli_option(cli, "backup"),
                                              RD6_BACKUP_BEFORE_DEFAULTS, error);
    if (backup == NULL) {
        g_prefix_error(error, "%s ",
                       _("The defaults were not loaded, because no backup could be saved. Use "
                         "--backup FILE to save it in another place."));
        return FALSE;
    }
    g_autofree char *shown = g_filename_display_name(backup);
    cli_message(_("The present parameters are backed up in %s"), shown);
    if (!cli_run_in_control(cli, CLI_TAKE_STOPPED_AXIS, load_defaults, NULL, error))
        return FALSE;

    if (cli_wants_json(cli)) {
        g_autoptr(CliJson) json = cli_json_new_object();
        cli_json_string(json, "backup", shown);
        cli_json_boolean(json, "saved", cli_flag(cli, "save"));
        cli_json_print(json);
    } else if (cli_flag(cli, "save")) {
        cli_print("%s", _("The defaults are loaded and saved."));
    } else {
        cli_print_hint(_("The defaults are loaded. To be sure that they are kept when the unit is "
                         "switched off, run: rd6ctl save"));
    }
    cli_message(
        "%s",
        _("The preset and the limit switches were reset. Set them again before you use the axis."));
    return TRUE;
}

static const CliOption save_options[] = {
    {SAVE_OPTION},
    {NULL},
};

static const CliOption defaults_options[] = {
    {SAVE_OPTION},
    {"backup", "FILE", N_("Save the backup as FILE")},
    {NULL},
};

const CliCommand cli_parameter_commands[] = {
    {
        .name = "get",
        .arguments = "[KEY...]",
        .summary = N_("Show parameters"),
        .details = N_("If you give no key, all parameters are shown with their ranges and "
                      "defaults, followed by the limit switches. For a Unidrive, a key is the "
                      "number of any parameter, such as 7.10."),
        .example = "rd6ctl --port /dev/ttyUSB0 get work-speed",
        .run = run_get,
    },
    {
        .name = "set",
        .arguments = "KEY=VALUE... [--save]",
        .options = save_options,
        .summary = N_("Write parameters"),
        .details =
            N_("Checks all values first. If one of them is not valid, nothing is written. "
               "Otherwise it takes PC control, writes the values in a safe order, reads them back "
               "and returns control to the PLC. Taking PC control stops the axis. A new scaling or "
               "code sequence is refused while the axis is moving, and so is --save. A Unidrive is "
               "never stopped, and is written to only while it is not running."),
        .example = "rd6ctl --port /dev/ttyUSB0 set work-speed=1200 acceleration=20 --save",
        .run = run_set,
    },
    {
        .name = "save",
        .abilities = RD6_CAN_SAVE,
        .summary = N_("Save the parameters in the unit"),
        .details =
            N_("Takes PC control, saves the parameters in the unit's flash memory and returns "
               "control to the PLC. The zero does not change. The axis must be stopped."),
        .run = run_save,
    },
    {
        .name = "defaults",
        .abilities = RD6_CAN_LOAD_DEFAULTS,
        .options = defaults_options,
        .summary = N_("Load the default parameters"),
        .details = N_(
            "Saves a backup first, and prints its name. The preset and the limit switches return "
            "to their defaults, so the zero is no longer valid. The axis must be stopped."),
        .run = run_defaults,
    },
    {
        .name = "preset",
        .arguments = "VALUE",
        .abilities = RD6_CAN_PRESET,
        .options = save_options,
        .summary = N_("Set the zero of the axis"),
        .details = N_("The present position gets the value VALUE, in pulses or as a length. Both "
                      "limit switches "
                      "are measured from it. The axis must be stopped, and it does not move."),
        .example = "rd6ctl --port /dev/ttyUSB0 preset -500 --save",
        .run = run_preset,
    },
    {NULL},
};
