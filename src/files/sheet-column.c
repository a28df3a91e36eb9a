#include "files/sheet-column.h"

#include "base/excerpt.h"

#include <math.h>

#define LETTERS 26
#define MAX_DISTINCT 4

typedef struct {
    Rd6SheetColumn *column;
    guint numbers;
    guint passed; /* rows left out since the last number, which may have had numbers */
    double last;
    const char *seen[MAX_DISTINCT];
} Survey;

static void follow_count(Survey *survey, double value)
{
    Rd6SheetColumn *column = survey->column;

    if (survey->numbers == 0) {
        gboolean is_start = value >= 0 && value <= 1 + survey->passed && value == floor(value);
        column->counts_by = is_start ? 1 : value == 10 ? 10 : 0;
    } else if (column->counts_by > 0) {
        double steps = (value - survey->last) / column->counts_by;
        if (steps < 1 || steps > 1 + survey->passed || steps != floor(steps))
            column->counts_by = 0;
    }
}

static void add_number(Survey *survey, const Rd6CellNumber *number)
{
    Rd6SheetColumn *column = survey->column;
    gboolean is_first = survey->numbers == 0;

    follow_count(survey, number->value);
    column->rises = is_first || (column->rises && number->value > survey->last);
    column->min = is_first ? number->value : MIN(column->min, number->value);
    column->max = is_first ? number->value : MAX(column->max, number->value);
    column->point |= number->mark == '.' && !number->two_way;
    column->comma |= number->mark == ',' && !number->two_way;
    if (*number->unit != '\0' && column->with_unit++ == 0)
        column->unit = number->unit;
    survey->last = number->value;
    survey->numbers++;
    survey->passed = 0;
}

static void add_cell(Survey *survey, const char *cell)
{
    Rd6SheetColumn *column = survey->column;
    Rd6CellNumber number;
    guint seen = 0;

    while (seen < column->distinct && g_ascii_strcasecmp(survey->seen[seen], cell) != 0)
        seen++;
    if (seen == column->distinct && seen < MAX_DISTINCT)
        survey->seen[column->distinct++] = cell;
    column->rows++;
    if (*cell == '\0')
        return;
    column->filled++;
    column->numeric += rd6_cell_is_numeric(cell) != FALSE;
    column->flags[rd6_cell_flag(cell)]++;
    if (rd6_cell_number(cell, &number))
        add_number(survey, &number);
}

Rd6SheetColumn rd6_sheet_column_survey(const Rd6Sheet *sheet, guint column)
{
    Rd6SheetColumn result = {.unit = ""};
    Survey survey = {&result};

    for (guint i = 0; column < sheet->width && i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        if (row->choice == RD6_ROW_KEEP ||
            (row->choice == RD6_ROW_UNDECIDED && i >= sheet->first_row && row->has_number &&
             !row->says_total))
            add_cell(&survey, rd6_sheet_cell(row, column));
        else
            survey.passed += i >= sheet->first_row && row->has_number;
    }
    if (result.with_unit > 0)
        result.counts_by = 0;
    return result;
}

gboolean rd6_sheet_column_is_numeric(const Rd6SheetColumn *column)
{
    return column->numeric > 0 && 2 * column->numeric >= column->filled;
}

static char *letters_of(guint column)
{
    return g_strdup_printf("%s%c", column >= LETTERS ? "A" : "", 'A' + (int)(column % LETTERS));
}

char *rd6_sheet_column_title(const Rd6Sheet *sheet, guint column)
{
    g_autofree char *letters = letters_of(column);
    Rd6Excerpt heading = rd6_excerpt(rd6_sheet_heading(sheet, column));

    return g_strconcat(letters, *heading.text != '\0' ? ": " : "", heading.text, NULL);
}

guint rd6_sheet_column_find(const Rd6Sheet *sheet, const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *wanted = g_utf8_casefold(valid, -1);
    guint found = RD6_NO_COLUMN;
    guint matches = 0;

    for (guint column = 0; column < sheet->width; column++) {
        g_autofree char *letters = letters_of(column);
        g_autofree char *heading = g_utf8_casefold(sheet->headings[column], -1);
        if (g_ascii_strcasecmp(letters, name) == 0 || g_str_equal(heading, wanted)) {
            found = column;
            matches++;
        }
    }
    return matches == 1 ? found : RD6_NO_COLUMN;
}
