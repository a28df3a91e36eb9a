/* The standard streams on Unix. */
#include "cli/console.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

gboolean cli_console_is_terminal(CliStream stream)
{
    return isatty((int)stream);
}

int cli_console_write(CliStream stream, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        ssize_t written = write((int)stream, text, left);
        if (written >= 0) {
            text += written;
            left -= (size_t)written;
        } else if (errno == EAGAIN) {
            /* Whoever shares the stream with us has made it non-blocking. */
            poll(&(struct pollfd){.fd = (int)stream, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}
