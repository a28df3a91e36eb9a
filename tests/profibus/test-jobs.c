/* Programs and recipes on Profibus, on a simulated clock. */
#include "dp-rig.h"
#include "machine/plant.h"
#include "profibus/frames.h"
#include "program/runner.h"

#define START_BIT 6

static gboolean run(Rig *rig, const gint32 *positions, guint cycles, GError **error)
{
    g_autoptr(Rd6Program) program = rd6_program_new();

    for (; *positions != 0; positions++)
        rd6_program_append(program, &(Rd6Step){*positions, RD6_MS(700), TRUE});

    g_autoptr(Rd6Runner) runner =
        rd6_runner_new(program, (Rd6RunPlan){RD6_RUN_CYCLES, cycles}, NULL);
    rig_ask(rig);
    return rd6_unit_run(rig->unit, rd6_runner_job, runner, error);
}

static void pull_the_cable_during_a_move(Rig *rig, const Rd6Snapshot *snapshot)
{
    if (snapshot->reading.position > 1000)
        rig_sim(rig, "cable out");
}

/* Each wait is longer than the watchdog's time. The second step is where the axis already is. */
static void test_program(gconstpointer key)
{
    g_autoptr(Rig) rig = dp_rig_new_in_control(key);

    ASSERT_FAILS(run(rig, (gint32[]){500, 200000000, 0}, 1, &error), RD6_ERROR_INVALID, "Step 2");
    ASSERT_OK(run(rig, (gint32[]){900, 900, 903, -200, 0}, 3, &error));
    g_assert_cmpint(ABS(rig_truth(rig).position + 200), <=, 1);
    g_assert_cmpuint(rig_truth(rig).edges[START_BIT], ==, 12);
    g_assert_cmpuint(rig_truth(rig).start_ups, ==, 1);

    rig->on_reading = pull_the_cable_during_a_move;
    ASSERT_FAILS(run(rig, (gint32[]){100000, -200, 0}, 1, &error), RD6_ERROR_NO_ANSWER, "Step 1");
    rig->on_reading = NULL;
    rig_poll_for(rig, 1500);
    rig_sim(rig, "clear");
    rig_assert_stays(rig);
    g_assert_cmpuint(rig_truth(rig).edges[START_BIT], ==, 13);
    dp_assert_well_behaved(rig);
}

static Plant *with_consent(Plant *plant)
{
    for (guint axis = 0; axis < plant->machine->n_axes; axis++) {
        const Rd6Model *model = plant->machine->axes[axis].model;
        Rd6DpPlan plan = rd6_model_plan(model);

        plant_sim(plant, axis, "profibus %s", model->key);
        rd6_unit_set_plan(rd6_fleet_get_unit(plant->fleet, axis), &plan);
    }
    return plant;
}

static Plant *new_plant(guint baud)
{
    g_autofree char *text =
        g_strdup_printf("[machine]\nport=A\nprotocol=profibus\nbaud=%u\n"
                        "[axis infeed]\nnode=1\norder=1\ntravel-per-turn=5 mm\n"
                        "[axis guide]\nnode=3\nmodel=rd5\norder=1\ntravel-per-turn=4 mm\n"
                        "[axis outfeed]\nnode=4\norder=2\n"
                        "[axis gauge]\nnode=10\nmodel=mem-bus\n"
                        "[recipe small]\ninfeed=20 mm\nguide=6 mm\noutfeed=-400\n"
                        "[recipe far]\ninfeed=4000000\nguide=100000\noutfeed=9000\n"
                        "[recipe wrong]\ninfeed=100\ngauge=5\n",
                        baud);
    return with_consent(plant_new(text));
}

/* A second start-up would mean that a watchdog had expired, and the motor had lost its torque. */
static void assert_stopped_and_fed(Plant *plant, guint from)
{
    for (guint axis = from; axis < plant->machine->n_axes; axis++) {
        Rd6SimTruth truth = plant_truth(plant, axis);

        g_assert_false(truth.moving);
        g_assert_cmphex(truth.control_word & RD6_CONTROL_RUN, ==, 0);
        g_assert_cmpuint(truth.start_ups, ==, 1);
        g_assert_cmpuint(truth.miscounts + truth.undocumented + truth.silence_violations, ==, 0);
    }
}

static void test_recipe(void)
{
    for (guint baud = 9600; baud <= 19200; baud *= 2) {
        g_autoptr(Plant) plant = new_plant(baud);

        ASSERT_OK(plant_run(plant, "small", &error));
        g_assert_cmpint(ABS(plant_truth(plant, 0).position - 4 * 4096), <=, 1);
        g_assert_cmpint(ABS(plant_truth(plant, 1).position - 1536), <=, 1);
        g_assert_cmpint(ABS(plant_truth(plant, 2).position + 400), <=, 1);
        ASSERT_FAILS(plant_prepare(plant, "wrong", &error), RD6_ERROR_INVALID, "gauge");
        assert_stopped_and_fed(plant, 0);
    }
}

