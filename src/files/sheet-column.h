/* What a column of a sheet holds, and how its numbers are to be read. */
#pragma once

#include "files/cell.h"
#include "files/sheet.h"

/* Over the rows that have a number, without totals and the rows that the user left out. */
typedef struct {
    guint rows, filled;
    guint numeric;            /* cells that are numbers, or were meant to be */
    guint with_unit;          /* numbers such as "5 mm" */
    const char *unit;         /* of the first of those; "" if there is none */
    double min, max;          /* of the numbers */
    gboolean rises;           /* each number is greater than the one before */
    guint counts_by;          /* 1 for 1, 2, 3 or 0, 1, 2; 10 for 10, 20, 30; otherwise 0 */
    gboolean point, comma;    /* a number shows that this is its decimal mark */
    guint flags[RD6_N_FLAGS]; /* how many filled cells are of each kind */
    guint distinct;           /* different cells, the empty one included; counted up to 4 */
} Rd6SheetColumn;

/* All is 0 for RD6_NO_COLUMN. */
Rd6SheetColumn rd6_sheet_column_survey(const Rd6Sheet *sheet, guint column);

/* Whether at least half of its filled cells are numbers. */
gboolean rd6_sheet_column_is_numeric(const Rd6SheetColumn *column);

/* Its letter, and its heading if it has one: "B: Position [mm]". */
char *rd6_sheet_column_title(const Rd6Sheet *sheet, guint column);

/* By its heading or its letter, in any letter case. RD6_NO_COLUMN if there is none or several. */
guint rd6_sheet_column_find(const Rd6Sheet *sheet, const char *name);
