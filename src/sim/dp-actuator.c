/* The Profibus side of the simulated RD6 and RD5: their cyclic data and their parameter channel. */
#include "sim/control-word.h"
#include "sim/dp-devices.h"

#include <math.h>

#define RESERVED_END 10 /* in Set_Prm; the module "no param" ends here */
#define NUMBER 8
#define VALUE 9
#define WRITE 0x80

typedef enum {
    PRESET,
    OFFSET,
    SPEED,
    ELECTRONICS_C,
    MOTOR_C,
    CURRENT,
    FOLLOWING_ERROR,
    SOFTWARE,
    HARDWARE,
    LIMIT_POSITIVE,
    LIMIT_NEGATIVE,
    WRONG_LIST,
    N_OTHERS
} Other;

typedef struct {
    guint first_index;
    const char *keys[21]; /* in the order of the indexes, and of Set_Prm */
    guint8 sizes[20];     /* in Set_Prm */
    guint8 others[N_OTHERS];
    guint hardware;
    guint bad_index_alarm, lost_alarm;
} Layout;

static const Layout rd6 = {
    0x00,
    {"distance-per-revolution", "position-window", "position-window-time", "max-following-error",
     "kp", "ki", "acceleration", "deceleration", "positive-delta", "negative-delta", "jog-speed",
     "work-speed", "code-sequence", "jog-step-length"},
    {2, 2, 2, 4, 2, 2, 2, 2, 4, 4, 2, 2, 1, 2},
    {0x0E, 0x0F, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x19},
    0x1101,
    1 << 11,
};

/* clang-format off */
static const Layout rd5 = {
    0x01,
    {"distance-per-revolution", "position-window", "position-window-time", "max-following-error",
     "kp", "ki", "acceleration", "deceleration", "positive-delta", "negative-delta", "jog-speed",
     "work-speed", "breakaway-time", "code-sequence", "current-kp", "current-ki", "max-current",
     "breakaway-current", "gear-ratio", "jog-step-length"},
    {4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4},
    {0x28, 0x2F, 0x29, 0x2A, 0xFF, 0x2B, 0x2C, 0x2D, 0x2E, 0x30, 0x31, 0x32},
    0x2101,
    1 << 9,
    1 << 13,
};
/* clang-format on */

static const Layout *layout_of(const Rd6SimUnit *unit)
{
    return unit->slave.device == &rd6_sim_dp_rd5 ? &rd5 : &rd6;
}

static Other other_at(const Layout *layout, guint index)
{
    Other other = 0;

    while (other < N_OTHERS && layout->others[other] != index)
        other++;
    return other;
}

static Rd6ParamId param_at(const Rd6SimUnit *unit, guint index)
{
    const Layout *layout = layout_of(unit);
    Other other = other_at(layout, index);
    guint place = index - layout->first_index;
    const char *key = other == PRESET                      ? "preset"
                      : other == OFFSET                    ? "offset"
                      : place < G_N_ELEMENTS(layout->keys) ? layout->keys[place]
                                                           : NULL;
    Rd6ParamId id = RD6_NO_PARAM;

    if (key != NULL)
        rd6_param_by_key(unit->truth.params.model, key, &id, NULL);
    return id;
}

static gint64 value_at(const Rd6SimUnit *unit, guint index)
{
    const Layout *layout = layout_of(unit);
    const Rd6Params *params = &unit->truth.params;
    Rd6ParamId id = param_at(unit, index);

    switch (other_at(layout, index)) {
    case SPEED:
        return layout == &rd6 ? unit->velocity_rpm
                              : unit->velocity_rpm * rd6_params_get(params, RD6_ROLE_SCALING) / 60;
    case ELECTRONICS_C:
        return rd6_sim_unit_electronics_c(unit);
    case MOTOR_C:
        return rd6_sim_unit_motor_c(unit);
    case CURRENT:
        return llround(rd6_sim_unit_current_ma(unit));
    case FOLLOWING_ERROR:
        return llround(rd6_sim_unit_pulses(unit, unit->axis.plan - unit->axis.shaft));
    case SOFTWARE:
        return unit->boot.version;
    case HARDWARE:
        return layout->hardware | (unit->slave.has_brake ? 0x80 : 0);
    case LIMIT_POSITIVE:
        return rd6_params_limits(params).positive;
    case LIMIT_NEGATIVE:
        return rd6_params_limits(params).negative;
    case WRONG_LIST:
        return rd6_sim_unit_wrong_list(unit);
    default:
        return id != RD6_NO_PARAM ? params->value[id] : 0;
    }
}

static guint16 in_byte_order(const Rd6SimUnit *unit, guint word)
{
    return (guint16)(unit->slave.swaps_bytes ? GUINT16_SWAP_LE_BE(word) : word);
}

