/* A user who does things at random, on a line that fails at random, watched from inside the unit.
 */
#include "modbus/rtu.h"
#include "support/rig.h"

#include "model/rd6.h"

#include <string.h>

/* For each seed. */
#define TRANSACTIONS 60000
#define TRANSACTIONS_WITH_QUIRKS 2500
#define JOG_PLUS 0
#define JOG_MINUS 1
#define RESET 3
#define START 6
#define SAVE 9
#define DEFAULTS 10
#define PRESET 11
#define FAR 100000000

typedef struct {
    Rig *rig;
    GRand *rand;
    guint64 transactions;
    Rd6SimTruth at_request, at_reply; /* around the latest read of the input registers */
    guint64 edges[16];                /* seen so far */
    gboolean asked[16];               /* the edges that the user's present action may make, once */
    gboolean may_move;
    gint64 lowest, highest; /* where the present action may take the shaft */
    /* Such a unit may start when it gets its target, and may need a harmless edge twice. */
    gboolean has_quirks;
    guint halt_in;     /* frames until the user presses Stop or Emergency; 0 is never */
    gboolean halt_due; /* and it is not the repeat of the one at `halted_us` */
    gint64 halted_us;
    guint arrivals, readings;
} Mix;

static gboolean chance(Mix *mix, int percent)
{
    return g_rand_int_range(mix->rand, 0, 100) < percent;
}

static void check_unit(Mix *mix, const Rd6SimTruth *truth)
{
    static const int edge_bits[] = {JOG_PLUS, JOG_MINUS, RESET, START, SAVE, DEFAULTS, PRESET};

    for (gsize i = 0; i < G_N_ELEMENTS(edge_bits); i++) {
        int bit = edge_bits[i];
        if (truth->edges[bit] == mix->edges[bit])
            continue;
        g_assert_cmpuint(truth->edges[bit], ==, ++mix->edges[bit]);
        g_assert_true(mix->asked[bit] || (mix->has_quirks && bit == RESET));
        mix->asked[bit] = mix->has_quirks && bit > JOG_MINUS;
        mix->may_move |= bit == JOG_PLUS || bit == JOG_MINUS || bit == START;
    }
    g_assert_true(mix->may_move || !truth->moving);
    g_assert_cmpint(truth->shaft, >=, mix->lowest);
    g_assert_cmpint(truth->shaft, <=, mix->highest);
    g_assert_cmpuint(truth->invalid_writes, ==, 0);
    g_assert_true(truth->undocumented == 0 || mix->has_quirks);
}

/* From where the shaft is now, by this many pulses. The margin is for an axis that hunts. */
static void allow_travel(Mix *mix, gint64 pulses)
{
    Rd6SimTruth truth = rig_truth(mix->rig);
    gint64 travel = truth.params.value[RD6_PARAM_CODE_SEQUENCE] == 1 ? -pulses : pulses;

    mix->lowest = truth.shaft + MIN(travel, 0) - 3;
    mix->highest = truth.shaft + MAX(travel, 0) + 3;
    mix->may_move = mix->has_quirks && pulses != 0;
}

static void on_frame(Rig *rig, const Rd6Frame *frame)
{
    Mix *mix = rig->data;
    Rd6SimTruth truth = rig_truth(rig);

    g_array_set_size(rig->frames, 0);
    check_unit(mix, &truth);
    if (frame->kind == RD6_FRAME_REQUEST) {
        mix->transactions++;
        if (frame->function == RD6_READ_INPUT && frame->count >= 7)
            mix->at_request = truth;
        if (mix->halt_due && rig->now->in_control) {
            g_assert_cmphex(frame->bytes[1], ==, 0x06);
            g_assert_cmphex(frame->bytes[3], ==, 0x2A);
            g_assert_cmphex(frame->bytes[5] & 0x47, ==, 0);
        }
        mix->halt_due = FALSE;
    }
    if (frame->kind == RD6_FRAME_REPLY && frame->function == RD6_READ_INPUT && frame->count >= 7)
        mix->at_reply = truth;
    if (mix->halt_in > 0 && --mix->halt_in == 0 && rig->now->in_control) {
        (chance(mix, 50) ? rd6_unit_request_stop : rd6_unit_request_emergency)(rig->unit);
        mix->halt_due = frame->time_us - mix->halted_us > RD6_MS(500);
        mix->halted_us = frame->time_us;
    }
}

/* What is shown must be what the unit held between the request and its reply. */
static void on_reading(Rig *rig, const Rd6Snapshot *snapshot)
{
    Mix *mix = rig->data;
    Rd6SimTruth now = mix->at_reply;

    mix->readings++;

    /* The margin is for an axis that turns round between the two. */
    gint32 margin = now.moving || mix->at_request.moving ? 100 : 2;
    g_assert_cmpint(snapshot->reading.position, >=,
                    MIN(mix->at_request.position, now.position) - margin);
    g_assert_cmpint(snapshot->reading.position, <=,
                    MAX(mix->at_request.position, now.position) + margin);
    g_assert_cmphex(snapshot->reading.alarms & ~(mix->at_request.alarms | now.alarms), ==, 0);
}

