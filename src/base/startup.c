#include "base/startup.h"

#include "base/language.h"
#include "base/system.h"

#include <locale.h>

GStrv rd6_startup(char **argv)
{
    setlocale(LC_ALL, "");
    rd6_language_init();
    return rd6_system_prepare(argv);
}
