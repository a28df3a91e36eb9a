/* Recipes, halts and parameters on machines of several simulated units. */
#include "machine/edit.h"
#include "machine/transfer.h"
#include "plant.h"
#include "support/scratch.h"

#define NEAR 20000
#define FAR 4000000

static const char two_ports[] = "[machine]\nport=A\n"
                                "[axis infeed]\nnode=1\ntravel-per-turn=5 mm\norder=1\n"
                                "[axis outfeed]\nnode=2\norder=2\n"
                                "[axis lift]\nport=B\norder=1\n"
                                "[axis spare]\nnode=3\n"
                                "[recipe small]\ninfeed=120,5 mm\noutfeed=-400\nlift=300000\n"
                                "[recipe far]\ninfeed=4000000\nlift=4000000\noutfeed=9000\n";

static void assert_nothing_written(Plant *plant)
{
    for (guint axis = 0; axis < plant->machine->n_axes; axis++)
        g_assert_cmpuint(plant_truth(plant, axis).writes, ==, 0);
}

static void assert_returned(Plant *plant, guint axis)
{
    g_assert_false(plant_truth(plant, axis).moving);
    g_assert_cmphex(plant_truth(plant, axis).extra_commands, ==, 0);
    g_assert_cmphex(
        plant_truth(plant, axis).control_word & (RD6_CONTROL_WATCHDOG | RD6_CONTROL_RUN), ==, 0);
}

static void assert_fed(Plant *plant, guint from)
{
    for (guint axis = from; axis < plant->machine->n_axes; axis++)
        g_assert_cmpint(plant->axes[axis].longest_hunger_us, <=, RD6_MS(500));
}

static Rd6AxisPhase phase(Plant *plant, guint axis)
{
    return rd6_changeover_get_progress(plant->changeover, axis).phase;
}

static void test_order(void)
{
    g_autoptr(Plant) plant = plant_new(two_ports);

    ASSERT_OK(plant_run(plant, "small", &error));
    /* 120.5 mm at 5 mm and 4096 pulses a turn. */
    g_assert_cmpint(ABS(plant_truth(plant, 0).position - 98714), <=, 1);
    g_assert_cmpint(ABS(plant_truth(plant, 1).position + 400), <=, 1);
    g_assert_cmpint(ABS(plant_truth(plant, 2).position - 300000), <=, 1);
    g_assert_cmpint(plant->axes[2].started_us, <, plant->axes[0].moving_us);
    g_assert_cmpint(plant->axes[1].started_us, >, plant->axes[2].moving_us);
    g_assert_cmpuint(plant_truth(plant, 3).writes, ==, 0);
    for (guint axis = 0; axis < 3; axis++) {
        assert_returned(plant, axis);
        g_assert_cmpint(phase(plant, axis), ==, RD6_AXIS_ARRIVED);
    }
}

static void test_sixteen_in_turn(void)
{
    g_autoptr(Plant) plant = plant_new_row(9600, "----------------", NEAR);

    ASSERT_OK(plant_run(plant, "far", &error));
    for (guint axis = 1; axis < 16; axis++) {
        g_assert_cmpint(plant->axes[axis].started_us, >, plant->axes[axis - 1].moving_us);
        g_assert_cmpint(ABS(plant_truth(plant, axis).position - NEAR), <=, 1);
        assert_returned(plant, axis);
    }
    assert_fed(plant, 0);
}

static void test_refusals(void)
{
    static const struct {
        const char *command;
        Rd6Error code;
        const char *words;
    } cases[] = {
        {"parameter positive-delta 1000", RD6_ERROR_INVALID,
         "lift: The target 300000 pulses is beyond"},
        {"alarm undervoltage on", RD6_ERROR_ALARM, "lift: Undervoltage"},
        {"plc 4000000", RD6_ERROR_REFUSED, "lift: The axis is moving"},
        {"model other", RD6_ERROR_WRONG_MODEL, "lift: "},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Plant) plant = plant_new(two_ports);

        plant_sim(plant, 2, "%s", cases[i].command);
        ASSERT_FAILS(plant_run(plant, "small", &error), (int)cases[i].code, cases[i].words);
        assert_nothing_written(plant);
    }
}

