/* The records of all axes that we have met. Each is a file of its own and is replaced whole, so two
 * programs can keep records at once. A file that cannot be read is never replaced or removed. */
#pragma once

#include "unit/axis-record.h"

typedef struct {
    char *folder;       /* NULL keeps them in memory only */
    GArray *records;    /* of Rd6AxisRecord */
    GHashTable *unkept; /* the ids of those that could not be written */
} Rd6AxisShelf;

void rd6_axis_shelf_init(Rd6AxisShelf *self, const char *folder);
void rd6_axis_shelf_clear(Rd6AxisShelf *self);

/* Reads the folder again. It fails for a file that cannot be read, but still reads the others. */
gboolean rd6_axis_shelf_refresh(Rd6AxisShelf *self, GError **error);

/* Gives `record` an id that is free. The same `seed` gives the same id for as long as it is. */
void rd6_axis_shelf_choose_id(Rd6AxisShelf *self, Rd6AxisRecord *record, const char *seed);

/* Unless `with_label`, `record` first takes the label that another program may have given it. It
 * gets another id if its file can no longer be read. After a failure it is kept in memory. */
gboolean rd6_axis_shelf_put(Rd6AxisShelf *self, Rd6AxisRecord *record, gboolean with_label,
                            GError **error);
void rd6_axis_shelf_remove(Rd6AxisShelf *self, const char *id);
