/* Writing INI text that ini.h reads back unchanged, the same in every locale. Save the result with
 * rd6_file_save(). */
#pragma once

#include <glib.h>

/* Each line of `text` becomes a comment. */
void rd6_ini_add_comment(GString *ini, const char *text);
void rd6_ini_add_section(GString *ini, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Any UTF-8 text; it is quoted where it must be. */
void rd6_ini_add_text(GString *ini, const char *key, const char *text);
void rd6_ini_add_integer(GString *ini, const char *key, gint64 value);
void rd6_ini_add_decimal(GString *ini, const char *key, double value, int max_decimals);
void rd6_ini_add_boolean(GString *ini, const char *key, gboolean value);
