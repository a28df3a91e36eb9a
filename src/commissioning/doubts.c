#include "commissioning/doubts.h"

#include "base/i18n.h"
#include "commissioning/limits.h"
#include "commissioning/speeds.h"

#include <math.h>

/* Each figure divides the travel. */
#define BRAKING_DOUBTED 4
#define WORK_BRAKING_SUGGESTED 10
#define JOG_BRAKING_SUGGESTED 50

static const struct {
    Rd6ParamRole role;
    gint64 doubted, suggested; /* these divide the travel too */
    double most_turns;         /* of a suggestion */
} lengths[] = {
    {RD6_ROLE_MAX_FOLLOWING_ERROR, 10, 20, 2},
    {RD6_ROLE_WINDOW, 100, 1000, 0.01},
    {RD6_ROLE_JOG_STEP, 4, 100, 0.25},
};

static void explain_length(GString *text, Rd6ParamRole role, const char *length)
{
    if (role == RD6_ROLE_MAX_FOLLOWING_ERROR)
        g_string_append_printf(text,
                               _("The max following error is %s. A blocked axis raises the alarm "
                                 "only after that distance."),
                               length);
    else if (role == RD6_ROLE_WINDOW)
        g_string_append_printf(text,
                               _("The position window is %s. The axis would count as in position "
                                 "that far from its target."),
                               length);
    else
        g_string_append_printf(
            text, _("The jog step length is %s. One press would move the axis that far."), length);
    g_string_append_c(text, '\n');
}

/* In pulses; 0 without both limit switches. */
static gint64 travel_of(const Rd6Params *params)
{
    Rd6Limits limits = rd6_limits_of(params);

    if (!rd6_limit_is_set(limits.negative) || !rd6_limit_is_set(limits.positive))
        return 0;
    return limits.positive - limits.negative;
}

static gboolean is_too_long(const Rd6Params *params, gsize row)
{
    return travel_of(params) > 0 && rd6_params_get(params, lengths[row].role) >
                                        MAX(travel_of(params) / lengths[row].doubted, 1);
}

char *rd6_doubts_explain(const Rd6Snapshot *snapshot, const Rd6Params *params)
{
    gint64 travel = travel_of(params);
    gint64 braking = rd6_braking_distance(params, rd6_top_speed(params));
    g_autoptr(GString) text = g_string_new(NULL);

    for (gsize row = 0; row < G_N_ELEMENTS(lengths); row++) {
        gint64 length = rd6_params_get(params, lengths[row].role);
        if (is_too_long(params, row))
            explain_length(text, lengths[row].role, rd6_snapshot_format(snapshot, length).text);
    }
    if (travel > 0 && braking > travel / BRAKING_DOUBTED) {
        g_autofree char *speed = rd6_speed_describe(snapshot, rd6_top_speed(params));
        g_string_append_printf(text, _("At %s, the axis needs %s to stop."), speed,
                               rd6_snapshot_format(snapshot, braking).text);
        g_string_append_c(text, '\n');
    }
    if (text->len == 0)
        return NULL;
    g_string_append_printf(text, _("The travel between the limit switches is only %s."),
                           rd6_snapshot_format(snapshot, travel).text);
    return g_strdup(text->str);
}

void rd6_doubts_correct_lengths(Rd6Params *params)
{
    double turn = (double)rd6_params_get(params, RD6_ROLE_SCALING);

    for (gsize row = 0; row < G_N_ELEMENTS(lengths); row++) {
        gint64 value = MIN(travel_of(params) / lengths[row].suggested,
                           llround(lengths[row].most_turns * turn));
        if (is_too_long(params, row))
            rd6_params_set(params, lengths[row].role, MAX(value, 1));
    }
}

static void suggest_speed(Rd6Params *params, Rd6ParamRole role, gint64 braking)
{
    Rd6ParamId id = rd6_param_id(params->model, role);
    gint64 speed = MIN(rd6_param(params->model, id)->factory, rd6_param_max(id, params));

    while (speed > 1 && rd6_braking_distance(params, speed) > braking)
        speed -= speed > 100 ? (speed - 1) % 50 + 1 : 1;
    params->value[id] = speed;
}

void rd6_doubts_suggest_speeds(Rd6Params *params)
{
    if (travel_of(params) == 0)
        return;
    suggest_speed(params, RD6_ROLE_JOG_SPEED, travel_of(params) / JOG_BRAKING_SUGGESTED);
    suggest_speed(params, RD6_ROLE_WORK_SPEED, travel_of(params) / WORK_BRAKING_SUGGESTED);
}
