/* The simulated Hx58 and MEM-Bus, both multiturn. Their scaling lasts until the power goes, and
 * their offset is stored. */
#include "sim/dp-devices.h"
#include "sim/unit.h"

#include <math.h>

#define PRM_LENGTH 21
#define COUNTER_CLOCKWISE 0x01
#define CLASS_2 0x02
#define SCALING 0x08
#define LONG_DIAGNOSIS 0x40
#define WITH_SPEED 0x80
#define SET_PRESET 0x80000000U

typedef struct {
    guint mode_offset;
    gint64 counts, turns;
    guint preset_cycles;
} Encoder;

static const Encoder hx58 = {10, 65536, 16384, 3}, mem_bus = {8, 8192, 65536, 1};

static const Encoder *encoder_of(const Rd6SimUnit *unit)
{
    return unit->slave.device == &rd6_sim_dp_hx58 ? &hx58 : &mem_bus;
}

static guint mode_of(const Rd6SimUnit *unit)
{
    return rd6_bytes_get(&unit->slave.prm, encoder_of(unit)->mode_offset, 1);
}

static gint64 get(const Rd6SimUnit *unit, Rd6ParamRole role)
{
    return rd6_params_get(&unit->truth.params, role);
}

static gint64 wrap(gint64 value, gint64 range)
{
    return (value % range + range) % range;
}

/* What is left over of the encoder's range, the red zone, is counted so as to end at the total. */
static gint64 count_of(const Rd6SimUnit *unit)
{
    gint64 total = MAX(get(unit, RD6_ROLE_TOTAL), 1);
    gint64 range = MAX(get(unit, RD6_ROLE_SCALING), 1) * encoder_of(unit)->turns;
    gint64 count = wrap(llround(rd6_sim_unit_pulses(unit, unit->axis.shaft)), range);

    return count >= range - range % total ? total - (range - count) : count % total;
}

static Rd6Bytes inputs(const Rd6SimUnit *unit)
{
    Rd6Bytes data = {0};

    rd6_bytes_put(
        &data, 0, 4,
        wrap(count_of(unit) - get(unit, RD6_ROLE_OFFSET), MAX(get(unit, RD6_ROLE_TOTAL), 1)));
    if (unit->slave.cfg.bytes[0] == 0xD3)
        rd6_bytes_put(&data, 4, 4,
                      llround(unit->spin_rpm * copysign(1, rd6_sim_unit_pulses(unit, 1))));
    return data;
}

static void take_outputs(Rd6SimUnit *unit, const Rd6Bytes *before, const Rd6Bytes *outputs)
{
    guint32 word = rd6_bytes_get(outputs, 0, 4);
    gint64 preset = word & ~SET_PRESET;

    unit->slave.held_cycles = word & SET_PRESET ? unit->slave.held_cycles + 1 : 0;
    if (unit->slave.held_cycles != encoder_of(unit)->preset_cycles ||
        preset >= get(unit, RD6_ROLE_TOTAL))
        return;

    gint64 offset = count_of(unit) - preset;
    unit->truth.writes++;
    for (guint i = 0; i < 2; i++) {
        Rd6Params *params = i == 0 ? &unit->truth.params : &unit->truth.flash;
        rd6_params_set(params, RD6_ROLE_PRESET, preset);
        rd6_params_set(params, RD6_ROLE_OFFSET, offset);
    }
}

static gboolean take_prm(Rd6SimUnit *unit, const Rd6Bytes *prm)
{
    const Encoder *encoder = encoder_of(unit);
    guint mode = rd6_bytes_get(prm, encoder->mode_offset, 1);
    gint64 counts = encoder->counts, total = encoder->counts * encoder->turns;

    if ((mode & (CLASS_2 | SCALING)) == (CLASS_2 | SCALING)) {
        counts = MIN(rd6_bytes_get(prm, encoder->mode_offset + 1, 4), counts);
        total = MIN(rd6_bytes_get(prm, encoder->mode_offset + 5, 4), total);
    }
    if (prm->length != PRM_LENGTH || counts == 0 || total == 0 ||
        (encoder == &hx58 && (total < counts || total > counts * encoder->turns)))
        return FALSE;
    rd6_params_set(&unit->truth.params, RD6_ROLE_SCALING, counts);
    rd6_params_set(&unit->truth.params, RD6_ROLE_TOTAL, MIN(total, counts * encoder->turns));
    rd6_params_set(&unit->truth.params, RD6_ROLE_DIRECTION, mode & COUNTER_CLOCKWISE);
    return TRUE;
}

static gboolean take_cfg(Rd6SimUnit *unit, const Rd6Bytes *cfg)
{
    Rd6Bytes wanted = unit->slave.device->cfg;

    if (encoder_of(unit) == &hx58 && (mode_of(unit) & WITH_SPEED))
        wanted = RD6_BYTES(0xD3, 0xE1);
    return rd6_bytes_equal(cfg, &wanted);
}

static void add_diagnosis(const Rd6SimUnit *unit, Rd6Bytes *diagnosis)
{
    const Encoder *encoder = encoder_of(unit);
    guint causes = unit->alarm_causes;

    rd6_bytes_put(diagnosis, 7, 1,
                  (causes & RD6_ALARM_COUNTING ? 0x01 : 0) | (causes & RD6_ALARM_FLASH ? 0x10 : 0));
    rd6_bytes_put(diagnosis, 8, 1, mode_of(unit));
    rd6_bytes_put(diagnosis, 9, 1, 1);
    rd6_bytes_put(diagnosis, 10, 4, encoder->counts);
    rd6_bytes_put(diagnosis, 14, 2, MIN(encoder->turns, 65535));
    if (mode_of(unit) & (encoder == &hx58 ? LONG_DIAGNOSIS : CLASS_2)) {
        rd6_bytes_put(diagnosis, 19, 2, causes & RD6_ALARM_BATTERY ? 0x0020 : 0);
        rd6_bytes_put(diagnosis, 25, 2, unit->boot.version);
        rd6_bytes_put(diagnosis, 31, 4, get(unit, RD6_ROLE_OFFSET));
        rd6_bytes_put(diagnosis, 39, 4, get(unit, RD6_ROLE_SCALING));
        rd6_bytes_put(diagnosis, 43, 4, get(unit, RD6_ROLE_TOTAL));
        rd6_bytes_put(diagnosis, 59, 4, encoder == &mem_bus ? get(unit, RD6_ROLE_PRESET) : 0);
    }
    diagnosis->bytes[6] = (guint8)(diagnosis->length - 6);
}

/* The Hx58's real ident number is not known. Its address switches are set to 126. */
const Rd6SimDpDevice rd6_sim_dp_hx58 = {
    "hx58",       0x7E58, {2, {0xD1, 0xE1}}, TRUE, take_prm, take_cfg,
    take_outputs, inputs, add_diagnosis,
};

const Rd6SimDpDevice rd6_sim_dp_mem_bus = {
    "mem-bus", 0x0CB7, {1, {0xF1}}, FALSE, take_prm, take_cfg, take_outputs, inputs, add_diagnosis,
};
