/* Reading a sheet's rows. */
#include "program/sheet.h"

#include "base/i18n.h"
#include "files/csv.h"
#include "program/program.h"

#include <string.h>

#define MAX_BYTES RD6_MIB(4)
/* Room for titles and notes beside the steps. */
#define MAX_ROWS (2 * RD6_PROGRAM_MAX_STEPS)
#define LETTERS 26

static void clear_row(gpointer row)
{
    g_strfreev(((Rd6SheetRow *)row)->fields);
}

static void add_row(Rd6Sheet *sheet, const Rd6CsvRow *read)
{
    guint kept = MIN(read->count, RD6_SHEET_MAX_COLUMNS);
    Rd6SheetRow row = {read->line, read->count, g_new0(char *, kept + 1)};

    for (guint i = 0; i < kept; i++)
        row.fields[i] = g_strdup(read->fields[i]);
    g_array_append_val(sheet->rows, row);
    sheet->width = MAX(sheet->width, kept);
}

static gboolean read_rows(Rd6Sheet *sheet, const char *text, GError **error)
{
    g_autoptr(Rd6Csv) csv = rd6_csv_new(sheet->path, text);
    g_autoptr(GError) cause = NULL;
    Rd6CsvRow row;

    while (rd6_csv_next(csv, &row, &cause)) {
        if (sheet->rows->len == MAX_ROWS)
            return rd6_file_fail(error, sheet->path, row.line,
                                 _("A program can have at most %d steps."), RD6_PROGRAM_MAX_STEPS);
        add_row(sheet, &row);
    }
    if (cause != NULL)
        return rd6_fail_with(error, &cause);
    return sheet->rows->len > 0 || rd6_file_fail(error, sheet->path, 0, _("The file is empty."));
}

Rd6Sheet *rd6_sheet_parse(const char *path, const char *text, GError **error)
{
    g_autoptr(Rd6Sheet) sheet = g_new0(Rd6Sheet, 1);

    sheet->path = g_strdup(path);
    sheet->rows = g_array_new(FALSE, FALSE, sizeof(Rd6SheetRow));
    g_array_set_clear_func(sheet->rows, clear_row);
    return read_rows(sheet, text, error) ? g_steal_pointer(&sheet) : NULL;
}

Rd6Sheet *rd6_sheet_load(const char *path, GError **error)
{
    g_autofree char *text = rd6_text_load(path, MAX_BYTES, error);

    return text != NULL ? rd6_sheet_parse(path, text, error) : NULL;
}

void rd6_sheet_free(Rd6Sheet *sheet)
{
    g_array_unref(sheet->rows);
    g_free(sheet->path);
    g_free(sheet);
}

const Rd6SheetRow *rd6_sheet_row(const Rd6Sheet *sheet, guint index)
{
    g_assert(index < sheet->rows->len);
    return &g_array_index(sheet->rows, Rd6SheetRow, index);
}

const char *rd6_sheet_field(const Rd6SheetRow *row, guint column)
{
    return column < MIN(row->count, RD6_SHEET_MAX_COLUMNS) ? row->fields[column] : "";
}

gboolean rd6_sheet_looks_numeric(const char *field)
{
    return strpbrk(field, "0123456789") != NULL &&
           field[strspn(field, "0123456789+-.,'() E\u2212\u2019")] == '\0';
}

char *rd6_sheet_column_title(const Rd6Sheet *sheet, const Rd6Layout *layout, guint column)
{
    g_autofree char *letters =
        g_strdup_printf("%s%c", column >= LETTERS ? "A" : "", 'A' + (int)(column % LETTERS));
    const char *heading = "";

    if (layout->header_rows > 0)
        heading =
            rd6_sheet_field(rd6_sheet_row(sheet, layout->first_row - layout->header_rows), column);
    if (*heading == '\0')
        return g_steal_pointer(&letters);

    g_autofree char *shown = rd6_text_excerpt(heading);
    return g_strdup_printf("%s: %s", letters, shown);
}
