/* Sending an image by XMODEM-CRC.
 *
 * An answer is one byte and names no block, so a false or stale one would put the two ends out of
 * step. Sending a block again is always safe; hence whatever is doubtful counts as no answer. */
#include "firmware/transfer.h"

#include "base/error.h"
#include "base/i18n.h"

#include <string.h>

#define DATA_BYTES 128
#define BLOCK_BYTES (3 + DATA_BYTES + 2)

#define MAX_TRIES 10
#define MAX_SILENCES 5
#define MAX_END_SILENCES 2
#define ANSWER_US RD6_MS(3000)
#define FIRST_ANSWER_US RD6_MS(10000) /* the unit may be erasing */
#define SETTLE_US RD6_MS(400)
/* More than this is traffic, in which any value may occur. */
#define MAX_ANSWER_BYTES 16
/* Longer than the 16 ms in which a USB adapter gathers bytes. */
#define ALONE_US RD6_MS(40)
#define SLOW_GAP_US RD6_MS(2500)
#define MAX_GAP_US RD6_MS(20000)

enum {
    SOH = 0x01,
    EOT = 0x04,
    ACK = 0x06,
    NAK = 0x15,
    CAN = 0x18,
    PADDING = 0x1A,
    XMODEM_REQUEST = 'C',
};

typedef enum {
    ANSWER_NONE,
    ANSWER_TAKEN,
    ANSWER_AGAIN,
    ANSWER_CANCELLED,
    ANSWER_RESTARTED,
} Answer;

typedef struct {
    Rd6Upload *transfer;
    gboolean echoing;
    gboolean unpaced; /* a virtual port, which is faster than its baud rate */

    /* The block, or the end mark, being sent. */
    guint8 frame[BLOCK_BYTES];
    gsize length;
    gboolean is_first;
    gboolean trust_early;

    /* What came back since it was last sent. */
    guint8 heard[4 * BLOCK_BYTES];
    gsize heard_count;
    gsize early_count; /* of these, before the block can have reached the unit */
} Sender;

static gint64 now_us(const Sender *self)
{
    return rd6_clock_now_us(self->transfer->clock);
}

static gint64 wire_us(const Sender *self, gsize bytes)
{
    return rd6_settings_wire_us(&self->transfer->settings, bytes);
}

