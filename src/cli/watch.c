/* The watch command: readings at the line's full rate, through whatever faults pass. */
#include "base/awake.h"
#include "base/error.h"
#include "base/i18n.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/parameters/menus.h"
#include "cli/table.h"
#include "files/writer.h"
#include "port/serial.h"
#include "record/trace-file.h"

#define MAX_DURATION_S 1e9
#define TIME_WIDTH 9
#define LENGTH_WIDTH 11 /* the most negative 32-bit number */
#define VALUE_WIDTH 6

typedef struct {
    Cli *cli;
    gint64 count, duration_us; /* the limits */
    gint64 start_us;
    gint64 printed;
    gboolean skipped;   /* a reading since the last one printed */
    Rd6LengthUnit unit; /* in the latest heading */
    Rd6LinkState link;
    const char *line_advice;
    gboolean told_bursts;

    /* With --csv. The file gets every reading, whatever becomes of standard output. */
    const char *csv_path;
    Rd6Writer *csv;
    GError *csv_error;
    gint64 rows, origin_us;
    Rd6Sample last_row;
    gboolean has_travel_column;
} Watch;

static glong column_width(const Rd6Quantity *quantity)
{
    return MAX(quantity->is_length ? LENGTH_WIDTH : VALUE_WIDTH,
               g_utf8_strlen(_(quantity->label), -1));
}

static void add_cell(GString *line, const char *text, glong width)
{
    cli_append_padded(line, text, width, TRUE);
    g_string_append(line, "  ");
}

static void print_heading(const Rd6Snapshot *snapshot)
{
    g_autoptr(GString) labels = g_string_new(NULL);
    g_autoptr(GString) units = g_string_new(NULL);

    add_cell(labels, _("Time"), TIME_WIDTH);
    add_cell(units, "s", TIME_WIDTH);
    for (const Rd6Quantity *quantity = snapshot->model->quantities; quantity->key != NULL;
         quantity++) {
        add_cell(labels, _(quantity->label), column_width(quantity));
        add_cell(units, cli_quantity_unit(snapshot, quantity), column_width(quantity));
    }
    for (guint i = 0; i < snapshot->reading.chosen.count; i++)
        add_cell(labels, rd6_menu_text(snapshot->reading.chosen.numbers[i]).text, LENGTH_WIDTH);
    cli_print("%s%s\n%s", labels->str, _("Alarms; states"), g_strchomp(units->str));
}

static void print_text(Watch *watch, const Rd6Snapshot *snapshot, gboolean after_gap)
{
    const Rd6Reading *reading = &snapshot->reading;
    double elapsed_s = (double)(reading->time_us - watch->start_us) / G_USEC_PER_SEC;
    g_autoptr(GString) line = g_string_new(after_gap ? "\n" : "");
    g_autofree char *alarms = rd6_bits_describe(snapshot->model->alarms, reading->alarms);
    g_autofree char *states = rd6_bits_describe(snapshot->model->states, reading->states);

    if (watch->printed == 0 || watch->unit != rd6_snapshot_scale(snapshot).unit)
        print_heading(snapshot);
    watch->unit = rd6_snapshot_scale(snapshot).unit;
    add_cell(line, rd6_fixed_text(elapsed_s, 3).text, TIME_WIDTH);
    for (const Rd6Quantity *quantity = snapshot->model->quantities; quantity->key != NULL;
         quantity++)
        add_cell(line, cli_quantity_text(snapshot, quantity).text, column_width(quantity));
    for (guint i = 0; i < reading->chosen.count; i++)
        add_cell(line, rd6_decimal_exact_text(reading->value[RD6_QUANTITY_CHOSEN + i]).text,
                 LENGTH_WIDTH);
    g_string_append_printf(line, "%s%s%s", alarms, *alarms && *states ? "; " : "", states);
    cli_print("%s", g_strchomp(line->str));
}

static void print_json(const Rd6Snapshot *snapshot, gboolean after_gap)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_add_reading(json, snapshot);
    if (after_gap)
        cli_json_boolean(json, "after_gap", TRUE);
    cli_json_print(json);
}

