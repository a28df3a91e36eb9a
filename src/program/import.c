#include "program/import.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/sheet-column.h"
#include "files/words.h"

#include <math.h>
#include <string.h>

#define MAX_LINES_NAMED 8
#define AXIS_WORDS " axis node motor asse nodo motore achse knoten antrieb "
#define MAX_PULSES 1e15 /* far past any position, and exact in a double */

typedef struct {
    const Rd6Sheet *sheet;
    Rd6Import *import;
    const Rd6SheetRow *row;
    Rd6Question problem; /* with that row */
    char shown_mark;     /* the decimal mark that the numbers show; 0 for none or both */
    Rd6SheetColumn flags;
    gboolean flags_disable; /* under a heading such as "Skip" */
    double last_number;
} Reader;

#define refuse(reader, ask, ...)                                                                   \
    (rd6_question_ask(&(reader)->problem, ask, (reader)->row->line, __VA_ARGS__), rd6_false())

static const char *cell_of(const Reader *reader, Rd6ImportField field)
{
    return rd6_sheet_cell(reader->row, reader->import->layout.column[field]);
}

/* `shown_mark` settles a number such as 1.500 if the user has not. */
static gboolean read_number(Reader *reader, const char *cell, char shown_mark,
                            Rd6CellNumber *number)
{
    Rd6Excerpt shown = rd6_excerpt(cell);
    char chosen_mark = reader->import->layout.decimal_mark;

    /* In a file without columns, "100 200" may be two numbers. */
    if (!rd6_cell_number(cell, number) ||
        (reader->sheet->width == 1 && reader->sheet->header_rows == 0 &&
         strcspn(cell, " ") + 1 < (gsize)(number->unit - cell)))
        return refuse(reader, RD6_ASK_BAD_ROW, _("“%s” is not a number."), shown.text);
    if (number->two_way && chosen_mark == 0 && number->mark != shown_mark)
        return refuse(reader, RD6_ASK_DECIMAL_MARK,
                      _("“%s” can be read in two ways: with a decimal mark, or with a thousands "
                        "separator."),
                      shown.text);
    number->value = rd6_cell_value(number, chosen_mark);
    return TRUE;
}

static gboolean read_position(Reader *reader, Rd6Step *step)
{
    const char *cell = cell_of(reader, RD6_IMPORT_POSITION);
    Rd6Scale scale = reader->import->scale;
    gboolean in_pulses = scale.unit == RD6_LENGTH_PULSES;
    g_autoptr(GError) cause = NULL;
    Rd6CellNumber number;

    if (*cell == '\0')
        return refuse(reader, RD6_ASK_BAD_ROW, _("The position is missing."));
    if (!read_number(reader, cell, in_pulses ? '\0' : reader->shown_mark, &number))
        return FALSE;
    if (*number.unit != '\0' && rd6_words_length_unit(number.unit) != scale.unit)
        return refuse(reader, RD6_ASK_BAD_ROW, _("“%s” is not in the unit of the other positions."),
                      cell);

    double pulses = number.value / scale.per_pulse;
    /* A formula leaves such crumbs as 1.4E-14. */
    if (in_pulses && fabs(pulses - round(pulses)) > 1e-6)
        return refuse(reader, RD6_ASK_POSITION_UNIT,
                      _("“%s” is not a whole number, so it cannot be a position in pulses."), cell);
    if (fabs(pulses) > MAX_PULSES)
        return refuse(reader, RD6_ASK_BAD_ROW, _("“%s” is too large for a position."), cell);
    return rd6_step_set_position(step, llround(pulses), &cause) ||
           refuse(reader, RD6_ASK_BAD_ROW, "%s", cause->message);
}

static gboolean is_dash(const char *cell)
{
    return g_str_equal(cell, "-") || g_str_equal(cell, "\u2013") || g_str_equal(cell, "\u2014");
}

