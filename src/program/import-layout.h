/* Which column of a sheet holds which part of a step, and in which unit. Only what has one sensible
 * reading is settled here. The rest is left open for the user. */
#pragma once

#include "files/sheet.h"
#include "model/scale.h"

/* Not chosen by the user, or not clear from the sheet. */
#define RD6_OPEN_COLUMN (RD6_NO_COLUMN - 1)

typedef enum {
    RD6_IMPORT_POSITION,
    RD6_IMPORT_WAIT,
    RD6_IMPORT_ENABLED,
    RD6_IMPORT_NAME,
    RD6_IMPORT_NUMBER,
    RD6_N_IMPORT_FIELDS,
} Rd6ImportField;

typedef struct {
    guint column[RD6_N_IMPORT_FIELDS]; /* or RD6_NO_COLUMN, or RD6_OPEN_COLUMN */
    Rd6LengthUnit unit;                /* of the positions; RD6_N_LENGTH_UNITS while it is open */
    double wait_unit_s;                /* 0 while it is open */
    char decimal_mark;                 /* '.' or ','; 0 to go by what the numbers show */
} Rd6Layout;

/* What a sheet leaves for the user to decide before it can be imported. */
typedef enum {
    RD6_ASK_POSITION, /* the columns, in the order of Rd6ImportField */
    RD6_ASK_WAIT,
    RD6_ASK_ENABLED,
    RD6_ASK_NAME,
    RD6_ASK_NUMBER,
    RD6_ASK_POSITION_UNIT,
    RD6_ASK_WAIT_UNIT,
    RD6_ASK_SEPARATOR,
    RD6_ASK_HEADINGS,
    RD6_ASK_DECIMAL_MARK,
    RD6_ASK_DOUBTFUL_ROW, /* keep it or leave it out */
    RD6_ASK_BAD_ROW,      /* correct it or leave it out */
    RD6_ASK_SCALE,
    RD6_ASK_NOTHING, /* no choice can help */
} Rd6Ask;

typedef struct {
    Rd6Ask ask;
    guint line, last_line; /* the rows that it is about */
    char *text;            /* NULL if nothing is open */
} Rd6Question;

/* Does nothing if there is a question already, so that they come one at a time. */
void rd6_question_ask(Rd6Question *question, Rd6Ask ask, guint line, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* With everything open. */
Rd6Layout rd6_layout_new(void);

/* For reading a sheet of steps, with nothing decided by the user. */
Rd6SheetOptions rd6_layout_sheet_options(void);

/* Fills in what is open in `layout`, as far as the sheet is clear, and asks about the rest.
 * Positions without a unit are taken for pulses only if the user works in pulses. */
void rd6_layout_settle(Rd6Layout *layout, const Rd6Sheet *sheet, gboolean works_in_pulses,
                       Rd6Question *question);
