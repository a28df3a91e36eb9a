#include "unit/command-block.h"

static Rd6Block part(Rd6CommandBlock *self, Rd6CommandIndex first, Rd6CommandIndex last)
{
    return rd6_block_part(rd6_channel_block(self->channel, RD6_BLOCK_COMMANDS), first,
                          last - first + 1);
}

gboolean rd6_command_block_exists(Rd6CommandBlock *self)
{
    return rd6_channel_block(self->channel, RD6_BLOCK_COMMANDS).count > 0;
}

Rd6Block rd6_command_block_part(Rd6CommandBlock *self, Rd6CommandIndex index)
{
    return part(self, index, index);
}

gboolean rd6_command_block_is_shared(const Rd6Identity *identity)
{
    return identity->interface_code == RD6_INTERFACE_MODBUS;
}

static gboolean may_lack_bit(Rd6CommandBlock *self)
{
    return rd6_command_block_is_shared(&self->channel->status->now.identity);
}

gboolean rd6_command_block_read(Rd6CommandBlock *self, Rd6Commands *held, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gint64 values[2];

    if (!self->bit_unreadable) {
        if (rd6_channel_read(self->channel,
                             part(self, RD6_COMMAND_PC_CONTROL, RD6_COMMAND_CONTROL_WORD), values,
                             &cause)) {
            *held = (Rd6Commands){(values[0] & RD6_EXTRA_PC_CONTROL) != 0, (guint)values[1]};
            return TRUE;
        }
        /* A unit that we control has shown that it has the bit. */
        if (!rd6_channel_was_rejected(self->channel, cause) ||
            self->channel->status->now.watchdog_on)
            return rd6_fail_with(error, &cause);
    }
    if (!rd6_channel_read(self->channel, rd6_command_block_part(self, RD6_COMMAND_CONTROL_WORD),
                          values, error))
        return FALSE;
    self->bit_unreadable = TRUE;
    *held = (Rd6Commands){(values[0] & RD6_CONTROL_WATCHDOG) != 0, (guint)values[0]};
    return TRUE;
}

gboolean rd6_command_block_shows_control(Rd6CommandBlock *self, const Rd6Commands *held)
{
    if (!may_lack_bit(self))
        return !self->bit_unreadable && held->pc_control;
    self->bit_unreadable |= !held->pc_control;
    return TRUE;
}

gboolean rd6_command_block_write_word(Rd6CommandBlock *self, guint word, GError **error)
{
    return rd6_channel_write(self->channel, rd6_command_block_part(self, RD6_COMMAND_CONTROL_WORD),
                             &(gint64){word}, RD6_URGENT, error);
}

gboolean rd6_command_block_take(Rd6CommandBlock *self, guint word, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!self->bit_refused) {
        if (rd6_channel_write(self->channel,
                              part(self, RD6_COMMAND_PC_CONTROL, RD6_COMMAND_CONTROL_WORD),
                              (gint64[]){RD6_EXTRA_PC_CONTROL, word}, RD6_URGENT, &cause))
            return TRUE;
        if (!rd6_channel_was_rejected(self->channel, cause))
            return rd6_fail_with(error, &cause);
        self->bit_refused = may_lack_bit(self);
    }
    return rd6_command_block_write_word(self, word, error);
}

gboolean rd6_command_block_release(Rd6CommandBlock *self, GError **error)
{
    return self->bit_refused ||
           rd6_channel_write(self->channel, rd6_command_block_part(self, RD6_COMMAND_PC_CONTROL),
                             &(gint64){0}, RD6_IN_TURN, error);
}
