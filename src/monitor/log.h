/* Saving frames as they come. A thread of the log's own opens, writes and closes the file, so only
 * the calls named "wait" are ever held up by a disk. Every error is RD6_ERROR_FILE. */
#pragma once

#include "base/clock.h"
#include "bus/frame.h"

/* Some minutes of traffic. */
#define RD6_FRAME_LOG_QUEUE 20000

typedef struct Rd6FrameLog Rd6FrameLog;

typedef struct {
    gboolean opened;
    gboolean ended;  /* closed, or failed */
    guint64 written; /* frames */
    guint64 lost;    /* frames that did not fit the queue; a line of the file marks each gap */
} Rd6FrameLogState;

/* Empties the file. If more than `queue_length` frames wait for the disk, the oldest are lost.
 * `clock` must last until the log has ended. */
Rd6FrameLog *rd6_frame_log_new(const char *path, Rd6Clock *clock, guint queue_length);

/* Ends the log too, without waiting. */
void rd6_frame_log_free(Rd6FrameLog *log);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6FrameLog, rd6_frame_log_free)

void rd6_frame_log_add(Rd6FrameLog *log, const Rd6Frame *frame);

/* Has what waits written and the file closed. Later frames are ignored. */
void rd6_frame_log_end(Rd6FrameLog *log);

Rd6FrameLogState rd6_frame_log_get_state(Rd6FrameLog *log);

/* Fails once the file cannot be written, or frames have been lost. */
gboolean rd6_frame_log_check(Rd6FrameLog *log, GError **error);

/* These check the log, and give up when the disk has taken nothing for `patience_ms`. The second
 * ends the log first. */
gboolean rd6_frame_log_wait_opened(Rd6FrameLog *log, guint patience_ms, GError **error);
gboolean rd6_frame_log_wait_ended(Rd6FrameLog *log, guint patience_ms, GError **error);
