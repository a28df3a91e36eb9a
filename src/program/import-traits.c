#include "program/import-traits.h"

#include "files/words.h"

/* Without a heading, greater numbers are not taken for waits. */
#define MAX_USUAL_WAIT_S 60
#define MAX_USUAL_ITEM_NUMBER 100

#define POSITION_WORDS                                                                             \
    " position positions pos target targets setpoint destination posizione posizioni posiz quota " \
    "quote destinazione obiettivo positionen ziel zielposition sollposition soll sollwert "
#define WAIT_WORDS                                                                                 \
    " wait waits waiting pause dwell delay hold attesa pausa sosta ritardo warten wartezeit "      \
    "verweilzeit haltezeit pausenzeit verzögerung "
#define TIME_WORDS " time duration tempo durata zeit dauer "
#define NAME_WORDS " name label nome etichetta bezeichnung benennung "
#define REMARK_WORDS                                                                               \
    " description comment comments note notes remark remarks format product descrizione commento " \
    "commenti nota formato prodotto beschreibung kommentar bemerkung notiz produkt "
#define NUMBER_WORDS " n no nr num number index id # row line numero riga nummer lfd zeile "
#define STEP_WORDS " step passo fase schritt satz "
/* These change what a column means. */
#define CAUTION_WORDS                                                                              \
    " relative rel incremental increment delta offset distance travel stroke error actual "        \
    "measured old before relativa relativo incrementale incremento spostamento distanza corsa "    \
    "errore attuale misurata prima relativ inkrementell weg verfahrweg hub abstand ist vor "

static gboolean says(const char *heading, const char *words)
{
    return rd6_words_mention(heading, words) && rd6_words_are_only(heading, words);
}

Rd6HeadingRank rd6_rank_step_heading(const char *heading, gconstpointer data)
{
    if (says(heading, POSITION_WORDS))
        return RD6_HEADING_KEY;
    if (rd6_words_mention(heading, POSITION_WORDS) ||
        rd6_words_length_unit(heading) != RD6_N_LENGTH_UNITS)
        return RD6_HEADING_MAYBE_KEY;
    return says(heading, WAIT_WORDS TIME_WORDS NAME_WORDS REMARK_WORDS NUMBER_WORDS STEP_WORDS
                             RD6_ENABLED_WORDS RD6_DISABLED_WORDS)
               ? RD6_HEADING_KNOWN
               : RD6_HEADING_UNKNOWN;
}

static gboolean is_headed_number(const char *heading)
{
    if (rd6_words_have_unit(heading))
        return FALSE;
    return says(heading, NUMBER_WORDS STEP_WORDS) ||
           (rd6_words_mention(heading, NUMBER_WORDS) &&
            rd6_words_are_only(heading, NUMBER_WORDS POSITION_WORDS));
}

/* Also "Enabled (yes/no)" and "On/Off". */
static gboolean is_headed_flag(const char *heading)
{
    const char *const words = RD6_ENABLED_WORDS RD6_DISABLED_WORDS " on ";

    return rd6_words_mention(heading, words) &&
           rd6_words_are_only(heading, RD6_ENABLED_WORDS RD6_DISABLED_WORDS
                              " on off yes no sì si ja nein j n 0 true false ") &&
           !(rd6_words_mention(heading, RD6_ENABLED_WORDS) &&
             rd6_words_mention(heading, RD6_DISABLED_WORDS " no ") &&
             !rd6_words_mention(heading, " yes sì si "));
}

static gboolean has_flags(const Rd6SheetColumn *column)
{
    guint flags = column->filled - column->flags[RD6_FLAG_NONE];

    if (rd6_sheet_column_is_numeric(column))
        return flags == column->filled;
    return flags > 0 && 2 * flags >= column->filled;
}

/* A few different texts under an unknown heading may be yes and no in words that we lack. */
static gboolean has_few_values(const char *heading, const Rd6SheetColumn *column)
{
    return rd6_rank_step_heading(heading, NULL) == RD6_HEADING_UNKNOWN && column->distinct >= 2 &&
           column->distinct <= 3 &&
           (column->distinct < column->rows || (*heading != '\0' && column->distinct == 2));
}

static Rd6Traits only_if(gboolean condition, Rd6Traits traits)
{
    return condition ? traits : 0;
}

