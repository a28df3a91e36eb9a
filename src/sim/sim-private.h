/* The inside of an Rd6Sim, for its commands and its two kinds of port. */
#pragma once

#include "sim/sim.h"
#include "sim/wire.h"

struct Rd6Sim {
    Rd6Clock *clock;
    GMutex mutex; /* guards the rest */
    Rd6SimWire wire;
    gboolean adapter_out;
    guint unpluggings; /* a port that was opened before the latest one stays dead */
};

/* Locks, brings the wire up to the clock's time, and returns that. */
gint64 rd6_sim_lock(Rd6Sim *sim);
void rd6_sim_unlock(Rd6Sim *sim);
