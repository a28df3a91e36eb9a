/* Reading and saving the text of a parameter file. */
#include "parameters/file.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/number.h"
#include "files/ini-write.h"
#include "files/ini.h"
#include "files/writer.h"
#include "model/registry.h"
#include "model/values.h"

#include <string.h>

/* The keys of Rd6Origin in its order, then those that are more than a remark. */
static const char *const head_keys[] = {
    "date", "model",  "interface", "hardware", "firmware",        "node",         "port",
    "note", "format", "device",    "axis",     "travel-per-turn", "needs-preset", NULL};
G_STATIC_ASSERT(G_N_ELEMENTS(head_keys) == RD6_N_ORIGINS + 6);

/* A file that names no device is for the default model. */
static const Rd6Model *read_model(const char *path, const Rd6IniSection *head,
                                  const Rd6Model *expected, GError **error)
{
    const Rd6IniEntry *entry = rd6_ini_entry(head, "device");
    const char *key = entry != NULL ? entry->value : rd6_model_default()->key;
    const Rd6Model *model = rd6_model_by_key(key);

    if (expected != NULL && g_ascii_strcasecmp(key, expected->key) == 0)
        return expected;
    if (model == NULL)
        return rd6_file_fail_null(
            error, path, entry != NULL ? entry->line : 0,
            _("The file is for the device “%s”, which this version of the program does not know."),
            rd6_excerpt(key).text);
    return expected == NULL || rd6_param_file_check_model(path, model, expected, error) ? model
                                                                                        : NULL;
}

static gboolean check_sections(const Rd6Ini *ini, const Rd6IniSection *head,
                               const Rd6IniSection *body, GError **error)
{
    if (head == NULL && body == NULL) {
        return rd6_file_fail(error, ini->path, 0,
                             _("This is not a parameter file: it has no [parameters] section."));
    }
    for (guint i = 0; i < ini->count; i++) {
        const Rd6IniSection *section = &ini->sections[i];
        if (section != head && section != body)
            return rd6_file_fail(error, ini->path, section->line,
                                 _("[%s] is not a section of a parameter file. Use [rd6] and "
                                   "[parameters]."),
                                 rd6_excerpt(section->name).text);
    }
    return TRUE;
}

/* Of a model with menus. Each parameter has only one spelling, so none can be there twice. */
static gboolean read_numbered(Rd6ParamFile *file, const Rd6IniEntry *entry, GError **error)
{
    const Rd6Model *model = file->values.to.model;
    Rd6Listed listed = {0};
    gint64 value = 0;

    if (!rd6_menu_parse(entry->key, &listed.number, error))
        return FALSE;
    if (!g_str_equal(entry->key, rd6_menu_text(listed.number).text))
        return rd6_fail(error, RD6_ERROR_INVALID, _("Write this number as %s."),
                        rd6_menu_text(listed.number).text);

    Rd6ParamId id = rd6_param_by_number(model, listed.number);
    if (id == RD6_NO_PARAM) {
        if (!rd6_decimal_parse(entry->value, &listed.value, error))
            return FALSE;
        g_array_append_val(file->listing, listed);
        return TRUE;
    }
    if (!rd6_param_parse(rd6_param(model, id), entry->value, &value, error))
        return FALSE;
    rd6_change_set(&file->values, id, value);
    file->line[id] = entry->line;
    return TRUE;
}

static gboolean read_value(Rd6ParamFile *file, const Rd6IniEntry *entry, GError **error)
{

    g_autoptr(GError) cause = NULL;
    const Rd6Model *model = file->values.to.model;
    Rd6ParamId id;
    gint64 value = 0;

    if (model->menus != NULL)
        return read_numbered(file, entry, &cause) ||
               rd6_file_fail(error, entry->path, entry->line, "%s", cause->message);
    if (!rd6_param_by_key(model, entry->key, &id, &cause))
        return rd6_file_fail(error, entry->path, entry->line, "%s", cause->message);
    if (!rd6_ini_integer(entry, G_MININT64, G_MAXINT64, &value, &cause)) {
        return rd6_fail(error, RD6_ERROR_FILE, _("%s The range is %s to %s."), cause->message,
                        rd6_integer_text(rd6_param(model, id)->min).text,
                        rd6_integer_text(rd6_param(model, id)->max).text);
    }
    rd6_change_set(&file->values, id, value);
    file->line[id] = entry->line;
    return TRUE;
}

/* Ranges are not checked. */
static Rd6ParamFile *parse(const Rd6Model *model, const char *path, const char *text,
                           GError **error)
{
    g_autoptr(Rd6Ini) ini = rd6_ini_parse(path, text, error);

    if (ini == NULL)
        return NULL;
    const Rd6IniSection *head = rd6_ini_section(ini, "rd6");
    const Rd6IniSection *body = rd6_ini_section(ini, "parameters");
    if (!rd6_ini_check_format(head, RD6_PARAM_FILE_FORMAT, NULL, error) ||
        !check_sections(ini, head, body, error) || !rd6_ini_check_keys(head, head_keys, error))
        return NULL;
    model = read_model(path, head, model, error);
    if (model == NULL)
        return NULL;
    if (body == NULL || body->count == 0)
        return rd6_file_fail_null(
            error, path, body != NULL ? body->line : 0,
            _("The file contains no values. Put them in the [parameters] section."));

    g_autoptr(Rd6ParamFile) file = g_new0(Rd6ParamFile, 1);
    file->values = rd6_change_new(model);
    file->listing = model->menus != NULL ? rd6_listing_new() : NULL;
    if (!rd6_axis_label_read(&file->axis, head, "axis", error) ||
        !rd6_ini_boolean(rd6_ini_entry(head, "needs-preset"), &file->needs_preset, error))
        return NULL;
    for (guint i = 0; i < body->count; i++) {
        if (!read_value(file, &body->entries[i], error))
            return NULL;
    }
    for (Rd6Origin origin = 0; origin < RD6_N_ORIGINS; origin++) {
        const Rd6IniEntry *entry = rd6_ini_entry(head, head_keys[origin]);
        file->origin[origin] = entry != NULL ? g_strdup(entry->value) : NULL;
    }
    file->path = g_strdup(path);
    file->text = g_strdup(text);
    file->section_line = body->line;
    return g_steal_pointer(&file);
}