static void test_change_after_the_plan(void)
{
    g_autoptr(Plant) plant = plant_new(two_ports);

    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    ASSERT_OK(plant_prepare(plant, "small", &error));
    plant_sim(plant, 2, "parameter code-sequence 1");
    ASSERT_FAILS(plant_carry_out(plant, &error), RD6_ERROR_REFUSED, "lift: The unit, its scaling");
    assert_nothing_written(plant);
}

static void set_scaling(Plant *plant, guint axis, guint scaling)
{
    plant_sim(plant, axis, "parameter positive-delta 1000000");
    plant_sim(plant, axis, "parameter negative-delta 1000000");
    plant_sim(plant, axis, "parameter distance-per-revolution %u", scaling);
}

static void test_swapped_unit(void)
{
    g_autoptr(Plant) plant = plant_new(two_ports);

    plant_sim(plant, 0, "position 4096");
    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    ASSERT_OK(
        rd6_machine_teach(&plant->machine, "home", rd6_fleet_get_state(plant->fleet), &error));
    ASSERT_HOLDS(plant->machine->text, "[recipe home]\ninfeed=5 mm\noutfeed=0\n");

    set_scaling(plant, 0, 1024);
    ASSERT_FAILS(plant_run(plant, "home", &error), RD6_ERROR_REFUSED,
                 "infeed: The scaling has changed from 4096 to 1024");
    ASSERT_FAILS(plant_run(plant, "small", &error), RD6_ERROR_REFUSED, "infeed: The scaling");
    assert_nothing_written(plant);

    /* A length survives a new scaling. Pulses do not. */
    ASSERT_OK(rd6_machine_accept_unit(&plant->machine, 0, plant->axes[0].now, &error));
    ASSERT_FAILS(plant_run(plant, "far", &error), RD6_ERROR_REFUSED, "The target is in pulses");
    ASSERT_OK(plant_run(plant, "small", &error));
    g_assert_cmpint(ABS(plant_truth(plant, 0).position - 24678), <=, 1);
}

static void test_teaching_accepts_nothing_else(void)
{
    g_autoptr(Plant) plant = plant_new(two_ports);

    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    ASSERT_OK(rd6_machine_accept_unit(&plant->machine, 1, plant->axes[1].now, &error));
    plant_sim(plant, 1, "parameter preset 500");
    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    ASSERT_OK(rd6_machine_teach(&plant->machine, "new", rd6_fleet_get_state(plant->fleet), &error));
    ASSERT_FAILS(plant_run(plant, "small", &error), RD6_ERROR_REFUSED,
                 "outfeed: The zero has changed");
    ASSERT_OK(plant_run(plant, "new", &error));
}

typedef struct {
    guint axis;
    const char *command; /* NULL for Stop */
    gint64 time_us;
} Fault;

/* Half a second after every axis of the first order has started. */
static void strike(Plant *plant, guint axis, const Rd6Frame *frame)
{
    Fault *fault = plant->data;

    for (guint i = 0; i < plant->machine->n_axes; i++) {
        gint64 started_us = plant->axes[i].started_us;
        if (plant->machine->axes[i].order == 1 &&
            (started_us == 0 || frame->time_us < started_us + RD6_MS(500)))
            return;
    }
    plant->on_frame = NULL;
    fault->time_us = plant_now_us(plant);
    if (fault->command != NULL)
        plant_sim(plant, fault->axis, "%s", fault->command);
    else
        rd6_unit_request_stop(rd6_fleet_get_unit(plant->fleet, fault->axis));
}

