/* The report on a simulated commissioning. RD6_SCREENSHOTS names a folder to keep a sample in. */
#include "model/rd6.h"
#include "record/recorder.h"
#include "report/document.h"
#include "support/rig.h"

#include <string.h>

typedef struct {
    Rig *rig;
    Rd6Recorder *recorder;
    guint events_passed;
    Rd6Capture *capture;
    Rd6Program *program;
    Rd6Report report;
    char *html;
} Bench;

static void pass_events(Bench *bench)
{
    for (GArray *events = bench->rig->events; bench->events_passed < events->len;)
        rd6_recorder_add_event(bench->recorder,
                               &g_array_index(events, Rd6Event, bench->events_passed++));
}

static void on_reading(Rig *rig, const Rd6Snapshot *snapshot)
{
    Bench *bench = rig->data;

    pass_events(bench);
    rd6_recorder_add_reading(bench->recorder, snapshot);
}

static void on_captured(Rd6Capture *capture, gpointer data)
{
    rd6_capture_set(&((Bench *)data)->capture, capture);
}

static void set_up(Bench *bench, gconstpointer data)
{
    Rig *rig = bench->rig = rig_new_ready();

    bench->recorder = rd6_recorder_new(rig->clock, 10000, on_captured, bench);
    bench->program = rd6_program_new();
    bench->report = (Rd6Report){
        .snapshot = rig->now,
        .clock = rig->clock,
        .scale = RD6_SCALE_PULSES,
        .history = rd6_recorder_get_history(bench->recorder),
        .program = bench->program,
        .program_scale = RD6_SCALE_PULSES,
    };
    rig->data = bench;
    rig->on_reading = on_reading;
    rig_poll_for(rig, 1500);
}

static void tear_down(Bench *bench, gconstpointer data)
{
    bench->rig->on_reading = NULL;
    rd6_capture_set(&bench->capture, NULL);
    rd6_recorder_free(bench->recorder);
    rd6_program_free(bench->program);
    rig_free(bench->rig);
    g_free(bench->html);
}

static const char *make(Bench *bench)
{
    pass_events(bench);
    bench->report.capture = bench->capture;
    g_free(bench->html);
    return bench->html = rd6_report_to_html(&bench->report);
}

static guint count_in(const char *text, const char *part)
{
    g_auto(GStrv) pieces = g_strsplit(text, part, -1);

    return g_strv_length(pieces) - 1;
}

static void set(Bench *bench, Rd6ParamId id, gint64 value)
{
    ASSERT_OK(rd6_unit_write_param(bench->rig->unit, id, value, NULL, &error));
}

static void capture_move(Bench *bench, gint64 target)
{
    ASSERT_OK(rig_move(bench->rig, target, &error));
    rig_poll_for(bench->rig, 3000);
    g_assert_nonnull(bench->capture);
}

static void test_findings(Bench *bench, gconstpointer data)
{
    g_assert_null(strstr(make(bench), "Needs attention"));

    set(bench, RD6_PARAM_KP, 120);
    ASSERT_HOLDS(make(bench), "lost at power-off: Kp position loop.");
    ASSERT_HOLDS(bench->html, "changed, not saved");

    ASSERT_OK(rd6_unit_save_params(bench->rig->unit, &error));
    rig_sim(bench->rig, "alarm undervoltage on");
    rig_poll_for(bench->rig, 500);
    g_assert_null(strstr(make(bench), "lost at power-off"));
    ASSERT_HOLDS(bench->html, "Active alarm. Undervoltage: The supply voltage was too low.");
    g_assert_cmpuint(count_in(bench->html, ">changed<"), ==, 1);
}

static void test_profibus(Bench *bench, gconstpointer data)
{
    Rd6Snapshot snapshot = *bench->rig->now;

    bench->report.snapshot = &snapshot;
    ASSERT_HOLDS(make(bench), "10 00 00 01 00 00 00 00 C3 50 00 50 00 0A 00 0A 00 0A 07 FF EF FF");

    snapshot.params.value[RD6_PARAM_ACCELERATION] = 1500;
    ASSERT_HOLDS(make(bench), "are out of range: Acceleration.");
    g_assert_null(strstr(bench->html, "Set_Prm"));

    snapshot.identity.interface_code = RD6_INTERFACE_CANOPEN;
    g_assert_null(strstr(make(bench), "Profibus"));
}

static void test_capture_keeps_its_scaling(Bench *bench, gconstpointer data)
{
    capture_move(bench, 40960);
    bench->report.scale = rd6_scale_make(RD6_LENGTH_MM, 5, 4096);
    ASSERT_HOLDS(make(bench), "Distance</td><td class=\"r\">50.0");
    ASSERT_HOLDS(bench->html, "Position [mm]");
    g_assert_null(strstr(bench->html, "changed since"));

    set(bench, RD6_PARAM_POSITIVE_DELTA, 100000);
    set(bench, RD6_PARAM_NEGATIVE_DELTA, 100000);
    set(bench, RD6_PARAM_DISTANCE_PER_REVOLUTION, 500);
    bench->report.scale = rd6_scale_make(RD6_LENGTH_MM, 5, 500);
    ASSERT_HOLDS(make(bench), "Distance</td><td class=\"r\">50.0");
    ASSERT_HOLDS(bench->html, "Parameters have changed since this capture.");
}

