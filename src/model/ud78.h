/* Control Techniques' first Unidrive, through the serial port of its UD78 module. */
#pragma once

#include "model/model.h"

extern const Rd6Model rd6_model_ud78;
