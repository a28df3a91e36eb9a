/* The commands backup, diff, restore and profibus. */
#include "cli/parameters/commands.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "cli/connection.h"
#include "cli/output.h"
#include "cli/parameters/menus.h"
#include "cli/table.h"
#include "files/file.h"
#include "model/values.h"
#include "parameters/backup.h"
#include "parameters/file.h"
#include "parameters/profibus.h"

static gboolean run_backup(Cli *cli, GError **error)
{
    if (!cli_connect_params(cli, error))
        return FALSE;

    const char *path = cli_argument(cli, 0);
    Rd6ListingProgress progress = cli_listing_progress(cli);
    g_autoptr(Rd6ParamFile) file = rd6_backup_read(cli_get_unit(cli), &progress, error);
    if (file == NULL || !rd6_param_file_save(file, path, error))
        return FALSE;

    const Rd6Params *unit = &cli_get_snapshot(cli)->params;
    g_autofree char *shown = g_filename_display_name(path);
    g_autofree char *wrong = rd6_params_list(rd6_params_invalid(unit), unit);
    if (cli_wants_json(cli)) {
        g_autoptr(CliJson) json = cli_json_new_object();
        cli_json_string(json, "backup", shown);
        cli_json_print(json);
    } else {
        cli_message(_("The present parameters are backed up in %s"), shown);
    }
    if (rd6_param_id(unit->model, RD6_ROLE_CALIBRATION) != RD6_NO_PARAM)
        cli_message("%s", _("A backup does not hold the calibration of the analog input."));
    if (*wrong != '\0')
        cli_message(_("Before you restore this backup, correct these values in it: %s."), wrong);
    return TRUE;
}

/* Those that restoring writes, and the preset. */
static Rd6ParamSet own_differences(const Rd6ParamChange *values, const Rd6Params *unit)
{
    return rd6_change_differences(values, unit) & ~unit->absent &
           ~rd6_params_with_flag(unit->model, RD6_PARAM_IS_ACTION);
}

static GArray *compare_rest(Cli *cli, const Rd6ParamFile *file, GError **error)
{
    Rd6ListingProgress progress = cli_listing_progress(cli);

    return rd6_param_file_compare_rest(file, cli_get_unit(cli), &progress, error);
}

static char *rest_text(const Rd6Model *model, const GArray *rest)
{
    g_autoptr(CliTable) table = cli_table_new("lrrl");

    cli_table_add(table, _("Key"), _("In the file"), _("In the unit"), NULL);
    for (guint i = 0; i < rest->len; i++) {
        Rd6ListedDifference each = g_array_index(rest, Rd6ListedDifference, i);
        const char *label = rd6_number_label(model, each.number);

        cli_table_add(table, rd6_menu_text(each.number).text,
                      rd6_decimal_exact_text(each.wanted).text,
                      rd6_decimal_exact_text(each.held).text, label != NULL ? _(label) : "", NULL);
    }
    g_autofree char *rows = cli_table_to_text(table);
    return g_strjoin("\n",
                     _("These differences are not restored. Set them at the drive's keypad. Some "
                       "may be measurements, which change by themselves."),
                     rows, NULL);
}

/* The file's lengths are those of its own axis, if it names one. */
static char *differences_text(const Rd6ParamFile *file, const Rd6Snapshot *now)
{
    const Rd6Params *unit = &now->params;
    Rd6Params wanted = rd6_change_merge(&file->values, unit);
    Rd6Length travel = now->axis.label.travel_per_turn;
    Rd6Length file_travel =
        rd6_travel_is_known(file->axis.travel_per_turn) ? file->axis.travel_per_turn : travel;
    g_autoptr(CliTable) table = cli_table_new("lrr");

    cli_table_add(table, _("Key"), _("In the file"), _("In the unit"), NULL);
    for (Rd6ParamId id = 0; rd6_params_next(own_differences(&file->values, unit), &id); id++) {
        cli_table_add(table, rd6_param(unit->model, id)->key,
                      rd6_travel_param_text(file_travel, &wanted, id).text,
                      rd6_travel_param_text(travel, unit, id).text, NULL);
    }
    return cli_table_to_text(table);
}

static void add_difference(CliJson *json, const char *key, Rd6Decimal wanted, Rd6Decimal held)
{
    cli_json_begin_object(json, key);
    cli_json_exact(json, "file", wanted);
    cli_json_exact(json, "unit", held);
    cli_json_end(json);
}

