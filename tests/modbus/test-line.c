/* Transactions against a port that plays back given bytes. */
#include "modbus/requests.h"
#include "support/rig.h"

#include <string.h>

/* Answers each request with the next line of its script, a byte at a time. */
typedef struct {
    Rd6Port port;
    Rd6Clock *clock;
    const char *const *script;
    const char *pending;
    GString *log;
    Rd6Health health;
    Rd6Link *link;
} Player;

static gboolean player_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    Player *player = (Player *)port;

    player->pending = *player->script != NULL ? *player->script++ : "";
    return TRUE;
}

static gssize player_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                          GError **error)
{
    Player *player = (Player *)port;
    char *end;

    bytes[0] = (guint8)g_ascii_strtoull(player->pending, &end, 16);
    if (end == player->pending) {
        rd6_clock_sleep_until(player->clock, deadline_us);
        return 0;
    }
    player->pending = end;
    return 1;
}

static void player_close(Rd6Port *port)
{
    ((Player *)port)->link = NULL;
}

static Rd6Port *player_open(gpointer data, const Rd6Settings *settings, GError **error)
{
    return data;
}

static void player_log(const Rd6Frame *frame, gpointer data)
{
    static const char *const kinds[] = {"request", "reply",        "exception", "echo",
                                        "timeout", "damaged",      "stray",     "foreign",
                                        "late",    "other-master", "duplicate"};
    g_autofree char *hex = rig_hex(frame);

    g_string_append_printf(((Player *)data)->log, "%s %s\n", kinds[frame->kind], hex);
}

static Player *player_new(const char *const *script)
{
    static const Rd6PortOps ops = {player_write, player_read, player_close};
    Player *player = g_new(Player, 1);

    *player = (Player){{&ops}, rd6_clock_new_simulated(), script, "", g_string_new(NULL)};
    g_autoptr(Rd6Connector) connector =
        rd6_connector_new("player", player->clock, player_open, player, NULL);
    player->link = rd6_modbus_protocol.open(connector, &RD6_SETTINGS_FACTORY, &player->health,
                                            &(Rd6LinkHooks){player_log, NULL, player}, NULL);
    return player;
}

static void player_free(Player *player)
{
    rd6_link_close(player->link);
    rd6_clock_free(player->clock);
    g_string_free(player->log, TRUE);
    g_free(player);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Player, player_free)

#define ASK_POSITION "01 04 00 02 00 02 D0 0B"
#define POSITION "01 04 04 00 00 2F F0 E7 F0"
#define ONE_REGISTER "01 04 02 00 81 79 50"
#define READY "01 06 00 2A 00 84 A8 61"

static gboolean read_position(Player *player, GError **error)
{
    Rd6Request request = {1, RD6_READ_INPUT, 2, 2};

    if (!transact(player->link, &request, RD6_IN_TURN, error))
        return FALSE;
    g_assert_cmpint(rd6_type_decode(RD6_TYPE_I32, request.words), ==, 12272);
    return TRUE;
}