static gboolean prints_csv(const Watch *watch)
{
    return g_strcmp0(watch->csv_path, "-") == 0;
}

/* The column names come with the first row. */
static GString *make_row(Watch *watch, const Rd6Snapshot *snapshot, gboolean after_gap)
{
    const Rd6Sample *previous = watch->rows > 0 ? &watch->last_row : NULL;
    Rd6Sample sample = rd6_sample_take(snapshot, rd6_clock_real(), previous);
    Rd6Legend legend = rd6_legend_of(snapshot);
    GString *text = g_string_new(NULL);

    if (after_gap)
        sample.after_gap = TRUE;
    rd6_sample_derive(&sample, previous, &legend);
    if (watch->rows++ == 0) {
        watch->origin_us = sample.time_us;
        watch->has_travel_column = rd6_travel_is_known(legend.travel_per_turn);
        rd6_trace_file_add_heading(text, &legend);
        g_string_append_c(text, '\n');
    }
    if (!watch->has_travel_column)
        legend.travel_per_turn = RD6_NO_TRAVEL;
    rd6_trace_file_add_row(text, &legend, &sample, watch->origin_us);
    watch->last_row = sample;
    return text;
}

static void print_row(Watch *watch, const Rd6Snapshot *snapshot, gboolean after_gap)
{
    g_autoptr(GString) row = make_row(watch, snapshot, after_gap);

    cli_print("%s", row->str);
}

/* Flushed at once, so that the file is whole however the program ends. */
static void write_row(Watch *watch, const Rd6Snapshot *snapshot)
{
    g_autoptr(GString) row = make_row(watch, snapshot, FALSE);

    g_string_append_c(row, '\n');
    if (rd6_writer_write(watch->csv, row->str, (gssize)row->len, &watch->csv_error))
        rd6_writer_flush(watch->csv, &watch->csv_error);
}

static gboolean has_enough(const Watch *watch)
{
    return MAX(watch->printed, watch->rows) >= watch->count || watch->csv_error != NULL;
}

static void take_reading(Watch *watch, const Rd6Snapshot *snapshot)
{
    gboolean after_gap = watch->printed > 0 && (watch->skipped || snapshot->reading.after_gap);

    if (watch->csv != NULL)
        write_row(watch, snapshot);
    /* Keeping readings for a reader that has stalled would use memory without end. */
    watch->skipped = cli_output_is_congested();
    if (watch->skipped)
        return;
    if (prints_csv(watch))
        print_row(watch, snapshot, after_gap);
    else if (cli_wants_json(watch->cli))
        print_json(snapshot, after_gap);
    else
        print_text(watch, snapshot, after_gap);
    watch->printed++;
}

/* Each change is told once, however long it lasts. */
static void tell_changes(Watch *watch, const Rd6Snapshot *snapshot)
{
    if (cli_output_is_congested())
        return;
    if (snapshot->link != watch->link) {
        if (snapshot->link != RD6_LINK_ONLINE)
            cli_message("%s", snapshot->problem);
        else if (snapshot->fits_model)
            cli_message("%s", _("The unit answers again."));
        else
            cli_warn(snapshot->problem);
    }
    if (snapshot->line_advice != NULL && snapshot->line_advice != watch->line_advice)
        cli_message("%s", _(snapshot->line_advice));
    if (snapshot->counts.bursts && !watch->told_bursts) {
        g_autofree char *remedy = rd6_serial_explain_latency(snapshot->port);
        cli_message("%s", remedy);
        watch->told_bursts = TRUE;
    }
    watch->link = snapshot->link;
    watch->line_advice = snapshot->line_advice;
}

/* One poll may bring two readings, when it finds that the unit must be identified again. */
static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    Watch *watch = data;

    tell_changes(watch, snapshot);
    if (!has_enough(watch))
        take_reading(watch, snapshot);
}

static void tell_line_quality(const Rd6LineCounts *counts)
{
    g_autofree char *pause = cli_pause_text(counts);

    if (pause != NULL)
        cli_message("%s", pause);
    if (rd6_line_counts_errors(counts) == 0)
        return;
    cli_message(_("Requests: %s. Timeouts: %s. CRC errors: %s. Exceptions: %s. Stray frames: %s."),
                rd6_integer_text((gint64)counts->transmitted).text,
                rd6_integer_text((gint64)counts->timeouts).text,
                rd6_integer_text((gint64)counts->crc_errors).text,
                rd6_integer_text((gint64)counts->exceptions).text,
                rd6_integer_text((gint64)counts->strays).text);
}

