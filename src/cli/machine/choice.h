/* --machine FILE --axis NAME, for the commands that work on one unit. */
#pragma once

#include "cli/arguments.h"
#include "machine/machine.h"
#include "unit/event.h"

typedef struct {
    Rd6Machine *machine; /* NULL without these options */
    guint axis;
    gboolean is_recorded_unit; /* it had the file's fingerprint when we connected */
    gboolean was_checked, has_written;
} CliAxisChoice;

/* Adds the axis's port, node and line settings to the options, where they were not typed. */
gboolean cli_axis_choice_read(CliAxisChoice *choice, const CliArguments *arguments, GError **error);

/* Once connected: refuses the unit of another axis, and warns of one that has changed. */
gboolean cli_axis_choice_check(CliAxisChoice *choice, const Rd6Snapshot *snapshot, GError **error);

void cli_axis_choice_observe(CliAxisChoice *choice, const Rd6Event *event);

/* After the command: lets the file follow our own writes, and frees the choice. */
gboolean cli_axis_choice_finish(CliAxisChoice *choice, const Rd6Snapshot *snapshot, GError **error);
