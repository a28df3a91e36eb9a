/* Finds the record of the axis that answers, and keeps it up to date with our own writes. It sets
 * the snapshot's `axis`, and lasts from one connection to the next. */
#pragma once

#include "unit/axis-shelf.h"
#include "unit/status.h"

typedef struct {
    Rd6Status *status;
    Rd6AxisShelf shelf;
    Rd6AxisRecord own;       /* it has no zeros while no axis is known to answer */
    gboolean is_shelved;     /* `own` is on the shelf */
    Rd6AxisRecord candidate; /* its id is empty if there is none */
    gboolean candidate_needs_preset;
    gboolean may_be_other; /* see Rd6AxisState */
    gboolean is_other;     /* the user said so, so the nameless records are not this unit's */
    Rd6Fingerprint met;    /* when the records were last searched */
    char previous_id[RD6_AXIS_ID_SIZE]; /* of the record whose history this epoch continues */
    char port[sizeof((Rd6Snapshot *)NULL)->port];
    gboolean in_doubt;  /* the unit was out of reach, so another may answer now */
    gboolean following; /* a change of the fingerprint is the result of our own write */
    Rd6AxisLabel assumed;
    gboolean assumed_is_for_next;
} Rd6Recognizer;

void rd6_recognizer_init(Rd6Recognizer *self, Rd6Status *status);
void rd6_recognizer_clear(Rd6Recognizer *self);
void rd6_recognizer_set_folder(Rd6Recognizer *self, const char *folder);

void rd6_recognizer_doubt(Rd6Recognizer *self);
/* The snapshot's identity or parameters are new. */
void rd6_recognizer_observe(Rd6Recognizer *self);

typedef enum {
    RD6_ZERO_AS_SEEN, /* lost if the fingerprint has changed */
    RD6_ZERO_LOST,
    RD6_ZERO_SET,
} Rd6ZeroResult;

/* Around a write that changes the fingerprint. `is_certain` says that its result was read. */
void rd6_recognizer_begin_write(Rd6Recognizer *self, const Rd6Params *expected);
void rd6_recognizer_end_write(Rd6Recognizer *self, Rd6ZeroResult result, gboolean is_certain);
void rd6_recognizer_note_save(Rd6Recognizer *self);

/* See the calls under "Knowing the axis" in unit.h. */
gboolean rd6_recognizer_label(Rd6Recognizer *self, const Rd6AxisLabel *label, GError **error);
void rd6_recognizer_assume(Rd6Recognizer *self, const Rd6AxisLabel *label);
gboolean rd6_recognizer_answer(Rd6Recognizer *self, gboolean is_candidate, GError **error);
void rd6_recognizer_begin_epoch(Rd6Recognizer *self);
void rd6_recognizer_lose_zero(Rd6Recognizer *self, Rd6Fingerprint before);
