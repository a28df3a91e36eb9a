/* writer-system.h on Unix. */
#include "files/writer-system.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

int rd6_writer_system_open(const char *path)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0666);

    if (fd >= 0)
        fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) & ~O_NONBLOCK);
    return fd;
}

int rd6_writer_system_open_draft(char *pattern, int mode)
{
    return g_mkstemp_full(pattern, O_WRONLY | O_CLOEXEC, mode);
}

int rd6_writer_system_open_to_append(const char *path)
{
    return open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOCTTY | O_CLOEXEC, 0666);
}

/* A memory stick has neither owners nor modes, and saving there must still work. */
void rd6_writer_system_inherit(int fd, const GStatBuf *old)
{
    if (fchown(fd, old->st_uid, old->st_gid) != 0 && fchown(fd, (uid_t)-1, old->st_gid) != 0)
        g_debug("owner not kept: %s", g_strerror(errno));
    fchmod(fd, old->st_mode & 0777);
}

void rd6_writer_system_sync_folder(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}
