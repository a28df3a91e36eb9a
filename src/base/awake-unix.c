/* Keeping Linux awake: systemd-inhibit holds its lock for as long as `cat` reads from our pipe. */
#include "base/awake.h"

#include <gio/gio.h>

struct Rd6Awake {
    GSubprocess *holder;
};

Rd6Awake *rd6_awake_new(const char *reason)
{
    g_autofree char *why = g_strconcat("--why=", reason, NULL);
    GSubprocess *holder = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE |
            G_SUBPROCESS_FLAGS_STDERR_SILENCE,
        NULL, "systemd-inhibit", "--what=sleep:idle", "--who=RD6 Setup", why, "cat", NULL);

    return holder != NULL ? g_memdup2(&(Rd6Awake){holder}, sizeof(Rd6Awake)) : NULL;
}

void rd6_awake_free(Rd6Awake *awake)
{
    g_output_stream_close(g_subprocess_get_stdin_pipe(awake->holder), NULL, NULL);
    g_object_unref(awake->holder);
    g_free(awake);
}
