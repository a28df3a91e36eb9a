#include "unit/interval.h"

/* Leaves time for a lost request and its repetition within the watchdog's second. */
#define LONGEST_WITH_WATCHDOG_US RD6_MS(400)
/* A moving axis must be followed, and a cyclic protocol has its own, shorter watchdog. */
#define LONGEST_WHEN_BUSY_US RD6_MS(100)
/* How long the caller's other work may have to wait. */
#define SLICE_US RD6_MS(20)

static gint64 interval_us(const Rd6Intent *intent)
{
    const Rd6Snapshot *now = &intent->status->now;
    gint64 wanted_us = RD6_MS(now->settings.interval_ms);
    gboolean is_ours = intent->control.held || now->left_in_control;

    if ((is_ours && (now->motion != RD6_MOTION_NONE || now->moving)) ||
        rd6_bus_get_protocol(intent->channel->bus)->feeds_watchdogs)
        return MIN(wanted_us, LONGEST_WHEN_BUSY_US);
    return is_ours ? MIN(wanted_us, LONGEST_WITH_WATCHDOG_US) : wanted_us;
}

gboolean rd6_interval_rest(Rd6ControlWord *control_word, gint64 polled_us)
{
    Rd6Intent *intent = control_word->intent;
    gint64 left_us = polled_us + interval_us(intent) - rd6_status_now_us(intent->status);

    if (left_us <= 0 || rd6_intent_has_news(intent) || intent->control.unconfirmed ||
        intent->channel->must_identify)
        return FALSE;
    return rd6_channel_rest(intent->channel, MIN(left_us, SLICE_US));
}