static void test_fault_halts_all(void)
{
    static const struct {
        Fault fault;
        const char *words;
        guint within_ms;
    } cases[] = {
        {{0, "alarm overcurrent"}, "infeed: Overcurrent", 400},
        {{1, "alarm overcurrent"}, "outfeed: Overcurrent", 700},
        {{0, "jam on"}, "infeed: ", 4000},
        {{0, "power off"}, "infeed: ", 2000},
        {{1, "power-cycle"}, "outfeed: ", 2000},
        {{1, NULL}, "Stopped", 150},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Plant) plant = plant_new(two_ports);
        g_autoptr(GError) failure = NULL;
        Fault fault = cases[i].fault;

        plant->on_frame = strike;
        plant->data = &fault;
        g_assert_false(plant_run(plant, "far", &failure));
        ASSERT_HOLDS(failure->message, cases[i].words);
        g_assert_cmpint(plant->axes[2].halted_us - fault.time_us, <, RD6_MS(cases[i].within_ms));
        g_assert_cmpint(phase(plant, 2), ==, RD6_AXIS_HALTED);
        g_assert_cmpint(plant->axes[1].started_us, ==, 0);
        assert_returned(plant, 2);

        /* Nothing resumes when the cause has gone. */
        ASSERT_OK(rd6_sim_command(plant->sims[0], "clear", &error));
        plant_poll_for(plant, 1000);
        gint64 shaft = plant_truth(plant, 0).shaft;
        plant_poll_for(plant, 5000);
        g_assert_cmpint(plant_truth(plant, 0).shaft, ==, shaft);
    }
}

static void test_halted_axes_are_kept(void)
{
    g_autoptr(Plant) plant = plant_new_row(9600, "112", FAR);

    plant->on_frame = strike;
    plant->data = &(Fault){0, "alarm overcurrent"};
    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    ASSERT_OK(plant_prepare(plant, "far", &error));
    rd6_changeover_keep_halted_axes(plant->changeover);
    ASSERT_FAILS(plant_carry_out(plant, &error), RD6_ERROR_ALARM, "a1: Overcurrent");
    plant_poll_for(plant, 5000);
    assert_fed(plant, 0);
    for (guint axis = 0; axis < 3; axis++) {
        Rd6SimTruth truth = plant_truth(plant, axis);

        g_assert_false(truth.moving);
        g_assert_true(plant->axes[axis].now->in_control && !plant->axes[axis].now->in_sequence);
        g_assert_cmphex(truth.control_word & (RD6_CONTROL_WATCHDOG | RD6_CONTROL_RUN), ==,
                        RD6_CONTROL_WATCHDOG);
    }
}

static gint64 work_speed(Plant *plant, guint axis)
{
    Rd6SimTruth truth = plant_truth(plant, axis);

    return rd6_params_get(&truth.params, RD6_ROLE_WORK_SPEED);
}

static void strike_slow_axes(Plant *plant, guint axis, const Rd6Frame *frame)
{
    if (plant_truth(plant, axis).moving)
        g_assert_cmpint(work_speed(plant, axis), <=, 200);
    if (plant->data != NULL)
        strike(plant, axis, frame);
}

static void test_slow_run(void)
{
    static const struct {
        const char *orders;
        Fault fault;
        const char *words;
    } cases[] = {
        {"11"},
        {"----------"},
        {"11", {1, NULL}, "Stopped"},
        {"11", {1, "alarm overcurrent"}, "a2: Overcurrent"},
        {"11",
         {1, "power off"},
         "a2: The unit may still hold the slow speed. Set its work speed back to 2000 rpm"}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Plant) plant = plant_new_row(9600, cases[i].orders, NEAR);
        g_autoptr(GError) failure = NULL;
        Fault fault = cases[i].fault;
        gboolean is_lost = g_strcmp0(fault.command, "power off") == 0;

        plant->on_frame = strike_slow_axes;
        plant->data = cases[i].words != NULL ? &fault : NULL;
        ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
        ASSERT_OK(plant_prepare(plant, "far", &error));
        rd6_changeover_move_slowly(plant->changeover);
        g_assert_cmpint(plant_carry_out(plant, &failure), ==, cases[i].words == NULL);
        if (failure != NULL)
            ASSERT_HOLDS(failure->message, cases[i].words);
        g_assert_cmpint(rd6_changeover_get_progress(plant->changeover, 1).is_old, ==, is_lost);
        for (guint axis = 0; axis < plant->machine->n_axes - is_lost; axis++) {
            g_assert_cmpint(work_speed(plant, axis), ==, 2000);
            assert_returned(plant, axis);
        }
    }
}

static Plant *prepare_slow_run(Plant *plant)
{
    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    ASSERT_OK(plant_prepare(plant, "far", &error));
    rd6_changeover_move_slowly(plant->changeover);
    return plant;
}

