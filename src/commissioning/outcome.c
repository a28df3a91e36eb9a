#include "commissioning/outcome.h"

#include "base/i18n.h"
#include "commissioning/doubts.h"
#include "commissioning/speeds.h"
#include "parameters/scaling.h"

static char *describe_slowing(const Rd6Snapshot *now, const Rd6Params *after)
{
    g_autofree char *from = rd6_speed_describe(now, rd6_top_speed(&now->params));
    g_autofree char *to = rd6_speed_describe(now, rd6_top_speed(after));

    if (rd6_speeds_are_slow(now))
        return g_strdup_printf(_("The speed is already slow: %s."), from);
    return g_strdup_printf(_("At present the axis can reach %s. The slow speed is %s."), from, to);
}

static char *describe_scaling(const Rd6StageAction *action, const Rd6Progress *progress,
                              const Rd6Snapshot *now, const Rd6Params *after)
{
    Rd6Number scaling = rd6_integer_text(rd6_params_get(after, RD6_ROLE_SCALING));
    Rd6Proposal proposal;

    if (progress->backup.keys != 0 ||
        !rd6_scaling_propose(now->axis.label.travel_per_turn, action->resolution, &now->params,
                             &proposal, NULL))
        return g_strdup_printf(_("The scaling will be %s pulses per revolution."), scaling.text);

    g_autofree char *accuracy = rd6_proposal_explain(&proposal);
    return g_strdup_printf(_("The scaling will be %s pulses per revolution. %s"), scaling.text,
                           accuracy);
}

static char *describe_limits(const Rd6Snapshot *now, const Rd6Params *after)
{
    Rd6Limits limits = rd6_limits_of(after);

    return g_strdup_printf(_("New limit switch −: %s. New limit switch +: %s."),
                           rd6_limit_format(now, limits.negative).text,
                           rd6_limit_format(now, limits.positive).text);
}

static char *describe_zero(const Rd6Snapshot *now, const Rd6Params *after)
{
    g_autofree char *limits = describe_limits(now, after);
    gboolean has_limits = !rd6_limits_equal(rd6_limits_of(after), RD6_NO_LIMITS);
    g_autofree char *position =
        g_strdup_printf(_("The present position, %s, becomes %s."),
                        rd6_snapshot_format(now, now->reading.position).text,
                        rd6_snapshot_format(now, rd6_params_get(after, RD6_ROLE_PRESET)).text);

    return g_strjoin("\n", position, has_limits ? limits : NULL, NULL);
}

static char *describe_running(const Rd6Snapshot *now, const Rd6Params *after)
{
    gint64 top = rd6_top_speed(after);
    g_autofree char *speed = rd6_speed_describe(now, top);
    g_autofree char *doubts = rd6_doubts_explain(now, &now->params);
    g_autofree char *jog = rd6_speed_describe(now, rd6_params_get(after, RD6_ROLE_JOG_SPEED));
    g_autofree char *stopping =
        g_strdup_printf(_("The jog speed is %s. At %s, the axis needs %s to stop."), jog, speed,
                        rd6_snapshot_format(now, rd6_braking_distance(after, top)).text);

    if (doubts == NULL)
        return g_steal_pointer(&stopping);
    return g_strjoin("\n", stopping, _("The values above correct what the unit has now:"), doubts,
                     NULL);
}

/* The cable may still be plugged into a neighbour, or the wrong backup was chosen. */
static char *warn_of_other_axis(const Rd6StageAction *action, const Rd6Snapshot *now)
{
    if (action->values.keys == 0 || !rd6_axis_labels_conflict(&action->label, &now->axis.label))
        return NULL;
    return g_strdup_printf(
        _("The connected unit is known as the axis %s. It would become the axis %s, and the next "
          "steps would overwrite its values. Check the cable and the backup."),
        rd6_axis_label_describe(&now->axis.label).text,
        rd6_axis_label_describe(&action->label).text);
}

