/* Reading INI text as people edit it. Every error is RD6_ERROR_FILE with file and line.
 *
 * Names match in any letter case and with ' ', '_' or '-' between their words, and [Step01] is
 * [step 1]. A comment begins with '#' or ';', at the start of a line or after a space; in
 * "name=Guide #2" it is text. A value may be in quotes. A section or key given twice is refused. */
#pragma once

#include "files/text.h"

#define RD6_INI_MAX_BYTES RD6_MIB(4)

typedef struct {
    const char *path;
    guint line;
    const char *key; /* in lower case, with '-' between words */
    const char *value;
} Rd6IniEntry;

typedef struct {
    const char *path;
    guint line;
    const char *name; /* as written */
    const Rd6IniEntry *entries;
    guint count;
} Rd6IniSection;

/* Read-only, in the file's order. It owns every string and struct that it leads to. */
typedef struct {
    const char *path;
    const Rd6IniSection *sections;
    guint count;
} Rd6Ini;

Rd6Ini *rd6_ini_load(const char *path, GError **error);
/* `text` is from text.h; `path` is for errors. */
Rd6Ini *rd6_ini_parse(const char *path, const char *text, GError **error);
void rd6_ini_free(Rd6Ini *ini);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Ini, rd6_ini_free)

/* Whether `text` has this section, even if it does not parse: this tells one of our files with a
 * mistake in it from a file of another kind. */
gboolean rd6_ini_text_has_section(const char *text, const char *name);

/* One spelling for all the names that match each other: "step=1" for "Step 01". */
char *rd6_ini_identity(const char *name);

/* NULL if there is none. A NULL section has no entries. */
const Rd6IniSection *rd6_ini_section(const Rd6Ini *ini, const char *name);
const Rd6IniEntry *rd6_ini_entry(const Rd6IniSection *section, const char *key);

/* Whether the section is [STEM N], as in [step 12]. */
gboolean rd6_ini_section_number(const Rd6IniSection *section, const char *stem, gint64 *number);

/* Like rd6_ini_entry(), but a missing key is an error. */
const Rd6IniEntry *rd6_ini_require(const Rd6IniSection *section, const char *key, GError **error);

/* Refuses any key that is not in `keys`, which ends with NULL. */
gboolean rd6_ini_check_keys(const Rd6IniSection *section, const char *const *keys, GError **error);

/* Refuses a `format` above `newest`; a missing one is 1. Call it before the other checks, which a
 * newer file would fail with a worse message. `format` may be NULL. */
gboolean rd6_ini_check_format(const Rd6IniSection *section, guint newest, guint *format,
                              GError **error);

/* For a NULL entry these succeed and leave `value`, so put the default there first. A boolean is
 * true/false, yes/no, on/off or 1/0. Numbers are those of base/number.h. */
gboolean rd6_ini_integer(const Rd6IniEntry *entry, gint64 min, gint64 max, gint64 *value,
                         GError **error);
gboolean rd6_ini_decimal(const Rd6IniEntry *entry, double min, double max, double *value,
                         GError **error);
gboolean rd6_ini_boolean(const Rd6IniEntry *entry, gboolean *value, GError **error);

/* The words of rd6_ini_boolean(), also in Italian and German. Fails with RD6_ERROR_INVALID. */
gboolean rd6_parse_boolean(const char *text, gboolean *value, GError **error);
