#include "files/sheet-rows.h"

#include "base/i18n.h"
#include "files/cell.h"
#include "files/words.h"

#include <math.h>
#include <string.h>

#define SUMMARY_WORDS                                                                              \
    RD6_TOTAL_WORDS                                                                                \
    "average avg mean count steps cycles per revision rev version date scale scaling factor "      \
    "resolution encoder pulses offset preset tolerance speed conteggio passi cicli revisione "     \
    "versione data scala "                                                                         \
    "fattore risoluzione impulsi tolleranza velocità mittelwert durchschnitt anzahl schritte "    \
    "zyklen datum faktor auflösung impulse toleranz geschwindigkeit "
#define OBSOLETE_WORDS                                                                             \
    " old obsolete cancelled deleted vecchi vecchie obsoleto annullato eliminato alte veraltet "   \
    "entfällt "
#define EXTREME_WORDS " max min maximum minimum massimo minimo "
/* The Italian "media" is both an average and a medium size. */
#define MEAN_WORDS " media "

/* The numbers of one column, in the rows of data so far. */
typedef struct {
    guint count, not_zero;
    double sum, part_sum; /* of all, and since the last total */
    double min, max, last, stride;
} Series;

typedef struct {
    const Rd6Sheet *sheet;
    const Rd6RowPattern *pattern;
    const Rd6SheetRow *header; /* may be NULL */
    guint first, last;         /* the rows that have a number as their key */
    guint rows, gaps, comments, with_other;
    guint first_full, after_last_full; /* of those that have all the usual cells */
    gboolean is_numbered;
    guint zeros_from; /* the rows from here to the last have nothing but zeros */
    gboolean past_gap, past_headings, past_warning;
    Series keys, others;
} Judge;

static gboolean value_of(const Judge *judge, const Rd6SheetRow *row, guint column, double *value)
{
    Rd6CellNumber number;

    if (!rd6_cell_number(rd6_sheet_cell(row, column), &number))
        return FALSE;
    *value = rd6_cell_value(&number, judge->pattern->decimal_mark);
    return TRUE;
}

static gboolean has_value(const Rd6SheetRow *row, guint column)
{
    Rd6CellNumber number;

    return rd6_cell_number(rd6_sheet_cell(row, column), &number);
}

static void add_to_series(const Judge *judge, Series *series, const Rd6SheetRow *row, guint column)
{
    double value = 0;

    if (!value_of(judge, row, column, &value))
        return;
    series->min = series->count == 0 ? value : MIN(series->min, value);
    series->max = series->count == 0 ? value : MAX(series->max, value);
    series->stride = value - series->last;
    series->last = value;
    series->sum += value;
    series->part_sum += value;
    series->not_zero += value != 0;
    series->count++;
}

/* A sheet adds up its exact numbers, and shows them rounded. */
static gboolean is_near(double value, double expected)
{
    return fabs(value - expected) <= 1e-4 * fabs(expected) + 1e-9;
}

static gboolean is_sum(const Series *series, double value)
{
    return series->count > 0 && (is_near(value, series->sum) || is_near(value, series->part_sum));
}

static gboolean is_comment(const Rd6SheetRow *row)
{
    const char *first = row->cells[0];

    return g_str_has_prefix(first, "//") || (*first == '#' && !rd6_cell_is_numeric(first));
}

static gboolean is_label(const Judge *judge, const Rd6SheetRow *row, guint column)
{
    const char *cell = row->cells[column];

    return *cell != '\0' && column != judge->pattern->flag && !rd6_cell_is_numeric(cell);
}

/* Only the first label counts, because a later one is a remark on the row. */
static const char *label_of(const Judge *judge, const Rd6SheetRow *row)
{
    for (guint column = 0; row->cells[column] != NULL; column++) {
        if (is_label(judge, row, column))
            return row->cells[column];
    }
    return "";
}

static gboolean has_label(const Judge *judge, const Rd6SheetRow *row)
{
    return *label_of(judge, row) != '\0';
}

/* Whether it lacks the second number that at least half of the rows have, and has no yes or no. */
static gboolean lacks_cell(const Judge *judge, const Rd6SheetRow *row)
{
    return *rd6_sheet_cell(row, judge->pattern->other) == '\0' &&
           *rd6_sheet_cell(row, judge->pattern->flag) == '\0' && judge->with_other > 0 &&
           2 * judge->with_other >= judge->rows;
}