static guint16 crc_of(const guint8 *data)
{
    guint crc = 0;

    for (gsize i = 0; i < DATA_BYTES; i++) {
        crc ^= (guint)data[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xFFFF;
    }
    return (guint16)crc;
}

static void make_block(Sender *self, gsize index, const guint8 *data, gsize count)
{
    guint8 *frame = self->frame;

    frame[0] = SOH;
    frame[1] = (guint8)(index + 1);
    frame[2] = (guint8)~frame[1];
    memset(frame + 3, PADDING, DATA_BYTES);
    memcpy(frame + 3, data, count);

    guint16 crc = crc_of(frame + 3);
    frame[BLOCK_BYTES - 2] = (guint8)(crc >> 8);
    frame[BLOCK_BYTES - 1] = (guint8)crc;
    self->length = BLOCK_BYTES;
    self->is_first = index == 0;
}

/* Where the receiver's own bytes begin. Nothing counts after an echo that is unfinished or damaged,
 * since the image may hold any byte. */
static gsize skip_echo(Sender *self)
{
    for (gsize end = self->length; end <= self->heard_count; end++) {
        if (memcmp(self->heard + end - self->length, self->frame, self->length) == 0) {
            self->echoing |= self->length == BLOCK_BYTES;
            return end;
        }
    }
    return self->echoing || memchr(self->heard, SOH, self->heard_count) != NULL ? self->heard_count
                                                                                : 0;
}

static guint count_heard(const Sender *self, gsize from, gsize to, guint8 value)
{
    guint count = 0;

    for (gsize i = from; i < to; i++)
        count += self->heard[i] == value;
    return count;
}

static gboolean heard_early_ack(Sender *self)
{
    return count_heard(self, skip_echo(self), self->early_count, ACK) > 0;
}

static Answer judge(Sender *self, gboolean timed_out)
{
    gsize start = skip_echo(self);
    gsize end = self->heard_count;
    gsize timely = MAX(start, self->early_count);
    gboolean may_be_early = self->unpaced || self->trust_early;

    if (end - start > MAX_ANSWER_BYTES)
        return ANSWER_NONE;
    for (gsize i = start; i + 1 < end; i++) {
        if (self->heard[i] == CAN && self->heard[i + 1] == CAN)
            return ANSWER_CANCELLED;
    }
    if (count_heard(self, may_be_early ? start : timely, end, NAK) > 0)
        return ANSWER_AGAIN;
    if (count_heard(self, may_be_early ? start : timely, end, ACK) > 0)
        return ANSWER_TAKEN;

    /* Some receivers refuse the first block by asking anew. Later it means that the unit has
     * started afresh, and it would take block 257 for block 1. */
    if (self->is_first)
        return count_heard(self, timely, end, XMODEM_REQUEST) > 0 ? ANSWER_AGAIN : ANSWER_NONE;
    return count_heard(self, start, end, XMODEM_REQUEST) >= (timed_out ? 1U : 2U) ? ANSWER_RESTARTED
                                                                                  : ANSWER_NONE;
}

/* Throws away what comes until the line has been quiet for `quiet_us`. Gives the count, or -1. */
static gssize drain(Sender *self, gint64 quiet_us, GError **error)
{
    gint64 limit_us = now_us(self) + ANSWER_US;
    gint64 until_us = now_us(self) + quiet_us;
    gssize total = 0;

    do {
        guint8 bytes[256];
        gssize count = rd6_transfer_read(self->transfer, bytes, sizeof bytes, until_us, error);
        if (count < 0)
            return -1;
        if (count > 0)
            until_us = now_us(self) + quiet_us;
        total += count;
    } while (now_us(self) < MIN(until_us, limit_us));
    return total;
}

static gboolean hear(Sender *self, gint64 deadline_us, gint64 early_until_us, GError **error)
{
    guint8 bytes[BLOCK_BYTES];
    gssize count = rd6_transfer_read(self->transfer, bytes, sizeof bytes, deadline_us, error);

    if (count < 0)
        return FALSE;

    gsize kept = MIN((gsize)count, sizeof self->heard - self->heard_count);
    memcpy(self->heard + self->heard_count, bytes, kept);
    self->heard_count += kept;
    if (now_us(self) < early_until_us)
        self->early_count = self->heard_count;
    return TRUE;
}

static gboolean send_once(Sender *self, Answer *answer, GError **error)
{
    Rd6Port *port = self->transfer->port;
    gint64 sent_us = now_us(self) + wire_us(self, self->length);
    /* A tenth allows for an adapter whose clock is fast, or which leaves the parity bit out. */
    gint64 early_until_us = sent_us - wire_us(self, self->length) / 10;
    gint64 deadline_us = sent_us + (self->is_first ? FIRST_ANSWER_US : ANSWER_US);

    self->heard_count = self->early_count = 0;
    if (!port->ops->write(port, self->frame, self->length, error))
        return FALSE;
    for (*answer = ANSWER_NONE; *answer == ANSWER_NONE && now_us(self) < deadline_us;) {
        if (!hear(self, deadline_us, early_until_us, error))
            return FALSE;
        *answer = judge(self, FALSE);
        if (now_us(self) > sent_us + SETTLE_US &&
            !rd6_transfer_check_cancelled(self->transfer, error))
            return FALSE;
    }
    if (*answer == ANSWER_NONE)
        *answer = judge(self, TRUE);
    return TRUE;
}

/* After a block that was sent twice, or answered too soon, a second answer may be on its way. */
static gboolean get_in_step(Sender *self, gboolean repeated, GError **error)
{
    gboolean too_soon = self->trust_early && !self->unpaced && heard_early_ack(self);
    gint64 quiet_us =
        repeated || too_soon ? SETTLE_US : rd6_settings_silence_us(&self->transfer->settings);
    gssize more = drain(self, quiet_us, error);

    self->unpaced |= too_soon && more == 0;
    return more >= 0;
}

/* A unit whose last acknowledgement was lost has left its bootloader, and cannot repeat it. */
static gboolean is_over(Answer answer, guint silences)
{
    return answer == ANSWER_TAKEN || answer == ANSWER_RESTARTED || silences == MAX_END_SILENCES;
}

static gboolean check_answer(Answer answer, guint silences, GError **error)
{
    if (silences == MAX_SILENCES) {
        return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                        _("The unit stopped answering: it lost power, or the cable was cut."));
    }
    if (answer == ANSWER_CANCELLED)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The unit cancelled the transfer."));
    if (answer == ANSWER_RESTARTED) {
        return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                        _("The unit restarted during the transfer, as after a loss of power."));
    }
    return TRUE;
}

static gboolean deliver(Sender *self, GError **error)
{
    guint silences = 0;

    /* An acknowledgement that comes too soon is a stale one, unless there can be none yet. If it
     * happens twice running, the line is faster than it seems. */
    self->trust_early = self->is_first;
    for (guint tries = 0; tries < MAX_TRIES; tries++) {
        Answer answer = ANSWER_NONE;
        if (!rd6_transfer_check_cancelled(self->transfer, error) ||
            !send_once(self, &answer, error))
            return FALSE;
        silences = answer == ANSWER_NONE ? silences + 1 : 0;
        if (self->frame[0] == EOT && is_over(answer, silences))
            return TRUE;
        if (answer == ANSWER_TAKEN)
            return get_in_step(self, tries > 0, error);
        if (!check_answer(answer, silences, error))
            return FALSE;
        self->trust_early = self->is_first || heard_early_ack(self);
        self->transfer->progress.retries++;
        rd6_transfer_report(self->transfer);
        if (drain(self, rd6_settings_silence_us(&self->transfer->settings), error) < 0)
            return FALSE;
    }
    return rd6_fail(error, RD6_ERROR_REFUSED,
                    _("A block could not be sent in %d attempts. The line may be too noisy."),
                    MAX_TRIES);
}

