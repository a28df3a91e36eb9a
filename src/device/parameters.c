#include "device/parameters.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"

/* The encoder counts 32768 turns each way, of which the unit keeps one in reserve. */
#define USABLE_TURNS 32767
#define MAX_SCALING 4096
#define MAX_DELTA (MAX_SCALING * USABLE_TURNS - 1)
#define MAX_PRESET 268435456

static const Rd6Param table[RD6_N_PARAMS] = {
    [RD6_PARAM_DISTANCE_PER_REVOLUTION] =
        {"distance-per-revolution", N_("Distance per revolution"), N_("pulses"),
         N_("Pulses counted in one turn of the shaft. Set the preset again after a change."), 0x00,
         RD6_TYPE_U16, 1, MAX_SCALING, MAX_SCALING, RD6_GROUP_SCALING, RD6_PARAM_MOVES_ZERO, 1, 2},
    [RD6_PARAM_POSITION_WINDOW] = {"position-window", N_("Position window"), N_("pulses"),
                                   N_("How near the target counts as being there."), 0x01,
                                   RD6_TYPE_U16, 0, 65535, 1, RD6_GROUP_POSITION_LOOP,
                                   RD6_PARAM_IS_LENGTH, 0, 2},
    [RD6_PARAM_POSITION_WINDOW_TIME] =
        {"position-window-time", N_("Position window time"), N_("ms"),
         N_("How long the axis must stay in the window to be in position."), 0x02, RD6_TYPE_U16, 0,
         10000, 0, RD6_GROUP_POSITION_LOOP, 0, 13, 2},
    [RD6_PARAM_MAX_FOLLOWING_ERROR] =
        {"max-following-error", N_("Max following error"), N_("pulses"),
         N_("A larger lag behind the planned path halts the axis with an alarm."), 0x03,
         RD6_TYPE_U32, 0, 1000000, 50000, RD6_GROUP_POSITION_LOOP, RD6_PARAM_IS_LENGTH, 14, 4},
    [RD6_PARAM_KP] = {"kp", N_("Kp position loop"), NULL,
                      N_("Proportional gain. More follows closer; too much makes the axis swing."),
                      0x05, RD6_TYPE_U16, 0, 1000, 80, RD6_GROUP_POSITION_LOOP, 0, 11, 2},
    [RD6_PARAM_KI] = {"ki", N_("Ki position loop"), NULL,
                      N_("Integral gain. It removes a lasting error; too much overshoots."), 0x06,
                      RD6_TYPE_U16, 0, 1000, 10, RD6_GROUP_POSITION_LOOP, 0, 12, 2},
    [RD6_PARAM_ACCELERATION] = {"acceleration", N_("Acceleration"), N_("rev/s²"),
                                N_("How fast a jog or a move gains speed."), 0x07, RD6_TYPE_U16, 1,
                                500, 10, RD6_GROUP_MOTION, 0, 2, 2},
    [RD6_PARAM_DECELERATION] = {"deceleration", N_("Deceleration"), N_("rev/s²"),
                                N_("How fast the axis brakes, also on Stop."), 0x08, RD6_TYPE_U16,
                                1, 500, 10, RD6_GROUP_MOTION, 0, 3, 2},
    [RD6_PARAM_POSITIVE_DELTA] = {"positive-delta", N_("Positive delta"), N_("pulses"),
                                  N_("Travel from the preset up to limit switch +."), 0x09,
                                  RD6_TYPE_U32, 0, MAX_DELTA, MAX_DELTA, RD6_GROUP_TRAVEL,
                                  RD6_PARAM_IS_LENGTH | RD6_PARAM_IS_DELTA, 4, 4},
    [RD6_PARAM_NEGATIVE_DELTA] = {"negative-delta", N_("Negative delta"), N_("pulses"),
                                  N_("Travel from the preset down to limit switch −."), 0x0B,
                                  RD6_TYPE_U32, 0, MAX_DELTA, MAX_DELTA, RD6_GROUP_TRAVEL,
                                  RD6_PARAM_IS_LENGTH | RD6_PARAM_IS_DELTA, 5, 4},
    [RD6_PARAM_JOG_SPEED] = {"jog-speed", N_("Jog speed"), N_("rpm"), N_("Top speed of a jog."),
                             0x0D, RD6_TYPE_U16, 1, 3000, 2000, RD6_GROUP_MOTION, 0, 6, 2},
    [RD6_PARAM_WORK_SPEED] = {"work-speed", N_("Work speed"), N_("rpm"),
                              N_("Top speed of a move to a target."), 0x0E, RD6_TYPE_U16, 1, 3000,
                              2000, RD6_GROUP_MOTION, 0, 7, 2},
    [RD6_PARAM_CODE_SEQUENCE] = {"code-sequence", N_("Code sequence"), NULL,
                                 N_("0 counts up clockwise, 1 counter-clockwise, facing the shaft. "
                                    "Set the preset again after a change."),
                                 0x0F, RD6_TYPE_U16, 0, 1, 0, RD6_GROUP_SCALING,
                                 RD6_PARAM_MOVES_ZERO, 8, 1},
    [RD6_PARAM_OFFSET] =
        {"offset", N_("Offset"), N_("pulses"),
         N_("The encoder's count less the position. The unit sets it with the preset."), 0x10,
         RD6_TYPE_I32, G_MININT32, G_MAXINT32, 0, RD6_GROUP_TRAVEL,
         RD6_PARAM_IS_LENGTH | RD6_PARAM_IS_READ_ONLY, 0, 0},
    [RD6_PARAM_PRESET] = {"preset", N_("Preset"), N_("pulses"),
                          N_("The value that the present position takes when the zero is set."),
                          0x12, RD6_TYPE_I32, -MAX_PRESET, MAX_PRESET, 0, RD6_GROUP_TRAVEL,
                          RD6_PARAM_IS_LENGTH | RD6_PARAM_MOVES_ZERO, 9, 0},
    [RD6_PARAM_JOG_STEP_LENGTH] = {"jog-step-length", N_("Jog step length"), N_("pulses"),
                                   N_("Travel of one press with Jog step on."), 0x14, RD6_TYPE_U16,
                                   1, 10000, 1000, RD6_GROUP_MOTION, RD6_PARAM_IS_LENGTH, 10, 2},
};

