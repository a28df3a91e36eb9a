#include "machine/editor.h"

#include "base/i18n.h"

#include <string.h>

void rd6_machine_editor_set(Rd6IniEditor *editor, const char *kind, const char *name,
                            const char *key, const char *value)
{
    g_autofree char *section = g_strjoin(" ", kind, name, NULL);

    rd6_ini_editor_set(editor, section, key, value);
}

void rd6_machine_editor_add_recipe(Rd6IniEditor *editor, const char *recipe)
{
    g_autofree char *section = g_strconcat(RD6_RECIPE_SECTION " ", recipe, NULL);

    rd6_ini_editor_add_section(editor, section, NULL);
}

void rd6_machine_editor_pin(Rd6IniEditor *editor, const char *recipe, const char *axis,
                            const Rd6Fingerprint *fingerprint)
{
    g_autofree char *section = g_strconcat(RD6_TAUGHT_SECTION " ", recipe, NULL);
    g_autofree char *after = g_strconcat(RD6_RECIPE_SECTION " ", recipe, NULL);

    if (fingerprint == NULL) {
        rd6_ini_editor_set(editor, section, axis, NULL);
        return;
    }
    rd6_ini_editor_add_section(editor, section, after);
    rd6_ini_editor_set(editor, section, axis, rd6_fingerprint_text(*fingerprint).text);
}

gboolean rd6_machine_editor_commit(const Rd6IniEditor *editor, Rd6Machine **machine, GError **error)
{
    g_autofree char *text = rd6_ini_editor_to_text(editor);

    if (strlen(text) > RD6_INI_MAX_BYTES)
        return rd6_file_fail(error, (*machine)->path, 0,
                             _("The machine file would become too large. Delete some recipes."));

    Rd6Machine *edited =
        rd6_machine_parse((*machine)->path, text, (*machine)->port_override, error);
    if (edited == NULL)
        return FALSE;
    rd6_machine_unref(*machine);
    *machine = edited;
    return TRUE;
}
