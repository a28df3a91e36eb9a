/* What a sheet leaves for the user to decide before it can be imported. */
#pragma once

#include <glib.h>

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
