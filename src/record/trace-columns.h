/* The columns of a trace file, for its reader and its writer. */
#pragma once

#include "files/csv.h"
#include "record/sample.h"

/* In the order in which they are written. The quantities follow the time, as they do in JSON. */
typedef enum {
    RD6_COLUMN_TIME,
    RD6_COLUMN_FIRST_QUANTITY,
    RD6_COLUMN_ALARMS = RD6_COLUMN_FIRST_QUANTITY + RD6_N_QUANTITIES,
    RD6_COLUMN_STATES,
    RD6_COLUMN_AFTER_GAP,
    RD6_COLUMN_TARGET,
    RD6_COLUMN_DERIVED_SPEED,
    RD6_COLUMN_SLOW_MEASURED,
    RD6_COLUMN_START_AGE,
    RD6_COLUMN_DISTANCE_PER_REVOLUTION,
    RD6_COLUMN_POSITION_WINDOW,
    RD6_COLUMN_PROFIBUS_MODEL,
    RD6_COLUMN_ELAPSED, /* never empty, so a row that was cut short can be told */
    RD6_COLUMN_TRAVEL,  /* only if it is known; after the others, so that they keep their places */
    RD6_N_COLUMNS,
} Rd6Column;

#define RD6_UNDOCUMENTED_BIT "bit-"

/* Empty if a trace with this legend has no such column. */
Rd6Number rd6_column_key(const Rd6Legend *legend, Rd6Column column);
/* The names of the bits in the column of the alarms, or of the states. */
const Rd6Bit *rd6_column_bits(const Rd6Legend *legend, Rd6Column column);
/* "Following error" is as good as "following_error". */
gboolean rd6_column_is_named(const char *name, const Rd6Legend *legend, Rd6Column column);

/* Reads on to the row of column names. If there is none, it gives FALSE without an error. */
gboolean rd6_heading_find(Rd6Csv *csv, Rd6CsvRow *row, GError **error);
Rd6Legend rd6_heading_get_legend(const Rd6CsvRow *row);
