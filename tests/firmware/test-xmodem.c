/* The XMODEM sender against scripted lines, and against the simulator's bootloader. */
#include "firmware/transfer.h"
#include "support/rig.h"

#include <string.h>

#define ACK "\x06"
#define NAK "\x15"
#define BLOCK_MS 153 /* 133 characters of 11 bits at 9600 baud, rounded up */

/* --- A line that says what it is told to --- */

typedef struct {
    gint64 time_us;
    guint8 value;
} Arrival;

typedef struct {
    Rd6Port port;
    Rd6Upload transfer;
    GArray *arrivals;
    /* What follows each write, as "MS:BYTES MS:BYTES". After the last, a timely ACK. */
    const char *const *answers;
    GString *sent; /* a block's number, E for the end or X for a cancel, and a space */
    GByteArray *bytes;
} Script;

static void script_add(Script *self, gint64 after_ms, const char *bytes)
{
    for (; *bytes != '\0'; bytes++) {
        Arrival arrival = {rd6_clock_now_us(self->transfer.clock) + RD6_MS(after_ms),
                           (guint8)*bytes};
        guint index = self->arrivals->len;
        while (index > 0 &&
               g_array_index(self->arrivals, Arrival, index - 1).time_us > arrival.time_us)
            index--;
        g_array_insert_val(self->arrivals, index, arrival);
    }
}

static void script_say(Script *self, const char *text)
{
    g_auto(GStrv) parts = g_strsplit(text, " ", -1);

    for (char **part = parts; *part != NULL; part++)
        script_add(self, g_ascii_strtoll(*part, NULL, 10), strchr(*part, ':') + 1);
}

static gboolean script_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    Script *self = (Script *)port;

    g_byte_array_append(self->bytes, bytes, (guint)count);
    if (count == 133)
        g_string_append_printf(self->sent, "%u ", bytes[1]);
    else
        g_string_append(self->sent, bytes[0] == 0x04 ? "E " : "X ");
    if (self->answers != NULL && *self->answers != NULL)
        script_say(self, *self->answers++);
    else
        script_add(self, count == 133 ? BLOCK_MS + 1 : 3, ACK);
    return TRUE;
}

static gssize script_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                          GError **error)
{
    Script *self = (Script *)port;
    GArray *arrivals = self->arrivals;
    gint64 next_us = arrivals->len > 0 ? g_array_index(arrivals, Arrival, 0).time_us : deadline_us;
    gsize count = 0;

    rd6_clock_sleep_until(self->transfer.clock, MIN(next_us, deadline_us));
    while (count < room && arrivals->len > 0 &&
           g_array_index(arrivals, Arrival, 0).time_us <= rd6_clock_now_us(self->transfer.clock)) {
        bytes[count++] = g_array_index(arrivals, Arrival, 0).value;
        g_array_remove_index(arrivals, 0);
    }
    return (gssize)count;
}

static Script *script_new(const char *const *answers)
{
    static const Rd6PortOps ops = {.write = script_write, .read = script_read};
    Script *self = g_new(Script, 1);

    *self = (Script){
        .port.ops = &ops,
        .transfer = {&self->port, rd6_clock_new_simulated(), RD6_SETTINGS_FACTORY},
        .arrivals = g_array_new(FALSE, FALSE, sizeof(Arrival)),
        .answers = answers,
        .sent = g_string_new(NULL),
        .bytes = g_byte_array_new(),
    };
    return self;
}

static void script_free(Script *self)
{
    rd6_clock_free(self->transfer.clock);
    g_array_unref(self->arrivals);
    g_string_free(self->sent, TRUE);
    g_byte_array_unref(self->bytes);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Script, script_free)

/* --- Hearing a request --- */

/* After how many milliseconds a request was recognised, or -1. */
static gint64 listen_to(Script *script)
{
    gint64 start_us = rd6_clock_now_us(script->transfer.clock);
    gboolean asked = rd6_xmodem.await_request(&script->transfer, start_us + RD6_MS(60000), NULL);

    g_assert_cmpuint(script->bytes->len, ==, 0);
    return asked ? (rd6_clock_now_us(script->transfer.clock) - start_us) / 1000 : -1;
}

static gint64 listen_for(const char *text)
{
    g_autoptr(Script) script = script_new(NULL);

    script_say(script, text);
    return listen_to(script);
}

