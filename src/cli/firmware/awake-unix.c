/* Keeping Linux awake: systemd-inhibit holds its lock for as long as `cat` reads from our pipe. */
#include "cli/firmware/awake.h"

#include <gio/gio.h>

struct CliAwake {
    GSubprocess *holder;
};

CliAwake *cli_awake_new(const char *reason)
{
    g_autofree char *why = g_strconcat("--why=", reason, NULL);
    GSubprocess *holder = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE |
            G_SUBPROCESS_FLAGS_STDERR_SILENCE,
        NULL, "systemd-inhibit", "--what=sleep:idle", "--who=rd6ctl", why, "cat", NULL);

    return holder != NULL ? g_memdup2(&(CliAwake){holder}, sizeof(CliAwake)) : NULL;
}

void cli_awake_free(CliAwake *awake)
{
    g_output_stream_close(g_subprocess_get_stdin_pipe(awake->holder), NULL, NULL);
    g_object_unref(awake->holder);
    g_free(awake);
}
