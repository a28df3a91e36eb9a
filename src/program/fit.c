#include "program/fit.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "model/kinematics.h"

#include <math.h>

/* What passes on the line, silences included, while the axis stands between two moves: the reading
 * that shows the arrival, the target and the start. */
#define CHARACTERS_PER_STEP 100
#define BITS_PER_CHARACTER 11

static gint64 unit_scaling(const Rd6Params *params)
{
    return rd6_params_get(params, RD6_ROLE_SCALING);
}

static void blame_step(const Rd6Program *program, guint index, GError **error)
{
    g_autofree char *title = rd6_program_step_title(program, index);

    g_prefix_error(error, "%s: ", title);
}

static gboolean mechanics_differ(const Rd6Program *program, const Rd6Snapshot *unit)
{
    return rd6_travels_conflict(program->axis.travel_per_turn, unit->axis.label.travel_per_turn);
}

gboolean rd6_program_scaling_differs(const Rd6Program *program, const Rd6Snapshot *unit)
{
    return mechanics_differ(program, unit) ||
           (program->distance_per_revolution != 0 &&
            program->distance_per_revolution != unit_scaling(&unit->params));
}

char *rd6_program_explain_doubts(const Rd6Program *program, const Rd6Snapshot *unit)
{
    GString *text = g_string_new(NULL);

    if (rd6_axis_labels_conflict(&program->axis, &unit->axis.label))
        g_string_printf(text, _("The program was made for the axis %s, but this is the axis %s."),
                        rd6_axis_label_describe(&program->axis).text,
                        rd6_axis_label_describe(&unit->axis.label).text);
    else if (rd6_travel_is_known(program->axis.travel_per_turn) &&
             !rd6_travel_is_known(unit->axis.label.travel_per_turn))
        g_string_printf(text,
                        _("The program was made for the axis %s. The travel per turn of this axis "
                          "is not known, so the distances may differ."),
                        rd6_axis_label_describe(&program->axis).text);
    if (program->needs_preset)
        g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "",
                               _("Some positions were taught while the zero was not valid. Check "
                                 "them."));
    return g_string_free(text, text->len == 0);
}

gboolean rd6_program_check(const Rd6Program *program, const Rd6Snapshot *unit, GError **error)
{
    guint count = rd6_program_count(program);

    if (count == 0)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The program has no steps."));
    if (rd6_program_next_enabled(program, 0) == count)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The program has no enabled step."));
    if (unit == NULL)
        return TRUE;
    if (mechanics_differ(program, unit))
        return rd6_fail(
            error, RD6_ERROR_INVALID,
            _("The program was made for a travel per turn of %s, but this axis has %s."),
            rd6_length_text(program->axis.travel_per_turn).text,
            rd6_length_text(unit->axis.label.travel_per_turn).text);
    if (rd6_program_scaling_differs(program, unit))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The program was made for a distance per revolution of %s pulses, but "
                          "the unit is set to %s."),
                        rd6_integer_text(program->distance_per_revolution).text,
                        rd6_integer_text(unit_scaling(&unit->params)).text);

    for (guint i = 0; i < count; i++) {
        const Rd6Step *step = rd6_program_step(program, i);
        if (step->enabled && !rd6_snapshot_check_target(unit, step->position, error)) {
            blame_step(program, i, error);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean convert(const Rd6Program *program, const Rd6Snapshot *unit, Rd6Step *step,
                        GError **error)
{
    gint64 to = unit_scaling(&unit->params);
    gint64 from = program->distance_per_revolution != 0 ? program->distance_per_revolution : to;
    gint64 pulses = llround((double)(step->position * to) / (double)from);
    Rd6Length length = program->axis.travel_per_turn;

    length.value *= step->position / (double)from;
    return (!mechanics_differ(program, unit) ||
            rd6_length_to_pulses(length, rd6_snapshot_scale(unit), &pulses, error)) &&
           rd6_step_set_position(step, pulses, error);
}

Rd6Program *rd6_program_rescale(const Rd6Program *program, const Rd6Snapshot *unit, Rd6Rescale how,
                                GError **error)
{
    const Rd6Params *params = &unit->params;
    gint64 to = unit_scaling(params);

    if (!rd6_param_check(rd6_param_id(params->model, RD6_ROLE_SCALING), to, params, error))
        return NULL;

    g_autoptr(Rd6Program) result = rd6_program_slice(program, 0, 0);
    result->distance_per_revolution = to;
    if (mechanics_differ(program, unit))
        result->axis = unit->axis.label;
    for (guint i = 0; i < rd6_program_count(program); i++) {
        Rd6Step step = *rd6_program_step(program, i);
        if (how == RD6_RESCALE_CONVERT && !convert(program, unit, &step, error)) {
            blame_step(program, i, error);
            return NULL;
        }
        rd6_program_append(result, &step);
    }
    return g_steal_pointer(&result);
}

double rd6_program_cycle_time_s(const Rd6Program *program, const Rd6Params *params, guint baud)
{
    guint count = rd6_program_count(program);
    gint64 speed_rpm = rd6_params_get(params, RD6_ROLE_WORK_SPEED);
    double pause_s = (double)rd6_params_get(params, RD6_ROLE_WINDOW_TIME) / 1000 +
                     (double)(CHARACTERS_PER_STEP * BITS_PER_CHARACTER) / MAX(baud, 1);
    const Rd6Step *first = NULL;
    const Rd6Step *before = NULL;
    double total_s = 0;

    for (guint i = rd6_program_next_enabled(program, 0); i < count;
         i = rd6_program_next_enabled(program, i + 1)) {
        const Rd6Step *step = rd6_program_step(program, i);
        if (before == NULL)
            first = before = step;
        total_s += rd6_travel_time_s(params, (gint64)step->position - before->position, speed_rpm) +
                   pause_s + rd6_step_wait_s(step);
        before = step;
    }
    if (first == NULL)
        return 0;
    return total_s +
           rd6_travel_time_s(params, (gint64)first->position - before->position, speed_rpm);
}

char *rd6_duration_text(double seconds)
{
    gint64 whole = llround(seconds);

    if (seconds < 59.95)
        return g_strdup_printf("%s s", rd6_fixed_text(seconds, 1).text);
    if (whole < 3600)
        return g_strdup_printf("%d:%02d min", (int)(whole / 60), (int)(whole % 60));
    return g_strdup_printf("%s:%02d:%02d h", rd6_integer_text(whole / 3600).text,
                           (int)(whole / 60 % 60), (int)(whole % 60));
}
