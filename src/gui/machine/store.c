#include "gui/machine/store.h"

#include "base/error.h"
#include "base/i18n.h"
#include "machine/edit.h"
#include "machine/transfer.h"

#include <glib/gstdio.h>

gboolean rd6_machine_store(const Rd6Machine *machine, const char *saved_text, GError **error)
{
    g_autoptr(Rd6Machine) stored = rd6_machine_load(machine->path, machine->port_override, NULL);

    if (g_file_test(machine->path, G_FILE_TEST_EXISTS) &&
        (stored == NULL || g_strcmp0(stored->text, saved_text) != 0))
        return rd6_fail(error, RD6_ERROR_FILE,
                        _("Another program has changed the machine file, so it was not replaced."));
    return rd6_machine_save(machine, error);
}

Rd6Machine *rd6_machine_store_as(const Rd6Machine *machine, const char *path, GError **error)
{
    g_autoptr(Rd6Machine) moved =
        rd6_machine_parse(path, machine->text, machine->port_override, error);

    if (moved == NULL)
        return NULL;
    if (!g_str_equal(moved->backup_folder, machine->backup_folder) &&
        g_file_test(machine->backup_folder, G_FILE_TEST_IS_DIR) &&
        !rd6_machine_set(&moved, RD6_NO_AXIS, "backups", machine->backup_folder, error))
        return NULL;
    return rd6_machine_save(moved, error) ? g_steal_pointer(&moved) : NULL;
}

void rd6_machine_move_backups(const Rd6Machine *before, const Rd6Machine *after)
{
    for (guint axis = 0; before->n_axes == after->n_axes && axis < after->n_axes; axis++) {
        g_autofree char *from = rd6_machine_backup_path(before, axis, after->backup_folder);
        g_autofree char *to = rd6_machine_backup_path(after, axis, after->backup_folder);
        /* If it cannot follow, the table shows that there is none. */
        if (!g_str_equal(from, to) && !g_file_test(to, G_FILE_TEST_EXISTS))
            g_rename(from, to);
    }
}

void rd6_machine_remember(GSettings *preferences, const Rd6Machine *machine)
{
    g_autofree char *path = g_canonicalize_filename(machine->path, NULL);
    g_autofree char *known = rd6_machine_get_remembered(preferences);

    if (g_strcmp0(path, known) != 0 && g_utf8_validate(path, -1, NULL))
        g_settings_set_string(preferences, "last-machine", path);
}

char *rd6_machine_get_remembered(GSettings *preferences)
{
    g_autofree char *path = g_settings_get_string(preferences, "last-machine");

    return *path != '\0' ? g_steal_pointer(&path) : NULL;
}
