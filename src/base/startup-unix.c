/* Starting on Unix, where file names are the bytes that were given. */
#include "base/startup-system.h"

GStrv rd6_startup_system(char **argv)
{
    return g_strdupv(argv);
}
