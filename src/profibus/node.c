#include "profibus/node.h"

#include "base/error.h"
#include "profibus/channel.h"

#define DIAGNOSIS_PERIOD_US RD6_MS(1000)
#define MAX_COMMANDS 4

typedef struct {
    const Rd6Location *location;
    gint64 value;
} Command;

struct Rd6DpNode {
    Rd6DpCyclic cyclic;
    gint64 preset; /* the latest that we set, for an encoder that does not report it */

    /* These belong to one start-up. */
    guint start;
    GError *untold;
    Rd6DpChannel channel;
    gint64 pc_control;
    Command commands[MAX_COMMANDS];
};

Rd6DpNode *rd6_dp_node_new(Rd6Fdl *fdl, guint address, const Rd6DpPlan *plan)
{
    Rd6DpNode *node = g_new0(Rd6DpNode, 1);

    node->cyclic.slave = (Rd6DpSlave){fdl, address};
    node->cyclic.plan = *plan;
    return node;
}

void rd6_dp_node_free(Rd6DpNode *node)
{
    rd6_dp_cyclic_finish(&node->cyclic);
    g_clear_error(&node->untold);
    g_free(node);
}

/* One that has stopped answering is left to its watchdog. That one has left data exchange is kept
 * for its own next transfer. */
void rd6_dp_node_feed(Rd6DpNode *node)
{
    Rd6DpCyclic *cyclic = &node->cyclic;
    g_autoptr(GError) cause = NULL;

    if (cyclic->running && cyclic->answering &&
        rd6_fdl_now_us(cyclic->slave.fdl) - cyclic->inputs_us >= RD6_MS(RD6_DP_WATCHDOG_MS / 2) &&
        !rd6_dp_channel_advance(&node->channel, cyclic, TRUE, &cause) && !cyclic->running)
        node->untold = g_steal_pointer(&cause);
}

/* A slave that has restarted is no longer under PC control, so no old command reaches it. */
static gboolean start(Rd6DpNode *node, const Rd6Transfer *transfer, GError **error)
{
    node->cyclic.slave.timeout_ms = transfer->timeout_ms;
    if (node->untold != NULL)
        return rd6_fail_with(error, &node->untold);

    gboolean running = rd6_dp_cyclic_start(&node->cyclic, error);
    if (node->start != node->cyclic.starts)
        *node = (Rd6DpNode){node->cyclic, node->preset, node->cyclic.starts};
    return running;
}

static gboolean has_area(Rd6Block block, guint area)
{
    for (guint i = 0; i < block.count; i++) {
        if (block.locations[i].area == area)
            return TRUE;
    }
    return FALSE;
}

static Command *command_at(Rd6DpNode *node, const Rd6Location *location)
{
    Command *command = node->commands;

    while (command->location != NULL && command->location->address != location->address)
        command++;
    g_assert(command + 1 < node->commands + MAX_COMMANDS);
    return command;
}

static gint64 value_of(Rd6DpNode *node, const Rd6Location *location)
{
    const Rd6DpCyclic *cyclic = &node->cyclic;
    const Rd6DpProfile *profile = cyclic->plan.profile;
    guint address = location->address;
    Rd6Bytes bytes = {0};

    switch (location->area) {
    case RD6_AREA_DP_INPUTS:
        return rd6_dp_get(profile, location, &cyclic->cycle.inputs, address);
    case RD6_AREA_DP_OUTPUTS:
        return command_at(node, location)->value;
    case RD6_AREA_DP_CONTROL:
        return node->pc_control;
    case RD6_AREA_DP_CHANNEL:
        rd6_bytes_put(&bytes, 0, 4, node->channel.at[address].value);
        return rd6_dp_get(profile, location, &bytes, 4 - rd6_dp_size(location));
    case RD6_AREA_DP_PRESET:
        if (address == 0 || cyclic->diagnosis.length < address + 4)
            return node->preset;
        G_GNUC_FALLTHROUGH;
    default:
        return rd6_dp_get(profile, location, &cyclic->diagnosis, address);
    }
}

static gboolean fetch_reading(Rd6DpNode *node, Rd6Block block, gboolean shares_bus, GError **error)
{
    Rd6DpCyclic *cyclic = &node->cyclic;

    if (has_area(block, RD6_AREA_DP_DIAGNOSIS) &&
        !rd6_dp_cyclic_read_diagnosis(cyclic, DIAGNOSIS_PERIOD_US, error))
        return FALSE;
    if (has_area(block, RD6_AREA_DP_CHANNEL))
        return rd6_dp_channel_poll(&node->channel, cyclic, block, shares_bus, error);
    return rd6_dp_cyclic_turn(cyclic, FALSE, error);
}

