/* The parameters of a drive that are not in its model's table: reading them by their numbers, and
 * comparing them. They are never written. */
#pragma once

#include "base/decimal.h"
#include "unit/unit.h"

typedef struct {
    guint number; /* see RD6_MENU() */
    Rd6Decimal value;
} Rd6Listed;

/* Lets another thread follow a long reading, and end it. */
typedef struct {
    void (*report)(guint done, guint total, gpointer data); /* may be NULL */
    gpointer data;
    GCancellable *cancellable; /* may be NULL */
} Rd6ListingProgress;

/* An empty array of Rd6Listed. */
GArray *rd6_listing_new(void);

/* Asks for each number of each menu, which takes up to a minute, and gives those that answer. It is
 * empty for a model without menus. `progress` may be NULL. Fails with RD6_ERROR_STOPPED if it is
 * cancelled, or if the unit's ticket becomes void. */
GArray *rd6_listing_read(Rd6Unit *unit, const Rd6ListingProgress *progress, GError **error);

typedef struct {
    guint number;
    Rd6Decimal wanted, held; /* `held` may be RD6_NO_VALUE */
} Rd6ListedDifference;

/* Reads the numbers of `listing` (may be NULL) in the same way, but for known measurements. Gives
 * an array of Rd6ListedDifference. */
GArray *rd6_listing_compare(Rd6Unit *unit, const GArray *listing,
                            const Rd6ListingProgress *progress, GError **error);