const Rd6Param *rd6_param(Rd6ParamId id)
{
    g_assert(id < RD6_N_PARAMS);
    return &table[id];
}

const char *rd6_param_group_label(Rd6ParamGroup group)
{
    static const char *const labels[RD6_N_GROUPS] = {
        [RD6_GROUP_SCALING] = N_("Scaling and direction"),
        [RD6_GROUP_TRAVEL] = N_("Zero and travel"),
        [RD6_GROUP_MOTION] = N_("Speeds and ramps"),
        [RD6_GROUP_POSITION_LOOP] = N_("Position loop"),
    };
    return _(labels[group]);
}

gboolean rd6_param_by_key(const char *key, Rd6ParamId *id, GError **error)
{
    g_autofree char *plain = g_strdelimit(g_strstrip(g_ascii_strdown(key, -1)), "_ ", '-');
    g_autoptr(GString) keys = g_string_new(NULL);

    for (*id = 0; *id < RD6_N_PARAMS; ++*id) {
        if (g_str_equal(table[*id].key, plain))
            return TRUE;
        g_string_append_printf(keys, "%s%s", *id > 0 ? ", " : "", table[*id].key);
    }
    return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a parameter. The keys are: %s."), key,
                    keys->str);
}

gint64 rd6_param_max(Rd6ParamId id, const Rd6Params *params)
{
    if (!(table[id].flags & RD6_PARAM_IS_DELTA))
        return table[id].max;
    return CLAMP(params->value[RD6_PARAM_DISTANCE_PER_REVOLUTION], 1, MAX_SCALING) * USABLE_TURNS -
           1;
}

static gboolean in_range(Rd6ParamId id, gint64 value, const Rd6Params *params)
{
    return value >= table[id].min && value <= rd6_param_max(id, params);
}

gboolean rd6_param_check(Rd6ParamId id, gint64 value, const Rd6Params *params, GError **error)
{
    const Rd6Param *param = rd6_param(id);

    if (param->flags & RD6_PARAM_IS_READ_ONLY)
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s is read-only: the unit sets it."),
                        param->key);
    if (in_range(id, value, params))
        return TRUE;

    Rd6Number max = rd6_integer_text(rd6_param_max(id, params));
    if (param->flags & RD6_PARAM_IS_DELTA) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("%s cannot be %s: at %s pulses per revolution the range is 0 to %s."),
                        param->key, rd6_integer_text(value).text,
                        rd6_integer_text(params->value[RD6_PARAM_DISTANCE_PER_REVOLUTION]).text,
                        max.text);
    }
    return rd6_fail(error, RD6_ERROR_INVALID, _("%s cannot be %s: the range is %s to %s."),
                    param->key, rd6_integer_text(value).text, rd6_integer_text(param->min).text,
                    max.text);
}

Rd6Params rd6_params_factory(void)
{
    Rd6Params params;

    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++)
        params.value[id] = table[id].factory;
    return params;
}

Rd6Params rd6_params_decode(const guint16 words[RD6_PARAMETER_REGISTERS])
{
    Rd6Params params;

    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++)
        params.value[id] = rd6_type_decode(table[id].type, words + table[id].address);
    return params;
}

Rd6ParamSet rd6_params_invalid(const Rd6Params *params)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++) {
        if (!in_range(id, params->value[id], params))
            set |= RD6_PARAM_BIT(id);
    }
    return set;
}

Rd6ParamSet rd6_params_differences(const Rd6Params *a, const Rd6Params *b)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++) {
        if (a->value[id] != b->value[id])
            set |= RD6_PARAM_BIT(id);
    }
    return set;
}

Rd6ParamSet rd6_params_from_wrong_list(guint32 list)
{
    Rd6ParamSet set = 0;

    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++) {
        if (table[id].wrong_bit != 0 && (list & 1U << table[id].wrong_bit))
            set |= RD6_PARAM_BIT(id);
    }
    return set;
}

Rd6Limits rd6_params_limits(const Rd6Params *params)
{
    gint64 preset = params->value[RD6_PARAM_PRESET];

    return (Rd6Limits){preset - params->value[RD6_PARAM_NEGATIVE_DELTA],
                       preset + params->value[RD6_PARAM_POSITIVE_DELTA]};
}

gboolean rd6_params_check_target(const Rd6Params *params, gint64 target, GError **error)
{
    Rd6Limits limits = rd6_params_limits(params);

    /* A unit with wrong parameters can have limits that the target register cannot hold. */
    if (target >= MAX(limits.negative, G_MININT32) && target <= MIN(limits.positive, G_MAXINT32))
        return TRUE;
    return rd6_fail(
        error, RD6_ERROR_INVALID,
        _("The target %s lies past a limit switch. Choose a position from %s to %s pulses."),
        rd6_integer_text(target).text, rd6_integer_text(limits.negative).text,
        rd6_integer_text(limits.positive).text);
}
