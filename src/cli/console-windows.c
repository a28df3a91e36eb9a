/* The standard streams on Windows, whose console shows all of Unicode only when given UTF-16. */
#include "cli/console.h"

#include <errno.h>
#include <io.h>
#include <string.h>
#include <windows.h>

static HANDLE handle_of(CliStream stream)
{
    return (HANDLE)_get_osfhandle((int)stream);
}

gboolean cli_console_is_terminal(CliStream stream)
{
    DWORD mode;

    return GetConsoleMode(handle_of(stream), &mode) != 0;
}

static int write_to_console(HANDLE console, const char *text)
{
    glong length = 0;
    g_autofree gunichar2 *wide = g_utf8_to_utf16(text, -1, NULL, &length, NULL);
    DWORD written;

    return WriteConsoleW(console, wide, (DWORD)length, &written, NULL) ? 0 : EIO;
}

int cli_console_write(CliStream stream, const char *text)
{
    if (cli_console_is_terminal(stream))
        return write_to_console(handle_of(stream), text);

    for (size_t left = strlen(text); left > 0;) {
        int written = _write((int)stream, text, (unsigned)left);
        if (written < 0) {
            /* The C library reports a pipe that is being closed as EINVAL. */
            return GetFileType(handle_of(stream)) == FILE_TYPE_PIPE ? EPIPE : errno;
        }
        text += written;
        left -= (size_t)written;
    }
    return 0;
}