static void test_slow_run_after_a_move(void)
{
    g_autoptr(Plant) plant = prepare_slow_run(plant_new_row(9600, "1", 0));

    /* The plan says that the axis is at its target. */
    plant_sim(plant, 0, "position %d", NEAR);
    plant->on_frame = strike_slow_axes;
    ASSERT_OK(plant_carry_out(plant, &error));
    g_assert_cmpint(ABS(plant_truth(plant, 0).position), <=, 1);
    g_assert_cmpint(work_speed(plant, 0), ==, 2000);
}

static void turn_in_spite_of_stop(Plant *plant, guint axis, const Rd6Frame *frame)
{
    if (plant->axes[0].halted_us != 0)
        plant_sim(plant, 0, "position %d", (int)plant_truth(plant, 0).position + 100);
    else if (plant->axes[0].moving_us != 0)
        rd6_changeover_stop(plant->changeover, FALSE);
}

static void test_slow_run_without_standstill(void)
{
    g_autoptr(Plant) plant = prepare_slow_run(plant_new_row(9600, "1", FAR));
    g_autoptr(GError) failure = NULL;

    plant->on_frame = turn_in_spite_of_stop;
    g_assert_false(plant_carry_out(plant, &failure));
    ASSERT_HOLDS(failure->message, "a1: The axis did not stop");
    g_assert_cmpint(work_speed(plant, 0), <=, 200);
    ASSERT_HOLDS(failure->message, "Set its work speed back to 2000 rpm");
}

/* The size that a refusal names. */
static guint largest_group(guint baud, const char *setting)
{
    g_autoptr(Plant) plant = plant_new_row(baud, "1111111111111111", FAR);
    g_autoptr(GError) error = NULL;

    for (guint axis = 0; axis < 16; axis++)
        plant_sim(plant, axis, "%s", setting);
    g_assert_false(plant_run(plant, "far", &error));
    ASSERT_HOLDS(error->message, "16 axes on ");
    assert_nothing_written(plant);
    return (guint)g_ascii_strtoull(strstr(error->message, "at most ") + strlen("at most "), NULL,
                                   10);
}

static void test_largest_group(void)
{
    static const struct {
        guint baud;
        const char *setting;
        guint least;
    } lines[] = {{9600, "delay 0", 6},
                 {9600, "delay 16", 6},
                 {19200, "delay 5", 10},
                 {115200, "delay 30", 8}};

    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        guint size = largest_group(lines[i].baud, lines[i].setting);
        g_autofree char *orders = g_strnfill(size, '1');

        g_assert_cmpuint(size, >=, lines[i].least);
        for (int silent = 0; silent < 2; silent++) {
            g_autoptr(Plant) plant = plant_new_row(lines[i].baud, orders, 1000000);
            for (guint axis = 0; axis < size; axis++)
                plant_sim(plant, axis, "%s", lines[i].setting);
            plant->on_frame = silent ? strike : NULL;
            plant->data = &(Fault){0, "power off"};
            g_assert_cmpint(plant_run(plant, "far", NULL), ==, !silent);
            g_test_message("%u baud, %s: %u axes", lines[i].baud, lines[i].setting, size);
            assert_fed(plant, (guint)silent);
            for (guint axis = 1; axis < size; axis++)
                assert_returned(plant, axis);
        }
    }
}

/* From the first connection to the return of the last axis. */
static void judge_ages(Plant *plant, guint axis, const Rd6Frame *frame)
{
    for (guint i = 0; i < plant->machine->n_axes; i++) {
        if (plant->axes[i].read_us != 0)
            g_assert_cmpint(frame->time_us - plant->axes[i].read_us, <=, RD6_MS(2000));
    }
}

static void test_waiting_axes_are_read(void)
{
    static const char *const orders[] = {"1111111222222233", "1111111122222222", "111111112222",
                                         "----------------", "11111111"};

    for (gsize i = 0; i < G_N_ELEMENTS(orders); i++) {
        g_autoptr(Plant) plant = plant_new_row(9600, orders[i], i == 0 ? 1000000 : NEAR);

        plant->on_frame = judge_ages;
        ASSERT_OK(plant_run(plant, "far", &error));
        assert_fed(plant, 0);
    }
}