/* The outputs cannot be read back. That the slave has acknowledged them for some cycles, while it
 * stayed in data exchange, takes the place of that. */
static gboolean fetch(Rd6DpNode *node, Rd6Block block, gboolean shares_bus, GError **error)
{
    Rd6DpCyclic *cyclic = &node->cyclic;

    if (has_area(block, RD6_AREA_DP_INPUTS))
        return fetch_reading(node, block, shares_bus, error);
    if (!has_area(block, RD6_AREA_DP_CHANNEL))
        return rd6_dp_cyclic_settle(cyclic, error) &&
               (has_area(block, RD6_AREA_DP_OUTPUTS) || has_area(block, RD6_AREA_DP_CONTROL) ||
                rd6_dp_cyclic_read_diagnosis(cyclic, 0, error));
    for (guint i = 0; i < block.count; i++) {
        if (!rd6_dp_channel_read(&node->channel, cyclic, block.locations[i].address, error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_dp_node_read(Rd6DpNode *node, Rd6Transfer *transfer, gboolean shares_bus,
                          GError **error)
{
    if (!start(node, transfer, error) || !fetch(node, transfer->block, shares_bus, error))
        return FALSE;
    for (guint i = 0; i < transfer->block.count; i++)
        transfer->values[i] = value_of(node, &transfer->block.locations[i]);
    transfer->sampled_us = node->cyclic.inputs_us;
    return TRUE;
}

/* Without PC control the outputs stay as they are: zero, or the Stop that we left with. */
static gboolean write_commands(Rd6DpNode *node, const Rd6Transfer *transfer, GError **error)
{
    Rd6DpCyclic *cyclic = &node->cyclic;
    Rd6Bytes before = cyclic->cycle.outputs;

    for (guint i = 0; i < transfer->block.count; i++) {
        const Rd6Location *location = &transfer->block.locations[i];
        if (location->area == RD6_AREA_DP_CONTROL)
            node->pc_control = transfer->values[i];
        else
            *command_at(node, location) = (Command){location, transfer->values[i]};
    }
    for (Command *at = node->commands; node->pc_control != 0 && at->location != NULL; at++)
        rd6_dp_put(cyclic->plan.profile, at->location, &cyclic->cycle.outputs,
                   at->location->address, at->value);
    if (!rd6_bytes_equal(&before, &cyclic->cycle.outputs))
        rd6_dp_cyclic_note_change(cyclic);
    return rd6_dp_cyclic_turn(cyclic, transfer->priority == RD6_URGENT, error);
}

static gboolean write_preset(Rd6DpNode *node, gint64 value, GError **error)
{
    Rd6DpCyclic *cyclic = &node->cyclic;

    rd6_bytes_put(&cyclic->cycle.outputs, 0, 4, value | RD6_ENCODER_SET_PRESET);
    rd6_dp_cyclic_note_change(cyclic);

    gboolean sent = rd6_dp_cyclic_settle(cyclic, error);
    rd6_bytes_put(&cyclic->cycle.outputs, 0, 4, value);
    rd6_dp_cyclic_note_change(cyclic);
    if (sent)
        node->preset = value;
    return sent;
}

/* All values go in one Set_Prm, since no order of single ones may be valid on the way. */
static gboolean write_prm(Rd6DpNode *node, const Rd6Transfer *transfer, GError **error)
{
    Rd6Bytes prm = node->cyclic.prm;

    for (guint i = 0; i < transfer->block.count; i++) {
        const Rd6Location *location = &transfer->block.locations[i];
        g_assert(location->prm_offset != 0);
        rd6_dp_put(node->cyclic.plan.profile, location, &prm, location->prm_offset,
                   transfer->values[i]);
    }
    return rd6_dp_cyclic_change_prm(&node->cyclic, &prm, error);
}

gboolean rd6_dp_node_write(Rd6DpNode *node, Rd6Transfer *transfer, GError **error)
{
    const Rd6Location *first = transfer->block.locations;

    if (!start(node, transfer, error))
        return FALSE;
    switch (first->area) {
    case RD6_AREA_DP_CHANNEL:
        g_assert(transfer->block.count == 1);
        /* Reading back shows the caller that nothing was written, and that control is lost. */
        return node->pc_control == 0 ||
               rd6_dp_channel_write(&node->channel, &node->cyclic, first->address,
                                    *transfer->values, error);
    case RD6_AREA_DP_PRESET:
        return write_preset(node, *transfer->values, error);
    case RD6_AREA_DP_DIAGNOSIS:
        return write_prm(node, transfer, error);
    default:
        return write_commands(node, transfer, error);
    }
}
