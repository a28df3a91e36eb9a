#include "unit/intent.h"

#include "base/i18n.h"

#include <string.h>

#define BLIND_US RD6_MS(600)
#define REPEAT_US RD6_MS(250)
/* How soon after taking control an Emergency counts as its consequence. */
#define TAKING_US RD6_MS(450)

static gint64 now_us(Rd6Intent *self)
{
    return rd6_status_now_us(self->status);
}

static void want(Rd6Intent *self, guint word)
{
    self->control.word = word;
    self->control.unconfirmed = TRUE;
}

void rd6_intent_change(Rd6Intent *self, guint set, guint clear)
{
    guint word = (self->control.word | set) & ~clear;

    if (self->control.held && word != self->control.word)
        want(self, word);
}

void rd6_intent_raise_edge(Rd6Intent *self, guint set, guint clear)
{
    self->control.word = (self->control.word | set) & ~clear;
}

void rd6_intent_jog_under(Rd6Intent *self, guint lease)
{
    self->control.jog_lease = lease;
}

static guint halted(guint word, gboolean emergency)
{
    return word &
           ~(RD6_CONTROL_ACTING | RD6_CONTROL_RUN | (emergency ? RD6_CONTROL_NO_EMERGENCY : 0));
}

void rd6_intent_halt(Rd6Intent *self, gboolean emergency)
{
    if (!self->control.held)
        return;
    want(self, halted(self->control.word, emergency));
    self->control.unsent = self->status->now.halt_pending = TRUE;
}

static void begin_taking(Rd6Intent *self, guint word)
{
    self->control.held = TRUE;
    self->control.taken = FALSE;
    want(self, word | RD6_CONTROL_WATCHDOG);
}

void rd6_intent_take_control(Rd6Intent *self)
{
    gboolean in_emergency = (self->status->now.reading.alarms & RD6_ALARM_EMERGENCY) != 0;

    if (!in_emergency)
        rd6_own_alarms_expect(self->own_alarms, RD6_ALARM_EMERGENCY, TAKING_US);
    begin_taking(self, in_emergency ? 0 : RD6_CONTROL_NO_EMERGENCY);
}

void rd6_intent_set_returning(Rd6Intent *self, gboolean returning)
{
    guint bit = RD6_CONTROL_WATCHDOG;

    self->control.returning = returning;
    self->status->now.watchdog_on = FALSE;
    /* Without a reply the unit may already belong to the PLC. Taking it again sets the watchdog. */
    if (returning || self->status->now.in_control)
        rd6_intent_change(self, returning ? 0 : bit, returning ? bit : 0);
}

static gboolean jog_outlived_lease(Rd6Intent *self)
{
    return (self->control.word & RD6_CONTROL_JOG) &&
           !(self->control.word & RD6_CONTROL_INCREMENTAL) &&
           rd6_requests_current_lease(self->status->requests, NULL) != self->control.jog_lease;
}

/* A key that is held down repeats faster than the line can confirm, and would leave no time for
 * readings. A request that adds nothing to the halt of a moment ago is part of that halt. */
static gboolean asks_for_new_halt(Rd6Intent *self, guint requests)
{
    return requests != 0 &&
           (now_us(self) >= self->control.repeat_until_us ||
            halted(self->control.word, requests & RD6_REQUEST_EMERGENCY) != self->control.word);
}

gboolean rd6_intent_has_news(Rd6Intent *self)
{
    return !self->control.returning &&
           (asks_for_new_halt(self, rd6_requests_peek_halts(self->status->requests)) ||
            jog_outlived_lease(self));
}

static void follow_channel(Rd6Intent *self)
{
    Rd6Snapshot *now = &self->status->now;

    if (self->losses_seen != self->channel->losses) {
        self->losses_seen = self->channel->losses;
        /* If the unit still hears us, every frame feeds its watchdog. */
        self->silent_until_us = self->control.held ? now_us(self) + RD6_WATCHDOG_SILENCE_US : 0;
        self->control.blind_until_us = now_us(self) + BLIND_US;
        now->left_in_control = self->control.taken;
        now->in_control = now->emergency_held = FALSE;
        rd6_own_alarms_forget(self->own_alarms);
        rd6_intent_halt(self, FALSE);
    }
    /* A halt is repeated as always, and the last frames of a return already follow a Stop. */
    if (self->doubts_seen != self->channel->doubts && !now->halt_pending &&
        !self->control.returning) {
        rd6_status_interrupt(self->status, RD6_ERROR_NO_ANSWER, rd6_channel_doubt_text());
        rd6_intent_halt(self, FALSE);
    }
    self->doubts_seen = self->channel->doubts;
    if (now->link == RD6_LINK_PORT_GONE)
        self->control.blind_until_us = 0;

    gboolean conflict = *now->conflict != '\0';
    if (conflict && !self->conflict_seen && now->in_control) {
        rd6_status_interrupt(self->status, RD6_ERROR_REFUSED, now->conflict);
        rd6_intent_halt(self, FALSE);
    }
    self->conflict_seen = conflict;
}

