/* The demo's machine: a carton packer with six axes on one line, and three formats. */
#pragma once

#include "machine/machine.h"
#include "sim/sim.h"

/* Its names are in the present language. */
Rd6Machine *rd6_demo_machine_new(const char *path);
/* A simulated unit for each of its axes. */
Rd6Sim *rd6_demo_machine_new_sim(const Rd6Machine *machine);
