/* Reading the rows of a trace from CSV, also after a spreadsheet has saved it. */
#include "record/trace-file.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/ini.h"
#include "model/registry.h"
#include "record/trace-columns.h"

#include <math.h>
#include <string.h>

#define ABSENT G_MAXUINT
#define MAX_TIME_S 1e11
#define ROWS_BETWEEN_MEMORY_CHECKS 32768

typedef struct {
    const char *path;
    Rd6CsvRow row;
    guint places[RD6_N_COLUMNS]; /* in a row */
    guint heading_count;
    Rd6Legend legend;
    Rd6Trace *trace;
    gint64 origin_us, origin_doubt_us; /* the time at which `elapsed_s` is 0 */
    Rd6LengthText travel;              /* as the first row has it */
    gboolean travel_is_cut;            /* in the row before */
} Reader;

static const char *cell(const Reader *reader, Rd6Column column)
{
    return rd6_csv_field(&reader->row, reader->places[column]);
}

static gboolean refuse(const Reader *reader, Rd6Column column, const char *cause, GError **error)
{
    return rd6_file_fail(error, reader->path, reader->row.line, _("Column “%s”: %s"),
                         rd6_column_key(&reader->legend, column).text, cause);
}

static gboolean refuse_name(const Reader *reader, Rd6Column column, const char *name,
                            GError **error)
{
    g_autofree char *cause =
        g_strdup_printf(_("“%s” is not a valid name in this column."), rd6_excerpt(name).text);

    return refuse(reader, column, cause, error);
}

/* The power of ten of a number such as "1,5E+03", and how long it is without it. */
static int split_exponent(const char *text, gsize *length)
{
    gint64 exponent = 0;

    *length = strcspn(text, "eE");
    if (text[*length] == '\0' || *length == 0 ||
        !g_ascii_string_to_signed(text + *length + 1, 10, -30, 30, &exponent, NULL))
        *length = strlen(text);
    return (int)exponent;
}

static gboolean parse_number(const char *text, double *value, GError **error)
{
    gsize length;
    int exponent = split_exponent(text, &length);

    if (text[length] == '\0')
        return rd6_parse_decimal(text, value, error);

    g_autofree char *digits = g_strndup(text, length);
    if (!rd6_parse_decimal(digits, value, NULL))
        return rd6_parse_decimal(text, value, error);
    /* Rounded, so that a whole number stays whole. */
    *value = round(*value * pow(10, exponent + 4)) / 1e4;
    return TRUE;
}

static gboolean read_number(const Reader *reader, Rd6Column column, double min, double max,
                            double *value, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!parse_number(cell(reader, column), value, &cause))
        return refuse(reader, column, cause->message, error);
    if (*value >= min && *value <= max)
        return TRUE;

    g_autofree char *range =
        g_strdup_printf(_("%s is outside the range from %s to %s."), cell(reader, column),
                        rd6_decimal_text(min, 1).text, rd6_decimal_text(max, 1).text);
    return refuse(reader, column, range, error);
}

/* Below 0 where an exponent stands for digits that were lost. */
static int count_decimals(const char *number)
{
    gsize length;
    int exponent = split_exponent(number, &length);
    gsize point = strcspn(number, ".,");

    return (point < length ? (int)(length - point - 1) : 0) - exponent;
}

/* A spreadsheet may add decimals to a whole number, but "1.000" may as well be a thousand. */
static gboolean read_whole(const Reader *reader, Rd6Column column, double min, double max,
                           gint32 *value, GError **error)
{
    g_autoptr(GError) cause = NULL;
    const char *text = cell(reader, column);
    double number;
    gint64 unused;

    if (!read_number(reader, column, min, max, &number, error))
        return FALSE;
    if ((number != floor(number) || count_decimals(text) == 3) &&
        !rd6_parse_integer(text, &unused, &cause))
        return refuse(reader, column, cause->message, error);
    *value = (gint32)number;
    return TRUE;
}

static gboolean read_flag(const Reader *reader, Rd6Column column, gboolean *flag, GError **error)
{
    double number;

    if (rd6_parse_boolean(cell(reader, column), flag, NULL))
        return TRUE;
    if (!read_number(reader, column, 0, 1, &number, error))
        return FALSE;
    *flag = number != 0;
    return TRUE;
}