static void check_node(Plant *plant, guint axis, const Rd6Frame *frame)
{
    Rd6Telegram telegram;

    if (rd6_dp_frame_decode(frame, &telegram) && frame->kind == RD6_FRAME_REQUEST &&
        telegram.to != RD6_DP_BROADCAST)
        g_assert_cmpuint(telegram.to, ==, plant->machine->axes[axis].node);
}

static Plant *new_row(guint axes)
{
    g_autoptr(GString) text = g_string_new("[machine]\nport=A\nprotocol=profibus\n");

    for (guint node = 1; node <= axes; node++)
        g_string_append_printf(text, "[axis a%u]\nnode=%u\norder=%u\n", node, node, node / 7);
    g_string_append(text, "[recipe all]\n");
    for (guint node = 1; node <= axes; node++)
        g_string_append_printf(text, "a%u=50000\n", node);
    return with_consent(plant_new(text->str));
}

static void test_full_bus(void)
{
    g_autoptr(Plant) full = new_row(8);
    g_autoptr(Plant) overfull = new_row(9);

    full->on_frame = check_node;
    ASSERT_OK(plant_run(full, "all", &error));
    for (guint axis = 0; axis < 8; axis++)
        g_assert_cmpint(ABS(plant_truth(full, axis).position - 50000), <=, 1);
    assert_stopped_and_fed(full, 0);

    ASSERT_FAILS(plant_run(overfull, "all", &error), RD6_ERROR_REFUSED, "at most 8 units");
}

static void strike(Plant *plant, guint axis, const Rd6Frame *frame)
{
    if (plant->axes[0].moving_us != 0 && plant->axes[1].moving_us != 0) {
        plant->on_frame = NULL;
        plant_sim(plant, 0, "%s", (const char *)plant->data);
    }
}

static void test_fault_halts_all(gconstpointer fault)
{
    g_autoptr(Plant) plant = new_plant(19200);
    g_autoptr(GError) failure = NULL;

    plant->on_frame = strike;
    plant->data = (gpointer)fault;
    g_assert_false(plant_run(plant, "far", &failure));
    ASSERT_HOLDS(failure->message, "infeed: ");
    /* The RD5 makes one turn a second. */
    g_assert_cmpint(plant_truth(plant, 1).position, <, 2 * 1024);
    g_assert_cmpuint(plant_truth(plant, 2).edges[START_BIT], ==, 0);
    assert_stopped_and_fed(plant, 1);
}

/* The first unit is lost, and gets its silence now. Only the second one's cycles are on the bus. */
static void stop_during_the_silence(Plant *plant, guint axis, const Rd6Frame *frame)
{
    if (plant->axes[0].now->link != RD6_LINK_ONLINE && frame->kind == RD6_FRAME_REPLY &&
        frame->time_us > plant->axes[0].asked_us + RD6_MS(300)) {
        plant->on_frame = NULL;
        rd6_unit_request_stop(rd6_fleet_get_unit(plant->fleet, 1));
    }
}

static void test_stop_during_a_pause(void)
{
    g_autoptr(Plant) plant = new_row(2);

    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    for (guint axis = 0; axis < 2; axis++)
        ASSERT_OK(rd6_unit_make_ready(rd6_fleet_get_unit(plant->fleet, axis), &error));
    plant_sim(plant, 0, "power off");
    plant->on_frame = stop_during_the_silence;
    ASSERT_FAILS(rd6_unit_release_control(rd6_fleet_get_unit(plant->fleet, 0), &error),
                 RD6_ERROR_NO_ANSWER, "could not be returned");
    g_assert_null(plant->on_frame);
    plant_poll_for(plant, 3000);
    assert_stopped_and_fed(plant, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/profibus/rd6/program", "rd6", test_program);
    g_test_add_data_func("/profibus/rd5/program", "rd5", test_program);
    g_test_add_func("/profibus/machine/recipe", test_recipe);
    g_test_add_func("/profibus/machine/full-bus", test_full_bus);
    g_test_add_data_func("/profibus/machine/alarm-halts-all", "alarm overcurrent",
                         test_fault_halts_all);
    g_test_add_data_func("/profibus/machine/lost-unit-halts-all", "power off",
                         test_fault_halts_all);
    g_test_add_func("/profibus/machine/a-unit-that-is-stopped-during-a-pause-is-fed",
                    test_stop_during_a_pause);
    return g_test_run();
}