static void test_guide_frames(void)
{
    const struct {
        Rd6Request request;
        const char *sent, *reply;
        guint16 words[2];
    } cases[] = {
        {{1, RD6_READ_HOLDING, 7, 2},
         "01 03 00 07 00 02 75 CA",
         "01 03 04 03 E8 05 DC 78 8A",
         {1000, 1500}},
        {{1, RD6_READ_INPUT, 2, 2}, ASK_POSITION, POSITION, {0, 12272}},
        {{1, RD6_READ_INPUT, 0, 1}, "01 04 00 00 00 01 31 CA", ONE_REGISTER, {0x81}},
        {{1, RD6_WRITE_ONE, 7, 1, {1500}},
         "01 06 00 07 05 DC 3A C2",
         "01 06 00 07 05 DC 3A C2",
         {1500}},
        {{1, RD6_WRITE_ONE, 0x2A, 1, {0x84}}, READY, READY, {0x84}},
        {{1, RD6_WRITE_MANY, 7, 2, {1500, 1000}},
         "01 10 00 07 00 02 04 05 DC 03 E8 73 C1",
         "01 10 00 07 00 02 F0 09",
         {1500, 1000}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *const script[] = {cases[i].reply, NULL};
        g_autoptr(Player) player = player_new(script);
        g_autofree char *log =
            g_strdup_printf("request %s\nreply %s\n", cases[i].sent, cases[i].reply);
        Rd6Request request = cases[i].request;

        ASSERT_OK(transact(player->link, &request, RD6_IN_TURN, &error));
        g_assert_cmpstr(player->log->str, ==, log);
        g_assert_cmpmem(request.words, 4, cases[i].words, 4);
    }
}

static void test_stray_bytes(void)
{
    const char *const script[] = {"01 " POSITION " FF", POSITION, NULL};
    g_autoptr(Player) player = player_new(script);

    ASSERT_OK(read_position(player, &error));
    ASSERT_OK(read_position(player, &error));
    g_assert_cmpstr(player->log->str, ==,
                    "request " ASK_POSITION "\nstray 01\nreply " POSITION "\nstray FF\n"
                    "request " ASK_POSITION "\nreply " POSITION "\n");
    g_assert_cmpuint(player->health.counts.strays, ==, 2);
}

static void test_any_flipped_bit(void)
{
    const guint8 intact[] = {0x01, 0x04, 0x04, 0x00, 0x00, 0x2F, 0xF0, 0xE7, 0xF0};

    for (guint bit = 0; bit < 8 * sizeof intact; bit++) {
        Rd6Frame frame = {.length = sizeof intact};
        memcpy(frame.bytes, intact, sizeof intact);
        frame.bytes[bit / 8] ^= (guint8)(1 << bit % 8);
        g_autofree char *damaged = rig_hex(&frame);
        const char *const script[] = {damaged, ONE_REGISTER, POSITION, NULL};
        g_autoptr(Player) player = player_new(script);

        ASSERT_FAILS(read_position(player, &error), RD6_ERROR_NO_ANSWER, "damaged");
        ASSERT_HOLDS(player->log->str, damaged);
        g_assert_cmpuint(player->health.counts.crc_errors, ==, 1);
        ASSERT_OK(read_position(player, &error));
    }
}

static void test_echo_alone(void)
{
    const char *const script[] = {ASK_POSITION " " POSITION, READY " " READY, READY, NULL};
    g_autoptr(Player) player = player_new(script);
    Rd6Request write = {1, RD6_WRITE_ONE, 0x2A, 1, {0x84}};

    ASSERT_OK(read_position(player, &error));
    ASSERT_OK(transact(player->link, &write, RD6_IN_TURN, &error));
    g_assert_cmpuint(rd6_line_counts_errors(&player->health.counts), ==, 0);
    ASSERT_FAILS(transact(player->link, &write, RD6_IN_TURN, &error), RD6_ERROR_NO_ANSWER,
                 "did not answer");
}

static void test_late_reply(void)
{
    /* The first reply, position 0, comes only after the next request has gone out. */
    const char *const script[] = {"", "01 04 04 00 00 00 00 FB 84 " ONE_REGISTER, POSITION, NULL};
    g_autoptr(Player) player = player_new(script);

    ASSERT_FAILS(read_position(player, &error), RD6_ERROR_NO_ANSWER, "200 ms");
    ASSERT_OK(read_position(player, &error));
    ASSERT_HOLDS(player->log->str, "late 01 04 04 00 00 00 00 FB 84\n");
}

static void test_wrong_acknowledgement(void)
{
    const char *const script[] = {"01 06 00 07 05 DC 3A C2", NULL};
    g_autoptr(Player) player = player_new(script);

    ASSERT_FAILS(transact(player->link, &(Rd6Request){1, RD6_WRITE_ONE, 0x2A, 1, {0x84}},
                          RD6_IN_TURN, &error),
                 RD6_ERROR_NO_ANSWER, "did not answer");
}

static void test_exception(void)
{
    const char *const script[] = {"01 84 02 C2 C1", NULL};
    g_autoptr(Player) player = player_new(script);

    ASSERT_FAILS(read_position(player, &error), RD6_ERROR_EXCEPTION,
                 "0x02 (Position): illegal data address");
    g_assert_cmpuint(player->health.counts.exceptions, ==, 1);
}

static void test_babble(void)
{
    g_autoptr(GString) noise = g_string_new(NULL);
    for (int i = 0; i < 600; i++)
        g_string_append(noise, "55 ");
    const char *const script[] = {noise->str, NULL};
    g_autoptr(Player) player = player_new(script);

    ASSERT_FAILS(read_position(player, &error), RD6_ERROR_NO_ANSWER, "damaged");
    ASSERT_FAILS(read_position(player, &error), RD6_ERROR_NO_ANSWER, "is never silent");
    g_assert_cmpuint(player->health.counts.transmitted, ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/line/guide-frames-match-byte-for-byte", test_guide_frames);
    g_test_add_func("/line/stray-bytes-are-shown-and-cost-no-reading", test_stray_bytes);
    g_test_add_func("/line/any-flipped-bit-is-a-damaged-reply", test_any_flipped_bit);
    g_test_add_func("/line/an-echo-alone-is-no-acknowledgement", test_echo_alone);
    g_test_add_func("/line/a-late-reply-is-not-the-next-one", test_late_reply);
    g_test_add_func("/line/another-writes-acknowledgement-does-not-count",
                    test_wrong_acknowledgement);
    g_test_add_func("/line/an-exception-names-the-register", test_exception);
    g_test_add_func("/line/endless-noise-is-named", test_babble);
    return g_test_run();
}
