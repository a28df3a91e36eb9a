/* Starting on Unix, where file names are the bytes that were given. */
#include "base/system.h"

#include "base/i18n.h"

#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The serial port would otherwise get the number of a closed stream, and our messages with it. */
static void fill_closed_streams(void)
{
    int fd;

    do
        fd = open("/dev/null", O_RDWR);
    while (fd >= 0 && fd <= STDERR_FILENO);
    if (fd >= 0)
        close(fd);
}

GStrv rd6_system_prepare(char **argv)
{
    fill_closed_streams();
    /* A limit on file sizes is to fail a write, not to end a program that has the axis. */
    signal(SIGXFSZ, SIG_IGN);
    return g_strdupv(argv);
}

char *rd6_program_folder(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

    return program != NULL ? g_path_get_dirname(program) : NULL;
}

void rd6_system_bind_catalogues(const char *folder)
{
    const char *locale = setlocale(LC_MESSAGES, NULL);

    bindtextdomain(GETTEXT_PACKAGE, folder);
    /* gettext ignores LANGUAGE in the locale "C", and newer ones in "C.UTF-8" too. With a territory
     * in its name, the C library still loads C.UTF-8, which every system has. */
    if ((g_str_equal(locale, "C") || g_str_has_prefix(locale, "C.")) &&
        setlocale(LC_MESSAGES, "C_ZZ.UTF-8") == NULL)
        setlocale(LC_MESSAGES, "C.UTF-8");
}

void rd6_system_set_language(const char *code)
{
    /* Changed in place, because setenv() may move the environment under another thread. */
    static char variable[] = "LANGUAGE=en";
    char *value = strchr(variable, '=') + 1;

    value[0] = code[0];
    value[1] = code[1];
    if (getenv("LANGUAGE") != value)
        putenv(variable);
}
