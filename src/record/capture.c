#include "record/capture.h"

#include "base/i18n.h"

Rd6Capture *rd6_capture_new(Rd6CaptureKind kind, Rd6Trace *trace, gint64 zero_us,
                            const Rd6Params *params)
{
    if (rd6_trace_get_count(trace) == 0) {
        rd6_trace_free(trace);
        return NULL;
    }

    Rd6Capture *capture = g_atomic_rc_box_new(Rd6Capture);
    *capture = (Rd6Capture){kind, trace, zero_us, rd6_figures_measure(trace), params != NULL};
    if (params != NULL)
        capture->params = *params;
    if (kind != RD6_CAPTURE_TRIGGER && kind != RD6_CAPTURE_EVENT && capture->moves->len > 0)
        capture->zero_us = g_array_index(capture->moves, Rd6Figures, 0).start_us;
    return capture;
}

Rd6Capture *rd6_capture_ref(Rd6Capture *capture)
{
    return g_atomic_rc_box_acquire(capture);
}

static void capture_clear(gpointer data)
{
    Rd6Capture *capture = data;

    rd6_trace_free(capture->trace);
    g_array_unref(capture->moves);
}

void rd6_capture_unref(Rd6Capture *capture)
{
    g_atomic_rc_box_release_full(capture, capture_clear);
}

void rd6_capture_set(Rd6Capture **place, Rd6Capture *capture)
{
    g_autoptr(Rd6Capture) old = *place;

    *place = capture != NULL ? rd6_capture_ref(capture) : NULL;
}

char *rd6_capture_describe(const Rd6Capture *capture)
{
    g_autofree char *day = rd6_time_text(capture->zero_us, "%F", 0);
    g_autofree char *today = rd6_time_text(g_get_real_time(), "%F", 0);
    gboolean needs_date = capture->kind == RD6_CAPTURE_FILE ||
                          (capture->kind == RD6_CAPTURE_EVENT && !g_str_equal(day, today));
    g_autofree char *time =
        rd6_time_text(capture->zero_us, needs_date ? "%Y-%m-%d %H:%M:%S" : "%H:%M:%S", 0);

    switch (capture->kind) {
    case RD6_CAPTURE_MOVE:
        return g_strdup_printf(_("Move at %s"), time);
    case RD6_CAPTURE_TEST:
        return g_strdup_printf(_("Test move at %s"), time);
    case RD6_CAPTURE_TRIGGER:
        return g_strdup_printf(_("Trigger at %s"), time);
    case RD6_CAPTURE_EVENT:
        return g_strdup_printf(_("Event at %s"), time);
    default:
        return g_strdup_printf(_("Trace of %s"), time);
    }
}

char *rd6_capture_describe_tuning(const Rd6Capture *capture)
{
    const Rd6Params *params = &capture->params;

    if (!capture->has_params || !rd6_model_can(params->model, RD6_CAN_MOVE, NULL))
        return NULL;
    return g_strdup_printf(
        params->model->speeds_in_pulses ? _("Kp %d, Ki %d, %d pulses/s, ramps %d/%d pulses/s²")
                                        : _("Kp %d, Ki %d, %d rpm, ramps %d/%d rev/s²"),
        (int)rd6_params_get(params, RD6_ROLE_KP), (int)rd6_params_get(params, RD6_ROLE_KI),
        (int)rd6_params_get(params, RD6_ROLE_WORK_SPEED),
        (int)rd6_params_get(params, RD6_ROLE_ACCELERATION),
        (int)rd6_params_get(params, RD6_ROLE_DECELERATION));
}

gint32 rd6_capture_get_origin(const Rd6Capture *capture)
{
    gsize after = rd6_trace_find(capture->trace, capture->zero_us);

    return rd6_trace_get(capture->trace, MAX(after, 1) - 1)->value[RD6_CHANNEL_POSITION];
}
