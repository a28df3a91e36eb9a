/* Prints the memory that eight hours of samples take, and the processor time to draw them. */
#include "samples.h"

#include "files/file.h"
#include "gui/scope/painter.h"
#include "model/rd6.h"
#include "model/registry.h"
#include "record/history.h"
#include "record/trace-file.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define WIDTH 1100
#define HEIGHT 550
#define FRAMES 101
#define ALARMS 500

/* 0 where the system does not tell. */
static double resident_mb(void)
{
    g_autofree char *status = NULL;

    if (!g_file_get_contents("/proc/self/status", &status, NULL, NULL) || !strstr(status, "VmRSS:"))
        return 0;
    return g_ascii_strtod(strstr(status, "VmRSS:") + strlen("VmRSS:"), NULL) * 1024 / 1e6;
}

static Rd6Sample moving_sample(gsize index)
{
    Rd6Sample sample = quiet_sample(index);
    double phase = (double)index / 40;

    sample.value[RD6_CHANNEL_POSITION] = (gint32)(40000 * sin(phase));
    sample.value[RD6_CHANNEL_FOLLOWING_ERROR] = (gint32)(300 * cos(phase));
    sample.states = cos(phase) > 0 ? RD6_STATE_RUNNING : RD6_STATE_IN_POSITION;
    sample.slow_measured = index % 21 == 0;
    return sample;
}

static Rd6Trace *record(gsize count, gboolean is_noisy)
{
    Rd6Trace *trace = rd6_trace_new(RD6_TRACE_CAPACITY);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (gsize i = 0; i < count; i++) {
        Rd6Sample sample = is_noisy ? noisy_sample(i, random) : moving_sample(i);
        rd6_trace_append(trace, &sample);
    }
    return trace;
}

/* The worst case: a ring that has come round, and alarms that hold on to what it dropped. */
static void measure_memory(void)
{
    double before_mb = resident_mb();
    g_autoptr(Rd6Trace) trace = rd6_trace_new(RD6_TRACE_CAPACITY);
    g_autoptr(Rd6History) history = rd6_history_new();

    for (gsize i = 1; i <= 3 * EIGHT_HOURS; i++) {
        Rd6Sample sample = moving_sample(i);
        rd6_trace_append(trace, &sample);
        if (i == EIGHT_HOURS)
            g_print("Memory for 8 hours (%u samples): %.1f MB\n", (guint)i,
                    resident_mb() - before_mb);
        if (i < EIGHT_HOURS || i >= 2 * EIGHT_HOURS || i % (EIGHT_HOURS / ALARMS) != 0)
            continue;

        Rd6Span span = {sample.time_us - RD6_MS(12000), sample.time_us};
        g_autoptr(Rd6Capture) capture =
            rd6_capture_new(RD6_CAPTURE_EVENT, rd6_trace_slice(trace, span), span.to_us, NULL);
        guint64 serial = rd6_history_add(
            history, &(Rd6Event){span.to_us, RD6_EVENT_ALARM_RAISED, .model = &rd6_model_rd6});
        rd6_history_attach(history, serial, serial, capture);
    }
    g_print("Memory after 24 hours and %d alarms: %.1f MB\n", ALARMS, resident_mb() - before_mb);
}

/* Processor time, so that other work on the machine does not count. */
static gint64 spent_us(void)
{
    return (gint64)clock() * G_USEC_PER_SEC / CLOCKS_PER_SEC;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const gint64 *)a > *(const gint64 *)b) - (*(const gint64 *)a < *(const gint64 *)b);
}

/* Each frame moves on by a sample, as the live view does. */
static void measure_drawing(const Rd6Trace *trace, const char *name, gint64 span_us)
{
    g_autoptr(Rd6Canvas) canvas = rd6_canvas_new(NULL);
    Rd6Scene scene = {trace, .scale = RD6_SCALE_PULSES, .lanes = RD6_SHOW_ALL,
                      .model = rd6_model_default(), .title = "Live"};
    gint64 times_us[FRAMES];

    for (gsize i = 0; i < FRAMES; i++) {
        scene.shown = rd6_trace_get(trace, rd6_trace_get_count(trace) - FRAMES + i);
        scene.view.span = (Rd6Span){scene.shown->time_us - span_us, scene.shown->time_us};
        gint64 start_us = spent_us();
        rd6_painter_draw(canvas, &scene, WIDTH, HEIGHT, 1);
        times_us[i] = spent_us() - start_us;
    }
    qsort(times_us, FRAMES, sizeof *times_us, compare_times);
    const int median = FRAMES / 2, high = FRAMES * 9 / 10;
    g_print("  %-10s median %.1f ms, 90th percentile %.1f ms\n", name,
            (double)times_us[median] / 1000, (double)times_us[high] / 1000);
}

static gboolean measure_file(const Rd6Trace *trace, GError **error)
{
    g_autofree char *folder = g_dir_make_tmp("rd6-bench-XXXXXX", error);

    if (folder == NULL)
        return FALSE;

    g_autofree char *path = g_build_filename(folder, "trace.csv", NULL);
    gint64 start_us = spent_us();
    gboolean saved = rd6_trace_file_save(trace, path, NULL, error);
    double save_s = (double)(spent_us() - start_us) / G_USEC_PER_SEC;
    g_autoptr(Rd6Trace) loaded = saved ? rd6_trace_file_load(path, NULL, error) : NULL;
    if (loaded != NULL)
        g_print("CSV of 8 hours: saved in %.1f s, opened in %.1f s\n", save_s,
                (double)(spent_us() - start_us) / G_USEC_PER_SEC - save_s);
    g_unlink(path);
    g_rmdir(folder);
    return loaded != NULL;
}

int main(void)
{
    g_autoptr(GError) error = NULL;

    measure_memory();
    for (int is_noisy = 0; is_noisy < 2; is_noisy++) {
        g_autoptr(Rd6Trace) trace = record(EIGHT_HOURS, is_noisy);
        g_print("Drawing all lanes at %d x %d, %s:\n", WIDTH, HEIGHT,
                is_noisy ? "full-scale noise in every channel" : "moves");
        measure_drawing(trace, "10 seconds", RD6_MS(10000));
        measure_drawing(trace, "1 minute", G_TIME_SPAN_MINUTE);
        measure_drawing(trace, "1 hour", G_TIME_SPAN_HOUR);
        measure_drawing(trace, "8 hours", 8 * G_TIME_SPAN_HOUR);
        if (!is_noisy && !measure_file(trace, &error)) {
            g_printerr("%s\n", error->message);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
