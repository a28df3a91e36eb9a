#include "program/import-layout.h"

#include "base/i18n.h"
#include "files/words.h"
#include "program/import-traits.h"

#define RELATIVE_WORDS                                                                             \
    " rel relative incremental relativo relativi relativa incrementale incrementali relativ "      \
    "inkrementell "

typedef struct {
    Rd6Layout *layout;
    const Rd6Sheet *sheet;
    Rd6Question *question;
    Rd6SheetColumn columns[RD6_SHEET_MAX_COLUMNS];
    Rd6Traits traits[RD6_SHEET_MAX_COLUMNS];
} Guess;

Rd6SheetOptions rd6_layout_sheet_options(void)
{
    return (Rd6SheetOptions){rd6_rank_step_heading};
}

Rd6Layout rd6_layout_new(void)
{
    Rd6Layout layout = {.unit = RD6_N_LENGTH_UNITS};

    for (Rd6ImportField field = 0; field < RD6_N_IMPORT_FIELDS; field++)
        layout.column[field] = RD6_OPEN_COLUMN;
    return layout;
}

void rd6_question_ask(Rd6Question *question, Rd6Ask ask, guint line, const char *format, ...)
{
    va_list arguments;

    if (question->text != NULL)
        return;
    va_start(arguments, format);
    *question = (Rd6Question){ask, line, line, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
}

/* --- The columns --- */

static gboolean has(const Guess *guess, guint column, Rd6Traits traits)
{
    return column < guess->sheet->width && (guess->traits[column] & traits) != 0;
}

/* The first column from `start` on that has no use yet and has one of the traits. */
static guint find(const Guess *guess, Rd6Traits traits, guint start)
{
    for (guint column = start; column < guess->sheet->width; column++) {
        gboolean used = FALSE;
        for (Rd6ImportField field = 0; field < RD6_N_IMPORT_FIELDS; field++)
            used |= guess->layout->column[field] == column;
        if (!used && has(guess, column, traits))
            return column;
    }
    return RD6_NO_COLUMN;
}

static guint find_second(const Guess *guess, Rd6Traits traits, guint first)
{
    return first != RD6_NO_COLUMN ? find(guess, traits, first + 1) : RD6_NO_COLUMN;
}

static guint first_line(const Rd6Sheet *sheet)
{
    return rd6_sheet_row(sheet, MIN(sheet->first_row - sheet->header_rows, sheet->rows->len - 1))
        ->line;
}

/* The line of a title or a note, such as "All positions in mm"; 0 if there is none. */
static guint find_hint(const Guess *guess, gboolean (*hints)(const char *text))
{
    const Rd6Sheet *sheet = guess->sheet;

    for (guint i = 0; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        gboolean is_title = i + sheet->header_rows < sheet->first_row;
        gboolean is_step = i >= sheet->first_row && row->has_number;
        for (guint column = 0; row->cells[column] != NULL; column++) {
            const char *cell = row->cells[column];
            /* Steps may have a column of units, but also names such as "Carton 50 mm". */
            if (is_step ? !rd6_cell_is_numeric(cell) && hints(cell) &&
                              rd6_words_are_only(cell, RELATIVE_WORDS) &&
                              !has(guess, column, RD6_TRAIT_HEADED_NAME)
                        : (is_title || i >= sheet->first_row) && hints(cell))
                return row->line;
        }
    }
    return 0;
}

static gboolean hints_at_relative(const char *text)
{
    return rd6_words_mention(text, RELATIVE_WORDS);
}

/* `second` may be RD6_NO_COLUMN. Gives RD6_OPEN_COLUMN. */
static guint ask_column(const Guess *guess, Rd6ImportField field, guint first, guint second)
{
    g_autofree char *one = rd6_sheet_column_title(guess->sheet, MIN(first, second));
    g_autofree char *two =
        second != RD6_NO_COLUMN ? rd6_sheet_column_title(guess->sheet, MAX(first, second)) : NULL;
    Rd6Ask ask = (Rd6Ask)field;
    guint line = first_line(guess->sheet);

    if (two != NULL)
        rd6_question_ask(guess->question, ask, line,
                         ask == RD6_ASK_POSITION
                             ? _("The positions could be in column “%s” or in column “%s”.")
                         : ask == RD6_ASK_WAIT
                             ? _("The waits could be in column “%s” or in column “%s”.")
                             : _("Column “%s” or column “%s” could say which steps are enabled."),
                         one, two);
    else
        rd6_question_ask(
            guess->question, ask, line,
            ask == RD6_ASK_POSITION
                ? _("It is not clear whether column “%s” has the target positions.")
            : ask == RD6_ASK_WAIT
                ? _("It is not clear whether column “%s” has the waits.")
                : _("It is not clear whether column “%s” says which steps are enabled."),
            one);
    return RD6_OPEN_COLUMN;
}

/* Takes `column`, unless there is a rival or its heading gives it another meaning. */
static guint take(const Guess *guess, Rd6ImportField field, guint column, guint rival)
{
    if (rival != RD6_NO_COLUMN || has(guess, column, RD6_TRAIT_CAUTION))
        return ask_column(guess, field, column, rival);
    return column;
}

static guint choose_number(const Guess *guess)
{
    guint headed = find(guess, RD6_TRAIT_HEADED_NUMBER, 0);
    guint first = find(guess, RD6_TRAIT_NUMERIC, 0);

    if (headed != RD6_NO_COLUMN)
        return headed;
    if (guess->layout->column[RD6_IMPORT_POSITION] != RD6_OPEN_COLUMN)
        return first < guess->layout->column[RD6_IMPORT_POSITION] &&
                       has(guess, first, RD6_TRAIT_MAYBE_COUNTER) &&
                       guess->columns[first].counts_by > 0
                   ? first
                   : RD6_NO_COLUMN;
    if (!has(guess, first, RD6_TRAIT_COUNTER))
        return RD6_NO_COLUMN;

    /* It numbers the rows only if another column is clearly that of the positions. */
    guint next = find_second(guess, RD6_TRAIT_NUMERIC, first);
    if (find_second(guess, RD6_TRAIT_HEADED_POSITION | RD6_TRAIT_LENGTH, first) != RD6_NO_COLUMN)
        return first;
    if (guess->sheet->header_rows > 0 || next == RD6_NO_COLUMN || has(guess, next, RD6_TRAIT_SMALL))
        return RD6_NO_COLUMN;
    return guess->columns[first].filled > 1 ||
                   find_second(guess, RD6_TRAIT_NUMERIC, next) != RD6_NO_COLUMN
               ? first
               : RD6_NO_COLUMN;
}

static guint choose_position(const Guess *guess)
{
    const Rd6ImportField field = RD6_IMPORT_POSITION;
    guint column = find(guess, RD6_TRAIT_HEADED_POSITION, 0);
    guint hint = find_hint(guess, hints_at_relative);

    if (hint != 0) {
        rd6_question_ask(
            guess->question, RD6_ASK_POSITION, hint,
            _("This line mentions relative moves, but each step needs an absolute position."));
        return RD6_OPEN_COLUMN;
    }
    if (column != RD6_NO_COLUMN) {
        guint rival = find_second(guess, RD6_TRAIT_HEADED_POSITION, column);
        if (rival == RD6_NO_COLUMN && has(guess, column, RD6_TRAIT_MAYBE_COUNTER))
            rival = find_second(guess, RD6_TRAIT_UNKNOWN_NUMBER, column);
        if (has(guess, column, RD6_TRAIT_HEADED_WAIT))
            return ask_column(guess, field, column, rival);
        return take(guess, field, column, rival);
    }
    if ((column = find(guess, RD6_TRAIT_LENGTH, 0)) != RD6_NO_COLUMN)
        return take(guess, field, column, find_second(guess, RD6_TRAIT_LENGTH, column));
    if ((column = find(guess, RD6_TRAIT_UNKNOWN_NUMBER, 0)) == RD6_NO_COLUMN) {
        rd6_question_ask(guess->question, RD6_ASK_POSITION, first_line(guess->sheet),
                         _("No column with positions was found."));
        return RD6_OPEN_COLUMN;
    }

    guint next = find_second(guess, RD6_TRAIT_UNKNOWN_NUMBER, column);
    gboolean wait_follows = guess->sheet->header_rows == 0 && has(guess, next, RD6_TRAIT_SMALL) &&
                            !has(guess, column, RD6_TRAIT_SMALL | RD6_TRAIT_MAYBE_COUNTER);
    return take(guess, field, column, wait_follows ? RD6_NO_COLUMN : next);
}

static guint choose_wait(const Guess *guess)
{
    const Rd6ImportField field = RD6_IMPORT_WAIT;
    guint column = find(guess, RD6_TRAIT_HEADED_WAIT, 0);

    if (column != RD6_NO_COLUMN)
        return take(guess, field, column, find_second(guess, RD6_TRAIT_HEADED_WAIT, column));
    if ((column = find(guess, RD6_TRAIT_TIME, 0)) != RD6_NO_COLUMN) {
        /* Rising times may count from the start of the program. */
        const Rd6SheetColumn *its = &guess->columns[column];
        if (its->rises && its->filled > 1 &&
            (its->min == 0 || column < guess->layout->column[RD6_IMPORT_POSITION]))
            return ask_column(guess, field, column, RD6_NO_COLUMN);
        return take(guess, field, column, find_second(guess, RD6_TRAIT_TIME, column));
    }
    if ((column = find(guess, RD6_TRAIT_MAYBE_WAIT, 0)) == RD6_NO_COLUMN)
        return RD6_NO_COLUMN;

    const Rd6SheetColumn *its = &guess->columns[column];
    guint rival = find_second(guess, RD6_TRAIT_MAYBE_WAIT, column);
    if (guess->sheet->header_rows > 0 || !has(guess, column, RD6_TRAIT_SMALL) ||
        (has(guess, column, RD6_TRAIT_FLAGS) && its->max > 0))
        return ask_column(guess, field, column, rival);
    return take(guess, field, column, rival);
}

static guint choose_headed_flag(const Guess *guess)
{
    guint column = find(guess, RD6_TRAIT_HEADED_FLAG, 0);

    return column != RD6_NO_COLUMN ? column : RD6_OPEN_COLUMN;
}

/* `headed` is the column that has the heading for it, or RD6_OPEN_COLUMN. */
static guint choose_flag(const Guess *guess, guint headed)
{
    const Rd6ImportField field = RD6_IMPORT_ENABLED;

    if (headed != RD6_OPEN_COLUMN)
        return take(guess, field, headed, find(guess, RD6_TRAIT_FLAGS, 0));

    guint column = find(guess, RD6_TRAIT_MAYBE_FLAG, 0);
    if (column == RD6_NO_COLUMN)
        return RD6_NO_COLUMN;

    const Rd6SheetColumn *its = &guess->columns[column];
    guint rival = find_second(guess, RD6_TRAIT_MAYBE_FLAG, column);
    guint states = its->flags[RD6_FLAG_ENABLED] + its->flags[RD6_FLAG_DISABLED];
    guint answers = its->flags[RD6_FLAG_YES] + its->flags[RD6_FLAG_NO];
    if (states == its->rows ||
        (guess->sheet->header_rows == 0 && answers == its->rows && its->numeric == 0))
        return take(guess, field, column, rival);
    return ask_column(guess, field, column, rival);
}

static guint choose_name(const Guess *guess)
{
    const Rd6Traits order[] = {RD6_TRAIT_HEADED_NAME, RD6_TRAIT_REMARK, RD6_TRAIT_TEXT};
    guint column = RD6_NO_COLUMN;

    for (gsize i = 0; i < G_N_ELEMENTS(order) && column == RD6_NO_COLUMN; i++)
        column = find(guess, order[i], 0);
    return column;
}

static void choose_columns(Guess *guess)
{
    guint *column = guess->layout->column;
    gboolean flag_is_open = column[RD6_IMPORT_ENABLED] == RD6_OPEN_COLUMN;

    if (column[RD6_IMPORT_NUMBER] == RD6_OPEN_COLUMN)
        column[RD6_IMPORT_NUMBER] = choose_number(guess);
    if (flag_is_open)
        column[RD6_IMPORT_ENABLED] = choose_headed_flag(guess);
    if (column[RD6_IMPORT_POSITION] == RD6_OPEN_COLUMN)
        column[RD6_IMPORT_POSITION] = choose_position(guess);
    if (column[RD6_IMPORT_WAIT] == RD6_OPEN_COLUMN)
        column[RD6_IMPORT_WAIT] = choose_wait(guess);
    if (flag_is_open)
        column[RD6_IMPORT_ENABLED] = choose_flag(guess, column[RD6_IMPORT_ENABLED]);
    if (column[RD6_IMPORT_NAME] == RD6_OPEN_COLUMN)
        column[RD6_IMPORT_NAME] = choose_name(guess);
}

/* --- The units --- */

/* The text that names a column's unit: its heading, or what follows all its numbers. "" if nothing
 * does, and NULL if that is not clear. */
static const char *find_unit_text(const Guess *guess, guint column)
{
    const char *heading = guess->sheet->headings[column];
    const Rd6SheetColumn *its = &guess->columns[column];

    if (rd6_words_have_unit(heading))
        return heading;
    if (its->with_unit > 0)
        return its->with_unit == its->numeric ? its->unit : NULL;
    return has(guess, column, RD6_TRAIT_PLAIN_HEADING) ? "" : NULL;
}

static void choose_position_unit(const Guess *guess, guint column, gboolean works_in_pulses)
{
    const char *text = find_unit_text(guess, column);
    guint hint = 0;

    if (text != NULL && *text != '\0')
        guess->layout->unit = rd6_words_length_unit(text);
    else if (text != NULL && (hint = find_hint(guess, rd6_words_hint_at_length)) == 0 &&
             works_in_pulses)
        guess->layout->unit = RD6_LENGTH_PULSES;
    if (guess->layout->unit == RD6_N_LENGTH_UNITS)
        rd6_question_ask(guess->question, RD6_ASK_POSITION_UNIT,
                         hint != 0 ? hint : first_line(guess->sheet), "%s",
                         hint != 0 ? _("This line names a unit that may be that of the positions.")
                                   : _("The unit of the positions is not clear. It can be pulses, "
                                       "millimetres, inches or degrees."));
}

static void choose_wait_unit(const Guess *guess, guint column)
{
    const char *text = find_unit_text(guess, column);
    guint hint = 0;

    if (text != NULL && *text != '\0')
        guess->layout->wait_unit_s = rd6_words_time_unit_s(text);
    else if (text != NULL && (hint = find_hint(guess, rd6_words_hint_at_time)) == 0)
        guess->layout->wait_unit_s = 1;
    if (guess->layout->wait_unit_s == 0)
        rd6_question_ask(guess->question, RD6_ASK_WAIT_UNIT,
                         hint != 0 ? hint : first_line(guess->sheet), "%s",
                         hint != 0 ? _("This line names a unit that may be that of the waits.")
                                   : _("The unit of the waits is not clear. It can be seconds, "
                                       "milliseconds or minutes."));
}

static void check_choices(const Guess *guess)
{
    const guint *column = guess->layout->column;
    guint second_header = rd6_sheet_find_second_header(guess->sheet);

    if (guess->sheet->separator_doubt != 0)
        rd6_question_ask(
            guess->question, RD6_ASK_SEPARATOR, guess->sheet->separator_doubt,
            _("The comma could separate two columns, or it could be a decimal comma."));
    if (second_header != 0)
        rd6_question_ask(guess->question, RD6_ASK_HEADINGS, second_header,
                         _("This row looks like headings, but there are numbers above it."));
    if (guess->sheet->first_row == guess->sheet->rows->len)
        rd6_question_ask(guess->question, RD6_ASK_NOTHING, 0, _("No row has a position."));
    if (column[RD6_IMPORT_POSITION] == RD6_NO_COLUMN)
        rd6_question_ask(guess->question, RD6_ASK_POSITION, 0, _("Each step needs a position."));
    for (Rd6ImportField field = 0; field < RD6_N_IMPORT_FIELDS; field++) {
        for (Rd6ImportField other = 0; other < field; other++) {
            if (column[field] == column[other] && column[field] < guess->sheet->width)
                rd6_question_ask(guess->question, (Rd6Ask)field, 0,
                                 _("One column is chosen twice."));
        }
    }
}

void rd6_layout_settle(Rd6Layout *layout, const Rd6Sheet *sheet, gboolean works_in_pulses,
                       Rd6Question *question)
{
    Guess guess = {layout, sheet, question};

    for (guint column = 0; column < sheet->width; column++) {
        guess.columns[column] = rd6_sheet_column_survey(sheet, column);
        guess.traits[column] = rd6_column_traits(sheet->headings[column], &guess.columns[column]);
    }
    check_choices(&guess);
    choose_columns(&guess);

    guint position = layout->column[RD6_IMPORT_POSITION];
    guint wait = layout->column[RD6_IMPORT_WAIT];
    if (layout->unit == RD6_N_LENGTH_UNITS && position < sheet->width)
        choose_position_unit(&guess, position, works_in_pulses);
    if (layout->wait_unit_s == 0 && wait < sheet->width)
        choose_wait_unit(&guess, wait);
}
