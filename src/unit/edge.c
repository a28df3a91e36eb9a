#include "unit/edge.h"

#include "base/i18n.h"
#include "unit/access.h"
#include "unit/polling.h"

#define EFFECT_WAIT_US RD6_MS(450)
#define RESET_WAIT_US RD6_MS(400)

/* A unit may lower an edge bit by itself, and then only the effect tells that it saw the edge. */
static gboolean shows_effect(Rd6Identifier *identifier, guint bit, Rd6Effect effect)
{
    gint64 deadline_us = rd6_status_now_us(identifier->status) + EFFECT_WAIT_US;

    while (bit == RD6_CONTROL_DEFAULTS ? rd6_access_read_params(identifier->control_word, NULL)
                                       : rd6_polling_read(identifier, NULL)) {
        if (effect(identifier->readings->tracker))
            return TRUE;
        if (rd6_status_now_us(identifier->status) >= deadline_us ||
            !(identifier->control_word->intent->control.word & bit))
            break;
    }
    return FALSE;
}

static gboolean raise_edge(Rd6Edges *self, guint bit, Rd6Effect effect, GError **error)
{
    Rd6ControlWord *control_word = self->identifier->control_word;
    Rd6Intent *intent = control_word->intent;
    guint before = intent->control.word;

    for (guint attempts = 0;;) {
        g_autoptr(GError) cause = NULL;
        Rd6Commands held;

        /* A command without a readable effect is sent with a change of the incremental bit, which
         * does nothing by itself, and shows that the frame was taken. */
        guint witness = effect == NULL && (attempts > 0 || !self->unit_keeps_edges)
                            ? RD6_CONTROL_INCREMENTAL
                            : 0;
        if (!rd6_intent_may_set(intent, bit, error))
            return FALSE;
        rd6_intent_raise_edge(intent, bit | (~before & witness), before & witness);
        rd6_control_word_send(control_word, &cause);
        if (!intent->control.held)
            return rd6_fail_with(error, &cause);
        if (!rd6_status_allows(intent->status, RD6_NEED_ONLINE, error) ||
            !rd6_access_read_commands(control_word, &held, error) ||
            !rd6_control_word_check_held(control_word, &held, error))
            return FALSE;

        /* A halt lowers the bit, and then it cannot be read whether it was ever up. */
        if (intent->control.word & bit) {
            self->unit_keeps_edges |= (held.word & bit) != 0;
            if ((held.word & bit) || ((held.word ^ before) & witness))
                return TRUE;
        }
        if (effect != NULL && shows_effect(self->identifier, bit, effect))
            return TRUE;
        if (!(intent->control.word & bit))
            return rd6_intent_may_set(intent, bit, error) &&
                   rd6_fail(
                       error, RD6_ERROR_STOPPED,
                       _("Stop interrupted the command, so it may not have been carried out."));

        /* An acknowledged edge is not made again, unless it only saves the same values twice. */
        gboolean acknowledged = cause == NULL;
        if (acknowledged)
            rd6_set_error(&cause, RD6_ERROR_REFUSED,
                          _("The unit acknowledged the command, but does not show that it was "
                            "carried out. Try again."));
        if ((acknowledged && effect != NULL) ||
            !rd6_channel_may_retry(intent->channel, cause, &attempts))
            return rd6_fail_with(error, &cause);
    }
}

gboolean rd6_edge_pulse(Rd6Edges *self, guint bit, Rd6Effect effect, GError **error)
{
    Rd6ControlWord *control_word = self->identifier->control_word;

    if (!rd6_control_word_flush(control_word, error))
        return FALSE;

    guint incremental = control_word->intent->control.word & RD6_CONTROL_INCREMENTAL;
    gboolean raised = raise_edge(self, bit, effect, error);
    /* The first moments of a move matter most for tuning, so they get a reading. */
    if (raised && self->identifier->status->now.motion != RD6_MOTION_NONE)
        rd6_polling_read(self->identifier, NULL);
    rd6_intent_change(control_word->intent, incremental,
                      bit | (RD6_CONTROL_INCREMENTAL & ~incremental));
    return rd6_control_word_flush(control_word, raised ? error : NULL) && raised;
}

static guint alarms_to_reset(const Rd6Snapshot *now)
{
    return now->reading.alarms & ~(now->emergency_held ? RD6_ALARM_EMERGENCY : 0);
}

static gboolean has_no_alarms(Rd6Tracker *tracker)
{
    return alarms_to_reset(&tracker->status->now) == 0;
}

gboolean rd6_edge_reset_alarms(Rd6Edges *self, GError **error)
{
    Rd6Status *status = self->identifier->status;
    const Rd6Snapshot *now = &status->now;

    if (!rd6_edge_pulse(self, RD6_CONTROL_RESET, has_no_alarms, error))
        return FALSE;
    rd6_tracker_forget_stall(self->identifier->readings->tracker);
    rd6_status_emit(status, RD6_EVENT_RESET, 0, 0, 0);

    gint64 deadline_us = rd6_status_now_us(status) + RESET_WAIT_US;
    while (rd6_polling_read(self->identifier, error)) {
        if (alarms_to_reset(now) == 0)
            return TRUE;
        if (rd6_status_now_us(status) >= deadline_us)
            return rd6_snapshot_fail_with_alarms(now, alarms_to_reset(now), error);
    }
    return FALSE;
}

void rd6_edge_clear_own_alarms(Rd6Edges *self)
{
    const Rd6Snapshot *now = &self->identifier->status->now;

    if (alarms_to_reset(now) != 0 && !(alarms_to_reset(now) & ~now->caused_alarms))
        rd6_edge_reset_alarms(self, NULL);
}
