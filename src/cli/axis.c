#include "cli/axis.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/output.h"
#include "commissioning/limits.h"
#include "commissioning/speeds.h"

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

void cli_warn_about_axis(const char *name, const char *warning)
{
    g_autofree char *text = g_strconcat(name, ": ", warning, NULL);

    cli_message(_("Warning: %s"), text);
}

static char *speed_warning(const Rd6Snapshot *now, Rd6ParamRole role)
{
    const char *distrust = rd6_limits_explain_distrust(now);
    gint64 speed = rd6_params_get(&now->params, role);
    gint64 slow = rd6_slow_speed(now, &now->params);

    if (distrust == NULL || speed <= slow)
        return NULL;

    g_autofree char *fast = rd6_speed_describe(now, speed);
    return g_strdup_printf(
        _("%s The axis moves at %s. For a slow speed, run: rd6ctl set %s=%s"), distrust, fast,
        rd6_param(now->model, rd6_param_id(now->model, role))->key, rd6_integer_text(slow).text);
}

void cli_warn_before_motion(Cli *cli, Rd6ParamRole role)
{
    g_autofree char *warning = speed_warning(cli_get_snapshot(cli), role);

    cli_warn_about_zero(cli);
    if (warning != NULL)
        cli_message(_("Warning: %s"), warning);
}
