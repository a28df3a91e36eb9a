#include "commissioning/actions.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/speeds.h"
#include "parameters/apply.h"
#include "parameters/backup.h"
#include "parameters/scaling.h"

static const Rd6Stage stages[] = {
    [RD6_ACTION_NAME] = RD6_STAGE_NAME,
    [RD6_ACTION_SLOW_DOWN] = RD6_STAGE_SLOW,
    [RD6_ACTION_REVERSE] = RD6_STAGE_DIRECTION,
    [RD6_ACTION_CONFIRM_DIRECTION] = RD6_STAGE_DIRECTION,
    [RD6_ACTION_SCALE] = RD6_STAGE_SCALING,
    [RD6_ACTION_SET_ZERO] = RD6_STAGE_ZERO,
    [RD6_ACTION_KEEP_ZERO] = RD6_STAGE_ZERO,
    [RD6_ACTION_REMOVE_LIMITS] = RD6_STAGE_ZERO,
    [RD6_ACTION_SET_LIMITS] = RD6_STAGE_LIMITS,
    [RD6_ACTION_SET_SPEEDS] = RD6_STAGE_SPEEDS,
    [RD6_ACTION_SAVE] = RD6_STAGE_SAVE,
};

gboolean rd6_stage_action_needs_control(const Rd6StageAction *action)
{
    return action->kind != RD6_ACTION_NAME && action->kind != RD6_ACTION_CONFIRM_DIRECTION &&
           action->kind != RD6_ACTION_KEEP_ZERO;
}

gboolean rd6_zero_is_set(const Rd6Snapshot *snapshot)
{
    const Rd6Params *params = &snapshot->params;

    return !snapshot->axis.needs_preset &&
           (rd6_params_get(params, RD6_ROLE_OFFSET) != 0 ||
            rd6_params_get(params, RD6_ROLE_PRESET) != 0 ||
            !rd6_limits_equal(rd6_limits_of(params), RD6_NO_LIMITS));
}

static void set_role(Rd6ParamChange *change, Rd6ParamRole role, gint64 value)
{
    rd6_change_set(change, rd6_param_id(change->to.model, role), value);
}

gboolean rd6_change_alters_counting(const Rd6ParamChange *change, const Rd6Params *unit)
{
    return (rd6_change_differences(change, unit) &
            (rd6_params_with_role(unit->model, RD6_ROLE_SCALING) |
             rd6_params_with_role(unit->model, RD6_ROLE_DIRECTION))) != 0;
}

gboolean rd6_backup_check_for_replacing(const Rd6ParamFile *file, const Rd6Model *model,
                                        GError **error)
{
    Rd6ParamSet needed =
        rd6_params_deltas(model) | rd6_params_with_flag(model, RD6_PARAM_MOVES_ZERO);
    Rd6ParamSet missing = needed & ~file->values.keys;

    if (!rd6_param_file_check_model(file->path, file->values.to.model, model, error))
        return FALSE;
    if (missing != 0) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("This file is not a complete backup: %s is missing."),
                        rd6_param(model, (Rd6ParamId)g_bit_nth_lsf(missing, -1))->key);
    }
    return rd6_param_file_check(file, NULL, error);
}

/* --- Planning --- */

static gboolean plan_slowing(const Rd6Progress *progress, const Rd6Snapshot *now,
                             Rd6ParamChange *change)
{
    gboolean new_actuator = progress->backup.keys != 0 && progress->zeroed.scaling == 0;
    Rd6ParamId direction = rd6_param_id(now->model, RD6_ROLE_DIRECTION);

    if (new_actuator && progress->direction_checked.scaling == 0 &&
        rd6_params_has(progress->backup.keys, direction))
        rd6_change_set(change, direction, progress->backup.to.value[direction]);
    return !(new_actuator || now->axis.needs_preset) ||
           rd6_change_set_limits(change, now, RD6_NO_LIMITS, NULL);
}

