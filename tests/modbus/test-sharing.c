/* A line that we share with another master or a second unit, and a unit that needs a pause. */
#include "modbus/requests.h"
#include "support/rig.h"

typedef struct {
    Rig *rig;
    Rd6Health health;
    Rd6Link *link;
    gint64 yield_us;
} Line;

static gboolean must_yield(gpointer data)
{
    Line *line = data;

    return rig_now_us(line->rig) >= line->yield_us;
}

/* `commands` are for the simulator, with a semicolon between them. */
static Line *line_new(const char *commands)
{
    Line *line = g_new0(Line, 1);
    g_auto(GStrv) each = g_strsplit(commands, ";", -1);

    line->rig = rig_new_bus((const guint8[]){1, 2, 3}, 3, RD6_INTERFACE_MODBUS);
    line->yield_us = G_MAXINT64;
    for (char **command = each; *command != NULL; command++)
        rig_sim(line->rig, "%s", *command);
    line->link =
        rd6_modbus_protocol.open(line->rig->connector, &RD6_SETTINGS_FACTORY, &line->health,
                                 &(Rd6LinkHooks){NULL, must_yield, line}, NULL);
    return line;
}

static void line_free(Line *line)
{
    rd6_link_close(line->link);
    rig_free(line->rig);
    g_free(line);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Line, line_free)

static gboolean read_inputs(Line *line)
{
    return transact(line->link, &(Rd6Request){1, RD6_READ_INPUT, 0, 7}, RD6_IN_TURN, NULL);
}

static void poll_for(Line *line, guint span_ms)
{
    for (gint64 end_us = rig_now_us(line->rig) + RD6_MS(span_ms); rig_now_us(line->rig) < end_us;)
        read_inputs(line);
}

typedef struct {
    const char *name, *cause, *advice, *remedy;
} Rival;

static void test_rival(gconstpointer data)
{
    const Rival *rival = data;
    g_autoptr(Line) line = line_new(rival->cause);

    for (int answers = 0, attempts = 0; answers < 3 && attempts < 30; attempts++)
        answers += read_inputs(line);
    ASSERT_OK(rd6_modbus_protocol.listen(line->link, 1, RD6_MS(250), &error));
    ASSERT_FAILS(rd6_modbus_protocol.check_alone(line->link, 1, &error), RD6_ERROR_REFUSED,
                 rival->advice);
    for (int second = 0; second < 30; second++) {
        poll_for(line, 1000);
        ASSERT_FAILS(rd6_modbus_protocol.check_alone(line->link, 1, &error), RD6_ERROR_REFUSED,
                     rival->advice);
    }
    ASSERT_HOLDS(rd6_health_advice(&line->health), rival->advice);

    rig_sim(line->rig, "%s", rival->remedy);
    poll_for(line, 7000);
    ASSERT_OK(rd6_modbus_protocol.check_alone(line->link, 1, &error));
    g_assert_null(rd6_health_advice(&line->health));
}

static void test_no_false_rival(gconstpointer setup)
{
    g_autoptr(Line) line = line_new(setup);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int i = 0; i < 3000; i++) {
        guint16 value = (guint16)g_rand_int_range(random, 1, 1000);
        Rd6Request requests[] = {
            {1, RD6_READ_INPUT, 0, 7},           {1, RD6_READ_HOLDING, 7, 2},
            {1, RD6_WRITE_ONE, 7, 1, {value}},   {1, RD6_WRITE_MANY, 0x2B, 2, {0, value}},
            {1, RD6_WRITE_ONE, 0x2A, 1, {0x80}},
        };
        int pick = g_rand_int_range(random, 0, G_N_ELEMENTS(requests));
        gboolean halt = pick == G_N_ELEMENTS(requests) - 1;

        line->yield_us = i % 7 == 0 ? rig_now_us(line->rig) + RD6_MS(10) : G_MAXINT64;
        transact(line->link, &requests[pick], halt ? RD6_URGENT : RD6_IN_TURN, NULL);
        ASSERT_OK(rd6_modbus_protocol.check_alone(line->link, 1, &error));
    }
    g_assert_cmpuint(line->health.counts.received, >, 100);
}

