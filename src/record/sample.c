#include "record/sample.h"

#include "base/i18n.h"
#include "model/registry.h"
#include "model/values.h"

#include <math.h>
#include <string.h>

#define TENTHS 10
/* Far past the motor's 3000 rpm: the zero was moved, not the shaft. */
#define IMPOSSIBLE_RPM 12000

#define BIT(channel) (1U << (channel))
#define ALL_CHANNELS (BIT(RD6_N_CHANNELS) - 1)
#define SLOW_CHANNELS                                                                              \
    (BIT(RD6_CHANNEL_MOTOR_TEMPERATURE) | BIT(RD6_CHANNEL_ELECTRONICS_TEMPERATURE) |               \
     BIT(RD6_CHANNEL_VOLTAGE) | BIT(RD6_CHANNEL_CURRENT))

/* A trace outlives its unit and may come from a file, so its channels belong to no model. */
static const struct {
    const char *key, *label;
    const char *unit; /* NULL for a length */
    int divisor, decimals;
} channels[RD6_N_CHANNELS] = {
    [RD6_CHANNEL_POSITION] = {"position", N_("Position")},
    [RD6_CHANNEL_UNIT_SPEED] = {"velocity_rpm", N_("Unit's speed (once a second)"), N_("rpm"), 1,
                                0},
    [RD6_CHANNEL_FOLLOWING_ERROR] = {"following_error", N_("Following error")},
    [RD6_CHANNEL_MOTOR_TEMPERATURE] = {"motor_temperature_c", N_("Motor temperature"), N_("°C"), 1,
                                       0},
    [RD6_CHANNEL_ELECTRONICS_TEMPERATURE] = {"electronics_temperature_c",
                                             N_("Electronics temperature"), N_("°C"), 1, 0},
    [RD6_CHANNEL_VOLTAGE] = {"voltage_mv", N_("Voltage"), N_("V"), 1000, 1},
    [RD6_CHANNEL_CURRENT] = {"current_ma", N_("Current"), N_("A"), 1000, 2},
    [RD6_CHANNEL_TARGET] = {"target", N_("Target")},
    [RD6_CHANNEL_DERIVED_SPEED] = {"derived_velocity_rpm", N_("Speed from position"), N_("rpm"),
                                   TENTHS, 0},
};

Rd6Legend rd6_legend_of(const Rd6Snapshot *snapshot)
{
    const Rd6Model *model = snapshot->model;

    if (model->menus != NULL)
        return (Rd6Legend){model, snapshot->reading.chosen};
    return (Rd6Legend){
        .profibus = model->profibus != NULL ? model : NULL,
        .total = snapshot->has_params ? rd6_params_get(&snapshot->params, RD6_ROLE_TOTAL) : 0,
        .travel_per_turn = snapshot->axis.label.travel_per_turn,
    };
}

const Rd6Model *rd6_legend_get_model(const Rd6Legend *legend)
{
    if (legend->drive != NULL)
        return legend->drive;
    return legend->profibus != NULL ? legend->profibus : rd6_model_default();
}

gboolean rd6_legend_equal(const Rd6Legend *a, const Rd6Legend *b)
{
    return a->profibus == b->profibus && rd6_legend_has_same_channels(a, b);
}

gboolean rd6_legend_has_same_channels(const Rd6Legend *a, const Rd6Legend *b)
{
    return a->drive == b->drive && a->chosen.count == b->chosen.count &&
           memcmp(a->chosen.numbers, b->chosen.numbers, sizeof a->chosen.numbers) == 0;
}

gboolean rd6_legend_get_number(const Rd6Legend *legend, Rd6Channel channel, guint *number)
{
    if (legend->drive == NULL || channel < RD6_CHANNEL_ANALOG_INPUT ||
        channel >= RD6_CHANNEL_CHOSEN + legend->chosen.count)
        return FALSE;
    if (channel == RD6_CHANNEL_ANALOG_INPUT)
        return rd6_menu_parse(rd6_quantity(legend->drive, RD6_QUANTITY_ANALOG_INPUT)->key, number,
                              NULL);
    *number = legend->chosen.numbers[channel - RD6_CHANNEL_CHOSEN];
    return TRUE;
}

gboolean rd6_model_has_channel(const Rd6Model *model, const Rd6Legend *legend, Rd6Channel channel)
{
    guint number = 0;

    if (legend->drive != NULL)
        return rd6_legend_get_number(legend, channel, &number);
    if (channel == RD6_CHANNEL_TARGET)
        return rd6_model_can(model, RD6_CAN_MOVE, NULL);
    if (channel == RD6_CHANNEL_DERIVED_SPEED)
        return rd6_param_id(model, RD6_ROLE_SCALING) != RD6_NO_PARAM;
    return rd6_quantity(model, (Rd6QuantityId)channel) != NULL;
}

