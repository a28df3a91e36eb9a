#include "machine/overview.h"

#include "base/i18n.h"
#include "machine/sightings.h"

static char *alarms_text(const Rd6Model *model, guint alarms)
{
    return alarms != 0 ? rd6_bits_describe(model->alarms, alarms) : g_strdup(_("None"));
}

static Rd6AxisOverview only_state(const char *state)
{
    return (Rd6AxisOverview){g_strdup(""), g_strdup(state), g_strdup(""), g_strdup("")};
}

static Rd6AxisOverview last_seen(const Rd6Machine *machine, guint axis)
{
    Rd6Sighting seen;

    if (!rd6_sighting_load(machine, axis, &seen))
        return only_state(_("Not seen yet"));

    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(seen.unix_us / G_USEC_PER_SEC);
    g_autofree char *date = g_date_time_format(time, "%Y-%m-%d %H:%M");
    return (Rd6AxisOverview){g_strdup(rd6_scale_format(seen.scale, seen.position).text),
                             g_strdup_printf(_("Last seen %s"), date),
                             alarms_text(machine->axes[axis].model, seen.alarms),
                             g_strdup(seen.needs_preset ? _("No longer valid") : _("Valid"))};
}

static const char *zero_text(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot)
{
    if (snapshot->axis.needs_preset)
        return _("No longer valid");
    return rd6_machine_check_unit(machine, axis, snapshot, NULL) ? _("Valid") : _("Changed");
}

Rd6AxisOverview rd6_axis_overview(const Rd6Machine *machine, guint axis,
                                  const Rd6Snapshot *snapshot)
{
    if (snapshot == NULL || snapshot->link != RD6_LINK_ONLINE) {
        if (machine->axes[axis].is_visited)
            return last_seen(machine, axis);
        return only_state(snapshot != NULL && snapshot->link == RD6_LINK_SILENT
                              ? _("No reply")
                              : _("Not connected"));
    }
    if (!snapshot->has_params)
        return only_state(_("Another device"));

    Rd6Scale scale = rd6_machine_axis_scale(machine, axis, snapshot);
    gboolean runs = snapshot->moving || (snapshot->reading.states & RD6_STATE_RUNNING);
    return (Rd6AxisOverview){g_strdup(rd6_scale_format(scale, snapshot->reading.position).text),
                             g_strdup(runs ? _("Moving") : _("Standstill")),
                             alarms_text(snapshot->model, snapshot->reading.alarms),
                             g_strdup(zero_text(machine, axis, snapshot))};
}

void rd6_axis_overview_clear(Rd6AxisOverview *overview)
{
    g_free(overview->position);
    g_free(overview->state);
    g_free(overview->alarms);
    g_free(overview->zero);
}
