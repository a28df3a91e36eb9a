/* The note of an upgrade that has begun and not finished. It lies beside the backup, so that the
 * backup is found again after a failure, a crash or a restart. */
#pragma once

#include "unit/snapshot.h"

/* Counted and read-only, so threads may share it. */
typedef struct {
    char *backup_path;
    char *image_path;
    char *port;
    guint node;
    gint64 unix_us;
    Rd6Identity unit; /* interface and hardware version only */
} Rd6Pending;

Rd6Pending *rd6_pending_new(const Rd6Snapshot *snapshot, const char *backup_path,
                            const char *image_path);
Rd6Pending *rd6_pending_ref(Rd6Pending *pending);
void rd6_pending_unref(Rd6Pending *pending);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Pending, rd6_pending_unref)

gboolean rd6_pending_save(const Rd6Pending *pending, GError **error);

/* The newest for this node: on this port if there is one, else on any, since an adapter may return
 * under another name. NULL if there is none. Notes that cannot be read are passed over. */
Rd6Pending *rd6_pending_find(const char *port, guint node);
/* A warning that names each note passed over, its fault and its backup. NULL if there is none. */
char *rd6_pending_explain_unreadable(void);

/* Removes this note alone. */
void rd6_pending_remove(const Rd6Pending *pending);
/* Removes the older ones for its port and node too. Backups are never removed. */
void rd6_pending_remove_all(const Rd6Pending *pending);

/* A sentence that says which unit, where and when. */
char *rd6_pending_describe(const Rd6Pending *pending);
