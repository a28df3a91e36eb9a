#include "support/rig.h"

#include <string.h>

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Rig *rig = data;

    g_array_append_vals(rig->frames, frame, 1);
    if (g_getenv("RD6_TEST_FRAMES") != NULL) {
        g_autofree char *hex = rig_hex(frame);
        g_test_message("%.3f s, kind %d: %s", (double)frame->time_us / 1e6, frame->kind, hex);
    }
    if (rig->on_frame != NULL)
        rig->on_frame(rig, frame);
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    Rig *rig = data;

    if (rig->on_reading != NULL)
        rig->on_reading(rig, snapshot);
}

static void on_event(const Rd6Event *event, gpointer data)
{
    g_array_append_vals(((Rig *)data)->events, event, 1);
}

Rig *rig_new_bus(const guint8 *nodes, gsize count, Rd6InterfaceCode code)
{
    Rig *rig = g_new0(Rig, 1);

    rig->clock = rd6_clock_new_simulated();
    rig->sim = rd6_sim_new(rig->clock, nodes, count, code);
    rig->connector = rd6_sim_connector_new(rig->sim);
    rig->unit = rd6_unit_new(rig->clock, &(Rd6Observer){on_frame, on_reading, on_event, NULL, rig});
    rig->now = rd6_unit_get_snapshot(rig->unit);
    rig->frames = g_array_new(FALSE, FALSE, sizeof(Rd6Frame));
    rig->events = g_array_new(FALSE, FALSE, sizeof(Rd6Event));
    return rig;
}

Rig *rig_new(void)
{
    return rig_new_bus((const guint8[]){1}, 1, RD6_INTERFACE_PROFIBUS);
}

void rig_connect(Rig *rig)
{
    ASSERT_OK(rd6_unit_connect(rig->unit, rig->connector, &RD6_SETTINGS_FACTORY, &error));
    rig_ask(rig);
}

Rig *rig_new_connected(void)
{
    Rig *rig = rig_new();

    rig_connect(rig);
    return rig;
}

Rig *rig_new_ready(void)
{
    Rig *rig = rig_new_connected();

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    return rig;
}

Rig *rig_new_after(Rd6InterfaceCode code, const char *commands)
{
    Rig *rig = rig_new_bus((const guint8[]){1}, 1, code);

    rig_sim(rig, "%s", commands);
    rig_connect(rig);
    return rig;
}

Rig *rig_new_ready_after(const char *commands)
{
    Rig *rig = rig_new_after(RD6_INTERFACE_PROFIBUS, commands);

    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    return rig;
}

void rig_free(Rig *rig)
{
    rig->on_frame = NULL;
    rig->on_reading = NULL;
    rd6_unit_free(rig->unit);
    rd6_connector_unref(rig->connector);
    rd6_sim_unref(rig->sim);
    rd6_clock_free(rig->clock);
    g_array_unref(rig->frames);
    g_array_unref(rig->events);
    g_free(rig);
}

void assert_holds(const char *text, const char *words, const char *file, int line)
{
    if (text == NULL || strstr(text, words) == NULL)
        g_error("%s:%d: “%s” does not hold “%s”", file, line, text != NULL ? text : "(null)",
                words);
}

void rig_sim(Rig *rig, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);

    if (g_getenv("RD6_TEST_FRAMES") != NULL)
        g_test_message("simulator: %s", text);

    g_auto(GStrv) commands = g_strsplit(text, ";", -1);
    for (char **command = commands; *command != NULL; command++)
        ASSERT_OK(rd6_sim_command(rig->sim, *command, &error));
}

char *rig_random_quirks(GRand *rand)
{
    GString *commands = g_string_new(NULL);

    g_string_printf(commands, "status-lag %d", 125 * g_rand_int_range(rand, 0, 3));
    g_string_append_printf(commands, "; flash-pause %d", 600 * g_rand_int_range(rand, 0, 3));
    for (const char *const *key = rd6_sim_quirk_keys; *key != NULL; key++) {
        if (g_rand_boolean(rand))
            g_string_append_printf(commands, "; quirk %s", *key);
    }
    return g_string_free(commands, FALSE);
}

