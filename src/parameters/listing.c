#include "parameters/listing.h"

#include "base/error.h"
#include "base/i18n.h"
#include "model/values.h"

GArray *rd6_listing_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(Rd6Listed));
}

static gboolean go_on(Rd6Unit *unit, const Rd6ListingProgress *progress, guint done, guint total,
                      GError **error)
{
    if (progress != NULL && progress->report != NULL)
        progress->report(done, total, progress->data);
    if (progress != NULL && g_cancellable_is_cancelled(progress->cancellable))
        return rd6_fail(error, RD6_ERROR_STOPPED, _("Cancelled."));
    return rd6_unit_check_ticket(unit, error);
}

GArray *rd6_listing_read(Rd6Unit *unit, const Rd6ListingProgress *progress, GError **error)
{
    const Rd6Model *model = rd6_unit_get_snapshot(unit)->model;
    guint in_menu = model->menus != NULL ? model->menus->last_in_menu + 1 : 0;
    guint total = model->menus != NULL ? model->menus->last_menu * in_menu : 0;
    g_autoptr(GArray) listing = rd6_listing_new();

    for (guint i = 0; i < total; i++) {
        Rd6Listed listed = {RD6_MENU(1 + i / in_menu, i % in_menu)};

        if (rd6_param_by_number(model, listed.number) != RD6_NO_PARAM)
            continue;
        if (!go_on(unit, progress, i, total, error) ||
            !rd6_unit_read_number(unit, listed.number, &listed.value, error))
            return NULL;
        if (listed.value != RD6_NO_VALUE)
            g_array_append_val(listing, listed);
    }
    return g_steal_pointer(&listing);
}

GArray *rd6_listing_compare(Rd6Unit *unit, const GArray *listing,
                            const Rd6ListingProgress *progress, GError **error)
{
    g_autoptr(GArray) differences = g_array_new(FALSE, FALSE, sizeof(Rd6ListedDifference));

    for (guint i = 0; listing != NULL && i < listing->len; i++) {
        Rd6Listed listed = g_array_index(listing, Rd6Listed, i);
        Rd6ListedDifference difference = {listed.number, listed.value};

        if (rd6_number_is_measured(rd6_unit_get_snapshot(unit)->model, listed.number))
            continue;
        if (!go_on(unit, progress, i, listing->len, error) ||
            !rd6_unit_read_number(unit, listed.number, &difference.held, error))
            return NULL;
        if (!rd6_decimal_equal(difference.wanted, difference.held))
            g_array_append_val(differences, difference);
    }
    return g_steal_pointer(&differences);
}
