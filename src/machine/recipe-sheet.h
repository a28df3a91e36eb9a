/* Recipes as a spreadsheet's CSV: a row for each recipe, and a column for each axis. */
#pragma once

#include "machine/machine.h"

/* The headings give each axis's unit, as in "infeed (mm)". */
char *rd6_recipes_to_csv(const Rd6Machine *machine);

typedef struct {
    guint added, changed, unchanged;
} Rd6RecipeImport;

/* An edit as in edit.h. Recipes and axes that the sheet does not name stay as they are, and an
 * empty cell leaves the axis out. Whatever is doubtful is refused, with file and line. */
gboolean rd6_recipes_import(Rd6Machine **machine, const char *path, Rd6RecipeImport *counts,
                            GError **error);
