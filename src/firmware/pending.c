#include "firmware/pending.h"

#include "base/i18n.h"
#include "files/ini-write.h"
#include "files/ini.h"
#include "files/writer.h"
#include "model/registry.h"
#include "parameters/backup.h"

#include <glib/gstdio.h>
#include <string.h>

#define ENDING ".upgrade"
#define SECTION "upgrade"
#define FORMAT 1
#define MAX_UNIX_US (G_GINT64_CONSTANT(100000000000) * G_USEC_PER_SEC)

Rd6Pending *rd6_pending_new(const Rd6Snapshot *snapshot, const char *backup_path,
                            const char *image_path)
{
    Rd6Pending *pending = g_atomic_rc_box_new(Rd6Pending);

    *pending = (Rd6Pending){
        .backup_path = g_strdup(backup_path),
        .image_path = g_strdup(image_path),
        .port = g_strdup(snapshot->port),
        .node = snapshot->settings.node,
        .unix_us = g_get_real_time(),
        .unit = {snapshot->model, snapshot->identity.interface_code, snapshot->identity.hardware},
    };
    return pending;
}

Rd6Pending *rd6_pending_ref(Rd6Pending *pending)
{
    return g_atomic_rc_box_acquire(pending);
}

static void pending_clear(gpointer data)
{
    Rd6Pending *pending = data;

    g_free(pending->backup_path);
    g_free(pending->image_path);
    g_free(pending->port);
}

void rd6_pending_unref(Rd6Pending *pending)
{
    g_atomic_rc_box_release_full(pending, pending_clear);
}

gboolean rd6_pending_save(const Rd6Pending *pending, GError **error)
{
    g_autofree char *path = g_strconcat(pending->backup_path, ENDING, NULL);
    g_autofree char *image = g_filename_display_name(pending->image_path);
    g_autoptr(GString) ini = g_string_new(NULL);

    rd6_ini_add_comment(ini, "A firmware upgrade that is not finished. Its backup lies beside it.");
    rd6_ini_add_section(ini, SECTION);
    rd6_ini_add_integer(ini, "format", FORMAT);
    rd6_ini_add_integer(ini, "time-us", pending->unix_us);
    rd6_ini_add_text(ini, "port", pending->port);
    rd6_ini_add_integer(ini, "node", pending->node);
    rd6_ini_add_text(ini, "interface", rd6_interface_by_code(pending->unit.interface_code)->key);
    rd6_ini_add_integer(ini, "hardware", pending->unit.hardware);
    rd6_ini_add_text(ini, "image", image);
    return rd6_file_save(path, ini->str, -1, error);
}

static gboolean read_number(const Rd6IniSection *section, const char *key, gint64 max,
                            gint64 *value, GError **error)
{
    const Rd6IniEntry *entry = rd6_ini_require(section, key, error);

    return entry != NULL && rd6_ini_integer(entry, 0, max, value, error);
}

static char *read_text(const Rd6IniSection *section, const char *key)
{
    const Rd6IniEntry *entry = rd6_ini_entry(section, key);

    return g_strdup(entry != NULL ? entry->value : "");
}

static char *backup_of(const char *note_path)
{
    return g_strndup(note_path, strlen(note_path) - strlen(ENDING));
}

