/* The one owner of the control word and of the PC control bit.
 *
 * The word is kept as a wanted value, which is written until the unit is read to hold it. Writing
 * a level twice changes nothing, so that is safe to repeat; an edge is raised again only once the
 * unit is known not to have seen it. */
#include "control/drive-private.h"

#define ACTING (RD6_CONTROL_JOG | RD6_CONTROL_EDGES)
#define ALLOWING (ACTING | RD6_CONTROL_RUN | RD6_CONTROL_NO_EMERGENCY)
#define BLIND_US RD6_MS(600)
#define REPEAT_US RD6_MS(250)

/* Indexes in the command block. */
enum {
    EXTRA,
    WORD
};

static void want(Rd6Drive *drive, guint word)
{
    drive->word.wanted = (guint16)word;
    drive->word.unconfirmed = TRUE;
}

static void confirmed(Rd6Drive *drive)
{
    Rd6Word *word = &drive->word;

    if (!word->taken)
        rd6_drive_emit(drive, RD6_EVENT_CONTROL_TAKEN, 0, 0, 0);
    if (!word->taken && drive->now.link == RD6_LINK_ONLINE) {
        drive->now.in_control = TRUE;
        drive->now.problem[0] = '\0';
    }
    word->taken = TRUE;
    word->unconfirmed = word->user_halt = drive->now.halt_pending = FALSE;
    drive->now.left_in_control = !drive->now.in_control;
    drive->now.emergency_held = drive->now.in_control && !(word->wanted & RD6_CONTROL_NO_EMERGENCY);
    drive->now.torque_released = (word->wanted & RD6_CONTROL_RELEASE_TORQUE) != 0;
}

static void forget(Rd6Drive *drive)
{
    Rd6Snapshot *now = &drive->now;

    drive->word = (Rd6Word){0};
    now->in_control = now->left_in_control = now->emergency_held = FALSE;
    now->torque_released = now->halt_pending = FALSE;
}

static void control_dropped(Rd6Drive *drive)
{
    forget(drive);
    drive->must_identify = TRUE;
    drive->written = drive->now.unsaved = 0;
    drive->now.has_target = FALSE;
    rd6_drive_set_fixed_problem(drive,
                                N_("The unit has dropped PC control: it was probably switched off, "
                                   "and has lost any unsaved values. Take PC control again."));
    rd6_drive_interrupt(drive, RD6_ERROR_REFUSED, drive->now.problem);
    rd6_drive_emit(drive, RD6_EVENT_CONTROL_LOST, 0, 0, 0);
}

static guint halted(guint word, gboolean emergency)
{
    return word & ~(ACTING | RD6_CONTROL_RUN | (emergency ? RD6_CONTROL_NO_EMERGENCY : 0));
}

void rd6_word_halt(Rd6Drive *drive, gboolean emergency)
{
    if (!drive->word.held)
        return;
    want(drive, halted(drive->word.wanted, emergency));
    drive->now.halt_pending = TRUE;
}

static gboolean jog_outlived_lease(Rd6Drive *drive)
{
    const Rd6Word *word = &drive->word;

    return (word->wanted & RD6_CONTROL_JOG) && !(word->wanted & RD6_CONTROL_INCREMENTAL) &&
           rd6_drive_current_lease(drive, NULL) != word->jog_lease;
}

/* A key that is held down repeats faster than the line can confirm, and would leave no time for
 * readings. A request that adds nothing to the halt of a moment ago is part of that halt. */
static gboolean asks_for_new_halt(Rd6Drive *drive, guint requests)
{
    const Rd6Word *word = &drive->word;

    return requests != 0 &&
           (rd6_drive_now_us(drive) >= word->repeat_until_us ||
            halted(word->wanted, requests & RD6_REQUEST_EMERGENCY) != word->wanted);
}

