/* PROFIBUS DP-V0 as a protocol of the bus. Every read is a cycle of the data exchange, which also
 * feeds the slave's watchdog. The first read of a node starts it, as its plan says. */
#pragma once

#include "bus/protocol.h"

extern const Rd6Protocol rd6_profibus_protocol;
