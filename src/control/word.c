/* The one owner of the control word and of the PC control bit.
 *
 * The word is kept as a wanted value, which is written until the unit is read to hold it. Writing
 * a level twice changes nothing, so that is safe to repeat; an edge is raised again only once the
 * unit is known not to have seen it. */
#include "control/drive-private.h"

#include "device/registers.h"

#include <string.h>

#define ACTING (RD6_CONTROL_JOG | RD6_CONTROL_EDGES)
#define ALLOWING (ACTING | RD6_CONTROL_RUN | RD6_CONTROL_NO_EMERGENCY)
#define BLIND_US RD6_MS(600)
#define REPEAT_US RD6_MS(250)
#define EFFECT_WAIT_US RD6_MS(450)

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
    drive->now.watchdog_on = (word->wanted & RD6_CONTROL_WATCHDOG) != 0;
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
    now->torque_released = now->halt_pending = now->watchdog_on = FALSE;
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

/* The guide gives the PC control bit for the service port, so the Modbus variant may lack it. */
static gboolean may_lack_extra(Rd6Drive *drive)
{
    return drive->now.identity.interface_code == RD6_INTERFACE_MODBUS;
}

static gboolean was_rejected(Rd6Drive *drive, const GError *cause)
{
    return cause->code == RD6_ERROR_EXCEPTION && rd6_link_was_rejected(drive->link);
}

static Rd6Request commands_request(Rd6Drive *drive, guint count)
{
    guint skipped = drive->known.extra_unreadable;

    return (Rd6Request){RD6_READ_HOLDING, RD6_HOLDING_EXTRA_COMMANDS + skipped, count - skipped};
}

/* Where the PC control bit cannot be read, our watchdog bit stands in for it: a power cycle clears
 * both. */
static void unpack_commands(const Rd6Request *read, guint16 *commands)
{
    guint skipped = read->address - RD6_HOLDING_EXTRA_COMMANDS;

    memcpy(commands + skipped, read->words, read->count * sizeof *commands);
    if (skipped)
        commands[EXTRA] = commands[WORD] & RD6_CONTROL_WATCHDOG ? RD6_EXTRA_PC_CONTROL : 0;
}

gboolean rd6_word_read_commands(Rd6Drive *drive, guint count, guint16 *commands, GError **error)
{
    for (;;) {
        Rd6Request read = commands_request(drive, count);
        g_autoptr(GError) cause = NULL;

        if (rd6_exchange_read(drive, &read, &cause)) {
            unpack_commands(&read, commands);
            return TRUE;
        }
        if (!was_rejected(drive, cause) || drive->known.extra_unreadable)
            return rd6_fail_with(error, &cause);
        drive->known.extra_unreadable = TRUE;
    }
}

static gboolean read_commands_once(Rd6Drive *drive, guint16 *commands, GError **error)
{
    Rd6Request read = commands_request(drive, 2);

    if (!rd6_exchange_once(drive, &read, RD6_IN_TURN, error))
        return FALSE;
    unpack_commands(&read, commands);
    return TRUE;
}

static gboolean write_word(Rd6Drive *drive, guint16 word, GError **error)
{
    Rd6Request request = {RD6_WRITE_ONE, RD6_HOLDING_CONTROL_WORD, 1, {word}};

    return rd6_exchange_once(drive, &request, RD6_URGENT, error);
}

/* A watchdog that is left on in a unit that is not ours may raise an alarm once we stop asking. */
static void turn_watchdog_off(Rd6Drive *drive, guint word)
{
    guint16 commands[2] = {0, RD6_CONTROL_WATCHDOG};

    word = halted(word, FALSE) & ~RD6_CONTROL_WATCHDOG;
    for (int tries = 0; tries < 3 && (commands[WORD] & RD6_CONTROL_WATCHDOG); tries++) {
        write_word(drive, (guint16)word, NULL);
        read_commands_once(drive, commands, NULL);
    }
}