static gboolean read_wait(Reader *reader, Rd6Step *step)
{
    const char *cell = cell_of(reader, RD6_IMPORT_WAIT);
    g_autoptr(GError) cause = NULL;
    Rd6CellNumber number;

    if (*cell == '\0' || is_dash(cell))
        return TRUE;
    if (!read_number(reader, cell, reader->shown_mark, &number))
        return FALSE;

    double unit_s = reader->import->layout.wait_unit_s;
    if (*number.unit != '\0' && (unit_s = rd6_words_time_unit_s(number.unit)) == 0)
        return refuse(reader, RD6_ASK_BAD_ROW, _("“%s” is not a time."), cell);
    return rd6_step_set_wait(step, number.value * unit_s, &cause) ||
           refuse(reader, RD6_ASK_BAD_ROW, "%s", cause->message);
}

/* An empty cell means the opposite of the marks in the other rows. Beside "yes" it may also have
 * been forgotten. */
static gboolean read_empty_flag(Reader *reader, Rd6Step *step)
{
    const guint *count = reader->flags.flags;
    gboolean has_marks = count[RD6_FLAG_CROSS] + count[RD6_FLAG_TICK] > 0;

    step->enabled = reader->flags_disable || !has_marks;
    if (count[reader->flags_disable ? RD6_FLAG_NO : RD6_FLAG_YES] + count[RD6_FLAG_ENABLED] == 0)
        return TRUE;
    return refuse(reader, RD6_ASK_BAD_ROW,
                  _("This row does not say whether the step is enabled. Write yes or no."));
}

static gboolean read_enabled(Reader *reader, Rd6Step *step)
{
    const char *cell = cell_of(reader, RD6_IMPORT_ENABLED);
    const guint *count = reader->flags.flags;
    gboolean has_marks = count[RD6_FLAG_CROSS] + count[RD6_FLAG_TICK] > 0;
    Rd6Flag flag = rd6_cell_flag(cell);

    if (*cell == '\0' || (is_dash(cell) && has_marks))
        return read_empty_flag(reader, step);
    if (flag == RD6_FLAG_NONE ||
        (flag == RD6_FLAG_CROSS && count[RD6_FLAG_YES] + count[RD6_FLAG_TICK] > 0)) {
        return refuse(reader, RD6_ASK_BAD_ROW,
                      _("“%s” does not say whether the step is enabled. Write yes or no."),
                      rd6_excerpt(cell).text);
    }
    if (flag == RD6_FLAG_ENABLED || flag == RD6_FLAG_DISABLED)
        step->enabled = flag == RD6_FLAG_ENABLED;
    else
        step->enabled = (flag != RD6_FLAG_NO) != reader->flags_disable;
    return TRUE;
}

/* A sheet that was sorted by another column has two orders. */
static gboolean check_order(Reader *reader)
{
    const char *cell = cell_of(reader, RD6_IMPORT_NUMBER);
    double last = reader->last_number;
    Rd6CellNumber number;

    if (!rd6_cell_number(cell, &number))
        return TRUE;
    reader->last_number = number.value;
    return number.value > last ||
           refuse(reader, RD6_ASK_NUMBER,
                  _("Step %s comes after step %s. The rows may not be sorted by step number."),
                  cell, rd6_decimal_text(last, 3).text);
}

static gboolean read_step(Reader *reader)
{
    g_autofree char *name = g_strdelimit(g_strdup(cell_of(reader, RD6_IMPORT_NAME)), "\n", ' ');
    g_autoptr(GError) cause = NULL;
    Rd6Step step = {0};

    if (rd6_program_count(reader->import->program) == RD6_PROGRAM_MAX_STEPS)
        return refuse(reader, RD6_ASK_BAD_ROW, _("A program can have at most %d steps."),
                      RD6_PROGRAM_MAX_STEPS);
    if (!read_position(reader, &step) || !read_wait(reader, &step) ||
        !read_enabled(reader, &step) || !check_order(reader))
        return FALSE;
    if (!rd6_step_set_name(&step, name, &cause))
        return refuse(reader, RD6_ASK_NAME, "%s", cause->message);
    rd6_program_append(reader->import->program, &step);
    return TRUE;
}

