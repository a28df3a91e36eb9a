/* A machine of simulated Modbus units on a simulated clock, with a record of their requests. */
#pragma once

#include "machine/changeover.h"
#include "machine/fleet.h"
#include "support/rig.h"

#define PLANT_MAX_AXES 16
#define PLANT_MAX_LINES 2

typedef struct Plant Plant;

typedef struct {
    const Rd6Snapshot *now;
    guint readings;
    gint64 asked_us;
    gint64 longest_hunger_us; /* between requests, while its watchdog was on */
    gint64 oldest_us;         /* the greatest age of a reading */
    gint64 read_us;
    gint64 started_us, halted_us; /* its first Start, and the end of its first Stop after that */
    gint64 moving_us;             /* its latest reading in motion */
} PlantAxis;

struct Plant {
    Rd6Clock *clocks[PLANT_MAX_LINES];
    Rd6Machine *machine;
    Rd6Sim *sims[PLANT_MAX_LINES];
    Rd6Fleet *fleet;
    Rd6Changeover *changeover; /* the latest */
    PlantAxis axes[PLANT_MAX_AXES];
    gint64 useful_us; /* the line's time in readings that were answered */
    gint64 until_us;
    void (*on_frame)(Plant *plant, guint axis, const Rd6Frame *frame);
    gpointer data;
};

static inline gint64 plant_now_us(Plant *plant)
{
    return rd6_clock_now_us(plant->clocks[0]);
}

/* The control word that a request writes, or -1. */
static inline int plant_control_word(const Rd6Frame *frame)
{
    const guint8 *bytes = frame->bytes;

    if (frame->kind == RD6_FRAME_REQUEST && bytes[1] == 6 && bytes[3] == 0x2A)
        return bytes[4] << 8 | bytes[5];
    if (frame->kind == RD6_FRAME_REQUEST && bytes[1] == 16 && bytes[3] == 0x29)
        return bytes[9] << 8 | bytes[10];
    return -1;
}

static inline void plant_on_frame(guint index, const Rd6Frame *frame, gpointer data)
{
    Plant *plant = data;

    if (index == RD6_NO_AXIS)
        return;

    PlantAxis *axis = &plant->axes[index];
    const Rd6Settings *settings = &axis->now->settings;
    int word = plant_control_word(frame);
    if (frame->kind == RD6_FRAME_REQUEST) {
        if (axis->now->in_control && axis->now->watchdog_on)
            axis->longest_hunger_us = MAX(axis->longest_hunger_us, frame->time_us - axis->asked_us);
        axis->asked_us = frame->time_us;
    }
    if (frame->kind == RD6_FRAME_REPLY && frame->bytes[1] == 4 && frame->bytes[2] >= 14)
        plant->useful_us += rd6_settings_wire_us(settings, 13 + frame->bytes[2]) +
                            2 * rd6_settings_silence_us(settings);
    if (word >= 0 && (word & RD6_CONTROL_START) && axis->started_us == 0)
        axis->started_us = frame->time_us;
    if (word >= 0 && !(word & RD6_CONTROL_RUN) && axis->started_us != 0 && axis->halted_us == 0)
        axis->halted_us = frame->time_us + rd6_settings_wire_us(settings, 8);
    if (plant->on_frame != NULL)
        plant->on_frame(plant, index, frame);
}

static inline void plant_on_reading(guint index, const Rd6Snapshot *snapshot, gpointer data)
{
    if (index == RD6_NO_AXIS)
        return;

    PlantAxis *axis = &((Plant *)data)->axes[index];
    axis->readings++;
    if (axis->read_us != 0)
        axis->oldest_us = MAX(axis->oldest_us, plant_now_us(data) - axis->read_us);
    axis->read_us = snapshot->reading.time_us;
    if (snapshot->reading.states & RD6_STATE_RUNNING)
        axis->moving_us = snapshot->reading.time_us;
}

G_GNUC_PRINTF(3, 4)
static inline void plant_sim(Plant *plant, guint axis, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    const Rd6MachineAxis *described = &plant->machine->axes[axis];
    g_autofree char *command = g_strdup_printf("node %u %s", described->node, text);
    ASSERT_OK(rd6_sim_command(plant->sims[described->line], command, &error));
}

static inline Rd6SimTruth plant_truth(Plant *plant, guint axis)
{
    return rd6_sim_inspect(plant->sims[plant->machine->axes[axis].line],
                           plant->machine->axes[axis].node);
}

