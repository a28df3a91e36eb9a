/* CSV as spreadsheets save it, read a row at a time. The separator is a comma, a semicolon or a
 * tab: the one that a first line "sep=" names, or else the one that the rows show. */
#pragma once

#include "files/text.h"

/* The separator of a file that has only one column. */
#define RD6_NO_SEPARATOR '\r'

typedef struct Rd6Csv Rd6Csv;

/* Valid until the next row is read. */
typedef struct {
    guint line;                /* on which it begins */
    guint count;               /* without empty fields at its end; at least 1 */
    const char *const *fields; /* without their quotes and the spaces around them */
    guint width;               /* with the empty fields at its end */
    gboolean after_gap;        /* an empty row precedes it */
} Rd6CsvRow;

Rd6Csv *rd6_csv_load(const char *path, gsize max_bytes, GError **error);
/* `text` is from text.h; `path` is for errors. A `separator` of 0 leaves it to the text. */
Rd6Csv *rd6_csv_new(const char *path, const char *text, char separator);
void rd6_csv_free(Rd6Csv *csv);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Csv, rd6_csv_free)

/* A comma if the rows have no separator. */
char rd6_csv_get_separator(const Rd6Csv *csv);
/* Whether the caller or a line "sep=" has named it. */
gboolean rd6_csv_is_separator_given(const Rd6Csv *csv);

/* Reads the next row that is not empty. FALSE at the end, and also with an error for a quote that
 * is never closed or a row wider than any spreadsheet: look at `error` after the loop. */
gboolean rd6_csv_next(Rd6Csv *csv, Rd6CsvRow *row, GError **error);

/* "" past the row's end. */
const char *rd6_csv_field(const Rd6CsvRow *row, guint column);

/* Appends a person's text as one field. What a spreadsheet would run as a formula gets an
 * apostrophe before it, so this is not for numbers. */
void rd6_csv_add_text(GString *csv, const char *text);
