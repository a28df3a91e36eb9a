#include "program/file.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/ini-write.h"
#include "files/ini.h"
#include "files/writer.h"
#include "model/registry.h"
#include "program/import-layout.h"

#include <string.h>

/* The newest. Format 2 added `axis`, `travel-per-turn` and `needs-preset`. */
#define FORMAT 2
#define SCALING_KEY "distance-per-revolution"
#define MAX_STEP_NUMBER G_MAXINT32

/* A program is not bound to a model. Whether it fits a unit is checked before it runs. */
static gint64 max_scaling(void)
{
    gint64 max = 1;

    for (const Rd6Model *const *model = rd6_models; *model != NULL; model++) {
        if (rd6_model_can(*model, RD6_CAN_MOVE, NULL))
            max = MAX(max, rd6_param(*model, rd6_param_id(*model, RD6_ROLE_SCALING))->max);
    }
    return max;
}

static gboolean fail_foreign(const char *path, GError **error)
{
    return rd6_file_fail(
        error, path, 0,
        _("This is not an RD6 Setup program, because it has no [program] section. A .prg file "
          "saved by Lika's program cannot be read. Its format is not published, and a wrong "
          "reading could move the machine. Open it in Lika's program, write down the position and "
          "the wait of its four steps, and enter them on the Program page."));
}

static gboolean is_sheet(const char *path, const char *text)
{
    Rd6SheetOptions options = rd6_layout_sheet_options();
    g_autoptr(Rd6Sheet) sheet = text != NULL ? rd6_sheet_parse(path, text, &options, NULL) : NULL;
    const Rd6SheetRow *header = sheet != NULL ? rd6_sheet_header(sheet) : NULL;

    return rd6_sheet_is_name(path) ||
           (header != NULL && header->count > 1 && rd6_sheet_looks_like_header(sheet, header));
}

static gboolean holds_head(const char *bytes, gsize size)
{
    static const char head[] = "[program]";

    for (gsize i = 0; i + strlen(head) <= size; i++) {
        if (memcmp(bytes + i, head, strlen(head)) == 0)
            return TRUE;
    }
    return FALSE;
}

/* The text of one of our programs, which may still have mistakes in it. */
static char *decode(const char *path, const void *bytes, gsize size, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = rd6_text_decode(path, bytes, size, &cause);

    if (text != NULL && rd6_ini_text_has_section(text, "program"))
        return g_steal_pointer(&text);

    /* One of ours with a damaged byte deserves the line of that byte. */
    if (text == NULL && holds_head(bytes, size))
        rd6_fail_with(error, &cause);
    else if (text != NULL && *g_strstrip(text) == '\0')
        rd6_file_set_error(error, path, 0, _("The file is empty."));
    else if (text != NULL && rd6_ini_text_has_section(text, "parameters") &&
             rd6_ini_text_has_section(text, "rd6"))
        rd6_file_set_error(error, path, 0, _("This is a parameter file, not a step program."));
    else if (is_sheet(path, text))
        rd6_file_set_error(
            error, path, 0,
            _("This is a spreadsheet, not a step program. Save it as CSV if it is a workbook. Then "
              "use “rd6ctl program import”, or Import CSV on the Program page."));
    else
        fail_foreign(path, error);
    return NULL;
}

static gboolean read_head(const Rd6IniSection *head, Rd6Program *program, GError **error)
{
    const char *const keys[] = {"format",          "loop",         SCALING_KEY, "axis",
                                "travel-per-turn", "needs-preset", NULL};

    return rd6_ini_check_format(head, FORMAT, NULL, error) &&
           rd6_ini_check_keys(head, keys, error) &&
           rd6_ini_boolean(rd6_ini_entry(head, "loop"), &program->loop, error) &&
           rd6_axis_label_read(&program->axis, head, "axis", error) &&
           rd6_ini_boolean(rd6_ini_entry(head, "needs-preset"), &program->needs_preset, error) &&
           rd6_ini_integer(rd6_ini_entry(head, SCALING_KEY), 1, max_scaling(),
                           &program->distance_per_revolution, error);
}

static gboolean read_name(const Rd6IniEntry *entry, Rd6Step *step, GError **error)
{
    g_autoptr(GError) cause = NULL;

    return entry == NULL || rd6_step_set_name(step, entry->value, &cause) ||
           rd6_file_fail(error, entry->path, entry->line, "%s", cause->message);
}

static gboolean read_position(const Rd6IniEntry *entry, Rd6Scale scale, gint64 *pulses,
                              GError **error)
{
    g_autoptr(GError) cause = NULL;
    Rd6Length length;

    if (!rd6_length_parse(entry->value, &length, NULL) || length.unit == RD6_LENGTH_PULSES)
        return rd6_ini_integer(entry, G_MININT32, G_MAXINT32, pulses, error);
    if (scale.unit == RD6_LENGTH_PULSES)
        return rd6_file_fail(error, entry->path, entry->line,
                             _("A position that is not in pulses needs travel-per-turn and "
                               "distance-per-revolution in the [program] section."));
    return (rd6_length_to_pulses(length, scale, pulses, &cause) &&
            rd6_step_set_position(&(Rd6Step){0}, *pulses, &cause)) ||
           rd6_file_fail(error, entry->path, entry->line, "%s", cause->message);
}