Rd6SimTruth rig_truth(Rig *rig)
{
    return rd6_sim_inspect(rig->sim, rig->now->settings.node);
}

void rig_ask(Rig *rig)
{
    rd6_unit_use_ticket(rig->unit, rd6_unit_take_ticket(rig->unit));
}

gint64 rig_now_us(Rig *rig)
{
    return rd6_clock_now_us(rig->clock);
}

void rig_poll_for(Rig *rig, guint span_ms)
{
    gint64 end_us = rig_now_us(rig) + RD6_MS(span_ms);

    while (rig_now_us(rig) < end_us)
        rd6_unit_poll(rig->unit, NULL);
}

gboolean rig_move(Rig *rig, gint64 target, GError **error)
{
    return rd6_unit_move(rig->unit, target, error) &&
           rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, error);
}

void rig_start_move(Rig *rig, gint64 target, guint span_ms)
{
    ASSERT_OK(rd6_unit_move(rig->unit, target, &error));
    rig_poll_for(rig, span_ms);
    g_assert_true(rig_truth(rig).moving);
}

void rig_halt(Rig *rig, gboolean emergency)
{
    (emergency ? rd6_unit_request_emergency : rd6_unit_request_stop)(rig->unit);
    ASSERT_OK(rd6_unit_wait_for_standstill(rig->unit, &error));
    rig_ask(rig);
}

gboolean rig_jog(Rig *rig, Rd6Direction direction, guint span_ms, GError **error)
{
    rd6_unit_lease_jog(rig->unit, direction);

    gboolean began = rd6_unit_jog(rig->unit, error);
    for (guint done_ms = 0; began && done_ms < span_ms; done_ms += 100) {
        rd6_unit_renew_jog(rig->unit);
        rig_poll_for(rig, 100);
    }
    rd6_unit_end_jog(rig->unit);
    return began && rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, error);
}

gboolean rig_step(Rig *rig, Rd6Direction direction, GError **error)
{
    return rd6_unit_step(rig->unit, direction, error) &&
           rd6_unit_run(rig->unit, rd6_unit_await_motion, NULL, error);
}

gboolean rig_recover(Rig *rig, GError **error)
{
    rig_ask(rig);
    return rd6_unit_take_control(rig->unit, error) &&
           rd6_unit_release_emergency(rig->unit, error) && rd6_unit_reset_alarms(rig->unit, error);
}

void rig_assert_stays(Rig *rig)
{
    gint64 shaft = rig_truth(rig).shaft;

    rig_poll_for(rig, 3000);
    g_assert_cmpint(ABS(rig_truth(rig).shaft - shaft), <=, 1);
}

char *rig_hex(const Rd6Frame *frame)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < frame->length; i++)
        g_string_append_printf(text, "%s%02X", i > 0 ? " " : "", frame->bytes[i]);
    return g_string_free(text, FALSE);
}

char *rig_writes(Rig *rig, guint from)
{
    GString *text = g_string_new(NULL);

    for (guint i = from; i < rig->frames->len; i++) {
        Rd6Frame frame = g_array_index(rig->frames, Rd6Frame, i);
        if (frame.kind != RD6_FRAME_REQUEST || frame.bytes[1] == 0x03 || frame.bytes[1] == 0x04)
            continue;
        frame.length -= 2;
        g_autofree char *hex = rig_hex(&frame);
        g_string_append_printf(text, "%s\n", hex);
    }
    return g_string_free(text, FALSE);
}

guint rig_count_frames(Rig *rig, Rd6FrameKind kind)
{
    guint count = 0;

    for (guint i = 0; i < rig->frames->len; i++)
        count += g_array_index(rig->frames, Rd6Frame, i).kind == kind;
    return count;
}

guint rig_count_events(Rig *rig, Rd6EventKind kind)
{
    guint count = 0;

    for (guint i = 0; i < rig->events->len; i++)
        count += g_array_index(rig->events, Rd6Event, i).kind == kind;
    return count;
}
