#include "sim/arguments.h"

#include "base/clock.h"
#include "base/decimal.h"
#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "base/number.h"

#include <string.h>

#define MAX_PAUSE_MS 60000

gboolean rd6_sim_parse_choice(const char *word, const char *const *choices, guint *index,
                              GError **error)
{
    for (*index = 0; choices[*index] != NULL; ++*index) {
        if (strcmp(word, choices[*index]) == 0)
            return TRUE;
    }

    g_autofree char *list = g_strjoinv(", ", (char **)choices);
    return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not valid here. Use one of these: %s."),
                    rd6_excerpt(word).text, list);
}

gboolean rd6_sim_parse_pair(const char *word, const char *no, const char *yes, gboolean *value,
                            GError **error)
{
    guint index = 0;

    if (!rd6_sim_parse_choice(word, (const char *const[]){yes, no, NULL}, &index, error))
        return FALSE;
    *value = index == 0;
    return TRUE;
}

gboolean rd6_sim_parse_range(const char *word, gint64 min, gint64 max, gint64 *value,
                             GError **error)
{
    gint64 number = 0;

    if (!rd6_parse_integer(word, &number, error))
        return FALSE;
    if (number < min || number > max) {
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s is outside the range of %s to %s."), word,
                        rd6_integer_text(min).text, rd6_integer_text(max).text);
    }
    *value = number;
    return TRUE;
}

gboolean rd6_sim_parse_pause(const char *word, gint64 *pause_us, GError **error)
{
    gint64 ms = 0;

    if (!rd6_sim_parse_range(word, 0, MAX_PAUSE_MS, &ms, error))
        return FALSE;
    *pause_us = RD6_MS(ms);
    return TRUE;
}

gboolean rd6_sim_parse_node(const char *word, gint64 *node, GError **error)
{
    if (!rd6_decimal_parse(word, node, NULL) || rd6_decimal_places(*node) != 1)
        return rd6_parse_integer(word, node, error);
    *node = rd6_decimal_scale(*node, 1);
    return TRUE;
}
