#include "machine/recipe-sheet.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/sheet-column.h"
#include "files/words.h"
#include "machine/editor.h"

#include <math.h>
#include <string.h>

#define NAME_WORDS                                                                                 \
    " recipe recipes format name product ricetta ricette formato nome prodotto rezept produkt "
#define NO_UNIT RD6_N_LENGTH_UNITS

static const char *const unit_words[] = {"pulses", "mm", "in", "deg"};
G_STATIC_ASSERT(G_N_ELEMENTS(unit_words) == RD6_N_LENGTH_UNITS);

/* --- Out --- */

static void add_target(GString *csv, const Rd6RecipeTarget *target, Rd6LengthUnit column_unit)
{
    Rd6LengthText text = rd6_length_text(target->length);

    g_string_append_len(csv, text.text, (gssize)strcspn(text.text, " "));
    if (target->length.unit != column_unit)
        g_string_append_printf(csv, " %s", unit_words[target->length.unit]);
}

char *rd6_recipes_to_csv(const Rd6Machine *machine)
{
    /* Without the mark, Excel misreads names that are not ASCII. */
    GString *csv = g_string_new("\xEF\xBB\xBFRecipe");

    for (guint axis = 0; axis < machine->n_axes; axis++) {
        g_autofree char *heading =
            g_strdup_printf("%s (%s)", machine->axes[axis].name,
                            unit_words[machine->axes[axis].travel_per_turn.unit]);
        rd6_csv_add_text(g_string_append_c(csv, ','), heading);
    }
    for (guint i = 0; i < machine->n_recipes; i++) {
        rd6_csv_add_text(g_string_append_c(csv, '\n'), machine->recipes[i].name);
        for (guint axis = 0; axis < machine->n_axes; axis++) {
            const Rd6RecipeTarget *target = rd6_recipe_target(&machine->recipes[i], axis);
            g_string_append_c(csv, ',');
            if (target != NULL)
                add_target(csv, target, machine->axes[axis].travel_per_turn.unit);
        }
    }
    return g_string_free(g_string_append_c(csv, '\n'), FALSE);
}

/* --- In --- */

typedef struct {
    guint axis;         /* RD6_NO_AXIS for any other column */
    Rd6LengthUnit unit; /* NO_UNIT if the heading names none */
} Column;

typedef struct {
    const Rd6Machine *machine;
    const Rd6Sheet *sheet;
    Rd6IniEditor *editor;
    Column columns[RD6_SHEET_MAX_COLUMNS];
    guint name_column;
    char decimal_mark;
    GHashTable *names; /* the identities of those so far */
} Import;

/* Undoes the apostrophe of rd6_csv_add_text(). */
static const char *plain_text(const char *cell)
{
    return cell + (cell[0] == '\'' && cell[1] != '\0' && strchr("=+-@", cell[1]) != NULL);
}

static Rd6LengthUnit unit_in(const char *text)
{
    g_autofree char *word = g_strstrip(g_strdelimit(g_strdup(text), "()[]", ' '));

    /* In a sentence, "in" is not a unit. */
    return g_ascii_strcasecmp(word, unit_words[RD6_LENGTH_INCH]) == 0 ? RD6_LENGTH_INCH
                                                                      : rd6_words_length_unit(text);
}

/* "infeed", or that and a unit: "infeed (mm)", "Infeed [mm]", "infeed mm". */
static Column read_heading(const Rd6Machine *machine, const char *heading)
{
    g_autofree char *name = g_strdup(plain_text(heading));
    Column column = {rd6_machine_find_axis(machine, name, NULL), NO_UNIT};

    for (gsize end = MIN(strlen(name), RD6_AXIS_NAME_CHARS * 4);
         column.axis == RD6_NO_AXIS && end > 0; end--) {
        if (name[end] == '\0' || strchr(" ([_/", name[end]) == NULL)
            continue;
        column.unit = unit_in(plain_text(heading) + end);
        name[end] = '\0';
        if (column.unit != NO_UNIT)
            column.axis = rd6_machine_find_axis(machine, name, NULL);
    }
    return column;
}

static Rd6HeadingRank rank_heading(const char *heading, gconstpointer machine)
{
    if (read_heading(machine, heading).axis != RD6_NO_AXIS)
        return RD6_HEADING_KEY;
    return rd6_words_mention(heading, NAME_WORDS) ? RD6_HEADING_KNOWN : RD6_HEADING_UNKNOWN;
}