typedef struct {
    gint64 halted_us[PLANT_MAX_AXES];
    guint requests[PLANT_MAX_AXES];
    guint count, expected;
} Sweep;

static void judge_sweep(Plant *plant, guint axis, const Rd6Frame *frame)
{
    Sweep *sweep = plant->data;
    int word = plant_control_word(frame);

    if (frame->kind != RD6_FRAME_REQUEST || sweep->count == sweep->expected)
        return;
    if (sweep->halted_us[axis] != 0) {
        /* Nothing is read back yet. */
        g_assert_cmpint(word, >=, 0);
    } else if (word >= 0) {
        g_assert_cmphex(word & RD6_CONTROL_RUN, ==, 0);
        sweep->halted_us[axis] = frame->time_us;
        sweep->count++;
    } else {
        sweep->requests[axis]++;
    }
}

static void test_halt(void)
{
    for (int round = 0; round < 4; round++) {
        guint count = round < 2 ? 16 : 6;
        g_autoptr(Plant) plant = plant_new_row(9600, &"----------------"[16 - count], FAR);
        gint64 began_us = plant_now_us(plant);
        Sweep sweep = {.expected = count - 1};
        gboolean confirmed[16];

        for (guint axis = 0; axis < count; axis++)
            plant_sim(plant, axis, "%s", axis == 1 ? "power off" : "plc 40000000");
        plant->on_frame = judge_sweep;
        plant->data = &sweep;
        ASSERT_FAILS(rd6_fleet_halt(plant->fleet, round % 2, FALSE, confirmed, &error),
                     RD6_ERROR_NO_ANSWER, "a2: ");
        g_assert_cmpuint(sweep.count, ==, count - 1);
        g_assert_cmpint(sweep.halted_us[0] - began_us, <, RD6_MS(200));
        g_assert_cmpint(sweep.halted_us[2] - began_us, <, RD6_MS(count == 6 ? 600 : 2600));
        g_assert_cmpint(sweep.halted_us[count - 1] - began_us, <, RD6_MS(count * 200));
        for (guint axis = 0; axis < count; axis++) {
            g_assert_cmpuint(sweep.requests[axis], ==, axis == 1 ? 1 : 2);
            g_assert_cmpint(confirmed[axis], ==, axis != 1);
            assert_returned(plant, axis);
            g_assert_cmphex(plant_truth(plant, axis).alarms & ~RD6_ALARM_EMERGENCY, ==, 0);
        }
    }
}

static void power_on_after_silence(Plant *plant, guint axis, const Rd6Frame *frame)
{
    if (axis == 1) {
        plant->on_frame = NULL;
        plant_sim(plant, 0, "power on");
    }
}

static void test_halt_asks_again(void)
{
    g_autoptr(Plant) plant = plant_new_row(9600, "---", FAR);
    gboolean confirmed[3];

    plant_sim(plant, 0, "power off");
    plant_sim(plant, 2, "model other");
    plant->on_frame = power_on_after_silence;
    ASSERT_FAILS(rd6_fleet_halt(plant->fleet, TRUE, FALSE, confirmed, &error),
                 RD6_ERROR_WRONG_MODEL, "a3: ");
    g_assert_true(confirmed[0] && confirmed[1] && !confirmed[2]);
    g_assert_cmpuint(plant_truth(plant, 2).writes, ==, 0);
}

/* A halt reads less of a unit than connecting does, and repeats less. */
static void test_halt_with_faults(void)
{
    static const char *const commands[] = {"node 1 quirk extra-ignored",
                                           "node 1 quirk extra-reads-zero",
                                           "node 1 quirk extra-refused",
                                           "node 1 busy 300",
                                           "node 1 deaf 20",
                                           "fault drop-request 2",
                                           "fault drop-reply 2",
                                           "fault late 2",
                                           "fault crc 2",
                                           "fault short 2",
                                           "fault other-node 2",
                                           "fault exception 2",
                                           "fault false-ack 2",
                                           "echo on"};

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(commands); i++) {
        g_autoptr(Plant) plant = plant_new_row(9600, &"---"[i % 2 * 2], FAR);
        gboolean confirmed[3];

        g_test_message("%s", commands[i / 2]);
        for (guint axis = 0; axis < plant->machine->n_axes; axis++)
            plant_sim(plant, axis, "plc 40000000");
        ASSERT_OK(rd6_sim_command(plant->sims[0], commands[i / 2], &error));
        ASSERT_OK(rd6_fleet_halt(plant->fleet, FALSE, FALSE, confirmed, &error));
        for (guint axis = 0; axis < plant->machine->n_axes; axis++) {
            g_assert_true(confirmed[axis]);
            assert_returned(plant, axis);
        }
    }
}

