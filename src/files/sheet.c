#include "files/sheet.h"

#include "base/i18n.h"
#include "files/cell.h"
#include "files/ini.h"
#include "files/words.h"

#include <string.h>

#define MAX_BYTES RD6_MIB(4)
#define SAMPLE_ROWS (2 * RD6_SHEET_MAX_TITLE_ROWS)

const Rd6SheetRow *rd6_sheet_row(const Rd6Sheet *sheet, guint index)
{
    g_assert(index < sheet->rows->len);
    return &g_array_index(sheet->rows, Rd6SheetRow, index);
}

const char *rd6_sheet_cell(const Rd6SheetRow *row, guint column)
{
    return column < MIN(row->count, RD6_SHEET_MAX_COLUMNS) ? row->cells[column] : "";
}

const char *rd6_sheet_heading(const Rd6Sheet *sheet, guint column)
{
    return column < sheet->width ? sheet->headings[column] : "";
}

const Rd6SheetRow *rd6_sheet_header(const Rd6Sheet *sheet)
{
    return sheet->header_rows > 0 ? rd6_sheet_row(sheet, sheet->first_row - sheet->header_rows)
                                  : NULL;
}

gboolean rd6_sheet_choose_rows(Rd6Sheet *sheet, guint first_line, guint last_line,
                               Rd6RowChoice choice)
{
    gboolean found = FALSE;

    for (guint i = 0; i < sheet->rows->len; i++) {
        Rd6SheetRow *row = &g_array_index(sheet->rows, Rd6SheetRow, i);
        if (row->line >= first_line && row->line <= last_line) {
            row->choice = choice;
            found = TRUE;
        }
    }
    return found;
}

/* --- The headings --- */

static Rd6HeadingRank rank(const Rd6Sheet *sheet, const char *cell)
{
    return sheet->options.rank(cell, sheet->options.rank_data);
}

static guint score(const Rd6Sheet *sheet, const Rd6SheetRow *row)
{
    guint sum = 0;

    for (GStrv cell = row->cells; *cell != NULL && !row->has_number; cell++)
        sum += rank(sheet, *cell);
    return sum;
}

gboolean rd6_sheet_looks_like_header(const Rd6Sheet *sheet, const Rd6SheetRow *row)
{
    return score(sheet, row) >= RD6_HEADING_KEY + (sheet->width > 1 ? 1U : 0U);
}