static gboolean fail_in_headings(Import *import, GError **error, const char *message)
{
    const Rd6SheetRow *header = rd6_sheet_header(import->sheet);

    return rd6_file_fail(error, import->sheet->path, header != NULL ? header->line : 0, "%s",
                         message);
}

static void find_name_column(Import *import)
{
    import->name_column = RD6_NO_COLUMN;
    for (guint i = 0; i < import->sheet->width; i++) {
        if (import->columns[i].axis != RD6_NO_AXIS)
            continue;
        if (rd6_words_mention(rd6_sheet_heading(import->sheet, i), NAME_WORDS)) {
            import->name_column = i;
            return;
        }
        if (import->name_column == RD6_NO_COLUMN &&
            rd6_sheet_column_survey(import->sheet, i).filled > 0)
            import->name_column = i;
    }
}

static gboolean read_columns(Import *import, GError **error)
{
    const Rd6Sheet *sheet = import->sheet;
    gboolean taken[RD6_MACHINE_MAX_AXES] = {FALSE};
    gboolean point = FALSE, comma = FALSE, any = FALSE;

    for (guint i = 0; i < sheet->width; i++) {
        import->columns[i] = read_heading(import->machine, rd6_sheet_heading(sheet, i));
        any |= import->columns[i].axis != RD6_NO_AXIS;
    }
    find_name_column(import);
    if (!any || import->name_column == RD6_NO_COLUMN)
        return fail_in_headings(import, error,
                                _("The sheet needs a column for the names of the recipes, and a "
                                  "column for each axis with the axis's name as its heading."));
    for (guint i = 0; i < sheet->width; i++) {
        Rd6SheetColumn survey = rd6_sheet_column_survey(sheet, i);
        guint axis = import->columns[i].axis;
        g_autofree char *title = rd6_sheet_column_title(sheet, i);
        g_autofree char *message = NULL;

        if (axis == RD6_NO_AXIS && i != import->name_column && rd6_sheet_column_is_numeric(&survey))
            message =
                g_strdup_printf(_("The column “%s” holds numbers, but its heading is not the "
                                  "name of an axis. Correct the heading or delete the column."),
                                title);
        else if (axis != RD6_NO_AXIS && taken[axis])
            message =
                g_strdup_printf(_("The axis %s is given twice."), import->machine->axes[axis].name);
        if (message != NULL)
            return fail_in_headings(import, error, message);
        if (axis != RD6_NO_AXIS) {
            taken[axis] = TRUE;
            point |= survey.point;
            comma |= survey.comma;
        }
    }
    if (point != comma)
        import->decimal_mark = point ? '.' : ',';
    return TRUE;
}

static gboolean read_cell(Import *import, Column column, const char *cell, Rd6Length *length,
                          GError **error)
{
    const Rd6MachineAxis *axis = &import->machine->axes[column.axis];
    Rd6CellNumber number;

    if (!rd6_cell_number(cell, &number) ||
        (*number.unit != '\0' && unit_in(number.unit) == NO_UNIT))
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a position."),
                        rd6_excerpt(cell).text);
    length->unit = *number.unit != '\0' ? unit_in(number.unit) : column.unit;
    if (length->unit == NO_UNIT && rd6_travel_is_known(axis->travel_per_turn))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” has no unit. Add (%s) or (pulses) to the column's heading."),
                        rd6_excerpt(cell).text, unit_words[axis->travel_per_turn.unit]);
    if (length->unit == NO_UNIT)
        length->unit = RD6_LENGTH_PULSES;

    /* Where commas separate the cells, a point is the decimal mark. */
    if (number.two_way && import->decimal_mark == 0 &&
        !(import->sheet->separator == ',' && number.mark == '.' &&
          length->unit != RD6_LENGTH_PULSES))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” can be read in two ways. Type it without a thousands separator, or "
                          "with another number of decimals."),
                        rd6_excerpt(cell).text);
    length->value = rd6_cell_value(&number, import->decimal_mark);
    if (!(fabs(length->value) <= G_MAXINT32) ||
        (length->unit == RD6_LENGTH_PULSES && length->value != floor(length->value)))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        length->unit == RD6_LENGTH_PULSES
                            ? _("“%s” is not a whole number of pulses within the unit's range.")
                            : _("“%s” is not a position."),
                        rd6_excerpt(cell).text);
    return rd6_machine_check_target(import->machine, column.axis, *length, error);
}

