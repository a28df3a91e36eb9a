#include "modbus/exchange.h"

#include "base/error.h"
#include "base/i18n.h"

void rd6_exchange_take_reply(Rd6Exchange *exchange, const guint8 *reply)
{
    if (exchange->result == RD6_FRAME_EXCEPTION)
        exchange->exception = reply[RD6_RTU_EXCEPTION_CODE_AT];
    else if (rd6_function_is_read(exchange->request.function))
        rd6_rtu_get_words(reply + RD6_RTU_READ_VALUES_AT, exchange->request.count,
                          exchange->request.words);
}

gboolean rd6_exchange_fail(const Rd6Exchange *exchange, GError **error)
{
    if (exchange->result == RD6_FRAME_DAMAGED)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("The reply of node %u was damaged."),
                        exchange->request.node);
    return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("Node %u did not answer within %u ms."),
                    exchange->request.node, exchange->timeout_ms);
}
