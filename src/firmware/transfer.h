/* What a firmware transfer protocol must do. Lika's own, once known, is one more Rd6UploadProtocol.
 */
#pragma once

#include "port/port.h"

#include <gio/gio.h>

typedef enum {
    RD6_TRANSFER_LISTENING, /* nothing has been sent */
    RD6_TRANSFER_SENDING,
} Rd6TransferPhase;

typedef struct {
    Rd6TransferPhase phase;
    gsize done_bytes, total_bytes; /* of the image; done means acknowledged */
    gint64 left_us;                /* of the wait for a bootloader, or of the sending */
    guint retries;
    guint heard_bytes; /* whatever came while listening */
} Rd6TransferProgress;

typedef void (*Rd6TransferFunc)(const Rd6TransferProgress *progress, gpointer data);

/* One transfer on an open port. The caller fills in all but `progress`. */
typedef struct {
    Rd6Port *port;
    Rd6Clock *clock;
    Rd6Settings settings;
    GCancellable *cancellable; /* may be NULL */
    Rd6TransferFunc func;      /* may be NULL; called on the transfer's thread */
    gpointer data;
    Rd6TransferProgress progress;
    GCancellable *end_wait; /* may be NULL; ends the wait for a request as its deadline does */
} Rd6Upload;

/* Both calls block, and fail with RD6_ERROR_STOPPED soon after they are cancelled. */
typedef struct {
    /* Sends nothing. Fails with RD6_ERROR_NO_ANSWER if no bootloader asks by `deadline_us`. */
    gboolean (*await_request)(Rd6Upload *transfer, gint64 deadline_us, GError **error);
    /* Sets the phase to RD6_TRANSFER_SENDING before its first byte. TRUE means that all data was
     * acknowledged; only the unit's version shows that it runs. */
    gboolean (*send)(Rd6Upload *transfer, GBytes *image, GError **error);
} Rd6UploadProtocol;

/* XMODEM-CRC in blocks of 128 bytes. The last is filled up with 0x1A. */
extern const Rd6UploadProtocol rd6_xmodem;

typedef enum {
    RD6_TRANSFER_NOT_BEGUN,     /* nothing was sent */
    RD6_TRANSFER_NO_BOOTLOADER, /* the same; the port is free for Lika's program */
    RD6_TRANSFER_INTERRUPTED,   /* the unit probably has no firmware */
    RD6_TRANSFER_COMPLETE,
} Rd6TransferOutcome;

/* After a transfer that failed: what became of the unit, and the next steps. */
char *rd6_transfer_advise(Rd6TransferOutcome outcome, const Rd6TransferProgress *progress);

/* --- For protocols --- */

void rd6_transfer_report(Rd6Upload *transfer);
gboolean rd6_transfer_check_cancelled(Rd6Upload *transfer, GError **error);

/* Like the port's read, but it returns 0 early enough for Cancel to feel prompt. */
gssize rd6_transfer_read(Rd6Upload *transfer, guint8 *bytes, gsize room, gint64 deadline_us,
                         GError **error);
