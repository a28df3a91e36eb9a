/* The live table of the axes. A click on one makes it the subject of the other pages. */
#pragma once

#include "gui/page.h"

#define RD6_TYPE_AXIS_VIEW (rd6_axis_view_get_type())
G_DECLARE_FINAL_TYPE(Rd6AxisView, rd6_axis_view, RD6, AXIS_VIEW, AdwBin)

/* While a machine is open. */
void rd6_axis_view_update(Rd6AxisView *self);
