#include "gui/operative/travel-view.h"

#define WHOLE_TRAVEL_TURNS 200
#define LEAST_TURNS 20

Rd6TravelView rd6_travel_view_follow(Rd6TravelView view, const Rd6Params *params, gint64 position,
                                     gint64 target)
{
    Rd6Limits limits = rd6_params_limits(params);
    gint64 turn = MAX(rd6_params_get(params, RD6_ROLE_SCALING), 1);
    gint64 low = MIN(position, target);
    gint64 high = MAX(position, target);
    /* An axis can be past a limit switch, and both may lie at one place. */
    Rd6TravelView whole = {MIN(limits.negative, low), MAX(limits.positive, high)};

    whole.high = MAX(whole.high, whole.low + 1);
    if (whole.high - whole.low <= WHOLE_TRAVEL_TURNS * turn)
        return whole;
    if (view.low < view.high && view.low <= low && high <= view.high && whole.low <= view.low &&
        view.high <= whole.high)
        return view;

    /* An axis that runs off the end gets twice the room, so the ruler seldom changes during a long
     * jog. */
    gboolean ran_off = position == target && view.low < view.high &&
                       ABS(position - CLAMP(position, view.low, view.high)) < view.high - view.low;
    gint64 span =
        MAX(ran_off ? (view.high - view.low) * 2 : (high - low) * 3 / 2, LEAST_TURNS * turn);

    span = MIN(span, whole.high - whole.low);
    gint64 start = CLAMP((low + high) / 2 - span / 2, whole.low, whole.high - span);
    return (Rd6TravelView){start, start + span};
}