static gboolean send_blocks(Sender *self, GBytes *image, GError **error)
{
    Rd6TransferProgress *progress = &self->transfer->progress;
    const guint8 *data = g_bytes_get_data(image, &progress->total_bytes);
    gsize blocks = (progress->total_bytes + DATA_BYTES - 1) / DATA_BYTES;
    gint64 block_us = wire_us(self, BLOCK_BYTES + 1);

    for (gsize index = 0; index < blocks; index++) {
        gsize count = MIN(DATA_BYTES, progress->total_bytes - progress->done_bytes);
        gint64 start_us = now_us(self);
        progress->left_us = (gint64)(blocks - index) * block_us;
        rd6_transfer_report(self->transfer);
        make_block(self, index, data + progress->done_bytes, count);
        if (!deliver(self, error))
            return FALSE;
        progress->done_bytes += count;
        /* Smoothed, and capped, so that one lost answer does not throw the estimate. */
        block_us += (MIN(now_us(self) - start_us, 2 * block_us) - block_us) / 16;
    }
    progress->left_us = 0;
    rd6_transfer_report(self->transfer);
    return TRUE;
}

/* The end mark is too short for the time of its answer to tell a stale one. */
static gboolean send_end(Sender *self, GError **error)
{
    self->frame[0] = EOT;
    self->length = 1;
    self->is_first = FALSE;
    self->unpaced = TRUE;
    return drain(self, SETTLE_US, error) >= 0 && deliver(self, error);
}

static void send_cancel(Sender *self)
{
    static const guint8 cancel[] = {CAN, CAN, CAN, CAN};
    Rd6Port *port = self->transfer->port;

    /* Closing the port at once could lose them. */
    if (port->ops->write(port, cancel, sizeof cancel, NULL))
        drain(self, 4 * wire_us(self, sizeof cancel), NULL);
}

static gboolean send_image(Rd6Upload *transfer, GBytes *image, GError **error)
{
    Sender self = {.transfer = transfer};
    g_autoptr(GError) cause = NULL;

    if (!rd6_transfer_check_cancelled(transfer, error))
        return FALSE;
    transfer->progress.phase = RD6_TRANSFER_SENDING;
    if (send_blocks(&self, image, &cause) && send_end(&self, &cause))
        return TRUE;
    /* After silence or a restart, we no longer know who is listening. */
    if (self.length > 0 && (cause->code == RD6_ERROR_STOPPED || cause->code == RD6_ERROR_REFUSED))
        send_cancel(&self);
    return rd6_fail_with(error, &cause);
}

/* Telling an XMODEM receiver's request from noise and from other traffic.
 *
 * The request is the letter C, repeated until it is answered. We want it three times in a row, each
 * alone between silences. A slow receiver (lrzsz asks every 14 s) need ask only twice, because its
 * long silence says as much of the line as a third request would. */
typedef struct {
    guint requests; /* in a row */
    gint64 last_byte_us;
    gint64 gap_us; /* before that byte */
} Run;

static void note_bytes(Run *run, const guint8 *bytes, gssize count, gint64 now_us)
{
    run->gap_us = now_us - run->last_byte_us;
    run->last_byte_us = now_us;
    if (count > 1 || bytes[0] != XMODEM_REQUEST || run->gap_us < ALONE_US)
        run->requests = 0;
    else
        run->requests = run->gap_us > MAX_GAP_US ? 1 : run->requests + 1;
}

static gboolean is_long_enough(const Run *run)
{
    return run->requests >= (run->gap_us >= SLOW_GAP_US ? 2U : 3U);
}

static gboolean await_request(Rd6Upload *transfer, gint64 deadline_us, GError **error)
{
    gint64 now_us = rd6_clock_now_us(transfer->clock);
    Run run = {.last_byte_us = now_us - ALONE_US};

    while (now_us < deadline_us && !g_cancellable_is_cancelled(transfer->end_wait)) {
        guint8 bytes[256];
        transfer->progress.left_us = deadline_us - now_us;
        rd6_transfer_report(transfer);
        if (!rd6_transfer_check_cancelled(transfer, error))
            return FALSE;

        gint64 alone_us = run.last_byte_us + ALONE_US;
        gssize count = rd6_transfer_read(transfer, bytes, sizeof bytes,
                                         is_long_enough(&run) ? alone_us : deadline_us, error);
        if (count < 0)
            return FALSE;
        now_us = rd6_clock_now_us(transfer->clock);
        transfer->progress.heard_bytes += (guint)count;
        if (count > 0)
            note_bytes(&run, bytes, count, now_us);
        else if (is_long_enough(&run) && now_us >= alone_us)
            return TRUE;
    }
    return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("No bootloader requested the firmware."));
}

const Rd6UploadProtocol rd6_xmodem = {await_request, send_image};