void cli_json_begin_differences(CliJson *json, const Rd6ParamChange *values, const Rd6Params *unit)
{
    cli_json_begin_object(json, "differences");
    for (Rd6ParamId id = 0; rd6_params_next(own_differences(values, unit), &id); id++)
        add_difference(json, rd6_param(unit->model, id)->key, rd6_params_exact(&values->to, id),
                       rd6_params_exact(unit, id));
}

static void print_differences_json(const Rd6ParamFile *file, const Rd6Params *unit,
                                   const GArray *rest)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_begin_differences(json, &file->values, unit);
    for (guint i = 0; i < rest->len; i++) {
        Rd6ListedDifference each = g_array_index(rest, Rd6ListedDifference, i);
        add_difference(json, rd6_menu_text(each.number).text, each.wanted, each.held);
    }
    cli_json_print(json);
}

static void warn_about_axis(Cli *cli, const Rd6ParamFile *file)
{
    g_autofree char *warning = rd6_param_file_explain_axis(file, cli_get_snapshot(cli));

    cli_warn(warning);
}

static gboolean run_diff(Cli *cli, GError **error)
{
    g_autoptr(Rd6ParamFile) file =
        rd6_param_file_load_unchecked(cli_get_model(cli), cli_argument(cli, 0), error);

    /* A backup may hold values that are out of range, because its unit did. */
    if (file == NULL ||
        (file->origin[RD6_ORIGIN_DATE] == NULL && !rd6_param_file_check(file, NULL, error)) ||
        !cli_connect_params(cli, error))
        return FALSE;

    g_autoptr(GArray) rest = compare_rest(cli, file, error);
    if (rest == NULL)
        return FALSE;

    const Rd6Params *unit = &cli_get_snapshot(cli)->params;
    gboolean differs = own_differences(&file->values, unit) != 0;
    g_autofree char *for_keypad = rest_text(unit->model, rest);
    g_autofree char *table = differences_text(file, cli_get_snapshot(cli));
    g_autofree char *preset = rd6_param_file_explain_preset(file, cli_get_snapshot(cli));
    if (cli_wants_json(cli))
        print_differences_json(file, unit, rest);
    else if (differs || rest->len == 0)
        cli_print("%s", differs ? table : _("The unit has the same values as the file."));
    if (!cli_wants_json(cli) && rest->len > 0)
        cli_print("%s", for_keypad);
    if (preset != NULL)
        cli_message("%s", preset);
    warn_about_axis(cli, file);
    rd6_param_file_ignore_held_wrong_values(file, unit);
    if (!rd6_param_file_check(file, NULL, error))
        return FALSE;
    if (differs || rest->len > 0)
        cli_set_exit(cli, CLI_EXIT_REFUSED);
    return TRUE;
}

static gboolean run_restore(Cli *cli, GError **error)
{
    g_autoptr(Rd6ParamFile) file =
        rd6_param_file_load(cli_get_model(cli), cli_argument(cli, 0), error);
    gboolean with_preset = cli_flag(cli, "with-preset");

    if (file == NULL)
        return FALSE;
    if (with_preset &&
        !rd6_params_has(file->values.keys, rd6_param_id(cli_get_model(cli), RD6_ROLE_PRESET))) {
        return rd6_file_fail(error, file->path, 0,
                             _("The file contains no preset. Leave out --with-preset."));
    }
    const Rd6Params *unit = &cli_get_snapshot(cli)->params;
    if (!cli_connect_writable(cli, error) || !rd6_param_file_check(file, unit, error))
        return FALSE;

    g_autoptr(GArray) rest = compare_rest(cli, file, error);
    if (rest == NULL)
        return FALSE;

    g_autofree char *table = differences_text(file, cli_get_snapshot(cli));
    g_autofree char *preset = rd6_param_file_explain_preset(file, cli_get_snapshot(cli));
    g_autofree char *for_keypad = rest_text(unit->model, rest);
    if (own_differences(&file->values, unit) != 0)
        cli_message("%s", table);
    if (rest->len > 0)
        cli_message("%s\n", for_keypad);
    if (preset != NULL && !with_preset) {
        cli_message("%s", preset);
        cli_message(_("The preset is not restored. To set it, move the axis to its reference "
                      "position and run: rd6ctl preset %s"),
                    rd6_integer_text(rd6_params_get(&file->values.to, RD6_ROLE_PRESET)).text);
    }
    warn_about_axis(cli, file);

    Rd6ParamChange change = rd6_param_file_change(file, with_preset);
    change.keys &= ~unit->absent;
    if (!cli_parameters_write(cli, &change, cli_parameters_flags(cli), error))
        return FALSE;
    if (rd6_backup_pass_on_label(&file->axis, cli_get_unit(cli)))
        cli_message(_("This unit is now known as the axis %s."),
                    rd6_axis_label_describe(&file->axis).text);
    return TRUE;
}

