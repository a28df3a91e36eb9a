/* What we keep about one axis: its label, and the fingerprints that its unit may show. */
#pragma once

#include "unit/axis.h"

#define RD6_MAX_AXIS_ZEROS 8

typedef struct {
    Rd6Fingerprint fingerprint;
    gboolean needs_preset;
    gboolean may_be_saved; /* a power cycle may bring it back */
} Rd6AxisZero;

typedef struct {
    char id[RD6_AXIS_ID_SIZE];
    Rd6AxisLabel label;
    Rd6AxisZero zeros[RD6_MAX_AXIS_ZEROS]; /* the latest first */
    guint n_zeros;                         /* at least 1 */
    gboolean is_writing;                   /* a write has begun, and its result was not seen */
    Rd6Fingerprint expected;               /* after that write; its offset is only a guess */
} Rd6AxisRecord;

typedef enum {
    RD6_MATCH_NONE,
    RD6_MATCH_LIKELY, /* somebody else changed the scaling, or we did not see a write end */
    RD6_MATCH_MIXED,  /* a power cycle kept some of our writes and lost others */
    RD6_MATCH_EXACT,
} Rd6AxisMatch;

/* `*needs_preset` says how the zero is if the unit is this axis's. */
Rd6AxisMatch rd6_axis_record_match(const Rd6AxisRecord *self, Rd6Fingerprint fingerprint,
                                   gboolean *needs_preset);

/* Makes `zero` the latest, and drops those that cannot come back. */
void rd6_axis_record_follow(Rd6AxisRecord *self, Rd6AxisZero zero);

/* All but the id, which is the file's name. Loading fails with RD6_ERROR_FILE. */
char *rd6_axis_record_to_text(const Rd6AxisRecord *self);
gboolean rd6_axis_record_load(Rd6AxisRecord *self, const char *path, GError **error);