gboolean rd6_word_must_yield(gpointer data)
{
    Rd6Drive *drive = data;

    return !drive->word.handing_back &&
           (asks_for_new_halt(drive, atomic_load(&drive->halt_requests)) ||
            jog_outlived_lease(drive));
}

static void begin_taking(Rd6Drive *drive, guint word)
{
    drive->word.held = TRUE;
    drive->word.taken = FALSE;
    want(drive, word | RD6_CONTROL_WATCHDOG);
}

void rd6_word_take_requests(Rd6Drive *drive)
{
    if (drive->word.handing_back)
        return;
    if (jog_outlived_lease(drive))
        want(drive, drive->word.wanted & ~RD6_CONTROL_JOG);

    guint requests = atomic_exchange(&drive->halt_requests, 0);
    gboolean emergency = (requests & RD6_REQUEST_EMERGENCY) != 0;
    if (requests == 0)
        return;

    rd6_drive_set_void_reason(drive, RD6_ERROR_STOPPED,
                              emergency ? _("Halted by Emergency.") : _("Stopped."));
    if (!asks_for_new_halt(drive, requests))
        return;
    if (emergency && !drive->now.in_control && rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, NULL))
        begin_taking(drive, 0);
    if (!drive->word.held)
        return;
    rd6_word_halt(drive, emergency);
    drive->word.user_halt = TRUE;
    drive->word.repeat_until_us = rd6_drive_now_us(drive) + REPEAT_US;
    drive->word.blind_until_us = rd6_drive_now_us(drive) + BLIND_US;
    rd6_drive_emit(drive, emergency ? RD6_EVENT_EMERGENCY : RD6_EVENT_STOP, 0, 0, 0);
}

static Rd6Request read_back_request(void)
{
    return (Rd6Request){RD6_READ_HOLDING, RD6_HOLDING_EXTRA_COMMANDS, 2};
}

static gboolean still_in_control(Rd6Drive *drive, const guint16 *commands, GError **error)
{
    drive->control_in_doubt = FALSE;
    if (!drive->word.taken || (commands[EXTRA] & RD6_EXTRA_PC_CONTROL))
        return TRUE;
    control_dropped(drive);
    return rd6_fail(error, RD6_ERROR_REFUSED, "%s", drive->now.problem);
}

static gboolean write_wanted(Rd6Drive *drive, GError **error)
{
    guint16 wanted = drive->word.wanted;
    /* PC control comes in one frame with the word, so that a word which someone else left in the
     * unit never takes effect. */
    Rd6Request taking = {
        RD6_WRITE_MANY, RD6_HOLDING_EXTRA_COMMANDS, 2, {RD6_EXTRA_PC_CONTROL, wanted}};
    Rd6Request holding = {RD6_WRITE_ONE, RD6_HOLDING_CONTROL_WORD, 1, {wanted}};

    /* A missed reply may have been a power cut, after which a bit that acts would be left up in a
     * unit that is no longer ours. A halt never waits for this. */
    Rd6Request read = read_back_request();
    if ((wanted & ACTING) && drive->control_in_doubt &&
        (!rd6_exchange_once(drive, &read, RD6_IN_TURN, error) ||
         !still_in_control(drive, read.words, error)))
        return FALSE;

    gboolean acknowledged =
        rd6_exchange_once(drive, drive->word.taken ? &holding : &taking, RD6_URGENT, error);
    if (wanted & (RD6_CONTROL_JOG | RD6_CONTROL_START))
        rd6_motion_expect_start(drive);
    return acknowledged;
}

static gboolean write_and_confirm(Rd6Drive *drive, GError **error)
{
    Rd6Request read = read_back_request();
    guint16 written = drive->word.wanted;

    if (!write_wanted(drive, error) || !rd6_exchange_once(drive, &read, RD6_IN_TURN, error) ||
        !still_in_control(drive, read.words, error))
        return FALSE;
    if (!(read.words[EXTRA] & RD6_EXTRA_PC_CONTROL))
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The unit does not accept PC control."));
    if (read.words[WORD] != written) {
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit acknowledged the control word 0x%04X but holds 0x%04X."),
                        written, read.words[WORD]);
    }
    confirmed(drive);
    return TRUE;
}

