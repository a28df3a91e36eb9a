#include "cli/program/import-command.h"

#include "base/i18n.h"
#include "cli/connection.h"
#include "cli/output.h"
#include "cli/program/listing.h"
#include "files/sheet-column.h"
#include "program/file.h"
#include "program/import.h"

#define COLUMN "COLUMN|none"

/* Those that settle a question come first, in its place. */
const CliOption cli_program_import_options[] = {
    [RD6_ASK_POSITION] = {"position-column", "COLUMN",
                          N_("The column of the positions, by its letter or heading")},
    [RD6_ASK_WAIT] = {"wait-column", COLUMN, N_("The column of the waits")},
    [RD6_ASK_ENABLED] = {"enabled-column", COLUMN,
                         N_("The column that says which steps are enabled")},
    [RD6_ASK_NAME] = {"name-column", COLUMN, N_("The column of the names")},
    [RD6_ASK_NUMBER] = {"number-column", COLUMN, N_("The column of the step numbers")},
    [RD6_ASK_POSITION_UNIT] = {"position-unit", "pulses|mm|in|deg", N_("Unit of positions")},
    [RD6_ASK_WAIT_UNIT] = {"wait-unit", "s|ms|min", N_("Unit of waits")},
    [RD6_ASK_SEPARATOR] = {"separator", "comma|semicolon|tab|bar|none",
                           N_("What separates the columns")},
    [RD6_ASK_HEADINGS] = {"headings", "LINE|none", N_("The line that has the headings")},
    [RD6_ASK_DECIMAL_MARK] = {"decimal-mark", "point|comma", N_("Decimal mark")},
    [RD6_ASK_DOUBTFUL_ROW] = {"keep-lines", "LINES", N_("Import these lines, such as 5,8-10")},
    [RD6_ASK_BAD_ROW] = {"skip-lines", "LINES", N_("Leave out these lines")},
    {"distance-per-revolution", "N", N_("The scaling that the program is made for")},
    {NULL},
};

static const char *option_for(Cli *cli, Rd6Ask ask)
{
    return cli_option(cli, cli_program_import_options[ask].name);
}

static gboolean fail_option(Rd6Ask ask, GError **error)
{
    return rd6_fail(error, RD6_ERROR_INVALID, _("Write this option as --%s %s."),
                    cli_program_import_options[ask].name, cli_program_import_options[ask].value);
}

/* The place of the option's value among those that its help lists. Unchanged if it is not given. */
static gboolean read_word(Cli *cli, Rd6Ask ask, guint *index, GError **error)
{
    g_auto(GStrv) words = g_strsplit(cli_program_import_options[ask].value, "|", -1);
    const char *value = option_for(cli, ask);

    for (guint i = 0; value != NULL && words[i] != NULL; i++) {
        if (g_ascii_strcasecmp(value, words[i]) == 0) {
            *index = i;
            return TRUE;
        }
    }
    return value == NULL || fail_option(ask, error);
}

static gboolean is_none(const char *value)
{
    return value != NULL && g_ascii_strcasecmp(value, "none") == 0;
}

static Rd6Sheet *load_sheet(Cli *cli, GError **error)
{
    static const char separators[] = {',', ';', '\t', '|', RD6_NO_SEPARATOR, 0};
    Rd6SheetOptions options = rd6_layout_sheet_options();
    guint separator = sizeof separators - 1;
    gint64 line = 0;

    if (is_none(option_for(cli, RD6_ASK_HEADINGS)))
        line = RD6_NO_HEADINGS;
    else if (!cli_option_integer(cli, "headings", 1, G_MAXINT32, &line, error))
        return NULL;
    if (!read_word(cli, RD6_ASK_SEPARATOR, &separator, error))
        return NULL;
    options.separator = separators[separator];
    options.header_line = (guint)line;
    return rd6_sheet_load(cli_argument(cli, 0), &options, error);
}

