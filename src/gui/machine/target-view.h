/* The targets of the recipe in view, to be typed over, with each axis's problem or progress. */
#pragma once

#include "gui/page.h"

#define RD6_TYPE_TARGET_VIEW (rd6_target_view_get_type())
G_DECLARE_FINAL_TYPE(Rd6TargetView, rd6_target_view, RD6, TARGET_VIEW, AdwBin)

/* While the machine has a recipe. */
void rd6_target_view_update(Rd6TargetView *self);

/* Stores what is typed and not yet entered. FALSE if a field holds something that is no target. */
gboolean rd6_target_view_enter(Rd6TargetView *self);
