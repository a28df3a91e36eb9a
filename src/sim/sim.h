/* A simulated line with RD6 units on it. Every call may come from any thread. */
#pragma once

#include "port/port.h"
#include "sim/quirks.h"
#include "sim/truth.h"

/* Counted; a connector keeps it alive. */
typedef struct Rd6Sim Rd6Sim;

/* The units are switched on and answer at once, at 9600-8E1. They move as `clock` does. */
Rd6Sim *rd6_sim_new(Rd6Clock *clock, const guint8 *nodes, gsize count, Rd6InterfaceCode code);
/* The one behind --demo: a Profibus unit at node 1 with the factory's parameters and a
 * bootloader, which loses them in an upgrade. */
Rd6Sim *rd6_sim_new_demo(Rd6Clock *clock);
Rd6Sim *rd6_sim_ref(Rd6Sim *sim);
void rd6_sim_unref(Rd6Sim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Sim, rd6_sim_unref)

/* Opens the line in this process, at the pace of a real one. */
Rd6Connector *rd6_sim_connector_new(Rd6Sim *sim);

/* Runs one of the commands in docs/simulator.md, such as "jam on" or "node 2 quirk resumes".
 * Fails with RD6_ERROR_INVALID. */
gboolean rd6_sim_command(Rd6Sim *sim, const char *command, GError **error);
/* The words of a command, in lower case. */
char **rd6_sim_split_command(const char *command);
/* A line of help for each command. */
char *rd6_sim_describe_commands(void);

/* `node` is the address that the unit was created with, also after the command "address". */
gboolean rd6_sim_has_node(Rd6Sim *sim, guint node);
Rd6SimTruth rd6_sim_inspect(Rd6Sim *sim, guint node);
/* A copy of what the latest transfer stored, with its padding. */
GBytes *rd6_sim_copy_image(Rd6Sim *sim, guint node);
