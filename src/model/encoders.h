/* The Lika Hx58 and ELAP MEM-Bus encoders. */
#pragma once

#include "model/model.h"

extern const Rd6Model rd6_model_hx58, rd6_model_mem_bus;
