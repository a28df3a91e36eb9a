#include "commissioning/progress.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/doubts.h"
#include "commissioning/speeds.h"
#include "model/kinematics.h"

#include <math.h>
#include <string.h>

const char *rd6_stage_title(Rd6Stage stage)
{
    static const char *const titles[RD6_N_STAGES] = {
        N_("Name and mechanics"),
        N_("Slow speeds"),
        N_("Direction"),
        N_("Scaling"),
        N_("Zero"),
        N_("Limit switches"),
        N_("Try the limits"),
        N_("Running speeds"),
        N_("Save and back up"),
        N_("Report"),
    };

    return _(titles[stage]);
}

Rd6Coordinates rd6_coordinates_of(const Rd6Snapshot *snapshot)
{
    const Rd6Params *params = &snapshot->params;
    Rd6Length travel = snapshot->axis.label.travel_per_turn;

    return (Rd6Coordinates){rd6_params_get(params, RD6_ROLE_SCALING),
                            rd6_params_get(params, RD6_ROLE_DIRECTION),
                            rd6_params_get(params, RD6_ROLE_OFFSET),
                            llround(rd6_length_in(travel, RD6_LENGTH_MM).value * 1e6)};
}

static gboolean are_in_force(Rd6Coordinates coordinates, const Rd6Snapshot *snapshot)
{
    Rd6Coordinates now = rd6_coordinates_of(snapshot);

    return coordinates.scaling != 0 && memcmp(&coordinates, &now, sizeof now) == 0;
}

static gboolean holds_zero(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    return are_in_force(self->zeroed, snapshot) && !snapshot->axis.needs_preset;
}

static gboolean holds_limits(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    return self->limits_confirmed && are_in_force(self->limits_in, snapshot) &&
           !snapshot->axis.needs_preset &&
           rd6_limits_equal(self->limits, rd6_limits_of(&snapshot->params));
}

static gboolean holds_tried_limits(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    return holds_limits(self, snapshot) &&
           (self->reached_negative || !rd6_limit_is_set(self->limits.negative)) &&
           (self->reached_positive || !rd6_limit_is_set(self->limits.positive));
}

/* Limits around a meaningless zero would refuse the jog to the reference position, and a new
 * actuator must turn as the old one did before its direction is judged. */
static gboolean is_prepared(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    gboolean replacing = self->backup.keys != 0 && self->zeroed.scaling == 0;

    if ((replacing || snapshot->axis.needs_preset) &&
        !rd6_limits_equal(rd6_limits_of(&snapshot->params), RD6_NO_LIMITS))
        return FALSE;
    return rd6_speeds_are_slow(snapshot) && (self->backup.keys == 0 || self->jog_speed != 0);
}

static gboolean is_saved(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    return self->saved.keys != 0 && snapshot->unsaved == 0 && !snapshot->axis.needs_preset &&
           rd6_params_differences(&self->saved.to, &snapshot->params) == 0;
}

gboolean rd6_progress_is_done(const Rd6Progress *self, const Rd6Snapshot *snapshot, Rd6Stage stage)
{
    const Rd6AxisLabel *label = &snapshot->axis.label;

    if (!rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, NULL))
        return FALSE;

    Rd6Coordinates now = rd6_coordinates_of(snapshot);
    switch (stage) {
    case RD6_STAGE_NAME:
        return *label->name != '\0' && rd6_travel_is_known(label->travel_per_turn);
    case RD6_STAGE_SLOW:
        return is_prepared(self, snapshot) || holds_tried_limits(self, snapshot);
    case RD6_STAGE_DIRECTION:
        return self->direction_checked.scaling != 0 &&
               self->direction_checked.direction == now.direction;
    case RD6_STAGE_SCALING:
        return self->scaled.scaling == now.scaling && self->scaled.travel == now.travel;
    case RD6_STAGE_ZERO:
        return holds_zero(self, snapshot);
    case RD6_STAGE_LIMITS:
        return holds_limits(self, snapshot);
    case RD6_STAGE_APPROACH:
        return holds_tried_limits(self, snapshot);
    case RD6_STAGE_SPEEDS:
        return self->speeds_confirmed &&
               self->jog_speed == rd6_params_get(&snapshot->params, RD6_ROLE_JOG_SPEED) &&
               self->work_speed == rd6_params_get(&snapshot->params, RD6_ROLE_WORK_SPEED);
    case RD6_STAGE_SAVE:
        return is_saved(self, snapshot);
    default:
        return self->reported && is_saved(self, snapshot);
    }
}

Rd6Stage rd6_progress_next(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    Rd6Stage stage = 0;

    while (stage < RD6_N_STAGES &&
           (rd6_progress_is_done(self, snapshot, stage) ||
            (stage == RD6_STAGE_SLOW && self->slowed && snapshot->in_control)))
        stage++;
    return stage;
}

gboolean rd6_progress_allows(const Rd6Progress *self, const Rd6Snapshot *snapshot, Rd6Stage stage,
                             GError **error)
{
    Rd6Stage next = rd6_progress_next(self, snapshot);

    return rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, error) &&
           (stage <= next || rd6_fail(error, RD6_ERROR_REFUSED, _("Do step %u first: %s."),
                                      next + 1, rd6_stage_title(next)));
}

gboolean rd6_progress_observe(Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    gint64 before = self->jogged + self->reached_negative + self->reached_positive;

    if (!snapshot->in_control)
        self->slowed = FALSE;
    if (!rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, NULL))
        return FALSE;
    if (snapshot->motion == RD6_MOTION_JOG || snapshot->motion == RD6_MOTION_STEP)
        self->jogged |= snapshot->moving != 0;
    if (holds_limits(self, snapshot) && !snapshot->moving && snapshot->reading.alarms == 0) {
        gint64 tolerance = rd6_window_tolerance(1, self->limits_in.scaling);
        self->reached_negative |= snapshot->reading.position - tolerance <= self->limits.negative;
        self->reached_positive |= snapshot->reading.position + tolerance >= self->limits.positive;
    }
    return self->jogged + self->reached_negative + self->reached_positive != before;
}

gboolean rd6_progress_has_untried_limits(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    return are_in_force(self->limits_in, snapshot) &&
           (!self->limits_confirmed ||
            (holds_limits(self, snapshot) && !holds_tried_limits(self, snapshot)));
}

gboolean rd6_progress_uses_backup_limits(const Rd6Progress *self)
{
    return self->backup.keys != 0 &&
           (self->backup.keys & rd6_params_deltas(self->backup.to.model)) != 0;
}

Rd6Limits rd6_progress_get_limits(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    Rd6Limits held = snapshot->axis.needs_preset ? RD6_NO_LIMITS : rd6_limits_of(&snapshot->params);

    if (rd6_progress_uses_backup_limits(self))
        return rd6_limits_of(&self->backup.to);
    if (are_in_force(self->limits_in, snapshot) &&
        (!self->limits_confirmed || rd6_limits_equal(held, RD6_NO_LIMITS)))
        return self->limits;
    return held;
}

Rd6Params rd6_progress_suggest_running(const Rd6Progress *self, const Rd6Snapshot *snapshot)
{
    Rd6Params params = snapshot->params;

    if (self->backup.keys == 0)
        rd6_doubts_correct_lengths(&params);
    if (!rd6_speeds_are_slow(snapshot))
        return params;
    if (self->jog_speed == 0) {
        rd6_doubts_suggest_speeds(&params);
    } else {
        rd6_params_set(&params, RD6_ROLE_JOG_SPEED, self->jog_speed);
        rd6_params_set(&params, RD6_ROLE_WORK_SPEED, self->work_speed);
    }
    return params;
}
