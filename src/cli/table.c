#include "cli/table.h"

#include "cli/output.h"

#include <string.h>

struct CliTable {
    char *alignment;
    GPtrArray *rows; /* GStrv */
};

CliTable *cli_table_new(const char *alignment)
{
    CliTable *table = g_new0(CliTable, 1);

    table->alignment = g_strdup(alignment);
    table->rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    return table;
}

void cli_table_free(CliTable *table)
{
    g_free(table->alignment);
    g_ptr_array_unref(table->rows);
    g_free(table);
}

void cli_table_add(CliTable *table, ...)
{
    gsize columns = strlen(table->alignment);
    char **row = g_new0(char *, columns + 1);
    va_list cells;

    va_start(cells, table);
    for (gsize i = 0; i < columns; i++) {
        const char *cell = va_arg(cells, const char *);
        if (cell == NULL)
            break;
        row[i] = g_utf8_make_valid(cell, -1);
    }
    va_end(cells);
    g_ptr_array_add(table->rows, row);
}

void cli_append_padded(GString *line, const char *cell, glong width, gboolean to_right)
{
    int spaces = (int)MAX(width - g_utf8_strlen(cell, -1), 0);

    g_string_append_printf(line, "%*s%s%*s", to_right ? spaces : 0, "", cell, to_right ? 0 : spaces,
                           "");
}

static glong *measure_columns(const CliTable *table)
{
    gsize columns = strlen(table->alignment);
    glong *widths = g_new0(glong, columns);

    for (guint r = 0; r < table->rows->len; r++) {
        char **row = table->rows->pdata[r];
        for (gsize i = 0; row[i] != NULL; i++) {
            if (row[i + 1] != NULL || i + 1 == columns || r == 0)
                widths[i] = MAX(widths[i], g_utf8_strlen(row[i], -1));
        }
    }
    return widths;
}

char *cli_table_to_text(const CliTable *table)
{
    g_autofree glong *widths = measure_columns(table);
    GString *text = g_string_new(NULL);

    for (guint r = 0; r < table->rows->len; r++) {
        char **row = table->rows->pdata[r];
        if (r > 0)
            g_string_append_c(text, '\n');
        for (gsize i = 0; row[i] != NULL; i++) {
            g_string_append(text, i > 0 ? "  " : "");
            cli_append_padded(text, row[i], widths[i], table->alignment[i] == 'r');
        }
        while (text->len > 0 && text->str[text->len - 1] == ' ')
            g_string_truncate(text, text->len - 1);
    }
    return g_string_free(text, FALSE);
}

void cli_table_print(const CliTable *table)
{
    g_autofree char *text = cli_table_to_text(table);

    if (table->rows->len > 0)
        cli_print("%s", text);
}