static Rd6Bytes inputs(const Rd6SimUnit *unit)
{
    const Layout *layout = layout_of(unit);
    Rd6SimTruth truth = rd6_sim_unit_truth(unit);
    guint number = unit->slave.outputs.bytes[NUMBER];
    Rd6Bytes data = {14};

    guint alarms = (truth.alarms & ~(RD6_ALARM_BAD_INDEX | RD6_ALARM_WATCHDOG)) |
                   (truth.alarms & RD6_ALARM_BAD_INDEX ? layout->bad_index_alarm : 0) |
                   (truth.alarms & RD6_ALARM_WATCHDOG ? layout->lost_alarm : 0);
    rd6_bytes_put(&data, 0, 2, in_byte_order(unit, truth.states));
    rd6_bytes_put(&data, 2, 2, in_byte_order(unit, alarms));
    rd6_bytes_put(&data, 4, 4, truth.position);
    /* The guides do not say whether the write bit is repeated, so one model does each. */
    rd6_bytes_put(&data, NUMBER, 1, layout == &rd6 ? number : number & ~WRITE);
    rd6_bytes_put(&data, VALUE, 4, value_at(unit, number & ~WRITE));
    return data;
}

static void serve_channel(Rd6SimUnit *unit, const Rd6Bytes *before, const Rd6Bytes *outputs,
                          Rd6SimWrite *write)
{
    const Layout *layout = layout_of(unit);
    Rd6Params *params = &unit->truth.params;
    guint index = outputs->bytes[NUMBER] & ~WRITE;
    gboolean rises = !(before->bytes[NUMBER] & WRITE);
    gint32 value = (gint32)rd6_bytes_get(outputs, VALUE, 4);
    Rd6ParamId id = param_at(unit, index);

    if (id == RD6_NO_PARAM && other_at(layout, index) == N_OTHERS && index != 0) {
        unit->truth.undocumented++;
        rd6_sim_unit_raise(unit, RD6_ALARM_BAD_INDEX);
    }
    if (!(outputs->bytes[NUMBER] & WRITE))
        return;
    unit->truth.writes += rises;
    if (id == RD6_NO_PARAM || (rd6_param(params->model, id)->flags & RD6_PARAM_IS_READ_ONLY)) {
        unit->truth.undocumented++;
        rd6_sim_unit_raise(unit, RD6_ALARM_READ_ONLY);
        return;
    }
    if (other_at(layout, index) == PRESET)
        write->zeroes = layout == &rd5 ? rises : value != params->value[id];
    params->value[id] = value;
    unit->truth.invalid_writes += rises && rd6_sim_unit_rejected(unit) != 0;
}

static void take_outputs(Rd6SimUnit *unit, const Rd6Bytes *before, const Rd6Bytes *outputs)
{
    gboolean is_rd5 = layout_of(unit) == &rd5;
    guint word = in_byte_order(unit, rd6_bytes_get(outputs, 0, 2));
    guint unused = 1 << 5 | RD6_CONTROL_WATCHDOG | 0xE000 | (is_rd5 ? RD6_CONTROL_PRESET : 0);
    gint32 target = (gint32)rd6_bytes_get(outputs, 4, 4);
    Rd6SimWrite write = {unit->truth.params, !is_rd5 && target != unit->truth.target};

    if (unit->slave.prm.length > RESERVED_END)
        unused |= RD6_CONTROL_SAVE | RD6_CONTROL_DEFAULTS;
    unit->truth.undocumented += (word & unused) != 0;
    rd6_sim_unit_store_word(unit, (word & ~unused) ^ (is_rd5 ? RD6_CONTROL_RELEASE_TORQUE : 0));
    unit->truth.extra_commands = RD6_EXTRA_PC_CONTROL;
    unit->truth.target = target;
    serve_channel(unit, before, outputs, &write);
    rd6_sim_control_obey(unit, &write);
}

/* The full module overwrites every value, though not in the flash. */
static gboolean take_prm(Rd6SimUnit *unit, const Rd6Bytes *prm)
{
    const Layout *layout = layout_of(unit);
    Rd6Params params = unit->truth.params;
    guint offset = RESERVED_END;

    if (rd6_bytes_get(prm, RD6_PRM_USER, 3) != 0)
        return FALSE;
    if (prm->length == RESERVED_END)
        return TRUE;
    for (guint i = 0; layout->keys[i] != NULL; offset += layout->sizes[i++])
        params.value[param_at(unit, layout->first_index + i)] =
            rd6_bytes_get(prm, offset, layout->sizes[i]);
    if (prm->length != offset || rd6_params_invalid(&params) != 0)
        return FALSE;
    unit->truth.params = params;
    return TRUE;
}

static gboolean take_cfg(Rd6SimUnit *unit, const Rd6Bytes *cfg)
{
    return rd6_bytes_equal(cfg, &unit->slave.device->cfg);
}

static void lose_master(Rd6SimUnit *unit)
{
    rd6_sim_unit_raise(unit, RD6_ALARM_WATCHDOG);
}

/* The RD6's real ident number is not known. */
const Rd6SimDpDevice rd6_sim_dp_rd6 = {
    "rd6", 0x7E06, {2, {0xD6, 0xE6}}, FALSE, take_prm, take_cfg, take_outputs, inputs,
};

const Rd6SimDpDevice rd6_sim_dp_rd5 = {
    "rd5",  0x1655, {2, {0xD6, 0xE6}}, FALSE, take_prm, take_cfg, take_outputs,
    inputs, NULL,   lose_master,
};
