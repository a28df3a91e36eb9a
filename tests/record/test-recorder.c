/* Recording a simulated unit on a simulated clock: history, triggers, test moves, trace files. */
#include "support/rig.h"
#include "support/scratch.h"

#include "model/rd6.h"
#include "record/recorder.h"
#include "record/trace-file.h"
#include "record/tuning.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#define START_EDGES(bench) (rig_truth((bench)->rig).edges[6])

typedef struct {
    Rig *rig;
    Rd6Recorder *recorder;
    guint events_told;
    GPtrArray *captures;
    const Rd6Trace *trace;
    const Rd6History *history;
} Bench;

static void tell_events(Bench *bench)
{
    GArray *events = bench->rig->events;

    for (; bench->events_told < events->len; bench->events_told++)
        rd6_recorder_add_event(bench->recorder,
                               &g_array_index(events, Rd6Event, bench->events_told));
}

static void on_reading(Rig *rig, const Rd6Snapshot *snapshot)
{
    Bench *bench = rig->data;

    tell_events(bench);
    rd6_recorder_add_reading(bench->recorder, snapshot);
}

static void on_captured(Rd6Capture *capture, gpointer bench)
{
    g_ptr_array_add(((Bench *)bench)->captures, rd6_capture_ref(capture));
}

static Bench *bench_new(gsize capacity)
{
    Bench *bench = g_new0(Bench, 1);

    bench->rig = rig_new_ready();
    bench->recorder = rd6_recorder_new(bench->rig->clock, capacity, on_captured, bench);
    bench->captures = g_ptr_array_new_with_free_func((GDestroyNotify)rd6_capture_unref);
    bench->trace = rd6_recorder_get_trace(bench->recorder);
    bench->history = rd6_recorder_get_history(bench->recorder);
    bench->events_told = bench->rig->events->len;
    bench->rig->data = bench;
    bench->rig->on_reading = on_reading;
    rig_poll_for(bench->rig, 3000);
    return bench;
}

