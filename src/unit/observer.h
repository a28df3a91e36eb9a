/* How a unit tells its owner what happens. */
#pragma once

#include "unit/event.h"
#include "unit/snapshot.h"

/* Called on the unit's thread, which waits for them. Any may be NULL. */
typedef struct {
    void (*frame)(const Rd6Frame *frame, gpointer data);
    void (*reading)(const Rd6Snapshot *snapshot, gpointer data); /* once for each new reading */
    void (*event)(const Rd6Event *event, gpointer data);
    void (*changed)(const Rd6Snapshot *snapshot, gpointer data); /* after each poll, good or bad */
    gpointer data;
} Rd6Observer;

/* See unit/group.h. */
typedef void (*Rd6InterruptHook)(const GError *reason, gpointer data);