/* 0 if there is no such bit. */
static guint mask_of(const Rd6Bit *table, const char *word, gsize length)
{
    const gsize prefix = strlen(RD6_UNDOCUMENTED_BIT);
    char key[40] = "";
    guint64 number;

    for (gsize i = 0; i < MIN(length, sizeof key - 1); i++)
        key[i] = g_ascii_tolower(word[i]);

    const Rd6Bit *bit = rd6_bit_by_key(table, key);
    if (bit != NULL)
        return bit->mask;
    if (g_str_has_prefix(key, RD6_UNDOCUMENTED_BIT) &&
        g_ascii_string_to_unsigned(key + prefix, 10, 0, 15, &number, NULL))
        return 1U << number;
    return 0;
}

static gboolean read_bits(const Reader *reader, Rd6Column column, const Rd6Bit *table,
                          guint16 *bits, GError **error)
{
    static const char between[] = " ,;|";

    for (const char *at = cell(reader, column); *(at += strspn(at, between)) != '\0';) {
        gsize length = strcspn(at, between);
        guint mask = mask_of(table, at, length);
        if (mask == 0) {
            g_autofree char *word = g_strndup(at, length);
            return refuse_name(reader, column, word, error);
        }
        *bits |= (guint16)mask;
        at += length;
    }
    return TRUE;
}

static gint64 ticks_of(double time_s)
{
    return llround(time_s * G_USEC_PER_SEC / RD6_SAMPLE_TICK_US);
}

static gboolean read_channel(const Reader *reader, Rd6Column column, Rd6Channel channel,
                             Rd6Sample *sample, GError **error)
{
    double step = pow(10, -RD6_DRIVE_DECIMALS), number = 0;
    gint32 value = 0;

    if (reader->legend.drive != NULL) {
        if (!read_number(reader, column, G_MININT32 * step, G_MAXINT32 * step, &number, error))
            return FALSE;
        value = (gint32)lround(number / step);
    } else if (!read_whole(reader, column, G_MININT32, G_MAXINT32, &value, error)) {
        return FALSE;
    }
    rd6_sample_set(sample, channel, value);
    return TRUE;
}

/* Any cell that is not empty, but for the two times. */
static gboolean read_cell(const Reader *reader, Rd6Column column, Rd6Sample *sample, GError **error)
{
    gboolean read, flag = FALSE;
    double number = 0;
    gint32 whole = 0;

    switch (column) {
    case RD6_COLUMN_ALARMS:
        return read_bits(reader, column, rd6_column_bits(&reader->legend, column), &sample->alarms,
                         error);
    case RD6_COLUMN_STATES:
        return read_bits(reader, column, rd6_column_bits(&reader->legend, column), &sample->states,
                         error);
    case RD6_COLUMN_AFTER_GAP:
        read = read_flag(reader, column, &flag, error);
        sample->after_gap = flag != FALSE;
        return read;
    case RD6_COLUMN_SLOW_MEASURED:
        read = read_flag(reader, column, &flag, error);
        sample->slow_measured = flag != FALSE;
        return read;
    case RD6_COLUMN_TARGET:
        return read_channel(reader, column, RD6_CHANNEL_TARGET, sample, error);
    case RD6_COLUMN_DERIVED_SPEED:
        if (!read_number(reader, column, G_MININT16, G_MAXINT16, &number, error))
            return FALSE;
        rd6_sample_set(sample, RD6_CHANNEL_DERIVED_SPEED, (gint32)lround(number * 10));
        return TRUE;
    case RD6_COLUMN_START_AGE:
        if (!read_number(reader, column, 0, RD6_MAX_START_AGE_S, &number, error))
            return FALSE;
        rd6_sample_set_start_age(sample, ticks_of(number) * RD6_SAMPLE_TICK_US);
        return TRUE;
    case RD6_COLUMN_DISTANCE_PER_REVOLUTION:
        read = read_whole(reader, column, 0, RD6_SAMPLE_MAX_SCALING, &whole, error);
        sample->distance_per_revolution = (guint)whole & RD6_SAMPLE_MAX_SCALING;
        return read;
    case RD6_COLUMN_POSITION_WINDOW:
        read = read_whole(reader, column, 0, G_MAXUINT16, &whole, error);
        sample->position_window = (guint16)whole;
        return read;
    default:
        return read_channel(reader, column, (Rd6Channel)(column - RD6_COLUMN_FIRST_QUANTITY),
                            sample, error);
    }
}

