/* The commands that act on the whole line. */
#include "base/number.h"
#include "sim/command-tables.h"

#include <string.h>

#define MAX_GAP_US 20000

static gboolean run_cable(const Rd6SimCall *call, GError **error)
{
    Rd6SimWire *wire = call->wire;

    if (!rd6_sim_parse_pair(call->arguments[0], "in", "out", &wire->cable_out, error))
        return FALSE;
    for (gsize i = 0; wire->cable_out && i < wire->unit_count; i++)
        rd6_sim_adapter_cut(&wire->adapter, &wire->units[i], call->now_us);
    return TRUE;
}

static gboolean run_adapter(const Rd6SimCall *call, GError **error)
{
    if (!rd6_sim_parse_pair(call->arguments[0], "in", "out", &call->sim->adapter_out, error))
        return FALSE;
    call->sim->unpluggings += call->sim->adapter_out;
    return TRUE;
}

static gboolean run_echo(const Rd6SimCall *call, GError **error)
{
    return rd6_sim_parse_pair(call->arguments[0], "off", "on", &call->wire->echo, error);
}

static gboolean run_bursts(const Rd6SimCall *call, GError **error)
{
    return rd6_sim_parse_pause(call->arguments[0], &call->wire->adapter.burst_us, error);
}

static gboolean run_gaps(const Rd6SimCall *call, GError **error)
{
    gint64 from_end = 0;

    if ((call->arguments[1] != NULL &&
         !rd6_sim_parse_range(call->arguments[1], 1, RD6_SIM_FRAME_BYTES, &from_end, error)) ||
        !rd6_sim_parse_range(call->arguments[0], 0, MAX_GAP_US, &call->wire->gap_us, error))
        return FALSE;
    call->wire->gap_from_end = from_end;
    return TRUE;
}

static gboolean run_fault(const Rd6SimCall *call, GError **error)
{
    const char *amount = call->arguments[1] != NULL ? call->arguments[1] : "1";
    gint64 count = strcmp(amount, "always") == 0 ? G_MAXINT64 : 0;
    guint kind = 0;

    if (!rd6_sim_parse_choice(call->arguments[0], rd6_sim_fault_keys, &kind, error))
        return FALSE;
    if (count == 0 && strcmp(amount, "off") != 0 &&
        !rd6_sim_parse_range(amount, 0, G_MAXINT32, &count, error))
        return FALSE;
    call->wire->faults.left[kind] = count;
    return TRUE;
}

static gboolean run_noise(const Rd6SimCall *call, GError **error)
{
    Rd6SimFaults *faults = &call->wire->faults;
    double percent = 0;
    gint64 seed = 1;

    if (!rd6_parse_decimal(call->arguments[0], &percent, error))
        return FALSE;
    if (percent < 0 || percent > 100)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The noise must be from 0 to 100 percent."));
    if (call->arguments[1] != NULL &&
        !rd6_sim_parse_range(call->arguments[1], 0, G_MAXUINT32, &seed, error))
        return FALSE;
    faults->noise_percent = percent;
    g_rand_set_seed(faults->random, (guint32)seed);
    return TRUE;
}

static gboolean run_other_master(const Rd6SimCall *call, GError **error)
{
    char **arguments = call->arguments;
    gboolean off = strcmp(arguments[0], "off") == 0;
    gboolean collides = FALSE;
    gint64 node = 0;
    gint64 period_ms = 200;

    if (!off && !rd6_sim_parse_range(arguments[0], 1, RD6_MAX_NODE, &node, error))
        return FALSE;
    if (arguments[1] != NULL &&
        (!rd6_sim_parse_range(arguments[1],
                              call->wire->pace.protocol == RD6_PROTOCOL_PROFIBUS ? 0 : 50, 60000,
                              &period_ms, error) ||
         (arguments[2] != NULL &&
          !rd6_sim_parse_pair(arguments[2], "turns", "collide", &collides, error))))
        return FALSE;
    call->wire->other = (Rd6SimOtherMaster){
        .node = (guint)node,
        .period_us = RD6_MS(period_ms),
        .collides = collides,
        .due_us = call->now_us,
    };
    return TRUE;
}

static gboolean run_clear(const Rd6SimCall *call, GError **error)
{
    Rd6SimWire *wire = call->wire;

    call->sim->adapter_out = wire->cable_out = wire->echo = FALSE;
    wire->adapter.burst_us = wire->gap_us = 0;
    wire->other = (Rd6SimOtherMaster){0};
    wire->faults = (Rd6SimFaults){.random = wire->faults.random};
    for (Rd6SimUnit *unit = wire->units; unit < wire->units + wire->unit_count; unit++) {
        unit->axis.jammed = FALSE;
        unit->alarm_causes = 0;
        unit->boot.cut = RD6_SIM_CUT_NONE;
        unit->delay_us = unit->flash_pause_us = unit->deaf_after_reply_us = 0;
        unit->busy = (Rd6SimBusy){0};
        if (!unit->drive.is_fitted)
            unit->line.node = unit->name;
        rd6_sim_unit_set_power(unit, TRUE);
    }
    return TRUE;
}

const Rd6SimCommand rd6_sim_line_commands[] = {
    {"cable", "out|in", 1, 1, run_cable, N_("Unplug the cable; the port stays open")},
    {"adapter", "out|in", 1, 1, run_adapter, N_("Unplug the adapter; the port disappears")},
    {"echo", "on|off", 1, 1, run_echo, N_("Return each request to its sender")},
    {"bursts", "MS", 1, 1, run_bursts, N_("Deliver replies in bursts; 0 ends it")},
    {"gaps", "MICROSECONDS [COUNT]", 1, 2, run_gaps,
     N_("Pause between all characters of a reply, or before the last COUNT")},
    {"fault", "KIND [COUNT|always|off]", 1, 2, run_fault,
     N_("Apply a fault to the next transactions")},
    {"noise", "PERCENT [SEED]", 1, 2, run_noise, N_("Apply faults to transactions at random")},
    {"other-master", "NODE|off [MS [turns|collide]]", 1, 3, run_other_master,
     N_("Let another master poll this node")},
    {"clear", "", 0, 0, run_clear, N_("End every fault")},
    {NULL},
};
