/* A spreadsheet's CSV with steps in it, and a guess at which column is what. The guess is for a
 * person to confirm or correct before import.h makes steps of the rows. */
#pragma once

#include "device/scale.h"

#define RD6_SHEET_MAX_COLUMNS 52
#define RD6_NO_COLUMN G_MAXUINT

typedef struct {
    guint line;
    guint count;  /* of its fields, without empty ones at the end */
    GStrv fields; /* the first RD6_SHEET_MAX_COLUMNS of them */
} Rd6SheetRow;

typedef struct {
    char *path;
    GArray *rows; /* Rd6SheetRow; none is empty */
    guint width;  /* the columns that can be chosen */
} Rd6Sheet;

typedef enum {
    RD6_ROLE_POSITION,
    RD6_ROLE_WAIT,
    RD6_ROLE_NAME,
    RD6_ROLE_ENABLED,
    RD6_ROLE_NUMBER,
    RD6_N_ROLES,
} Rd6Role;

typedef struct {
    guint first_row;           /* of the steps */
    guint header_rows;         /* just before it: none, the headings, or those and a row of units */
    guint column[RD6_N_ROLES]; /* or RD6_NO_COLUMN */
    Rd6LengthUnit unit;        /* of the positions; RD6_N_LENGTH_UNITS if the user must say */
    double wait_unit_s;        /* 0 if the user must say */
    char decimal_mark;         /* '.' or ','; 0 to go by what the numbers show */
} Rd6Layout;

/* Fails with RD6_ERROR_FILE. */
Rd6Sheet *rd6_sheet_load(const char *path, GError **error);
Rd6Sheet *rd6_sheet_parse(const char *path, const char *text, GError **error);
void rd6_sheet_free(Rd6Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Sheet, rd6_sheet_free)

const Rd6SheetRow *rd6_sheet_row(const Rd6Sheet *sheet, guint index);
/* "" past the row's end, and for RD6_NO_COLUMN. */
const char *rd6_sheet_field(const Rd6SheetRow *row, guint column);

/* Whether a field is made of digits, signs and marks, even if it is no valid number. */
gboolean rd6_sheet_looks_numeric(const char *field);

/* Positions without a unit are taken for pulses only if the user works in pulses. */
Rd6Layout rd6_sheet_guess(const Rd6Sheet *sheet, Rd6LengthUnit display_unit);

/* Its letter, and its heading if it has one: "B: Position [mm]". */
char *rd6_sheet_column_title(const Rd6Sheet *sheet, const Rd6Layout *layout, guint column);
