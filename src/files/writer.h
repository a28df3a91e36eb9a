/* Writing files: documents that replace the old one whole or not at all, and logs that grow as
 * things happen. Every error is RD6_ERROR_FILE and names the file. A writer has one thread. */
#pragma once

#include "files/file.h"

/* Saves a document in one call. A `size` of -1 means a string. */
gboolean rd6_file_save(const char *path, const void *data, gssize size, GError **error);

typedef struct Rd6Writer Rd6Writer;

/* Begins a document. The old file stays whole until rd6_writer_finish() succeeds, and passes on its
 * permissions. A symbolic link is followed, a read-only file is refused, and a device or a pipe
 * is written as it is. */
Rd6Writer *rd6_writer_new_document(const char *path, GError **error);

/* Begins a log, emptying the file. A write that comes a second after the last flush flushes. */
Rd6Writer *rd6_writer_new_log(const char *path, GError **error);

/* Buffered. After a failure, such as a full disk, each of these gives the same error again, so it
 * is enough to check rd6_writer_finish(). */
gboolean rd6_writer_write(Rd6Writer *writer, const void *data, gssize size, GError **error);
gboolean rd6_writer_flush(Rd6Writer *writer, GError **error);

/* Closes the file, and puts a document in place. Only freeing may follow. */
gboolean rd6_writer_finish(Rd6Writer *writer, GError **error);

/* Without rd6_writer_finish(), a document is thrown away and a log keeps what it was given. */
void rd6_writer_free(Rd6Writer *writer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Writer, rd6_writer_free)
