/* Recipes under seeded mixes of faults, judged by what the simulated units really did. */
#include "plant.h"

#define SEEDS 80
/* A shaft that is freed may settle by this much, in 1/4096 turns. */
#define SETTLING 2
/* No axis may start later than this after a fault that ends the run. */
#define GRACE_US RD6_MS(2500)

typedef struct {
    GRand *rand;
    gint64 due_us;
    gint64 fatal_us; /* when the first fault came that must end the run; 0 for none */
    gboolean cut[PLANT_MAX_AXES];
    guint faults_left;
} Mix;

static void inject(Plant *plant, Mix *mix)
{
    static const char *const passing[] = {
        "fault drop-request 2", "fault drop-reply 2", "fault late",       "fault crc 3",
        "fault false-ack",      "fault exception",    "fault other-node", "fault short 2"};
    static const char *const fatal[] = {"alarm overcurrent", "alarm undervoltage on", "power off"};
    static const char *const maybe_fatal[] = {"jam on", "power-cycle"};
    guint axis = (guint)g_rand_int_range(mix->rand, 0, (int)plant->machine->n_axes);
    int kind = g_rand_int_range(mix->rand, 0, 12);
    guint which = g_rand_int(mix->rand);

    /* A power cycle would end an earlier fault of the same unit. */
    if (kind < 7 || mix->cut[axis]) {
        ASSERT_OK(rd6_sim_command(plant->sims[plant->machine->axes[axis].line],
                                  passing[which % G_N_ELEMENTS(passing)], &error));
        return;
    }
    if (kind < 9) {
        plant_sim(plant, axis, "%s", maybe_fatal[which % G_N_ELEMENTS(maybe_fatal)]);
        mix->cut[axis] = TRUE;
        return;
    }
    if (kind < 11)
        plant_sim(plant, axis, "%s", fatal[which % G_N_ELEMENTS(fatal)]);
    else
        rd6_changeover_stop(plant->changeover, FALSE);
    mix->cut[axis] |= kind < 11;
    if (mix->fatal_us == 0)
        mix->fatal_us = plant_now_us(plant);
}

static void on_frame(Plant *plant, guint axis, const Rd6Frame *frame)
{
    Mix *mix = plant->data;
    int word = plant_control_word(frame);

    if (word >= 0 && (word & RD6_CONTROL_START)) {
        g_assert_true(mix->fatal_us == 0 || frame->time_us < mix->fatal_us + GRACE_US);
        for (guint other = 0; other < plant->machine->n_axes; other++) {
            if (plant->machine->axes[other].order < plant->machine->axes[axis].order)
                g_assert_false(plant_truth(plant, other).moving);
        }
    }
    if (mix->faults_left > 0 && frame->time_us >= mix->due_us) {
        mix->faults_left--;
        mix->due_us += RD6_MS(g_rand_int_range(mix->rand, 100, 3000));
        inject(plant, mix);
    }
}

static Plant *random_plant(GRand *rand, gint64 *targets)
{
    g_autoptr(GString) text = g_string_new("[machine]\nport=A\n");
    g_autoptr(GString) recipe = g_string_new("[recipe mix]\n");
    int count = g_rand_int_range(rand, 2, 7);

    for (int i = 0; i < count; i++) {
        targets[i] = g_rand_int_range(rand, -200000, 200000);
        g_string_append_printf(text, "[axis a%d]\nnode=%d\norder=%d\nport=%c\n", i, i + 1,
                               g_rand_int_range(rand, 1, 4),
                               g_rand_int_range(rand, 0, 4) ? 'A' : 'B');
        g_string_append_printf(recipe, "a%d=%d\n", i, (int)targets[i]);
    }

    Plant *plant = plant_new(g_string_append(text, recipe->str)->str);
    for (int i = 0; i < count; i++) {
        if (g_rand_boolean(rand))
            plant_sim(plant, (guint)i, "quirk resumes");
        if (g_rand_boolean(rand))
            plant_sim(plant, (guint)i, "quirk extra-ignored");
        plant_sim(plant, (guint)i, "status-lag %d", 125 * g_rand_int_range(rand, 0, 3));
    }
    return plant;
}

static gboolean run_seed(guint seed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GError) failure = NULL;
    gint64 targets[PLANT_MAX_AXES] = {0}, shafts[PLANT_MAX_AXES] = {0};
    g_autoptr(Plant) plant = random_plant(rand, targets);
    guint count = plant->machine->n_axes;
    Mix mix = {rand, .faults_left = (guint)g_rand_int_range(rand, 1, 5)};

    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    ASSERT_OK(plant_prepare(plant, "mix", &error));
    mix.due_us = plant_now_us(plant) + RD6_MS(g_rand_int_range(rand, 0, 9000));
    plant->on_frame = on_frame;
    plant->data = &mix;

    gboolean done = plant_carry_out(plant, &failure);
    g_test_message("seed %u: %s", seed, done ? "arrived" : failure->message);
    mix.faults_left = 0;
    for (guint axis = 0; axis < count; axis++) {
        Rd6SimTruth truth = plant_truth(plant, axis);
        if (done || rd6_changeover_get_progress(plant->changeover, axis).phase == RD6_AXIS_ARRIVED)
            g_assert_cmpint(ABS(truth.position - targets[axis]), <=, 1);
        g_assert_false(truth.moving);
        g_assert_cmpuint(truth.edges[6], <=, 1);
        g_assert_cmpuint(truth.undocumented, ==, 0);
        if (!mix.cut[axis])
            g_assert_cmphex(truth.control_word & (RD6_CONTROL_WATCHDOG | RD6_CONTROL_RUN), ==, 0);
        shafts[axis] = truth.shaft;
    }

    /* A jammed unit follows its braking ramp for a while, though its shaft does not turn. */
    plant_poll_for(plant, 4000);
    for (guint line = 0; line < plant->machine->n_lines; line++)
        ASSERT_OK(rd6_sim_command(plant->sims[line], "clear", &error));
    plant_poll_for(plant, 4000);
    for (guint axis = 0; axis < count; axis++)
        g_assert_cmpint(ABS(plant_truth(plant, axis).shaft - shafts[axis]), <=, SETTLING);
    return done;
}

static void test_mix(void)
{
    guint seeds = g_test_thorough() ? 50 * SEEDS : SEEDS;
    guint arrived = 0;

    for (guint seed = 1; seed <= seeds; seed++)
        arrived += run_seed(seed);
    g_assert_cmpuint(arrived, >, seeds / 5);
    g_assert_cmpuint(arrived, <, seeds * 4 / 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/recipe/fault-mix", test_mix);
    return g_test_run();
}
