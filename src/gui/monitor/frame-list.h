/* The monitor's filtered frames as a GListModel and its GtkSelectionModel. It makes an item only
 * for a row that is asked for, and does nothing between calls. */
#pragma once

#include "gui/monitor/monitor.h"

#include <gtk/gtk.h>

/* NULL for a frame that was forgotten just now, whose row is about to go. */
const Rd6Frame *rd6_frame_item_get_frame(GObject *item);

#define RD6_TYPE_FRAME_LIST (rd6_frame_list_get_type())
G_DECLARE_FINAL_TYPE(Rd6FrameList, rd6_frame_list, RD6, FRAME_LIST, GObject)

Rd6FrameList *rd6_frame_list_new(Rd6Monitor *monitor);

/* Empties it, and takes the monitor's present filter. */
void rd6_frame_list_restart(Rd6FrameList *self);

/* Works for a few milliseconds at most. TRUE if the list is up to date. */
gboolean rd6_frame_list_catch_up(Rd6FrameList *self);

/* The selected frames, or all if none is selected, as an array of Rd6Frame. */
GArray *rd6_frame_list_copy_frames(Rd6FrameList *self);

/* NULL unless exactly one is selected. It lasts until the main loop runs again. */
const Rd6Frame *rd6_frame_list_get_selected(Rd6FrameList *self);
guint rd6_frame_list_count_selected(Rd6FrameList *self);
