/* The support file: one ZIP archive with all that a colleague needs in order to study a fault. */
#pragma once

#include "base/clock.h"
#include "monitor/ring.h"
#include "unit/snapshot.h"

#define RD6_SUPPORT_FRAMES 5000
#define RD6_SUPPORT_TRACES 50

/* Everything is borrowed. */
typedef struct {
    const Rd6Snapshot *snapshot; /* in any state; without a reading, all axes' journals go in */
    Rd6Clock *clock;
    gboolean simulated;
    const Rd6FrameRing *frames;
    const char *journal_folder; /* may be NULL */
    const char *name;           /* of an axis of a machine */
} Rd6Support;

/* Atomic. It may take a second, and may run on any thread. */
gboolean rd6_support_save(const Rd6Support *support, const char *path, GError **error);
/* The same with the machine's file, and a folder for each axis. */
gboolean rd6_support_save_machine(const Rd6Support *axes, guint count, const char *machine_text,
                                  const char *path, GError **error);

/* "rd6-support-2026-03-02-1405.zip" */
char *rd6_support_suggest_name(void);
