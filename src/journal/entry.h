/* One event of the journal, and its line in a file. docs/journal.md has the format. */
#pragma once

#include "unit/event.h"

#define RD6_JOURNAL_FORMAT 1

typedef struct {
    Rd6Event event; /* its time is since 1970 */
    guint node;
    char *port;
    char *name;     /* the axis's at that time; may be empty */
    char *readings; /* the trace around a fault, or NULL: a name in the line, a path once read */
    char *key;      /* the axis's folder; NULL until it is read from one */
} Rd6JournalEntry;

void rd6_journal_entry_free(gpointer entry);

/* "alarm-raised"; and the key of its alarm or parameter, or NULL. */
const char *rd6_event_key(const Rd6Event *event);
char *rd6_event_subject_key(const Rd6Event *event);

/* "Infeed", or else "Node 1 on COM4". */
char *rd6_journal_entry_describe_axis(const Rd6JournalEntry *entry);

/* In ASCII, without a line end. */
char *rd6_journal_entry_to_line(const Rd6JournalEntry *entry);
/* NULL if the line is damaged. `is_newer` then says whether it is intact, but from a later
 * version of the program. */
Rd6JournalEntry *rd6_journal_entry_parse(const char *line, gboolean *is_newer);