static void test_twin_of_one_node(void)
{
    g_autoptr(Line) line = line_new("node 3 address 2");

    for (guint i = 0; i < 40; i++)
        transact(line->link, &(Rd6Request){1 + i % 2, RD6_READ_INPUT, 0, 7}, RD6_IN_TURN, NULL);
    ASSERT_OK(rd6_modbus_protocol.check_alone(line->link, 1, &error));
    ASSERT_FAILS(rd6_modbus_protocol.check_alone(line->link, 2, &error), RD6_ERROR_REFUSED,
                 "two units");
}

static void test_listening(void)
{
    g_autoptr(Line) line = line_new("other-master 2 50");
    gint64 start_us = rig_now_us(line->rig);

    line->yield_us = start_us + RD6_MS(900);
    ASSERT_FAILS(rd6_modbus_protocol.listen(line->link, 1, RD6_MS(5000), &error), RD6_ERROR_STOPPED,
                 "");
    g_assert_cmpint(rig_now_us(line->rig), <=, line->yield_us + RD6_MS(5));
    g_assert_cmpuint(line->health.counts.transmitted, ==, 0);
    g_assert_cmpuint(line->health.counts.other_node, ==, 2);
}

static void test_deaf_unit(void)
{
    for (int deaf_ms = 8; deaf_ms <= 20; deaf_ms++) {
        g_autoptr(Rig) rig = rig_new();

        rig_sim(rig, "deaf %d", deaf_ms);
        rig_connect(rig);
        g_assert_cmpint(rig->now->counts.pause_us, >=, RD6_MS(deaf_ms));
        g_assert_cmpint(rig->now->counts.pause_us, <=, RD6_MS(deaf_ms + 10));

        guint64 timeouts = rig->now->counts.timeouts;
        ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
        ASSERT_OK(rig_move(rig, 5000, &error));
        ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
        g_assert_cmpuint(rig->now->counts.timeouts, ==, timeouts);
    }
}

static void test_lost_replies_teach_no_pause(void)
{
    g_autoptr(Line) line = line_new("");

    for (int i = 0; i < 20; i++) {
        rig_sim(line->rig, "fault drop-reply %d", 1 + i % 5);
        poll_for(line, 2000);
    }
    g_assert_cmpuint(line->health.counts.timeouts, >=, 20);
    g_assert_cmpint(line->health.counts.pause_us, ==, 0);
}

static void test_noise_teaches_no_pause(void)
{
    g_autoptr(Line) line = line_new("");

    rig_sim(line->rig, "noise 15 1");
    poll_for(line, 600 * 1000);
    g_assert_cmpuint(line->health.counts.timeouts, >=, 250);
    g_assert_cmpint(line->health.counts.pause_us, ==, 0);
}

int main(int argc, char **argv)
{
    static const Rival rivals[] = {
        {"master", "other-master 1", "Another master", "other-master off"},
        {"master-of-another-node", "other-master 2", "Another master", "other-master off"},
        {"master-that-collides", "other-master 1 200 collide", "Another master",
         "other-master off"},
        {"busy-master", "other-master 1 50", "Another master", "other-master off"},
        {"master-and-echo", "echo on;other-master 1", "Another master", "other-master off"},
        {"second-unit", "node 2 address 1 turns", "two units", "node 2 address 2"},
        {"second-unit-and-echo", "echo on;node 2 address 1", "two units", "node 2 address 2"},
    };
    static const char *const harmless[] = {
        "noise 30 1",          "noise 30 2;echo on",          "noise 20 3;bursts 16;echo on",
        "noise 20 4;delay 90", "delay 180;bursts 16;echo on", "noise 10 5;deaf 12",
    };

    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(rivals); i++) {
        g_autofree char *path = g_strconcat("/sharing/named-while-there/", rivals[i].name, NULL);
        g_test_add_data_func(path, &rivals[i], test_rival);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(harmless); i++) {
        g_autofree char *path = g_strdup_printf("/sharing/noise-is-not-a-rival/%d", (int)i);
        g_test_add_data_func(path, harmless[i], test_no_false_rival);
    }
    g_test_add_func("/sharing/listening-sends-nothing-and-yields-to-a-halt", test_listening);
    g_test_add_func("/sharing/a-second-unit-concerns-only-its-node", test_twin_of_one_node);
    g_test_add_func("/pause/is-not-learned-from-noise", test_noise_teaches_no_pause);
    g_test_add_func("/pause/is-learned-for-a-deaf-unit", test_deaf_unit);
    g_test_add_func("/pause/is-not-learned-from-lost-replies", test_lost_replies_teach_no_pause);
    return g_test_run();
}
