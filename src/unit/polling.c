#include "unit/polling.h"

#include "unit/access.h"

#define REFUSED_PAUSE_US RD6_MS(200)
/* Leaves time for a lost request and its repetition within the watchdog's second. */
#define LONGEST_WITH_WATCHDOG_US RD6_MS(400)
/* A moving axis must be followed, and a cyclic protocol has its own, shorter watchdog. */
#define LONGEST_WHEN_BUSY_US RD6_MS(100)
/* How long the caller's other work may have to wait. */
#define SLICE_US RD6_MS(20)

static Rd6Channel *channel_of(Rd6Identifier *identifier)
{
    return identifier->control_word->intent->channel;
}

static gboolean read_chosen(Rd6Identifier *identifier, GError **error)
{
    Rd6Readings *readings = identifier->readings;

    for (guint i = 0; i < readings->chosen.count; i++) {
        if (!rd6_access_read_number(identifier->control_word, readings->chosen.numbers[i],
                                    &readings->chosen_values[i], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean take_reading(Rd6Identifier *identifier, gboolean retries, GError **error)
{
    Rd6Channel *channel = channel_of(identifier);
    Rd6BlockKind kind = rd6_readings_next(identifier->readings);
    Rd6Block block = rd6_channel_block(channel, kind);
    gint64 values[RD6_MAX_VALUES];

    /* A reading of many requests would seldom pass a noisy line in one go. */
    retries |= rd6_bus_get_protocol(channel->bus)->reads_singly;
    gboolean read = retries ? rd6_access_read(identifier->control_word, block, values, error)
                            : rd6_channel_read(channel, block, values, error);

    read = read && read_chosen(identifier, error);
    rd6_intent_update(identifier->control_word->intent);
    if (read)
        rd6_readings_accept(identifier->readings, kind, values, channel->sampled_us);
    return read;
}

static gboolean act_on_reading(Rd6Identifier *identifier, GError **error)
{
    return rd6_control_word_flush(identifier->control_word, error) &&
           (!channel_of(identifier)->must_identify || rd6_identifier_identify(identifier, error));
}

static gboolean poll_online(Rd6Identifier *identifier, GError **error)
{
    g_autoptr(GError) cause = NULL;

    do {
        g_clear_error(&cause);
        if (!rd6_control_word_flush(identifier->control_word, error))
            return FALSE;
        if (take_reading(identifier, FALSE, &cause)) {
            act_on_reading(identifier, NULL);
            return TRUE;
        }
    } while (cause->code == RD6_ERROR_STOPPED);

    if (cause->code == RD6_ERROR_EXCEPTION && !identifier->status->now.fits_model)
        rd6_channel_pause(channel_of(identifier), REFUSED_PAUSE_US);
    return rd6_fail_with(error, &cause);
}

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

/* Rests for a moment if the next reading is not due yet, and then gives TRUE. A halt ends the rest
 * at once. `polled_us` is when the latest good poll began. */
static gboolean rest(Rd6ControlWord *control_word, gint64 polled_us)
{
    Rd6Intent *intent = control_word->intent;
    gint64 left_us = polled_us + interval_us(intent) - rd6_status_now_us(intent->status);

    if (left_us <= 0 || rd6_intent_has_news(intent) || intent->control.unconfirmed ||
        intent->channel->must_identify)
        return FALSE;
    return rd6_channel_rest(intent->channel, MIN(left_us, SLICE_US));
}

gboolean rd6_polling_turn(Rd6Identifier *identifier, GError **error)
{
    gint64 began_us = rd6_status_now_us(identifier->status);

    if (identifier->status->now.link == RD6_LINK_ONLINE && identifier->polled_us != 0 &&
        rest(identifier->control_word, identifier->polled_us))
        return TRUE;

    gboolean read = identifier->status->now.link == RD6_LINK_ONLINE
                        ? poll_online(identifier, error)
                        : rd6_identifier_recover(identifier, error);

    identifier->polled_us = read ? began_us : 0;
    rd6_status_publish(identifier->status);
    return read;
}

void rd6_polling_short_turn(Rd6Identifier *identifier)
{
    if (identifier->status->now.link != RD6_LINK_ONLINE)
        rd6_control_word_send_blind(identifier->control_word);
    else if (rd6_control_word_is_due(identifier->control_word))
        rd6_control_word_confirm(identifier->control_word, NULL);
    else
        take_reading(identifier, FALSE, NULL);
    rd6_status_publish(identifier->status);
}

gboolean rd6_polling_read(Rd6Identifier *identifier, GError **error)
{
    gboolean read = rd6_status_allows(identifier->status, RD6_NEED_ONLINE, error) &&
                    take_reading(identifier, TRUE, error) && act_on_reading(identifier, error);

    rd6_status_publish(identifier->status);
    return read;
}

gboolean rd6_polling_settle(Rd6Identifier *identifier, GError **error)
{
    const Rd6Snapshot *now = &identifier->status->now;
    Rd6Tracker *tracker = identifier->readings->tracker;
    guint departures = tracker->standstill.departures;

    while (identifier->readings->lacks_speed) {
        if (!rd6_polling_read(identifier, error))
            return FALSE;
    }
    while (rd6_model_can(now->model, RD6_CAN_MOVE, NULL) && now->motion == RD6_MOTION_NONE &&
           !rd6_tracker_is_stopped(tracker) && tracker->standstill.departures == departures) {
        if (!rd6_polling_read(identifier, error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_polling_require(Rd6Identifier *identifier, Rd6Need need, GError **error)
{
    return rd6_status_allows(identifier->status, MIN(need, RD6_NEED_CONTROL), error) &&
           rd6_control_word_flush(identifier->control_word, error) &&
           (rd6_readings_are_current(identifier->readings) ||
            rd6_polling_read(identifier, error)) &&
           (need < RD6_NEED_STANDSTILL || rd6_polling_settle(identifier, error)) &&
           rd6_status_allows(identifier->status, need, error);
}