static gboolean is_over(const Watch *watch)
{
    return has_enough(watch) ||
           rd6_clock_now_us(rd6_clock_real()) - watch->start_us >= watch->duration_us ||
           !cli_check_interrupt(watch->cli, NULL) || cli_output_is_closed();
}

static gboolean follow(Watch *watch, GError **error)
{
    Rd6Unit *unit = cli_get_unit(watch->cli);
    const Rd6Snapshot *snapshot = rd6_unit_get_snapshot(unit);
    g_autoptr(GError) cause = NULL;

    watch->start_us = rd6_clock_now_us(rd6_clock_real());
    cli_observe(watch->cli, &(Rd6Observer){.reading = on_reading, .data = watch});
    /* A device that has never given a reading has no passing fault to wait out. */
    do {
        g_clear_error(&cause);
        rd6_unit_poll(unit, &cause);
        tell_changes(watch, snapshot);
    } while (snapshot->has_reading && !is_over(watch));
    cli_observe(watch->cli, NULL);
    tell_line_quality(&snapshot->counts);

    if (watch->csv_error != NULL)
        return rd6_fail_with(error, &watch->csv_error);
    if (!cli_check_interrupt(watch->cli, NULL) || cli_output_is_closed())
        return TRUE;
    if (snapshot->link != RD6_LINK_ONLINE)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                        _("The connection was still lost when the command ended."));
    return watch->printed > 0 || cause == NULL || rd6_fail_with(error, &cause);
}

/* The file is opened only now, so that a failed connection leaves an older one as it is. */
static gboolean record(Watch *watch, GError **error)
{
    g_autoptr(Rd6Awake) awake =
        cli_flag(watch->cli, "demo") ? NULL : rd6_awake_new(_("Recording of an axis"));

    if (watch->csv_path == NULL || prints_csv(watch))
        return follow(watch, error);

    g_autoptr(Rd6Writer) csv = rd6_writer_new_log(watch->csv_path, error);
    watch->csv = csv;
    return csv != NULL && follow(watch, error) && rd6_writer_finish(csv, error);
}

static gboolean run_watch(Cli *cli, GError **error)
{
    Watch watch = {cli, .count = G_MAXINT64, .duration_us = G_MAXINT64, .link = RD6_LINK_ONLINE};

    watch.csv_path = cli_option(cli, "csv");
    if (prints_csv(&watch) && cli_wants_json(cli))
        return rd6_fail(error, RD6_ERROR_INVALID, _("With --json, give --csv the name of a file."));
    cli_accept_interrupt(cli);
    cli_keep_journal(cli);
    return cli_option_integer(cli, "count", 1, G_MAXINT32, &watch.count, error) &&
           cli_option_seconds(cli, "duration", MAX_DURATION_S, &watch.duration_us, error) &&
           cli_choose_numbers(cli, error) && cli_connect(cli, error) && record(&watch, error);
}

static const CliOption watch_options[] = {
    {"count", "N", N_("End after N readings")},
    {"duration", "S", N_("End after S seconds")},
    {"parameters", "LIST", N_("Unidrive: also watch up to three parameters, such as 3.02,4.01"),
     RD6_CAN_BROWSE},
    {"csv", "FILE",
     N_("Also save a trace file for the scope. If FILE is -, the trace is printed instead of the "
        "readings")},
    {NULL},
};

const CliCommand cli_watch_commands[] = {
    {
        .name = "watch",
        .options = watch_options,
        .summary = N_("Show readings as fast as the line allows"),
        .details =
            N_("Runs until you press Ctrl+C. It continues after a lost connection or an unplugged "
               "adapter. With --json, each line is one object. Nothing is written to the unit."),
        .example = "rd6ctl --port /dev/ttyUSB0 watch --duration 10 --json",
        .run = run_watch,
    },
    {NULL},
};
