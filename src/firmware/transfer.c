#include "firmware/transfer.h"

#include "base/error.h"
#include "base/i18n.h"

#define LOOK_UP_US RD6_MS(100)

void rd6_transfer_report(Rd6Upload *transfer)
{
    if (transfer->func != NULL)
        transfer->func(&transfer->progress, transfer->data);
}

gboolean rd6_transfer_check_cancelled(Rd6Upload *transfer, GError **error)
{
    return !g_cancellable_is_cancelled(transfer->cancellable) ||
           rd6_fail(error, RD6_ERROR_STOPPED, _("The upgrade was cancelled."));
}

gssize rd6_transfer_read(Rd6Upload *transfer, guint8 *bytes, gsize room, gint64 deadline_us,
                         GError **error)
{
    gint64 soon_us = rd6_clock_now_us(transfer->clock) + LOOK_UP_US;

    return transfer->port->ops->read(transfer->port, bytes, room, MIN(deadline_us, soon_us), error);
}

static const char *explain_no_request(const Rd6TransferProgress *progress)
{
    if (progress->heard_bytes > 0) {
        return _("Data was received, but it was not an XMODEM request. The unit may use Lika's own "
                 "protocol. There may also be noise or another device on the line.");
    }
    return _("Nothing was received. The unit may use Lika's own protocol. Also check that it was "
             "switched off and on, and that the cable is connected.");
}

char *rd6_transfer_advise(Rd6TransferOutcome outcome, const Rd6TransferProgress *progress)
{
    const char *unchanged = _("Nothing was sent, so the unit's firmware is unchanged.");

    if (outcome == RD6_TRANSFER_NOT_BEGUN)
        return g_strdup(unchanged);
    if (outcome == RD6_TRANSFER_NO_BOOTLOADER) {
        return g_strjoin("\n", unchanged, explain_no_request(progress),
                         _("The port is now free. Transfer the firmware with Lika's program, and "
                           "close that program. Then check the unit and its parameters here."),
                         NULL);
    }
    return g_strdup(_("The old firmware is probably erased, and the unit will not answer until it "
                      "is recovered:\n"
                      "1. Check the cable and the power supply.\n"
                      "2. Start the recovery on the same port, with the same file.\n"
                      "3. Switch the unit off and on when asked."));
}
