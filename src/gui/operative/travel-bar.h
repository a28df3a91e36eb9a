/* The position and the target on a ruler, above a strip that shows where that stretch lies between
 * the limit switches. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

#define RD6_TYPE_TRAVEL_BAR (rd6_travel_bar_get_type())
G_DECLARE_FINAL_TYPE(Rd6TravelBar, rd6_travel_bar, RD6, TRAVEL_BAR, GtkDrawingArea)

void rd6_travel_bar_update(Rd6TravelBar *self, const Rd6Snapshot *snapshot);