static void test_earlier_connection(Bench *bench, gconstpointer data)
{
    capture_move(bench, 4096);
    ASSERT_HOLDS(make(bench), "Move from 0 to 4096");
    ASSERT_HOLDS(bench->html, "<svg");

    rig_connect(bench->rig);
    ASSERT_HOLDS(make(bench), "Events of earlier connections are left out.");
    g_assert_null(strstr(bench->html, "Move from"));
    g_assert_null(strstr(bench->html, "<svg"));
}

static void test_long_lists(Bench *bench, gconstpointer data)
{
    g_autoptr(Rd6History) history = rd6_history_new();

    rd6_history_add(history, &(Rd6Event){1, RD6_EVENT_CONNECTED});
    rd6_history_add(
        history, &(Rd6Event){2, RD6_EVENT_ALARM_RAISED, RD6_ALARM_HALL, .model = &rd6_model_rd6});
    for (int i = 0; i < 10000; i++) {
        rd6_history_add(history, &(Rd6Event){3 + i, RD6_EVENT_MOVE, .value = i});
        rd6_program_append(bench->program, &(Rd6Step){i, 0, TRUE, "<b>&"});
    }
    bench->report.history = history;

    ASSERT_HOLDS(make(bench), "Only 200 of 10002 events");
    ASSERT_HOLDS(bench->html, "Alarm raised: Hall sequence");
    ASSERT_HOLDS(bench->html, "to 9999 pulses");
    g_assert_cmpuint(count_in(bench->html, "Move from"), ==, 199);
    ASSERT_HOLDS(bench->html, "Only the first 500 of 10000 steps");
    g_assert_cmpuint(count_in(bench->html, ">&lt;b&gt;&amp;</td>"), ==, 500);
}

static void test_whole(Bench *bench, gconstpointer data)
{
    set(bench, RD6_PARAM_WORK_SPEED, 1200);
    set(bench, RD6_PARAM_POSITIVE_DELTA, 409600);
    ASSERT_OK(rd6_unit_move(bench->rig->unit, 204800, &error));
    rig_poll_for(bench->rig, 1000);
    rig_sim(bench->rig, "fault drop-reply");
    rig_poll_for(bench->rig, 8000);
    rig_sim(bench->rig, "alarm overcurrent");
    rig_poll_for(bench->rig, 500);
    for (int i = 0; i < 24; i++)
        rd6_program_append(bench->program, &(Rd6Step){i * 4096, RD6_MS(1500), i != 2, "Clamp"});
    bench->report.machine = "Cartoner 2";
    bench->report.axis = "Infeed guide";
    bench->report.notes = "Belt tensioned.\nCheck again after 100 hours.";
    bench->report.program_title = "changeover.prg";
    bench->report.simulated = TRUE;
    bench->report.scale = bench->report.program_scale = rd6_scale_make(RD6_LENGTH_MM, 5, 4096);

    ASSERT_HOLDS(make(bench), "<dt>Timeouts</dt><dd>1</dd>");
    ASSERT_HOLDS(bench->html, "<rect class=\"gap\"");
    ASSERT_HOLDS(bench->html, "a peak may be missing");
    g_assert_false(g_regex_match_simple("[ ML\"-](nan|inf)", bench->html, 0, 0));
    if (g_getenv("RD6_SCREENSHOTS") != NULL) {
        g_autofree char *path = g_build_filename(g_getenv("RD6_SCREENSHOTS"), "report.html", NULL);
        ASSERT_OK(g_file_set_contents(path, bench->html, -1, &error));
    }
}

static void test_name(void)
{
    g_autofree char *name = rd6_report_suggest_name("../Linea 2: è", NULL);

    g_assert_true(
        g_regex_match_simple("^rd6-report-Linea-2-è-\\d{4}-\\d\\d-\\d\\d\\.html$", name, 0, 0));
}

static void add(const char *path, void (*test)(Bench *bench, gconstpointer data))
{
    g_test_add(path, Bench, NULL, set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add("/report/unsaved-values-and-alarms-are-pointed-out", test_findings);
    add("/report/profibus-values-only-where-they-apply", test_profibus);
    add("/report/capture-keeps-its-scaling", test_capture_keeps_its_scaling);
    add("/report/earlier-connection-is-left-out", test_earlier_connection);
    add("/report/long-lists-are-cut-and-keep-the-alarm", test_long_lists);
    add("/report/missed-readings-show-in-counts-plot-and-figures", test_whole);
    g_test_add_func("/report/suggested-name-fits-any-file-system", test_name);
    return g_test_run();
}
