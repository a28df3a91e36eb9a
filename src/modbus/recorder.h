/* Turns what passes over a Modbus line into frames, for the counts and the monitor. No I/O. */
#pragma once

#include "modbus/rtu.h"

/* Fewer bytes than this are noise rather than a reply that was damaged. */
#define RD6_MIN_DAMAGED_BYTES 3

typedef struct Rd6RtuRecorder Rd6RtuRecorder;

/* `node` counts as addressed until the first request. Free it with g_free(). */
Rd6RtuRecorder *rd6_rtu_recorder_new(Rd6Clock *clock, guint node, Rd6Health *health,
                                     const Rd6LinkHooks *hooks);

void rd6_rtu_record_request(Rd6RtuRecorder *self, const Rd6Request *request, const Rd6Query *query,
                            gint64 sent_us);

/* Records all that came back for the latest request, in order. Gives the kind that took the place
 * of the reply: RD6_FRAME_REPLY, _EXCEPTION, _DAMAGED or _TIMEOUT. There is no record of a timeout
 * if the wait was `cut_short`. */
Rd6FrameKind rd6_rtu_record_answer(Rd6RtuRecorder *self, const Rd6Inbox *inbox, Rd6Match match,
                                   gboolean cut_short);

/* Records bytes that came while no request was open. */
void rd6_rtu_record_unasked(Rd6RtuRecorder *self, const Rd6Inbox *inbox);

/* When a request to `node` was last answered twice; 0 if never. */
gint64 rd6_rtu_recorder_duplicate_us(const Rd6RtuRecorder *self, guint node);