static void upset_line(Mix *mix)
{
    static const char *const commands[] = {"echo on",
                                           "echo off",
                                           "bursts 16",
                                           "bursts 0",
                                           "fault drop-reply 6",
                                           "fault late 3",
                                           "fault false-ack 2",
                                           "fault drop-request 8",
                                           "power-cycle",
                                           "alarm overcurrent"};

    if (chance(mix, 12))
        rig_sim(mix->rig, "%s", commands[g_rand_int_range(mix->rand, 0, G_N_ELEMENTS(commands))]);
    if (chance(mix, 2)) {
        const char *part = chance(mix, 50) ? "cable" : "adapter";
        rig_sim(mix->rig, "%s out", part);
        rig_poll_for(mix->rig, (guint)g_rand_int_range(mix->rand, 1, 3000));
        rig_sim(mix->rig, "%s in", part);
    }
}

static void move(Mix *mix)
{
    Rig *rig = mix->rig;
    gint32 target = rig->now->reading.position + g_rand_int_range(mix->rand, -6000, 6000);

    mix->asked[START] = TRUE;
    allow_travel(mix, target - rig_truth(rig).position);
    if (!rd6_unit_move(rig->unit, target, NULL))
        return;
    upset_line(mix);
    if (rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, NULL)) {
        g_assert_cmpint(ABS(rig_truth(rig).position - target), <=, 2);
        mix->arrivals++;
    }
}

static void jog(Mix *mix)
{
    Rig *rig = mix->rig;
    Rd6Direction direction = chance(mix, 50) ? RD6_POSITIVE : RD6_NEGATIVE;

    mix->asked[direction == RD6_POSITIVE ? JOG_PLUS : JOG_MINUS] = TRUE;
    if (chance(mix, 50)) {
        allow_travel(mix, 1000 * (gint64)direction);
        rd6_unit_step(rig->unit, direction, NULL);
    } else {
        allow_travel(mix, FAR * (gint64)direction);
        rd6_unit_lease_jog(rig->unit, direction);
        rd6_unit_jog(rig->unit, NULL);
        upset_line(mix);
        while (chance(mix, 85) && rd6_unit_renew_jog(rig->unit))
            rd6_unit_poll(rig->unit, NULL);
        rd6_unit_end_jog(rig->unit);
    }
    rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, NULL);
}

static void change_parameter(Mix *mix)
{
    Rig *rig = mix->rig;
    Rd6ParamId id = chance(mix, 50) ? RD6_PARAM_WORK_SPEED : RD6_PARAM_JOG_SPEED;
    gint64 value = g_rand_int_range(mix->rand, 100, 3001);

    if (rd6_unit_write_param(rig->unit, id, value, NULL, NULL))
        g_assert_cmpint(rig_truth(rig).params.value[id], ==, value);
    mix->asked[SAVE] = TRUE;
    if (chance(mix, 30) && rd6_unit_save_params(rig->unit, NULL))
        g_assert_cmpint(rig_truth(rig).flash.value[id], ==, rig->now->params.value[id]);
}

static void change_coordinates(Mix *mix)
{
    Rig *rig = mix->rig;
    gint64 value = g_rand_int_range(mix->rand, -5000, 50000);

    if (chance(mix, 50)) {
        mix->asked[PRESET] = TRUE;
        if (rd6_unit_set_preset(rig->unit, value, NULL))
            g_assert_cmpint(rig_truth(rig).position, ==, value);
    } else if (chance(mix, 50)) {
        if (rd6_unit_write_param(rig->unit, RD6_PARAM_CODE_SEQUENCE, value & 1, NULL, NULL))
            g_assert_cmpint(rig_truth(rig).params.value[RD6_PARAM_CODE_SEQUENCE], ==, value & 1);
    } else {
        mix->asked[DEFAULTS] = TRUE;
        if (rd6_unit_load_defaults(rig->unit, NULL))
            g_assert_cmpint(rig_truth(rig).params.value[RD6_PARAM_JOG_SPEED], ==, 2000);
    }
}

static void hand_back(Mix *mix)
{
    guint losses = rig_count_events(mix->rig, RD6_EVENT_CONTROL_LOST);

    /* A halt during the last frames, at standstill, is sent after them. */
    mix->halt_in = 0;
    if (!rd6_unit_release_control(mix->rig->unit, NULL))
        return;

    Rd6SimTruth truth = rig_truth(mix->rig);
    g_assert_false(truth.moving);
    g_assert_cmphex(truth.extra_commands, ==, 0);
    if (rig_count_events(mix->rig, RD6_EVENT_CONTROL_LOST) == losses)
        g_assert_cmphex(truth.control_word & 0x0100, ==, 0);
}