static gboolean plan_scaling(const Rd6StageAction *action, const Rd6Progress *progress,
                             const Rd6Snapshot *now, Rd6ParamChange *change, GError **error)
{
    const Rd6Model *model = now->model;
    Rd6Proposal proposal;

    if (progress->backup.keys != 0) {
        *change = progress->backup;
        change->keys &= rd6_params_settings(model) & ~rd6_params_deltas(model) &
                        ~rd6_params_with_role(model, RD6_ROLE_DIRECTION) &
                        ~rd6_params_with_role(model, RD6_ROLE_JOG_SPEED) &
                        ~rd6_params_with_role(model, RD6_ROLE_WORK_SPEED);
        return TRUE;
    }
    if (!rd6_scaling_propose(now->axis.label.travel_per_turn, action->resolution, &now->params,
                             &proposal, error))
        return FALSE;
    *change = proposal.change;
    return TRUE;
}

static Rd6Limits limits_after_zero(const Rd6Progress *progress, const Rd6Snapshot *now,
                                   gint64 position)
{
    Rd6Limits limits = rd6_progress_get_limits(progress, now);

    if (rd6_progress_uses_backup_limits(progress))
        return limits;
    return rd6_limits_carry(limits, now->reading.position, position, 1);
}

static gboolean plan_zero(const Rd6StageAction *action, const Rd6Progress *progress,
                          const Rd6Snapshot *now, Rd6ParamChange *change, GError **error)
{
    const Rd6Param *preset = rd6_param(now->model, rd6_param_id(now->model, RD6_ROLE_PRESET));

    if (action->position < preset->min || action->position > preset->max) {
        return rd6_fail(error, RD6_ERROR_INVALID, _("The position must be from %s to %s."),
                        rd6_snapshot_format(now, preset->min).text,
                        rd6_snapshot_format(now, preset->max).text);
    }
    set_role(change, RD6_ROLE_PRESET, action->position);
    return rd6_change_set_limits(change, now, limits_after_zero(progress, now, action->position),
                                 error);
}

/* A delta cannot be negative, so the preset must lie between the limits. If it does not, it moves
 * to the present position, which leaves the zero as it is. */
static gboolean plan_limits(Rd6Limits limits, const Rd6Snapshot *now, Rd6ParamChange *change,
                            GError **error)
{
    if (limits.negative >= limits.positive)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("Limit switch − must be below limit switch +."));
    if (!rd6_limits_contain(limits, rd6_params_get(&now->params, RD6_ROLE_PRESET))) {
        if (!rd6_limits_contain(limits, now->reading.position)) {
            return rd6_fail(error, RD6_ERROR_REFUSED,
                            _("Jog the axis to a position between these limits first."));
        }
        set_role(change, RD6_ROLE_PRESET, now->reading.position);
    }
    return rd6_change_set_limits(change, now, limits, error);
}

static gboolean plan_values(const Rd6StageAction *action, const Rd6Progress *progress,
                            const Rd6Snapshot *now, Rd6ParamChange *change, GError **error)
{
    switch (action->kind) {
    case RD6_ACTION_NAME:
        if (*action->label.name == '\0')
            return rd6_fail(error, RD6_ERROR_REFUSED, _("Enter a name for the axis."));
        return rd6_travel_check(action->label.travel_per_turn, error);
    case RD6_ACTION_SLOW_DOWN:
        return plan_slowing(progress, now, change);
    case RD6_ACTION_REVERSE:
        set_role(change, RD6_ROLE_DIRECTION, !rd6_params_get(&now->params, RD6_ROLE_DIRECTION));
        return TRUE;
    case RD6_ACTION_CONFIRM_DIRECTION:
        return progress->jogged ||
               rd6_fail(error, RD6_ERROR_REFUSED, _("Jog the axis a short way first."));
    case RD6_ACTION_SCALE:
        return plan_scaling(action, progress, now, change, error);
    case RD6_ACTION_SET_ZERO:
        return plan_zero(action, progress, now, change, error);
    case RD6_ACTION_KEEP_ZERO:
        return (rd6_zero_is_set(now) && !rd6_progress_uses_backup_limits(progress)) ||
               rd6_fail(error, RD6_ERROR_REFUSED, _("The unit has no zero for this axis yet."));
    case RD6_ACTION_REMOVE_LIMITS:
        if (rd6_limits_equal(rd6_limits_of(&now->params), RD6_NO_LIMITS))
            return rd6_fail(error, RD6_ERROR_REFUSED, _("No limit switch is set."));
        return rd6_change_set_limits(change, now, RD6_NO_LIMITS, error);
    case RD6_ACTION_SET_LIMITS:
        return plan_limits(action->limits, now, change, error);
    case RD6_ACTION_SET_SPEEDS:
        *change = action->values;
        return TRUE;
    default:
        return TRUE;
    }
}