void rd6_intent_update(Rd6Intent *self)
{
    const Rd6Snapshot *now = &self->status->now;

    follow_channel(self);
    if (self->control.returning)
        return;
    if (jog_outlived_lease(self)) {
        want(self, self->control.word & ~RD6_CONTROL_JOG);
        self->control.unsent = TRUE;
    }

    guint requests = rd6_requests_take_halts(self->status->requests);
    gboolean emergency = (requests & RD6_REQUEST_EMERGENCY) != 0;
    if (requests == 0)
        return;

    rd6_status_explain_void(self->status, RD6_ERROR_STOPPED,
                            emergency ? _("Halted by Emergency.") : _("Stopped."));
    if (!asks_for_new_halt(self, requests) || !rd6_model_can(now->model, RD6_CAN_MOVE, NULL))
        return;
    if (emergency && !now->in_control && rd6_snapshot_allows(now, RD6_NEED_MODEL, NULL))
        begin_taking(self, 0);
    if (!self->control.held)
        return;
    rd6_intent_halt(self, emergency);
    self->control.user_halt = TRUE;
    self->control.repeat_until_us = now_us(self) + REPEAT_US;
    self->control.blind_until_us = now->link != RD6_LINK_PORT_GONE ? now_us(self) + BLIND_US : 0;
    rd6_status_emit(self->status, emergency ? RD6_EVENT_EMERGENCY : RD6_EVENT_STOP, 0, 0, 0);
}

gboolean rd6_intent_check_ticket(Rd6Intent *self, GError **error)
{
    if (rd6_status_check_ticket(self->status, NULL))
        return TRUE;
    /* The reason may be a halt that is not taken in yet. */
    rd6_intent_update(self);
    return rd6_status_check_ticket(self->status, error);
}

gboolean rd6_intent_may_set(Rd6Intent *self, guint bits, GError **error)
{
    const Rd6Snapshot *now = &self->status->now;
    guint allowing = RD6_CONTROL_JOG | RD6_CONTROL_START | RD6_CONTROL_RUN | RD6_CONTROL_RESET |
                     RD6_CONTROL_NO_EMERGENCY;

    /* Saving and the like move nothing, and were asked for whatever has happened since. The same
     * holds for resetting an alarm of our own doing, with Stop in the word. */
    if (now->caused_alarms != 0 && now->caused_alarms == now->reading.alarms &&
        !(self->control.word & RD6_CONTROL_RUN))
        allowing &= ~RD6_CONTROL_RESET;
    if ((bits & allowing) && !rd6_intent_check_ticket(self, error))
        return FALSE;
    return rd6_snapshot_allows(now, RD6_NEED_CONTROL, error);
}

void rd6_intent_sent(Rd6Intent *self)
{
    self->control.unsent = FALSE;
}

void rd6_intent_confirmed(Rd6Intent *self)
{
    Rd6Snapshot *now = &self->status->now;
    guint word = self->control.word;

    if (!self->control.taken)
        rd6_status_emit(self->status, RD6_EVENT_CONTROL_TAKEN, 0, 0, 0);
    if (!self->control.taken && now->link == RD6_LINK_ONLINE) {
        now->in_control = TRUE;
        rd6_status_clear_problem(self->status);
    }
    self->control.taken = TRUE;
    self->control.unconfirmed = self->control.unsent = self->control.user_halt = FALSE;
    now->halt_pending = FALSE;
    now->left_in_control = !now->in_control;
    if (!rd6_model_can(now->model, RD6_CAN_MOVE, NULL))
        return;
    now->watchdog_on = (word & RD6_CONTROL_WATCHDOG) != 0;
    now->emergency_held = now->in_control && !(word & RD6_CONTROL_NO_EMERGENCY);
    now->torque_released = (word & RD6_CONTROL_RELEASE_TORQUE) != 0;
}

void rd6_intent_sent_blind(Rd6Intent *self, gboolean confirmed)
{
    if (confirmed)
        self->silent_until_us = 0;
    else if (now_us(self) < self->silent_until_us)
        self->silent_until_us = now_us(self) + RD6_WATCHDOG_SILENCE_US;
}

void rd6_intent_forget_control(Rd6Intent *self)
{
    Rd6Snapshot *now = &self->status->now;

    memset(&self->control, 0, sizeof self->control);
    now->in_control = now->left_in_control = now->emergency_held = FALSE;
    now->torque_released = now->halt_pending = now->watchdog_on = FALSE;
}

void rd6_intent_control_dropped(Rd6Intent *self)
{
    rd6_intent_forget_control(self);
    rd6_channel_require_identification(self->channel);
    rd6_param_store_forget_writes(self->params);
    rd6_own_alarms_forget(self->own_alarms);
    self->status->now.has_target = FALSE;
    rd6_status_set_fixed_problem(
        self->status, N_("The unit has dropped PC control: it was probably switched off, "
                         "and has lost any unsaved values. Take PC control again."));
    rd6_status_interrupt(self->status, RD6_ERROR_REFUSED, self->status->now.problem);
    rd6_status_emit(self->status, RD6_EVENT_CONTROL_LOST, 0, 0, 0);
}

gboolean rd6_intent_reconcile(Rd6Intent *self, const Rd6Commands *held)
{
    Rd6Snapshot *now = &self->status->now;
    gboolean under_pc = held != NULL && held->pc_control;
    gboolean emergency_owed =
        self->control.user_halt && !(self->control.word & RD6_CONTROL_NO_EMERGENCY);

    if (now->in_control && under_pc)
        return TRUE;

    if (under_pc && self->control.held) {
        /* We only watch from here on, but a bit that acts must not stay up, and a halt that the
         * user asked for is still owed. */
        self->control.taken = TRUE;
        self->control.unconfirmed =
            self->control.user_halt || (held->word & RD6_CONTROL_ACTING) || now->moving;
        self->control.word &= held->word | RD6_CONTROL_WATCHDOG;
        self->control.unsent = now->halt_pending = self->control.unconfirmed;
    } else if (held != NULL && self->control.taken) {
        return FALSE;
    } else if (held == NULL || !emergency_owed) {
        rd6_intent_forget_control(self);
    }
    now->left_in_control = under_pc;
    return TRUE;
}
