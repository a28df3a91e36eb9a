/* The unit's parameters as last read or written, and which of them are not saved. It sets the
 * snapshot's `params` and `unsaved`. */
#pragma once

#include "unit/recognizer.h"

typedef struct {
    Rd6Status *status;
    Rd6Recognizer *recognizer;
    Rd6Params saved;
    Rd6ParamSet written;
    gint64 read_us;
} Rd6ParamStore;

/* From the values of RD6_BLOCK_PARAMETERS. */
void rd6_param_store_accept(Rd6ParamStore *self, const gint64 *values);
gboolean rd6_param_store_is_recent(Rd6ParamStore *self);
/* These are about to be written. */
void rd6_param_store_touch(Rd6ParamStore *self, Rd6ParamSet set);
void rd6_param_store_set(Rd6ParamStore *self, Rd6ParamId id, gint64 value);
/* The unit has saved what was written, or has lost it. */
void rd6_param_store_forget_writes(Rd6ParamStore *self);
