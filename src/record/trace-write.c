/* Writing a trace as CSV. */
#include "record/trace-file.h"

#include "base/i18n.h"
#include "files/writer.h"
#include "record/trace-columns.h"

#define TIME_DECIMALS 4
/* A spreadsheet would turn a bare 7.10 into 7.1. */
#define NUMBERED_COLUMN "parameter_"

static const char *axis_key(Rd6Column column)
{
    static const char *const keys[RD6_N_COLUMNS] = {
        [RD6_COLUMN_TIME] = "time",
        [RD6_COLUMN_ALARMS] = "alarms",
        [RD6_COLUMN_STATES] = "states",
        [RD6_COLUMN_AFTER_GAP] = "after_gap",

        [RD6_COLUMN_SLOW_MEASURED] = "slow_measured",
        [RD6_COLUMN_START_AGE] = "since_start_s",
        [RD6_COLUMN_DISTANCE_PER_REVOLUTION] = "distance_per_revolution",
        [RD6_COLUMN_POSITION_WINDOW] = "position_window",
        [RD6_COLUMN_PROFIBUS_MODEL] = "profibus_model",
        [RD6_COLUMN_ELAPSED] = "elapsed_s",
        [RD6_COLUMN_TRAVEL] = "travel_per_turn",
    };

    if (column == RD6_COLUMN_TARGET)
        return rd6_channel_key(RD6_CHANNEL_TARGET);
    if (column == RD6_COLUMN_DERIVED_SPEED)
        return rd6_channel_key(RD6_CHANNEL_DERIVED_SPEED);
    return keys[column] != NULL ? keys[column]
                                : rd6_channel_key((Rd6Channel)(column - RD6_COLUMN_FIRST_QUANTITY));
}

Rd6Number rd6_column_key(const Rd6Legend *legend, Rd6Column column)
{
    gboolean is_common = column == RD6_COLUMN_TIME || column == RD6_COLUMN_ELAPSED ||
                         (column >= RD6_COLUMN_ALARMS && column <= RD6_COLUMN_AFTER_GAP);
    Rd6Number key = {""};
    guint number = 0;

    if (legend->drive == NULL || is_common)
        g_strlcpy(key.text, axis_key(column), sizeof key.text);
    else if (rd6_legend_get_number(legend, (Rd6Channel)(column - RD6_COLUMN_FIRST_QUANTITY),
                                   &number))
        g_snprintf(key.text, sizeof key.text, NUMBERED_COLUMN "%s", rd6_menu_text(number).text);
    return key;
}

const Rd6Bit *rd6_column_bits(const Rd6Legend *legend, Rd6Column column)
{
    const Rd6Model *model = rd6_legend_get_model(legend);

    return column == RD6_COLUMN_ALARMS ? model->alarms : model->states;
}

static gboolean is_written(const Rd6Legend *legend, Rd6Column column)
{
    if (column == RD6_COLUMN_PROFIBUS_MODEL)
        return legend->profibus != NULL;
    if (column == RD6_COLUMN_TRAVEL)
        return rd6_travel_is_known(legend->travel_per_turn);
    return legend->drive == NULL || *rd6_column_key(legend, column).text != '\0';
}

void rd6_trace_file_add_heading(GString *text, const Rd6Legend *legend)
{
    for (Rd6Column column = 0; column < RD6_N_COLUMNS; column++) {
        if (is_written(legend, column))
            g_string_append_printf(text, "%s%s", column > 0 ? "," : "",
                                   rd6_column_key(legend, column).text);
    }
}

static void add_bits(GString *text, const Rd6Bit *table, guint bits)
{
    for (int number = 0; bits >> number != 0; number++) {
        if (!(bits >> number & 1))
            continue;

        const Rd6Bit *bit = rd6_bit_by_mask(table, 1U << number);
        if (bit != NULL)
            g_string_append(text, bit->key);
        else
            g_string_append_printf(text, RD6_UNDOCUMENTED_BIT "%d", number);
        if (bits >> (number + 1) != 0)
            g_string_append_c(text, ' ');
    }
}

static Rd6Number seconds_text(gint64 time_us)
{
    return rd6_fixed_text((double)time_us / G_USEC_PER_SEC, TIME_DECIMALS);
}