static Rd6Pending *load(const char *path, GError **error)
{
    g_autoptr(Rd6Ini) ini = rd6_ini_load(path, error);

    if (ini == NULL)
        return NULL;

    const Rd6IniSection *section = rd6_ini_section(ini, SECTION);
    g_autofree char *key = read_text(section, "interface");
    const Rd6Interface *variant = rd6_interface_by_key(key);
    gint64 unix_us = 0;
    gint64 node = 0;
    gint64 hardware = 0;

    if (section != NULL && !rd6_ini_check_format(section, FORMAT, NULL, error))
        return NULL;
    if (variant == NULL)
        return rd6_file_fail_null(error, path, 0,
                                  _("The file does not name the unit's interface."));
    if (!read_number(section, "time-us", MAX_UNIX_US, &unix_us, error) ||
        !read_number(section, "node", RD6_MAX_NODE, &node, error) ||
        !read_number(section, "hardware", G_MAXUINT8, &hardware, error))
        return NULL;

    Rd6Pending *pending = g_atomic_rc_box_new(Rd6Pending);
    *pending = (Rd6Pending){
        .backup_path = backup_of(path),
        .image_path = read_text(section, "image"),
        .port = read_text(section, "port"),
        .node = (guint)node,
        .unix_us = unix_us,
        .unit = {rd6_model_default(), (guint8)variant->code, (guint8)hardware},
    };
    return pending;
}

static GPtrArray *list_notes(void)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *folder = rd6_backup_folder();
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    for (const char *name; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        if (g_str_has_suffix(name, ENDING))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    return paths;
}

static GPtrArray *load_for_node(guint node)
{
    GPtrArray *all = g_ptr_array_new_with_free_func((GDestroyNotify)rd6_pending_unref);
    g_autoptr(GPtrArray) paths = list_notes();

    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(Rd6Pending) pending = load(paths->pdata[i], NULL);
        if (pending != NULL && pending->node == node)
            g_ptr_array_add(all, g_steal_pointer(&pending));
    }
    return all;
}

char *rd6_pending_explain_unreadable(void)
{
    g_autoptr(GPtrArray) paths = list_notes();
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(GError) cause = NULL;
        g_autoptr(Rd6Pending) pending = load(paths->pdata[i], &cause);
        if (pending != NULL)
            continue;

        g_autofree char *backup = backup_of(paths->pdata[i]);
        g_autofree char *shown = g_filename_display_name(backup);
        if (text->len > 0)
            g_string_append_c(text, '\n');
        g_string_append_printf(text,
                               /* Translators: a file with its fault, and another file */
                               _("The note of an unfinished upgrade cannot be read. %s\n"
                                 "If that unit needs its parameters back, restore %s. Then delete "
                                 "the note."),
                               cause->message, shown);
    }
    return g_string_free(text, text->len == 0);
}

static gboolean is_better(const Rd6Pending *one, const Rd6Pending *other, const char *port)
{
    gboolean is_here = g_str_equal(one->port, port);

    return is_here != g_str_equal(other->port, port) ? is_here : one->unix_us > other->unix_us;
}

Rd6Pending *rd6_pending_find(const char *port, guint node)
{
    g_autoptr(GPtrArray) all = load_for_node(node);
    Rd6Pending *best = NULL;

    for (guint i = 0; i < all->len; i++) {
        if (best == NULL || is_better(all->pdata[i], best, port))
            best = all->pdata[i];
    }
    return best != NULL ? rd6_pending_ref(best) : NULL;
}

void rd6_pending_remove(const Rd6Pending *pending)
{
    g_autofree char *path = g_strconcat(pending->backup_path, ENDING, NULL);

    (void)g_remove(path);
}

void rd6_pending_remove_all(const Rd6Pending *pending)
{
    g_autoptr(GPtrArray) all = load_for_node(pending->node);

    for (guint i = 0; i < all->len; i++) {
        const Rd6Pending *other = all->pdata[i];
        if (g_str_equal(other->port, pending->port) && other->unix_us <= pending->unix_us)
            rd6_pending_remove(other);
    }
}

char *rd6_pending_describe(const Rd6Pending *pending)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(pending->unix_us / G_USEC_PER_SEC);
    g_autofree char *date = g_date_time_format(time, "%Y-%m-%d %H:%M");
    g_autofree char *model = rd6_identity_model(&pending->unit);

    /* Translators: a model, a port, and a date with a time */
    return g_strdup_printf(_("An upgrade of the %s on %s was started on %s, but was not finished."),
                           model, pending->port, date);
}
