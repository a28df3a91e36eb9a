#include "cli/axis.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/output.h"

#define SLOW_RPM 100

gboolean cli_length_to_pulses(Cli *cli, Rd6Length length, const Rd6Params *params, gint64 *pulses,
                              GError **error)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);
    Rd6Scale scale =
        rd6_travel_scale(now->axis.label.travel_per_turn, params != NULL ? params : &now->params);
    g_autoptr(GError) cause = NULL;

    if (rd6_length_to_pulses(length, scale, pulses, &cause))
        return TRUE;
    if (scale.unit == RD6_LENGTH_PULSES)
        rd6_error_add_line(cause, _("Add --travel-per-turn LENGTH. To keep it for this axis, run: "
                                    "rd6ctl axis NAME --travel-per-turn LENGTH"));
    return rd6_fail_with(error, &cause);
}

void cli_warn_about_zero(Cli *cli)
{
    g_autoptr(GError) cause = NULL;

    if (!rd6_snapshot_check_zero(cli_get_snapshot(cli), &cause))
        cli_message(_("Warning: %s"), cause->message);
}

static gboolean is_wide_open(const Rd6Params *params, Rd6ParamRole delta)
{
    return rd6_params_get(params, delta) >=
           rd6_param_max(rd6_param_id(params->model, delta), params);
}

void cli_warn_before_motion(Cli *cli, Rd6ParamRole speed)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);
    const Rd6Params *params = &now->params;
    gint64 scaling = MAX(rd6_params_get(params, RD6_ROLE_SCALING), 1);
    gint64 value = rd6_params_get(params, speed);
    gboolean in_pulses = now->model->speeds_in_pulses;
    gint64 pulses_per_s = in_pulses ? value : value * scaling / 60;
    gint64 slow = in_pulses ? SLOW_RPM * scaling / 60 : SLOW_RPM;
    const Rd6Param *param = rd6_param(now->model, rd6_param_id(now->model, speed));

    cli_warn_about_zero(cli);
    if (value <= slow ||
        !(now->axis.needs_preset || is_wide_open(params, RD6_ROLE_POSITIVE_DELTA) ||
          is_wide_open(params, RD6_ROLE_NEGATIVE_DELTA)))
        return;
    cli_message(_("Warning: The limit switches do not protect this axis yet, and it moves at %s "
                  "%s (%s in one second). For a slow speed, run: rd6ctl set %s=%s"),
                rd6_integer_text(value).text, _(param->unit),
                rd6_snapshot_format(now, pulses_per_s).text, param->key,
                rd6_integer_text(slow).text);
}
