#include "cli/suggest.h"

#include <string.h>

#define MAX_LENGTH 32

/* Edits from `a` to `b`. Two swapped neighbours count as one, and letter case as none. */
static gsize edit_distance(const char *a, gsize a_length, const char *b, gsize b_length)
{
    gsize edits[MAX_LENGTH + 1][MAX_LENGTH + 1] = {0};

    for (gsize i = 0; i <= a_length; i++) {
        for (gsize j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            gsize best = edits[i - 1][j - 1] + (g_ascii_tolower(a[i - 1]) != b[j - 1]);
            best = MIN(best, MIN(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    }
    return edits[a_length][b_length];
}

void cli_suggestion_offer(CliSuggestion *suggestion, const char *candidate)
{
    gsize typed_length = strlen(suggestion->typed);
    gsize length = strlen(candidate);

    if (typed_length > MAX_LENGTH || length > MAX_LENGTH)
        return;

    gsize allowed = MAX(length / 3, 1);
    gsize distance = edit_distance(suggestion->typed, typed_length, candidate, length);
    if (typed_length >= 3 && g_str_has_prefix(candidate, suggestion->typed))
        distance = MIN(distance, allowed);
    if (distance <= allowed && (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
