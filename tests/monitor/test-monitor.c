/* The meaning of frames, the ring and its views. */
#include "monitor/line.h"
#include "monitor/meaning.h"
#include "monitor/view.h"
#include "support/rig.h"

/* A frame of the exchange that `request` began; both in hexadecimal. */
static Rd6Frame frame_of(Rd6FrameKind kind, const char *request, const char *hex)
{
    Rd6Frame frame = {.kind = (guint8)kind};

    for (const char *const *text = (const char *const[]){request, hex, NULL}; *text; text++) {
        g_auto(GStrv) pairs = g_strsplit(*text, " ", -1);
        for (frame.length = 0; pairs[frame.length] != NULL; frame.length++)
            frame.bytes[frame.length] = (guint8)g_ascii_strtoull(pairs[frame.length], NULL, 16);
        if (frame.function == 0) {
            frame.function = frame.bytes[1];
            frame.address = frame.bytes[3];
            frame.count = frame.function == 6 ? 1 : frame.bytes[5];
        }
    }
    return frame;
}

static void assert_meaning(Rd6FrameKind kind, const char *request, const char *hex,
                           const char *meaning)
{
    Rd6Frame frame = frame_of(kind, request, hex);
    g_autoptr(GString) text = g_string_new(NULL);

    rd6_frame_append_meaning(text, &frame, RD6_MEANING_FOR_FILE);
    g_assert_cmpstr(text->str, ==, meaning);
}

static void assert_request(const char *request, const char *meaning)
{
    assert_meaning(RD6_FRAME_REQUEST, request, NULL, meaning);
}

static void test_the_guides_frames(void)
{
    assert_request("01 03 00 07 00 02 75 CA", "Read Acceleration … Deceleration");
    assert_meaning(RD6_FRAME_REPLY, "01 03 00 07 00 02 75 CA", "01 03 04 03 E8 05 DC 78 8A",
                   "Acceleration: 1000 rev/s²; Deceleration: 1500 rev/s²");
    assert_request("01 04 00 02 00 02 D0 0B", "Read Position");
    assert_meaning(RD6_FRAME_REPLY, "01 04 00 02 00 02 D0 0B", "01 04 04 00 00 2F F0 E7 F0",
                   "Position: 12272");
    assert_meaning(RD6_FRAME_REPLY, "01 04 00 00 00 01 31 CA", "01 04 02 00 81 79 50",
                   "Alarms: Machine data not valid, Overcurrent");
    assert_request("01 06 00 07 05 DC 3A C2", "Write Acceleration: 1500 rev/s²");
    assert_request("01 10 00 07 00 02 04 05 DC 03 E8 73 C1",
                   "Write Acceleration: 1500 rev/s²; Deceleration: 1000 rev/s²");
    assert_meaning(RD6_FRAME_REPLY, "01 10 00 07 00 02", "01 10 00 07 00 02 F0 09",
                   "Acknowledged: Acceleration … Deceleration");
}

static void test_zeros_are_stop_and_emergency(void)
{
    assert_request("01 06 00 2A 00 84 A8 61", "Write control word: Ready");
    assert_request("01 06 00 2A 01 C4 00 00", "Write control word: Start, Watchdog");
    assert_request("01 06 00 2A 01 80 00 00", "Write control word: Stop, Watchdog");
    assert_request("01 06 00 2A 00 04 00 00", "Write control word: Emergency");
    assert_request("01 06 00 2A 00 20 00 00", "Write control word: Emergency, Stop, bit 5");
    assert_request("01 10 00 29 00 02 04 00 02 01 80 00 00",
                   "Write Extra commands: PC control; Control word: Stop, Watchdog");
}

