/* The Lika Hx58 and the ELAP MEM-Bus. Both follow the Profibus profile for encoders of class 2: the
 * scaling comes with each Set_Prm, and the diagnosis shows what is in force. */
#include "model/encoders.h"
#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "model/help.h"
#include "model/identity.h"

/* Offsets in the diagnosis. */
enum {
    ALARMS = 7,
    MODE = 8,
    PHYSICAL_COUNTS = 10,
    PHYSICAL_TURNS = 14,
    SHORT_END = 16,
    WARNINGS = 19,
    SOFTWARE = 25,
    OFFSET = 31,
    COUNTS = 39,
    TOTAL = 43,
    SCALING_END = 47,
    MEM_BUS_PRESET = 59,
};

#define COUNTER_CLOCKWISE 0x01
#define LONG_DIAGNOSIS 0x40
#define WITH_SPEED 0x80

/* In Set_Prm, the counts and then the total follow the mode. */
#define HX58_MODE 10
#define MEM_BUS_MODE 8
#define PRM_LENGTH 21

enum {
    ID_COUNTS,
    ID_TOTAL,
    ID_DIRECTION,
    ID_OFFSET,
    ID_PRESET,
    ID_PHYSICAL_COUNTS,
    ID_PHYSICAL_TURNS,
    N_PARAMS
};

static const char *const groups[] = {N_("Scaling and direction"), N_("Zero"), N_("The encoder")};

static gint64 max_counts(const Rd6Params *unit)
{
    return unit->value[ID_PHYSICAL_COUNTS];
}

static gint64 max_total(const Rd6Params *unit)
{
    return MIN(unit->value[ID_COUNTS] * unit->value[ID_PHYSICAL_TURNS],
               rd6_param(unit->model, ID_TOTAL)->max);
}

static gint64 max_preset(const Rd6Params *unit)
{
    return unit->value[ID_TOTAL] - 1;
}

/* clang-format off */
#define PARAMS(counts, most_counts, turns, total) {                                                \
    {"distance-per-revolution", N_("Distance per revolution"), N_("pulses"),                       \
     RD6_HELP_DISTANCE_PER_REVOLUTION,          \
     1, most_counts, counts, 0, RD6_ROLE_SCALING, RD6_PARAM_MOVES_ZERO, 0, 4, max_counts},         \
    {"total-resolution", N_("Total resolution"), N_("pulses"),                                     \
     N_("The position returns to 0 after this many pulses. Set the preset again after a change."), \
     1, total, total, 0, RD6_ROLE_TOTAL, RD6_PARAM_IS_LENGTH | RD6_PARAM_MOVES_ZERO, 0, 4,         \
     max_total},                                                                                   \
    {"code-sequence", N_("Code sequence"), NULL,                                                   \
     RD6_HELP_CODE_SEQUENCE,                                                   \
     0, 1, 0, 0, RD6_ROLE_DIRECTION, RD6_PARAM_MOVES_ZERO, 0, 1},                                  \
    {"offset", N_("Offset"), N_("pulses"),                                                         \
     N_("The encoder calculates and stores this value when the preset is set."),                       \
     G_MININT32, G_MAXINT32, 0, 1, RD6_ROLE_OFFSET, RD6_PARAM_IS_LENGTH | RD6_PARAM_IS_READ_ONLY}, \
    {"preset", N_("Preset"), N_("pulses"),                                                         \
     N_("The value that the present position takes when the zero is set. "                         \
        "An encoder that does not report it shows 0 until you set it."),                           \
     0, (total) - 1, 0, 1, RD6_ROLE_PRESET, RD6_PARAM_IS_LENGTH | RD6_PARAM_MOVES_ZERO, 0, 0,      \
     max_preset},                                                                                  \
    {"physical-resolution", N_("Physical resolution"), N_("pulses"),                               \
     N_("The highest number of pulses that this encoder can count in one turn."),                               \
     1, most_counts, most_counts, 2, RD6_ROLE_NONE, RD6_PARAM_IS_READ_ONLY},                       \
    {"physical-turns", N_("Physical turns"), NULL,                                                 \
     N_("The number of turns that this encoder can count."),                                            \
     1, turns, turns, 2, RD6_ROLE_NONE, RD6_PARAM_IS_READ_ONLY},                                   \
}