/* Not connected yet. */
static inline Plant *plant_new(const char *text)
{
    Plant *plant = g_new0(Plant, 1);
    Rd6FleetLine lines[PLANT_MAX_LINES];

    ASSERT_OK((plant->machine = rd6_machine_parse("plant.rd6m", text, NULL, &error)) != NULL);
    for (guint line = 0; line < plant->machine->n_lines; line++) {
        guint8 nodes[PLANT_MAX_AXES];
        guint count = 0;
        for (guint axis = 0; axis < plant->machine->n_axes; axis++) {
            if (plant->machine->axes[axis].line == line)
                nodes[count++] = (guint8)plant->machine->axes[axis].node;
        }
        plant->clocks[line] = rd6_clock_new_simulated();
        plant->sims[line] = rd6_sim_new(plant->clocks[line], nodes, count, RD6_INTERFACE_MODBUS);
        lines[line] = (Rd6FleetLine){rd6_sim_connector_new(plant->sims[line]),
                                     plant->machine->lines[line].settings};
    }
    plant->fleet =
        rd6_fleet_new(plant->machine, lines, NULL,
                      &(Rd6FleetObserver){plant_on_frame, plant_on_reading, .data = plant});
    for (guint line = 0; line < plant->machine->n_lines; line++)
        rd6_connector_unref(lines[line].connector);
    for (guint axis = 0; axis < plant->machine->n_axes; axis++) {
        plant->axes[axis].now = rd6_unit_get_snapshot(rd6_fleet_get_unit(plant->fleet, axis));
        plant_sim(plant, axis, "line %u even",
                  rd6_machine_axis_settings(plant->machine, axis).baud);
    }
    return plant;
}

/* Axes a1, a2… on one line, with a recipe "far" that sends each to `target`. A letter of `orders`
 * for each gives its order, or is '-' for none. */
static inline Plant *plant_new_row(guint baud, const char *orders, gint64 target)
{
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "[machine]\nport=A\nbaud=%u\n", baud);
    for (guint i = 0; orders[i] != '\0'; i++)
        g_string_append_printf(text, "[axis a%u]\nnode=%u\norder=%c\n", i + 1, i + 1,
                               orders[i] != '-' ? orders[i] : ' ');
    g_string_append(text, "[recipe far]\n");
    for (guint i = 0; orders[i] != '\0'; i++)
        g_string_append_printf(text, "a%u=%" G_GINT64_FORMAT "\n", i + 1, target);
    return plant_new(text->str);
}

static inline void plant_free(Plant *plant)
{
    plant->on_frame = NULL;
    rd6_fleet_free(plant->fleet);
    g_clear_pointer(&plant->changeover, rd6_changeover_unref);
    for (guint line = 0; line < plant->machine->n_lines; line++) {
        rd6_sim_unref(plant->sims[line]);
        rd6_clock_free(plant->clocks[line]);
    }
    rd6_machine_unref(plant->machine);
    g_free(plant);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plant, plant_free)

static inline gboolean plant_is_time(gpointer data)
{
    return plant_now_us(data) >= ((Plant *)data)->until_us;
}

static inline void plant_poll_for(Plant *plant, gint64 span_ms)
{
    plant->until_us = plant_now_us(plant) + RD6_MS(span_ms);
    rd6_fleet_watch(plant->fleet, plant_is_time, plant);
}

static inline void plant_start_counting(Plant *plant)
{
    plant->useful_us = 0;
    for (guint axis = 0; axis < PLANT_MAX_AXES; axis++) {
        plant->axes[axis].readings = 0;
        plant->axes[axis].oldest_us = 0;
    }
}

static inline Rd6JobResult plant_work(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_changeover_has_axis(data, axis) ? rd6_changeover_work(data, axis, unit, error)
                                               : RD6_JOB_DONE;
}

static inline gboolean plant_prepare(Plant *plant, const char *recipe, GError **error)
{
    Rd6MachineState state = rd6_fleet_get_state(plant->fleet);
    g_autoptr(Rd6Plan) plan = rd6_plan_new(
        plant->machine, rd6_machine_find_recipe(plant->machine, recipe, NULL), RD6_NO_AXIS, state);

    g_clear_pointer(&plant->changeover, rd6_changeover_unref);
    plant->changeover = rd6_changeover_new(plan, state, error);
    return plant->changeover != NULL;
}

static inline gboolean plant_carry_out(Plant *plant, GError **error)
{
    rd6_fleet_run(plant->fleet, plant_work, plant->changeover, NULL);
    return rd6_changeover_finish(plant->changeover, error);
}

/* Connects afresh, as each command does. */
static inline gboolean plant_run(Plant *plant, const char *recipe, GError **error)
{
    return rd6_fleet_connect(plant->fleet, error) && plant_prepare(plant, recipe, error) &&
           plant_carry_out(plant, error);
}
