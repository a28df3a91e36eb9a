/* A command's way to the unit: connecting, and taking and returning PC control. */
#pragma once

#include "cli/cli.h"

/* These connect, unless that is done. The unit is disconnected when the command returns. The first
 * accepts any device and the second any whose parameters can be read; both warn of what is wrong.
 * The third is for writing. They refuse a device with RD6_ERROR_WRONG_MODEL. */
gboolean cli_connect(Cli *cli, GError **error);
gboolean cli_connect_params(Cli *cli, GError **error);
gboolean cli_connect_writable(Cli *cli, GError **error);

/* Applies --assume-rd6, for a command that has connected again by itself. */
gboolean cli_assume_rd6(Cli *cli, GError **error);

typedef enum {
    CLI_TAKE_CONTROL,      /* an emergency stays */
    CLI_TAKE_STOPPED_AXIS, /* the same, but refuses with nothing written while the axis moves */
    CLI_MAKE_READY,        /* also leaves the emergency; refuses under any other alarm */
} CliControl;

typedef gboolean (*CliWork)(Cli *cli, Rd6Unit *unit, gpointer data, GError **error);

/* Connects, takes PC control, runs `work`, and hands back whatever became of it. */
gboolean cli_run_in_control(Cli *cli, CliControl control, CliWork work, gpointer data,
                            GError **error);

/* Connects, gives Stop or Emergency, waits for standstill and hands back. */
gboolean cli_halt(Cli *cli, gboolean emergency, GError **error);