static gboolean read_values(const Rd6IniSection *section, Rd6Scale scale, Rd6Step *step,
                            GError **error)
{
    static const char *const keys[] = {"position", "wait", "enabled", "name", NULL};
    gint64 position = 0;
    double wait_s = 0;

    return rd6_ini_check_keys(section, keys, error) &&
           rd6_ini_require(section, "position", error) != NULL &&
           read_position(rd6_ini_entry(section, "position"), scale, &position, error) &&
           rd6_ini_decimal(rd6_ini_entry(section, "wait"), 0, RD6_STEP_MAX_WAIT_S, &wait_s,
                           error) &&
           rd6_ini_boolean(rd6_ini_entry(section, "enabled"), &step->enabled, error) &&
           read_name(rd6_ini_entry(section, "name"), step, error) &&
           rd6_step_set_position(step, position, error) && rd6_step_set_wait(step, wait_s, error);
}

static gboolean read_step(const Rd6IniSection *section, Rd6Program *program, GError **error)
{
    gint64 number = 0;

    if (!rd6_ini_section_number(section, "step", &number) || number < 1 ||
        number > MAX_STEP_NUMBER) {
        return rd6_file_fail(
            error, section->path, section->line,
            _("[%s] is not a section of a program. Use [program], [step 1], [step 2] and so on."),
            rd6_excerpt(section->name).text);
    }
    if (rd6_program_count(program) == RD6_PROGRAM_MAX_STEPS)
        return rd6_file_fail(error, section->path, section->line,
                             _("A program can have at most %d steps."), RD6_PROGRAM_MAX_STEPS);

    Rd6Step step = {.enabled = TRUE, .number = (guint)number};
    if (!read_values(section, rd6_program_scale(program), &step, error))
        return FALSE;
    rd6_program_append(program, &step);
    return TRUE;
}

static int compare_numbers(gconstpointer a, gconstpointer b)
{
    return (int)((const Rd6Step *)a)->number - (int)((const Rd6Step *)b)->number;
}

Rd6Program *rd6_program_parse(const char *path, const void *bytes, gsize size, GError **error)
{
    g_autofree char *text = decode(path, bytes, size, error);
    g_autoptr(Rd6Ini) ini = text != NULL ? rd6_ini_parse(path, text, error) : NULL;
    if (ini == NULL)
        return NULL;

    g_autoptr(Rd6Program) program = rd6_program_new();
    const Rd6IniSection *head = rd6_ini_section(ini, "program");
    if (!read_head(head, program, error))
        return NULL;
    for (guint i = 0; i < ini->count; i++) {
        if (&ini->sections[i] != head && !read_step(&ini->sections[i], program, error))
            return NULL;
    }
    g_array_sort(program->steps, compare_numbers);
    return g_steal_pointer(&program);
}

Rd6Program *rd6_program_load(const char *path, GError **error)
{
    gsize size = 0;
    g_autofree char *bytes = rd6_file_read(path, RD6_INI_MAX_BYTES, &size, error);

    return bytes != NULL ? rd6_program_parse(path, bytes, size, error) : NULL;
}

char *rd6_program_to_text(const Rd6Program *program)
{
    GString *ini = g_string_new(NULL);
    gboolean tells_of_axis = !rd6_axis_label_is_empty(&program->axis) || program->needs_preset;

    rd6_ini_add_comment(ini, "RD6 Setup step program. Positions are in pulses, waits in seconds.");
    rd6_ini_add_section(ini, "program");
    rd6_ini_add_integer(ini, "format", tells_of_axis ? FORMAT : 1);
    rd6_ini_add_boolean(ini, "loop", program->loop);
    if (program->distance_per_revolution != 0)
        rd6_ini_add_integer(ini, SCALING_KEY, program->distance_per_revolution);
    rd6_axis_label_write(&program->axis, ini, "axis");
    if (program->needs_preset)
        rd6_ini_add_boolean(ini, "needs-preset", TRUE);

    for (guint i = 0; i < rd6_program_count(program); i++) {
        const Rd6Step *step = rd6_program_step(program, i);
        rd6_ini_add_section(ini, "step %u", i + 1);
        if (*step->name != '\0')
            rd6_ini_add_text(ini, "name", step->name);
        rd6_ini_add_integer(ini, "position", step->position);
        rd6_ini_add_decimal(ini, "wait", rd6_step_wait_s(step), RD6_WAIT_DECIMALS);
        if (!step->enabled)
            rd6_ini_add_boolean(ini, "enabled", FALSE);
    }
    return g_string_free(ini, FALSE);
}

gboolean rd6_program_save(const Rd6Program *program, const char *path, GError **error)
{
    g_autofree char *text = rd6_program_to_text(program);

    if (strlen(text) > RD6_INI_MAX_BYTES)
        return rd6_file_fail(error, path, 0,
                             _("The program is too large for a file. Shorten the steps' names."));
    return rd6_file_save(path, text, -1, error);
}
