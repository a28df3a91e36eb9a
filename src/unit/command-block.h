/* Reading and writing the PC control bit and the control word, one attempt at a time. The guide
 * gives that bit for the service port, so the Modbus variant may refuse it or read it as 0. */
#pragma once

#include "unit/channel.h"

typedef struct {
    Rd6Channel *channel;
    gboolean bit_unreadable, bit_refused; /* as this connection has shown */
} Rd6CommandBlock;

/* What the unit holds. */
typedef struct {
    gboolean pc_control;
    guint word;
} Rd6Commands;

/* FALSE for a model that takes no commands, and can be written to without PC control. */
gboolean rd6_command_block_exists(Rd6CommandBlock *self);
Rd6Block rd6_command_block_part(Rd6CommandBlock *self, Rd6CommandIndex index);
/* Whether a PLC uses the same registers and the same line as we do. */
gboolean rd6_command_block_is_shared(const Rd6Identity *identity);

/* Where the PC control bit cannot be read, our watchdog bit stands in for it: a power cycle clears
 * both. */
gboolean rd6_command_block_read(Rd6CommandBlock *self, Rd6Commands *held, GError **error);
/* Whether `held`, as read after taking control, is all that this variant shows of it. */
gboolean rd6_command_block_shows_control(Rd6CommandBlock *self, const Rd6Commands *held);

gboolean rd6_command_block_write_word(Rd6CommandBlock *self, guint word, GError **error);
/* PC control comes in one frame with the word, so that a word which someone else left in the unit
 * never takes effect. `word` must say Stop: it is sent alone if that frame is refused. */
gboolean rd6_command_block_take(Rd6CommandBlock *self, guint word, GError **error);
gboolean rd6_command_block_release(Rd6CommandBlock *self, GError **error);
