/* For LD_PRELOAD: the clocks of a Linux computer that has slept. The size in bytes of the file that
 * SLEPT_FILE names is the number of seconds asleep, which every clock but the monotonic counts. */
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static int read_clock(clockid_t clock, struct timespec *now)
{
    const char *path = getenv("SLEPT_FILE");
    int result = (int)syscall(SYS_clock_gettime, clock, now);
    struct stat file;

    if ((clock == CLOCK_BOOTTIME || clock == CLOCK_REALTIME) && path != NULL &&
        stat(path, &file) == 0)
        now->tv_sec += file.st_size;
    return result;
}

__typeof__(clock_gettime) clock_gettime __attribute__((alias("read_clock")));
