/* Starting on Windows, where main() gets its arguments in a code page that loses characters. */
#include "base/startup-system.h"

GStrv rd6_startup_system(char **argv)
{
    return g_win32_get_command_line();
}