/* A spreadsheet saves a number as it shows it, which for a time since 1970 may be whole seconds.
 * The elapsed time is short enough to come through, and gives back the digits that were lost. */
static gboolean read_time(Reader *reader, gint64 *time_us, GError **error)
{
    double time_s, elapsed_s;

    if (!read_number(reader, RD6_COLUMN_TIME, 0, MAX_TIME_S, &time_s, error))
        return FALSE;
    if (count_decimals(cell(reader, RD6_COLUMN_TIME)) < 0) {
        return refuse(reader, RD6_COLUMN_TIME,
                      _("The time has lost digits. Save it as a number with four decimals."),
                      error);
    }
    *time_us = ticks_of(time_s) * RD6_SAMPLE_TICK_US;
    if (*cell(reader, RD6_COLUMN_ELAPSED) == '\0')
        return TRUE;
    if (!read_number(reader, RD6_COLUMN_ELAPSED, 0, MAX_TIME_S, &elapsed_s, error))
        return FALSE;

    gint64 elapsed_us = ticks_of(elapsed_s) * RD6_SAMPLE_TICK_US;
    gint64 doubt_us = llround(pow(10, 6 - (double)count_decimals(cell(reader, RD6_COLUMN_TIME))));
    if (rd6_trace_get_count(reader->trace) == 0) {
        reader->origin_us = *time_us - elapsed_us;
        reader->origin_doubt_us = doubt_us;
    }
    if (ABS(reader->origin_us + elapsed_us - *time_us) <= MAX(doubt_us, reader->origin_doubt_us))
        *time_us = reader->origin_us + elapsed_us;
    return TRUE;
}

/* All rows that name a model must name the same. */
static gboolean read_model(Reader *reader, GError **error)
{
    const char *key = cell(reader, RD6_COLUMN_PROFIBUS_MODEL);

    if (*key == '\0')
        return TRUE;

    const Rd6Model *model = rd6_model_on(rd6_model_by_key(key), RD6_PROTOCOL_PROFIBUS);
    if (model == NULL || (reader->legend.profibus != NULL && reader->legend.profibus != model))
        return refuse_name(reader, RD6_COLUMN_PROFIBUS_MODEL, key, error);
    reader->legend.profibus = model;
    rd6_trace_set_legend(reader->trace, &reader->legend);
    return TRUE;
}

/* Lengths need the same travel per turn in all rows, since the cable may have been moved to another
 * axis. Only the last row may end in the middle of it. */
static gboolean read_travel(Reader *reader, GError **error)
{
    const char *text = cell(reader, RD6_COLUMN_TRAVEL);
    gboolean is_first = rd6_trace_get_count(reader->trace) == 0;
    g_autoptr(GError) cause = NULL;

    if (is_first && *text != '\0' &&
        !rd6_travel_parse(text, &reader->legend.travel_per_turn, &cause))
        return refuse(reader, RD6_COLUMN_TRAVEL, cause->message, error);
    if (is_first)
        g_strlcpy(reader->travel.text, text, sizeof reader->travel.text);
    if (reader->travel_is_cut || !g_str_has_prefix(reader->travel.text, text))
        reader->legend.travel_per_turn = RD6_NO_TRAVEL;
    reader->travel_is_cut = !g_str_equal(reader->travel.text, text);
    return TRUE;
}

static gboolean check_memory(const Reader *reader, GError **error)
{
    return (rd6_trace_get_count(reader->trace) + 1) % ROWS_BETWEEN_MEMORY_CHECKS != 0 ||
           rd6_file_check_memory(reader->path, ROWS_BETWEEN_MEMORY_CHECKS * sizeof(Rd6Sample),
                                 error);
}

