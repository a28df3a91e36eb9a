/* The scrolling list of frames, which follows the newest until the user scrolls up or selects one,
 * with the selected frame in full below it. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_FRAME_PANE (rd6_frame_pane_get_type())
G_DECLARE_FINAL_TYPE(Rd6FramePane, rd6_frame_pane, RD6, FRAME_PANE, GtkBox)

/* Takes in the frames that have come, at the next drawing. Without this the pane rests. */
void rd6_frame_pane_refresh(Rd6FramePane *self);

void rd6_frame_pane_follow(Rd6FramePane *self);
gboolean rd6_frame_pane_is_empty(Rd6FramePane *self);

/* Puts the selected frames, or else all that are listed, on the clipboard as lines of a log. */
void rd6_frame_pane_copy(Rd6FramePane *self);
