/* The standard streams as each operating system has them. Nothing here is buffered. */
#pragma once

#include <glib.h>

typedef enum {
    CLI_STDIN,
    CLI_STDOUT,
    CLI_STDERR,
} CliStream;

gboolean cli_console_is_terminal(CliStream stream);

/* Writes UTF-8 whole, blocking as long as it takes. Returns 0 or an errno, which is EPIPE once the
 * reader has gone. */
int cli_console_write(CliStream stream, const char *text);
