/* The commands that rd6-sim takes on standard input, each answered by one line. */
#pragma once

#include "sim/tool/pseudo-terminal.h"

typedef struct {
    Rd6Sim *sim;
    Rd6SimTerminal *terminal; /* NULL if the line is served on a TCP port */
    guint first_node;
    gboolean quit;
    gsize length; /* of the line so far, which may be more than fits */
    char line[256];
} Rd6SimConsole;

/* Reads standard input once and runs each whole line. FALSE at its end. */
gboolean rd6_sim_console_read(Rd6SimConsole *console);

char *rd6_sim_console_help(void);
