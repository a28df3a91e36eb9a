/* Reads and writes that let a halt go first, retry, and read back what they wrote. */
#pragma once

#include "unit/control-word.h"

gboolean rd6_access_read(Rd6ControlWord *control_word, Rd6Block block, gint64 *values,
                         GError **error);
gboolean rd6_access_read_number(Rd6ControlWord *control_word, guint number, Rd6Decimal *value,
                                GError **error);
gboolean rd6_access_read_params(Rd6ControlWord *control_word, GError **error);
gboolean rd6_access_read_commands(Rd6ControlWord *control_word, Rd6Commands *held, GError **error);

/* Writes one value. After a failure with `*in_doubt`, the unit may hold either value. */
gboolean rd6_access_write(Rd6ControlWord *control_word, Rd6Block block, gint64 value,
                          gboolean *in_doubt, GError **error);

/* Turns the watchdog off and returns control to the PLC. The axis must be stopped. */
gboolean rd6_access_return_control(Rd6ControlWord *control_word, GError **error);
