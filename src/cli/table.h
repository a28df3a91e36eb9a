/* Rows of text in aligned columns. */
#pragma once

#include <glib.h>

typedef struct CliTable CliTable;

/* A letter for each column: 'l' aligns it to the left, 'r' to the right. */
CliTable *cli_table_new(const char *alignment);
void cli_table_free(CliTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliTable, cli_table_free)

/* Copies a row's cells, which end with NULL. Missing cells are empty. The last cell of a short row
 * may run over the columns after it. */
void cli_table_add(CliTable *table, ...) G_GNUC_NULL_TERMINATED;

/* Without a final line end. */
char *cli_table_to_text(const CliTable *table);

/* On standard output. */
void cli_table_print(const CliTable *table);

/* For rows that are printed as they come: appends `cell` with spaces up to `width` characters. */
void cli_append_padded(GString *line, const char *cell, glong width, gboolean to_right);
