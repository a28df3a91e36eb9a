/* Finding and running the simulator's text commands; see also rd6_sim_command(). */
#pragma once

#include <glib.h>

/* The words of a command, in lower case. */
char **rd6_sim_split_command(const char *command);

/* A line of help for each command. */
char *rd6_sim_describe_commands(void);