static void act(Mix *mix)
{
    Rig *rig = mix->rig;

    rig_ask(rig);
    mix->halt_in = chance(mix, 10) ? (guint)g_rand_int_range(mix->rand, 1, 30) : 0;
    if (!rig->now->in_control || rig->now->reading.alarms != 0 || rig->now->emergency_held) {
        mix->asked[RESET] = TRUE;
        if (rd6_unit_take_control(rig->unit, NULL) && rd6_unit_release_emergency(rig->unit, NULL))
            rd6_unit_reset_alarms(rig->unit, NULL);
    } else if (mix->has_quirks && chance(mix, 30)) {
        (chance(mix, 75) ? change_coordinates : hand_back)(mix);
    } else if (chance(mix, 45)) {
        move(mix);
    } else if (chance(mix, 60)) {
        jog(mix);
    } else {
        change_parameter(mix);
    }
}

/* Whatever became of the action, the axis comes to rest and every edge bit returns to 0. */
static void settle(Mix *mix)
{
    Rig *rig = mix->rig;
    gint64 start_us = rig_now_us(rig);

    memset(mix->asked, 0, sizeof mix->asked);
    while (!rd6_unit_poll(rig->unit, NULL) || rig_truth(rig).moving ||
           (rig_truth(rig).control_word & 0x0E4B))
        g_assert_cmpint(rig_now_us(rig) - start_us, <, RD6_MS(30000));
    allow_travel(mix, 0);
}

static void run_mix(Mix *mix, guint64 transactions)
{
    Rig *rig = mix->rig;

    rig->data = mix;
    rig->on_frame = on_frame;
    rig->on_reading = on_reading;
    allow_travel(mix, 0);
    while (mix->transactions < transactions) {
        rig_sim(rig, "noise %d %u", chance(mix, 15) ? 30 : 4, g_rand_int(mix->rand) >> 1);
        upset_line(mix);
        act(mix);
        settle(mix);
    }
    rig->on_frame = NULL;
    rig->on_reading = NULL;
}

static void test_mix(gconstpointer seed)
{
    g_autoptr(Rig) rig = rig_new_connected();
    g_autoptr(GRand) rand = g_rand_new_with_seed(GPOINTER_TO_UINT(seed));
    Mix mix = {rig, rand};

    run_mix(&mix, TRANSACTIONS);

    /* A unit that did nothing would keep every rule. */
    const Rd6LineCounts *counts = &rig->now->counts;
    g_test_message("%u arrivals, %u readings, %u faults, %u lost links", mix.arrivals, mix.readings,
                   (guint)rd6_line_counts_errors(counts),
                   rig_count_events(rig, RD6_EVENT_LINK_LOST));
    g_assert_cmpuint(mix.arrivals, >, 200);
    g_assert_cmpuint(
        MIN(MIN(counts->timeouts, counts->crc_errors), MIN(counts->exceptions, counts->strays)), >,
        200);
    g_assert_cmpuint(rig_count_events(rig, RD6_EVENT_LINK_LOST), >, 20);
}

static void test_mix_with_quirks(gconstpointer seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(GPOINTER_TO_UINT(seed));
    g_autofree char *quirks = rig_random_quirks(rand);
    gboolean is_modbus = GPOINTER_TO_UINT(seed) % 2 == 0;
    g_autoptr(Rig) rig =
        rig_new_after(is_modbus ? RD6_INTERFACE_MODBUS : RD6_INTERFACE_PROFIBUS, quirks);

    g_test_message("%s", quirks);
    run_mix(&(Mix){rig, rand, .has_quirks = TRUE}, TRANSACTIONS_WITH_QUIRKS);

    /* Once the line is good again, the technician can finish the job. */
    rig_sim(rig, "clear");
    rig_poll_for(rig, 6000);
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rig_move(rig, 1234, &error));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    rig_poll_for(rig, 2000);
    g_assert_cmpint(rig_truth(rig).position, ==, 1234);
    g_assert_cmphex(rig_truth(rig).alarms, ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (guint seed = 1; seed <= (g_test_thorough() ? 100 : 2); seed++) {
        g_autofree char *path =
            g_strdup_printf("/fault-mix/no-wrong-value-edge-or-motion/seed-%u", seed);
        g_test_add_data_func(path, GUINT_TO_POINTER(seed), test_mix);
    }
    for (guint seed = 1; seed <= (g_test_thorough() ? 2000 : 40); seed++) {
        g_autofree char *path = g_strdup_printf("/fault-mix/nor-with-any-quirks/seed-%u", seed);
        g_test_add_data_func(path, GUINT_TO_POINTER(seed), test_mix_with_quirks);
    }
    return g_test_run();
}