gboolean rd6_stage_action_plan(const Rd6StageAction *action, const Rd6Progress *progress,
                               const Rd6Snapshot *snapshot, Rd6ParamChange *change, GError **error)
{
    gboolean writes = rd6_stage_action_needs_control(action);

    *change = rd6_change_new(snapshot->model);
    if (!rd6_progress_allows(progress, snapshot, stages[action->kind], error) ||
        (writes && !rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, error)))
        return FALSE;
    if (action->epoch != snapshot->axis.epoch)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("Another axis is connected now."));
    if (!plan_values(action, progress, snapshot, change, error))
        return FALSE;
    if (rd6_change_alters_counting(change, &snapshot->params))
        rd6_change_set_limits(change, snapshot, RD6_NO_LIMITS, NULL);
    if (writes && stages[action->kind] < RD6_STAGE_SPEEDS)
        rd6_change_slow_down(change, snapshot);
    return rd6_change_check(change, &snapshot->params, NULL, error);
}

/* --- Doing it --- */

static void remember_limits(Rd6Progress *progress, const Rd6Snapshot *now, Rd6Limits limits)
{
    progress->limits = limits;
    progress->limits_in = rd6_coordinates_of(now);
    progress->limits_confirmed = FALSE;
}

/* The factory's speeds are nobody's choice. */
static void remember_speeds(Rd6Progress *progress, const Rd6Snapshot *before)
{
    Rd6Params factory = rd6_params_factory(before->model);
    const Rd6Params *from = progress->backup.keys != 0 ? &progress->backup.to : &before->params;

    if (progress->backup.keys != 0 ? progress->jog_speed != 0
                                   : progress->slowed || rd6_speeds_are_slow(before) ||
                                         rd6_top_speed(from) == rd6_top_speed(&factory))
        return;
    progress->jog_speed = rd6_params_get(from, RD6_ROLE_JOG_SPEED);
    progress->work_speed = rd6_params_get(from, RD6_ROLE_WORK_SPEED);
}

static void follow_counting(Rd6Progress *progress, const Rd6Snapshot *before, Rd6Limits limits,
                            const Rd6Snapshot *now)
{
    Rd6Coordinates from = rd6_coordinates_of(before), to = rd6_coordinates_of(now);
    gint64 old_scaling = MAX(from.scaling, 1);
    double factor = (double)to.scaling / (double)old_scaling;

    if (from.scaling == to.scaling && from.direction == to.direction)
        return;
    remember_limits(progress, now,
                    rd6_limits_carry(limits, before->reading.position, now->reading.position,
                                     from.direction == to.direction ? factor : -factor));
    progress->reached_negative = progress->reached_positive = FALSE;
    progress->jogged &= from.direction == to.direction;
    if (now->model->speeds_in_pulses && progress->backup.keys == 0) {
        progress->jog_speed = progress->jog_speed * to.scaling / old_scaling;
        progress->work_speed = progress->work_speed * to.scaling / old_scaling;
    }
}

static void confirm_limits(Rd6Progress *progress, const Rd6Snapshot *now, Rd6Limits limits,
                           Rd6Limits tried)
{
    remember_limits(progress, now, limits);
    progress->zeroed = progress->limits_in;
    progress->limits_confirmed = TRUE;
    progress->reached_negative &= limits.negative == tried.negative;
    progress->reached_positive &= limits.positive == tried.positive;
    progress->backup.keys &= ~rd6_params_deltas(now->model);
}

