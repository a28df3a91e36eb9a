/* Telling an XMODEM receiver's request from noise and from other traffic.
 *
 * The request is the letter C, repeated until it is answered. We want it three times in a row, each
 * alone between silences. A slow receiver (lrzsz asks every 14 s) need ask only twice, because its
 * long silence says as much of the line as a third request would. */
#include "firmware/xmodem-private.h"

#include "base/error.h"
#include "base/i18n.h"

/* Longer than the 16 ms in which a USB adapter gathers bytes. */
#define ALONE_US RD6_MS(40)
#define SLOW_GAP_US RD6_MS(2500)
#define MAX_GAP_US RD6_MS(20000)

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

gboolean rd6_xmodem_await_request(Rd6Upload *transfer, gint64 deadline_us, GError **error)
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
