/* writer-system.h on Windows. */
#include "files/writer-system.h"

#include <fcntl.h>

int rd6_writer_system_open(const char *path)
{
    return g_open(path, O_WRONLY | O_CREAT | O_TRUNC | O_BINARY | O_NOINHERIT, 0666);
}

void rd6_writer_system_inherit(int fd, const GStatBuf *old)
{
    /* A new file takes its rights from the folder, as the old one most likely did. */
}

void rd6_writer_system_sync_folder(const char *folder)
{
    /* Windows has no such call; NTFS journals the renaming. */
}