static Rd6Traits traits_of_numbers(const char *heading, const Rd6SheetColumn *column,
                                   Rd6Traits known)
{
    gboolean is_length = rd6_words_length_unit(heading) != RD6_N_LENGTH_UNITS ||
                         rd6_words_length_unit(column->unit) != RD6_N_LENGTH_UNITS;
    gboolean is_name = says(heading, NAME_WORDS);
    gboolean is_free =
        !is_name &&
        (is_length || !(known & (RD6_TRAIT_HEADED_WAIT | RD6_TRAIT_TIME | RD6_TRAIT_HEADED_FLAG)));
    gboolean may_count = is_free && !rd6_words_have_unit(heading) && !is_length && column->rises &&
                         column->min >= 0 && column->max > 0;
    /* German and Italian parts lists number their rows under "Pos.". */
    gboolean is_pos = says(heading, " pos ") && column->max < 10 * MAX_USUAL_ITEM_NUMBER;

    return RD6_TRAIT_NUMERIC | only_if(is_length, RD6_TRAIT_LENGTH) |
           only_if(is_free, RD6_TRAIT_UNKNOWN_NUMBER) |
           only_if(column->min >= 0 && column->max <= MAX_USUAL_WAIT_S, RD6_TRAIT_SMALL) |
           only_if(may_count && (column->counts_by == 1 || (column->counts_by > 0 && is_pos)),
                   RD6_TRAIT_COUNTER) |
           only_if(may_count &&
                       (column->counts_by > 0 || column->max < MAX_USUAL_ITEM_NUMBER || is_pos),
                   RD6_TRAIT_MAYBE_COUNTER) |
           only_if(column->min >= 0 && !is_length && !is_name, RD6_TRAIT_MAYBE_WAIT) |
           only_if(rd6_words_mention(heading, POSITION_WORDS) &&
                       rd6_words_time_unit_s(heading) == 0,
                   RD6_TRAIT_HEADED_POSITION) |
           only_if(is_headed_number(heading), RD6_TRAIT_HEADED_NUMBER);
}

Rd6Traits rd6_column_traits(const char *heading, const Rd6SheetColumn *column)
{
    gboolean has_time_unit =
        rd6_words_time_unit_s(heading) > 0 || rd6_words_time_unit_s(column->unit) > 0;
    Rd6Traits traits =
        only_if(rd6_words_mention(heading, WAIT_WORDS) &&
                    rd6_words_length_unit(heading) == RD6_N_LENGTH_UNITS,
                RD6_TRAIT_HEADED_WAIT) |
        only_if(says(heading, TIME_WORDS) || (has_time_unit && rd6_words_are_only(heading, " t ")),
                RD6_TRAIT_TIME) |
        only_if(is_headed_flag(heading), RD6_TRAIT_HEADED_FLAG) |
        only_if(rd6_words_mention(heading, NAME_WORDS), RD6_TRAIT_HEADED_NAME) |
        only_if(rd6_words_mention(heading, CAUTION_WORDS), RD6_TRAIT_CAUTION) |
        only_if(
            rd6_words_are_only(heading, POSITION_WORDS WAIT_WORDS TIME_WORDS " d after dopo nach "),
            RD6_TRAIT_PLAIN_HEADING);

    if (column->filled == 0)
        return traits;
    if (rd6_sheet_column_is_numeric(column))
        traits |= traits_of_numbers(heading, column, traits);
    else if (rd6_words_mention(heading, REMARK_WORDS STEP_WORDS))
        traits |= RD6_TRAIT_TEXT | RD6_TRAIT_REMARK;
    else
        traits |= RD6_TRAIT_TEXT | only_if(has_few_values(heading, column), RD6_TRAIT_MAYBE_FLAG);

    if (traits & RD6_TRAIT_HEADED_NAME)
        return traits & ~RD6_TRAIT_MAYBE_FLAG;
    return traits | only_if(has_flags(column), RD6_TRAIT_FLAGS | RD6_TRAIT_MAYBE_FLAG) |
           only_if(rd6_words_mention(heading, RD6_ENABLED_WORDS RD6_DISABLED_WORDS
                                     " status state stato zustand "),
                   RD6_TRAIT_MAYBE_FLAG);
}