static void control_dropped(Rd6Drive *drive, const guint16 *commands)
{
    forget(drive);
    /* Our word may have reached the unit after it had dropped PC control. */
    if ((commands[WORD] & RD6_CONTROL_WATCHDOG) && *drive->now.conflict == '\0')
        turn_watchdog_off(drive, commands[WORD]);
    drive->must_identify = TRUE;
    drive->written = drive->now.unsaved = drive->now.caused_alarms = 0;
    drive->now.has_target = FALSE;
    rd6_drive_set_fixed_problem(drive,
                                N_("The unit has dropped PC control: it was probably switched off, "
                                   "and has lost any unsaved values. Take PC control again."));
    rd6_drive_interrupt(drive, RD6_ERROR_REFUSED, drive->now.problem);
    rd6_drive_emit(drive, RD6_EVENT_CONTROL_LOST, 0, 0, 0);
}

static gboolean still_in_control(Rd6Drive *drive, const guint16 *commands, GError **error)
{
    drive->control_in_doubt = FALSE;
    if (!drive->word.taken || (commands[EXTRA] & RD6_EXTRA_PC_CONTROL) ||
        (drive->word.handing_back && drive->known.extra_unreadable))
        return TRUE;
    control_dropped(drive, commands);
    return rd6_fail(error, RD6_ERROR_REFUSED, "%s", drive->now.problem);
}

/* PC control comes in one frame with the word, so that a word which someone else left in the unit
 * never takes effect. The word always says Stop, so it is worth sending alone if that is refused.
 */
static gboolean write_taking(Rd6Drive *drive, guint16 word, GError **error)
{
    Rd6Request request = {
        RD6_WRITE_MANY, RD6_HOLDING_EXTRA_COMMANDS, 2, {RD6_EXTRA_PC_CONTROL, word}};
    g_autoptr(GError) cause = NULL;

    if (!drive->known.extra_refused) {
        if (rd6_exchange_once(drive, &request, RD6_URGENT, &cause))
            return TRUE;
        if (!was_rejected(drive, cause))
            return rd6_fail_with(error, &cause);
        drive->known.extra_refused = may_lack_extra(drive);
    }
    return write_word(drive, word, error);
}

static gboolean write_wanted(Rd6Drive *drive, GError **error)
{
    guint16 commands[2];
    /* Where the watchdog bit stands in for PC control, writing the word would hide a power cut. An
     * alarm has halted the axis, so there is time to look first. */
    gboolean hides_cut = drive->known.extra_unreadable && drive->must_identify &&
                         drive->now.reading.alarms != 0 && !drive->word.user_halt;

    /* A missed reply may have been a power cut, after which a bit that acts would be left up in a
     * unit that is no longer ours. A halt never waits for this. */
    if (((drive->word.wanted & ACTING) || hides_cut) && drive->control_in_doubt &&
        (!read_commands_once(drive, commands, error) || !still_in_control(drive, commands, error)))
        return FALSE;

    guint16 wanted = drive->word.wanted;
    gboolean acknowledged = (drive->word.taken ? write_word : write_taking)(drive, wanted, error);
    if (wanted & (RD6_CONTROL_JOG | RD6_CONTROL_START))
        rd6_motion_expect_start(drive);
    return acknowledged;
}

static gboolean shows_pc_control(Rd6Drive *drive, const guint16 *commands)
{
    if (!may_lack_extra(drive))
        return !drive->known.extra_unreadable && (commands[EXTRA] & RD6_EXTRA_PC_CONTROL);
    drive->known.extra_unreadable |= !(commands[EXTRA] & RD6_EXTRA_PC_CONTROL);
    return TRUE;
}

static gboolean write_and_confirm(Rd6Drive *drive, GError **error)
{
    guint16 written = drive->word.wanted;
    guint16 commands[2];

    if (!write_wanted(drive, error) || !read_commands_once(drive, commands, error) ||
        !still_in_control(drive, commands, error))
        return FALSE;
    if (commands[WORD] != written) {
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit acknowledged the control word 0x%04X but holds 0x%04X."),
                        written, commands[WORD]);
    }
    if (!shows_pc_control(drive, commands))
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The unit does not accept PC control."));
    /* Otherwise a halt has come between, and is still to be written. */
    if (written == drive->word.wanted)
        confirmed(drive);
    return TRUE;
}

