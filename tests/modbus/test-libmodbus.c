/* What libmodbus does on a real descriptor, and what is left to our frame finder. */
#include "modbus/library.h"
#include "modbus/modbus.h"
#include "port/serial.h"
#include "support/rig.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <modbus.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* From Lika's guide. */
#define ASK_POSITION "01 04 00 02 00 02 D0 0B"
#define POSITION "01 04 04 00 00 2F F0 E7 F0"
#define READY "01 06 00 2A 00 84 A8 61"

static guint sent, received;
static gboolean falsify;

/* These two take the place of libmodbus's, and call them. */
int modbus_send_raw_request(modbus_t *ctx, const uint8_t *raw_req, int raw_req_length)
{
    typeof(modbus_send_raw_request) *real = dlsym(RTLD_NEXT, __func__);

    sent++;
    return real(ctx, raw_req, raw_req_length);
}

int modbus_receive_confirmation(modbus_t *ctx, uint8_t *rsp)
{
    typeof(modbus_receive_confirmation) *real = dlsym(RTLD_NEXT, __func__);
    int length = real(ctx, rsp);

    received += length > 0;
    if (falsify)
        rsp[6]++;
    return length;
}

/* The far end of a pseudo-terminal. It answers as soon as a request has been recorded. */
typedef struct {
    int master, watcher;
    const char *answer;
    gboolean halting;
    GString *log;
    Rd6Health health;
    Rd6Link *link;
} Peer;

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Peer *peer = data;
    g_autofree char *hex = rig_hex(frame);

    if (frame->kind != RD6_FRAME_REQUEST) {
        g_string_append_printf(peer->log, "%s%s", peer->log->len > 0 ? " " : "", hex);
        return;
    }

    guint8 bytes[256];
    int count = (int)read(peer->master, bytes, sizeof bytes);
    g_assert_cmpmem(bytes, count, frame->bytes, frame->length);

    g_auto(GStrv) pairs = g_strsplit(peer->answer, " ", -1);
    for (count = 0; pairs[count] != NULL; count++)
        bytes[count] = (guint8)g_ascii_strtoull(pairs[count], NULL, 16);
    g_assert_cmpint(write(peer->master, bytes, count), ==, count);
    if (count > 0)
        g_assert_cmpint(poll(&(struct pollfd){peer->watcher, POLLIN}, 1, 20000), ==, 1);
}

static gboolean must_yield(gpointer data)
{
    Peer *peer = data;

    return peer->halting && peer->health.counts.transmitted > 0;
}

static Peer *peer_new(void)
{
    Peer *peer = g_new(Peer, 1);

    *peer = (Peer){posix_openpt(O_RDWR | O_NOCTTY), .log = g_string_new(NULL)};
    g_assert_no_errno(unlockpt(peer->master));
    peer->watcher = open(ptsname(peer->master), O_RDONLY | O_NOCTTY);
    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(ptsname(peer->master), g_ptr_array_new);
    peer->link = rd6_modbus_protocol.open(connector, &RD6_SETTINGS_FACTORY, &peer->health,
                                          &(Rd6LinkHooks){on_frame, must_yield, peer}, NULL);
    g_assert_nonnull(peer->link);
    sent = received = 0;
    return peer;
}

static void peer_free(Peer *peer)
{
    rd6_link_close(peer->link);
    close(peer->watcher);
    close(peer->master);
    g_string_free(peer->log, TRUE);
    g_free(peer);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Peer, peer_free)

static gint64 position;

static gboolean read_position(Peer *peer, const char *answer, GError **error)
{
    static const Rd6Location location = {RD6_AREA_INPUT, 2, RD6_TYPE_I32, "Position"};

    peer->answer = answer;
    position = 0;
    return rd6_modbus_protocol.read(
        peer->link,
        &(Rd6Transfer){1, peer->halting ? 60000 : 50, {&location, 1}, &position, RD6_URGENT},
        error);
}

static gboolean write_ready(Peer *peer, const char *answer, GError **error)
{
    static const Rd6Location location = {RD6_AREA_HOLDING, 0x2A, RD6_TYPE_U16, "Control word"};

    peer->answer = answer;
    return rd6_modbus_protocol.write(
        peer->link, &(Rd6Transfer){1, 50, {&location, 1}, &(gint64){0x84}, RD6_URGENT}, error);
}

static void test_ordinary_line(void)
{
    g_autoptr(Peer) peer = peer_new();

    ASSERT_OK(read_position(peer, POSITION, &error));
    g_assert_cmpint(position, ==, 12272);
    ASSERT_OK(write_ready(peer, READY, &error));
    ASSERT_FAILS(read_position(peer, "01 84 02 C2 C1", &error), RD6_ERROR_EXCEPTION, "illegal");
    ASSERT_FAILS(read_position(peer, "", &error), RD6_ERROR_NO_ANSWER, "did not answer");

    /* A change to libmodbus's buffer after its CRC check reaches the caller. */
    falsify = TRUE;
    ASSERT_OK(read_position(peer, POSITION, &error));
    falsify = FALSE;
    g_assert_cmpint(position, ==, 12273);
    g_assert_cmpuint(sent, ==, 5);
    g_assert_cmpuint(received, ==, 4);
}