gboolean rd6_sheet_repeats_header(const Rd6Sheet *sheet, const Rd6SheetRow *row)
{
    for (guint i = sheet->first_row - sheet->header_rows; i < sheet->first_row; i++) {
        if (g_strv_equal((const char *const *)row->cells,
                         (const char *const *)rd6_sheet_row(sheet, i)->cells))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_row_of_units(const Rd6SheetRow *row)
{
    gboolean has_unit = FALSE;

    for (GStrv cell = row->cells; *cell != NULL && !row->has_number; cell++)
        has_unit |= rd6_words_have_unit(*cell) && rd6_words_are_only(*cell, " 0 10 100 1000 ");
    return has_unit;
}

/* Whether a number follows under its key heading, before another row of headings does. */
static gboolean heads_numbers(const Rd6Sheet *sheet, guint index, guint its_score)
{
    const Rd6SheetRow *header = rd6_sheet_row(sheet, index);

    for (guint i = index + 1; i < MIN(sheet->rows->len, SAMPLE_ROWS); i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        if (score(sheet, row) >= its_score)
            return FALSE;
        for (guint column = 0; header->cells[column] != NULL; column++) {
            const char *cell = rd6_sheet_cell(row, column);
            if (rank(sheet, header->cells[column]) < RD6_HEADING_MAYBE_KEY)
                continue;
            /* One cell over wider rows is a title, such as "Positions of line 3". */
            if (rd6_cell_is_numeric(cell))
                return header->count > 1 || row->count == 1;
            if (!row->has_number && row->count > 1 && !is_row_of_units(row) &&
                (g_unichar_isalpha(g_utf8_get_char(cell)) || g_str_equal(cell, "#")))
                return FALSE;
        }
    }
    return FALSE;
}

guint rd6_sheet_find_second_header(const Rd6Sheet *sheet)
{
    const Rd6SheetRow *header = rd6_sheet_header(sheet);
    gboolean is_sure =
        sheet->options.header_line != 0 ||
        (header != NULL && rd6_sheet_looks_like_header(sheet, header) &&
         heads_numbers(sheet, sheet->first_row - sheet->header_rows, score(sheet, header)));

    for (guint i = sheet->first_row; i + 1 < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        if (!row->has_number && row->choice == RD6_ROW_UNDECIDED &&
            !g_str_has_prefix(row->cells[0], "# ") && rd6_sheet_row(sheet, i + 1)->has_number &&
            !rd6_sheet_repeats_header(sheet, row) &&
            (rd6_sheet_looks_like_header(sheet, row) || (!is_sure && row->count > 1)))
            return row->line;
    }
    return 0;
}

static guint find_first_number(const Rd6Sheet *sheet)
{
    guint index = 0;

    while (index < sheet->rows->len && !rd6_sheet_row(sheet, index)->has_number)
        index++;
    return index;
}

static guint find_header(const Rd6Sheet *sheet)
{
    for (guint least = RD6_HEADING_KEY; least >= RD6_HEADING_MAYBE_KEY; least--) {
        for (guint i = 0; i < MIN(sheet->rows->len, RD6_SHEET_MAX_TITLE_ROWS); i++) {
            const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
            guint its_score = score(sheet, row);
            if (its_score < least || !heads_numbers(sheet, i, its_score))
                continue;
            /* Units under unknown headings look like headings themselves. */
            return i - (i > 0 && its_score < RD6_HEADING_KEY && is_row_of_units(row) &&
                        rd6_sheet_row(sheet, i - 1)->count == row->count &&
                        !rd6_sheet_row(sheet, i - 1)->has_number);
        }
    }

    /* Unknown headings still help the user, and may name a unit. */
    guint first = find_first_number(sheet);
    if (first == sheet->rows->len)
        return 0;
    for (guint i = first; i-- > 0;) {
        if (rd6_sheet_row(sheet, i)->count > 1 || rd6_sheet_row(sheet, first)->count == 1)
            return i;
    }
    return RD6_NO_HEADINGS;
}

static gboolean read_headings(Rd6Sheet *sheet, GError **error)
{
    guint line = sheet->options.header_line;
    guint header = line == 0 ? find_header(sheet) : RD6_NO_HEADINGS;

    for (guint i = 0; i < sheet->rows->len; i++)
        header = rd6_sheet_row(sheet, i)->line == line ? i : header;
    if (header == RD6_NO_HEADINGS && line != 0 && line != RD6_NO_HEADINGS)
        return rd6_file_fail(error, sheet->path, line, _("No row begins on this line."));

    if (header == RD6_NO_HEADINGS) {
        sheet->first_row = find_first_number(sheet);
    } else {
        sheet->header_rows =
            header + 1 < sheet->rows->len && is_row_of_units(rd6_sheet_row(sheet, header + 1)) ? 2
                                                                                               : 1;
        sheet->first_row = header + sheet->header_rows;
    }
    sheet->headings = g_new0(char *, sheet->width + 1);
    for (guint column = 0; column < sheet->width; column++) {
        const char *cells[2] = {"", ""};
        for (guint i = 0; i < sheet->header_rows; i++)
            cells[i] = rd6_sheet_cell(rd6_sheet_row(sheet, header + i), column);
        sheet->headings[column] =
            g_strstrip(g_strdelimit(g_strconcat(cells[0], " ", cells[1], NULL), "\n", ' '));
    }
    return TRUE;
}

/* --- The rows --- */

static void clear_row(gpointer row)
{
    g_strfreev(((Rd6SheetRow *)row)->cells);
}

static void add_row(Rd6Sheet *sheet, const Rd6CsvRow *read)
{
    guint kept = MIN(read->count, RD6_SHEET_MAX_COLUMNS);
    Rd6SheetRow row = {read->line, read->count, read->width, g_new0(char *, kept + 1),
                       read->after_gap};

    for (guint i = 0; i < kept; i++) {
        row.cells[i] = g_strstrip(g_strdup(read->fields[i]));
        if (rd6_cell_is_numeric(row.cells[i]))
            row.has_number = TRUE;
        else if (*row.cells[i] != '\0' && rd6_words_mention(row.cells[i], RD6_TOTAL_WORDS))
            row.says_total |= rd6_words_are_only(row.cells[i], RD6_TOTAL_WORDS " grand ");
    }
    g_array_append_val(sheet->rows, row);
    sheet->width = MAX(sheet->width, kept);
}

static Rd6Sheet *split(const char *path, const char *text, const Rd6SheetOptions *options,
                       char separator, guint max_rows, GError **error)
{
    g_autoptr(Rd6Sheet) sheet = g_new(Rd6Sheet, 1);
    g_autoptr(Rd6Csv) csv = rd6_csv_new(path, text, separator);
    g_autoptr(GError) cause = NULL;
    Rd6CsvRow row = {0};

    *sheet = (Rd6Sheet){g_strdup(path), g_strdup(text), *options, separator,
                        .rows = g_array_new(FALSE, FALSE, sizeof(Rd6SheetRow))};
    g_array_set_clear_func(sheet->rows, clear_row);
    while (sheet->rows->len < max_rows && rd6_csv_next(csv, &row, &cause))
        add_row(sheet, &row);

    if (cause != NULL)
        rd6_fail_with(error, &cause);
    else if (sheet->rows->len == 0)
        rd6_file_set_error(error, path, 0, _("The file is empty."));
    else if (sheet->rows->len > RD6_SHEET_MAX_ROWS)
        rd6_file_set_error(error, path, row.line, _("A sheet can have at most %d rows."),
                           RD6_SHEET_MAX_ROWS);
    else if (read_headings(sheet, error))
        return g_steal_pointer(&sheet);
    return NULL;
}

/* --- The separator --- */

static guint count_split_rows(const char *text, const Rd6SheetOptions *options, char separator)
{
    g_autoptr(Rd6Sheet) sample = split("", text, options, separator, SAMPLE_ROWS, NULL);
    guint count = 0;

    for (guint i = 0; sample != NULL && i < sample->rows->len; i++)
        count += rd6_sheet_row(sample, i)->has_number && rd6_sheet_row(sample, i)->count > 1;
    return count;
}

/* Titles and notes with commas in them can outnumber the rows of a short table. */
static char choose_separator(const char *text, const Rd6SheetOptions *options, char likely)
{
    guint most = count_split_rows(text, options, likely);

    if (likely != ',' && most > 0)
        return likely;
    for (const char *other = "\t;|,"; *other != '\0'; other++) {
        if (*other != likely && strchr(text, *other) != NULL &&
            count_split_rows(text, options, *other) >= MAX(most, 1))
            return *other;
    }
    return likely;
}

/* The first line such as "81,92", if most rows that the commas split may be one number each. */
static guint find_decimal_comma(const Rd6Sheet *sheet)
{
    guint line = 0;
    int balance = 0;

    for (guint i = sheet->first_row; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        Rd6CellNumber number;
        if (row->count == 1 || !rd6_cell_is_numeric(row->cells[0]))
            continue;

        g_autofree char *whole = g_strjoinv(",", row->cells);
        gboolean is_one = rd6_cell_number(whole, &number);
        balance += is_one ? 1 : -1;
        line = line == 0 && is_one ? row->line : line;
    }
    return balance > 0 ? line : 0;
}

static gboolean begins_with_number(const Rd6Sheet *sheet)
{
    return sheet->first_row < sheet->rows->len &&
           rd6_sheet_row(sheet, sheet->first_row)->has_number;
}

/* As in "Position, mm". */
static gboolean is_comma_before_unit(const Rd6SheetRow *header)
{
    return rd6_words_length_unit(header->cells[1]) != RD6_N_LENGTH_UNITS &&
           rd6_words_are_only(header->cells[1], "");
}

/* Only the headings can tell one column with decimal commas from two columns. */
static Rd6Sheet *settle_commas(Rd6Sheet *sheet)
{
    const Rd6SheetRow *header = rd6_sheet_header(sheet);
    guint line = find_decimal_comma(sheet);

    if (line == 0 || (header != NULL && header->count > 1 && begins_with_number(sheet) &&
                      score(sheet, header) > 0 && !is_comma_before_unit(header)))
        return sheet;

    g_autoptr(Rd6Sheet) single =
        split(sheet->path, sheet->text, &sheet->options, RD6_NO_SEPARATOR, G_MAXUINT, NULL);
    if (single != NULL && rank(single, single->headings[0]) == RD6_HEADING_KEY &&
        begins_with_number(single)) {
        rd6_sheet_free(sheet);
        return g_steal_pointer(&single);
    }
    sheet->separator_doubt = line;
    return sheet;
}

Rd6Sheet *rd6_sheet_parse(const char *path, const char *text, const Rd6SheetOptions *options,
                          GError **error)
{
    g_autoptr(Rd6Csv) csv = rd6_csv_new(path, text, options->separator);
    gboolean is_given = rd6_csv_is_separator_given(csv);
    char separator = rd6_csv_get_separator(csv);

    if (!is_given)
        separator = choose_separator(text, options, separator);

    Rd6Sheet *sheet = split(path, text, options, separator, RD6_SHEET_MAX_ROWS + 1, error);
    return sheet != NULL && !is_given && separator == ',' ? settle_commas(sheet) : sheet;
}

gboolean rd6_sheet_is_name(const char *path)
{
    static const char *const endings[] = {".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", NULL};
    g_autofree char *folded = g_ascii_strdown(path, -1);
    const char *ending = strrchr(folded, '.');

    return ending != NULL && g_strv_contains(endings, ending);
}

static gboolean is_workbook(const char *bytes, gsize size)
{
    /* .xlsx, .ods and .numbers; .xls; .fods and Excel's XML */
    static const char *const signatures[] = {"PK\x03\x04", "\xD0\xCF\x11\xE0", "<?xml"};

    for (gsize i = 0; i < G_N_ELEMENTS(signatures); i++) {
        if (size >= strlen(signatures[i]) &&
            memcmp(bytes, signatures[i], strlen(signatures[i])) == 0)
            return TRUE;
    }
    return FALSE;
}

Rd6Sheet *rd6_sheet_load(const char *path, const Rd6SheetOptions *options, GError **error)
{
    gsize size = 0;
    g_autofree char *bytes = rd6_file_read(path, MAX_BYTES, &size, error);

    if (bytes == NULL)
        return NULL;
    if (is_workbook(bytes, size))
        return rd6_file_fail_null(
            error, path, 0,
            _("This looks like a workbook, which cannot be read directly. Open it "
              "in your spreadsheet program, save the sheet as CSV, and import the "
              "CSV file."));

    g_autofree char *text = rd6_text_decode(path, bytes, size, error);
    if (text == NULL)
        return NULL;
    if (rd6_ini_text_has_section(text, "program") || rd6_ini_text_has_section(text, "rd6"))
        return rd6_file_fail_null(error, path, 0,
                                  _("This is a program or a parameter file, not a CSV file."));
    return rd6_sheet_parse(path, text, options, error);
}

void rd6_sheet_free(Rd6Sheet *sheet)
{
    g_strfreev(sheet->headings);
    g_array_unref(sheet->rows);
    g_free(sheet->text);
    g_free(sheet->path);
    g_free(sheet);
}
