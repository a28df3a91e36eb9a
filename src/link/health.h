/* The counts of a line, and what its recent faults suggest. */
#pragma once

#include "link/frame.h"

typedef struct {
    Rd6LineCounts counts;
    guint32 recent[RD6_FRAME_LATE + 1]; /* by kind; a bit for each of the latest requests */
} Rd6Health;

void rd6_health_count(Rd6Health *health, const Rd6Frame *frame);

/* The likely cause of a fault that persists, untranslated; NULL if there is none. */
const char *rd6_health_advice(const Rd6Health *health);