/* Whether no row from here to the table's end, or to its start, has all the usual cells. */
static gboolean is_ragged_edge(const Judge *judge, guint index)
{
    return (index >= judge->after_last_full ||
            (judge->header == NULL && index < judge->first_full)) &&
           judge->after_last_full > 0;
}

/* A decimal comma between commas splits a number, and shifts all that follows. */
static gboolean has_extra_cells(const Judge *judge, const Rd6SheetRow *row)
{
    if (judge->header == NULL)
        return FALSE;
    for (guint column = judge->header->count; column < row->count; column++) {
        if (*rd6_sheet_heading(judge->sheet, column) == '\0' && column != judge->pattern->key &&
            (judge->sheet->separator == ',' ? row->width > judge->header->width
                                            : column >= judge->header->width) &&
            column != judge->pattern->other && column != judge->pattern->flag)
            return TRUE;
    }
    if (judge->sheet->separator != ',' || row->width <= judge->header->width)
        return FALSE;
    for (guint column = 1; row->cells[column] != NULL; column++) {
        g_autofree char *whole = g_strjoin(",", row->cells[column - 1], row->cells[column], NULL);
        Rd6CellNumber number;
        if (*row->cells[column] != '\0' && rd6_cell_number(whole, &number))
            return TRUE;
    }
    return FALSE;
}

static gboolean looks_like_summary(const Judge *judge, guint index, double key)
{
    const Rd6SheetRow *row = rd6_sheet_row(judge->sheet, index);
    const Series *keys = &judge->keys;
    const char *label = label_of(judge, row);
    double other = 0;

    if (rd6_words_mention(label, SUMMARY_WORDS) || g_str_has_suffix(label, ":") ||
        g_str_has_suffix(label, "="))
        return TRUE;
    if (keys->count < 2)
        return FALSE;
    if (rd6_words_mention(label, EXTREME_WORDS) && (key == keys->min || key == keys->max))
        return TRUE;
    if (rd6_words_mention(label, MEAN_WORDS) && fabs(key - keys->sum / keys->count) < 1)
        return TRUE;

    /* 100, 200, 300 is a series, although 300 is also the sum. */
    gboolean goes_on = fabs(key - keys->last - keys->stride) < 1e-9 && !row->after_gap &&
                       (*label != '\0') == has_label(judge, rd6_sheet_row(judge->sheet, index - 1));
    gboolean other_adds_up =
        !value_of(judge, row, judge->pattern->other, &other) || is_sum(&judge->others, other);
    gboolean ends_block = index == judge->last || rd6_sheet_row(judge->sheet, index + 1)->after_gap;
    return keys->not_zero >= 2 && is_sum(keys, key) && other_adds_up && ends_block && !goes_on;
}

static gboolean says_disabled(const Judge *judge, const Rd6SheetRow *row)
{
    const char *flag = rd6_sheet_cell(row, judge->pattern->flag);

    if (judge->pattern->flag < judge->sheet->width && row->has_number &&
        (*flag == '\0' || rd6_cell_flag(flag) == RD6_FLAG_NO ||
         rd6_cell_flag(flag) == RD6_FLAG_DISABLED))
        return FALSE;
    for (guint column = 0; row->cells[column] != NULL; column++) {
        const char *cell = row->cells[column];
        if (is_label(judge, row, column) &&
            (rd6_words_mention(cell, RD6_DISABLED_WORDS OBSOLETE_WORDS) ||
             (rd6_words_mention(cell, " not don non nicht ") &&
              rd6_words_mention(cell, RD6_ENABLED_WORDS "usare usato benutzen "))))
            return TRUE;
    }
    return FALSE;
}

