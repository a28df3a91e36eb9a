/* Several units on one bus: turns, halts first, watchdogs, and a unit that does not answer. */
#include "support/rig.h"
#include "unit/protocols.h"

#define MAX_UNITS 16
#define FAR 4000000

typedef struct Line Line;

typedef struct {
    Line *line;
    Rd6Unit *unit;
    const Rd6Snapshot *now;
    guint readings;
    gint64 asked_us, longest_silence_us;
} Member;

struct Line {
    Rig *rig;
    Rd6Bus *bus;
    Member members[MAX_UNITS];
    guint count;
    GString *requests; /* "node:function " */
};

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Member *member = data;

    if (frame->kind != RD6_FRAME_REQUEST)
        return;
    g_assert_cmpuint(frame->bytes[0], ==, member->now->settings.node);
    g_string_append_printf(member->line->requests, "%u:%u ", frame->bytes[0], frame->bytes[1]);
    member->longest_silence_us = MAX(member->longest_silence_us, frame->time_us - member->asked_us);
    member->asked_us = frame->time_us;
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    ((Member *)data)->readings++;
}

static Line *line_new(guint count)
{
    Line *line = g_new0(Line, 1);
    guint8 nodes[MAX_UNITS];

    for (guint i = 0; i < count; i++)
        nodes[i] = (guint8)(i + 1);
    line->rig = rig_new_bus(nodes, count, RD6_INTERFACE_MODBUS);
    line->bus =
        rd6_bus_new(rd6_protocol(RD6_PROTOCOL_MODBUS), line->rig->connector, &RD6_SETTINGS_FACTORY);
    line->count = count;
    line->requests = g_string_new(NULL);
    for (guint i = 0; i < count; i++) {
        Member *member = &line->members[i];
        member->line = line;
        member->unit =
            rd6_unit_new(line->rig->clock, &(Rd6Observer){on_frame, on_reading, .data = member});
        member->now = rd6_unit_get_snapshot(member->unit);
        rig_sim(line->rig, "node %u position %u", i + 1, 1000 * (i + 1));
        ASSERT_OK(rd6_unit_join(member->unit, line->bus, i + 1, &error));
    }
    return line;
}

static void line_free(Line *line)
{
    for (guint i = 0; i < line->count; i++)
        rd6_unit_free(line->members[i].unit);
    rd6_bus_unref(line->bus);
    rig_free(line->rig);
    g_string_free(line->requests, TRUE);
    g_free(line);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Line, line_free)

static void start_counting(Line *line)
{
    g_string_truncate(line->requests, 0);
    for (guint i = 0; i < line->count; i++) {
        line->members[i].readings = 0;
        line->members[i].longest_silence_us = 0;
    }
}

static void poll_for(Line *line, guint span_ms)
{
    for (gint64 end_us = rig_now_us(line->rig) + RD6_MS(span_ms); rig_now_us(line->rig) < end_us;)
        rd6_bus_poll(line->bus);
}

static Line *line_new_moving(guint count)
{
    Line *line = line_new(count);

    for (guint i = 0; i < count; i++) {
        ASSERT_OK(rd6_unit_make_ready(line->members[i].unit, &error));
        ASSERT_OK(rd6_unit_move(line->members[i].unit, FAR, &error));
    }
    poll_for(line, 1000);
    start_counting(line);
    return line;
}

static void test_two_units(void)
{
    g_autoptr(Line) line = line_new(2);

    start_counting(line);
    poll_for(line, 4000);
    g_assert_cmpint(line->members[0].now->reading.position, ==, 1000);
    g_assert_cmpint(line->members[1].now->reading.position, ==, 2000);
    g_assert_cmpuint(MIN(line->members[0].readings, line->members[1].readings), >=, 48);
    g_assert_cmpuint(rig_truth(line->rig).silence_violations, ==, 0);
}

static void test_only_the_asked_axis_moves(void)
{
    g_autoptr(Line) line = line_new(2);
    Rd6Unit *second = line->members[1].unit;

    ASSERT_OK(rd6_unit_make_ready(second, &error));
    ASSERT_OK(rd6_unit_move(second, 9000, &error));
    start_counting(line);
    ASSERT_OK(rd6_unit_run(second, rd6_unit_await_motion, NULL, &error));
    g_assert_cmpint(ABS(rd6_sim_inspect(line->rig->sim, 2).position - 9000), <=, 1);
    g_assert_cmpuint(rd6_sim_inspect(line->rig->sim, 1).writes, ==, 0);
    g_assert_cmpuint(line->members[0].readings, >, 0);
}

static void test_one_member_for_a_node(void)
{
    g_autoptr(Line) line = line_new(2);

    ASSERT_FAILS(rd6_unit_join(line->rig->unit, line->bus, 2, &error), RD6_ERROR_INVALID, "Node 2");
}

static void test_halts_first(void)
{
    g_autoptr(Line) line = line_new_moving(4);

    for (guint i = 0; i < line->count; i++)
        rd6_unit_request_stop(line->members[i].unit);
    poll_for(line, 6000);
    g_assert_true(g_str_has_prefix(line->requests->str, "1:6 2:6 3:6 4:6 1:3 2:3 3:3 4:3 "));
    for (guint i = 0; i < line->count; i++) {
        g_assert_false(rd6_sim_inspect(line->rig->sim, i + 1).moving);
        g_assert_false(line->members[i].now->halt_pending);
    }
}

