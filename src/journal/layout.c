#include "journal/layout.h"

#include "base/i18n.h"
#include "record/sample.h"

#include <glib/gstdio.h>
#include <string.h>

#define TOTAL_BYTES RD6_MIB(256)
/* Counting small files as this large limits their number too. */
#define SMALLEST_BYTES ((gsize)16 * 1024)
#define PORT_DIGITS 6
#define PART_DIGITS 8

static const struct {
    const char *prefix, *ending;
    gsize limit; /* for each axis */
} kinds[RD6_JOURNAL_FOREIGN] = {
    [RD6_JOURNAL_FAULTS] = {"faults-", ".log", RD6_MIB(2)},
    [RD6_JOURNAL_COMMANDS] = {"commands-", ".log", RD6_MIB(1)},
    [RD6_JOURNAL_READINGS] = {"readings-", ".csv", RD6_MIB(16)},
};

typedef struct {
    char *path;
    Rd6JournalKind kind;
    gsize bytes;
    gint64 changed_s;
} File;

char *rd6_user_journal_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), GETTEXT_PACKAGE, "journal", NULL);
}

/* Units whose zero was never set may share an id, and then only their ports tell them apart. */
Rd6JournalKey rd6_journal_key(const Rd6Snapshot *snapshot)
{
    Rd6JournalKey key = {""};

    if (!snapshot->has_reading)
        return key;

    g_autofree char *port = g_compute_checksum_for_string(G_CHECKSUM_SHA256, snapshot->port, -1);
    if (snapshot->has_params && *snapshot->axis.id != '\0') {
        g_snprintf(key.text, sizeof key.text, "%s-%.*s", snapshot->axis.id, PORT_DIGITS, port);
        key.is_unique = rd6_snapshot_fingerprint(snapshot).offset != 0;
        key.is_shared = snapshot->axis.is_anonymous;
    } else {
        g_snprintf(key.text, sizeof key.text, "node%u-%.*s", snapshot->settings.node, PORT_DIGITS,
                   port);
    }
    return key;
}

gboolean rd6_journal_key_covers(const Rd6JournalKey *key, const char *folder_name)
{
    if (key->is_unique)
        return strncmp(key->text, folder_name, strlen(key->text) - PORT_DIGITS) == 0;
    return *key->text == '\0' || g_str_equal(key->text, folder_name);
}

Rd6JournalKind rd6_journal_kind_of(const char *name)
{
    for (Rd6JournalKind kind = 0; kind < RD6_JOURNAL_FOREIGN; kind++) {
        if (!g_str_has_prefix(name, kinds[kind].prefix))
            continue;

        const char *number = name + strlen(kinds[kind].prefix);
        gsize length = strspn(number, kind == RD6_JOURNAL_READINGS ? "0123456789-" : "0123456789");
        if ((kind == RD6_JOURNAL_READINGS ? length > 0 : length == PART_DIGITS) &&
            g_str_equal(number + length, kinds[kind].ending))
            return kind;
    }
    return RD6_JOURNAL_FOREIGN;
}

char *rd6_journal_name_readings(gint64 time_us)
{
    g_autofree char *time = rd6_time_text(time_us, "%Y%m%d-%H%M%S", 0);

    return g_strdup_printf("%s%s-%06d%s", kinds[RD6_JOURNAL_READINGS].prefix, time,
                           g_random_int_range(0, 1000000), kinds[RD6_JOURNAL_READINGS].ending);
}

static char *part_path(const char *axis_folder, Rd6JournalKind kind, guint number)
{
    return g_strdup_printf("%s" G_DIR_SEPARATOR_S "%s%0*u%s", axis_folder, kinds[kind].prefix,
                           PART_DIGITS, number, kinds[kind].ending);
}

char *rd6_journal_find_part(const char *axis_folder, Rd6JournalKind kind)
{
    g_autoptr(GDir) listing = g_dir_open(axis_folder, 0, NULL);
    const char *name;
    guint last = 1;
    GStatBuf status;

    while (listing != NULL && (name = g_dir_read_name(listing)) != NULL) {
        if (rd6_journal_kind_of(name) == kind)
            last = MAX(last, (guint)g_ascii_strtoull(name + strlen(kinds[kind].prefix), NULL, 10));
    }

    g_autofree char *path = part_path(axis_folder, kind, last);
    gboolean is_full =
        g_stat(path, &status) == 0 && (gsize)status.st_size >= RD6_JOURNAL_PART_BYTES;
    return part_path(axis_folder, kind, last + is_full);
}

static void file_clear(gpointer file)
{
    g_free(((File *)file)->path);
}

static int newest_first(gconstpointer first, gconstpointer second)
{
    const File *a = first, *b = second;

    if (a->changed_s != b->changed_s)
        return a->changed_s < b->changed_s ? 1 : -1;
    return strcmp(b->path, a->path);
}

static void list_files(GArray *files, const char *axis_folder)
{
    g_autoptr(GDir) listing = g_dir_open(axis_folder, 0, NULL);
    const char *name;

    while (listing != NULL && (name = g_dir_read_name(listing)) != NULL) {
        g_autofree char *path = g_build_filename(axis_folder, name, NULL);
        Rd6JournalKind kind = rd6_journal_kind_of(name);
        GStatBuf status;

        if (kind == RD6_JOURNAL_FOREIGN || g_stat(path, &status) != 0)
            continue;

        File file = {g_steal_pointer(&path), kind, MAX((gsize)status.st_size, SMALLEST_BYTES),
                     status.st_mtime};
        g_array_append_val(files, file);
    }
}

/* The folder goes with its last file. */
static void remove_file(File *file, const char *kept)
{
    g_autofree char *axis_folder = g_path_get_dirname(file->path);

    if (!g_str_equal(file->path, kept) && g_remove(file->path) == 0) {
        file->bytes = 0;
        g_rmdir(axis_folder);
    }
}

static void prune_axis(File *files, guint count, const char *kept)
{
    guint64 used[RD6_JOURNAL_FOREIGN] = {0};

    qsort(files, count, sizeof *files, newest_first);
    for (File *file = files; file < files + count; file++) {
        /* A part is counted as full, which the newest is going to be. */
        used[file->kind] +=
            file->kind == RD6_JOURNAL_READINGS ? file->bytes : RD6_JOURNAL_PART_BYTES;
        if (used[file->kind] > kinds[file->kind].limit)
            remove_file(file, kept);
    }
}

void rd6_journal_prune(const char *folder, const char *kept)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(File));
    const char *name;
    guint64 used = 0;

    g_array_set_clear_func(files, file_clear);
    while (listing != NULL && (name = g_dir_read_name(listing)) != NULL) {
        g_autofree char *axis_folder = g_build_filename(folder, name, NULL);
        guint first = files->len;

        list_files(files, axis_folder);
        if (files->len > first)
            prune_axis(&g_array_index(files, File, first), files->len - first, kept);
    }

    /* Readings go before any event does. */
    g_array_sort(files, newest_first);
    for (Rd6JournalKind kind = 0; kind < RD6_JOURNAL_FOREIGN; kind++) {
        for (guint i = 0; i < files->len; i++) {
            File *file = &g_array_index(files, File, i);
            if (file->kind == kind && (used += file->bytes) > TOTAL_BYTES)
                remove_file(file, kept);
        }
    }
}
