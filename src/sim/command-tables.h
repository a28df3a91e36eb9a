/* The simulator's text commands, in one table for units and one for the line. */
#pragma once

#include "base/error.h"
#include "base/i18n.h"
#include "sim/arguments.h"
#include "sim/sim-private.h"

typedef struct {
    Rd6Sim *sim;
    Rd6SimWire *wire;
    Rd6SimUnit *unit; /* for a command that acts on units, each in turn */
    gint64 now_us;
    char **arguments;
    gsize member; /* the command's */
} Rd6SimCall;

typedef struct {
    const char *name;
    const char *usage;
    guint min_arguments, max_arguments;
    gboolean (*run)(const Rd6SimCall *call, GError **error);
    const char *help; /* untranslated */
    gsize member;     /* the offset in Rd6SimUnit of the one value that it sets, if any */
} Rd6SimCommand;

/* Each ends with a name of NULL. */
extern const Rd6SimCommand rd6_sim_unit_commands[];
extern const Rd6SimCommand rd6_sim_drive_commands[];
extern const Rd6SimCommand rd6_sim_line_commands[];
