#include "base/startup.h"

#include "base/i18n.h"
#include "base/startup-system.h"

#include <locale.h>

GStrv rd6_startup(char **argv)
{
    setlocale(LC_ALL, "");
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    return rd6_startup_system(argv);
}
