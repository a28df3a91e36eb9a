/* One value of a unit in words: bits by their names, numbers with their units. Any thread. */
#pragma once

#include "model/model.h"
#include "model/scale.h"

/* A length is given in pulses, and beside that in the unit of `scale`. */
void rd6_value_append(GString *text, const Rd6Model *model, Rd6ProtocolId protocol,
                      const Rd6Location *location, gint64 value, Rd6Scale scale,
                      gboolean translated);
