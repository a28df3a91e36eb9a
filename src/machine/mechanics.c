#include "machine/mechanics.h"

#include "base/i18n.h"

static gboolean differ(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot)
{
    return rd6_axis_labels_conflict(
        &(Rd6AxisLabel){.travel_per_turn = machine->axes[axis].travel_per_turn},
        &(Rd6AxisLabel){.travel_per_turn = snapshot->axis.recorded_travel});
}

char *rd6_machine_explain_mechanics(const Rd6Machine *machine, guint axis,
                                    const Rd6Snapshot *snapshot)
{
    if (!differ(machine, axis, snapshot))
        return NULL;
    return g_strdup_printf(
        _("The machine file gives %s per turn, and this value is used. The axis was set up with %s "
          "per turn. Correct the machine, or confirm the unit."),
        rd6_length_text(machine->axes[axis].travel_per_turn).text,
        rd6_length_text(snapshot->axis.recorded_travel).text);
}

gboolean rd6_machine_impose_mechanics(const Rd6Machine *machine, guint axis, Rd6Unit *unit,
                                      GError **error)
{
    Rd6AxisLabel label = rd6_machine_axis_label(machine, axis);

    return !differ(machine, axis, rd6_unit_get_snapshot(unit)) ||
           rd6_unit_label_axis(unit, &label, error);
}