static void test_copy_leaves_the_zero(void)
{
    g_autoptr(Plant) plant = plant_new_row(9600, "--", NEAR);

    plant_sim(plant, 0, "parameter kp 123");
    plant_sim(plant, 0, "parameter preset 777");
    plant_sim(plant, 1, "position 5000");
    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));

    g_autoptr(GPtrArray) transfers = rd6_machine_plan_copy(
        plant->machine, rd6_fleet_get_state(plant->fleet), &plant->axes[0].now->params, 0);
    Rd6AxisTransfer *transfer = transfers->pdata[0];
    g_autofree char *differences = rd6_params_list(transfer->differences, &transfer->change.to);
    g_assert_cmpstr(differences, ==, "kp=123");
    assert_nothing_written(plant);

    plant_sim(plant, 1, "parameter ki 11");
    ASSERT_FAILS(rd6_axis_transfer_apply(transfer, rd6_fleet_get_unit(plant->fleet, 1), 0, &error),
                 RD6_ERROR_REFUSED, "changed since");
    assert_nothing_written(plant);

    plant_sim(plant, 1, "parameter ki 10");
    ASSERT_OK(rd6_axis_transfer_apply(transfer, rd6_fleet_get_unit(plant->fleet, 1), 0, &error));
    Rd6SimTruth truth = plant_truth(plant, 1);
    g_assert_cmpint(rd6_params_get(&truth.params, RD6_ROLE_KP), ==, 123);
    g_assert_cmpint(rd6_params_get(&truth.params, RD6_ROLE_PRESET), ==, 0);
    g_assert_cmpint(truth.position, ==, 5000);
    assert_returned(plant, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    scratch_folder();
    g_test_add_func("/recipe/lower-orders-finish-first-on-all-ports", test_order);
    g_test_add_func("/recipe/sixteen-axes-move-in-turn-on-a-slow-line", test_sixteen_in_turn);
    g_test_add_func("/recipe/one-bad-axis-keeps-all-from-being-written", test_refusals);
    g_test_add_func("/recipe/a-change-after-the-plan-is-noticed", test_change_after_the_plan);
    g_test_add_func("/recipe/a-changed-scaling-is-refused", test_swapped_unit);
    g_test_add_func("/recipe/teaching-one-recipe-accepts-no-other",
                    test_teaching_accepts_nothing_else);
    g_test_add_func("/safety/18-a-fault-on-one-axis-stops-the-others", test_fault_halts_all);
    g_test_add_func("/recipe/halted-axes-can-be-kept-under-pc-control", test_halted_axes_are_kept);
    g_test_add_func("/recipe/a-slow-run-gives-the-speed-back", test_slow_run);
    g_test_add_func("/recipe/an-axis-that-has-left-its-target-is-slow-too",
                    test_slow_run_after_a_move);
    g_test_add_func("/recipe/an-axis-that-does-not-stop-stays-slow",
                    test_slow_run_without_standstill);
    g_test_add_func("/machine/a-halt-survives-faults-and-quirks", test_halt_with_faults);
    g_test_add_func("/recipe/the-largest-group-is-fed-in-time", test_largest_group);
    g_test_add_func("/safety/18-halts-reach-every-axis-before-any-is-read-back", test_halt);
    g_test_add_func("/machine/a-halt-asks-a-silent-unit-again-and-spares-other-devices",
                    test_halt_asks_again);
    g_test_add_func("/recipe/waiting-axes-are-read-every-two-seconds", test_waiting_axes_are_read);
    g_test_add_func("/machine/copying-leaves-the-zero", test_copy_leaves_the_zero);
    return g_test_run();
}
