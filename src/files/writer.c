#include "files/writer.h"

#include "base/i18n.h"
#include "files/writer-system.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define BUFFER_BYTES 32768
#define MAX_LINKS 40

struct Rd6Writer {
    char *path;
    char *draft, *destination; /* NULL when writing in place */
    int fd;
    int failure; /* the first errno */
    gint64 flushed_us;
    gsize buffered;
    char buffer[BUFFER_BYTES];
};

static gboolean check(const Rd6Writer *writer, GError **error)
{
    if (writer->failure == 0)
        return TRUE;
    if (writer->failure == ENOSPC)
        return rd6_file_fail(error, writer->path, 0, _("The disk is full."));
    return rd6_file_fail(error, writer->path, 0, _("The file cannot be written: %s."),
                         g_strerror(writer->failure));
}

static void note(Rd6Writer *writer, gboolean succeeded)
{
    if (!succeeded && writer->failure == 0)
        writer->failure = errno != 0 ? errno : EIO;
}

/* Also to a file that does not exist yet. NULL for links that go round in a circle. */
static char *follow_links(const char *path)
{
    g_autofree char *current = g_strdup(path);

    for (int i = 0; i < MAX_LINKS; i++) {
        g_autofree char *target =
            g_file_test(current, G_FILE_TEST_IS_SYMLINK) ? g_file_read_link(current, NULL) : NULL;
        if (target == NULL)
            return g_steal_pointer(&current);

        g_autofree char *folder = g_path_get_dirname(current);
        g_free(current);
        current =
            g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(folder, target, NULL);
    }
    return NULL;
}

/* Beside its destination, since only a renaming within one file system is atomic. */
static void open_draft(Rd6Writer *writer, const GStatBuf *old)
{
    writer->destination = follow_links(writer->path);
    if (writer->destination == NULL || *writer->destination == '\0') {
        writer->failure = writer->destination == NULL ? ELOOP : ENOENT;
        return;
    }

    g_autofree char *folder = g_path_get_dirname(writer->destination);
    g_autofree char *draft = g_build_filename(folder, ".rd6-XXXXXX", NULL);
    writer->fd = rd6_writer_system_open_draft(draft, old != NULL ? 0600 : 0666);
    note(writer, writer->fd >= 0);
    if (writer->fd < 0)
        return;
    writer->draft = g_steal_pointer(&draft);
    if (old != NULL)
        rd6_writer_system_inherit(writer->fd, old);
}

static gboolean check_replaceable(const char *path, const GStatBuf *old, GError **error)
{
    if (S_ISDIR(old->st_mode))
        return rd6_file_fail(error, path, 0, _("This is a folder, not a file."));
    /* Renaming needs no right to the file itself, and root has every right. */
    if (S_ISREG(old->st_mode) && (!(old->st_mode & 0222) || g_access(path, W_OK) != 0))
        return rd6_file_fail(error, path, 0, _("The file is read-only. Choose another name."));
    return TRUE;
}

static Rd6Writer *writer_new(const char *path, gboolean atomic, GError **error)
{
    GStatBuf old;
    gboolean exists = g_stat(path, &old) == 0;

    if (exists && !check_replaceable(path, &old, error))
        return NULL;

    g_autoptr(Rd6Writer) writer = g_new0(Rd6Writer, 1);
    writer->path = g_strdup(path);
    writer->fd = -1;
    if (atomic && (!exists || S_ISREG(old.st_mode))) {
        open_draft(writer, exists ? &old : NULL);
    } else {
        writer->fd = rd6_writer_system_open(path);
        note(writer, writer->fd >= 0);
    }
    return check(writer, error) ? g_steal_pointer(&writer) : NULL;
}

Rd6Writer *rd6_writer_new_document(const char *path, GError **error)
{
    return writer_new(path, TRUE, error);
}

Rd6Writer *rd6_writer_new_log(const char *path, GError **error)
{
    return writer_new(path, FALSE, error);
}

gboolean rd6_writer_flush(Rd6Writer *writer, GError **error)
{
    for (gsize done = 0; done < writer->buffered && writer->failure == 0;) {
        gssize count = write(writer->fd, writer->buffer + done, (guint)(writer->buffered - done));
        note(writer, count > 0 || (count < 0 && errno == EINTR));
        done += (gsize)MAX(count, 0);
    }
    writer->buffered = 0;
    writer->flushed_us = g_get_monotonic_time();
    return check(writer, error);
}

gboolean rd6_writer_write(Rd6Writer *writer, const void *data, gssize size, GError **error)
{
    gsize total = size < 0 ? strlen(data) : (gsize)size;

    for (gsize done = 0; done < total && writer->failure == 0;) {
        gsize count = MIN(total - done, BUFFER_BYTES - writer->buffered);
        memcpy(writer->buffer + writer->buffered, (const char *)data + done, count);
        writer->buffered += count;
        done += count;
        if (writer->buffered == BUFFER_BYTES)
            rd6_writer_flush(writer, NULL);
    }
    if (writer->draft == NULL && g_get_monotonic_time() - writer->flushed_us >= G_USEC_PER_SEC)
        rd6_writer_flush(writer, NULL);
    return check(writer, error);
}

static void put_in_place(Rd6Writer *writer)
{
    g_autofree char *folder = g_path_get_dirname(writer->destination);

    note(writer, g_rename(writer->draft, writer->destination) == 0);
    if (writer->failure != 0)
        return;
    g_clear_pointer(&writer->draft, g_free);
    rd6_writer_system_sync_folder(folder);
}

gboolean rd6_writer_finish(Rd6Writer *writer, GError **error)
{
    g_return_val_if_fail(writer->fd >= 0, FALSE);

    /* EINVAL only says that this file system cannot be synchronised. */
    if (rd6_writer_flush(writer, NULL) && writer->draft != NULL)
        note(writer, g_fsync(writer->fd) == 0 || errno == EINVAL);
    note(writer, close(writer->fd) == 0);
    writer->fd = -1;
    if (writer->failure == 0 && writer->draft != NULL)
        put_in_place(writer);
    return check(writer, error);
}

void rd6_writer_free(Rd6Writer *writer)
{
    if (writer->fd >= 0) {
        rd6_writer_flush(writer, NULL);
        close(writer->fd);
    }
    if (writer->draft != NULL)
        g_unlink(writer->draft);
    g_free(writer->draft);
    g_free(writer->destination);
    g_free(writer->path);
    g_free(writer);
}

gboolean rd6_file_save(const char *path, const void *data, gssize size, GError **error)
{
    g_autoptr(Rd6Writer) writer = rd6_writer_new_document(path, error);

    return writer != NULL && rd6_writer_write(writer, data, size, error) &&
           rd6_writer_finish(writer, error);
}
