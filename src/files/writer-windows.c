/* writer-system.h on Windows. */
#include "files/writer-system.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <windows.h>

int rd6_writer_system_open(const char *path)
{
    return g_open(path, O_WRONLY | O_CREAT | O_TRUNC | O_BINARY | O_NOINHERIT, 0666);
}

int rd6_writer_system_open_draft(char *pattern, int mode)
{
    return g_mkstemp_full(pattern, O_WRONLY | O_BINARY | O_NOINHERIT, mode);
}

/* O_APPEND would seek and then write, and another program could write in between. */
int rd6_writer_system_open_to_append(const char *path)
{
    g_autofree gunichar2 *wide = g_utf8_to_utf16(path, -1, NULL, NULL, NULL);
    HANDLE file = CreateFileW(wide, FILE_APPEND_DATA | SYNCHRONIZE,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, NULL);

    if (file != INVALID_HANDLE_VALUE)
        return _open_osfhandle((intptr_t)file, O_WRONLY | O_BINARY | O_NOINHERIT);
    errno = GetLastError() == ERROR_DISK_FULL ? ENOSPC : EACCES;
    return -1;
}

void rd6_writer_system_inherit(int fd, const GStatBuf *old)
{
    /* A new file takes its rights from the folder, as the old one most likely did. */
}

void rd6_writer_system_sync_folder(const char *folder)
{
    /* Windows has no such call; NTFS journals the renaming. */
}