static void test_every_input_is_decoded(void)
{
    assert_meaning(
        RD6_FRAME_REPLY, "01 04 00 00 00 12",
        "01 04 24 00 00 00 05 FF FF FF FF FF 9C 00 01 00 00 18 EC 00 00 08 80 5E 25 01 5E "
        "00 03 00 04 00 00 00 01 01 02 11 03 00 00",
        "Alarms: none; Position: -1; Speed: -100 rpm; Following error: 65536; "
        "Motor temperature: 24 °C; Electronics temperature: -20 °C; "
        "Wrong parameters: Kp position loop, Work speed; Voltage: 24.101 V; "
        "Current: 0.35 A; Hall sensors: 3; Duty cycle: 4; DIP switch rate: 0; "
        "DIP switch node: 1; Firmware version: 1.2; Model: Profibus, hardware 3; "
        "States: Axis in position, Drive enabled");
}

static void test_half_a_value_is_no_value(void)
{
    assert_meaning(RD6_FRAME_REPLY, "01 04 00 00 00 03", "01 04 06 00 00 00 00 00 01 00 00",
                   "Alarms: none; Register 0x02: 0x0001; States: none");
}

static void test_faults_name_the_register(void)
{
    assert_meaning(RD6_FRAME_EXCEPTION, "01 06 00 0E 00 01", "01 86 03 02 61",
                   "Exception 3 (illegal data value) on writing Work speed");
    assert_meaning(RD6_FRAME_EXCEPTION, "01 03 00 15 00 01", "01 83 02 C0 F1",
                   "Exception 2 (illegal data address) on reading Register 0x15");
    assert_meaning(RD6_FRAME_TIMEOUT, "01 10 00 2B 00 02", "",
                   "Timeout: no reply on writing Target position");
    assert_meaning(RD6_FRAME_FOREIGN, "01 04 00 00 00 01", "09 04 02 00 00 58 F1",
                   "Reply from another node (9), ignored");
}

static void test_any_frame_is_one_line_of_six_fields(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);

    for (int i = 0; i < 5000; i++) {
        Rd6Frame frame = {
            .kind = (guint8)g_rand_int_range(random, 0, RD6_N_FRAME_KINDS),
            .function = (const guint8[]){0, 3, 4, 6, 16}[g_rand_int_range(random, 0, 5)],
            .address = (guint16)g_rand_int_range(random, 0, 0x30),
            .count = (guint8)g_rand_int_range(random, 0, 40),
            .length = (guint8)g_rand_int_range(random, 0, RD6_FRAME_MAX_BYTES + 1),
        };
        g_autoptr(GString) line = g_string_new(NULL);

        for (guint at = 0; at < frame.length; at++)
            frame.bytes[at] = (guint8)g_rand_int(random);
        rd6_frame_append_line(line, &frame, rd6_clock_real());
        g_auto(GStrv) fields = g_strsplit(line->str, "\t", -1);
        g_assert_cmpuint(g_strv_length(fields), ==, 6);
        g_assert_true(strchr(line->str, '\n') == line->str + line->len - 1);
        g_assert_true(g_utf8_validate(line->str, -1, NULL));
    }
}

static void add_numbered(Rd6FrameRing *ring, guint count)
{
    for (guint i = 0; i < count; i++) {
        gint64 number = (gint64)rd6_frame_ring_end(ring);
        rd6_frame_ring_add(
            ring,
            &(Rd6Frame){.time_us = number, .kind = number % 10 ? RD6_FRAME_ECHO : RD6_FRAME_STRAY});
    }
}

static void test_the_last_100000_are_kept(void)
{
    g_autoptr(Rd6FrameRing) ring = rd6_frame_ring_new(RD6_FRAMES_KEPT);

    add_numbered(ring, 250001);
    g_autoptr(Rd6FrameRing) held = rd6_frame_ring_copy(ring);
    g_assert_cmpuint(rd6_frame_ring_count(ring), ==, 100000);
    g_assert_null(rd6_frame_ring_get(ring, 150000));
    g_assert_cmpint(rd6_frame_ring_get(ring, 150001)->time_us, ==, 150001);
    g_assert_null(rd6_frame_ring_get(ring, 250001));

    add_numbered(ring, 100000);
    g_assert_null(rd6_frame_ring_get(ring, 250000));
    g_assert_cmpint(rd6_frame_ring_get(held, 250000)->time_us, ==, 250000);
}