#define PARAMETER_PLACES(mode, preset) {                                                           \
    {RD6_AREA_DP_DIAGNOSIS, COUNTS, RD6_TYPE_U32, NULL, RD6_FIELD_PARAMETER, (mode) + 1},          \
    {RD6_AREA_DP_DIAGNOSIS, TOTAL, RD6_TYPE_U32, NULL, RD6_FIELD_PARAMETER, (mode) + 5},           \
    {RD6_AREA_DP_DIAGNOSIS, MODE, RD6_TYPE_BIT_0, NULL, RD6_FIELD_PARAMETER, mode},                \
    {RD6_AREA_DP_DIAGNOSIS, OFFSET, RD6_TYPE_I32, NULL, RD6_FIELD_PARAMETER},                      \
    {RD6_AREA_DP_PRESET, preset, RD6_TYPE_U32, NULL, RD6_FIELD_PARAMETER},                         \
    {RD6_AREA_DP_DIAGNOSIS, PHYSICAL_COUNTS, RD6_TYPE_U32, NULL, RD6_FIELD_PARAMETER},             \
    {RD6_AREA_DP_DIAGNOSIS, PHYSICAL_TURNS, RD6_TYPE_U16, NULL, RD6_FIELD_PARAMETER},              \
}
/* clang-format on */

static const Rd6Quantity quantities[] = {
    {RD6_QUANTITY_POSITION, "position", N_("Position"), N_("pulses"), 1, 0, .is_length = TRUE},
    {RD6_QUANTITY_VELOCITY, "velocity_rpm", N_("Speed"), N_("rpm"), 1, 0},
    {0},
};

/* The battery comes first, so that the Hx58 can leave it out. */
static const Rd6Bit alarms[] = {
    {RD6_ALARM_BATTERY, "battery", N_("Battery low"),
     N_("The battery that keeps the turns and the zero is nearly empty."),
     N_("Note the position, and have the encoder serviced or replaced soon.")},
    {RD6_ALARM_FLASH, "memory-error", N_("Memory error"), N_("The encoder's memory has failed."),
     N_("Switch it off and on. If the alarm returns, replace the encoder.")},
    {RD6_ALARM_COUNTING, "position-error", N_("Position not valid"),
     N_("The encoder cannot read its position."),
     N_("Do not trust the position. Switch the encoder off and on, and check its zero.")},
    {0},
};

static const Rd6Bit no_states[] = {{0}};

/* The MEM-Bus sends no speed, so its readings leave out the first of these. */
static const Rd6Location inputs[] = {
    {RD6_AREA_DP_INPUTS, 4, RD6_TYPE_I32, N_("Speed"), RD6_FIELD_QUANTITY + RD6_QUANTITY_VELOCITY},
    {RD6_AREA_DP_INPUTS, 0, RD6_TYPE_I32, N_("Position"),
     RD6_FIELD_QUANTITY + RD6_QUANTITY_POSITION},
    {RD6_AREA_DP_DIAGNOSIS, ALARMS, RD6_TYPE_I8_LOW, N_("Alarms"), RD6_FIELD_ALARMS},
    {RD6_AREA_DP_DIAGNOSIS, WARNINGS, RD6_TYPE_U16, N_("Warnings"), RD6_FIELD_ALARMS},
    {RD6_AREA_DP_DIAGNOSIS, SOFTWARE, RD6_TYPE_U16, N_("Firmware version"), RD6_FIELD_FIRMWARE},
};