static void survey(Reader *reader)
{
    const guint *column = reader->import->layout.column;
    Rd6SheetColumn positions = rd6_sheet_column_survey(reader->sheet, column[RD6_IMPORT_POSITION]);
    Rd6SheetColumn waits = rd6_sheet_column_survey(reader->sheet, column[RD6_IMPORT_WAIT]);
    const char *heading = rd6_sheet_heading(reader->sheet, column[RD6_IMPORT_ENABLED]);
    gboolean point = positions.point || waits.point;

    if (point != (positions.comma || waits.comma))
        reader->shown_mark = point ? '.' : ',';
    reader->flags = rd6_sheet_column_survey(reader->sheet, column[RD6_IMPORT_ENABLED]);
    reader->flags_disable = rd6_words_mention(heading, RD6_ENABLED_WORDS)
                                ? rd6_words_mention(heading, " not non nicht ")
                                : rd6_words_mention(heading, RD6_DISABLED_WORDS);
}

/* Rows that follow each other with the same problem are one question. */
static void pass_on_problem(Reader *reader, guint index)
{
    Rd6Question *question = &reader->import->question;
    Rd6Question *problem = &reader->problem;

    if (question->text == NULL)
        rd6_question_ask(question, problem->ask, problem->line, "%s", problem->text);
    else if (index > 0 && question->last_line == rd6_sheet_row(reader->sheet, index - 1)->line &&
             g_str_equal(question->text, problem->text))
        question->last_line = problem->line;
    g_clear_pointer(&problem->text, g_free);
}

/* A sheet for a whole machine may have a row for each axis. */
static guint find_axis_column(const Rd6Sheet *sheet, const guint used[RD6_N_IMPORT_FIELDS])
{
    for (guint column = 0; column < sheet->width; column++) {
        if (column != used[RD6_IMPORT_POSITION] && !rd6_words_have_unit(sheet->headings[column]) &&
            rd6_words_mention(sheet->headings[column], AXIS_WORDS) &&
            rd6_words_are_only(sheet->headings[column], AXIS_WORDS " name nome no nr n "))
            return column;
    }
    return RD6_NO_COLUMN;
}

static void read_rows(Rd6Import *import, const Rd6Sheet *sheet, gboolean can_read)
{
    const guint *column = import->layout.column;
    const Rd6RowPattern pattern = {column[RD6_IMPORT_POSITION],     column[RD6_IMPORT_WAIT],
                                   column[RD6_IMPORT_NUMBER],       column[RD6_IMPORT_ENABLED],
                                   find_axis_column(sheet, column), import->layout.decimal_mark};
    g_autofree Rd6RowVerdict *verdicts = rd6_sheet_judge_rows(sheet, &pattern);
    Reader reader = {sheet, import, .last_number = -INFINITY};

    survey(&reader);
    for (guint i = 0; i < sheet->rows->len; i++) {
        Rd6ImportRow *row = &import->rows[i];
        reader.row = rd6_sheet_row(sheet, i);
        *row = (Rd6ImportRow){verdicts[i].kind, RD6_NO_STEP};
        if (!can_read || (row->kind != RD6_ROW_DATA && row->kind != RD6_ROW_DOUBTFUL))
            continue;
        if (row->kind == RD6_ROW_DOUBTFUL)
            rd6_question_ask(&reader.problem, RD6_ASK_DOUBTFUL_ROW, reader.row->line, "%s",
                             verdicts[i].doubt);
        if (read_step(&reader))
            row->step = rd6_program_count(import->program) - 1;
        if (reader.problem.text != NULL)
            pass_on_problem(&reader, i);
    }
}

