/* Finding the word that a mistyped one was meant to be. */
#pragma once

#include <glib.h>

typedef struct {
    const char *typed;
    const char *best; /* NULL while no candidate is close enough */
    gsize distance;
} CliSuggestion;

/* Start with (CliSuggestion){typed}, and offer each candidate. */
void cli_suggestion_offer(CliSuggestion *suggestion, const char *candidate);
