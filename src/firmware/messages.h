/* What both front ends tell the user about an upgrade. All of it is translated. */
#pragma once

#include "firmware/upgrade.h"

/* That it is not known whether a real RD6 accepts XMODEM, and what follows from that. */
const char *rd6_upgrade_protocol_notice(void);

/* What the user must do while we listen. */
const char *rd6_upgrade_instruction(void);

/* "1.2 kB of 4.0 kB, 0:03 left", or the time left to listen. */
char *rd6_transfer_describe(const Rd6TransferProgress *progress);

/* The version if it is confirmed, the parameters and the emergency, a line each. */
char *rd6_findings_describe(const Rd6Findings *findings);

/* NULL unless the zero has changed. */
char *rd6_findings_warn(const Rd6Findings *findings);