static gboolean write_change(const Rd6StageAction *action, const Rd6ParamChange *change,
                             Rd6Progress *progress, Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    const Rd6Snapshot before = *now;
    Rd6Limits limits = rd6_progress_get_limits(progress, now);
    Rd6Limits tried = progress->limits;
    gboolean confirmed = rd6_progress_is_done(progress, now, RD6_STAGE_LIMITS);
    Rd6Applied applied;

    /* Should the write end half way, the unit's limits are wrong and these are still right. */
    if (rd6_change_differences(change, &now->params) & rd6_params_deltas(now->model) ||
        action->kind == RD6_ACTION_SET_ZERO) {
        if (!rd6_limits_equal(limits, tried))
            progress->reached_negative = progress->reached_positive = FALSE;
        remember_limits(progress, now, limits);
    }
    gboolean done = rd6_change_apply(unit, change, 0, &applied, error);
    if (done && stages[action->kind] < RD6_STAGE_SPEEDS) {
        remember_speeds(progress, &before);
        progress->slowed = TRUE;
    }
    follow_counting(progress, &before, limits, now);
    if (!done)
        return FALSE;

    if (action->kind == RD6_ACTION_SET_ZERO) {
        if (!rd6_progress_uses_backup_limits(progress))
            limits = rd6_limits_carry(limits, before.reading.position, action->position, 1);
        remember_limits(progress, now, limits);
        progress->zeroed = progress->limits_in;
        progress->limits_confirmed = confirmed && rd6_limits_contain(limits, action->position);
    } else if (action->kind == RD6_ACTION_SET_LIMITS) {
        confirm_limits(progress, now, rd6_limits_of(&now->params), tried);
    }
    return TRUE;
}

static gboolean name_axis(const Rd6StageAction *action, Rd6Progress *progress, Rd6Unit *unit,
                          GError **error)
{
    const Rd6ParamChange *backup = &action->values;

    if (!rd6_unit_label_axis(unit, &action->label, error))
        return FALSE;
    if (backup->keys == progress->backup.keys &&
        (backup->keys == 0 || rd6_change_differences(backup, &progress->backup.to) == 0))
        return TRUE;

    *progress = (Rd6Progress){.backup = *backup};
    progress->backup.to.model = rd6_unit_get_snapshot(unit)->model;
    if (backup->keys != 0) {
        Rd6Params factory = rd6_params_factory(progress->backup.to.model);
        progress->backup.to = rd6_change_merge(backup, &factory);
    }
    return TRUE;
}

static gboolean save(const char *path, Rd6Progress *progress, Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);

    if (rd6_model_can(now->model, RD6_CAN_SAVE, NULL) && !rd6_unit_save_params(unit, error))
        return FALSE;

    g_autofree char *saved = rd6_backup_unit(unit, path, NULL, error);
    if (saved == NULL) {
        g_prefix_error(error, "%s ", _("The backup was not saved."));
        return FALSE;
    }
    progress->saved = (Rd6ParamChange){rd6_params_all(now->model), now->params};
    progress->reported = FALSE;
    return TRUE;
}

/* Taking control would stop a move of the PLC, at a place that the user has not measured. */
static gboolean prepare(Rd6Unit *unit, GError **error)
{
    return (rd6_unit_get_snapshot(unit)->in_control ||
            (rd6_unit_check_standstill(unit, error) && rd6_unit_take_control(unit, error) &&
             rd6_unit_wait_for_standstill(unit, error))) &&
           rd6_unit_check_standstill(unit, error) && rd6_unit_read_params(unit, error);
}

gboolean rd6_stage_action_run(const Rd6StageAction *action, Rd6Progress *progress, Rd6Unit *unit,
                              GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    Rd6ParamChange change;

    if (!rd6_stage_action_plan(action, progress, now, &change, error))
        return FALSE;
    if (rd6_stage_action_needs_control(action) &&
        (!prepare(unit, error) || !rd6_stage_action_plan(action, progress, now, &change, error) ||
         !write_change(action, &change, progress, unit, error)))
        return FALSE;

    switch (action->kind) {
    case RD6_ACTION_NAME:
        return name_axis(action, progress, unit, error);
    case RD6_ACTION_SLOW_DOWN:
        return rd6_unit_make_ready(unit, error);
    case RD6_ACTION_CONFIRM_DIRECTION:
        progress->direction_checked = rd6_coordinates_of(now);
        return TRUE;
    case RD6_ACTION_SCALE:
        progress->scaled = rd6_coordinates_of(now);
        return TRUE;
    case RD6_ACTION_KEEP_ZERO:
        progress->zeroed = rd6_coordinates_of(now);
        return TRUE;
    case RD6_ACTION_SET_SPEEDS:
        progress->jog_speed = rd6_params_get(&now->params, RD6_ROLE_JOG_SPEED);
        progress->work_speed = rd6_params_get(&now->params, RD6_ROLE_WORK_SPEED);
        progress->speeds_confirmed = TRUE;
        progress->slowed = FALSE;
        return TRUE;
    case RD6_ACTION_SAVE:
        return save(action->backup_path, progress, unit, error);
    default:
        return TRUE;
    }
}