static gboolean read_lines(Cli *cli, Rd6Ask ask, Rd6RowChoice choice, Rd6Sheet *sheet,
                           GError **error)
{
    const char *value = option_for(cli, ask);
    g_auto(GStrv) ranges = g_strsplit(value != NULL ? value : "", ",", -1);

    for (GStrv range = ranges; *range != NULL; range++) {
        g_auto(GStrv) ends = g_strsplit(*range, "-", 2);
        gint64 first = 0, last = 0;
        if (ends[0] == NULL || !rd6_parse_integer(ends[0], &first, NULL) ||
            !rd6_parse_integer(ends[ends[1] != NULL], &last, NULL) || first < 1 || last < first ||
            last > G_MAXINT32)
            return rd6_fail(error, RD6_ERROR_INVALID, _("--%s takes line numbers, such as 5,8-10."),
                            cli_program_import_options[ask].name);
        if (!rd6_sheet_choose_rows(sheet, (guint)first, (guint)last, choice))
            return rd6_file_fail(error, sheet->path, (guint)first,
                                 _("No row begins on this line."));
    }
    return TRUE;
}

static gboolean read_choices(Cli *cli, const Rd6Sheet *sheet, Rd6Layout *choices, GError **error)
{
    static const double wait_units_s[] = {1, 0.001, 60, 0};
    static const char marks[] = ".,";
    guint unit = RD6_N_LENGTH_UNITS, wait_unit = G_N_ELEMENTS(wait_units_s) - 1,
          mark = sizeof marks - 1;

    for (Rd6ImportField field = 0; field < RD6_N_IMPORT_FIELDS; field++) {
        const char *name = option_for(cli, (Rd6Ask)field);
        if (name == NULL)
            continue;
        choices->column[field] = is_none(name) ? RD6_NO_COLUMN : rd6_sheet_column_find(sheet, name);
        if (choices->column[field] == RD6_NO_COLUMN && !is_none(name))
            return rd6_file_fail(error, sheet->path, 0,
                                 _("--%s must give the letter or the heading of exactly one "
                                   "column of this sheet."),
                                 cli_program_import_options[field].name);
    }
    if (!read_word(cli, RD6_ASK_POSITION_UNIT, &unit, error) ||
        !read_word(cli, RD6_ASK_WAIT_UNIT, &wait_unit, error) ||
        !read_word(cli, RD6_ASK_DECIMAL_MARK, &mark, error))
        return FALSE;
    choices->unit = unit;
    choices->wait_unit_s = wait_units_s[wait_unit];
    choices->decimal_mark = marks[mark];
    return TRUE;
}

static const Rd6Param *scaling_param(Cli *cli)
{
    return rd6_param(cli_get_model(cli), rd6_param_id(cli_get_model(cli), RD6_ROLE_SCALING));
}

/* `*scaling` stays 0 if neither the user nor a unit gives it. */
static gboolean read_scaling(Cli *cli, gint64 *scaling, GError **error)
{
    const Rd6Param *param = scaling_param(cli);

    if (!cli_option_integer(cli, "distance-per-revolution", param->min, param->max, scaling, error))
        return FALSE;
    if (!cli_has_line(cli) || (*scaling != 0 && cli_flag(cli, "travel-per-turn")))
        return TRUE;
    if (!cli_connect_params(cli, error))
        return FALSE;
    if (*scaling == 0)
        *scaling = rd6_params_get(&cli_get_snapshot(cli)->params, RD6_ROLE_SCALING);
    return TRUE;
}

/* From the connected unit, which includes --travel-per-turn, or else from that option. */
static Rd6AxisLabel find_axis(Cli *cli)
{
    const Rd6Snapshot *now = cli_get_snapshot(cli);

    return now->has_params ? now->axis.label
                           : (Rd6AxisLabel){.travel_per_turn = cli_get_travel_option(cli)};
}

static char *advise(const Rd6Question *question)
{
    const CliOption *option = &cli_program_import_options[question->ask];
    g_autofree char *lines = question->last_line > question->line
                                 ? g_strdup_printf("%u-%u", question->line, question->last_line)
                                 : g_strdup_printf("%u", question->line);

    switch (question->ask) {
    case RD6_ASK_DOUBTFUL_ROW:
        return g_strdup_printf(_("Add --keep-lines %s to import, or --skip-lines %s to leave out."),
                               lines, lines);
    case RD6_ASK_BAD_ROW:
        return g_strdup_printf(_("Correct the sheet, or add --skip-lines %s."), lines);
    case RD6_ASK_HEADINGS:
        return g_strdup_printf(_("Add --headings %u if the steps begin below it, or else "
                                 "--skip-lines %s."),
                               question->line, lines);
    case RD6_ASK_SEPARATOR:
        return g_strdup(_("Add --separator comma for two columns, or --separator none for one."));
    case RD6_ASK_SCALE:
        return g_strdup_printf(_("Add --%s %s."), "travel-per-turn", "LENGTH");
    case RD6_ASK_NUMBER:
        return g_strdup(_("Correct the sheet, or add --number-column none to take the rows as they "
                          "are."));
    default:
        return g_strdup_printf(_("Add --%s %s."), option->name, option->value);
    }
}

