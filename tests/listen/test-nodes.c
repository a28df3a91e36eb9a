/* What listening learns of each node, and what it passes to the monitor and the scope. */
#include "listen/frames.h"
#include "listen/listener.h"
#include "monitor/meaning.h"
#include "record/sample.h"
#include "support/rig.h"

#include <string.h>

typedef struct {
    Rig *rig;
    Rd6Listener *listener;
    GString *frames, *events; /* a line each */
    Rd6Sample sample;         /* the latest */
    guint samples;
} Ear;

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Ear *ear = data;

    rd6_frame_append_meaning(ear->frames, frame, RD6_MEANING_FOR_FILE);
    g_string_append_c(ear->frames, '\n');
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    Ear *ear = data;

    ear->sample =
        rd6_sample_take(snapshot, ear->rig->clock, ear->samples++ > 0 ? &ear->sample : NULL);
}

static void on_event(const Rd6Event *event, gpointer data)
{
    g_autofree char *text = rd6_event_describe(event);

    g_string_append_printf(((Ear *)data)->events, "%s\n", text);
}

static Ear *ear_new(void)
{
    Ear *ear = g_new(Ear, 1);

    *ear = (Ear){rig_new(), NULL, g_string_new(NULL), g_string_new(NULL)};
    ear->listener = rd6_listener_new(
        ear->rig->now->model, ear->rig->connector, &RD6_SETTINGS_FACTORY, NULL,
        &(Rd6ListenerHooks){.observer = {on_frame, on_reading, on_event, .data = ear}});
    return ear;
}

static void ear_free(Ear *ear)
{
    rd6_listener_free(ear->listener);
    rig_free(ear->rig);
    g_string_free(ear->frames, TRUE);
    g_string_free(ear->events, TRUE);
    g_free(ear);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ear, ear_free)

static void wait_ms(Ear *ear, guint span_ms)
{
    rd6_clock_sleep_until(ear->rig->clock, rig_now_us(ear->rig) + RD6_MS(span_ms));
}

/* Frames without their CRC, separated by commas. */
static void hear(Ear *ear, const char *conversation)
{
    g_auto(GStrv) frames = g_strsplit(conversation, ", ", -1);

    for (char **hex = frames; *hex != NULL; hex++) {
        g_autoptr(GByteArray) frame = parse_frame(*hex);

        append_crc(frame);
        wait_ms(ear, 30);

        Rd6Chunk chunk = {rig_now_us(ear->rig), frame->len};
        memcpy(chunk.bytes, frame->data, frame->len);
        rd6_listener_feed(ear->listener, &chunk);
    }
}

static void assert_node(Ear *ear, guint address, const char *expected)
{
    const Rd6HeardNode *node = rd6_listener_get_node(ear->listener, address);
    g_autofree char *title = rd6_heard_node_title(node, rig_now_us(ear->rig));
    g_autofree char *values = rd6_heard_node_describe(node, "; ");
    g_autofree char *line = g_strconcat(title, ": ", values, NULL);

    g_assert_cmpstr(line, ==, expected);
}

#define READ_POSITION "01 04 00 02 00 02, 01 04 04 FF FE FF FF"

static void test_only_what_was_asked_is_shown(void)
{
    g_autoptr(Ear) ear = ear_new();

    hear(ear, "01 04 00 02 00 01, 01 04 02 00 01, 01 04 00 03 00 01, 01 04 02 00 02");
    assert_node(ear, 1, "Node 1: No position, state or command was heard");
    g_assert_cmphex(ear->sample.known, ==, 0);

    hear(ear, READ_POSITION ", 02 04 00 00 00 01, 02 04 02 00 40");
    assert_node(ear, 1, "Node 1: Position: -65537 pulses");
    assert_node(ear, 2, "Node 2: Alarms: Emergency");
    g_assert_cmpint(ear->sample.value[RD6_CHANNEL_POSITION], ==, -65537);
    g_assert_cmphex(ear->sample.known, ==, 1 << RD6_CHANNEL_POSITION);
    g_assert_cmpstr(ear->events->str, ==, "Connected\n");
    ASSERT_HOLDS(ear->frames->str, "To node 1: Read Position\nFrom node 1: Position: -65537");

    wait_ms(ear, 2000);
    assert_node(ear, 1, "Node 1 (old values): Position: -65537 pulses");
}

