/* Starting on Unix, where file names are the bytes that were given. */
#include "base/startup-system.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

/* The serial port would otherwise get the number of a closed stream, and our messages with it. */
static void fill_closed_streams(void)
{
    int fd;

    do
        fd = open("/dev/null", O_RDWR);
    while (fd >= 0 && fd <= STDERR_FILENO);
    if (fd >= 0)
        close(fd);
}

GStrv rd6_startup_system(char **argv)
{
    fill_closed_streams();
    /* A limit on file sizes is to fail a write, not to end a program that has the axis. */
    signal(SIGXFSZ, SIG_IGN);
    return g_strdupv(argv);
}
