/* Writing a change under PC control, and telling what became of it. */
#include "cli/parameters/commands.h"

#include "base/i18n.h"
#include "cli/axis.h"
#include "cli/connection.h"
#include "cli/output.h"
#include "cli/table.h"
#include "model/values.h"
#include "parameters/actions.h"
#include "parameters/profibus.h"

typedef struct {
    const Rd6ParamChange *change;
    Rd6ApplyFlags flags;
    gint32 position_before;
    Rd6Applied applied;
    gboolean done;
} Writing;

Rd6ApplyFlags cli_parameters_flags(Cli *cli)
{
    return cli_flag(cli, "save") ? RD6_APPLY_SAVE : 0;
}

void cli_json_add_params(CliJson *json, const char *key, Rd6ParamSet set, const Rd6Params *params)
{
    cli_json_begin_object(json, key);
    for (Rd6ParamId id = 0; rd6_params_next(set, &id); id++)
        cli_json_exact(json, rd6_param(params->model, id)->key, rd6_params_exact(params, id));
    cli_json_end(json);
}

Rd6LengthText cli_parameter_length(const Rd6Snapshot *now, Rd6ParamId id)
{
    if (!(rd6_param(now->model, id)->flags & RD6_PARAM_IS_LENGTH) ||
        rd6_snapshot_scale(now).unit == RD6_LENGTH_PULSES)
        return (Rd6LengthText){""};
    return rd6_snapshot_format(now, now->params.value[id]);
}

/* Wrong values that remain, and what a Profibus PLC will do. */
static void warn_after_writing(Cli *cli)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);
    g_autofree char *caution = rd6_params_describe_caution(&now->params);
    g_autofree char *wrong = rd6_params_list(rd6_params_invalid(&now->params), &now->params);

    if (*wrong != '\0')
        cli_message(_("The unit holds values out of range: %s."), wrong);
    else if (now->reading.alarms & RD6_ALARM_MACHINE_DATA)
        cli_message("%s", _("All values are in range. To reset the alarm, run: rd6ctl reset"));
    cli_warn(caution);
    if (rd6_profibus_applies(&now->identity))
        cli_message("%s", rd6_profibus_warning(now->model));
}

static void print_json(const Writing *writing, const Rd6Snapshot *now)
{
    g_autoptr(CliJson) json = cli_json_new_object();
    const Rd6Applied *applied = &writing->applied;

    cli_json_add_params(json, "written", applied->written, &applied->wanted);
    cli_json_boolean(json, "saved", applied->saved);
    cli_json_boolean(json, "needs_preset", now->axis.needs_preset);
    if (rd6_quantity(now->model, RD6_QUANTITY_POSITION) != NULL)
        cli_json_integer(json, "position", now->reading.position);
    cli_json_print(json);
}

static void print_written(const Rd6Applied *applied, const Rd6Snapshot *now)
{
    g_autoptr(CliTable) table = cli_table_new("lrlrr");

    for (Rd6ParamId id = 0;
         rd6_params_next(applied->written & rd6_params_settings(applied->before.model), &id);
         id++) {
        cli_table_add(table, rd6_param(applied->before.model, id)->key,
                      rd6_params_text(&applied->before, id).text, "→",
                      rd6_params_text(&applied->wanted, id).text,
                      cli_parameter_length(now, id).text, NULL);
    }
    cli_table_print(table);
}

static void tell_zero(const Writing *writing, const Rd6Snapshot *now)
{
    Rd6Limits limits = rd6_params_limits(&now->params);

    cli_message(_("The zero is set: position %s is now %s."),
                rd6_snapshot_brief(now, writing->position_before).text,
                rd6_snapshot_brief(now, rd6_params_get(&now->params, RD6_ROLE_PRESET)).text);
    if (rd6_params_deltas(now->model) != 0)
        cli_message(_("The limit switches are at %s and %s."),
                    rd6_snapshot_brief(now, limits.negative).text,
                    rd6_snapshot_brief(now, limits.positive).text);
}

static const char *outcome_text(const Rd6Applied *applied)
{
    if (applied->saved)
        return _("The parameters are saved in the unit.");
    if (applied->written == 0)
        return _("The unit already holds these values. Nothing was written.");
    if (!rd6_model_can(applied->before.model, RD6_CAN_SAVE, NULL))
        return _("The values are written.");
    return _("The values are written, but not saved. To keep them when the unit is switched off, "
             "run: rd6ctl save");
}

static void tell(Cli *cli, const Writing *writing)
{
    if (rd6_params_has(writing->applied.written, rd6_param_id(cli_get_model(cli), RD6_ROLE_PRESET)))
        tell_zero(writing, cli_get_snapshot(cli));
    if (cli_wants_json(cli)) {
        print_json(writing, cli_get_snapshot(cli));
    } else {
        print_written(&writing->applied, cli_get_snapshot(cli));
        cli_print_hint(outcome_text(&writing->applied));
    }
    if (writing->applied.saved ||
        (writing->applied.written & rd6_params_settings(cli_get_model(cli))))
        warn_after_writing(cli);

    g_autofree char *advice = rd6_keypad_advice(cli_get_snapshot(cli), writing->applied.written);
    if (advice != NULL)
        cli_message("%s", advice);
}

static gboolean apply(Cli *cli, Rd6Unit *unit, gpointer data, GError **error)
{
    Writing *writing = data;

    writing->position_before = cli_get_snapshot(cli)->reading.position;
    writing->done =
        rd6_change_apply(unit, writing->change, writing->flags, &writing->applied, error);
    return writing->done;
}

gboolean cli_parameters_write(Cli *cli, const Rd6ParamChange *change, Rd6ApplyFlags flags,
                              GError **error)
{
    const Rd6Params *held = &cli_get_snapshot(cli)->params;
    Writing writing = {change, flags, .applied = {*held, *held}};
    Rd6ParamSet keys = rd6_change_differences(change, held) |
                       (change->keys & rd6_params_with_role(held->model, RD6_ROLE_PRESET));
    CliControl control = rd6_change_need(held->model, keys, flags) == RD6_NEED_STANDSTILL
                             ? CLI_TAKE_STOPPED_AXIS
                             : CLI_TAKE_CONTROL;
    gboolean succeeded =
        (flags == 0 && keys == 0) || cli_run_in_control(cli, control, apply, &writing, error);

    /* What was written is told even if handing back failed. */
    if (succeeded || writing.done)
        tell(cli, &writing);
    /* A preset that failed by itself has said so in its error. */
    if (rd6_applied_needs_preset(&writing.applied) &&
        rd6_params_move_zero(held->model, rd6_applied_undo(&writing.applied).keys)) {
        cli_message(
            "%s", _("The scaling or the code sequence has changed, so the zero is no longer valid. "
                    "The preset must be set again before you use the axis: rd6ctl preset VALUE"));
    } else if (succeeded) {
        cli_warn_about_zero(cli);
    }
    return succeeded;
}
