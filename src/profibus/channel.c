#include "profibus/channel.h"

#include "base/error.h"
#include "base/i18n.h"

#define ECHO_WAIT_US RD6_MS(500)
#define ECHO_WAIT_CYCLES 8
#define MAX_AGE_US RD6_MS(1500)
/* With other slaves on the bus, catching up takes so long that it would make the next values old.
 */
#define MAX_SHARED_AGE_US RD6_MS(10000)
#define FAVOUR 3 /* how much more often the values of every reading get their turn */

static guint asked_index(const Rd6DpCyclic *cyclic)
{
    return cyclic->cycle.outputs.bytes[RD6_CHANNEL_NUMBER];
}

static guint echoed_index(const Rd6DpCyclic *cyclic)
{
    return cyclic->cycle.inputs.bytes[RD6_CHANNEL_NUMBER] & RD6_CHANNEL_INDEX;
}

static void ask(Rd6DpCyclic *cyclic, guint number, gint64 value)
{
    rd6_bytes_put(&cyclic->cycle.outputs, RD6_CHANNEL_NUMBER, 1, number);
    rd6_bytes_put(&cyclic->cycle.outputs, RD6_CHANNEL_VALUE, 4, value);
}

static gboolean turn(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, gboolean urgent, GError **error)
{
    guint index = asked_index(cyclic);

    if (!rd6_dp_cyclic_turn(cyclic, urgent, error))
        return FALSE;
    if (echoed_index(cyclic) == index) {
        channel->at[index].value = rd6_bytes_get(&cyclic->cycle.inputs, RD6_CHANNEL_VALUE, 4);
        channel->at[index].read_us = cyclic->inputs_us;
    }
    return TRUE;
}

static gboolean await_echo(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, guint index, GError **error)
{
    gint64 until_us = rd6_fdl_now_us(cyclic->slave.fdl) + ECHO_WAIT_US;

    ask(cyclic, index, 0);
    for (guint cycles = 0; cycles < ECHO_WAIT_CYCLES || cyclic->inputs_us < until_us; cycles++) {
        if (!turn(channel, cyclic, FALSE, error))
            return FALSE;
        if (echoed_index(cyclic) == index)
            return TRUE;
    }
    ask(cyclic, cyclic->plan.profile->idle_index, 0);
    return rd6_fail(error, RD6_ERROR_EXCEPTION, _("Node %u does not report the parameter 0x%02X."),
                    cyclic->slave.node, index);
}

gboolean rd6_dp_channel_read(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, guint index,
                             GError **error)
{
    guint idle = cyclic->plan.profile->idle_index;

    /* While the inputs still show this index, they may show it with a value from before. */
    if ((echoed_index(cyclic) == index || asked_index(cyclic) == index) &&
        !await_echo(channel, cyclic, index == idle ? idle + 1 : idle, error))
        return FALSE;
    return await_echo(channel, cyclic, index, error);
}

gboolean rd6_dp_channel_write(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, guint index, gint64 value,
                              GError **error)
{
    channel->at[cyclic->plan.profile->wrong_list_index].read_us = 0;
    ask(cyclic, index, value);
    if (!rd6_dp_cyclic_turn(cyclic, FALSE, error))
        return FALSE;

    /* Each cycle with the preset may set the zero and write the flash anew. */
    ask(cyclic, index | RD6_CHANNEL_WRITE, value);
    rd6_dp_cyclic_note_change(cyclic);
    gboolean sent = index == cyclic->plan.profile->preset_index
                        ? rd6_dp_cyclic_turn(cyclic, FALSE, error)
                        : rd6_dp_cyclic_settle(cyclic, error);
    ask(cyclic, index, value);
    return sent && rd6_dp_cyclic_turn(cyclic, FALSE, error);
}

static guint most_overdue(const Rd6DpChannel *channel, guint idle, gint64 now_us)
{
    gint64 longest_us = -1;
    guint chosen = idle;

    for (guint index = 0; index <= RD6_CHANNEL_INDEX; index++) {
        gint64 wanted_us = channel->at[index].wanted_us;
        gint64 wait_us =
            (now_us - channel->at[index].read_us) * (wanted_us == channel->polled_us ? FAVOUR : 1);

        if (wanted_us != 0 && channel->polled_us - wanted_us < MAX_AGE_US && wait_us > longest_us) {
            longest_us = wait_us;
            chosen = index;
        }
    }
    return chosen;
}

gboolean rd6_dp_channel_advance(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, gboolean urgent,
                                GError **error)
{
    guint idle = cyclic->plan.profile->idle_index;

    if (channel->polled_us == 0)
        return rd6_dp_cyclic_turn(cyclic, urgent, error);
    if (echoed_index(cyclic) == asked_index(cyclic))
        ask(cyclic, most_overdue(channel, idle, rd6_fdl_now_us(cyclic->slave.fdl)), 0);
    return turn(channel, cyclic, urgent, error);
}

gboolean rd6_dp_channel_poll(Rd6DpChannel *channel, Rd6DpCyclic *cyclic, Rd6Block block,
                             gboolean shares_bus, GError **error)
{
    gint64 now_us = channel->polled_us = rd6_fdl_now_us(cyclic->slave.fdl);

    for (const Rd6Location *at = block.locations; at < block.locations + block.count; at++) {
        if (at->area != RD6_AREA_DP_CHANNEL)
            continue;

        gint64 read_us = channel->at[at->address].read_us;
        channel->at[at->address].wanted_us = now_us;
        if ((read_us == 0 || now_us - read_us > (shares_bus ? MAX_SHARED_AGE_US : MAX_AGE_US)) &&
            !rd6_dp_channel_read(channel, cyclic, at->address, error))
            return FALSE;
    }
    return rd6_dp_channel_advance(channel, cyclic, FALSE, error);
}