char *rd6_outcome_describe(const Rd6StageAction *action, const Rd6Progress *progress,
                           const Rd6Snapshot *snapshot, const Rd6ParamChange *change)
{
    Rd6Params after = rd6_change_merge(change, &snapshot->params);
    char *doubts = NULL;

    switch (action->kind) {
    case RD6_ACTION_NAME:
        doubts = warn_of_other_axis(action, snapshot);
        if (doubts != NULL)
            return doubts;
        return g_strdup_printf(_("One turn of the unit's shaft moves the axis by %s."),
                               rd6_length_text(action->label.travel_per_turn).text);
    case RD6_ACTION_SLOW_DOWN:
        return describe_slowing(snapshot, &after);
    case RD6_ACTION_CONFIRM_DIRECTION:
        return g_strdup(
            _("Watch the machine itself. On the screen, Jog + always increases the position."));
    case RD6_ACTION_SCALE:
        return describe_scaling(action, progress, snapshot, &after);
    case RD6_ACTION_SET_ZERO:
        return describe_zero(snapshot, &after);
    case RD6_ACTION_SET_LIMITS:
        return describe_limits(snapshot, &after);
    case RD6_ACTION_SET_SPEEDS:
        doubts = rd6_doubts_explain(snapshot, &after);
        return doubts != NULL ? doubts : describe_running(snapshot, &after);
    default:
        return NULL;
    }
}

char *rd6_outcome_warn(const Rd6StageAction *action, const Rd6Snapshot *snapshot,
                       const Rd6ParamChange *change)
{
    Rd6Params after = rd6_change_merge(change, &snapshot->params);
    Rd6Limits limits = rd6_limits_of(&after);

    if (action->kind == RD6_ACTION_NAME)
        return warn_of_other_axis(action, snapshot);
    if (action->kind == RD6_ACTION_SET_SPEEDS)
        return rd6_doubts_explain(snapshot, &after);
    if (action->kind == RD6_ACTION_SET_ZERO) {
        g_autofree char *effect = describe_zero(snapshot, &after);
        return g_strjoin("\n", effect,
                         _("You cannot undo this. The unit may also save all its parameters."),
                         NULL);
    }
    if (action->kind == RD6_ACTION_SET_LIMITS &&
        (!rd6_limit_is_set(limits.negative) || !rd6_limit_is_set(limits.positive)))
        return g_strdup(_("A limit switch is not set. Nothing stops the axis in that direction."));
    if (rd6_zero_is_set(snapshot) && rd6_change_alters_counting(change, &snapshot->params))
        return g_strdup(_("The zero will no longer be valid, and the limit switches are removed "
                          "until you set it again. Targets in pulses in the PLC or in a program "
                          "may lead to different positions."));
    if (rd6_zero_is_set(snapshot) && rd6_limits_equal(limits, RD6_NO_LIMITS) &&
        !rd6_limits_equal(rd6_limits_of(&snapshot->params), RD6_NO_LIMITS))
        return g_strdup(_("The limit switches are removed. Nothing stops the axis before a hard "
                          "stop until you write them again."));
    return NULL;
}

char *rd6_outcome_explain_approach(const Rd6Progress *progress, const Rd6Snapshot *snapshot)
{
    Rd6Limits limits = progress->limits;
    gboolean down = rd6_limit_is_set(limits.negative) && !progress->reached_negative;
    gboolean up = rd6_limit_is_set(limits.positive) && !progress->reached_positive;
    g_autoptr(GString) text = g_string_new(NULL);

    if (down) {
        g_string_printf(text, _("Hold Jog − until the axis stops at %s."),
                        rd6_snapshot_format(snapshot, limits.negative).text);
    }
    if (up) {
        g_string_append(text, down ? "\n" : "");
        g_string_append_printf(text, _("Hold Jog + until the axis stops at %s."),
                               rd6_snapshot_format(snapshot, limits.positive).text);
    }
    return g_strdup(down || up ? text->str : _("The axis has reached each limit switch."));
}