static gint64 from_wire(const Rd6Location *location, gint64 value)
{
    if (location->area != RD6_AREA_DP_DIAGNOSIS)
        return value;
    if (location->address == ALARMS)
        return (value & 0x01 ? RD6_ALARM_COUNTING : 0) | (value & 0x10 ? RD6_ALARM_FLASH : 0);
    if (location->address == WARNINGS)
        return value & 0x0020 ? RD6_ALARM_BATTERY : 0;
    /* 65536 does not fit into its two bytes. */
    return location->address == PHYSICAL_TURNS && value == G_MAXUINT16 ? value + 1 : value;
}

/* Another scaling or direction would shift the position, so we keep what is in force. */
static void prepare(const Rd6DpProfile *profile, const Rd6Bytes *diagnosis, Rd6Bytes *prm)
{
    guint mode = rd6_bytes_get(diagnosis, MODE, 1);
    gint64 counts = rd6_bytes_get(diagnosis, PHYSICAL_COUNTS, 4);
    gint64 turns = rd6_bytes_get(diagnosis, PHYSICAL_TURNS, 2);
    gint64 total = counts * (turns + (turns == G_MAXUINT16));

    prm->bytes[profile->mode_offset] = (guint8)(profile->mode | (mode & COUNTER_CLOCKWISE));
    if (diagnosis->length >= SCALING_END && (mode & RD6_MODE_SCALED) == RD6_MODE_SCALED) {
        counts = rd6_bytes_get(diagnosis, COUNTS, 4);
        total = rd6_bytes_get(diagnosis, TOTAL, 4);
    }
    if (diagnosis->length >= SHORT_END && total > 0) {
        rd6_bytes_put(prm, profile->mode_offset + 1, 4, counts);
        rd6_bytes_put(prm, profile->mode_offset + 5, 4, total);
    }
}

/* The Hx58's manual puts the mode two bytes later than other encoders have it. */
static gboolean is_proved(const Rd6DpProfile *profile, const Rd6Bytes *prm,
                          const Rd6Bytes *diagnosis, const Rd6Bytes *data)
{
    guint differences = rd6_bytes_get(diagnosis, MODE, 1) ^ prm->bytes[profile->mode_offset];

    return diagnosis->length >= SCALING_END &&
           !(differences & (RD6_MODE_SCALED | COUNTER_CLOCKWISE));
}

static gboolean check_identity(const Rd6Identity *identity, GError **error)
{
    return TRUE; /* it has no model word; the start-up has checked its ident and its data */
}

/* The totals that fit evenly into the encoder's own range are that range, halved again and again.
 */
static char *describe_red_zone(const Rd6Params *unit)
{
    gint64 counts = unit->value[ID_COUNTS], total = unit->value[ID_TOTAL];
    gint64 range = counts * unit->value[ID_PHYSICAL_TURNS];
    gint64 above = range;

    if (total < 1 || total > range || range % total == 0)
        return NULL;
    while (above % 2 == 0 && above / 2 > total)
        above /= 2;
    return g_strdup_printf(
        _("Red zone: the position jumps when the shaft enters the last %s turns of the encoder's "
          "range. Keep the travel out of them, or set total-resolution to %s or %s."),
        rd6_decimal_text((double)(range % total) / (double)counts, 3).text,
        rd6_integer_text(above % 2 == 0 ? above / 2 : 1).text, rd6_integer_text(above).text);
}

/* --- Hx58 --- */

static const Rd6Param hx58_params[N_PARAMS] = PARAMS(65536, 262144, 16384, 1 << 30);
static const Rd6Location hx58_places[N_PARAMS] = PARAMETER_PLACES(HX58_MODE, 0);

static gboolean may_be_hx58(guint ident, const Rd6Bytes *cfg)
{
    guint bytes = rd6_bytes_get(cfg, 0, 2);

    return cfg->length == 2 && (bytes == 0xD1E1 || bytes == 0xD3E1);
}

