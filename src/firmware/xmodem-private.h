/* What the two halves of XMODEM share: hearing a request, and sending. */
#pragma once

#include "firmware/transfer.h"

#define XMODEM_REQUEST 'C'

gboolean rd6_xmodem_await_request(Rd6Upload *transfer, gint64 deadline_us, GError **error);
