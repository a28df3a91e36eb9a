/* The counts of a line, and what its recent faults suggest. */
#pragma once

#include "base/i18n.h"
#include "bus/frame.h"

#define RD6_ADVICE_DUPLICATE                                                                       \
    N_("Requests are answered twice, so two units probably share one node address. Give each "     \
       "unit its own address.")
#define RD6_ADVICE_DAMAGED                                                                         \
    N_("Replies arrive damaged. Check the parity, the baud rate, and the cable's shield and "      \
       "termination. Make sure that no two units share one address.")

typedef struct {
    Rd6LineCounts counts;
    guint32 recent[RD6_N_FRAME_KINDS];    /* by kind; a bit for each of the latest requests */
    gint64 latest_us;                     /* the time of the latest frame */
    gint64 other_master_us, duplicate_us; /* the latest frame of that kind; 0 if none */
    const char *port_advice;              /* what the port itself found wrong; interned, or NULL */
} Rd6Health;

void rd6_health_count(Rd6Health *health, const Rd6Frame *frame);

/* Why nothing but a halt may be written at `now_us` to a node that last answered twice at
 * `duplicate_us`. Untranslated; NULL if we are alone. */
const char *rd6_health_rival(const Rd6Health *health, gint64 duplicate_us, gint64 now_us);

/* Whether another master still counts as present, but has not been heard for a while. */
gboolean rd6_health_other_master_is_fading(const Rd6Health *health, gint64 now_us);

/* The likely cause of a fault that persists, untranslated; NULL if there is none. */
const char *rd6_health_advice(const Rd6Health *health);
