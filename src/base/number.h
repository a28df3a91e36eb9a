/* Numbers as people type them, read and written the same way in every locale. */
#pragma once

#include <glib.h>

/* Room for any number that the functions below write. */
typedef struct {
    char text[40];
} Rd6Number;

/* A whole number with an optional sign (also U+2212) and spaces around it. "1.500" and "1,500"
 * are refused: they are 1500 to some and 1.5 to others. Fails with RD6_ERROR_INVALID. */
gboolean rd6_parse_integer(const char *text, gint64 *value, GError **error);

/* The same with at most one decimal point or decimal comma. No exponent, no digit groups. */
gboolean rd6_parse_decimal(const char *text, double *value, GError **error);

/* For "%s" in a translated message, where G_GINT64_FORMAT cannot be used. */
Rd6Number rd6_integer_text(gint64 value);

/* Exactly `decimals` digits after a point, and never "-0". */
Rd6Number rd6_fixed_text(double value, int decimals);

/* The same without trailing zeros. */
Rd6Number rd6_decimal_text(double value, int max_decimals);
