/* The language of our texts. It needs no system locale for that language. Main thread only. */
#pragma once

#include <glib.h>

typedef struct {
    const char *code; /* two letters */
    const char *name; /* in that language, so never translated */
} Rd6Language;

/* English first; ended by a NULL code. */
extern const Rd6Language rd6_languages[];

/* Finds the catalogues and follows the system's language. It must run before any thread starts. */
void rd6_language_init(void);

/* Every text fetched from now on is in this language. Any other code means the system's, or English
 * if we lack that. */
void rd6_language_set(const char *code);
const Rd6Language *rd6_language_get(void);
