/* Telling a unit which axis it drives. */
#include "unit/unit-private.h"

#include "base/i18n.h"

char *rd6_user_records_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), GETTEXT_PACKAGE, "axes", NULL);
}

void rd6_unit_keep_records(Rd6Unit *unit, const char *folder)
{
    rd6_recognizer_set_folder(&unit->recognizer, folder);
}

static gboolean published(Rd6Unit *unit, gboolean result)
{
    rd6_status_publish(&unit->status);
    return result;
}

gboolean rd6_unit_label_axis(Rd6Unit *unit, const Rd6AxisLabel *label, GError **error)
{
    return rd6_status_allows(&unit->status, RD6_NEED_PARAMS, error) &&
           (!rd6_travel_is_known(label->travel_per_turn) ||
            rd6_travel_check(label->travel_per_turn, error)) &&
           published(unit, rd6_recognizer_label(&unit->recognizer, label, error));
}

void rd6_unit_assume_axis(Rd6Unit *unit, const Rd6AxisLabel *label)
{
    rd6_recognizer_assume(&unit->recognizer, label);
    rd6_status_publish(&unit->status);
}

gboolean rd6_unit_confirm_axis(Rd6Unit *unit, GError **error)
{
    return rd6_status_allows(&unit->status, RD6_NEED_PARAMS, error) &&
           published(unit, rd6_recognizer_answer(&unit->recognizer, TRUE, error));
}

gboolean rd6_unit_refuse_axis(Rd6Unit *unit, GError **error)
{
    return rd6_status_allows(&unit->status, RD6_NEED_PARAMS, error) &&
           published(unit, rd6_recognizer_answer(&unit->recognizer, FALSE, error));
}

void rd6_unit_change_axis(Rd6Unit *unit)
{
    rd6_recognizer_begin_epoch(&unit->recognizer);
    rd6_status_publish(&unit->status);
}

gboolean rd6_unit_lose_zero(Rd6Unit *unit, Rd6Fingerprint before, GError **error)
{
    if (!rd6_status_allows(&unit->status, RD6_NEED_PARAMS, error))
        return FALSE;
    rd6_recognizer_lose_zero(&unit->recognizer, before);
    return published(unit, TRUE);
}
