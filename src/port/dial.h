/* One attempt to make a TCP connection. The name is looked up and the connection is made on a
 * thread of its own, because the system cannot interrupt a look-up. */
#pragma once

#include "base/clock.h"

#include <gio/gio.h>

#define RD6_DIAL_TIMEOUT_S 3

typedef struct Rd6Dial Rd6Dial;

/* `name` is for messages. */
Rd6Dial *rd6_dial_start(const char *name, GNetworkAddress *address);
/* Does not wait for the thread. */
void rd6_dial_free(Rd6Dial *dial);

/* Waits until `deadline_us` of the real clock at most. Gives a new reference to the non-blocking
 * socket. Otherwise NULL: with RD6_ERROR_PORT if the attempt has failed, or without an error if it
 * goes on. */
GSocket *rd6_dial_await(Rd6Dial *dial, gint64 deadline_us, GError **error);
