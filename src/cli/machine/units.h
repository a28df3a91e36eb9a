/* A command's way to a machine file and to the units of its axes. */
#pragma once

#include "cli/cli.h"
#include "machine/fleet.h"

typedef struct {
    Cli *cli;
    Rd6Machine *machine;
    guint only; /* from --axis, or RD6_NO_AXIS */
    /* These four may be changed before the fleet is made. */
    gboolean wanted[RD6_MACHINE_MAX_AXES];
    Rd6FleetObserver observer;
    gboolean keeps_journal;
    gboolean is_halting; /* nothing is asked, so a Profibus axis is reached only with --yes */

    Rd6Fleet *fleet;
    gulong interrupt_handler;
} CliMachine;

/* From the command's first argument. */
CliMachine *cli_machine_load(Cli *cli, GError **error);
/* The same for a machine that is read already. */
CliMachine *cli_machine_choose(Cli *cli, Rd6Machine *machine, GError **error);
/* For a machine that is not saved yet. */
CliMachine *cli_machine_new(Cli *cli, Rd6Machine *machine);
/* Keeps what was seen of the visited axes, and disconnects. */
void cli_machine_free(CliMachine *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliMachine, cli_machine_free)

/* Makes the fleet, which a signal then stops. */
gboolean cli_machine_prepare(CliMachine *self, GError **error);
/* The same, and connects. If there is a fleet after a failure, the other axes are connected. */
gboolean cli_machine_connect(CliMachine *self, GError **error);

/* Names the alarms of our own doing that remain. They fail a command that is otherwise `done`. */
void cli_machine_tell_caused_alarms(CliMachine *self, gboolean done);

/* Runs a job that takes PC control. The computer stays awake meanwhile. */
gboolean cli_machine_run_in_control(CliMachine *self, Rd6AxisJob job, gpointer data,
                                    GError **error);

/* Warns when a journal cannot be saved; see rd6_fleet_check_journals(). */
void cli_machine_check_journals(CliMachine *self, gboolean wait);

/* Says which wanted axes of a shared cable are not plugged in. */
void cli_machine_tell_absent(CliMachine *self);
/* Refuses to store what a simulated unit reports in the file of a real machine. */
gboolean cli_machine_check_not_demo(CliMachine *self, GError **error);

/* A simulated line with Modbus units at these nodes. */
Rd6Connector *cli_demo_line_new(const guint8 *nodes, guint count);

/* Refuses to save something else over the machine file. */
gboolean cli_machine_check_other_file(const Rd6Machine *machine, const char *path, GError **error);
