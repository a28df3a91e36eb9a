/* Backing up and comparing, which for a drive with menus take up to a minute: their progress, their
 * Cancel, and the differences that only the keypad can change. Failures go to the writer's message.
 * Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "parameters/file.h"

G_DECLARE_FINAL_TYPE(Rd6LongReading, rd6_long_reading, RD6, LONG_READING, GObject)

Rd6LongReading *rd6_long_reading_get(Rd6Context *context);

/* Neither does anything while one of them runs. */
void rd6_long_reading_back_up(Rd6LongReading *self, const char *path);
/* Compares the open file with what the unit has beyond its table, if anything. `then` is called
 * once that has succeeded, and may be NULL. */
void rd6_long_reading_compare(Rd6LongReading *self, void (*then)(Rd6Context *context));
void rd6_long_reading_cancel(Rd6LongReading *self);

/* FALSE if none runs. `total` is 0 until the first numbered parameter is read. */
gboolean rd6_long_reading_get_progress(Rd6LongReading *self, guint *done, guint *total);
/* See rd6_param_file_compare_rest(). NULL until the open file is compared with this unit. */
const GArray *rd6_long_reading_get_rest(Rd6LongReading *self);
