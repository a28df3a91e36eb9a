/* Limit switches as positions on the machine. The unit holds them as distances from its preset, so
 * they would move with every new zero. */
#pragma once

#include "parameters/change.h"
#include "unit/snapshot.h"

/* A side without a limit switch has its value from here, and the widest delta in the unit. */
#define RD6_NO_LIMITS ((Rd6Limits){G_MININT64, G_MAXINT64})

static inline gboolean rd6_limit_is_set(gint64 limit)
{
    return limit != G_MININT64 && limit != G_MAXINT64;
}

static inline gboolean rd6_limits_equal(Rd6Limits a, Rd6Limits b)
{
    return a.negative == b.negative && a.positive == b.positive;
}

static inline gboolean rd6_limits_contain(Rd6Limits limits, gint64 position)
{
    return position >= limits.negative && position <= limits.positive;
}

Rd6Limits rd6_limits_of(const Rd6Params *params);

/* Why they may not protect the machine, as a translated sentence; NULL if they do. */
const char *rd6_limits_explain_distrust(const Rd6Snapshot *snapshot);

/* The same places after the position `from` has become `to`, and each pulse `factor` pulses. A
 * negative factor is a reversed direction. A limit between two pulses goes to the inner one. */
Rd6Limits rd6_limits_carry(Rd6Limits limits, gint64 from, gint64 to, double factor);

/* Adds the deltas that give `limits` with the preset and scaling of `change`, or else the unit's. A
 * limit on the wrong side of the preset is put at the preset. Fails with RD6_ERROR_INVALID. */
gboolean rd6_change_set_limits(Rd6ParamChange *change, const Rd6Snapshot *snapshot,
                               Rd6Limits limits, GError **error);

/* "5.00 mm", or "not set". */
Rd6LengthText rd6_limit_format(const Rd6Snapshot *snapshot, gint64 limit);