static const char *find_doubt(const Judge *judge, guint index, double key)
{
    const Rd6Sheet *sheet = judge->sheet;
    const Rd6SheetRow *row = rd6_sheet_row(sheet, index);
    const char *label = label_of(judge, row);
    const char *subject = rd6_sheet_cell(row, judge->pattern->subject);
    gboolean is_alone = index == judge->last && row->after_gap && judge->rows > 2 &&
                        !has_value(row, judge->pattern->other) &&
                        *rd6_sheet_cell(row, judge->pattern->flag) == '\0';

    if (judge->past_headings)
        return _("This row is under a second row of headings, so it may belong to another table.");
    if (has_extra_cells(judge, row))
        return _("This row has more cells than there are headings. A number or a name may have a "
                 "separator in it.");
    if ((is_comment(row) && judge->comments < judge->rows) || judge->past_warning ||
        says_disabled(judge, row))
        return _("This row seems to be marked as not in use.");
    if (*subject != '\0' &&
        g_ascii_strcasecmp(subject, rd6_sheet_cell(rd6_sheet_row(sheet, judge->first),
                                                   judge->pattern->subject)) != 0)
        return _("This row seems to be for a different axis from the first row.");
    if (index >= judge->zeros_from && judge->zeros_from > judge->first &&
        judge->zeros_from < judge->last)
        return _("The last rows have only zeros, which formulas show for empty cells.");
    if (judge->header == NULL && strpbrk(label, "0123456789") == NULL &&
        sheet->options.rank(label, sheet->options.rank_data) == RD6_HEADING_KEY)
        return _("This row begins with a heading. The headings must be above their columns.");
    if (judge->is_numbered && !has_value(row, judge->pattern->number))
        return _("This row is not numbered, but the others are.");
    if (row->says_total || (!judge->is_numbered && looks_like_summary(judge, index, key)))
        return _("This row looks like a total or a remark.");
    if (judge->is_numbered)
        return NULL;
    if (judge->past_gap && (*label != '\0' || is_alone || lacks_cell(judge, row)))
        return _("An empty row separates this row from the table above it.");
    if (*label != '\0' && is_ragged_edge(judge, index))
        return _("This row has an empty cell where the other rows have a value.");
    return NULL;
}

/* For a row whose key is not a number. What is not clearly a note is passed on as data, so that the
 * caller reports what is wrong with it. */
static gboolean is_note(const Judge *judge, guint index)
{
    const Rd6SheetRow *row = rd6_sheet_row(judge->sheet, index);
    const char *key = rd6_sheet_cell(row, judge->pattern->key);
    gboolean is_among_data = index > judge->first && index < judge->last;
    gboolean is_footer = index > judge->last && judge->rows > 0;

    if (rd6_cell_is_numeric(key))
        return FALSE;
    if (is_comment(row) ||
        (!row->has_number && *key != '\0' && key[strspn(key, "-=_`")] == '\0' && !is_among_data))
        return TRUE;
    if (*key == '\0') {
        /* A form may have its row numbers and its tick boxes filled in to the bottom. */
        gboolean is_numbered = has_value(row, judge->pattern->number);
        for (guint column = 0; row->cells[column] != NULL; column++) {
            if (column != judge->pattern->number && column != judge->pattern->flag &&
                (is_numbered ? *row->cells[column] != '\0'
                             : rd6_cell_is_numeric(row->cells[column])))
                return FALSE;
        }
        /* Among the data, a label is the title of a section, or else its number was forgotten. */
        return is_numbered || judge->is_numbered || !is_among_data || row->after_gap ||
               g_str_has_suffix(label_of(judge, row), ":");
    }
    if (!is_footer || row->has_number)
        return FALSE;

    const char *space = strchr(key, ' ');
    return judge->past_gap || *key == '*' || strchr(row->cells[0], ':') != NULL ||
           (row->count == 1 && space != NULL && strchr(space + 1, ' ') != NULL &&
            !g_ascii_isdigit(*key));
}

static Rd6RowVerdict judge_title(const Judge *judge, guint index)
{
    const Rd6SheetRow *row = rd6_sheet_row(judge->sheet, index);

    if (index + judge->sheet->header_rows >= judge->sheet->first_row)
        return (Rd6RowVerdict){RD6_ROW_HEADINGS};
    if (judge->sheet->options.header_line == 0 && has_value(row, judge->pattern->key) &&
        !has_label(judge, row) && !lacks_cell(judge, row))
        return (Rd6RowVerdict){RD6_ROW_DOUBTFUL,
                               _("This row is above the headings, but it looks like the rows "
                                 "below them.")};
    return (Rd6RowVerdict){RD6_ROW_TITLE};
}

