/* The words of a spreadsheet's headings and labels, in English, Italian and German.
 *
 * A `list` is in lower case, with a space on both sides of each word: " wait pause ". */
#pragma once

#include "model/scale.h"

#define RD6_TOTAL_WORDS                                                                            \
    " total totals subtotal sum totale totali subtotale tot somma summe gesamt gesamtsumme "       \
    "zwischensumme insgesamt σ "

gboolean rd6_words_mention(const char *text, const char *list);

/* Whether `text` has nothing but words of `list`, units, and fillers such as "of" and "axis". */
gboolean rd6_words_are_only(const char *text, const char *list);

/* Whether `text` has any word that may be a unit or a factor, also one that is not supported. */
gboolean rd6_words_have_unit(const char *text);

/* The one unit that `text` names. RD6_N_LENGTH_UNITS, or 0 seconds, if it names none, or several as
 * in "mm/s", or a factor as in "0.1 mm". */
Rd6LengthUnit rd6_words_length_unit(const char *text);
double rd6_words_time_unit_s(const char *text);

/* Whether a sentence, such as "All positions in mm", names a unit other than pulses or seconds. */
gboolean rd6_words_hint_at_length(const char *text);
gboolean rd6_words_hint_at_time(const char *text);
