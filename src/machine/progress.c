#include "machine/progress.h"

#include "base/i18n.h"

static const struct {
    const char *key, *label;
} phases[] = {
    [RD6_AXIS_CHECKING] = {"checking", N_("Being checked")},
    [RD6_AXIS_WAITING] = {"waiting", N_("Waiting")},
    [RD6_AXIS_MOVING] = {"moving", N_("Moving")},
    [RD6_AXIS_ARRIVED] = {"arrived", N_("Arrived")},
    [RD6_AXIS_NOT_MOVED] = {"not-moved", N_("Not moved")},
    [RD6_AXIS_HALTED] = {"halted", N_("Interrupted")},
    [RD6_AXIS_FAILED] = {"failed", N_("Fault")},
};

const char *rd6_axis_phase_key(Rd6AxisPhase phase)
{
    return phases[phase].key;
}

const char *rd6_axis_phase_label(Rd6AxisPhase phase)
{
    return _(phases[phase].label);
}
