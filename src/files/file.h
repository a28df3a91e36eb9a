/* Reading a file whole, and errors that name the place in it. Paths are GLib file names. */
#pragma once

#include "base/error.h"

#define RD6_MIB(count) ((gsize)(count)*1024 * 1024)

/* Refuses at once what is larger than `max_bytes` or is no ordinary file. A NUL follows the
 * `size` bytes. */
char *rd6_file_read(const char *path, gsize max_bytes, gsize *size, GError **error);

/* Sets RD6_ERROR_FILE as "FILE:LINE: cause", or as "FILE: cause" for line 0. */
void rd6_file_set_error(GError **error, const char *path, guint line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* The same as an expression, like rd6_fail() and rd6_fail_null(). */
#define rd6_file_fail(...) (rd6_file_set_error(__VA_ARGS__), rd6_false())
#define rd6_file_fail_null(...) (rd6_file_set_error(__VA_ARGS__), NULL)

/* GLib aborts when memory runs out, so a reader asks here before it takes `bytes` more. */
gboolean rd6_file_check_memory(const char *path, gsize bytes, GError **error);

/* Adds the letters and digits of a user's text, which may be NULL, to a file name, then a dash. */
void rd6_file_name_append(GString *name, const char *text);