gboolean rd6_word_flush(Rd6Drive *drive, GError **error)
{
    guint attempts = 0;

    for (rd6_word_take_requests(drive); drive->word.unconfirmed; rd6_word_take_requests(drive)) {
        g_autoptr(GError) cause = NULL;

        if (!rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, error))
            return FALSE;
        if (write_and_confirm(drive, &cause))
            continue;
        if (!drive->word.held || drive->now.link != RD6_LINK_ONLINE)
            return rd6_fail_with(error, &cause);
        if (!rd6_exchange_may_retry(drive, cause, &attempts)) {
            /* A unit that we cannot command must not have its watchdog fed. */
            rd6_connection_lose(drive, cause);
            return rd6_fail_with(error, &cause);
        }
    }
    return TRUE;
}

static gboolean may_set(Rd6Drive *drive, guint bits, GError **error)
{
    /* Saving and the like move nothing, and were asked for whatever has happened since. */
    guint harmless = RD6_CONTROL_SAVE | RD6_CONTROL_DEFAULTS | RD6_CONTROL_PRESET;

    if ((bits & ALLOWING & ~harmless) && !rd6_drive_check_ticket(drive, error))
        return FALSE;
    return rd6_snapshot_allows(&drive->now, RD6_NEED_CONTROL, error);
}

gboolean rd6_word_change(Rd6Drive *drive, guint set, guint clear, GError **error)
{
    g_assert(!(set & RD6_CONTROL_EDGES));
    if (!rd6_word_flush(drive, error) || !may_set(drive, set, error))
        return FALSE;

    guint word = (drive->word.wanted | set) & ~clear;
    if (word != drive->word.wanted)
        want(drive, word);
    return rd6_word_flush(drive, error) && may_set(drive, set, error);
}

gboolean rd6_word_jog(Rd6Drive *drive, guint lease, guint bit, GError **error)
{
    /* The jog of an older lease ends first. */
    if (!rd6_word_flush(drive, error))
        return FALSE;
    drive->word.jog_lease = lease;
    return rd6_word_change(drive, bit, 0, error);
}

static gboolean raise_edge(Rd6Drive *drive, guint bit, GError **error)
{
    for (guint attempts = 0;;) {
        Rd6Request read = read_back_request();
        g_autoptr(GError) cause = NULL;

        if (!may_set(drive, bit, error))
            return FALSE;
        drive->word.wanted |= (guint16)bit;
        write_wanted(drive, &cause);
        if (!drive->word.held)
            return rd6_fail_with(error, &cause);
        if (!rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error) ||
            !rd6_exchange_read(drive, &read, error) || !still_in_control(drive, read.words, error))
            return FALSE;

        /* A halt has lowered the bit meanwhile, so whether it was ever up cannot be read. */
        if (!(drive->word.wanted & bit))
            return may_set(drive, bit, error) &&
                   rd6_fail(error, RD6_ERROR_STOPPED,
                            _("A stop came between; the command may not have been carried out."));
        if (read.words[WORD] & bit)
            return TRUE;
        /* Should a unit lower the bit by itself, trying again would make a second edge. */
        if (cause == NULL)
            return rd6_fail(
                error, RD6_ERROR_REFUSED,
                _("The command was acknowledged, but the unit does not show it. Try again."));
        if (!rd6_exchange_may_retry(drive, cause, &attempts))
            return rd6_fail_with(error, &cause);
    }
}

gboolean rd6_word_pulse(Rd6Drive *drive, guint bit, GError **error)
{
    if (!rd6_word_flush(drive, error))
        return FALSE;

    gboolean raised = raise_edge(drive, bit, error);
    /* The first moments of a move matter most for tuning, so they get a reading. */
    if (raised && drive->now.motion != RD6_MOTION_NONE)
        rd6_polling_read(drive, NULL);
    if (drive->word.wanted & bit)
        want(drive, drive->word.wanted & ~bit);
    return rd6_word_flush(drive, raised ? error : NULL) && raised;
}