static void test_repeated_requests_are_recognised(void)
{
    g_assert_cmpint(listen_for("1000:C 1100:C 1200:C 1300:C"), ==, 1240);
    g_assert_cmpint(listen_for("0:C 3000:C 6000:C"), ==, 3040);
    g_assert_cmpint(listen_for("500:\xFF\xFE 600:Boot 1000:C 2000:C 3000:C"), ==, 3040);
}

static void test_lrzsz_is_recognised_at_its_second_request(void)
{
    g_assert_cmpint(listen_for("0:C 14040:C 28080:C"), ==, 14080);
}

static void test_other_letters_c_are_no_request(void)
{
    static const char *const lines[] = {
        "",
        "1000:C",
        "1000:C 2000:C",
        "1000:C 30000:C 55000:C",
        "1000:CCCCCC 2000:CCCCCC 5000:CCC",
        "1000:C 1016:C 1032:C 1048:C 1064:C",
        "1000:C 2000:C 3000:C 3002:RC",
        "1000:C 2000:x 3000:C 4000:x 5000:C 9000:x 12000:C",
        "1000:\x01\x04 1010:C 4000:\x01\x04 4010:C 7000:\x01\x04 7010:C",
        "1000:" NAK " 2000:" NAK " 3000:" NAK " 4000:" NAK,
    };

    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++)
        g_assert_cmpint(listen_for(lines[i]), ==, -1);
}

static void test_noise_is_no_request(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);

    for (int round = 0; round < 100; round++) {
        g_autoptr(Script) script = script_new(NULL);
        gint32 longest_gap_ms = 40 << round % 8;
        for (gint64 ms = 0; ms < 60000; ms += g_rand_int_range(random, 1, longest_gap_ms))
            script_add(script, ms, (const char[]){(char)g_rand_int_range(random, 1, 256), 0});
        g_assert_cmpint(listen_to(script), ==, -1);
    }
}

/* --- Staying in step --- */

#define ANSWERS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Sends three blocks. `words` is what the error holds, or NULL for success. */
static void assert_sends(const char *const *answers, const char *sent, const char *words)
{
    g_autoptr(Script) script = script_new(answers);
    g_autoptr(GBytes) image = g_bytes_new_take(g_malloc0(300), 300);
    g_autoptr(GError) error = NULL;

    g_assert_cmpint(rd6_xmodem.send(&script->transfer, image, &error), ==, words == NULL);
    g_assert_cmpstr(g_strchomp(script->sent->str), ==, sent);
    if (words != NULL)
        ASSERT_HOLDS(error->message, words);
}

static void test_a_block_is_as_published(void)
{
    g_autoptr(Script) script = script_new(NULL);
    guint8 data[129] = {0};

    /* Leading zeros leave this CRC alone, and that of "123456789" is 0x31C3. */
    for (int digit = 1; digit <= 9; digit++)
        data[118 + digit] = (guint8)('0' + digit);
    g_autoptr(GBytes) image = g_bytes_new(data, sizeof data);
    ASSERT_OK(rd6_xmodem.send(&script->transfer, image, &error));

    const guint8 *wire = script->bytes->data;
    g_assert_cmpuint(script->bytes->len, ==, 2 * 133 + 1);
    g_assert_cmpmem(wire, 3, "\x01\x01\xFE", 3);
    g_assert_cmpmem(wire + 131, 8, "\x31\xC3\x01\x02\xFD\x00\x1A\x1A", 8);
}

static void test_stale_requests_repeat_nothing(void)
{
    assert_sends(ANSWERS("5:C 100:C 154:" ACK, "20:C 154:" ACK), "1 2 3 E", NULL);
}

static void test_a_request_may_refuse_the_first_block(void)
{
    assert_sends(ANSWERS("1154:C"), "1 1 2 3 E", NULL);
}

/* In each, an acknowledgement too many would hide the refusal that follows. */
static void test_a_doubled_ack_is_not_the_next_blocks(void)
{
    assert_sends(ANSWERS("154:" ACK ACK, "154:" NAK), "1 2 2 3 E", NULL);
    assert_sends(ANSWERS("154:" ACK " 200:" ACK, "154:" NAK), "1 2 2 3 E", NULL);
    assert_sends(ANSWERS("154:" ACK, "154:" ACK, "154:" ACK " 200:" ACK, "3:" NAK), "1 2 3 E E",
                 NULL);
    assert_sends(ANSWERS("1:" ACK " 1:" ACK, "1:" ACK ACK, "1:" NAK), "1 2 3 3 E", NULL);
}