static gboolean express_in(Rd6Scale *scale, Rd6LengthUnit unit)
{
    Rd6Length pulse = rd6_length_in((Rd6Length){scale->unit, scale->per_pulse}, unit);

    *scale = unit == RD6_LENGTH_PULSES ? RD6_SCALE_PULSES : (Rd6Scale){pulse.unit, pulse.value};
    return scale->unit == unit;
}

Rd6Import *rd6_import_new(const Rd6Sheet *sheet, const Rd6Layout *choices, Rd6Scale scale,
                          gboolean works_in_pulses)
{
    Rd6Import *import = g_new(Rd6Import, 1);
    Rd6Question *question = &import->question;
    const Rd6SheetRow *header = rd6_sheet_header(sheet);

    *import = (Rd6Import){{RD6_ASK_NOTHING},
                          *choices,
                          scale,
                          rd6_program_new(),
                          g_new(Rd6ImportRow, sheet->rows->len)};
    rd6_layout_settle(&import->layout, sheet, works_in_pulses, question);
    if (import->layout.unit != RD6_N_LENGTH_UNITS &&
        !express_in(&import->scale, import->layout.unit))
        rd6_question_ask(question, RD6_ASK_SCALE, header != NULL ? header->line : 0,
                         _("The positions are in %s. They can be converted to pulses only if the "
                           "travel per turn is known."),
                         rd6_length_unit_symbol(import->layout.unit));
    read_rows(import, sheet, question->text == NULL);
    if (rd6_program_count(import->program) == 0)
        rd6_question_ask(question, RD6_ASK_NOTHING, 0, _("No row has a position."));
    return import;
}

void rd6_import_free(Rd6Import *import)
{
    rd6_program_free(import->program);
    g_free(import->question.text);
    g_free(import->rows);
    g_free(import);
}

gboolean rd6_import_check(const Rd6Import *import, const Rd6Sheet *sheet, GError **error)
{
    return import->question.text == NULL ||
           rd6_file_fail(error, sheet->path, import->question.line, "%s", import->question.text);
}

static char *list_lines_left_out(const Rd6Import *import, const Rd6Sheet *sheet)
{
    GString *text = g_string_new(NULL);
    guint count = 0;

    for (guint i = 0; i < sheet->rows->len; i++) {
        if (import->rows[i].step == RD6_NO_STEP && import->rows[i].kind != RD6_ROW_HEADINGS &&
            count++ < MAX_LINES_NAMED)
            g_string_append_printf(text, "%s%u", count > 1 ? ", " : "",
                                   rd6_sheet_row(sheet, i)->line);
    }
    if (count > MAX_LINES_NAMED)
        g_string_append_printf(text, ", … (%u)", count);
    return g_string_free(text, FALSE);
}

static char *list_unused_columns(const Rd6Import *import, const Rd6Sheet *sheet)
{
    GString *text = g_string_new(NULL);

    for (guint column = 0; column < sheet->width; column++) {
        gboolean used = FALSE;
        for (Rd6ImportField field = 0; field < RD6_N_IMPORT_FIELDS; field++)
            used |= import->layout.column[field] == column;
        if (used || rd6_sheet_column_survey(sheet, column).filled == 0)
            continue;

        g_autofree char *title = rd6_sheet_column_title(sheet, column);
        g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", title);
    }
    return g_string_free(text, FALSE);
}

char *rd6_import_describe(const Rd6Import *import, const Rd6Sheet *sheet)
{
    guint count = rd6_program_count(import->program);
    g_autofree char *lines = list_lines_left_out(import, sheet);
    g_autofree char *columns = list_unused_columns(import, sheet);
    GString *text = g_string_new(NULL);

    g_string_printf(text, rd6_ngettext("%u step was read.", "%u steps were read.", count), count);
    if (*lines != '\0')
        g_string_append_printf(g_string_append_c(text, '\n'), _("Lines left out: %s"), lines);
    if (*columns != '\0')
        g_string_append_printf(g_string_append_c(text, '\n'), _("Columns not used: %s"), columns);
    return g_string_free(text, FALSE);
}