static void give_up_taking(Rd6Drive *drive, const GError *cause)
{
    Rd6Request release = {RD6_WRITE_ONE, RD6_HOLDING_EXTRA_COMMANDS, 1, {0}};

    if (drive->word.user_halt)
        rd6_drive_set_problem(drive, "%s %s", cause->message,
                              rd6_snapshot_explain_unconfirmed_halt(&drive->now));
    turn_watchdog_off(drive, drive->word.wanted);
    rd6_exchange_once(drive, &release, RD6_IN_TURN, NULL);
    forget(drive);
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
        if (rd6_exchange_may_retry(drive, cause, &attempts))
            continue;
        if (!drive->word.taken && (cause->code == RD6_ERROR_REFUSED || was_rejected(drive, cause)))
            give_up_taking(drive, cause);
        else /* A unit that we cannot command must not have its watchdog fed. */
            rd6_connection_lose(drive, cause);
        return rd6_fail_with(error, &cause);
    }
    return TRUE;
}

static gboolean may_set(Rd6Drive *drive, guint bits, GError **error)
{
    /* Saving and the like move nothing, and were asked for whatever has happened since. */
    guint harmless = RD6_CONTROL_SAVE | RD6_CONTROL_DEFAULTS | RD6_CONTROL_PRESET;

    /* So does resetting an alarm of our own doing, with Stop in the word. */
    if (drive->now.caused_alarms != 0 && drive->now.caused_alarms == drive->now.reading.alarms &&
        !(drive->word.wanted & RD6_CONTROL_RUN))
        harmless |= RD6_CONTROL_RESET;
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

/* A unit may lower an edge bit by itself, and then only the effect tells that it saw the edge. */
static gboolean shows_effect(Rd6Drive *drive, guint bit, Rd6Effect effect)
{
    gint64 deadline_us = rd6_drive_now_us(drive) + EFFECT_WAIT_US;

    while (bit == RD6_CONTROL_DEFAULTS ? rd6_drive_read_params(drive, NULL)
                                       : rd6_polling_read(drive, NULL)) {
        if (effect(drive))
            return TRUE;
        if (rd6_drive_now_us(drive) >= deadline_us || !(drive->word.wanted & bit))
            break;
    }
    return FALSE;
}

static gboolean raise_edge(Rd6Drive *drive, guint bit, Rd6Effect effect, GError **error)
{
    guint16 before = drive->word.wanted;

    for (guint attempts = 0;;) {
        g_autoptr(GError) cause = NULL;
        guint16 commands[2];

        /* A command without a readable effect is sent with a change of the incremental bit, which
         * does nothing by itself, and shows that the frame was taken. */
        guint witness = effect == NULL && (attempts > 0 || !drive->known.keeps_edges)
                            ? RD6_CONTROL_INCREMENTAL
                            : 0;
        if (!may_set(drive, bit, error))
            return FALSE;
        drive->word.wanted = (guint16)((drive->word.wanted & ~witness) | (~before & witness) | bit);
        write_wanted(drive, &cause);
        if (!drive->word.held)
            return rd6_fail_with(error, &cause);
        if (!rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error) ||
            !rd6_word_read_commands(drive, 2, commands, error) ||
            !still_in_control(drive, commands, error))
            return FALSE;

        /* A halt lowers the bit, and then it cannot be read whether it was ever up. */
        if (drive->word.wanted & bit) {
            drive->known.keeps_edges |= (commands[WORD] & bit) != 0;
            if ((commands[WORD] & bit) || ((commands[WORD] ^ before) & witness))
                return TRUE;
        }
        if (effect != NULL && shows_effect(drive, bit, effect))
            return TRUE;
        if (!(drive->word.wanted & bit))
            return may_set(drive, bit, error) &&
                   rd6_fail(error, RD6_ERROR_STOPPED,
                            _("A stop came between; the command may not have been carried out."));

        /* An acknowledged edge is not made again, unless it only saves the same values twice. */
        gboolean acknowledged = cause == NULL;
        if (acknowledged)
            rd6_set_error(&cause, RD6_ERROR_REFUSED,
                          _("The unit acknowledged the command, but does not show that it was "
                            "carried out. Try again."));
        if ((acknowledged && effect != NULL) || !rd6_exchange_may_retry(drive, cause, &attempts))
            return rd6_fail_with(error, &cause);
    }
}

