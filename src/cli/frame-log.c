#include "cli/frame-log.h"

const CliOption cli_frame_log_options[] = {
    {NULL},
};

gboolean cli_frame_log_open(Cli *cli, CliFrameLog **log, GError **error)
{
    return TRUE;
}

void cli_frame_log_add(CliFrameLog *log, const Rd6Frame *frame)
{
}

gboolean cli_frame_log_close(CliFrameLog *log, GError **error)
{
    return TRUE;
}
