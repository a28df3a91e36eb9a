/* A spreadsheet's CSV as a table: its separator, its row of headings and its cells. It does not
 * know what the table is for. sheet-column.h and sheet-rows.h tell what the columns and rows hold.
 */
#pragma once

#include "files/csv.h"

#define RD6_SHEET_MAX_ROWS 20000
#define RD6_SHEET_MAX_COLUMNS 52
/* The headings are looked for in this many rows. */
#define RD6_SHEET_MAX_TITLE_ROWS 100
#define RD6_NO_COLUMN G_MAXUINT
#define RD6_NO_HEADINGS G_MAXUINT

/* How well the caller knows a heading. The key is a column of numbers that the table must have. */
typedef enum {
    RD6_HEADING_UNKNOWN,
    RD6_HEADING_KNOWN,
    RD6_HEADING_MAYBE_KEY,
    RD6_HEADING_KEY,
} Rd6HeadingRank;

typedef Rd6HeadingRank (*Rd6RankFunc)(const char *heading, gconstpointer data);

typedef struct {
    Rd6RankFunc rank;
    gconstpointer rank_data;
    /* The user's decisions. 0 leaves each to the reader. */
    char separator;    /* may be RD6_NO_SEPARATOR */
    guint header_line; /* may be RD6_NO_HEADINGS */
} Rd6SheetOptions;

typedef enum {
    RD6_ROW_UNDECIDED,
    RD6_ROW_KEEP,
    RD6_ROW_LEAVE_OUT,
} Rd6RowChoice;

typedef struct {
    guint line;
    guint count, width; /* of its cells, without and with the empty ones at its end */
    GStrv cells;        /* the first RD6_SHEET_MAX_COLUMNS of them, without spaces around them */
    gboolean after_gap; /* an empty row precedes it */
    gboolean has_number;
    gboolean says_total; /* a cell says "Total" or the like, and no more */
    Rd6RowChoice choice; /* the user's */
} Rd6SheetRow;

typedef struct {
    char *path, *text;
    Rd6SheetOptions options;
    char separator;
    guint separator_doubt; /* a line that can be split in two ways; 0 if there is none */
    GArray *rows;          /* Rd6SheetRow; at least one, and none is empty */
    guint width;           /* the columns that can be chosen */
    guint first_row;       /* after the titles and headings */
    guint header_rows;     /* just before it: none, the headings, or those and a row of units */
    GStrv headings;        /* of each column, with its unit; "" if it has none */
} Rd6Sheet;

/* These fail with RD6_ERROR_FILE. `text` is from text.h, or from another sheet. */
Rd6Sheet *rd6_sheet_load(const char *path, const Rd6SheetOptions *options, GError **error);
Rd6Sheet *rd6_sheet_parse(const char *path, const char *text, const Rd6SheetOptions *options,
                          GError **error);
void rd6_sheet_free(Rd6Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Sheet, rd6_sheet_free)

/* Whether the name ends as that of a CSV file or a workbook does. */
gboolean rd6_sheet_is_name(const char *path);

const Rd6SheetRow *rd6_sheet_row(const Rd6Sheet *sheet, guint index);
/* "" past the row's end, and for RD6_NO_COLUMN. */
const char *rd6_sheet_cell(const Rd6SheetRow *row, guint column);
const char *rd6_sheet_heading(const Rd6Sheet *sheet, guint column);
/* NULL if the sheet has no headings. */
const Rd6SheetRow *rd6_sheet_header(const Rd6Sheet *sheet);

/* Whether a row has the caller's key heading and no number. */
gboolean rd6_sheet_looks_like_header(const Rd6Sheet *sheet, const Rd6SheetRow *row);

/* Whether it is a copy of the headings, as on each printed page. */
gboolean rd6_sheet_repeats_header(const Rd6Sheet *sheet, const Rd6SheetRow *row);
/* The line of a later row that may be the real headings, or those of a second table, unless the
 * user has decided on it. 0 if there is none. */
guint rd6_sheet_find_second_header(const Rd6Sheet *sheet);

/* Records the user's decision on the rows that begin in these lines. FALSE if there is none. */
gboolean rd6_sheet_choose_rows(Rd6Sheet *sheet, guint first_line, guint last_line,
                               Rd6RowChoice choice);
