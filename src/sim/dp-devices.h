/* The simulated Profibus devices. Their numbers are written out from the guides, apart from the
 * models' tables, so that a slip in either shows. */
#pragma once

#include "sim/dp-state.h"

extern const Rd6SimDpDevice rd6_sim_dp_rd6, rd6_sim_dp_rd5, rd6_sim_dp_hx58, rd6_sim_dp_mem_bus;
