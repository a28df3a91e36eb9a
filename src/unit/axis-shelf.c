#include "unit/axis-shelf.h"

#include "base/excerpt.h"
#include "base/i18n.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#define SUFFIX ".ini"

void rd6_axis_shelf_init(Rd6AxisShelf *self, const char *folder)
{
    *self = (Rd6AxisShelf){g_strdup(folder), g_array_new(FALSE, FALSE, sizeof(Rd6AxisRecord)),
                           g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

void rd6_axis_shelf_clear(Rd6AxisShelf *self)
{
    g_free(self->folder);
    g_array_unref(self->records);
    g_hash_table_unref(self->unkept);
}

static char *path_of(Rd6AxisShelf *self, const char *id)
{
    return g_strconcat(self->folder, G_DIR_SEPARATOR_S, id, SUFFIX, NULL);
}

static gboolean find(Rd6AxisShelf *self, const char *id, guint *index)
{
    for (*index = 0; *index < self->records->len; ++*index) {
        if (g_str_equal(g_array_index(self->records, Rd6AxisRecord, *index).id, id))
            return TRUE;
    }
    return FALSE;
}

static gboolean has_file(Rd6AxisShelf *self, const char *id)
{
    g_autofree char *path = self->folder != NULL ? path_of(self, id) : NULL;

    return path != NULL && g_file_test(path, G_FILE_TEST_EXISTS);
}

static gboolean load(Rd6AxisShelf *self, const char *id, Rd6AxisRecord *record, GError **error)
{
    g_autofree char *path = path_of(self, id);

    if (!rd6_axis_record_load(record, path, error))
        return FALSE;
    g_strlcpy(record->id, id, sizeof record->id);
    return TRUE;
}

gboolean rd6_axis_shelf_refresh(Rd6AxisShelf *self, GError **error)
{
    g_autoptr(GDir) dir = self->folder != NULL ? g_dir_open(self->folder, 0, NULL) : NULL;
    g_autoptr(GError) cause = NULL;
    const char *name;

    for (guint i = self->records->len; self->folder != NULL && i-- > 0;) {
        if (!g_hash_table_contains(self->unkept, g_array_index(self->records, Rd6AxisRecord, i).id))
            g_array_remove_index(self->records, i);
    }
    while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
        gsize digits = strspn(name, "0123456789abcdef");
        g_autofree char *id = g_strndup(name, digits);
        Rd6AxisRecord record;

        if (digits == RD6_AXIS_ID_SIZE - 1 && g_str_equal(name + digits, SUFFIX) &&
            !g_hash_table_contains(self->unkept, id) &&
            load(self, id, &record, cause == NULL ? &cause : NULL))
            g_array_append_val(self->records, record);
    }
    return cause == NULL ||
           rd6_fail(error, RD6_ERROR_FILE,
                    _("The record of an axis cannot be read, so it is not used. Correct or delete "
                      "the file. %s"),
                    cause->message);
}

void rd6_axis_shelf_choose_id(Rd6AxisShelf *self, Rd6AxisRecord *record, const char *seed)
{
    guint index;

    do {
        g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, seed, -1);

        g_strlcpy(record->id, hash, sizeof record->id);
        seed = record->id;
    } while (find(self, record->id, &index) || has_file(self, record->id));
}

/* It does not wait for the disk, as rd6_file_save() does: the unit's watchdog may be running. */
static gboolean save(Rd6AxisShelf *self, const Rd6AxisRecord *record, GError **error)
{
    g_autofree char *text = rd6_axis_record_to_text(record);
    g_autofree char *path = path_of(self, record->id);
    g_autofree char *draft = g_strdup_printf("%s.%08x", path, g_random_int());
    g_autoptr(GError) cause = NULL;

    if (g_mkdir_with_parents(self->folder, 0700) == 0 &&
        g_file_set_contents_full(draft, text, -1, G_FILE_SET_CONTENTS_NONE, 0666, &cause) &&
        g_rename(draft, path) == 0)
        return TRUE;
    rd6_set_error(error, RD6_ERROR_FILE,
                  _("The record of this axis cannot be saved, so its name, mechanics and zero "
                    "state are lost when the program ends. %s: %s"),
                  rd6_path_excerpt(self->folder).text,
                  cause != NULL ? cause->message : g_strerror(errno));
    g_remove(draft);
    return FALSE;
}

gboolean rd6_axis_shelf_put(Rd6AxisShelf *self, Rd6AxisRecord *record, gboolean with_label,
                            GError **error)
{
    Rd6AxisRecord held;
    guint index;

    if (find(self, record->id, &index))
        g_array_remove_index(self->records, index);
    with_label |= g_hash_table_remove(self->unkept, record->id);
    if (has_file(self, record->id)) {
        if (!load(self, record->id, &held, NULL))
            rd6_axis_shelf_choose_id(self, record, record->id);
        else if (!with_label)
            record->label = held.label;
    }
    g_array_append_val(self->records, *record);
    if (self->folder == NULL || save(self, record, error))
        return TRUE;
    g_hash_table_add(self->unkept, g_strdup(record->id));
    return FALSE;
}

void rd6_axis_shelf_remove(Rd6AxisShelf *self, const char *id)
{
    g_autofree char *path = self->folder != NULL ? path_of(self, id) : NULL;
    Rd6AxisRecord held;
    guint index;

    if (path != NULL && load(self, id, &held, NULL))
        g_remove(path);
    g_hash_table_remove(self->unkept, id);
    if (find(self, id, &index))
        g_array_remove_index(self->records, index);
}
