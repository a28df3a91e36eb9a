/* The file that --log writes. */
#pragma once

#include "bus/frame.h"
#include "cli/arguments.h"

typedef struct CliFrameLog CliFrameLog;

/* Called before the command. Leaves `*log` NULL if no record is asked for. */
gboolean cli_frame_log_open(const CliArguments *arguments, CliFrameLog **log, GError **error);

/* Called on the thread that polls the unit, so it must not block. */
void cli_frame_log_add(CliFrameLog *log, const Rd6Frame *frame);

/* Called after the unit is handed back. Frees `log`. */
gboolean cli_frame_log_close(CliFrameLog *log, GError **error);