static void bench_free(Bench *bench)
{
    rig_free(bench->rig);
    rd6_recorder_free(bench->recorder);
    g_ptr_array_unref(bench->captures);
    g_free(bench);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

static Rd6Capture *last_capture(const Bench *bench, Rd6CaptureKind kind)
{
    for (guint i = bench->captures->len; i > 0; i--) {
        if (((Rd6Capture *)bench->captures->pdata[i - 1])->kind == kind)
            return bench->captures->pdata[i - 1];
    }
    return NULL;
}

static const Rd6HistoryEntry *first_entry(const Bench *bench, Rd6EventKind kind, guint subject)
{
    for (guint i = 0; i < rd6_history_get_count(bench->history); i++) {
        const Rd6HistoryEntry *entry = rd6_history_get(bench->history, i);
        if (entry->event.kind == kind && entry->event.subject == subject)
            return entry;
    }
    g_assert_not_reached();
}

static void assert_covers(const Rd6Capture *capture, int before_ms, int after_ms)
{
    Rd6Span span = rd6_trace_get_span(capture->trace);

    g_assert_cmpint(capture->zero_us - span.from_us, >=, RD6_MS(before_ms));
    g_assert_cmpint(capture->zero_us - span.from_us, <, RD6_MS(before_ms + 250));
    g_assert_cmpint(ABS(span.to_us - capture->zero_us - RD6_MS(after_ms)), <, RD6_MS(60));
}

static gboolean run_test_move(Bench *bench, Rd6Tuning tuning, GError **error)
{
    rd6_recorder_begin_test(bench->recorder);
    gboolean done = rd6_unit_run(bench->rig->unit, rd6_tuning_move, &tuning, error);
    rd6_recorder_end_test(bench->recorder);
    rig_poll_for(bench->rig, 1500);
    return done;
}

static Rd6Tuning with(Rd6Tuning tuning, Rd6ParamId id, gint64 value)
{
    tuning.changes |= RD6_PARAM_BIT(id);
    tuning.params.value[id] = value;
    return tuning;
}

static void test_an_alarm_keeps_its_seconds_after_the_ring_has_moved_on(void)
{
    g_autoptr(Bench) bench = bench_new(600);

    rig_poll_for(bench->rig, 15000);
    rig_sim(bench->rig, "alarm overcurrent");
    rig_poll_for(bench->rig, 120000);

    const Rd6HistoryEntry *entry =
        first_entry(bench, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERCURRENT);
    g_autoptr(Rd6Capture) capture = rd6_recorder_recall(bench->recorder, entry);
    g_assert_cmpint(rd6_trace_get_span(bench->trace).from_us, >, entry->event.time_us);
    assert_covers(capture, 10000, 2000);
    g_assert_cmpuint(rd6_trace_get_at(capture->trace, capture->zero_us - RD6_MS(40))->alarms, ==,
                     0);
    g_assert_true(rd6_trace_get_at(capture->trace, capture->zero_us)->alarms &
                  RD6_ALARM_OVERCURRENT);
}

static void test_history_is_bounded_and_keeps_alarms_longest(void)
{
    g_autoptr(Bench) bench = bench_new(600);
    guint kept = 0;

    for (int i = 0; i < 250; i++) {
        rig_sim(bench->rig, "alarm overvoltage");
        rig_poll_for(bench->rig, 2500);
        rig_ask(bench->rig);
        ASSERT_OK(rd6_unit_reset_alarms(bench->rig->unit, &error));
    }
    for (int i = 0; i < 6000; i++)
        rd6_recorder_add_event(bench->recorder, &(Rd6Event){0, RD6_EVENT_STOP});
    g_assert_cmpuint(rd6_history_get_count(bench->history), ==, 5000);
    g_assert_null(first_entry(bench, RD6_EVENT_ALARM_RAISED, RD6_ALARM_OVERVOLTAGE)->capture);
    for (guint i = 0; i < 5000; i++) {
        const Rd6HistoryEntry *entry = rd6_history_get(bench->history, i);
        kept += entry->capture != NULL && entry->event.subject == RD6_ALARM_OVERVOLTAGE;
    }
    g_assert_cmpuint(kept, >=, 100);
}

static guint count_gaps(const Rd6Trace *trace)
{
    guint gaps = 0;

    for (gsize i = 0; i < rd6_trace_get_count(trace); i++)
        gaps += rd6_trace_get(trace, i)->after_gap;
    return gaps;
}

static void test_missed_readings_and_reconnecting_are_gaps(void)
{
    g_autoptr(Bench) bench = bench_new(10000);

    ASSERT_OK(rig_move(bench->rig, 1000, &error));
    g_assert_cmpuint(count_gaps(bench->trace), ==, 0);
    rig_sim(bench->rig, "fault crc");
    rig_poll_for(bench->rig, 1000);
    g_assert_cmpuint(count_gaps(bench->trace), ==, 1);
    rig_connect(bench->rig);
    g_assert_cmpuint(count_gaps(bench->trace), ==, 2);
    rig_sim(bench->rig, "cable out");
    rig_poll_for(bench->rig, 5000);
    rig_sim(bench->rig, "cable in");
    rig_poll_for(bench->rig, 3000);
    g_assert_cmpuint(count_gaps(bench->trace), ==, 3);
    g_assert_nonnull(first_entry(bench, RD6_EVENT_LINK_LOST, 0)->capture);
}

static void test_motion_triggers_once_with_the_time_before(void)
{
    g_autoptr(Bench) bench = bench_new(10000);

    rd6_recorder_arm(bench->recorder,
                     &(Rd6Trigger){RD6_TRIGGER_MOTION, 0, 0, RD6_MS(2000), RD6_MS(3000)});
    rig_poll_for(bench->rig, 1000);
    g_assert_cmpint(rd6_recorder_get_trigger_state(bench->recorder), ==, RD6_TRIGGER_ARMED);
    ASSERT_OK(rig_move(bench->rig, 4096, &error));
    g_assert_cmpint(rd6_recorder_get_trigger_state(bench->recorder), ==, RD6_TRIGGER_FIRED);
    rig_poll_for(bench->rig, 4000);
    g_assert_cmpint(rd6_recorder_get_trigger_state(bench->recorder), ==, RD6_TRIGGER_OFF);

    Rd6Capture *capture = last_capture(bench, RD6_CAPTURE_TRIGGER);
    assert_covers(capture, 2000, 3000);
    g_assert_cmpint(capture->zero_us, ==, first_entry(bench, RD6_EVENT_MOVE, 0)->event.time_us);
    g_assert_cmpuint(last_capture(bench, RD6_CAPTURE_MOVE)->moves->len, ==, 1);
}

static void test_a_threshold_fires_on_crossing_only(void)
{
    static const struct {
        Rd6TriggerKind kind;
        int positions[4]; /* by hand, in turn; it fires at the last */
    } cases[] = {
        {RD6_TRIGGER_RISES, {200, 300, 100, 101}},
        {RD6_TRIGGER_FALLS, {0, 500, 100, 99}},
        {RD6_TRIGGER_LEAVES, {0, 100, -100, -101}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Bench) bench = bench_new(10000);
        Rd6Trigger trigger = {cases[i].kind, RD6_CHANNEL_POSITION, 100, 0, RD6_MS(500), TRUE};

        ASSERT_OK(rd6_unit_release_control(bench->rig->unit, &error));
        for (int step = 0; step < 4; step++) {
            g_assert_null(last_capture(bench, RD6_CAPTURE_TRIGGER));
            rig_sim(bench->rig, "position %d", cases[i].positions[step]);
            rig_poll_for(bench->rig, 1000);
            if (step == 0)
                rd6_recorder_arm(bench->recorder, &trigger);
        }
        g_assert_nonnull(last_capture(bench, RD6_CAPTURE_TRIGGER));
        g_assert_cmpint(rd6_recorder_get_trigger_state(bench->recorder), ==, RD6_TRIGGER_ARMED);
    }
}

static void test_there_and_back_takes_the_time_of_its_ramps(void)
{
    g_autoptr(Bench) bench = bench_new(10000);
    Rd6Tuning tuning = {.distance = -40960, .there_and_back = TRUE};

    ASSERT_OK(run_test_move(bench, with(tuning, RD6_PARAM_WORK_SPEED, 300), &error));
    g_assert_cmpint(rig_truth(bench->rig).position, ==, 0);
    g_assert_false(bench->rig->now->in_sequence);
    g_assert_cmpuint(bench->captures->len, ==, 1);

    /* 10 turns at 5 a second, with ramps of 10 rev/s²: 10/5 + 5/10 seconds. */
    Rd6Capture *capture = last_capture(bench, RD6_CAPTURE_TEST);
    g_assert_cmpint(capture->params.value[RD6_PARAM_WORK_SPEED], ==, 300);
    g_assert_cmpuint(capture->moves->len, ==, 2);
    for (guint i = 0; i < 2; i++) {
        const double *value = g_array_index(capture->moves, Rd6Figures, i).value;
        g_assert_cmpfloat(value[RD6_FIGURE_DISTANCE], ==, i == 0 ? -40960 : 40960);
        g_assert_cmpfloat_with_epsilon(value[RD6_FIGURE_SETTLING_TIME], 2.5, 0.1);
    }
}

static void test_a_stall_triggers_where_the_axis_stopped(void)
{
    g_autoptr(Bench) bench = bench_new(6000);
    Rd6Unit *unit = bench->rig->unit;

    rd6_recorder_arm(bench->recorder,
                     &(Rd6Trigger){RD6_TRIGGER_ALARM, 0, 0, RD6_MS(200), RD6_MS(500)});
    ASSERT_OK(rd6_unit_move(unit, 20000, &error));
    rig_poll_for(bench->rig, 700);
    rig_sim(bench->rig, "jam on");
    g_assert_false(rd6_unit_run(unit, rd6_unit_await_motion, NULL, NULL));
    rig_poll_for(bench->rig, 3000);
    g_assert_cmphex(rig_truth(bench->rig).alarms, ==, 0);

    const Rd6Capture *capture = last_capture(bench, RD6_CAPTURE_TRIGGER);
    g_assert_nonnull(capture);
    assert_covers(capture, 200, 500);
    gint32 stalled_at = rig_truth(bench->rig).position;
    g_assert_cmpint(rd6_trace_get(capture->trace, 0)->value[RD6_CHANNEL_POSITION], <,
                    stalled_at - 1000);
    g_assert_cmpint(rd6_trace_get_at(capture->trace, capture->zero_us)->value[RD6_CHANNEL_POSITION],
                    ==, stalled_at);
    g_assert_nonnull(first_entry(bench, RD6_EVENT_STALL, 0)->capture);
}

static void test_a_hunting_axis_completes_its_capture(void)
{
    g_autoptr(Bench) bench = bench_new(600);

    rig_sim(bench->rig, "quirk hunts");
    ASSERT_OK(run_test_move(bench, (Rd6Tuning){.distance = 6000}, &error));
    g_assert_nonnull(last_capture(bench, RD6_CAPTURE_TEST));

    rd6_recorder_arm(bench->recorder,
                     &(Rd6Trigger){RD6_TRIGGER_MOTION, 0, 0, RD6_MS(200), RD6_MS(500)});
    rig_poll_for(bench->rig, 1000);
    g_assert_cmpint(rd6_recorder_get_trigger_state(bench->recorder), ==, RD6_TRIGGER_ARMED);
    ASSERT_OK(rig_move(bench->rig, 0, &error));
    g_assert_nonnull(last_capture(bench, RD6_CAPTURE_TRIGGER));
}

static void test_a_move_after_a_slow_command_has_its_figures(void)
{
    g_autoptr(Bench) bench = bench_new(600);

    rig_sim(bench->rig, "delay 120");
    ASSERT_OK(run_test_move(bench, (Rd6Tuning){.distance = 6000}, &error));

    const Rd6Capture *capture = last_capture(bench, RD6_CAPTURE_TEST);
    g_assert_cmpuint(capture->moves->len, ==, 1);
    g_assert_cmpint(g_array_index(capture->moves, Rd6Figures, 0).from, ==, 0);
}

static void test_a_refused_test_move_writes_nothing(void)
{
    g_autoptr(Bench) bench = bench_new(10000);
    Rd6Tuning good = with((Rd6Tuning){.distance = 100}, RD6_PARAM_KP, 90);
    Rd6Tuning far = with((Rd6Tuning){.distance = G_MAXINT64}, RD6_PARAM_KP, 90);
    guint64 writes = rig_truth(bench->rig).writes;

    ASSERT_FAILS(run_test_move(bench, far, &error), RD6_ERROR_INVALID, "limit");
    ASSERT_FAILS(run_test_move(bench, with(good, RD6_PARAM_WORK_SPEED, 3001), &error),
                 RD6_ERROR_INVALID, "3000");
    ASSERT_FAILS(run_test_move(bench, (Rd6Tuning){0}, &error), RD6_ERROR_INVALID, "distance");
    g_assert_cmpuint(rig_truth(bench->rig).writes, ==, writes);
    g_assert_cmpuint(bench->captures->len, ==, 0);
    g_assert_false(bench->rig->now->in_sequence);
}

static void test_stop_at_any_moment_cancels_the_way_back(void)
{
    for (guint polls = 1;; polls++) {
        g_autoptr(Bench) bench = bench_new(1000);
        Rd6Unit *unit = bench->rig->unit;
        Rd6Tuning tuning = {.distance = 500, .there_and_back = TRUE};

        for (guint i = 0; i < polls; i++) {
            g_assert_cmpint(rd6_tuning_move(unit, &tuning, NULL), ==, RD6_JOB_AGAIN);
            rd6_unit_poll(unit, NULL);
        }
        if (START_EDGES(bench) == 2) {
            g_assert_cmpuint(polls, >, 14);
            return;
        }
        rd6_unit_request_stop(unit);
        ASSERT_FAILS(rd6_unit_run(unit, rd6_tuning_move, &tuning, &error), RD6_ERROR_STOPPED, "");
        rig_poll_for(bench->rig, 2000);
        g_assert_cmpuint(START_EDGES(bench), ==, 1);
        g_assert_false(bench->rig->now->in_sequence);
    }
}

/* --- Files --- */

static char *temp_path(void)
{
    return g_build_filename(scratch_folder(), "trace.csv", NULL);
}

static Rd6Trace *load_text(const char *text, GError **error)
{
    g_autofree char *path = temp_path();

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return rd6_trace_file_load(path, NULL, error);
}

static char *save_text(const Rd6Trace *trace)
{
    g_autofree char *path = temp_path();
    char *text = NULL;

    ASSERT_OK(rd6_trace_file_save(trace, path, NULL, &error));
    g_assert_true(rd6_trace_file_is_likely(path));
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void test_a_trace_has_one_travel_per_turn(void)
{
    static const struct {
        const char *rows;
        double mm;
    } cases[] = {
        {"1;0;12,5 mm\n2;0;12,5 mm\n", 12.5},
        {"1;0;12 mm\n2;0;1", 12},
        {"1;0;12 mm\n2;0;5 mm\n", 0},
        {"1;0;12 mm\n2;0;\n3;0;12 mm\n", 0},
        {"1;0;\n2;0;12 mm\n", 0},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("time;position;Travel per turn\n", cases[i].rows, NULL);
        g_autoptr(Rd6Trace) trace = load_text(text, NULL);
        g_autofree char *saved = save_text(trace);
        g_autoptr(Rd6Trace) again = load_text(saved, NULL);

        g_assert_cmpfloat(rd6_trace_get_legend(trace)->travel_per_turn.value, ==, cases[i].mm);
        g_assert_cmpfloat(rd6_trace_get_legend(again)->travel_per_turn.value, ==, cases[i].mm);
    }
    ASSERT_FAILS(load_text("time,position,travel_per_turn\n1,0,5\n", &error) != NULL,
                 RD6_ERROR_FILE, "travel_per_turn");
}

/* `shift_us` is what the reader cannot know of the first sample's time. */
static void assert_reads_as(const char *text, const Rd6Trace *trace, gint64 shift_us)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Rd6Trace) read = load_text(text, &error);

    g_assert_no_error(error);
    g_assert_cmpuint(rd6_trace_get_count(read), ==, rd6_trace_get_count(trace));
    for (gsize i = 0; i < rd6_trace_get_count(trace); i++) {
        const Rd6Sample *a = rd6_trace_get(trace, i), *b = rd6_trace_get(read, i);
        g_assert_cmpint(a->time_us, ==, b->time_us + shift_us);
        g_assert_cmpmem(a->value, sizeof a->value, b->value, sizeof b->value);
        g_assert_true(a->known == b->known && a->alarms == b->alarms && a->states == b->states);
        g_assert_true(a->after_gap == b->after_gap && a->slow_measured == b->slow_measured);
        g_assert_true(a->start_age == b->start_age && a->position_window == b->position_window &&
                      a->distance_per_revolution == b->distance_per_revolution);
    }
}

