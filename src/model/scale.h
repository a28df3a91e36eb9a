/* Pulses as millimetres, inches or degrees. */
#pragma once

#include "base/number.h"

typedef enum {
    RD6_LENGTH_PULSES,
    RD6_LENGTH_MM,
    RD6_LENGTH_INCH,
    RD6_LENGTH_DEGREE,
    RD6_N_LENGTH_UNITS,
} Rd6LengthUnit;

typedef struct {
    Rd6LengthUnit unit;
    double per_pulse; /* above 0 */
} Rd6Scale;

#define RD6_SCALE_PULSES ((Rd6Scale){RD6_LENGTH_PULSES, 1})

/* `travel_per_turn` is the machine's travel, in `unit`, for one turn of the unit's shaft. It stays
 * true when the scaling changes. Gives pulses if either figure is not above 0. */
Rd6Scale rd6_scale_make(Rd6LengthUnit unit, double travel_per_turn, gint64 distance_per_revolution);

const char *rd6_length_unit_key(Rd6LengthUnit unit);    /* "pulses", "mm", "inch", "degree" */
const char *rd6_length_unit_symbol(Rd6LengthUnit unit); /* translated */
/* An untranslated unit symbol as it follows `value`: "1 pulse", "2 pulses". It may be NULL. */
const char *rd6_symbol_for(gint64 value, const char *symbol);

/* Enough decimals to tell neighbouring pulses apart, so that text reads back as the same pulses. */
int rd6_scale_decimals(Rd6Scale scale);

/* Without the unit's symbol. Here and below, a zeroed scale gives pulses. */
Rd6Number rd6_scale_text(Rd6Scale scale, gint64 pulses);

typedef struct {
    char text[64];
} Rd6LengthText;

/* "12.50 mm" or "1250 pulses", for "%s" in a message. */
Rd6LengthText rd6_scale_format(Rd6Scale scale, gint64 pulses);

/* The same, but pulses are a bare number. */
Rd6LengthText rd6_scale_brief(Rd6Scale scale, gint64 pulses);

/* "12.50 mm (1250 pulses)", or "1250 pulses". */
char *rd6_scale_describe(Rd6Scale scale, gint64 pulses);

/* A number in the scale's unit, rounded to the nearest pulse. Fails with RD6_ERROR_INVALID. */
gboolean rd6_scale_parse(Rd6Scale scale, const char *text, gint64 *pulses, GError **error);
