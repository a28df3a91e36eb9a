/* The axis's position with its unit, which follows the display scale. The style classes
 * "medium-figure" and "large-figure" enlarge it.
 * Property: "with-pulses" adds a line in pulses while the scale is another unit. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

#define RD6_TYPE_POSITION_LABEL (rd6_position_label_get_type())
G_DECLARE_FINAL_TYPE(Rd6PositionLabel, rd6_position_label, RD6, POSITION_LABEL, GtkBox)

/* A dash if the position is unknown, struck through if it is out of date. */
void rd6_position_label_show_axis(Rd6PositionLabel *self, const Rd6Snapshot *snapshot);