static void test_a_late_ack_is_not_the_next_blocks(void)
{
    assert_sends(ANSWERS("154:" ACK, "3400:" ACK, "500:" ACK, "154:" NAK), "1 2 2 3 3 E", NULL);
}

static void test_a_line_without_pace_is_followed(void)
{
    assert_sends(ANSWERS("1:" ACK, "1:" ACK, "1:" ACK), "1 2 3 E", NULL);
    assert_sends(ANSWERS("900:" ACK, "1:" ACK, "1:" ACK, "1:" ACK), "1 2 2 3 E", NULL);
}

static void test_an_ack_within_traffic_is_none(void)
{
    assert_sends(ANSWERS("154:" ACK, "154:some-other-devices" ACK "talk"), "1 2 2 3 E", NULL);
}

static void test_a_slow_erase_is_waited_for(void)
{
    assert_sends(ANSWERS("9000:" ACK), "1 2 3 E", NULL);
}

static void test_only_two_cans_cancel(void)
{
    assert_sends(ANSWERS("154:" ACK, "154:\x18 160:" ACK), "1 2 3 E", NULL);
    assert_sends(ANSWERS("154:" ACK, "154:\x18\x18"), "1 2 X", "The unit cancelled");
}

static void test_retries_are_bounded(void)
{
    const char *no = "154:" NAK;
    const char *yes = "154:" ACK;

    assert_sends(ANSWERS(no, no, no, no, no, no, no, no, no, no), "1 1 1 1 1 1 1 1 1 1 X",
                 "10 attempts");
    assert_sends(ANSWERS(yes, "", "", "", "", ""), "1 2 2 2 2 2", "stopped answering");
}

static void test_a_restarted_unit_gets_no_later_block(void)
{
    assert_sends(ANSWERS("154:" ACK, "900:C 1900:C"), "1 2", "restarted");
    assert_sends(ANSWERS("154:" ACK, "2900:C"), "1 2", "restarted");
}

static void test_a_lost_last_ack_is_left_to_the_version(void)
{
    assert_sends(ANSWERS("154:" ACK, "154:" ACK, "154:" ACK, "", ""), "1 2 3 E E", NULL);
}

/* --- Against the simulator --- */

static GBytes *image_of(gsize size, const char *alphabet, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    guint8 *data = g_malloc(size);

    for (gsize i = 0; i < size; i++) {
        guint32 pick = g_rand_int(random);
        data[i] = alphabet != NULL ? (guint8)alphabet[pick % strlen(alphabet)] : (guint8)pick;
    }
    return g_bytes_new_take(data, size);
}

/* TRUE only if the unit then holds just the image. */
static gboolean send_to(Rig *rig, GBytes *image, const char *fault, guint *retries, GError **error)
{
    g_autoptr(Rd6Port) port = rd6_connector_open(rig->connector, &RD6_SETTINGS_FACTORY, NULL);
    Rd6Upload transfer = {port, rig->clock, RD6_SETTINGS_FACTORY};

    rig_sim(rig, "bootloader on");
    rig_sim(rig, "power-cycle");
    g_assert_true(rd6_xmodem.await_request(&transfer, rig_now_us(rig) + RD6_MS(3000), NULL));
    rig_sim(rig, "%s", fault);
    if (!rd6_xmodem.send(&transfer, image, error))
        return FALSE;

    g_autoptr(GBytes) stored = rd6_sim_copy_image(rig->sim, 1);
    gsize size = g_bytes_get_size(image);
    g_assert_cmpuint(g_bytes_get_size(stored), ==, (size + 127) / 128 * 128);
    g_autoptr(GBytes) unpadded = g_bytes_new_from_bytes(stored, 0, size);
    g_assert_true(g_bytes_equal(unpadded, image));
    *retries = transfer.progress.retries;
    return TRUE;
}

