#include "program/import.h"

#include "base/i18n.h"
#include "files/ini.h"

#include <string.h>

#define DIGITS "0123456789"
#define GROUP_DIGITS 3

typedef struct {
    const Rd6Layout *layout;
    Rd6Scale scale;
    guint header_count; /* 0 without a header */
    char decimal_mark;  /* 0 if the file does not show it */
    gboolean has_crosses, has_yes;
    gint64 last_number;
} Reader;

static const char *field_of(const Reader *reader, const Rd6SheetRow *row, Rd6Role role)
{
    return rd6_sheet_field(row, reader->layout->column[role]);
}

static gboolean is_cross(const char *field)
{
    return g_ascii_strcasecmp(field, "x") == 0;
}

/* Whether the mark could separate thousands, as in 1.500 but not in 0.500, 1.5 or 1234.500. */
static gboolean could_group(const char *number, const char *mark)
{
    const char *first = number + strcspn(number, DIGITS);

    return first < mark && mark - first <= GROUP_DIGITS && *first != '0' &&
           strspn(mark + 1, DIGITS) == GROUP_DIGITS;
}

/* The mark if `number` shows that it is a decimal one, else 0. */
static char proven_mark(const char *number)
{
    const char *mark = strpbrk(number, ".,");
    double value = 0;

    if (mark == NULL || could_group(number, mark) || !rd6_parse_decimal(number, &value, NULL))
        return 0;
    return *mark;
}

static void survey(Reader *reader, const Rd6Sheet *sheet)
{
    gboolean point = FALSE;
    gboolean comma = FALSE;

    for (guint i = reader->layout->first_row; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        char in_position = proven_mark(field_of(reader, row, RD6_ROLE_POSITION));
        char in_wait = proven_mark(field_of(reader, row, RD6_ROLE_WAIT));
        const char *enabled = field_of(reader, row, RD6_ROLE_ENABLED);
        gboolean yes = FALSE;

        point |= in_position == '.' || in_wait == '.';
        comma |= in_position == ',' || in_wait == ',';
        reader->has_crosses |= is_cross(enabled);
        reader->has_yes |= rd6_parse_boolean(enabled, &yes, NULL) && yes;
    }
    reader->decimal_mark = reader->layout->decimal_mark;
    if (reader->decimal_mark == 0 && point != comma)
        reader->decimal_mark = point ? '.' : ',';
}

static gboolean read_decimal(const Reader *reader, const char *text, double *value, GError **error)
{
    const char *mark = strpbrk(text, ".,");

    if (!rd6_parse_decimal(text, value, error))
        return FALSE;
    if (mark == NULL || !could_group(text, mark) || *mark == reader->decimal_mark)
        return TRUE;
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("“%s” can be read two ways. Save the sheet without thousands separators, or "
                      "choose the decimal mark."),
                    text);
}

static gboolean read_position(const Reader *reader, const char *text, Rd6Step *step, GError **error)
{
    gint64 pulses = 0;
    double value = 0;

    if (*text == '\0')
        return rd6_fail(error, RD6_ERROR_INVALID, _("The position is missing."));
    if (reader->scale.unit != RD6_LENGTH_PULSES)
        return read_decimal(reader, text, &value, error) &&
               rd6_scale_parse(reader->scale, text, &pulses, error) &&
               rd6_step_set_position(step, pulses, error);

    /* A column that is formatted with decimals writes 1500 pulses as 1500.00. */
    const char *mark = strpbrk(text, ".,");
    gboolean has_zeros = mark != NULL && mark > text && mark[1 + strspn(mark + 1, "0")] == '\0' &&
                         (!could_group(text, mark) || *mark == reader->layout->decimal_mark);
    g_autofree char *whole = has_zeros ? g_strndup(text, mark - text) : g_strdup(text);
    return rd6_parse_integer(whole, &pulses, error) && rd6_step_set_position(step, pulses, error);
}

static gboolean read_wait(const Reader *reader, const char *text, Rd6Step *step, GError **error)
{
    double value = 0;

    return *text == '\0' || (read_decimal(reader, text, &value, error) &&
                             rd6_step_set_wait(step, value * reader->layout->wait_unit_s, error));
}

static gboolean read_enabled(const Reader *reader, const char *text, Rd6Step *step, GError **error)
{
    if (*text != '\0' && !is_cross(text))
        return rd6_parse_boolean(text, &step->enabled, error);
    if (*text == '\0' && reader->has_yes)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The row does not say whether the step is enabled. Write yes or no."));
    step->enabled = *text != '\0' || !reader->has_crosses;
    return TRUE;
}

/* A sheet that was sorted by another column has two orders. */
static gboolean check_order(Reader *reader, const char *text, GError **error)
{
    gint64 number = 0;

    if (!rd6_parse_integer(text, &number, NULL))
        return TRUE;
    if (number <= reader->last_number)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("Step %s comes after step %s. Sort the rows by their step numbers."),
                        rd6_integer_text(number).text, rd6_integer_text(reader->last_number).text);
    reader->last_number = number;
    return TRUE;
}

