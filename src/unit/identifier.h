/* Finds out what the device is and who controls it, on connecting and after any doubt. It sets the
 * snapshot's `identity` and `fits_model`. */
#pragma once

#include "unit/readings.h"

typedef struct {
    Rd6Status *status;
    Rd6ControlWord *control_word;
    Rd6Readings *readings;
    Rd6Params confirmed; /* unexpected values that the user accepts; its model is NULL if none */
    gint64 reopen_us;    /* the next attempt at a port that has gone */
    gint64 polled_us;    /* when the latest poll that brought a reading began; 0 if none has */
} Rd6Identifier;

/* Reads the device whole. */
gboolean rd6_identifier_identify(Rd6Identifier *self, GError **error);
/* The same, but the values that the device holds now do not count against it. */
gboolean rd6_identifier_assume_model(Rd6Identifier *self, GError **error);
/* One turn at getting a lost connection back. TRUE if it brought a reading. */
gboolean rd6_identifier_recover(Rd6Identifier *self, GError **error);