static char *replace(const char *text, const char *pattern, const char *replacement)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);

    return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

static void test_a_saved_trace_reopens_unchanged(void)
{
    g_autoptr(Bench) bench = bench_new(10000);

    ASSERT_OK(run_test_move(bench, (Rd6Tuning){.distance = -9000, .there_and_back = TRUE}, &error));
    rig_sim(bench->rig, "fault drop-reply");
    rig_sim(bench->rig, "alarm undervoltage on");
    rig_poll_for(bench->rig, 2000);
    g_autofree char *text = save_text(bench->trace);
    assert_reads_as(text, bench->trace, 0);

    g_autofree char *italian = g_strdelimit(g_strdelimit(g_strdup(text), ",", ';'), ".", ',');
    g_autofree char *windows = replace(italian, "\n", ";;\r\n");
    g_autofree char *marked = g_strconcat("\xEF\xBB\xBF", windows, NULL);
    assert_reads_as(marked, bench->trace, 0);

    g_autofree char *whole_seconds = replace(windows, "^(\\d+),\\d+", "\\1");
    assert_reads_as(whole_seconds, bench->trace,
                    rd6_trace_get_span(bench->trace).from_us % G_USEC_PER_SEC);

    const Rd6Trace *capture = last_capture(bench, RD6_CAPTURE_TEST)->trace;
    g_autofree char *part = save_text(capture);
    assert_reads_as(part, capture, 0);
}