static void test_commands_and_alarms_become_events(void)
{
    g_autoptr(Ear) ear = ear_new();

    hear(ear, READ_POSITION ", 01 06 00 2A 00 84, 01 06 00 2A 00 84");
    hear(ear, "01 10 00 2A 00 03 06 00 C4 00 01 00 00, 01 10 00 2A 00 03, " READ_POSITION);
    g_assert_cmpint(ear->sample.value[RD6_CHANNEL_TARGET], ==, 65536);
    hear(ear, "01 06 00 2A 00 04, 01 86 03");
    hear(ear, "01 06 00 2A 00 80, 01 06 00 2A 00 80");
    hear(ear, "01 03 00 0E 00 01, 01 03 02 07 D0, 01 06 00 0E 00 64, 01 06 00 0E 00 64");
    hear(ear, "01 04 00 00 00 01, 01 04 02 00 40, 01 04 00 00 00 01, 01 04 02 00 00");
    for (int i = 0; i < 4; i++)
        hear(ear, "01 04 00 02 00 02");
    g_assert_false(
        rd6_heard_node_is_current(rd6_listener_get_node(ear->listener, 1), rig_now_us(ear->rig)));
    hear(ear, READ_POSITION);
    ASSERT_OK(rd6_listener_finish(ear->listener, &error));
    g_assert_cmpstr(ear->events->str, ==,
                    "Connected\nMove from -65537 to 65536 pulses\nStop\n"
                    "Work speed changed from 2000 to 100\n"
                    "Alarm raised: Emergency\nAlarm cleared: Emergency\n"
                    "Connection lost\nConnection restored\nDisconnected\n");
}

static void test_a_coasting_axis_is_moving(void)
{
    g_autoptr(Ear) ear = ear_new();

    hear(ear, "01 04 00 02 00 02, 01 04 04 00 00 10 00");
    const Rd6Snapshot *now = &rd6_listener_get_node(ear->listener, 1)->now;
    g_assert_false(now->moving);
    hear(ear, "01 04 00 02 00 02, 01 04 04 00 00 11 00");
    g_assert_true(now->moving);
    hear(ear, "01 04 00 02 00 02, 01 04 04 00 00 11 01");
    g_assert_false(now->moving);
}

static void test_a_slow_master_makes_no_gaps(void)
{
    g_autoptr(Ear) ear = ear_new();

    for (int i = 0; i < 4; i++) {
        wait_ms(ear, 1000);
        hear(ear, READ_POSITION ", 01 04 00 01 00 01, 01 04 02 00 04");
    }
    g_assert_cmpuint(ear->samples, ==, 4);
    g_assert_false(ear->sample.after_gap);
    wait_ms(ear, 3000);
    hear(ear, READ_POSITION);
    g_assert_true(ear->sample.after_gap);
}

static void test_another_device_is_not_taken_for_an_rd6(void)
{
    g_autoptr(Ear) ear = ear_new();

    hear(ear, "01 03 10 00 00 01, 01 03 02 00 07, " READ_POSITION);
    hear(ear, "02 04 00 11 00 01, 02 04 02 42 07, 03 01 00 00 00 08, 03 01 01 55");
    assert_node(ear, 1, "Node 1: Another type of device");
    assert_node(ear, 2, "Node 2: Another type of device");
    assert_node(ear, 3, "Node 3: Another type of device");
    ASSERT_HOLDS(ear->frames->str, "From node 1: Register 0x02: 0xFFFE");
    ASSERT_HOLDS(ear->frames->str, "Node 3: function 0x01");
    g_assert_cmpuint(ear->samples, ==, 0);
    g_assert_cmpstr(ear->events->str, ==, "");
}

static void test_one_direction_is_noticed(void)
{
    g_autoptr(Ear) ear = ear_new();

    ASSERT_HOLDS(rd6_listener_get_advice(ear->listener), "Nothing was heard");
    for (int i = 0; i < 9; i++)
        hear(ear, "01 04 00 02 00 02");
    ASSERT_HOLDS(rd6_listener_get_advice(ear->listener), "Only one direction");
    hear(ear, READ_POSITION);
    g_assert_null(rd6_listener_get_advice(ear->listener));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/nodes/only-what-was-asked-is-shown", test_only_what_was_asked_is_shown);
    g_test_add_func("/nodes/commands-and-alarms-become-events",
                    test_commands_and_alarms_become_events);
    g_test_add_func("/nodes/a-coasting-axis-is-moving", test_a_coasting_axis_is_moving);
    g_test_add_func("/nodes/a-slow-master-makes-no-gaps", test_a_slow_master_makes_no_gaps);
    g_test_add_func("/nodes/another-device-is-not-taken-for-an-rd6",
                    test_another_device_is_not_taken_for_an_rd6);
    g_test_add_func("/nodes/one-direction-is-noticed", test_one_direction_is_noticed);
    return g_test_run();
}
