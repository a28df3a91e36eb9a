/* The quantities that the unit's model measures, and the counts of messages. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

#define RD6_TYPE_READINGS (rd6_readings_get_type())
G_DECLARE_FINAL_TYPE(Rd6Readings, rd6_readings, RD6, READINGS, GtkGrid)

void rd6_readings_update(Rd6Readings *self, const Rd6Snapshot *snapshot);
