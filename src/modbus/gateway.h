/* One request and its reply through a Modbus TCP gateway.
 *
 * libmodbus sends and receives while all is well. It gives every request the transaction number 0,
 * so after any fault we number the requests ourselves for a while: a late reply is then never taken
 * for a newer one. We also collect the replies that arrive in pieces or together, because libmodbus
 * cannot be interrupted in the middle of one. */
#pragma once

#include "modbus/exchange.h"

typedef struct Rd6Gateway Rd6Gateway;

/* `port` must be connected. It and `health` must outlive the result. */
Rd6Gateway *rd6_gateway_new(Rd6Port *port, Rd6Clock *clock, const Rd6Settings *settings,
                            Rd6Health *health, const Rd6LinkHooks *hooks);
void rd6_gateway_free(Rd6Gateway *self);

/* As in line.h. */
gboolean rd6_gateway_exchange(Rd6Gateway *self, Rd6Exchange *exchange, GError **error);
gboolean rd6_gateway_listen(Rd6Gateway *self, gint64 span_us, GError **error);