static gboolean read_sample(Reader *reader, GError **error)
{
    const Rd6Sample *previous = rd6_trace_get_last(reader->trace);
    Rd6Sample sample = {.slow_measured = reader->places[RD6_COLUMN_SLOW_MEASURED] == ABSENT};

    if (rd6_trace_get_count(reader->trace) == RD6_TRACE_FILE_MAX_ROWS) {
        return rd6_file_fail(error, reader->path, reader->row.line,
                             _("A trace may have at most %d rows."), RD6_TRACE_FILE_MAX_ROWS);
    }
    if (!check_memory(reader, error))
        return FALSE;
    if (reader->row.count > reader->heading_count) {
        return rd6_file_fail(error, reader->path, reader->row.line,
                             _("This row has more cells than there are column names. With decimal "
                               "commas, separate the cells by semicolons."));
    }
    if (!read_model(reader, error) || !read_travel(reader, error) ||
        !read_time(reader, &sample.time_us, error))
        return FALSE;
    if (previous != NULL && sample.time_us <= previous->time_us) {
        return refuse(reader, RD6_COLUMN_TIME,
                      _("The time is not later than in the row before. Sort the rows by time, and "
                        "keep its decimals."),
                      error);
    }
    for (Rd6Column column = RD6_COLUMN_FIRST_QUANTITY; column < RD6_COLUMN_PROFIBUS_MODEL;
         column++) {
        if (*cell(reader, column) != '\0' && !read_cell(reader, column, &sample, error))
            return FALSE;
    }
    rd6_trace_append(reader->trace, &sample);
    return TRUE;
}

/* Columns of other names are someone's own, and are passed over. */
static gboolean read_heading(Reader *reader, Rd6Csv *csv, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!rd6_heading_find(csv, &reader->row, &cause)) {
        if (cause != NULL)
            return rd6_fail_with(error, &cause);
        return rd6_file_fail(error, reader->path, 1,
                             _("This is not a trace: it has no row of column names with “time” and "
                               "a value such as “position”."));
    }
    reader->heading_count = reader->row.count;
    reader->legend = rd6_heading_get_legend(&reader->row);
    rd6_trace_set_legend(reader->trace, &reader->legend);
    for (Rd6Column column = 0; column < RD6_N_COLUMNS; column++) {
        reader->places[column] = ABSENT;
        for (guint i = 0; i < reader->row.count; i++) {
            if (!rd6_column_is_named(reader->row.fields[i], &reader->legend, column))
                continue;
            if (reader->places[column] != ABSENT)
                return refuse(reader, column, _("The name is given twice."), error);
            reader->places[column] = i;
        }
    }
    /* Only with commas between the cells can a number have fallen into two of them. */
    if (rd6_csv_get_separator(csv) != ',')
        reader->heading_count = G_MAXUINT;
    return TRUE;
}

/* A spreadsheet's "#VALUE!" is not a comment. */
static gboolean is_comment(const Rd6CsvRow *row)
{
    return row->fields[0][0] == '#' && (row->count == 1 || row->fields[0][1] == ' ');
}

/* A recording that a full disk or a crash has ended may stop in the middle of its last row. */
static gboolean read_rows(Reader *reader, Rd6Csv *csv, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) cause = NULL;
    guint elapsed = reader->places[RD6_COLUMN_ELAPSED];
    guint cut_line = 0;

    while (rd6_csv_next(csv, &reader->row, &cause)) {
        if (g_cancellable_is_cancelled(cancellable))
            return rd6_fail(error, RD6_ERROR_STOPPED, _("Cancelled."));
        if (is_comment(&reader->row))
            continue;
        if (cut_line != 0)
            return rd6_file_fail(error, reader->path, cut_line, _("This row is incomplete."));
        if (elapsed != ABSENT && reader->row.count <= elapsed)
            cut_line = reader->row.line;
        else if (!read_sample(reader, error))
            return FALSE;
    }
    return cause == NULL || rd6_fail_with(error, &cause);
}

Rd6Trace *rd6_trace_file_load(const char *path, GCancellable *cancellable, GError **error)
{
    g_autoptr(Rd6Csv) csv = rd6_csv_load(path, RD6_TRACE_FILE_MAX_BYTES, error);
    g_autoptr(Rd6Trace) trace = rd6_trace_new(RD6_TRACE_FILE_MAX_ROWS);
    Reader reader = {path, .trace = trace};

    if (csv == NULL || !read_heading(&reader, csv, error) ||
        !read_rows(&reader, csv, cancellable, error))
        return NULL;
    if (rd6_trace_get_count(trace) == 0)
        return rd6_file_fail_null(error, path, 0, _("The trace has no readings."));
    rd6_trace_set_legend(trace, &reader.legend);
    return g_steal_pointer(&trace);
}
