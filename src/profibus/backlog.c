#include "profibus/backlog.h"

#include <string.h>

/* Older ones were lost, as on a pulled cable. Each that is kept costs one more exchange. */
#define MAX_STATUSES 8

void rd6_dp_echoes_add(Rd6DpEchoes *echoes, const Rd6DpSent *sent)
{
    echoes->unechoed[echoes->next++ % G_N_ELEMENTS(echoes->unechoed)] = *sent;
}

gboolean rd6_dp_echoes_take(Rd6DpEchoes *echoes, const guint8 *bytes, gsize count)
{
    for (gsize i = 0; i < G_N_ELEMENTS(echoes->unechoed); i++) {
        Rd6DpSent *sent = &echoes->unechoed[i];

        if (sent->count == count && memcmp(sent->bytes, bytes, count) == 0) {
            sent->count = 0;
            return TRUE;
        }
    }
    return FALSE;
}

void rd6_dp_backlog_add(Rd6DpBacklog *backlog, Rd6DpFunction function)
{
    if (function == RD6_DP_ASK_STATUS) {
        backlog->statuses_after = MIN(backlog->statuses_after + 1, MAX_STATUSES);
        return;
    }
    *backlog = (Rd6DpBacklog){
        backlog->requests + 1,
        MIN(backlog->statuses_before + backlog->statuses_after, MAX_STATUSES),
    };
}

gboolean rd6_dp_backlog_take_status(Rd6DpBacklog *backlog, const Rd6Telegram *telegram)
{
    if ((telegram->code & RD6_DP_CODE) != RD6_DP_OK || telegram->data.length > 0 ||
        backlog->statuses_before + backlog->statuses_after == 0)
        return FALSE;
    if (backlog->statuses_before > 0)
        backlog->statuses_before--;
    else
        *backlog = (Rd6DpBacklog){.statuses_after = backlog->statuses_after - 1};
    return TRUE;
}

void rd6_dp_backlog_take_reply(Rd6DpBacklog *backlog)
{
    *backlog = (Rd6DpBacklog){backlog->requests - 1};
}