static void poll_until_libmodbus_receives(Peer *peer, const char *answer)
{
    received = 0;
    for (int i = 0; i < 20 && received == 0; i++) {
        ASSERT_OK(read_position(peer, answer, &error));
        g_assert_cmpint(position, ==, 12272);
    }
    g_assert_cmpuint(received, ==, 1);
}

static void test_echo(void)
{
    g_autoptr(Peer) peer = peer_new();

    poll_until_libmodbus_receives(peer, ASK_POSITION " " POSITION);
    ASSERT_OK(write_ready(peer, READY " " READY, &error));
    g_assert_cmpuint(received, ==, 2);
    g_assert_cmpuint(rd6_line_counts_errors(&peer->health.counts), ==, 0);
    ASSERT_FAILS(write_ready(peer, READY, &error), RD6_ERROR_NO_ANSWER, "did not answer");
    ASSERT_OK(read_position(peer, POSITION, &error));
    g_assert_false(peer->health.counts.echo);
}

static void test_junk_before_reply(void)
{
    static const char *const junk[] = {
        "00",
        "01",
        "FF FF",
        "01 04 FF",
        "01 04 F0",
        "D9 D9 D9 D9 D9",
        "09 04 02 00 00 58 F1",
        "01 04 02 00 81 79 50",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(junk); i++) {
        g_autoptr(Peer) peer = peer_new();
        g_autofree char *answer = g_strconcat(junk[i], " " POSITION, NULL);

        ASSERT_OK(read_position(peer, answer, &error));
        g_assert_cmpint(position, ==, 12272);
        g_assert_cmpstr(peer->log->str, ==, answer);
        if (i == 0)
            poll_until_libmodbus_receives(peer, POSITION);
    }
}

static void test_damaged_reply(void)
{
    /* D9 is the byte with which the buffer for libmodbus is filled. */
    static const char *const damaged[] = {"01 04 04 00 00 2F F1 E7 F0",
                                          "01 04 04 00 00 2F F0 E7 D9", "01 04 04 00 00",
                                          "01 04 04 D9 D9"};

    for (gsize i = 0; i < G_N_ELEMENTS(damaged); i++) {
        g_autoptr(Peer) peer = peer_new();

        ASSERT_FAILS(read_position(peer, damaged[i], &error), RD6_ERROR_NO_ANSWER, "damaged");
        g_assert_cmpint(position, ==, 0);
        g_assert_cmpstr(peer->log->str, ==, damaged[i]);
    }
}

static void test_wrong_acknowledgement(void)
{
    g_autoptr(Peer) peer = peer_new();

    ASSERT_FAILS(write_ready(peer, "01 06 00 07 05 DC 3A C2", &error), RD6_ERROR_NO_ANSWER,
                 "did not answer");
    g_assert_cmpuint(received, ==, 1);
}

static void test_halt(gconstpointer answer)
{
    g_autoptr(Peer) peer = peer_new();

    peer->halting = TRUE;
    ASSERT_FAILS(read_position(peer, answer, &error), RD6_ERROR_STOPPED, "");
}

static void test_each_piece_is_seen_and_left_waiting(void)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    g_assert_no_errno(unlockpt(master));

    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(ptsname(master), g_ptr_array_new);
    Rd6Port *port = rd6_connector_open(connector, &RD6_SETTINGS_FACTORY, NULL);
    Rd6Library *library = rd6_library_new(port, &RD6_SETTINGS_FACTORY);
    gint64 patience_us = rd6_clock_now_us(rd6_clock_real()) + RD6_MS(20000);

    g_assert_cmpint(write(master, "abc", 3), ==, 3);
    g_assert_cmpint(library->await(library, patience_us), ==, 3);
    g_assert_cmpuint(library->await_more(library, 3, 0), ==, 0);
    g_assert_cmpint(write(master, "de", 2), ==, 2);
    g_assert_cmpuint(library->await_more(library, 3, patience_us), ==, 5);
    library->free(library);
    rd6_port_close(port);
    close(master);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/libmodbus/sends-receives-and-checks-on-an-ordinary-line", test_ordinary_line);
    g_test_add_func("/libmodbus/receives-behind-a-known-echo", test_echo);
    g_test_add_func("/libmodbus/junk-before-a-reply-costs-no-byte-and-no-reading",
                    test_junk_before_reply);
    g_test_add_func("/libmodbus/a-damaged-reply-is-recorded-whole", test_damaged_reply);
    g_test_add_func("/libmodbus/another-writes-acknowledgement-does-not-count",
                    test_wrong_acknowledgement);
    g_test_add_data_func("/libmodbus/a-halt-interrupts-the-wait/silence", "", test_halt);
    g_test_add_data_func("/libmodbus/a-halt-interrupts-the-wait/half-a-reply", "01 04 04 00",
                         test_halt);
    g_test_add_func("/libmodbus/each-piece-is-seen-and-left-waiting",
                    test_each_piece_is_seen_and_left_waiting);
    return g_test_run();
}
