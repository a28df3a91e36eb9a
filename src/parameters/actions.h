/* The parameters of a drive that are set only on their own, after a question: its calibration, and
 * the address, baud rate and mode of its port. Also what is left to do at the drive's keypad. */
#pragma once

#include "parameters/change.h"
#include "unit/unit.h"

/* What it will do, as sentences for the question. */
char *rd6_action_explain(const Rd6Snapshot *snapshot, Rd6ParamId id, gint64 value);

/* Sends the value once. For a setting of the port, it then connects through `connector` at the new
 * settings, or else at the old ones; the snapshot says where the drive was found. An address at
 * which a drive already answers is refused. */
gboolean rd6_action_run(Rd6Unit *unit, Rd6Connector *connector, Rd6ParamId id, gint64 value,
                        GError **error);

/* After that has succeeded. */
char *rd6_action_describe_outcome(const Rd6Snapshot *snapshot, Rd6ParamId id);

/* Sentences that say what must be done at the keypad after writing `written`. NULL if that is
 * nothing, as for any model that has no menus. */
char *rd6_keypad_advice(const Rd6Snapshot *snapshot, Rd6ParamSet written);
