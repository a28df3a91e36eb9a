/* The assertion that the file tests share. */
#pragma once

#include "base/error.h"

/* Checks a file error's message against a pattern with '*', and clears it. */
static inline void expect_file_error(GError **error, const char *pattern)
{
    g_assert_error(*error, RD6_ERROR, RD6_ERROR_FILE);
    g_assert_true(g_utf8_validate((*error)->message, -1, NULL));
    if (!g_pattern_match_simple(pattern, (*error)->message))
        g_assert_cmpstr((*error)->message, ==, pattern);
    g_clear_error(error);
}
