/* A stretch of a trace that was kept for a reason, with the figures of its moves. It is counted,
 * and does not change once it is handed out. */
#pragma once

#include "record/figures.h"

typedef enum {
    RD6_CAPTURE_MOVE,
    RD6_CAPTURE_TEST,
    RD6_CAPTURE_TRIGGER,
    RD6_CAPTURE_EVENT,
    RD6_CAPTURE_FILE,
} Rd6CaptureKind;

typedef struct {
    Rd6CaptureKind kind;
    Rd6Trace *trace; /* never empty */
    gint64 zero_us;  /* the start, the trigger or the event: 0 on its time axis */
    GArray *moves;   /* Rd6Figures; may be empty */
    gboolean has_params;
    Rd6Params params; /* at zero */
} Rd6Capture;

/* Takes `trace`, and gives NULL if it is empty. `params` may be NULL. A move's, a test's and a
 * file's zero is the start of its first move, if it has one. */
Rd6Capture *rd6_capture_new(Rd6CaptureKind kind, Rd6Trace *trace, gint64 zero_us,
                            const Rd6Params *params);
Rd6Capture *rd6_capture_ref(Rd6Capture *capture);
void rd6_capture_unref(Rd6Capture *capture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Capture, rd6_capture_unref)
/* Puts a reference to `capture`, which may be NULL, in the place of another. */
void rd6_capture_set(Rd6Capture **place, Rd6Capture *capture);

/* "Test move at 14:02:11" */
char *rd6_capture_describe(const Rd6Capture *capture);
/* "Kp 80, Ki 10, 2000 rpm, ramps 10/10 rev/s²"; NULL if they are unknown. */
char *rd6_capture_describe_tuning(const Rd6Capture *capture);
/* Where the axis was at zero. */
gint32 rd6_capture_get_origin(const Rd6Capture *capture);