static void test_the_first_format_still_opens(void)
{
    const char *path = g_test_get_filename(G_TEST_DIST, "record", "trace-1.csv", NULL);
    g_autoptr(Rd6Trace) trace = rd6_trace_file_load(path, NULL, NULL);

    g_assert_cmpuint(rd6_trace_get_count(trace), ==, 5);
    const Rd6Sample *last = rd6_trace_get_last(trace);
    g_assert_cmpint(last->time_us, ==, G_GINT64_CONSTANT(1700000001250100));
    g_assert_true(last->after_gap && last->alarms == 0x1440 && last->states == 0x0020);
    g_assert_false(rd6_sample_has(last, RD6_CHANNEL_TARGET));
    g_assert_cmpint(last->value[RD6_CHANNEL_VOLTAGE], ==, 16500);

    g_autoptr(GArray) moves = rd6_figures_measure(trace);
    g_assert_cmpfloat(g_array_index(moves, Rd6Figures, 0).value[RD6_FIGURE_OVERSHOOT], ==, 12);
}

static void test_a_last_row_cut_short_is_left_out(void)
{
    g_autoptr(Rd6Trace) trace =
        load_text("Infeed, Monday\nPosition,my note,TIME,elapsed_s\n1200.0,x,5,0\n13", NULL);

    g_assert_cmpuint(rd6_trace_get_count(trace), ==, 1);
    g_assert_cmpint(rd6_trace_get(trace, 0)->value[RD6_CHANNEL_POSITION], ==, 1200);
}

