/* The memory of the real window with 16 axes, after eight hours that fill all that it keeps.
 * The axes are connected to rd6-sim. Their readings, frames and events are then repeated with later
 * times, through the signals by which the real ones arrive. build-aux/bench runs it. */
#include "gui/harness/peer.h"
#include "gui/machine.h"
#include "gui/monitor/monitor.h"
#include "gui/scope/journal-model.h"
#include "record/history.h"

#define AXES 16
/* More than twice what the recordings hold, so that old captures keep samples which those have
 * dropped. */
#define READINGS_PER_S 53
#define ROUNDS (8 * 3600 * READINGS_PER_S / AXES)
#define ROUND_US (G_USEC_PER_SEC * AXES / READINGS_PER_S)
#define ALARMS 100 /* of each axis */

static Rd6GuiPeer *peer;

static void print_memory(const char *moment)
{
    g_autofree char *status = NULL;
    const char *const keys[] = {"VmHWM:", "RssAnon:"};
    double mb[G_N_ELEMENTS(keys)];

    if (!g_file_get_contents("/proc/self/status", &status, NULL, NULL))
        g_error("There is no /proc/self/status.");
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        mb[i] = g_ascii_strtod(strstr(status, keys[i]) + strlen(keys[i]), NULL) * 1024 / 1e6;
    g_print("The window with %d axes %s: %.1f MB resident at most, %.1f MB private now\n", AXES,
            moment, mb[0], mb[1]);
}

static char *prepare(GSettings *preferences)
{
    g_autoptr(GString) nodes = g_string_new("1");
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint node = 2; node <= AXES; node++)
        g_string_append_printf(nodes, ",%u", node);
    peer = rd6_gui_start_sim_at(nodes->str);
    g_string_printf(text, "[machine]\nport=%s\n", rd6_gui_peer_port(peer));
    for (guint node = 1; node <= AXES; node++)
        g_string_append_printf(text, "[axis a%u]\nnode=%u\n", node, node);
    g_assert_true(g_file_set_contents(rd6_gui_temp_path("line.rd6m"), text->str, -1, NULL));
    return g_strdup(rd6_gui_temp_path("line.rd6m"));
}

static void repeat_round(guint number, Rd6Snapshot *snapshot, const Rd6Frame *frame, guint round)
{
    Rd6Session *session = axis_session(number);
    Rd6Event event = {snapshot->reading.time_us += ROUND_US, RD6_EVENT_RESET,
                      .model = snapshot->model, .epoch = snapshot->axis.epoch};

    snapshot->reading.slow_time_us = event.time_us;
    snapshot->reading.position = round % 5000;
    if (round % (ROUNDS / RD6_HISTORY_CAPACITY) == 0)
        g_signal_emit_by_name(session, "event", &event);
    if (round % (ROUNDS / ALARMS) == 0) {
        event.kind = RD6_EVENT_ALARM_RAISED;
        event.subject = RD6_ALARM_EMERGENCY << 1;
        g_signal_emit_by_name(session, "event", &event);
    }
    if (round <= RD6_FRAMES_KEPT / AXES)
        g_signal_emit_by_name(session, "frame", frame);
    g_signal_emit_by_name(session, "reading", snapshot);
}

static void free_peer(gpointer data)
{
    rd6_gui_peer_free(peer);
}

static void measure(void)
{
    static const char *const pages[] = {"operative", "parameters", "program", "scope", "monitor"};
    g_autofree Rd6Snapshot *snapshots = g_new(Rd6Snapshot, AXES);

    wait_for_axes(AXES);
    print_memory("when connected");

    const Rd6FrameRing *frames = rd6_monitor_get_kept(rd6_monitor_get(rd6_gui_context()));
    Rd6Frame frame = *rd6_frame_ring_get(frames, rd6_frame_ring_first(frames));
    for (guint number = 1; number <= AXES; number++) {
        snapshots[number - 1] = *axis_snapshot(number);
    }
    rd6_gui_peer_tell(peer, "cable out");
    for (guint number = 1; number <= AXES; number++)
        rd6_gui_wait(axis_snapshot(number)->link != RD6_LINK_ONLINE);
    for (guint number = 1; number <= AXES; number++)
        snapshots[number - 1].reading.time_us = rd6_clock_now_us(rd6_clock_real());
    for (guint round = 0; round < ROUNDS; round++) {
        for (guint number = 1; number <= AXES; number++)
            repeat_round(number, &snapshots[number - 1], &frame, round);
        if (round % 1000 == 0)
            g_main_context_iteration(NULL, FALSE);
    }
    print_memory("after eight hours");
    for (guint axis = 0; axis < AXES; axis++) {
        rd6_machine_model_set_subject(machine_model(), axis);
        Rd6JournalModel *journal = rd6_journal_model_get(rd6_gui_context());
        const Rd6JournalView *view = NULL;
        rd6_gui_wait((view = rd6_journal_model_get_view(journal)) != NULL &&
                     view->entries->len > ALARMS);
        for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
            rd6_workspace_show_page(rd6_gui_workspace(), pages[i]);
            rd6_gui_settle();
        }
    }
    print_memory("after looking at the journal and pages of each");
    rd6_gui_check_after_exit(free_peer, NULL);
    g_application_quit(g_application_get_default());
}

RD6_GUI_TESTS(bench_window)
{
    rd6_gui_add_prepared("/bench/memory-of-sixteen-axes", prepare, measure);
}
