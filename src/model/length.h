/* A length as people type it: 12.5mm, 12,5 mm, 0.5in, 90deg, or a bare number of pulses. An axis's
 * mechanics are a length too, its travel per turn; one in pulses, or zeroed, means "not known". */
#pragma once

#include "model/parameters.h"
#include "model/scale.h"

typedef struct {
    Rd6LengthUnit unit;
    double value;
} Rd6Length;

#define RD6_NO_TRAVEL ((Rd6Length){RD6_LENGTH_PULSES, 0})
#define RD6_MIN_TRAVEL 0.000001
#define RD6_MAX_TRAVEL 1000000.0

/* These fail with RD6_ERROR_INVALID. A travel per turn needs a unit, and must be above 0. */
gboolean rd6_length_parse(const char *text, Rd6Length *length, GError **error);
gboolean rd6_travel_parse(const char *text, Rd6Length *travel_per_turn, GError **error);
gboolean rd6_travel_check(Rd6Length travel_per_turn, GError **error);

/* Converts between millimetres and inches. Any other length stays as it is. */
Rd6Length rd6_length_in(Rd6Length length, Rd6LengthUnit unit);
/* To the nearest pulse; millimetres and inches convert into each other. Fails with
 * RD6_ERROR_INVALID if `scale` is in pulses or of another kind, unless `length` is in pulses. */
gboolean rd6_length_to_pulses(Rd6Length length, Rd6Scale scale, gint64 *pulses, GError **error);
/* With the decimals of rd6_scale_decimals(), so that it converts back to the same pulses. */
Rd6Length rd6_length_from_pulses(Rd6Scale scale, gint64 pulses);

/* "12.5 mm", or "1250" for pulses: for files, and the same in every language. */
Rd6LengthText rd6_length_text(Rd6Length length);

static inline gboolean rd6_travel_is_known(Rd6Length travel_per_turn)
{
    return travel_per_turn.unit != RD6_LENGTH_PULSES;
}

/* 25.4 mm equals 1 in. */
gboolean rd6_travel_equal(Rd6Length a, Rd6Length b);
/* Whether both are known, and differ. */
gboolean rd6_travels_conflict(Rd6Length a, Rd6Length b);
/* At the scaling in `params`; pulses if the travel is not known. */
Rd6Scale rd6_travel_scale(Rd6Length travel_per_turn, const Rd6Params *params);
/* A parameter's value for a table: "1250 (12.50 mm)" if it is a length and the travel is known,
 * else the bare number. */
Rd6LengthText rd6_travel_param_text(Rd6Length travel_per_turn, const Rd6Params *params,
                                    Rd6ParamId id);