gint64 rd6_sample_round_us(gint64 time_us)
{
    return (time_us + RD6_SAMPLE_TICK_US / 2) / RD6_SAMPLE_TICK_US * RD6_SAMPLE_TICK_US;
}

void rd6_sample_set(Rd6Sample *sample, Rd6Channel channel, gint32 value)
{
    sample->value[channel] = value;
    sample->known = (sample->known | BIT(channel)) & ALL_CHANNELS;
}

void rd6_sample_set_start_age(Rd6Sample *sample, gint64 age_us)
{
    age_us = CLAMP(age_us, RD6_SAMPLE_TICK_US, RD6_MAX_START_AGE_S * G_TIME_SPAN_SECOND);
    sample->start_age = (guint)(age_us / RD6_SAMPLE_TICK_US) & (BIT(RD6_START_AGE_BITS) - 1);
}

gint64 rd6_sample_get_start_us(const Rd6Sample *sample)
{
    return sample->time_us - (gint64)sample->start_age * RD6_SAMPLE_TICK_US;
}

gboolean rd6_sample_starts_from_rest(const Rd6Sample *sample, const Rd6Sample *previous)
{
    return sample->start_age != 0 && !(previous->states & RD6_STATE_RUNNING) &&
           rd6_sample_get_start_us(sample) > previous->time_us;
}

gboolean rd6_sample_has_moved(const Rd6Sample *sample, const Rd6Sample *earlier)
{
    gint64 travel =
        (gint64)sample->value[RD6_CHANNEL_POSITION] - earlier->value[RD6_CHANNEL_POSITION];

    return ABS(travel) > 2 * MAX(sample->position_window, 1);
}

/* The line may also fall silent on purpose, as while the unit saves. */
static gboolean follows_silence(const Rd6Snapshot *snapshot, gint64 silence_us)
{
    return !rd6_snapshot_is_fresh(snapshot, snapshot->reading.time_us + silence_us);
}

static void set_decimal(Rd6Sample *sample, Rd6Channel channel, Rd6Decimal value)
{
    gint64 stored =
        value != RD6_NO_VALUE ? rd6_decimal_scale(value, RD6_DRIVE_DECIMALS) : G_MAXINT64;

    if (ABS(stored) <= G_MAXINT32)
        rd6_sample_set(sample, channel, (gint32)stored);
}

static void take_drive_values(Rd6Sample *sample, const Rd6Reading *reading)
{
    sample->slow_measured = TRUE;
    set_decimal(sample, RD6_CHANNEL_ANALOG_INPUT, reading->value[RD6_QUANTITY_ANALOG_INPUT]);
    for (guint i = 0; i < reading->chosen.count; i++)
        set_decimal(sample, RD6_CHANNEL_CHOSEN + i, reading->value[RD6_QUANTITY_CHOSEN + i]);
}

Rd6Sample rd6_sample_take(const Rd6Snapshot *snapshot, Rd6Clock *clock, const Rd6Sample *previous)
{
    const Rd6Reading *reading = &snapshot->reading;
    gboolean slow_is_fresh = rd6_snapshot_slow_is_fresh(snapshot, reading->time_us);
    Rd6Sample sample = {
        .time_us = rd6_sample_round_us(rd6_clock_to_unix_us(clock, reading->time_us)),
        .alarms = reading->alarms,
        .states = reading->states,
        .slow_measured = reading->slow_time_us == reading->time_us,
    };

    for (const Rd6Quantity *each = snapshot->model->quantities; each->key != NULL; each++) {
        if (each->id < RD6_N_QUANTITIES && (slow_is_fresh || !each->is_slow) &&
            !(reading->unknown & 1U << each->id))
            rd6_sample_set(&sample, (Rd6Channel)each->id,
                           (gint32)rd6_reading_get(reading, each->id));
    }
    if (snapshot->model->menus != NULL)
        take_drive_values(&sample, reading);
    /* Without PC control the target is the PLC's, which only listening shows. */
    if (snapshot->has_target && (snapshot->in_control || snapshot->is_overheard))
        rd6_sample_set(&sample, RD6_CHANNEL_TARGET, snapshot->target);
    if (snapshot->has_params) {
        gint64 scaling = rd6_params_get(&snapshot->params, RD6_ROLE_SCALING);
        gint64 window = rd6_params_get(&snapshot->params, RD6_ROLE_WINDOW);

        if (scaling <= RD6_SAMPLE_MAX_SCALING)
            sample.distance_per_revolution = (guint)scaling & RD6_SAMPLE_MAX_SCALING;
        sample.position_window = (guint16)MIN(window, G_MAXUINT16);
    }
    if (previous != NULL) {
        sample.time_us = MAX(sample.time_us, previous->time_us + RD6_SAMPLE_TICK_US);
        sample.after_gap =
            reading->after_gap || follows_silence(snapshot, sample.time_us - previous->time_us);
    }
    return sample;
}

