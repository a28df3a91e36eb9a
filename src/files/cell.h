/* What one cell of a spreadsheet holds: a number, or a yes or no. */
#pragma once

#include <glib.h>

typedef struct {
    double value;     /* with a doubtful mark taken as the decimal mark */
    char mark;        /* the decimal mark, '.' or ','; 0 if there is none */
    gboolean two_way; /* the mark could also separate thousands, as in 1.500 */
    const char *unit; /* what follows the number in the cell, such as "mm"; "" for nothing */
} Rd6CellNumber;

/* Takes a sign, either decimal mark, thousands separators, an exponent and a unit. */
gboolean rd6_cell_number(const char *cell, Rd6CellNumber *number);

/* Its value in a sheet with this decimal mark, which may be 0 if that is not known. */
double rd6_cell_value(const Rd6CellNumber *number, char decimal_mark);

/* Whether the cell is a number, or was meant to be one, such as "1O0" or "#REF!". */
gboolean rd6_cell_is_numeric(const char *cell);

typedef enum {
    RD6_FLAG_NONE,
    RD6_FLAG_YES,
    RD6_FLAG_NO,
    RD6_FLAG_CROSS,    /* "x", which means yes unless other cells say yes in another way */
    RD6_FLAG_TICK,     /* "✓" */
    RD6_FLAG_ENABLED,  /* a word that means the same under any heading */
    RD6_FLAG_DISABLED, /* likewise */
    RD6_N_FLAGS,
} Rd6Flag;

/* Lists for words.h. */
#define RD6_ENABLED_WORDS                                                                          \
    " enabled enable active activated use used abilitato abilitata abilita abilitazione attivo "   \
    "attiva attivato attivata usa aktiv aktiviert freigabe freigegeben verwenden "
#define RD6_DISABLED_WORDS                                                                         \
    " disabled disable inactive deactivated skip skipped unused ignore excluded disabilitato "     \
    "disabilitata disattivato disattivata disattivo inattivo escluso esclusa escludi salta "       \
    "inaktiv deaktiviert gesperrt überspringen "

Rd6Flag rd6_cell_flag(const char *cell);
