/* The state of a run, shared by the files that implement cli.h. */
#pragma once

#include "cli/cli.h"
#include "cli/frame-log.h"

struct Cli {
    const CliArguments *arguments;
    Rd6Settings settings;
    Rd6Connector *connector; /* made on first use */
    Rd6Drive *drive;
    Rd6Observer observer; /* the command's */
    CliFrameLog *frame_log;
    GCancellable *interrupt;
    gboolean interrupt_accepted;
    CliExit status;
};

/* Fills `settings` from the options. */
gboolean cli_read_settings(Cli *cli, GError **error);

/* A drive whose observer serves the frame log and cli_observe(). */
Rd6Drive *cli_new_drive(Cli *cli);

/* Lists the ports under an RD6_ERROR_PORT, where none was given or the given one is not there. */
void cli_add_ports_to_error(Cli *cli, GError *error);