static void add_values_without_line(GString *text, const Rd6ParamFile *file)
{
    for (Rd6ParamId id = 0; id < file->values.to.model->n_params; id++) {
        if (rd6_params_has(file->values.keys, id) && file->line[id] == 0)
            rd6_ini_add_text(text, rd6_param(file->values.to.model, id)->key,
                             rd6_params_text(&file->values.to, id).text);
    }
}

static void add_new_text(GString *text, const Rd6ParamFile *file)
{
    const Rd6Model *model = file->values.to.model;
    gboolean needs_device = !rd6_model_is(model, rd6_model_default());
    gboolean tells_of_axis = !rd6_axis_label_is_empty(&file->axis) || file->needs_preset;
    g_autofree char *comment = g_strdup_printf(
        "%s parameters, for RD6 Setup and rd6ctl.\n"
        "Read-only values are never restored. A preset is restored only on request.",
        model->name);

    rd6_ini_add_comment(text, comment);
    rd6_ini_add_section(text, "rd6");
    rd6_ini_add_integer(text, "format", needs_device || tells_of_axis ? 2 : 1);
    if (needs_device)
        rd6_ini_add_text(text, "device", model->key);
    rd6_axis_label_write(&file->axis, text, "axis");
    if (file->needs_preset)
        rd6_ini_add_boolean(text, "needs-preset", TRUE);
    for (Rd6Origin origin = 0; origin < RD6_N_ORIGINS; origin++) {
        if (file->origin[origin] != NULL)
            rd6_ini_add_text(text, head_keys[origin], file->origin[origin]);
    }
    rd6_ini_add_section(text, "parameters");
    add_values_without_line(text, file);
    if (file->listing != NULL && file->listing->len > 0)
        rd6_ini_add_comment(text,
                            "The drive's other parameters are compared, but never restored.\nNo "
                            "parameter holds the calibration of the analog input.");
    for (guint i = 0; file->listing != NULL && i < file->listing->len; i++) {
        Rd6Listed listed = g_array_index(file->listing, Rd6Listed, i);
        rd6_ini_add_text(text, rd6_menu_text(listed.number).text,
                         rd6_decimal_exact_text(listed.value).text);
    }
}

/* A value's line is written anew, and keeps its comment. */
static void add_edited_line(GString *text, const Rd6ParamFile *file, const char *line, guint number)
{
    Rd6ParamId id = 0;

    while (id < RD6_MAX_PARAMS && file->line[id] != number)
        id++;
    if (id == RD6_MAX_PARAMS) {
        g_string_append_printf(text, "%s\n", line);
        return;
    }

    const char *comment = line + strcspn(line, "#;");
    if (rd6_params_has(file->values.keys, id)) {
        g_string_append_printf(text, "%s=%s%s%s\n", rd6_param(file->values.to.model, id)->key,
                               rd6_params_text(&file->values.to, id).text,
                               *comment != '\0' ? " " : "", comment);
    } else if (*comment != '\0') {
        g_string_append_printf(text, "%s\n", comment);
    }
}

static void add_edited_text(GString *text, const Rd6ParamFile *file)
{
    g_autofree char *old = g_strchomp(g_strdup(file->text));
    char *line = old;

    for (guint number = 1; line != NULL; number++) {
        char *end = strchr(line, '\n');
        if (end != NULL)
            *end++ = '\0';
        add_edited_line(text, file, line, number);
        if (number == file->section_line)
            add_values_without_line(text, file);
        line = end;
    }
}

char *rd6_param_file_to_text(const Rd6ParamFile *file)
{
    GString *text = g_string_new(NULL);

    if (file->text != NULL)
        add_edited_text(text, file);
    else
        add_new_text(text, file);
    return g_string_free(text, FALSE);
}

Rd6ParamFile *rd6_param_file_load_unchecked(const Rd6Model *model, const char *path, GError **error)
{
    g_autofree char *text = rd6_text_load(path, RD6_INI_MAX_BYTES, error);

    return text != NULL ? parse(model, path, text, error) : NULL;
}

Rd6ParamFile *rd6_param_file_load(const Rd6Model *model, const char *path, GError **error)
{
    g_autoptr(Rd6ParamFile) file = rd6_param_file_load_unchecked(model, path, error);

    if (file == NULL || !rd6_param_file_check(file, NULL, error))
        return NULL;
    return g_steal_pointer(&file);
}

gboolean rd6_param_file_save(Rd6ParamFile *file, const char *path, GError **error)
{
    g_autofree char *text = rd6_param_file_to_text(file);
    /* Reading it first gives the new lines, and keeps us from saving what we could not open. */
    g_autoptr(Rd6ParamFile) saved = parse(file->values.to.model, path, text, error);

    if (saved == NULL || !rd6_file_save(path, text, -1, error))
        return FALSE;

    Rd6ParamFile old = *file;
    *file = *saved;
    *saved = old;
    return TRUE;
}
