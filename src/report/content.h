/* What goes into a commissioning report. */
#pragma once

#include "journal/reader.h"
#include "program/program.h"
#include "record/history.h"

/* Longer lists are cut, and the report says so. */
#define RD6_REPORT_MAX_EVENTS 200
#define RD6_REPORT_MAX_STEPS 500
#define RD6_REPORT_MAX_MOVES 4

/* Everything is borrowed. */
typedef struct {
    /* As typed. A NULL leaves room to write by hand. */
    const char *machine, *axis, *technician, *notes;

    const Rd6Snapshot *snapshot; /* of a unit that is online; its last reading dates the report */
    Rd6Clock *clock;             /* the snapshot's */
    gboolean simulated;
    Rd6Scale scale;
    const Rd6JournalView *journal; /* the axis's; may be NULL */

    /* What only a window has; each may be NULL. With a history comes the line's quality. Events and
     * a capture from before the present connection may be another unit's, and are left out. */
    const Rd6History *history;
    const Rd6Capture *capture;
    const Rd6Program *program;
    const char *program_title;
    gboolean program_modified;
    Rd6Scale program_scale;
} Rd6Report;