static void test_halt_during_another_command(void)
{
    g_autoptr(Line) line = line_new_moving(2);

    rd6_unit_request_emergency(line->members[1].unit);
    ASSERT_OK(rd6_unit_read_params(line->members[0].unit, &error));
    g_assert_cmpstr(line->requests->str, ==, "2:6 2:3 1:3 ");
}

static void test_silent_unit_holds_no_halt_up(void)
{
    g_autoptr(Line) line = line_new_moving(3);
    gint64 asked_us = rig_now_us(line->rig);

    rig_sim(line->rig, "node 1 power off");
    for (guint i = 0; i < line->count; i++)
        rd6_unit_request_emergency(line->members[i].unit);
    rd6_bus_poll(line->bus);
    g_assert_true(g_str_has_prefix(line->requests->str, "1:6 2:6 3:6 "));
    poll_for(line, 500);
    g_assert_false(rd6_sim_inspect(line->rig->sim, 3).moving);
    g_assert_cmpint(line->members[2].now->reading.time_us, >, asked_us);
}

static void assert_fed(Line *line, guint from)
{
    for (guint i = from; i < line->count; i++) {
        g_assert_cmpint(line->members[i].longest_silence_us, <=, RD6_MS(500));
        g_assert_true(line->members[i].now->in_control);
        g_assert_cmphex(line->members[i].now->reading.alarms, ==, 0);
    }
}

static void test_watchdogs_beside_a_silent_unit(void)
{
    g_autoptr(Line) line = line_new_moving(8);

    rig_sim(line->rig, "node 1 power off");
    poll_for(line, 15000);
    g_assert_cmpint(line->members[0].now->link, ==, RD6_LINK_SILENT);
    assert_fed(line, 1);
}

static void test_watchdogs_during_a_long_command(void)
{
    g_autoptr(Line) line = line_new_moving(6);

    poll_for(line, 4000);
    ASSERT_OK(rd6_unit_disconnect(line->members[0].unit, &error));
    assert_fed(line, 1);
}

static void test_active_unit_gets_most_turns(void)
{
    g_autoptr(Line) line = line_new(MAX_UNITS);
    guint others = 0;

    rd6_unit_set_watched(line->members[0].unit, TRUE);
    poll_for(line, 3000);
    start_counting(line);
    poll_for(line, 20000);
    for (guint i = 1; i < line->count; i++) {
        others += line->members[i].readings;
        g_assert_cmpint(line->members[i].longest_silence_us, <, RD6_MS(1900));
    }
    g_assert_cmpuint(line->members[0].readings, >, others);
}

static void test_dead_unit_costs_a_tenth(void)
{
    g_autoptr(Line) alone = line_new(2);
    g_autoptr(Line) line = line_new(3);

    rig_sim(line->rig, "node 3 power off");
    poll_for(line, 3000);
    start_counting(alone);
    start_counting(line);
    poll_for(alone, 60000);
    poll_for(line, 60000);
    g_assert_cmpuint(line->members[0].readings, >=, alone->members[0].readings * 9 / 10);

    rig_sim(line->rig, "node 3 power on");
    poll_for(line, 6000);
    g_assert_cmpint(line->members[2].now->link, ==, RD6_LINK_ONLINE);
}

static void test_adapter_returns(void)
{
    g_autoptr(Line) line = line_new_moving(2);

    rig_sim(line->rig, "adapter out");
    poll_for(line, 3000);
    g_assert_cmpint(line->members[1].now->link, ==, RD6_LINK_PORT_GONE);
    rig_sim(line->rig, "adapter in");
    poll_for(line, 6000);
    for (guint i = 0; i < line->count; i++) {
        g_assert_cmpint(line->members[i].now->link, ==, RD6_LINK_ONLINE);
        g_assert_false(line->members[i].now->in_control);
        g_assert_false(rd6_sim_inspect(line->rig->sim, i + 1).moving);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bus/two-units-are-polled-in-turn", test_two_units);
    g_test_add_func("/bus/only-the-asked-axis-moves", test_only_the_asked_axis_moves);
    g_test_add_func("/bus/a-node-has-one-member", test_one_member_for_a_node);
    g_test_add_func("/bus/all-halts-are-sent-before-any-is-read-back", test_halts_first);
    g_test_add_func("/bus/a-halt-goes-before-another-units-command",
                    test_halt_during_another_command);
    g_test_add_func("/bus/a-silent-unit-holds-no-halt-up", test_silent_unit_holds_no_halt_up);
    g_test_add_func("/bus/watchdogs-are-fed-beside-a-silent-unit",
                    test_watchdogs_beside_a_silent_unit);
    g_test_add_func("/bus/watchdogs-are-fed-during-a-long-command",
                    test_watchdogs_during_a_long_command);
    g_test_add_func("/bus/the-watched-unit-gets-most-turns", test_active_unit_gets_most_turns);
    g_test_add_func("/bus/a-dead-unit-costs-at-most-a-tenth", test_dead_unit_costs_a_tenth);
    g_test_add_func("/bus/all-units-return-with-the-adapter", test_adapter_returns);
    return g_test_run();
}
