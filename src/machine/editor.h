/* The sections of a machine's text, for the edits of this folder. */
#pragma once

#include "files/ini-edit.h"
#include "machine/machine.h"

#define RD6_AXIS_SECTION "axis"
#define RD6_RECIPE_SECTION "recipe"
/* The fingerprints that go with the targets of the recipe of the same name. */
#define RD6_TAUGHT_SECTION "taught"

/* rd6_ini_editor_set() in [KIND NAME]. */
void rd6_machine_editor_set(Rd6IniEditor *editor, const char *kind, const char *name,
                            const char *key, const char *value);
void rd6_machine_editor_add_recipe(Rd6IniEditor *editor, const char *recipe);
/* Records for which unit a target holds. With NULL it holds for the axis's. */
void rd6_machine_editor_pin(Rd6IniEditor *editor, const char *recipe, const char *axis,
                            const Rd6Fingerprint *fingerprint);

/* Reads the edited text, and replaces `*machine` if it is a valid machine. */
gboolean rd6_machine_editor_commit(const Rd6IniEditor *editor, Rd6Machine **machine,
                                   GError **error);
