/* Control Techniques' ANSI protocol. A location's address is the number of a parameter, and each
 * value is an Rd6Decimal. A parameter that the drive does not have reads as RD6_NO_VALUE. */
#pragma once

#include "bus/protocol.h"

extern const Rd6Protocol rd6_ansi_protocol;
