#include "base/error.h"

G_DEFINE_QUARK(rd6_error_quark, rd6_error)

void rd6_set_error(GError **error, Rd6Error code, const char *format, ...)
{
    if (error == NULL)
        return;

    va_list args;
    va_start(args, format);
    g_propagate_error(error, g_error_new_valist(RD6_ERROR, (int)code, format, args));
    va_end(args);
}

void rd6_error_add_line(GError *error, const char *line)
{
    g_autofree char *first = g_steal_pointer(&error->message);

    error->message = g_strjoin("\n", first, line, NULL);
}