gboolean rd6_word_pulse(Rd6Drive *drive, guint bit, Rd6Effect effect, GError **error)
{
    if (!rd6_word_flush(drive, error))
        return FALSE;

    guint incremental = drive->word.wanted & RD6_CONTROL_INCREMENTAL;
    gboolean raised = raise_edge(drive, bit, effect, error);
    /* The first moments of a move matter most for tuning, so they get a reading. */
    if (raised && drive->now.motion != RD6_MOTION_NONE)
        rd6_polling_read(drive, NULL);

    guint lowered = (drive->word.wanted & ~bit & ~RD6_CONTROL_INCREMENTAL) | incremental;
    if (drive->word.held && lowered != drive->word.wanted)
        want(drive, lowered);
    return rd6_word_flush(drive, raised ? error : NULL) && raised;
}

void rd6_word_take(Rd6Drive *drive)
{
    gboolean in_emergency = (drive->now.reading.alarms & RD6_ALARM_EMERGENCY) != 0;

    if (!in_emergency)
        rd6_commands_provoke_alarms(drive, RD6_ALARM_EMERGENCY, EFFECT_WAIT_US);
    begin_taking(drive, in_emergency ? 0 : RD6_CONTROL_NO_EMERGENCY);
}

static gboolean clear_pc_control(Rd6Drive *drive, GError **error)
{
    Rd6Request release = {RD6_WRITE_ONE, RD6_HOLDING_EXTRA_COMMANDS, 1, {0}};
    gboolean in_doubt;

    if (!drive->known.extra_unreadable)
        return rd6_exchange_write(drive, release.address, RD6_TYPE_U16, 0, &in_doubt, error);
    if (!rd6_word_flush(drive, error))
        return FALSE;
    if (!drive->known.extra_refused)
        rd6_exchange_once(drive, &release, RD6_IN_TURN, NULL);
    return TRUE;
}

gboolean rd6_word_hand_back(Rd6Drive *drive, GError **error)
{
    if (!rd6_word_flush(drive, error))
        return FALSE;

    /* The axis stands. A halt asked for during these last frames is served after them. */
    drive->word.handing_back = TRUE;
    drive->now.watchdog_on = FALSE;
    want(drive, drive->word.wanted & ~RD6_CONTROL_WATCHDOG);
    if (clear_pc_control(drive, error)) {
        forget(drive);
        rd6_drive_emit(drive, RD6_EVENT_CONTROL_RETURNED, 0, 0, 0);
        return TRUE;
    }
    drive->word.handing_back = FALSE;
    /* Without a reply the unit may already belong to the PLC. Taking it again sets the watchdog. */
    if (drive->now.in_control)
        want(drive, drive->word.wanted | RD6_CONTROL_WATCHDOG);
    return FALSE;
}

gboolean rd6_word_check_control(Rd6Drive *drive, GError **error)
{
    guint16 commands[2];

    return rd6_word_read_commands(drive, 2, commands, error) &&
           still_in_control(drive, commands, error);
}

void rd6_word_link_lost(Rd6Drive *drive)
{
    drive->provoked_until_us = 0;
    drive->now.caused_alarms = 0;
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
        word->unconfirmed = word->user_halt || (commands[WORD] & ACTING) || drive->now.moving;
        word->wanted &= commands[WORD] | RD6_CONTROL_WATCHDOG;
        drive->now.halt_pending = word->unconfirmed;
    } else if (commands != NULL && word->taken) {
        control_dropped(drive, commands);
    } else if (commands == NULL || !emergency_owed) {
        forget(drive);
    }
    drive->now.left_in_control = under_pc;
}