/* A target that stays the same also stays tied to the unit for which it was taught. */
static gboolean import_cell(Import *import, const char *recipe, const Rd6Recipe *old, Column column,
                            const char *cell, gboolean *changed, GError **error)
{
    const Rd6RecipeTarget *target = old != NULL ? rd6_recipe_target(old, column.axis) : NULL;
    const char *axis = import->machine->axes[column.axis].name;
    gboolean is_given = *cell != '\0' && !g_str_equal(cell, "-");
    Rd6Length length = {0};

    if (is_given && !read_cell(import, column, cell, &length, error)) {
        g_prefix_error(error, "%s: ", axis);
        return FALSE;
    }
    if (target == NULL ? !is_given
                       : is_given && g_str_equal(rd6_length_text(length).text,
                                                 rd6_length_text(target->length).text))
        return TRUE;
    *changed = TRUE;
    rd6_machine_editor_set(import->editor, RD6_RECIPE_SECTION, recipe, axis,
                           is_given ? rd6_length_text(length).text : NULL);
    rd6_machine_editor_pin(import->editor, recipe, axis, NULL);
    return TRUE;
}

static gboolean import_row(Import *import, const Rd6SheetRow *row, Rd6RecipeImport *counts,
                           GError **error)
{
    const char *name = plain_text(rd6_sheet_cell(row, import->name_column));
    gboolean changed = FALSE;

    if (row->count > import->sheet->width)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The row has more cells than the sheet has headings, or more than %u."),
                        RD6_SHEET_MAX_COLUMNS);
    if (!rd6_machine_check_recipe_name(name, error))
        return FALSE;
    if (!g_hash_table_add(import->names, rd6_ini_identity(name)))
        return rd6_fail(error, RD6_ERROR_INVALID, _("The recipe “%s” is given twice."), name);
    if (g_hash_table_size(import->names) > RD6_MACHINE_MAX_RECIPES)
        return rd6_fail(error, RD6_ERROR_INVALID, _("A machine can have at most %u recipes."),
                        RD6_MACHINE_MAX_RECIPES);

    const Rd6Recipe *old = rd6_machine_find_recipe(import->machine, name, NULL);
    for (guint i = 0; i < import->sheet->width; i++) {
        if (import->columns[i].axis != RD6_NO_AXIS &&
            !import_cell(import, name, old, import->columns[i], rd6_sheet_cell(row, i), &changed,
                         error))
            return FALSE;
    }
    counts->added += old == NULL && changed;
    counts->changed += old != NULL && changed;
    counts->unchanged += old != NULL && !changed;
    return TRUE;
}

static gboolean has_positions(Import *import, const Rd6SheetRow *row)
{
    for (guint i = 0; i < import->sheet->width; i++) {
        if (import->columns[i].axis != RD6_NO_AXIS && *rd6_sheet_cell(row, i) != '\0')
            return TRUE;
    }
    return FALSE;
}

static gboolean is_total(Import *import, const Rd6SheetRow *row)
{
    const char *name = rd6_sheet_cell(row, import->name_column);

    return row->says_total && rd6_words_mention(name, RD6_TOTAL_WORDS) &&
           rd6_machine_find_recipe(import->machine, name, NULL) == NULL;
}

gboolean rd6_recipes_import(Rd6Machine **machine, const char *path, Rd6RecipeImport *counts,
                            GError **error)
{
    g_autoptr(Rd6Sheet) sheet =
        rd6_sheet_load(path, &(Rd6SheetOptions){rank_heading, *machine}, error);
    g_autoptr(Rd6IniEditor) editor = rd6_ini_editor_new((*machine)->text);
    g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Import import = {*machine, sheet, editor, .names = names};

    *counts = (Rd6RecipeImport){0};
    if (sheet == NULL || !read_columns(&import, error))
        return FALSE;
    if (sheet->separator_doubt != 0)
        return rd6_file_fail(error, path, sheet->separator_doubt,
                             _("This line can be split into cells in two ways. Save the sheet "
                               "again as CSV."));
    for (guint i = sheet->first_row; i < sheet->rows->len; i++) {
        const Rd6SheetRow *row = rd6_sheet_row(sheet, i);
        g_autoptr(GError) cause = NULL;

        /* A row without any position is a remark, such as the title of a group. */
        if (rd6_sheet_repeats_header(sheet, row) || !has_positions(&import, row) ||
            is_total(&import, row))
            continue;
        if (!import_row(&import, row, counts, &cause))
            return rd6_file_fail(error, path, row->line, "%s", cause->message);
    }
    if (g_hash_table_size(names) == 0)
        return rd6_file_fail(error, path, 0, _("The sheet has no recipes."));
    return rd6_machine_editor_commit(editor, machine, error);
}