static Rd6RowVerdict judge_row(const Judge *judge, guint index)
{
    const Rd6SheetRow *row = rd6_sheet_row(judge->sheet, index);
    double key = 0;
    gboolean has_key = value_of(judge, row, judge->pattern->key, &key);

    if (row->choice != RD6_ROW_UNDECIDED)
        return (Rd6RowVerdict){row->choice == RD6_ROW_KEEP ? RD6_ROW_DATA : RD6_ROW_LEFT_OUT};
    if (index < judge->sheet->first_row)
        return judge_title(judge, index);
    if (rd6_sheet_repeats_header(judge->sheet, row))
        return (Rd6RowVerdict){RD6_ROW_HEADINGS};
    if (row->says_total && !has_value(row, judge->pattern->number) &&
        (!has_key || judge->is_numbered || is_sum(&judge->keys, key)))
        return (Rd6RowVerdict){RD6_ROW_TOTAL};
    if (!has_key)
        return (Rd6RowVerdict){is_note(judge, index) ? RD6_ROW_NOTE : RD6_ROW_DATA};

    const char *doubt = find_doubt(judge, index, key);
    return (Rd6RowVerdict){doubt != NULL ? RD6_ROW_DOUBTFUL : RD6_ROW_DATA, doubt};
}

static gboolean is_candidate(const Judge *judge, const Rd6SheetRow *row)
{
    return row->choice != RD6_ROW_LEAVE_OUT && !row->says_total &&
           has_value(row, judge->pattern->key);
}

static void survey(Judge *judge)
{
    const Rd6Sheet *sheet = judge->sheet;
    guint numbered = 0;

    for (guint i = sheet->first_row; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        double key = 0, other = 0;
        if (!is_candidate(judge, row))
            continue;
        judge->first = judge->rows++ == 0 ? i : judge->first;
        judge->last = i;
        value_of(judge, row, judge->pattern->key, &key);
        value_of(judge, row, judge->pattern->other, &other);
        judge->zeros_from = key != 0 || other != 0 ? i + 1 : judge->zeros_from;
        judge->gaps += row->after_gap && i > 0;
        judge->comments += is_comment(row) != FALSE;
        numbered += has_value(row, judge->pattern->number) != FALSE;
        judge->with_other += has_value(row, judge->pattern->other) != FALSE;
    }
    judge->is_numbered = numbered > 0;
    for (guint i = sheet->first_row; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        if (!is_candidate(judge, row) || lacks_cell(judge, row))
            continue;
        judge->first_full = judge->after_last_full == 0 ? i : judge->first_full;
        judge->after_last_full = i + 1;
    }
}

Rd6RowVerdict *rd6_sheet_judge_rows(const Rd6Sheet *sheet, const Rd6RowPattern *pattern)
{
    Rd6RowVerdict *verdicts = g_new(Rd6RowVerdict, sheet->rows->len);
    Judge judge = {sheet, pattern, rd6_sheet_header(sheet)};

    survey(&judge);
    for (guint i = 0; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        /* Some programs put an empty line after every row. */
        judge.past_gap |= row->after_gap && i > judge.first && judge.gaps < judge.rows;
        verdicts[i] = judge_row(&judge, i);
        if (verdicts[i].kind == RD6_ROW_DATA || verdicts[i].kind == RD6_ROW_DOUBTFUL) {
            add_to_series(&judge, &judge.keys, row, pattern->key);
            add_to_series(&judge, &judge.others, row, pattern->other);
        } else if (verdicts[i].kind == RD6_ROW_TOTAL) {
            judge.keys.part_sum = judge.others.part_sum = 0;
        } else if (i >= sheet->first_row && !row->has_number &&
                   verdicts[i].kind != RD6_ROW_HEADINGS) {
            judge.past_warning = says_disabled(&judge, row);
        }
        judge.past_headings |= i >= sheet->first_row && verdicts[i].kind != RD6_ROW_HEADINGS &&
                               !is_comment(row) && rd6_sheet_looks_like_header(sheet, row);
    }
    return verdicts;
}

const char *rd6_row_kind_label(Rd6RowKind kind)
{
    switch (kind) {
    case RD6_ROW_TITLE:
        return C_("row", "Title");
    case RD6_ROW_HEADINGS:
        return C_("row", "Headings");
    case RD6_ROW_NOTE:
        return C_("row", "Note");
    case RD6_ROW_TOTAL:
        return C_("row", "Total");
    case RD6_ROW_LEFT_OUT:
        return C_("row", "Left out");
    default:
        return "";
    }
}
