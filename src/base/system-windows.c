/* Starting on Windows, where main() gets its arguments in a code page that loses characters. */
#include "base/system.h"

#include "base/i18n.h"

#include <windows.h>

#include <mmsystem.h>

GStrv rd6_system_prepare(char **argv)
{
    /* Waits otherwise end on a 15.6 ms tick, four times the silence between frames. Windows undoes
     * this when the process ends. */
    timeBeginPeriod(1);
    return g_win32_get_command_line();
}

char *rd6_program_folder(void)
{
    const DWORD longest_path = 32768;
    g_autofree gunichar2 *wide = g_new0(gunichar2, longest_path);

    if (GetModuleFileNameW(NULL, wide, longest_path) == 0)
        return NULL;

    g_autofree char *program = g_utf16_to_utf8(wide, -1, NULL, NULL, NULL);
    return program != NULL ? g_path_get_dirname(program) : NULL;
}

void rd6_system_bind_catalogues(const char *folder)
{
#ifdef wbindtextdomain
    g_autofree gunichar2 *wide = g_utf8_to_utf16(folder, -1, NULL, NULL, NULL);
    wbindtextdomain(GETTEXT_PACKAGE, wide);
#else
    /* Before 0.21 gettext takes only the code page, or else the folder's short name. */
    g_autofree char *narrow = g_win32_locale_filename_from_utf8(folder);
    if (narrow != NULL)
        bindtextdomain(GETTEXT_PACKAGE, narrow);
#endif
}

void rd6_system_set_language(const char *code)
{
    g_setenv("LANGUAGE", code, TRUE);
}
