/* Recognising files that are evidently not a binary firmware image. The format of a real image is
 * not published, so a file that passes may still be the wrong one. */
#pragma once

#include <glib.h>

/* Fails with RD6_ERROR_FILE and what the file is. `path` is for that message. */
gboolean rd6_content_check(const char *path, GBytes *bytes, GError **error);
