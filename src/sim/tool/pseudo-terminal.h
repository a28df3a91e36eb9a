/* The simulated line as a pseudo-terminal, which other programs open like a serial port. */
#pragma once

#include "sim/sim.h"

typedef struct Rd6SimTerminal Rd6SimTerminal;

/* `link`, unless NULL, is kept as a symbolic link to the port. Fails with RD6_ERROR_PORT. */
Rd6SimTerminal *rd6_sim_terminal_new(Rd6Sim *sim, const char *link, GError **error);
void rd6_sim_terminal_free(Rd6SimTerminal *terminal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6SimTerminal, rd6_sim_terminal_free)

/* What a client opens: the link if there is one. NULL while the adapter is out. */
const char *rd6_sim_terminal_get_path(Rd6SimTerminal *terminal);

/* Readable when there is something to serve. */
int rd6_sim_terminal_get_fd(Rd6SimTerminal *terminal);

/* Passes what is due in both directions, and returns when it must be called again. */
gint64 rd6_sim_terminal_serve(Rd6SimTerminal *terminal);

/* Removes or makes the pseudo-terminal after a command has moved the adapter. */
gboolean rd6_sim_terminal_follow_adapter(Rd6SimTerminal *terminal, GError **error);
