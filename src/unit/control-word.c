#include "unit/control-word.h"

#include "base/i18n.h"

/* A watchdog that is left on in a unit that is not ours may raise an alarm once we stop asking. */
static void turn_watchdog_off(Rd6ControlWord *self, guint word)
{
    Rd6Commands held = {.word = RD6_CONTROL_WATCHDOG};

    word &= ~(RD6_CONTROL_ACTING | RD6_CONTROL_RUN | RD6_CONTROL_WATCHDOG);
    for (int tries = 0; tries < 3 && (held.word & RD6_CONTROL_WATCHDOG); tries++) {
        rd6_command_block_write_word(self->block, word, NULL);
        rd6_command_block_read(self->block, &held, NULL);
    }
}

void rd6_control_word_give_up(Rd6ControlWord *self, const Rd6Commands *held)
{
    rd6_intent_forget_control(self->intent);
    /* Our word may have reached the unit after it had dropped PC control. */
    if ((held->word & RD6_CONTROL_WATCHDOG) && *self->intent->status->now.conflict == '\0')
        turn_watchdog_off(self, held->word);
    rd6_intent_control_dropped(self->intent);
}

gboolean rd6_control_word_check_held(Rd6ControlWord *self, const Rd6Commands *held, GError **error)
{
    Rd6Intent *intent = self->intent;

    self->faults_checked = intent->channel->faults;
    if (!intent->control.taken || held->pc_control ||
        (intent->control.returning && self->block->bit_unreadable))
        return TRUE;
    rd6_control_word_give_up(self, held);
    return rd6_fail(error, RD6_ERROR_REFUSED, "%s", intent->status->now.problem);
}

static gboolean read_back(Rd6ControlWord *self, Rd6Commands *held, GError **error)
{
    gboolean done = rd6_command_block_read(self->block, held, error) &&
                    rd6_control_word_check_held(self, held, error);

    rd6_intent_update(self->intent);
    return done;
}

/* A missed reply may have been a power cut, after which a bit that acts would be left up in a unit
 * that is no longer ours. A halt never waits for this, unless an alarm has halted the axis already
 * and writing the watchdog bit would hide the power cut. */
static gboolean must_look_first(Rd6ControlWord *self)
{
    const Rd6Intent *intent = self->intent;
    gboolean hides_cut = self->block->bit_unreadable && intent->channel->must_identify &&
                         intent->status->now.reading.alarms != 0 && !intent->control.user_halt;

    return self->faults_checked != intent->channel->faults &&
           ((intent->control.word & RD6_CONTROL_ACTING) || hides_cut);
}

gboolean rd6_control_word_send(Rd6ControlWord *self, GError **error)
{
    Rd6Intent *intent = self->intent;
    Rd6Commands held;

    self->acknowledged = FALSE;
    rd6_intent_sent(intent);
    if (must_look_first(self) && !read_back(self, &held, error))
        return FALSE;

    guint word = self->sent_word = intent->control.word;
    self->acknowledged = intent->control.taken
                             ? rd6_command_block_write_word(self->block, word, error)
                             : rd6_command_block_take(self->block, word, error);
    if (word & (RD6_CONTROL_JOG | RD6_CONTROL_START))
        self->started_us = rd6_status_now_us(intent->status);
    rd6_intent_update(intent);
    return self->acknowledged;
}

static gboolean is_outdated(Rd6ControlWord *self)
{
    return self->intent->control.unsent || self->sent_word != self->intent->control.word;
}

gboolean rd6_control_word_confirm(Rd6ControlWord *self, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Rd6Commands held;

    if (!rd6_command_block_exists(self->block)) {
        rd6_intent_confirmed(self->intent);
        return TRUE;
    }
    if ((!self->acknowledged || is_outdated(self)) && !rd6_control_word_send(self, error))
        return FALSE;
    /* A halt that has come between is written next. */
    if (is_outdated(self))
        return rd6_fail(error, RD6_ERROR_STOPPED, _("Stopped."));
    if (!read_back(self, &held, &cause)) {
        self->acknowledged = cause->code == RD6_ERROR_STOPPED;
        return rd6_fail_with(error, &cause);
    }
    self->acknowledged = FALSE;
    if (held.word != self->sent_word) {
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit acknowledged the control word 0x%04X but holds 0x%04X."),
                        self->sent_word, held.word);
    }
    if (!rd6_command_block_shows_control(self->block, &held))
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The unit does not accept PC control."));
    if (is_outdated(self))
        return rd6_fail(error, RD6_ERROR_STOPPED, _("Stopped."));
    rd6_intent_confirmed(self->intent);
    return TRUE;
}

static void give_up_taking(Rd6ControlWord *self, const GError *cause)
{
    Rd6Intent *intent = self->intent;

    if (intent->control.user_halt)
        rd6_status_set_problem(intent->status, "%s %s", cause->message,
                               rd6_snapshot_explain_unconfirmed_halt(&intent->status->now));
    turn_watchdog_off(self, intent->control.word);
    rd6_command_block_release(self->block, NULL);
    rd6_intent_forget_control(intent);
}

gboolean rd6_control_word_flush(Rd6ControlWord *self, GError **error)
{
    Rd6Intent *intent = self->intent;
    Rd6Channel *channel = intent->channel;
    guint attempts = 0;

    for (rd6_intent_update(intent); intent->control.unconfirmed; rd6_intent_update(intent)) {
        g_autoptr(GError) cause = NULL;

        if (!rd6_status_allows(intent->status, RD6_NEED_MODEL, error))
            return FALSE;
        if (rd6_control_word_confirm(self, &cause))
            continue;
        if (!intent->control.held || intent->status->now.link != RD6_LINK_ONLINE)
            return rd6_fail_with(error, &cause);
        if (rd6_channel_may_retry(channel, cause, &attempts))
            continue;
        if (!intent->control.taken &&
            (cause->code == RD6_ERROR_REFUSED || rd6_channel_was_rejected(channel, cause)))
            give_up_taking(self, cause);
        else /* A unit that we cannot command must not have its watchdog fed. */
            rd6_channel_lose(channel, cause);
        rd6_intent_update(intent);
        return rd6_fail_with(error, &cause);
    }
    return TRUE;
}

gboolean rd6_control_word_change(Rd6ControlWord *self, guint set, guint clear, GError **error)
{
    g_assert(!(set & RD6_CONTROL_EDGES));
    if (!rd6_control_word_flush(self, error) || !rd6_intent_may_set(self->intent, set, error))
        return FALSE;
    rd6_intent_change(self->intent, set, clear);
    return rd6_control_word_flush(self, error) && rd6_intent_may_set(self->intent, set, error);
}

gboolean rd6_control_word_is_due(Rd6ControlWord *self)
{
    const Rd6Intent *intent = self->intent;

    return intent->control.unconfirmed &&
           (intent->status->now.link == RD6_LINK_ONLINE
                ? intent->status->now.fits_model
                : rd6_status_now_us(intent->status) < intent->control.blind_until_us);
}

gboolean rd6_control_word_send_blind(Rd6ControlWord *self)
{
    rd6_intent_update(self->intent);
    if (!rd6_control_word_is_due(self))
        return FALSE;
    rd6_intent_sent_blind(self->intent, rd6_control_word_confirm(self, NULL));
    return TRUE;
}
