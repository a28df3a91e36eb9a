/* Modbus requests by register, for the code that does not use bus/protocol.h yet. */
#pragma once

#include "device/registers.h"
#include "modbus/modbus.h"
#include "modbus/rtu.h"

typedef struct Rd6RegisterLink Rd6RegisterLink;

typedef struct {
    Rd6Function function;
    guint address;
    guint count;
    guint16 words[RD6_PARAMETER_REGISTERS];
} Rd6RegisterRequest;

#define Rd6Link Rd6RegisterLink
#define Rd6Request Rd6RegisterRequest
#define rd6_link_close rd6_register_link_close
#define rd6_request_is_read(request) rd6_function_is_read((request)->function)

Rd6Link *rd6_link_open(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                       const Rd6LinkHooks *hooks, GError **error);
void rd6_link_close(Rd6Link *link);
gboolean rd6_link_transact(Rd6Link *link, Rd6Request *request, Rd6Priority priority,
                           GError **error);
gboolean rd6_link_check_alone(Rd6Link *link, GError **error);
gboolean rd6_link_listen(Rd6Link *link, gint64 span_us, GError **error);
gboolean rd6_link_was_rejected(Rd6Link *link);
gboolean rd6_link_was_busy(Rd6Link *link);