gboolean rd6_channel_is_slow(Rd6Channel channel)
{
    return (SLOW_CHANNELS & BIT(channel)) != 0;
}

const char *rd6_channel_key(Rd6Channel channel)
{
    return channels[channel].key;
}

guint rd6_sample_measured(const Rd6Sample *sample)
{
    return sample->slow_measured ? sample->known : sample->known & ~SLOW_CHANNELS;
}

void rd6_sample_derive(Rd6Sample *sample, const Rd6Sample *previous, const Rd6Legend *legend)
{
    sample->value[RD6_CHANNEL_DERIVED_SPEED] = 0;
    sample->known &= ALL_CHANNELS & ~BIT(RD6_CHANNEL_DERIVED_SPEED);
    if (previous == NULL || sample->after_gap || sample->distance_per_revolution == 0 ||
        sample->distance_per_revolution != previous->distance_per_revolution ||
        !(sample->known & previous->known & BIT(RD6_CHANNEL_POSITION)))
        return;

    double pulses =
        (double)sample->value[RD6_CHANNEL_POSITION] - previous->value[RD6_CHANNEL_POSITION];
    if (legend->total > 0)
        pulses = remainder(pulses, (double)legend->total);

    gint64 since_us = rd6_sample_starts_from_rest(sample, previous)
                          ? rd6_sample_get_start_us(sample)
                          : previous->time_us;
    double minutes = (double)(sample->time_us - since_us) / G_TIME_SPAN_MINUTE;
    double rpm = pulses / sample->distance_per_revolution / minutes;
    if (fabs(rpm) < IMPOSSIBLE_RPM)
        rd6_sample_set(sample, RD6_CHANNEL_DERIVED_SPEED, (gint32)lround(rpm * TENTHS));
}

static Rd6ChannelFormat number_format(const Rd6Model *drive, guint number)
{
    const char *label = rd6_number_label(drive, number);
    Rd6ParamId id = rd6_param_by_number(drive, number);
    const char *unit = id != RD6_NO_PARAM ? rd6_param(drive, id)->unit : NULL;
    g_autofree char *title =
        g_strjoin(" ", rd6_menu_text(number).text, label != NULL ? _(label) : NULL, NULL);

    return (Rd6ChannelFormat){g_intern_string(title), unit != NULL ? _(unit) : "",
                              pow(10, -RD6_DRIVE_DECIMALS), RD6_DRIVE_DECIMALS};
}

Rd6ChannelFormat rd6_channel_format(const Rd6Legend *legend, Rd6Channel channel, Rd6Scale scale)
{
    const char *label = _(channels[channel].label);
    guint number = 0;

    if (rd6_legend_get_number(legend, channel, &number))
        return number_format(legend->drive, number);
    /* An encoder sends its speed with each cycle, and the RD5's rpm come from its position. */
    if (channel == RD6_CHANNEL_UNIT_SPEED &&
        !rd6_model_is(rd6_legend_get_model(legend), rd6_model_default()))
        label = _("Speed");
    if (channels[channel].unit == NULL) {
        return (Rd6ChannelFormat){label, rd6_length_unit_symbol(scale.unit), scale.per_pulse,
                                  rd6_scale_decimals(scale)};
    }
    return (Rd6ChannelFormat){label, _(channels[channel].unit), 1.0 / channels[channel].divisor,
                              channels[channel].decimals};
}

Rd6Number rd6_channel_text(const Rd6Legend *legend, Rd6Channel channel, Rd6Scale scale,
                           double value)
{
    Rd6ChannelFormat format = rd6_channel_format(legend, channel, scale);

    return rd6_fixed_text(value * format.factor, format.decimals);
}

char *rd6_time_text(gint64 time_us, const char *format, int decimals)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(time_us / G_USEC_PER_SEC);

    if (time == NULL)
        return g_strdup("—");

    g_autofree char *whole = g_date_time_format(time, format);
    g_autofree char *fraction = g_strdup_printf(".%06d", (int)ABS(time_us % G_USEC_PER_SEC));
    return g_strdup_printf("%s%.*s", whole, decimals > 0 ? decimals + 1 : 0, fraction);
}
