/* Input as it is quoted in a message: valid UTF-8, and shortened if it is long. */
#pragma once

#include <glib.h>

#define RD6_EXCERPT_CHARS 40
#define RD6_PATH_EXCERPT_CHARS 250

typedef struct {
    char text[RD6_PATH_EXCERPT_CHARS * 4 + sizeof "…"];
} Rd6Excerpt;

/* For "%s", as in rd6_excerpt(word).text. The input may be in any encoding. */
Rd6Excerpt rd6_excerpt(const char *input);

/* For the name of a file or a port, which is kept whole unless it is unusually long. */
Rd6Excerpt rd6_path_excerpt(const char *path);