static void print_profibus_json(const Rd6Profibus *profibus)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_string(json, "set_prm", profibus->set_prm);
    cli_json_integer(json, "first_byte", profibus->first_byte);
    cli_json_begin_array(json, "parameters");
    for (guint i = 0; i < profibus->count; i++) {
        const Rd6ProfibusValue *entry = &profibus->values[i];
        cli_json_begin_object(json, NULL);
        if (entry->index >= 0)
            cli_json_integer(json, "index", entry->index);
        cli_json_string(json, "key", rd6_param(profibus->model, entry->id)->key);
        cli_json_integer(json, "value", entry->value);
        cli_json_integer(json, "first_byte", entry->first_byte);
        cli_json_string(json, "hex", entry->hex);
        cli_json_boolean(json, "assumed", rd6_params_has(profibus->assumed, entry->id));
        cli_json_end(json);
    }
    cli_json_print(json);
}

static gboolean profibus_from_file(const char *path, Rd6Profibus *profibus, GError **error)
{
    g_autoptr(Rd6ParamFile) file = rd6_param_file_load(NULL, path, error);
    g_autoptr(GError) cause = NULL;

    return file != NULL && (rd6_profibus_make(&file->values, profibus, &cause) ||
                            rd6_file_fail(error, path, 0, "%s", cause->message));
}

static gboolean profibus_from_unit(Cli *cli, Rd6Profibus *profibus, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (rd6_model_on(cli_get_model(cli), RD6_PROTOCOL_PROFIBUS) == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The %s has no Profibus parameters."),
                        cli_get_model(cli)->name);
    if (!cli_connect_params(cli, error))
        return FALSE;

    Rd6ParamChange all = {rd6_params_all(cli_get_model(cli)), cli_get_snapshot(cli)->params};
    return rd6_profibus_make(&all, profibus, &cause) ||
           rd6_fail(error, RD6_ERROR_REFUSED, _("The unit holds a wrong value. %s"),
                    cause->message);
}

static gboolean run_profibus(Cli *cli, GError **error)
{
    const char *path = cli_argument(cli, 0);
    Rd6Profibus profibus;

    if (path != NULL ? !profibus_from_file(path, &profibus, error)
                     : !profibus_from_unit(cli, &profibus, error))
        return FALSE;

    g_autofree char *text = g_strchomp(rd6_profibus_to_text(&profibus));
    g_autofree char *assumed = rd6_profibus_explain_assumed(&profibus);
    if (cli_wants_json(cli))
        print_profibus_json(&profibus);
    else
        cli_print("%s", text);
    if (assumed != NULL)
        cli_message("%s", assumed);
    cli_message("%s", rd6_profibus_warning(profibus.model));
    return TRUE;
}

static const CliOption restore_options[] = {
    {SAVE_OPTION},
    {"with-preset", NULL,
     N_("Also set the zero: the present position gets the value of the file's preset"),
     RD6_CAN_PRESET},
    {NULL},
};

const CliCommand cli_parameter_file_commands[] = {
    {
        .name = "backup",
        .arguments = "FILE",
        .summary = N_("Save the unit's parameters to a file"),
        .example = "rd6ctl --port /dev/ttyUSB0 backup infeed-guide.rd6",
        .run = run_backup,
    },
    {
        .name = "diff",
        .arguments = "FILE",
        .summary = N_("Compare a parameter file with the unit"),
        .details = N_("The exit status is 1 if there are differences. The offset is not compared."),
        .run = run_diff,
    },
    {
        .name = "restore",
        .arguments = "FILE [--save] [--with-preset]",
        .options = restore_options,
        .summary = N_("Write a parameter file to the unit"),
        .details = N_("Shows the differences, and writes them in the same way as “set”. The preset "
                      "is written only if you add --with-preset."),
        .example = "rd6ctl --port /dev/ttyUSB0 restore infeed-guide.rd6 --save",
        .run = run_restore,
    },
    {
        .name = "profibus",
        .arguments = "[FILE]",
        .summary = N_("Show the values for a Profibus PLC project"),
        .details = N_("Lists the values by Profibus index and as Set_Prm bytes. If you give FILE, "
                      "the values come from that file and no unit is needed."),
        .run = run_profibus,
    },
    {NULL},
};
