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
