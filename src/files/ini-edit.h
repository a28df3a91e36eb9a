/* Changing INI text, and keeping every comment, spelling and line that the change does not concern.
 * Sections and keys are found as ini.h matches their names. */
#pragma once

#include "files/ini.h"

typedef struct Rd6IniEditor Rd6IniEditor;

/* `text` must be one that rd6_ini_parse() accepts. */
Rd6IniEditor *rd6_ini_editor_new(const char *text);
void rd6_ini_editor_free(Rd6IniEditor *editor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6IniEditor, rd6_ini_editor_free)

char *rd6_ini_editor_to_text(const Rd6IniEditor *editor);

/* Unless it exists. It follows the section `after`, or the last if that is NULL or missing. */
void rd6_ini_editor_add_section(Rd6IniEditor *editor, const char *section, const char *after);
/* Adds the section and the key if need be. A NULL value removes the key. */
void rd6_ini_editor_set(Rd6IniEditor *editor, const char *section, const char *key,
                        const char *value);

/* These do nothing for what does not exist. */
void rd6_ini_editor_rename_key(Rd6IniEditor *editor, const char *section, const char *key,
                               const char *name);
void rd6_ini_editor_rename_section(Rd6IniEditor *editor, const char *section, const char *name);
/* The comments above its heading and below its last key stay. */
void rd6_ini_editor_remove_section(Rd6IniEditor *editor, const char *section);
