/* The journal on the disk: a folder for each axis, the files in it, and the limits on their size.
 * Nothing is locked. Programs only append, and remove whole files that are old. */
#pragma once

#include "files/file.h"
#include "unit/snapshot.h"

/* Each kind has a limit of its own, so that a night of moves cannot push out one alarm. */
typedef enum {
    RD6_JOURNAL_FAULTS, /* faults and their ends */
    RD6_JOURNAL_COMMANDS,
    RD6_JOURNAL_READINGS,
    RD6_JOURNAL_FOREIGN, /* not ours: never read or removed */
} Rd6JournalKind;

#define RD6_JOURNAL_PART_BYTES ((gsize)256 * 1024)

/* rd6-setup/journal in the user's data folder. It may not exist yet. */
char *rd6_user_journal_folder(void);

/* An axis on one port. The empty key stands for all axes. */
typedef struct {
    char text[32];      /* the name of its folder */
    gboolean is_unique; /* no other unit looks the same, so its other ports count too */
    gboolean is_shared; /* any other new unit on this port has the same key */
} Rd6JournalKey;

/* Empty until the unit has given a reading. */
Rd6JournalKey rd6_journal_key(const Rd6Snapshot *snapshot);
gboolean rd6_journal_key_covers(const Rd6JournalKey *key, const char *folder_name);

Rd6JournalKind rd6_journal_kind_of(const char *name);
/* A new name for the readings around a fault at that time. */
char *rd6_journal_name_readings(gint64 time_us);
/* The path of the file in an axis's folder that takes the next event of this kind. */
char *rd6_journal_find_part(const char *axis_folder, Rd6JournalKind kind);

/* Removes the oldest files that are over a limit, but never the file `kept`. */
void rd6_journal_prune(const char *folder, const char *kept);