static void test_a_view_catches_up_in_slices(void)
{
    g_autoptr(Rd6FrameRing) ring = rd6_frame_ring_new(100);
    g_autoptr(Rd6FrameView) view =
        rd6_frame_view_new(&(Rd6FrameFilter){.errors_only = TRUE}, rd6_clock_real());

    add_numbered(ring, 100);
    g_assert_false(rd6_frame_view_take_new(view, ring, 55));
    g_assert_cmpuint(rd6_frame_view_count(view), ==, 6);

    add_numbered(ring, 75);
    g_assert_null(rd6_frame_view_get(view, ring, 0));
    g_assert_cmpuint(rd6_frame_view_drop_old(view, ring), ==, 6);
    g_assert_true(rd6_frame_view_take_new(view, ring, 100));
    g_assert_cmpuint(rd6_frame_view_count(view), ==, 10);
    g_assert_cmpint(rd6_frame_view_get(view, ring, 0)->time_us, ==, 80);

    rd6_frame_ring_clear(ring);
    g_assert_cmpuint(rd6_frame_view_drop_old(view, ring), ==, 10);
}

static guint count_shown(Rig *rig, guint from, Rd6FrameFilter filter)
{
    g_autoptr(Rd6FrameRing) ring = rd6_frame_ring_new(rig->frames->len);
    g_autoptr(Rd6FrameView) view = rd6_frame_view_new(&filter, rig->clock);

    for (guint i = from; i < rig->frames->len; i++)
        rd6_frame_ring_add(ring, &g_array_index(rig->frames, Rd6Frame, i));
    rd6_frame_view_take_new(view, ring, G_MAXUINT);
    return rd6_frame_view_count(view);
}

static void test_hiding_the_polling_leaves_writes_and_errors(void)
{
    g_autoptr(Rig) rig = rig_new_ready();
    guint from = rig->frames->len;

    rig_sim(rig, "echo on");
    rig_poll_for(rig, 5000);
    g_assert_cmpuint(count_shown(rig, from, (Rd6FrameFilter){0}), >, 200);
    g_assert_cmpuint(count_shown(rig, from, (Rd6FrameFilter){.hide_polling = TRUE}), ==, 0);

    rig_sim(rig, "fault crc");
    rig_poll_for(rig, 1000);
    g_assert_cmpuint(count_shown(rig, from, (Rd6FrameFilter){.hide_polling = TRUE}), ==, 1);

    ASSERT_OK(rig_move(rig, 4096, &error));
    g_assert_cmpuint(count_shown(rig, from, (Rd6FrameFilter){.errors_only = TRUE}), ==, 1);
    g_assert_cmpuint(
        count_shown(rig, from, (Rd6FrameFilter){TRUE, FALSE, " WRITE control word: start"}), ==, 1);
    g_assert_cmpuint(count_shown(rig, from, (Rd6FrameFilter){.search = "tx 01 10 00 2b"}), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/meaning/the-guides-frames", test_the_guides_frames);
    g_test_add_func("/meaning/zeros-are-stop-and-emergency", test_zeros_are_stop_and_emergency);
    g_test_add_func("/meaning/every-input-is-decoded", test_every_input_is_decoded);
    g_test_add_func("/meaning/half-a-value-is-no-value", test_half_a_value_is_no_value);
    g_test_add_func("/meaning/faults-name-the-register", test_faults_name_the_register);
    g_test_add_func("/line/any-frame-is-one-line-of-six-fields",
                    test_any_frame_is_one_line_of_six_fields);
    g_test_add_func("/ring/the-last-100000-are-kept", test_the_last_100000_are_kept);
    g_test_add_func("/view/catches-up-in-slices", test_a_view_catches_up_in_slices);
    g_test_add_func("/view/hiding-the-polling-leaves-writes-and-errors",
                    test_hiding_the_polling_leaves_writes_and_errors);
    return g_test_run();
}
