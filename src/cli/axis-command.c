/* The command axis, which shows and keeps an axis's name and mechanics. */
#include "base/error.h"
#include "base/i18n.h"
#include "cli/connection.h"
#include "cli/json.h"
#include "cli/output.h"
#include "cli/table.h"

static void print_json(const Rd6Snapshot *now)
{
    const Rd6AxisLabel *label = &now->axis.label;
    Rd6LengthText travel = rd6_length_text(label->travel_per_turn);
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_string(json, "name", *label->name != '\0' ? label->name : NULL);
    cli_json_string(json, "travel_per_turn",
                    rd6_travel_is_known(label->travel_per_turn) ? travel.text : NULL);
    cli_json_boolean(json, "needs_preset", now->axis.needs_preset);
    cli_json_string(json, "fingerprint", rd6_fingerprint_text(rd6_snapshot_fingerprint(now)).text);
    cli_json_print(json);
}

static void print_text(const Rd6Snapshot *now)
{
    const Rd6AxisLabel *label = &now->axis.label;
    Rd6LengthText travel = rd6_length_text(label->travel_per_turn);
    g_autoptr(CliTable) table = cli_table_new("ll");

    cli_table_add(table, _("Name"), *label->name != '\0' ? label->name : _("Not known"), NULL);
    cli_table_add(table, _("Travel per turn"),
                  rd6_travel_is_known(label->travel_per_turn) ? travel.text : _("Not known"), NULL);
    cli_table_add(table, _("Position"), rd6_snapshot_format(now, now->reading.position).text, NULL);
    cli_table_print(table);
}

static gboolean keep(Cli *cli, const Rd6AxisLabel *named, GError **error)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);
    Rd6AxisLabel label = now->axis.label;

    if (cli_flag(cli, "forget"))
        return rd6_unit_label_axis(cli_get_unit(cli), &(Rd6AxisLabel){0}, error);
    if (*named->name != '\0' && g_str_equal(named->name, now->axis.candidate.name))
        label = now->axis.candidate;
    else if (cli_argument_count(cli) > 0)
        g_strlcpy(label.name, named->name, sizeof label.name);
    if (!rd6_unit_label_axis(cli_get_unit(cli), &label, error))
        return FALSE;
    if (rd6_fingerprint_is_factory(rd6_snapshot_fingerprint(now), now->model))
        cli_message("%s",
                    _("Warning: This unit has its factory zero and scaling, so later commands "
                      "cannot tell it from another new unit. Set the zero, then run this "
                      "command again."));
    return TRUE;
}

static gboolean run_axis(Cli *cli, GError **error)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);
    gboolean describes = cli_argument_count(cli) > 0 || cli_flag(cli, "travel-per-turn");
    Rd6AxisLabel named = {0};

    if (rd6_quantity(now->model, RD6_QUANTITY_POSITION) == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The %s has no position, so it has no axis to name."), now->model->name);
    if (describes && cli_flag(cli, "forget"))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("--forget takes neither a name nor --travel-per-turn."));
    if ((cli_argument_count(cli) > 0 &&
         !rd6_axis_label_set_name(&named, cli_argument(cli, 0), error)) ||
        !cli_connect_params(cli, error) ||
        ((describes || cli_flag(cli, "forget")) && !keep(cli, &named, error)))
        return FALSE;
    if (cli_wants_json(cli))
        print_json(now);
    else
        print_text(now);
    if (now->axis.recognition == RD6_AXIS_CANDIDATE)
        cli_message(_("This may be the axis %s, but that is not certain. If it is, give its name "
                      "to this command."),
                    rd6_axis_label_describe(&now->axis.candidate).text);
    return TRUE;
}

static const CliOption axis_options[] = {
    {"forget", NULL, N_("Forget the name and the mechanics of this axis")},
    {NULL},
};

const CliCommand cli_axis_commands[] = {
    {
        .name = "axis",
        .arguments = "[NAME]",
        .options = axis_options,
        .summary = N_("Show or keep the axis's name and mechanics"),
        .details =
            N_("NAME and --travel-per-turn are kept on this computer. Later commands and the "
               "window recognize the axis and use its unit of length. Nothing is written to "
               "the unit."),
        .example = "rd6ctl --port /dev/ttyUSB0 axis Infeed --travel-per-turn 5mm",
        .run = run_axis,
    },
    {NULL},
};
