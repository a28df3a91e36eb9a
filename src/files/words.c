#include "files/words.h"

#include <string.h>

#define FILLERS                                                                                    \
    " of the in at to axis step value absolute abs x y z 1 2 3 4 5 6 7 8 9 di del della asse "     \
    "passo valore assoluta der achse schritt wert absolut "

#define LENGTH_OR_TIME (-2)

typedef struct {
    const char *words;
    Rd6LengthUnit
        length;     /* RD6_N_LENGTH_UNITS for a time, and for a length that is not supported */
    double seconds; /* 0 for a length; below 0 for a time that is not supported */
} Unit;

static const Unit units[] = {
    {" pulses pulse impulsi imp counts cnt impulse inkremente ", RD6_LENGTH_PULSES},
    {" mm millimetres millimeters millimetri millimeter ", RD6_LENGTH_MM},
    {" inch inches pollici zoll ", RD6_LENGTH_INCH},
    {" ° deg degree degrees gradi grad ", RD6_LENGTH_DEGREE},
    {" cm m μm um micron microns centimetres centimeters centimetri turns revs revolutions giri "
     "umdrehungen rad % ",
     RD6_N_LENGTH_UNITS},
    {" tenths hundredths decimi centesimi zehntel hundertstel ", RD6_N_LENGTH_UNITS,
     LENGTH_OR_TIME},
    {" s sec secs second seconds secondi sek sekunden ", RD6_N_LENGTH_UNITS, 1},
    {" ms msec milliseconds millisecondi millisekunden ", RD6_N_LENGTH_UNITS, 0.001},
    {" min mins minutes minuti minuten ", RD6_N_LENGTH_UNITS, 60},
    {" h hours ore std stunden μs ", RD6_N_LENGTH_UNITS, -1},
};

static void end_word(GPtrArray *words, GString *word)
{
    if (word->len > 0)
        g_ptr_array_add(words, g_strconcat(" ", word->str, " ", NULL));
    g_string_truncate(word, 0);
}

/* Each word has a space on both sides, so that strstr() finds it in a list. */
static GStrv split(const char *text)
{
    g_autofree char *folded = g_utf8_casefold(text, -1);
    g_autoptr(GString) word = g_string_new(NULL);
    GPtrArray *words = g_ptr_array_new();

    for (const char *at = folded; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        gboolean is_degree = character == 0xB0 || character == 0xBA;
        if (is_degree && g_str_equal(word->str, "n"))
            continue; /* "N°" means "number". */
        if (!is_degree && g_unichar_isalnum(character)) {
            g_string_append_unichar(word, character);
            continue;
        }
        /* Elsewhere "in" is a preposition. */
        if (g_str_equal(word->str, "in") && strchr(")].", *at) != NULL)
            g_string_assign(word, "inch");
        end_word(words, word);
        if (is_degree || character == '#' || character == '%')
            end_word(words, g_string_append_unichar(word, is_degree ? 0xB0 : character));
    }
    if (g_str_equal(word->str, "in") || (word->len == 0 && g_str_equal(folded, "\"")))
        g_string_assign(word, "inch");
    end_word(words, word);
    g_ptr_array_add(words, NULL);
    return (GStrv)g_ptr_array_free(words, FALSE);
}

static const Unit *find_unit(const char *word)
{
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        if (strstr(units[i].words, word) != NULL)
            return &units[i];
    }
    return NULL;
}

/* As in "1/100 mm" and "mm x10". A single digit numbers an axis. */
static gboolean is_factor(const char *word)
{
    return strchr(word, '0') != NULL;
}

gboolean rd6_words_mention(const char *text, const char *list)
{
    g_auto(GStrv) words = split(text);

    for (GStrv word = words; *word != NULL; word++) {
        if (strstr(list, *word) != NULL)
            return TRUE;
    }
    return FALSE;
}

gboolean rd6_words_are_only(const char *text, const char *list)
{
    g_auto(GStrv) words = split(text);

    for (GStrv word = words; *word != NULL; word++) {
        if (strstr(list, *word) == NULL && strstr(FILLERS, *word) == NULL &&
            find_unit(*word) == NULL)
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_words_have_unit(const char *text)
{
    g_auto(GStrv) words = split(text);

    for (GStrv word = words; *word != NULL; word++) {
        if (find_unit(*word) != NULL || is_factor(*word))
            return TRUE;
    }
    return FALSE;
}

static const Unit *only_unit(const char *text)
{
    g_auto(GStrv) words = split(text);
    const Unit *found = NULL;

    for (GStrv word = words; *word != NULL; word++) {
        const Unit *unit = find_unit(*word);
        if (is_factor(*word) || (unit != NULL && found != NULL && unit != found))
            return NULL;
        found = unit != NULL ? unit : found;
    }
    return found;
}

Rd6LengthUnit rd6_words_length_unit(const char *text)
{
    const Unit *unit = only_unit(text);

    return unit != NULL ? unit->length : RD6_N_LENGTH_UNITS;
}

double rd6_words_time_unit_s(const char *text)
{
    const Unit *unit = only_unit(text);

    return unit != NULL ? MAX(unit->seconds, 0) : 0;
}

static gboolean hints_at(const char *text, gboolean time)
{
    g_auto(GStrv) words = split(text);

    for (GStrv word = words; *word != NULL; word++) {
        const Unit *unit = find_unit(*word);
        /* A single letter is more often someone's initial. */
        if (unit != NULL && strlen(*word) > strlen(" m ") &&
            ((unit->seconds != 0) == time || unit->seconds == LENGTH_OR_TIME) &&
            unit->length != RD6_LENGTH_PULSES && unit->seconds != 1)
            return TRUE;
    }
    return FALSE;
}

gboolean rd6_words_hint_at_length(const char *text)
{
    return hints_at(text, FALSE);
}

gboolean rd6_words_hint_at_time(const char *text)
{
    return hints_at(text, TRUE);
}
