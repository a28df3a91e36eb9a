/* A bus of 1, 6 and 16 units on the simulated clock: its use, a dead unit, Stop, and memory. */
#include "plant.h"

#include <string.h>

#define SPAN_MS 120000
#define STOPS 20
#define FAR 40000000

static Plant *connected_row(guint baud, guint count)
{
    g_autofree char *orders = g_strnfill(count, '1');
    Plant *plant = plant_new_row(baud, orders, FAR);

    ASSERT_OK(rd6_fleet_connect(plant->fleet, &error));
    return plant;
}

/* Readings a second of the first `count` axes. */
static double measure(Plant *plant, guint count)
{
    guint readings = 0;

    plant_poll_for(plant, 10000);
    plant_start_counting(plant);
    plant_poll_for(plant, SPAN_MS);
    for (guint axis = 0; axis < count; axis++)
        readings += plant->axes[axis].readings;
    return readings * 1000.0 / SPAN_MS;
}

static double oldest_ms(Plant *plant, guint count)
{
    gint64 oldest_us = 0;

    for (guint axis = 0; axis < count; axis++)
        oldest_us = MAX(oldest_us, plant->axes[axis].oldest_us);
    return (double)oldest_us / 1000;
}

static void print_polling(guint baud, guint count)
{
    g_autoptr(Plant) plant = connected_row(baud, count);

    rd6_unit_set_watched(rd6_fleet_get_unit(plant->fleet, 0), TRUE);
    double rate = measure(plant, count);
    g_print("%6u baud, %2u units: %5.1f readings/s, line %.1f%% useful, %.0f%% of the turns for "
            "the axis on screen, oldest value %.0f ms\n",
            baud, count, rate, (double)plant->useful_us / 10 / SPAN_MS,
            100 * plant->axes[0].readings / (rate * SPAN_MS / 1000), oldest_ms(plant, count));
}

static void print_dead_unit(guint baud, guint count)
{
    g_autoptr(Plant) without = connected_row(baud, count - 1);
    g_autoptr(Plant) plant = connected_row(baud, count);

    rd6_unit_set_watched(rd6_fleet_get_unit(without->fleet, 0), TRUE);
    rd6_unit_set_watched(rd6_fleet_get_unit(plant->fleet, 0), TRUE);
    plant_sim(plant, count - 1, "power off");
    double cost = 1 - measure(plant, count - 1) / measure(without, count - 1);
    g_print("%6u baud, %2u units: a dead one costs the others %.1f%%, oldest value %.0f ms\n", baud,
            count, 100 * cost, oldest_ms(plant, count - 1));
}

/* Stop comes just after a request has begun, which is the worst moment. */
static void stop_when_due(Plant *plant, guint axis, const Rd6Frame *frame)
{
    if (frame->kind != RD6_FRAME_REQUEST || frame->time_us < plant->until_us)
        return;
    *(gint64 *)plant->data = frame->time_us;
    plant->on_frame = NULL;
    rd6_fleet_request_stop(plant->fleet);
}

static Rd6JobResult start_axis(guint axis, Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_unit_make_ready(unit, error) && rd6_unit_move(unit, FAR, error) ? RD6_JOB_DONE
                                                                               : RD6_JOB_FAILED;
}

static gboolean all_halted(gpointer data)
{
    Plant *plant = data;

    for (guint axis = 0; axis < plant->machine->n_axes; axis++) {
        if (plant->axes[axis].halted_us == 0)
            return FALSE;
    }
    return TRUE;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const gint64 *)a > *(const gint64 *)b) - (*(const gint64 *)a < *(const gint64 *)b);
}

static void print_stop(guint baud, guint count)
{
    gint64 first_us = 0, further_us = 0;

    for (guint round = 0; round < STOPS; round++) {
        g_autoptr(Plant) plant = connected_row(baud, count);
        gint64 asked_us = 0, times[PLANT_MAX_AXES];

        ASSERT_OK(rd6_fleet_run(plant->fleet, start_axis, NULL, &error));
        plant->until_us = plant_now_us(plant) + RD6_MS(500 + 47 * round);
        plant->on_frame = stop_when_due;
        plant->data = &asked_us;
        rd6_fleet_watch(plant->fleet, all_halted, plant);
        for (guint axis = 0; axis < count; axis++)
            times[axis] = plant->axes[axis].halted_us - asked_us;
        qsort(times, count, sizeof *times, compare_times);
        first_us = MAX(first_us, times[0]);
        for (guint i = 1; i < count; i++)
            further_us = MAX(further_us, times[i] - times[i - 1]);
    }
    g_print("%6u baud, %2u units: Stop is on the wire for the first after at most %.1f ms, and for "
            "each further one after %.1f ms more\n",
            baud, count, (double)first_us / 1000, (double)further_us / 1000);
}

static void print_memory(void)
{
    g_autoptr(Plant) plant = connected_row(9600, 16);
    g_autofree char *status = NULL;

    plant_poll_for(plant, (gint64)8 * 3600 * 1000);
    if (!g_file_get_contents("/proc/self/status", &status, NULL, NULL))
        g_error("There is no /proc/self/status.");
    g_print("16 axes for eight hours at 9600 baud: %.1f MB at most\n",
            g_ascii_strtod(strstr(status, "VmHWM:") + strlen("VmHWM:"), NULL) / 1024);
}

int main(void)
{
    static const guint rates[] = {9600, 115200}, counts[] = {1, 6, 16};

    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        for (gsize k = 0; k < G_N_ELEMENTS(counts); k++) {
            print_polling(rates[i], counts[k]);
            if (counts[k] > 1)
                print_dead_unit(rates[i], counts[k]);
            print_stop(rates[i], counts[k]);
        }
    }
    print_memory();
    return 0;
}
