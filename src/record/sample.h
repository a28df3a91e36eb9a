/* One reading as the scope keeps it, and the table of its channels. */
#pragma once

#include "base/clock.h"
#include "model/scale.h"
#include "unit/snapshot.h"

/* The first channels are the quantities of a reading, under the same numbers. */
typedef enum {
    RD6_CHANNEL_POSITION = RD6_QUANTITY_POSITION,
    RD6_CHANNEL_UNIT_SPEED = RD6_QUANTITY_VELOCITY,
    RD6_CHANNEL_FOLLOWING_ERROR = RD6_QUANTITY_FOLLOWING_ERROR,
    RD6_CHANNEL_MOTOR_TEMPERATURE = RD6_QUANTITY_MOTOR_TEMPERATURE,
    RD6_CHANNEL_ELECTRONICS_TEMPERATURE = RD6_QUANTITY_ELECTRONICS_TEMPERATURE,
    RD6_CHANNEL_VOLTAGE = RD6_QUANTITY_VOLTAGE,
    RD6_CHANNEL_CURRENT = RD6_QUANTITY_CURRENT,
    RD6_CHANNEL_TARGET = RD6_N_QUANTITIES,
    RD6_CHANNEL_DERIVED_SPEED, /* in 0.1 rpm: the mean since the sample before, or the start */
    RD6_N_CHANNELS,

    /* A drive has none of the above, so its values take their room; see Rd6Legend. In thousandths.
     */
    RD6_CHANNEL_ANALOG_INPUT = RD6_CHANNEL_MOTOR_TEMPERATURE,
    RD6_CHANNEL_CHOSEN, /* the first of RD6_MAX_CHOSEN */
} Rd6Channel;

/* What the channels and bits of a run of samples mean. Zeros stand for an RD6 on Modbus. */
typedef struct {
    const Rd6Model *drive; /* one with `menus` */
    Rd6Chosen chosen;
    const Rd6Model *profibus;  /* a model on Profibus, which has its own alarms and quantities */
    gint64 total;              /* at which an encoder's position now returns to 0; else 0 */
    Rd6Length travel_per_turn; /* of the axis, as far as it is known */
} Rd6Legend;

#define RD6_DRIVE_DECIMALS 3

Rd6Legend rd6_legend_of(const Rd6Snapshot *snapshot);
gboolean rd6_legend_has_same_channels(const Rd6Legend *a, const Rd6Legend *b);
/* Whether the bits mean the same too. The total and the travel per turn may differ. */
gboolean rd6_legend_equal(const Rd6Legend *a, const Rd6Legend *b);
/* The model that names the bits. */
const Rd6Model *rd6_legend_get_model(const Rd6Legend *legend);
/* The number of the drive's parameter in `channel`. FALSE if there is none. */
gboolean rd6_legend_get_number(const Rd6Legend *legend, Rd6Channel channel, guint *number);

/* Whether a trace of `model` with this legend can have values in `channel`. */
gboolean rd6_model_has_channel(const Rd6Model *model, const Rd6Legend *legend, Rd6Channel channel);

/* Times are multiples of this, so that a spreadsheet's 15 digits hold them. */
#define RD6_SAMPLE_TICK_US 100
#define RD6_MAX_START_AGE_S 100
#define RD6_START_AGE_BITS 20
#define RD6_SAMPLE_MAX_SCALING 0x1FFFF /* an encoder may have 65536 pulses in a turn */

typedef struct {
    gint64 time_us; /* since 1970, as are all times in this folder */
    gint32 value[RD6_N_CHANNELS];
    guint16 alarms, states;
    guint64 position_window : 16;
    guint64 distance_per_revolution : 17; /* 0 if unknown */
    guint64 known : RD6_N_CHANNELS;       /* a bit for each channel that has a value */
    guint64 after_gap : 1;
    guint64 slow_measured : 1; /* else the slow values are carried over from an earlier sample */
    /* In the first sample of a move that we started, the ticks since the command. Else 0. */
    guint64 start_age : RD6_START_AGE_BITS;
} Rd6Sample;

/* `previous` is NULL for the first sample. The derived speed is left to the trace. */
Rd6Sample rd6_sample_take(const Rd6Snapshot *snapshot, Rd6Clock *clock, const Rd6Sample *previous);
gint64 rd6_sample_round_us(gint64 time_us);

static inline gboolean rd6_sample_has(const Rd6Sample *sample, Rd6Channel channel)
{
    return (sample->known >> channel & 1) != 0;
}

void rd6_sample_set(Rd6Sample *sample, Rd6Channel channel, gint32 value);
/* Marks it as the first of a move that was commanded `age_us` before. */
void rd6_sample_set_start_age(Rd6Sample *sample, gint64 age_us);
/* The time of that command; for any other sample, its own. */
gint64 rd6_sample_get_start_us(const Rd6Sample *sample);
/* Whether the axis stood at `previous` and until the command that `sample` is the first of. */
gboolean rd6_sample_starts_from_rest(const Rd6Sample *sample, const Rd6Sample *previous);
/* Whether their positions differ by more than an axis at standstill may hunt. */
gboolean rd6_sample_has_moved(const Rd6Sample *sample, const Rd6Sample *earlier);
/* A bit for each channel that was measured for this very sample. */
guint rd6_sample_measured(const Rd6Sample *sample);
/* Sets or clears the derived speed. `previous` may be NULL. */
void rd6_sample_derive(Rd6Sample *sample, const Rd6Sample *previous, const Rd6Legend *legend);

/* How a channel is shown to people. */
typedef struct {
    const char *label, *unit; /* translated */
    double factor;            /* the shown value for a stored 1 */
    int decimals;
} Rd6ChannelFormat;

Rd6ChannelFormat rd6_channel_format(const Rd6Legend *legend, Rd6Channel channel, Rd6Scale scale);
/* A stored value as shown, without its unit. */
Rd6Number rd6_channel_text(const Rd6Legend *legend, Rd6Channel channel, Rd6Scale scale,
                           double value);
gboolean rd6_channel_is_slow(Rd6Channel channel);
/* Its column in a trace file. */
const char *rd6_channel_key(Rd6Channel channel);

/* Local time in a format of g_date_time_format(), followed by `decimals` digits of the second. */
char *rd6_time_text(gint64 time_us, const char *format, int decimals);
