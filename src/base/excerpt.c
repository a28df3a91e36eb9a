#include "base/excerpt.h"

#include <string.h>

static Rd6Excerpt shorten(const char *input, gsize max_chars)
{
    /* One byte more than the longest characters could fill shows whether anything follows. */
    g_autofree char *valid = g_utf8_make_valid(input, (gssize)strnlen(input, max_chars * 4 + 1));
    Rd6Excerpt excerpt;

    g_utf8_strncpy(excerpt.text, valid, max_chars);
    if (strlen(excerpt.text) < strlen(valid))
        g_strlcat(excerpt.text, "…", sizeof excerpt.text);
    return excerpt;
}

Rd6Excerpt rd6_excerpt(const char *input)
{
    return shorten(input, RD6_EXCERPT_CHARS);
}

Rd6Excerpt rd6_path_excerpt(const char *path)
{
    return shorten(path, RD6_PATH_EXCERPT_CHARS);
}
