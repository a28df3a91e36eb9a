/* Reads and writes on top of the link: what is retried, and when the link counts as lost. */
#include "control/drive-private.h"

#include "base/number.h"
#include "device/registers.h"

/* The link is lost after this many failures in a row that span at least the watchdog's time. */
#define LOST_FAILURES 3
#define ATTEMPTS_ONLINE 8
#define ATTEMPTS_OFFLINE 3
#define SUSPENDED_US RD6_MS(500)

void rd6_exchange_expect_flash_pause(Rd6Drive *drive)
{
    drive->grace_until_us = rd6_drive_now_us(drive) + RD6_FLASH_PAUSE_US;
}

static gboolean in_grace(Rd6Drive *drive)
{
    /* No pause is waited out once the axis may be moving. */
    return rd6_drive_now_us(drive) < drive->grace_until_us &&
           drive->now.motion == RD6_MOTION_NONE && !drive->now.moving;
}

static gboolean is_busy(Rd6Drive *drive, const GError *cause)
{
    return cause->code == RD6_ERROR_EXCEPTION && rd6_link_was_busy(drive->link);
}

void rd6_exchange_note_conflict(Rd6Drive *drive)
{
    g_autoptr(GError) cause = NULL;
    gboolean was_alone = *drive->now.conflict == '\0';

    rd6_link_check_alone(drive->link, &cause);
    g_strlcpy(drive->now.conflict, cause != NULL ? cause->message : "", sizeof drive->now.conflict);
    if (cause != NULL && was_alone && drive->now.in_control) {
        rd6_drive_interrupt(drive, RD6_ERROR_REFUSED, cause->message);
        rd6_word_halt(drive, FALSE);
    }
}

static void count_failure(Rd6Drive *drive, const GError *cause)
{
    gboolean overdue = rd6_drive_now_us(drive) - drive->answered_us >= RD6_MS(RD6_WATCHDOG_MS);

    drive->missed_reading = drive->control_in_doubt = TRUE;
    drive->failures++;
    if (is_busy(drive, cause) && drive->busy_since_us == 0) {
        drive->busy_since_us = rd6_drive_now_us(drive);
        rd6_exchange_expect_flash_pause(drive);
    }
    if (cause->code == RD6_ERROR_PORT ||
        (drive->now.link == RD6_LINK_ONLINE && drive->failures >= LOST_FAILURES && overdue &&
         !in_grace(drive)))
        rd6_connection_lose(drive, cause);
}

/* A reply that waited while the computer slept holds values of an unknown time. */
static gboolean was_suspended(Rd6Drive *drive)
{
    return rd6_drive_now_us(drive) - drive->requested_us >
           RD6_MS(drive->now.settings.timeout_ms) + SUSPENDED_US +
               rd6_settings_wire_us(&drive->now.settings, RD6_FRAME_MAX_BYTES);
}

gboolean rd6_exchange_once(Rd6Drive *drive, Rd6Request *request, Rd6Priority priority,
                           GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (drive->link == NULL)
        return rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error);
    if (!rd6_request_is_read(request))
        drive->reading_outdated = TRUE;

    gboolean done = rd6_link_transact(drive->link, request, priority, &cause);
    if (done && request->function == RD6_READ_INPUT && was_suspended(drive)) {
        drive->missed_reading = drive->control_in_doubt = TRUE;
        done = rd6_fail(&cause, RD6_ERROR_STOPPED, _("Stopped."));
    }
    drive->now.counts = drive->health.counts;
    drive->now.line_advice = rd6_health_advice(&drive->health);
    rd6_exchange_note_conflict(drive);

    /* Another kind of device may refuse everything, and is there all the same. */
    if (done ||
        (cause->code == RD6_ERROR_EXCEPTION && !drive->now.is_rd6 && !is_busy(drive, cause))) {
        drive->failures = 0;
        drive->busy_since_us = 0;
        drive->answered_us = rd6_drive_now_us(drive);
    } else if (cause->code != RD6_ERROR_STOPPED) {
        gboolean was_online = drive->now.link == RD6_LINK_ONLINE;
        count_failure(drive, cause);
        if (was_online && !rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error))
            return FALSE;
    }
    return done || rd6_fail_with(error, &cause);
}

gboolean rd6_exchange_may_retry(Rd6Drive *drive, const GError *cause, guint *attempts)
{
    if (drive->link == NULL)
        return FALSE;
    if (cause->code == RD6_ERROR_STOPPED)
        return TRUE;
    if (is_busy(drive, cause) &&
        rd6_drive_now_us(drive) - drive->busy_since_us < RD6_FLASH_PAUSE_US)
        return TRUE;
    if (drive->now.link != RD6_LINK_ONLINE)
        return ++*attempts < ATTEMPTS_OFFLINE;
    if (cause->code == RD6_ERROR_EXCEPTION && rd6_link_was_rejected(drive->link))
        return ++*attempts < ATTEMPTS_OFFLINE;
    return in_grace(drive) || ++*attempts < ATTEMPTS_ONLINE;
}

gboolean rd6_exchange_read(Rd6Drive *drive, Rd6Request *request, GError **error)
{
    gboolean identifying = drive->now.link != RD6_LINK_ONLINE;

    for (guint attempts = 0;;) {
        g_autoptr(GError) cause = NULL;

        if (identifying && rd6_word_send_blind(drive))
            continue;
        if (!identifying && !rd6_word_flush(drive, error))
            return FALSE;
        if (rd6_exchange_once(drive, request, RD6_IN_TURN, &cause))
            return TRUE;
        if ((!identifying && drive->now.link != RD6_LINK_ONLINE) ||
            !rd6_exchange_may_retry(drive, cause, &attempts))
            return rd6_fail_with(error, &cause);
    }
}

/* An acknowledgement may be an echo or a late one, so only reading back counts. */
gboolean rd6_exchange_write(Rd6Drive *drive, guint address, Rd6Type type, gint64 value,
                            gboolean *in_doubt, GError **error)
{
    guint count = rd6_type_words(type);
    Rd6Request write = {count == 1 ? RD6_WRITE_ONE : RD6_WRITE_MANY, address, count};
    Rd6Request read = {RD6_READ_HOLDING, address, count};

    rd6_type_encode(type, value, write.words);
    for (guint attempts = 0;;) {
        g_autoptr(GError) cause = NULL;

        if (!rd6_word_flush(drive, error))
            return FALSE;
        if (!drive->word.handing_back && !rd6_snapshot_allows(&drive->now, RD6_NEED_CONTROL, error))
            return FALSE;
        *in_doubt = TRUE;
        rd6_exchange_once(drive, &write, RD6_IN_TURN, &cause);
        if (!rd6_snapshot_allows(&drive->now, RD6_NEED_ONLINE, error) ||
            !rd6_exchange_read(drive, &read, error))
            return FALSE;
        *in_doubt = FALSE;

        gint64 held = rd6_type_decode(type, read.words);
        if (held == value)
            return TRUE;
        if (cause == NULL) {
            Rd6Register named = {.label = ""};
            rd6_holding_register_at(address, &named);
            rd6_set_error(
                &cause, RD6_ERROR_REFUSED, _("The unit acknowledged %s for “%s” but holds %s."),
                rd6_integer_text(value).text, _(named.label), rd6_integer_text(held).text);
        }
        if (!rd6_exchange_may_retry(drive, cause, &attempts))
            return rd6_fail_with(error, &cause);
        if (!drive->word.handing_back && !rd6_word_check_control(drive, error))
            return FALSE;
    }
}
