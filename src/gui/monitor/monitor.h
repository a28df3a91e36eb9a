/* The monitor's model: the frames since start-up, their counts, Hold and the filter.
 *
 * Signal: "view-changed" (), when the filter changed or the frames were cleared. A new frame emits
 * nothing, so that recording costs the same whether or not anybody looks. */
#pragma once

#include "gui/context.h"
#include "monitor/view.h"

G_DECLARE_FINAL_TYPE(Rd6Monitor, rd6_monitor, RD6, MONITOR, GObject)

Rd6Monitor *rd6_monitor_get(Rd6Context *context);

/* All that is kept, and what to show, which is the same unless the view is held. The second lasts
 * until the main loop runs again. */
const Rd6FrameRing *rd6_monitor_get_kept(Rd6Monitor *self);
const Rd6FrameRing *rd6_monitor_get_shown(Rd6Monitor *self);

/* Since start-up or the last clearing. */
const Rd6LineCounts *rd6_monitor_get_counts(Rd6Monitor *self);

gboolean rd6_monitor_is_held(Rd6Monitor *self);
void rd6_monitor_set_held(Rd6Monitor *self, gboolean held);

const Rd6FrameFilter *rd6_monitor_get_filter(Rd6Monitor *self);
void rd6_monitor_set_filter(Rd6Monitor *self, const Rd6FrameFilter *filter);

/* Forgets the frames and counts. Saving continues. */
void rd6_monitor_clear(Rd6Monitor *self);
