#include "parameters/backup.h"

#include "base/i18n.h"
#include "files/file.h"

#include <errno.h>
#include <string.h>

char *rd6_backup_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), GETTEXT_PACKAGE, "backups", NULL);
}

char *rd6_backup_name(const Rd6Snapshot *snapshot, const char *reason)
{
    const Rd6Interface *bus = rd6_interface_by_code(snapshot->identity.interface_code);
    g_autofree char *variant = g_ascii_strdown(bus != NULL ? bus->key : "", -1);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%d-%H%M%S");
    GString *name = g_string_new(NULL);

    rd6_file_name_append(name, snapshot->axis.label.name);
    g_string_append_printf(name, "%s%s%s-node%s-%s%s%s" RD6_PARAM_FILE_ENDING, snapshot->model->key,
                           bus != NULL ? "-" : "", variant, rd6_node_text(&snapshot->settings).text,
                           date, reason != NULL ? "-" : "", reason != NULL ? reason : "");
    return g_string_free(name, FALSE);
}

static char *free_path(const char *folder, const char *name)
{
    g_autofree char *stem = g_strndup(name, strlen(name) - strlen(RD6_PARAM_FILE_ENDING));
    char *path = g_build_filename(folder, name, NULL);

    for (guint copy = 2; g_file_test(path, G_FILE_TEST_EXISTS); copy++) {
        g_autofree char *numbered = g_strdup_printf("%s-%u" RD6_PARAM_FILE_ENDING, stem, copy);
        g_free(path);
        path = g_build_filename(folder, numbered, NULL);
    }
    return path;
}

static char *save(const Rd6Snapshot *snapshot, const char *path, const char *reason, GError **error)
{
    g_autoptr(Rd6ParamFile) file = rd6_param_file_new_backup(snapshot);

    file->origin[RD6_ORIGIN_NOTE] = g_strdup(reason);
    return rd6_param_file_save(file, path, error) ? g_strdup(path) : NULL;
}

char *rd6_backup_keep(const Rd6Snapshot *snapshot, const char *reason, GError **error)
{
    g_autofree char *folder = rd6_backup_folder();
    g_autofree char *name = rd6_backup_name(snapshot, reason);

    if (g_mkdir_with_parents(folder, 0755) != 0) {
        const char *why = g_strerror(errno);
        return rd6_file_fail_null(error, folder, 0,
                                  _("The folder for backups cannot be created: %s."), why);
    }
    g_autofree char *path = free_path(folder, name);
    return save(snapshot, path, reason, error);
}

char *rd6_backup_unit(Rd6Unit *unit, const char *path, const char *reason, GError **error)
{
    const Rd6Snapshot *snapshot = rd6_unit_get_snapshot(unit);

    if (!rd6_unit_read_params(unit, error))
        return NULL;
    return path != NULL ? save(snapshot, path, reason, error)
                        : rd6_backup_keep(snapshot, reason, error);
}

gboolean rd6_backup_pass_on_label(const Rd6AxisLabel *label, Rd6Unit *unit)
{
    const Rd6AxisState *axis = &rd6_unit_get_snapshot(unit)->axis;

    if (axis->recognition == RD6_AXIS_KNOWN || rd6_axis_label_is_empty(label))
        return FALSE;
    rd6_unit_label_axis(unit, label, NULL);
    return axis->recognition == RD6_AXIS_KNOWN;
}

Rd6ParamFile *rd6_backup_read(Rd6Unit *unit, const Rd6ListingProgress *progress, GError **error)
{
    g_autoptr(GArray) listing = rd6_listing_read(unit, progress, error);

    if (listing == NULL || !rd6_unit_read_params(unit, error))
        return NULL;

    Rd6ParamFile *file = rd6_param_file_new_backup(rd6_unit_get_snapshot(unit));
    file->listing = g_steal_pointer(&listing);
    return file;
}
