/* A USB adapter's latency timer. FTDI's driver sets it to 1 ms while ASYNC_LOW_LATENCY is on, which
 * any user may ask for, and to the former value when it is off again. Other drivers ignore it. */
#pragma once

#include <glib.h>

/* TRUE if this has changed the driver's setting, which outlives the descriptor. */
gboolean rd6_terminal_set_low_latency(int fd, gboolean low);