static void test_names_and_numbers_may_be_spelt_otherwise(void)
{
    g_autoptr(Rd6Trace) trace =
        load_text("Time;Following Error\n# cold\n1,25E+01;-1,1E+03\n", NULL);

    g_assert_cmpint(rd6_trace_get(trace, 0)->time_us, ==, RD6_MS(12500));
    g_assert_cmpint(rd6_trace_get(trace, 0)->value[RD6_CHANNEL_FOLLOWING_ERROR], ==, -1100);
}

static void test_a_bad_file_names_line_and_cause(void)
{
    static const char *const cases[][2] = {
        {"position,wait\n1,2\n", "trace.csv:1: This is not a trace"},
        {"time,position\n", "no readings"},
        {"time,position,position\n1,2,3\n", ":1: Column “position”: The name is given twice"},
        {"time,position\n1,2\n\n2,x\n", ":4: Column “position”: “x” is not a number"},
        {"time;position\n1;1.000\n", ":2: Column “position”: “1.000” is not a whole number"},
        {"time,position\n1,2147483648\n", ":2: Column “position”: 2147483648 is outside"},
        {"time,position\n2,0\n2,0\n", ":3: Column “time”: The time is not later"},
        {"time,position\n#VALUE!,5\n2,0\n", ":2: Column “time”: “#VALUE!” is not a number"},
        {"time;position\n1,8E+09;5\n", ":2: Column “time”: The time has lost digits"},
        {"time,position\n,5\n", ":2: Column “time”: A number is needed"},
        {"time,position\n1,5,7\n", ":2: This row has more cells"},
        {"time,position,alarms\n1,0,emergency fire\n", ":2: Column “alarms”: “fire”"},
        {"time,position,elapsed_s\n1,0\n2,0,1\n", ":2: This row is incomplete"},
        {"time,position\n1,\"2\n", ":2: A quotation mark"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        ASSERT_FAILS(load_text(cases[i][0], &error) != NULL, RD6_ERROR_FILE, cases[i][1]);
}

static void test_a_cancelled_export_leaves_the_old_file(void)
{
    g_autoptr(Rd6Trace) trace = load_text("time,position\n1,2\n", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autofree char *path = temp_path();
    g_autofree char *text = NULL;

    g_cancellable_cancel(cancellable);
    ASSERT_FAILS(rd6_trace_file_save(trace, path, cancellable, &error), RD6_ERROR_STOPPED, "");
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, "time,position\n1,2\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recorder/an-alarm-keeps-its-seconds-after-the-ring-has-moved-on",
                    test_an_alarm_keeps_its_seconds_after_the_ring_has_moved_on);
    g_test_add_func("/recorder/history-is-bounded-and-keeps-alarms-longest",
                    test_history_is_bounded_and_keeps_alarms_longest);
    g_test_add_func("/recorder/missed-readings-and-reconnecting-are-gaps",
                    test_missed_readings_and_reconnecting_are_gaps);
    g_test_add_func("/recorder/motion-triggers-once-with-the-time-before",
                    test_motion_triggers_once_with_the_time_before);
    g_test_add_func("/recorder/a-threshold-fires-on-crossing-only",
                    test_a_threshold_fires_on_crossing_only);
    g_test_add_func("/recorder/there-and-back-takes-the-time-of-its-ramps",
                    test_there_and_back_takes_the_time_of_its_ramps);
    g_test_add_func("/recorder/a-move-after-a-slow-command-has-its-figures",
                    test_a_move_after_a_slow_command_has_its_figures);
    g_test_add_func("/recorder/a-stall-triggers-where-the-axis-stopped",
                    test_a_stall_triggers_where_the_axis_stopped);
    g_test_add_func("/recorder/a-hunting-axis-completes-its-capture",
                    test_a_hunting_axis_completes_its_capture);
    g_test_add_func("/recorder/a-refused-test-move-writes-nothing",
                    test_a_refused_test_move_writes_nothing);
    g_test_add_func("/recorder/stop-at-any-moment-cancels-the-way-back",
                    test_stop_at_any_moment_cancels_the_way_back);
    g_test_add_func("/recorder/a-saved-trace-reopens-unchanged",
                    test_a_saved_trace_reopens_unchanged);
    g_test_add_func("/recorder/a-trace-has-one-travel-per-turn",
                    test_a_trace_has_one_travel_per_turn);
    g_test_add_func("/recorder/the-first-format-still-opens", test_the_first_format_still_opens);
    g_test_add_func("/recorder/a-last-row-cut-short-is-left-out",
                    test_a_last_row_cut_short_is_left_out);
    g_test_add_func("/recorder/names-and-numbers-may-be-spelt-otherwise",
                    test_names_and_numbers_may_be_spelt_otherwise);
    g_test_add_func("/recorder/a-bad-file-names-line-and-cause",
                    test_a_bad_file_names_line_and_cause);
    g_test_add_func("/recorder/a-cancelled-export-leaves-the-old-file",
                    test_a_cancelled_export_leaves_the_old_file);
    return g_test_run();
}
