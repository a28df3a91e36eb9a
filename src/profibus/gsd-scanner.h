/* The words, numbers and strings of a GSD file, one statement at a time. A statement is a line
 * without its comment, and goes on in the next line after a backslash. */
#pragma once

#include "profibus/telegram.h"

/* Set the first two members, and leave the rest zero. Each function that fails sets RD6_ERROR_FILE
 * with the line. */
typedef struct {
    const char *path;
    char *rest; /* the text, which is changed as it is read */

    guint line; /* where the statement begins */
    guint lines_read;
    const char *statement, *at;
} Rd6GsdScanner;

/* Moves to the next statement that is not empty. FALSE at the end of the text. */
gboolean rd6_gsd_scan_statement(Rd6GsdScanner *scanner);

/* These take the keyword, in any letter case, or the character if it comes next. */
gboolean rd6_gsd_scan_keyword(Rd6GsdScanner *scanner, const char *keyword);
gboolean rd6_gsd_scan_optional(Rd6GsdScanner *scanner, char character);

gboolean rd6_gsd_scan_character(Rd6GsdScanner *scanner, char character, GError **error);
gboolean rd6_gsd_scan_number(Rd6GsdScanner *scanner, gint64 min, gint64 max, gint64 *value,
                             GError **error);
/* An equals sign and a number from 0 to `max`, which end the statement. */
gboolean rd6_gsd_scan_value(Rd6GsdScanner *scanner, gint64 max, gint64 *value, GError **error);
/* Replaces `*text`. */
gboolean rd6_gsd_scan_string(Rd6GsdScanner *scanner, char **text, GError **error);
/* A list of at most `max_count` bytes, which ends the statement. */
gboolean rd6_gsd_scan_bytes(Rd6GsdScanner *scanner, guint max_count, Rd6Bytes *data,
                            GError **error);
gboolean rd6_gsd_scan_end(Rd6GsdScanner *scanner, GError **error);

/* Fails with `problem` and the start of the statement. */
gboolean rd6_gsd_scan_fail(Rd6GsdScanner *scanner, const char *problem, GError **error);
