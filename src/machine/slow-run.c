#include "machine/slow-run.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/speeds.h"
#include "parameters/apply.h"

static gboolean write_speed(Rd6Unit *unit, gint64 speed, GError **error)
{
    const Rd6Model *model = rd6_unit_get_snapshot(unit)->model;
    Rd6ParamChange change = rd6_change_new(model);
    Rd6Applied applied;

    rd6_change_set(&change, rd6_param_id(model, RD6_ROLE_WORK_SPEED), speed);
    return rd6_change_apply(unit, &change, 0, &applied, error);
}

gboolean rd6_slow_run_begin(Rd6SlowRun *self, Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    gint64 slow = rd6_slow_speed(now, &now->params);

    self->own_speed = rd6_params_get(&now->params, RD6_ROLE_WORK_SPEED);
    self->is_lowered = self->own_speed > slow;
    return !self->is_lowered || write_speed(unit, slow, error);
}

gboolean rd6_slow_run_end(Rd6SlowRun *self, Rd6Unit *unit, gboolean is_stopped, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!self->is_lowered || (is_stopped && write_speed(unit, self->own_speed, &cause))) {
        self->is_lowered = FALSE;
        return TRUE;
    }

    g_autofree char *speed = rd6_speed_describe(rd6_unit_get_snapshot(unit), self->own_speed);
    return rd6_fail(error, cause != NULL ? (Rd6Error)cause->code : RD6_ERROR_REFUSED,
                    _("The unit may still hold the slow speed. Set its work speed back to %s."),
                    speed);
}