gboolean rd6_word_take(Rd6Drive *drive, GError **error)
{
    gboolean in_emergency = (drive->now.reading.alarms & RD6_ALARM_EMERGENCY) != 0;

    begin_taking(drive, in_emergency ? 0 : RD6_CONTROL_NO_EMERGENCY);
    return rd6_word_flush(drive, error);
}

gboolean rd6_word_hand_back(Rd6Drive *drive, GError **error)
{
    gboolean in_doubt;

    if (!rd6_word_flush(drive, error))
        return FALSE;

    /* The axis stands. A halt asked for during these last frames is served after them. */
    drive->word.handing_back = TRUE;
    want(drive, drive->word.wanted & ~RD6_CONTROL_WATCHDOG);
    if (rd6_exchange_write(drive, RD6_HOLDING_EXTRA_COMMANDS, RD6_TYPE_U16, 0, &in_doubt, error)) {
        forget(drive);
        rd6_drive_emit(drive, RD6_EVENT_CONTROL_RETURNED, 0, 0, 0);
        return TRUE;
    }
    drive->word.handing_back = FALSE;
    if (drive->word.held)
        want(drive, drive->word.wanted | RD6_CONTROL_WATCHDOG);
    return FALSE;
}

gboolean rd6_word_check_control(Rd6Drive *drive, GError **error)
{
    Rd6Request read = read_back_request();

    return rd6_exchange_read(drive, &read, error) && still_in_control(drive, read.words, error);
}

void rd6_word_link_lost(Rd6Drive *drive)
{
    drive->now.left_in_control = drive->word.taken;
    drive->now.in_control = drive->now.emergency_held = FALSE;
    rd6_word_halt(drive, FALSE);
    drive->word.blind_until_us = rd6_drive_now_us(drive) + BLIND_US;
}

/* The unit may hear us although we do not hear it, so a halt is worth sending. But only for a
 * moment, on the port that was open: after that the cable may lead to another device. */
gboolean rd6_word_send_blind(Rd6Drive *drive)
{
    Rd6Word *word = &drive->word;

    rd6_word_take_requests(drive);
    if (drive->link == NULL)
        word->blind_until_us = 0;
    if (!word->unconfirmed || rd6_drive_now_us(drive) >= word->blind_until_us)
        return FALSE;

    if (write_and_confirm(drive, NULL))
        drive->quiet_until_us = 0;
    else if (rd6_drive_now_us(drive) < drive->quiet_until_us)
        drive->quiet_until_us = rd6_drive_now_us(drive) + RD6_WATCHDOG_SILENCE_US;
    return TRUE;
}

void rd6_word_reconcile(Rd6Drive *drive, const guint16 *commands)
{
    Rd6Word *word = &drive->word;
    gboolean under_pc = commands != NULL && (commands[EXTRA] & RD6_EXTRA_PC_CONTROL);
    gboolean emergency_owed = word->user_halt && !(word->wanted & RD6_CONTROL_NO_EMERGENCY);

    if (drive->now.in_control && under_pc)
        return;

    if (under_pc && word->held) {
        /* We only watch from here on, but a bit that acts must not stay up, and a halt that the
         * user asked for is still owed. */
        word->taken = TRUE;
        word->unconfirmed = word->user_halt || (commands[WORD] & ACTING) ||
                            (drive->now.reading.states & RD6_STATE_RUNNING);
        word->wanted &= commands[WORD] | RD6_CONTROL_WATCHDOG;
        drive->now.halt_pending = word->unconfirmed;
    } else if (commands != NULL && word->taken) {
        control_dropped(drive);
    } else if (commands == NULL || !emergency_owed) {
        forget(drive);
    }
    drive->now.left_in_control = under_pc;
}
