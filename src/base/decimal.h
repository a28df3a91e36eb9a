/* Decimal numbers that are never rounded to binary fractions, and that remember how many decimals
 * they were written with. Also the numbers MENU.PARAMETER, by which a drive names its values. */
#pragma once

#include "base/number.h"

/* Digits and decimals in one integer, so that it travels like any other value. 1.30 and 1.3 are
 * different integers: compare their values with rd6_decimal_equal(). */
typedef gint64 Rd6Decimal;

/* Of a parameter that the unit does not have. Only _equal() and _exact_text() take it. */
#define RD6_NO_VALUE G_MININT64

/* `digits` without the point: 130 and 2 give 1.30. */
Rd6Decimal rd6_decimal_make(gint64 digits, guint decimals);
guint rd6_decimal_places(Rd6Decimal value);
/* Its digits at `decimals` decimals, which may be six at most. It is rounded if it has more. */
gint64 rd6_decimal_scale(Rd6Decimal value, guint decimals);
/* Whether that loses nothing. */
gboolean rd6_decimal_fits(Rd6Decimal value, guint decimals);
gboolean rd6_decimal_equal(Rd6Decimal a, Rd6Decimal b);

/* A point or a comma, and 11 digits at most. Fails with RD6_ERROR_INVALID. */
gboolean rd6_decimal_parse(const char *text, Rd6Decimal *value, GError **error);
/* "1.30"; "-" for RD6_NO_VALUE. */
Rd6Number rd6_decimal_exact_text(Rd6Decimal value);

/* 7.10 is RD6_MENU(7, 10). */
#define RD6_MENU(menu, parameter) ((menu)*100 + (parameter))

/* Refuses "7.1", which may mean 7.01 or 7.10. Fails with RD6_ERROR_INVALID. */
gboolean rd6_menu_parse(const char *text, guint *number, GError **error);
Rd6Number rd6_menu_text(guint number);