static gboolean check_hx58_params(const Rd6Params *unit, GError **error)
{
    return unit->value[ID_TOTAL] >= unit->value[ID_COUNTS] ||
           rd6_fail(error, RD6_ERROR_INVALID,
                    _("total-resolution must be at least one turn, which is %s pulses."),
                    rd6_integer_text(unit->value[ID_COUNTS]).text);
}

static const Rd6DpProfile hx58_profile = {
    .cfg = {2, {0xD3, 0xE1}},
    .prm = {PRM_LENGTH, {[HX58_MODE] = RD6_MODE_SCALED, 0, 0x01, 0, 0, 0x40, 0, 0, 0}},
    .mode_offset = HX58_MODE,
    .mode = RD6_MODE_SCALED | LONG_DIAGNOSIS | WITH_SPEED,
    .may_be = may_be_hx58,
    .prepare = prepare,
    .is_proved = is_proved,
    .from_wire = from_wire,
};

const Rd6Model rd6_model_hx58 = {
    .key = "hx58",
    .name = "Hx58",
    .abilities = RD6_CAN_PRESET | RD6_CAN_SET_ADDRESS,
    .writes_together = TRUE,
    .params = hx58_params,
    .n_params = N_PARAMS,
    .groups = groups,
    .n_groups = G_N_ELEMENTS(groups),
    .quantities = quantities,
    .alarms = alarms + 1,
    .states = no_states,
    .blocks[RD6_PROTOCOL_PROFIBUS] =
        {
            [RD6_BLOCK_FAST_READING] = {inputs, 3},
            [RD6_BLOCK_WHOLE_READING] = {inputs, 3},
            [RD6_BLOCK_IDENTITY] = {inputs, 5},
            [RD6_BLOCK_PARAMETERS] = {hx58_places, N_PARAMS},
        },
    .profibus = &hx58_profile,
    .check_identity = check_identity,
    .check_params = check_hx58_params,
    .describe_caution = describe_red_zone,
};

/* --- MEM-Bus --- */

#define MEM_BUS_IDENT 0x0CB7

static const Rd6Param mem_bus_params[N_PARAMS] = PARAMS(8192, 8192, 65536, 1 << 29);
static const Rd6Location mem_bus_places[N_PARAMS] = PARAMETER_PLACES(MEM_BUS_MODE, MEM_BUS_PRESET);

static gboolean may_be_mem_bus(guint ident, const Rd6Bytes *cfg)
{
    return ident == MEM_BUS_IDENT;
}

static const Rd6DpProfile mem_bus_profile = {
    .ident = MEM_BUS_IDENT,
    .cfg = {1, {0xF1}},
    .prm = {PRM_LENGTH, {[MEM_BUS_MODE] = RD6_MODE_SCALED, 0, 0, 0x20, 0, 0x20, 0, 0, 0}},
    .mode_offset = MEM_BUS_MODE,
    .mode = RD6_MODE_SCALED,
    .may_be = may_be_mem_bus,
    .prepare = prepare,
    .is_proved = is_proved,
    .from_wire = from_wire,
};

const Rd6Model rd6_model_mem_bus = {
    .key = "mem-bus",
    .name = "MEM-Bus",
    .abilities = RD6_CAN_PRESET,
    .derives_speed = TRUE,
    .writes_together = TRUE,
    .params = mem_bus_params,
    .n_params = N_PARAMS,
    .groups = groups,
    .n_groups = G_N_ELEMENTS(groups),
    .quantities = quantities,
    .alarms = alarms,
    .states = no_states,
    .blocks[RD6_PROTOCOL_PROFIBUS] =
        {
            [RD6_BLOCK_FAST_READING] = {inputs + 1, 3},
            [RD6_BLOCK_WHOLE_READING] = {inputs + 1, 3},
            [RD6_BLOCK_IDENTITY] = {inputs + 1, 4},
            [RD6_BLOCK_PARAMETERS] = {mem_bus_places, N_PARAMS},
        },
    .profibus = &mem_bus_profile,
    .check_identity = check_identity,
    .describe_caution = describe_red_zone,
};
