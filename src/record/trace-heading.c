/* Recognising a trace by its row of column names. */
#include "model/registry.h"
#include "record/trace-columns.h"
#include "record/trace-file.h"

#include <glib/gstdio.h>
#include <string.h>

#define MAX_LINES_ABOVE 10 /* a title or a note that someone put above the column names */
#define SNIFF_BYTES 4096

gboolean rd6_column_is_named(const char *name, const Rd6Legend *legend, Rd6Column column)
{
    static const char joints[] = " _-";
    Rd6Number wanted = rd6_column_key(legend, column);

    if (*wanted.text == '\0')
        return FALSE;
    for (const char *key = wanted.text;; key++, name++) {
        key += strspn(key, joints);
        name += strspn(name, joints);
        if (*key == '\0' || g_ascii_tolower(*name) != *key)
            return *key == *name;
    }
}

/* A drive's trace has the column of its analog input, and then up to three other parameters. */
Rd6Legend rd6_heading_get_legend(const Rd6CsvRow *row)
{
    Rd6Legend legend = {rd6_model_default_on(RD6_PROTOCOL_ANSI)};
    gboolean has_input = FALSE;
    guint number = 0;

    for (guint i = 0; i < row->count; i++) {
        const char *name = row->fields[i];
        Rd6Legend trial = {legend.drive, {1}};

        if (!rd6_menu_parse(name + strcspn(name, "0123456789"), &number, NULL))
            continue;
        trial.chosen.numbers[0] = (guint16)number;
        if (rd6_column_is_named(name, &trial, RD6_COLUMN_FIRST_QUANTITY + RD6_CHANNEL_ANALOG_INPUT))
            has_input = TRUE;
        else if (rd6_column_is_named(name, &trial,
                                     RD6_COLUMN_FIRST_QUANTITY + RD6_CHANNEL_CHOSEN) &&
                 legend.chosen.count < RD6_MAX_CHOSEN)
            legend.chosen.numbers[legend.chosen.count++] = (guint16)number;
    }
    return has_input ? legend : (Rd6Legend){NULL};
}

static gboolean is_heading(const Rd6CsvRow *row)
{
    Rd6Legend legend = rd6_heading_get_legend(row);
    gboolean has_time = FALSE, has_quantity = FALSE;

    for (guint i = 0; i < row->count; i++) {
        has_time |= rd6_column_is_named(row->fields[i], &legend, RD6_COLUMN_TIME);
        for (Rd6Column column = RD6_COLUMN_FIRST_QUANTITY; column < RD6_COLUMN_ALARMS; column++)
            has_quantity |= rd6_column_is_named(row->fields[i], &legend, column);
    }
    return has_time && has_quantity;
}

gboolean rd6_heading_find(Rd6Csv *csv, Rd6CsvRow *row, GError **error)
{
    for (int i = 0; i <= MAX_LINES_ABOVE && rd6_csv_next(csv, row, error); i++) {
        if (is_heading(row))
            return TRUE;
    }
    return FALSE;
}

gboolean rd6_trace_file_is_likely(const char *path)
{
    char head[SNIFF_BYTES];
    gsize kept = 0;
    Rd6CsvRow row;
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rb") : NULL;

    if (file == NULL)
        return FALSE;

    gsize size = fread(head, 1, sizeof head - 1, file);
    fclose(file);
    /* The names are ASCII, and this leaves them whole in any encoding, wherever it was cut. */
    for (gsize i = 0; i < size; i++) {
        if (head[i] != '\0' && (guchar)head[i] < 0x80)
            head[kept++] = head[i] == '\r' ? '\n' : head[i];
    }
    head[kept] = '\0';

    g_autoptr(Rd6Csv) csv = rd6_csv_new(path, head, 0);
    return rd6_heading_find(csv, &row, NULL);
}
