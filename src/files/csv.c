#include "files/csv.h"

#include "base/i18n.h"

#include <string.h>

#define MAX_COLUMNS 16384
#define SAMPLE_ROWS 200

/* A comma comes last, because files with the others have it in their numbers. */
static const char separators[] = "\t;,";
#define SEPARATORS (sizeof separators - 1)

struct Rd6Csv {
    char *path;
    char *text; /* fields are cut out of it in place */
    char *next;
    guint line;
    char separator;
    gboolean is_separator_given;
    GPtrArray *fields;
};

/* Moves past one row, and returns a bit for each separator that it has outside quotes. */
static guint sample_row(const char **text)
{
    const char *at = *text;
    char last = '\n'; /* that was no space or tab */
    gboolean after_tab = FALSE;
    guint found = 0;

    for (; *at != '\0' && *at != '\n'; at++) {
        gboolean field_begins = last == '\n' || last == ';' || last == ',';
        if (*at == ' ' || *at == '\t') {
            after_tab |= *at == '\t';
            continue;
        }
        /* A tab beside another separator, or at either end of the row, is only a space. */
        if (*at == ';' || *at == ',')
            found |= 1U << (strchr(separators, *at) - separators);
        else if (after_tab && !field_begins)
            found |= 1;
        if (*at == '"' && (field_begins || after_tab || at[-1] == '"')) {
            const char *closing = strchr(at + 1, '"');
            at = closing != NULL ? closing : at;
        }
        last = *at;
        after_tab = FALSE;
    }
    *text = at + (*at == '\n');
    return found;
}

/* A title or a name may hold any separator, so it takes most rows to choose one. */
static char guess_separator(const char *text)
{
    guint rows[SEPARATORS] = {0};
    guint total = 0;
    guint last = 0;

    while (*text != '\0' && total < SAMPLE_ROWS) {
        guint found = sample_row(&text);
        if (found == 0)
            continue;
        total++;
        last = found;
        for (gsize i = 0; i < SEPARATORS; i++)
            rows[i] += found >> i & 1;
    }
    for (gsize i = 0; i < SEPARATORS; i++) {
        if (2 * rows[i] + (last >> i & 1) > total)
            return separators[i];
    }
    return ',';
}

static gboolean read_separator_line(Rd6Csv *csv)
{
    char *at = csv->text + (*csv->text == '"');

    if (g_ascii_strncasecmp(at, "sep=", 4) != 0 || !(g_ascii_ispunct(at[4]) || at[4] == '\t') ||
        at[4] == '"')
        return FALSE;
    csv->separator = at[4];
    csv->next = at + strcspn(at, "\n");
    return TRUE;
}

static Rd6Csv *csv_new_take(const char *path, char *text, char separator)
{
    Rd6Csv *csv = g_new(Rd6Csv, 1);

    *csv = (Rd6Csv){g_strdup(path), text, text, .line = 1, .fields = g_ptr_array_new()};
    csv->is_separator_given = read_separator_line(csv) || separator != 0;
    if (separator != 0)
        csv->separator = separator;
    else if (!csv->is_separator_given)
        csv->separator = guess_separator(text);
    return csv;
}

Rd6Csv *rd6_csv_new(const char *path, const char *text, char separator)
{
    return csv_new_take(path, g_strdup(text), separator);
}

Rd6Csv *rd6_csv_load(const char *path, gsize max_bytes, GError **error)
{
    char *text = rd6_text_load(path, max_bytes, error);

    return text != NULL ? csv_new_take(path, text, 0) : NULL;
}

void rd6_csv_free(Rd6Csv *csv)
{
    g_ptr_array_unref(csv->fields);
    g_free(csv->text);
    g_free(csv->path);
    g_free(csv);
}

char rd6_csv_get_separator(const Rd6Csv *csv)
{
    return csv->separator;
}

gboolean rd6_csv_is_separator_given(const Rd6Csv *csv)
{
    return csv->is_separator_given;
}

static gboolean is_space(const Rd6Csv *csv, char character)
{
    return character == ' ' || (character == '\t' && csv->separator != '\t');
}

/* Moves what is in the quotes at `csv->next` to `out`, and returns its end there or NULL. */
static char *unquote(Rd6Csv *csv, char *out)
{
    for (csv->next++; *csv->next != '\0'; csv->next++) {
        if (*csv->next == '"' && *++csv->next != '"')
            return out;
        csv->line += *csv->next == '\n';
        *out++ = *csv->next;
    }
    return NULL;
}

/* Adds a field, and gives the character that ended it. */
static gboolean read_field(Rd6Csv *csv, char *ending, GError **error)
{
    guint line = csv->line;

    while (is_space(csv, *csv->next))
        csv->next++;

    char *field = csv->next;
    char *out = *field == '"' ? unquote(csv, field) : field;
    if (out == NULL)
        return rd6_file_fail(error, csv->path, line,
                             _("A quotation mark opens here and is never closed."));

    char *end = out;
    for (; *csv->next != csv->separator && *csv->next != '\n' && *csv->next != '\0'; csv->next++) {
        *out++ = *csv->next;
        if (!is_space(csv, *csv->next))
            end = out;
    }
    *ending = *csv->next;
    csv->next += *ending != '\0';
    csv->line += *ending == '\n';
    *end = '\0';
    g_ptr_array_add(csv->fields, field);
    return TRUE;
}

static gboolean read_row(Rd6Csv *csv, Rd6CsvRow *row, GError **error)
{
    *row = (Rd6CsvRow){.line = csv->line};
    g_ptr_array_set_size(csv->fields, 0);
    for (char ending = csv->separator; ending == csv->separator;) {
        if (csv->fields->len == MAX_COLUMNS) {
            return rd6_file_fail(error, csv->path, row->line,
                                 _("This row has more than %d columns."), MAX_COLUMNS);
        }
        if (!read_field(csv, &ending, error))
            return FALSE;
        if (*(char *)csv->fields->pdata[csv->fields->len - 1] != '\0')
            row->count = csv->fields->len;
    }
    row->width = csv->fields->len;
    row->fields = (const char *const *)csv->fields->pdata;
    return TRUE;
}

gboolean rd6_csv_next(Rd6Csv *csv, Rd6CsvRow *row, GError **error)
{
    for (gboolean gap = FALSE; *csv->next != '\0' && read_row(csv, row, error); gap = TRUE) {
        row->after_gap = gap;
        if (row->count > 0)
            return TRUE;
    }
    return FALSE;
}

const char *rd6_csv_field(const Rd6CsvRow *row, guint column)
{
    return column < row->count ? row->fields[column] : "";
}

void rd6_csv_add_text(GString *csv, const char *text)
{
    const char *first = text + strspn(text, " \t\r\n");

    g_string_append_c(csv, '"');
    if (*first != '\0' && strchr("=+-@", *first) != NULL)
        g_string_append_c(csv, '\'');
    for (; *text != '\0'; text++) {
        if (*text == '"')
            g_string_append_c(csv, '"');
        g_string_append_c(csv, *text);
    }
    g_string_append_c(csv, '"');
}
