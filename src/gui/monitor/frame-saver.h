/* The model behind Start Saving and Stop Saving. Saving lasts through a disconnection and a change
 * of page, and a failure is told on any page. */
#pragma once

#include "gui/context.h"
typedef struct {
    char *path;         /* NULL until one is chosen */
    gboolean with_past; /* a file begins with the frames already kept */
    gboolean saving;
    gboolean closing; /* stopped, and the disk has yet to take the rest */
    gboolean opened;  /* `path` was opened, and has these frames: */
    guint64 written;
    GError *error;
} Rd6SavingState;

G_DECLARE_FINAL_TYPE(Rd6FrameSaver, rd6_frame_saver, RD6, FRAME_SAVER, GObject)

Rd6FrameSaver *rd6_frame_saver_get(Rd6Context *context);
const Rd6SavingState *rd6_frame_saver_get_state(Rd6FrameSaver *self);

/* The user has agreed that this file may be replaced. */
void rd6_frame_saver_set_path(Rd6FrameSaver *self, const char *path);
void rd6_frame_saver_set_with_past(Rd6FrameSaver *self, gboolean with_past);

/* Starting again never replaces what was saved: it continues in "NAME-2.txt", and so on. */
void rd6_frame_saver_start(Rd6FrameSaver *self);
void rd6_frame_saver_stop(Rd6FrameSaver *self);