static gboolean read_row(Reader *reader, const Rd6SheetRow *row, Rd6Program *program,
                         GError **error)
{
    g_autofree char *name = g_strdelimit(g_strdup(field_of(reader, row, RD6_ROLE_NAME)), "\n", ' ');
    Rd6Step step = {0};

    if (rd6_program_count(program) == RD6_PROGRAM_MAX_STEPS)
        return rd6_fail(error, RD6_ERROR_INVALID, _("A program can have at most %d steps."),
                        RD6_PROGRAM_MAX_STEPS);
    /* A decimal comma between commas splits a number, and shifts all that follows. */
    if (reader->header_count > 0 && row->count > reader->header_count)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The row has more cells than the header. Look for a separator inside a "
                          "number or a name, and give each column a heading."));

    if (!read_position(reader, field_of(reader, row, RD6_ROLE_POSITION), &step, error) ||
        !read_wait(reader, field_of(reader, row, RD6_ROLE_WAIT), &step, error) ||
        !read_enabled(reader, field_of(reader, row, RD6_ROLE_ENABLED), &step, error) ||
        !check_order(reader, field_of(reader, row, RD6_ROLE_NUMBER), error) ||
        !rd6_step_set_name(&step, name, error))
        return FALSE;
    rd6_program_append(program, &step);
    return TRUE;
}

static gboolean is_note(const Reader *reader, const Rd6SheetRow *row)
{
    const char *position = field_of(reader, row, RD6_ROLE_POSITION);

    if (*position == '\0')
        return *field_of(reader, row, RD6_ROLE_WAIT) == '\0';
    /* Not a spreadsheet's #REF!, which stands where a position should. */
    return g_str_has_prefix(row->fields[0], "# ") && !rd6_sheet_looks_numeric(position);
}

static gboolean check_layout(const Rd6Layout *layout, Rd6Scale scale, GError **error)
{
    if (layout->column[RD6_ROLE_POSITION] == RD6_NO_COLUMN)
        return rd6_fail(error, RD6_ERROR_INVALID, _("Choose the column that has the positions."));
    for (Rd6Role role = 0; role < RD6_N_ROLES; role++) {
        for (Rd6Role other = 0; other < role; other++) {
            if (layout->column[role] == layout->column[other] &&
                layout->column[role] != RD6_NO_COLUMN)
                return rd6_fail(error, RD6_ERROR_INVALID, _("One column is chosen twice."));
        }
    }
    if (layout->unit == RD6_N_LENGTH_UNITS)
        return rd6_fail(error, RD6_ERROR_INVALID, _("Choose the unit of the positions."));
    if (layout->unit != RD6_LENGTH_PULSES && layout->unit != scale.unit)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The positions are in %s. Connect the RD6 and set the display scale to "
                          "that unit first, so that they can be turned into pulses."),
                        rd6_length_unit_symbol(layout->unit));
    if (layout->column[RD6_ROLE_WAIT] != RD6_NO_COLUMN && !(layout->wait_unit_s > 0))
        return rd6_fail(error, RD6_ERROR_INVALID, _("Choose the unit of the waits."));
    return TRUE;
}

static gboolean read_rows(Reader *reader, const Rd6Sheet *sheet, Rd6Import *import, GError **error)
{
    const Rd6Layout *layout = reader->layout;

    for (guint i = 0; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        g_autoptr(GError) cause = NULL;
        if (i < layout->first_row && i + layout->header_rows >= layout->first_row)
            reader->header_count = MAX(reader->header_count, row->count);
        else if (i < layout->first_row || is_note(reader, row))
            g_array_append_vals(import->skipped, &row->line, 1);
        else if (read_row(reader, row, import->program, &cause))
            g_array_append_vals(import->lines, &row->line, 1);
        else
            return rd6_file_fail(error, sheet->path, row->line, "%s", cause->message);
    }
    return import->lines->len > 0 ||
           rd6_file_fail(error, sheet->path, 0, _("No row has a position."));
}

Rd6Import *rd6_import_new(const Rd6Sheet *sheet, const Rd6Layout *layout, Rd6Scale scale,
                          GError **error)
{
    Reader reader = {layout, layout->unit == RD6_LENGTH_PULSES ? RD6_SCALE_PULSES : scale,
                     .last_number = G_MININT64};

    if (!check_layout(layout, scale, error))
        return NULL;
    survey(&reader, sheet);

    g_autoptr(Rd6Import) import = g_new(Rd6Import, 1);
    *import = (Rd6Import){rd6_program_new(), g_array_new(FALSE, FALSE, sizeof(guint)),
                          g_array_new(FALSE, FALSE, sizeof(guint))};
    return read_rows(&reader, sheet, import, error) ? g_steal_pointer(&import) : NULL;
}

void rd6_import_free(Rd6Import *import)
{
    rd6_program_free(import->program);
    g_array_unref(import->lines);
    g_array_unref(import->skipped);
    g_free(import);
}
