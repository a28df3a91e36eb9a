/* Text files as people save them, turned into one clean form. */
#pragma once

#include "files/file.h"

/* Takes UTF-8 and UTF-16, with or without a mark, Windows-1252 and code page 850. Gives UTF-8 in
 * which lines end with "\n", no-break spaces are plain ones, and marks, zero-width spaces and a
 * final Ctrl-Z are gone. Refuses what is not text. */
char *rd6_text_load(const char *path, gsize max_bytes, GError **error);

/* The same for bytes at hand; `path` is for errors. */
char *rd6_text_decode(const char *path, const void *bytes, gsize size, GError **error);

/* Whether `character` comes through the above unchanged. */
gboolean rd6_text_keeps(gunichar character);
