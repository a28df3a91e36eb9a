/* One commissioning report for a whole machine: an overview, the recipes, and each axis. */
#pragma once

#include "machine/machine.h"
#include "report/content.h"

/* `axes` has an entry for each axis. One whose `snapshot` is NULL or has no parameters is listed as
 * not connected, with what was last seen. The technician, the notes, the clock and `simulated` are
 * those of the first entry; the names and scales are the machine's. */
char *rd6_machine_report_to_html(const Rd6Machine *machine, const Rd6Report *axes);