static Rd6Number channel_text(const Rd6Sample *sample, Rd6Channel channel)
{
    if (!rd6_sample_has(sample, channel))
        return (Rd6Number){""};
    if (channel == RD6_CHANNEL_DERIVED_SPEED)
        return rd6_fixed_text(sample->value[channel] / 10.0, 1);
    return rd6_integer_text(sample->value[channel]);
}

static Rd6Number number_text(const Rd6Sample *sample, Rd6Column column, gint64 origin_us)
{
    const Rd6Number none = {""};
    gboolean has_params = sample->distance_per_revolution != 0;

    switch (column) {
    case RD6_COLUMN_TIME:
        return seconds_text(sample->time_us);
    case RD6_COLUMN_AFTER_GAP:
        return rd6_integer_text(sample->after_gap);
    case RD6_COLUMN_TARGET:
        return channel_text(sample, RD6_CHANNEL_TARGET);
    case RD6_COLUMN_DERIVED_SPEED:
        return channel_text(sample, RD6_CHANNEL_DERIVED_SPEED);
    case RD6_COLUMN_SLOW_MEASURED:
        return rd6_integer_text(sample->slow_measured);
    case RD6_COLUMN_START_AGE:
        return sample->start_age != 0 ? seconds_text((gint64)sample->start_age * RD6_SAMPLE_TICK_US)
                                      : none;
    case RD6_COLUMN_DISTANCE_PER_REVOLUTION:
        return has_params ? rd6_integer_text(sample->distance_per_revolution) : none;
    case RD6_COLUMN_POSITION_WINDOW:
        return has_params || sample->position_window != 0
                   ? rd6_integer_text(sample->position_window)
                   : none;
    case RD6_COLUMN_ELAPSED:
        return seconds_text(sample->time_us - origin_us);
    default:
        return channel_text(sample, (Rd6Channel)(column - RD6_COLUMN_FIRST_QUANTITY));
    }
}

void rd6_trace_file_add_row(GString *text, const Rd6Legend *legend, const Rd6Sample *sample,
                            gint64 origin_us)
{
    for (Rd6Column column = 0; column < RD6_N_COLUMNS; column++) {
        Rd6Channel channel = (Rd6Channel)(column - RD6_COLUMN_FIRST_QUANTITY);
        guint number = 0;

        if (!is_written(legend, column))
            continue;
        if (column > 0)
            g_string_append_c(text, ',');
        if (column == RD6_COLUMN_ALARMS)
            add_bits(text, rd6_column_bits(legend, column), sample->alarms);
        else if (column == RD6_COLUMN_STATES)
            add_bits(text, rd6_column_bits(legend, column), sample->states);
        else if (column == RD6_COLUMN_PROFIBUS_MODEL)
            g_string_append(text, legend->profibus->key);
        else if (column == RD6_COLUMN_TRAVEL)
            g_string_append(text, rd6_length_text(legend->travel_per_turn).text);
        else if (rd6_legend_get_number(legend, channel, &number) && rd6_sample_has(sample, channel))
            g_string_append(text, rd6_decimal_exact_text(
                                      rd6_decimal_make(sample->value[channel], RD6_DRIVE_DECIMALS))
                                      .text);
        else
            g_string_append(text, number_text(sample, column, origin_us).text);
    }
}

static gboolean write_line(Rd6Writer *writer, GString *line, GError **error)
{
    g_string_append_c(line, '\n');
    gboolean written = rd6_writer_write(writer, line->str, (gssize)line->len, error);
    g_string_truncate(line, 0);
    return written;
}

gboolean rd6_trace_file_save(const Rd6Trace *trace, const char *path, GCancellable *cancellable,
                             GError **error)
{
    g_autoptr(Rd6Writer) writer = rd6_writer_new_document(path, error);
    g_autoptr(GString) line = g_string_new(NULL);
    gint64 origin_us = rd6_trace_get_span(trace).from_us;

    rd6_trace_file_add_heading(line, rd6_trace_get_legend(trace));
    if (writer == NULL || !write_line(writer, line, error))
        return FALSE;
    for (gsize i = 0; i < rd6_trace_get_count(trace); i++) {
        if (g_cancellable_is_cancelled(cancellable))
            return rd6_fail(error, RD6_ERROR_STOPPED, _("Cancelled."));
        rd6_trace_file_add_row(line, rd6_trace_get_legend(trace), rd6_trace_get(trace, i),
                               origin_us);
        if (!write_line(writer, line, error))
            return FALSE;
    }
    return rd6_writer_finish(writer, error);
}
