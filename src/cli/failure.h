/* How a failure reaches the user: its message and the exit status. */
#pragma once

#include <glib.h>

typedef enum {
    CLI_EXIT_DONE = 0,
    CLI_EXIT_REFUSED = 1, /* also an alarm, or differences */
    CLI_EXIT_BAD_INPUT = 2,
    CLI_EXIT_NO_UNIT = 3,
} CliExit;

/* Prints `error` and returns its exit status. */
CliExit cli_report(const GError *error);

/* Lists the serial ports under an error, unless the port that was `given` (may be NULL) exists. */
void cli_add_ports_to_error(GError *error, const char *given);
