/* Which stretch of the travel the travel bar shows. The factory's limit switches are 65000 turns
 * apart, and on a bar that long no move could be seen. */
#pragma once

#include "model/parameters.h"

/* In pulses. All 0 before the first call. */
typedef struct {
    gint64 low, high;
} Rd6TravelView;

/* The whole travel if it is short. Otherwise a stretch that holds `position` and `target`, and that
 * stays as it is for as long as it does, so that the marks move and the ruler does not. */
Rd6TravelView rd6_travel_view_follow(Rd6TravelView view, const Rd6Params *params, gint64 position,
                                     gint64 target);