static void test_block_numbers_wrap(void)
{
    static const gsize sizes[] = {1, 128, 129, 32640, 32768, 70000};

    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++) {
        g_autoptr(Rig) rig = rig_new();
        g_autoptr(GBytes) image = image_of(sizes[i], NULL, 1);
        guint retries = 0;
        ASSERT_OK(send_to(rig, image, "clear", &retries, &error));
        g_assert_cmpuint(retries, ==, 0);
        g_assert_true(rd6_sim_inspect(rig->sim, 1).has_firmware);
    }
}

static void test_an_echo_is_no_answer(void)
{
    g_autoptr(GBytes) image = image_of(3000,
                                       "\x01\x04\x06\x15\x18"
                                       "C",
                                       2);

    for (guint burst_ms = 0; burst_ms <= 32; burst_ms += 16) {
        g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1}, 1, RD6_INTERFACE_MODBUS);
        guint retries = 0;
        rig_sim(rig, "echo on");
        rig_sim(rig, "bursts %u", burst_ms);
        ASSERT_OK(send_to(rig, image, "fault crc 2", &retries, &error));
        g_assert_cmpuint(retries, ==, 2);
        ASSERT_FAILS(send_to(rig, image, "cable out", &retries, &error), RD6_ERROR_NO_ANSWER,
                     "stopped answering");
    }
}

static void test_a_noisy_line_delivers_the_image_whole(void)
{
    for (guint32 seed = 1; seed <= 40; seed++) {
        g_autoptr(Rig) rig = rig_new();
        g_autoptr(GBytes) image = image_of(6000, NULL, seed);
        g_autofree char *noise = g_strdup_printf("noise 20 %u", seed);
        guint retries = 0;
        rig_sim(rig, "echo %s", seed % 2 ? "on" : "off");
        rig_sim(rig, "bursts %d", seed % 3 ? 0 : 16);
        ASSERT_OK(send_to(rig, image, noise, &retries, &error));
        g_assert_cmpuint(retries, >, 0);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/xmodem/repeated-requests-are-recognised",
                    test_repeated_requests_are_recognised);
    g_test_add_func("/xmodem/lrzsz-is-recognised-at-its-second-request",
                    test_lrzsz_is_recognised_at_its_second_request);
    g_test_add_func("/xmodem/other-letters-c-are-no-request", test_other_letters_c_are_no_request);
    g_test_add_func("/xmodem/noise-is-no-request", test_noise_is_no_request);
    g_test_add_func("/xmodem/a-block-is-as-published", test_a_block_is_as_published);
    g_test_add_func("/xmodem/stale-requests-repeat-nothing", test_stale_requests_repeat_nothing);
    g_test_add_func("/xmodem/a-request-may-refuse-the-first-block",
                    test_a_request_may_refuse_the_first_block);
    g_test_add_func("/xmodem/a-doubled-ack-is-not-the-next-blocks",
                    test_a_doubled_ack_is_not_the_next_blocks);
    g_test_add_func("/xmodem/a-late-ack-is-not-the-next-blocks",
                    test_a_late_ack_is_not_the_next_blocks);
    g_test_add_func("/xmodem/a-line-without-pace-is-followed",
                    test_a_line_without_pace_is_followed);
    g_test_add_func("/xmodem/an-ack-within-traffic-is-none", test_an_ack_within_traffic_is_none);
    g_test_add_func("/xmodem/a-slow-erase-is-waited-for", test_a_slow_erase_is_waited_for);
    g_test_add_func("/xmodem/only-two-cans-cancel", test_only_two_cans_cancel);
    g_test_add_func("/xmodem/retries-are-bounded", test_retries_are_bounded);
    g_test_add_func("/xmodem/a-restarted-unit-gets-no-later-block",
                    test_a_restarted_unit_gets_no_later_block);
    g_test_add_func("/xmodem/a-lost-last-ack-is-left-to-the-version",
                    test_a_lost_last_ack_is_left_to_the_version);
    g_test_add_func("/xmodem/block-numbers-wrap", test_block_numbers_wrap);
    g_test_add_func("/xmodem/an-echo-is-no-answer", test_an_echo_is_no_answer);
    g_test_add_func("/xmodem/a-noisy-line-delivers-the-image-whole",
                    test_a_noisy_line_delivers_the_image_whole);
    return g_test_run();
}