static gboolean check_settled(const Rd6Import *import, const Rd6Sheet *sheet, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (rd6_import_check(import, sheet, &cause))
        return TRUE;
    if (import->question.ask == RD6_ASK_NOTHING)
        return rd6_fail_with(error, &cause);

    g_autofree char *advice = advise(&import->question);
    return rd6_fail(error, RD6_ERROR_FILE, "%s\n%s", cause->message, advice);
}

/* The arguments may be in the wrong order, and the sheet must not be lost. */
static gboolean check_destination(Cli *cli, GError **error)
{
    g_autofree char *sheet = g_canonicalize_filename(cli_argument(cli, 0), NULL);
    g_autofree char *file = g_canonicalize_filename(cli_argument(cli, 1), NULL);

    return (!g_str_equal(sheet, file) && !rd6_sheet_is_name(file)) ||
           rd6_file_fail(error, cli_argument(cli, 1), 0,
                         _("This is the name of a spreadsheet. Give the program a name that ends "
                           "in .prg."));
}

static void report(Cli *cli, const Rd6Import *import, const Rd6Sheet *sheet)
{
    g_autofree char *summary = rd6_import_describe(import, sheet);
    g_autofree char *name = g_filename_display_name(cli_argument(cli, 1));

    cli_print_program(cli, import->program);
    if (cli_wants_json(cli)) {
        cli_message("%s", summary);
        return;
    }
    cli_print("%s", summary);
    cli_print(_("The program was saved as %s."), name);
}

gboolean cli_program_import(Cli *cli, GError **error)
{
    g_autoptr(Rd6Sheet) sheet = load_sheet(cli, error);
    gint64 factory = scaling_param(cli)->factory;
    Rd6Layout choices = rd6_layout_new();
    gint64 scaling = 0;

    if (sheet == NULL || !check_destination(cli, error) ||
        !read_lines(cli, RD6_ASK_DOUBTFUL_ROW, RD6_ROW_KEEP, sheet, error) ||
        !read_lines(cli, RD6_ASK_BAD_ROW, RD6_ROW_LEAVE_OUT, sheet, error) ||
        !read_choices(cli, sheet, &choices, error) || !read_scaling(cli, &scaling, error))
        return FALSE;

    Rd6AxisLabel axis = find_axis(cli);
    Rd6Scale scale = rd6_scale_make(axis.travel_per_turn.unit, axis.travel_per_turn.value,
                                    scaling != 0 ? scaling : factory);
    g_autoptr(Rd6Import) import = rd6_import_new(sheet, &choices, scale, TRUE);
    if (!check_settled(import, sheet, error))
        return FALSE;

    /* The file records the scaling that was assumed, so a unit with another one refuses it. */
    gboolean is_assumed = scaling == 0 && import->scale.unit != RD6_LENGTH_PULSES;
    import->program->distance_per_revolution = is_assumed ? factory : scaling;
    import->program->axis = axis;
    if (!rd6_program_save(import->program, cli_argument(cli, 1), error))
        return FALSE;
    report(cli, import, sheet);
    if (is_assumed)
        cli_message(_("The positions were converted for the default distance per revolution, %s. "
                      "For another scaling, add --port or --distance-per-revolution."),
                    rd6_integer_text(factory).text);
    if (scale.unit != import->scale.unit && import->scale.unit == RD6_LENGTH_PULSES &&
        choices.unit == RD6_N_LENGTH_UNITS)
        cli_message("%s", _("The positions were read as pulses. If they are lengths, add "
                            "--position-unit."));
    return TRUE;
}
