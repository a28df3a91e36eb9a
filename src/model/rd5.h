/* The Lika RD5 and RD53. */
#pragma once

#include "model/model.h"

extern const Rd6Model rd6_model_rd5;
