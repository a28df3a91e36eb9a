/* Which rows of a sheet are its data. Titles, notes and totals are left out. A row that breaks the
 * pattern of the others is doubtful, and the user must keep it or leave it out. */
#pragma once

#include "files/sheet.h"

typedef enum {
    RD6_ROW_DATA, /* its cells may still be wrong */
    RD6_ROW_DOUBTFUL,
    RD6_ROW_TITLE,
    RD6_ROW_HEADINGS,
    RD6_ROW_NOTE,
    RD6_ROW_TOTAL,
    RD6_ROW_LEFT_OUT, /* by the user */
} Rd6RowKind;

typedef struct {
    Rd6RowKind kind;
    const char *doubt; /* why a row is doubtful; translated */
} Rd6RowVerdict;

/* The columns that the caller reads. Any but `key` may be RD6_NO_COLUMN. */
typedef struct {
    guint key;         /* a number in every row of data */
    guint other;       /* a number, or empty */
    guint number;      /* numbers the rows */
    guint flag;        /* yes or no */
    guint subject;     /* the same in every row of data, such as the axis */
    char decimal_mark; /* as the user chose it, or 0 */
} Rd6RowPattern;

/* One verdict for each row of the sheet; g_free() them. */
Rd6RowVerdict *rd6_sheet_judge_rows(const Rd6Sheet *sheet, const Rd6RowPattern *pattern);

/* A word for a row that is not data, such as "Title"; translated. */
const char *rd6_row_kind_label(Rd6RowKind kind);
