/* The machine's recipes, to choose the one in view. Each has a button that recalls it. */
#pragma once

#include "gui/page.h"

#define RD6_TYPE_RECIPE_LIST (rd6_recipe_list_get_type())
G_DECLARE_FINAL_TYPE(Rd6RecipeList, rd6_recipe_list, RD6, RECIPE_LIST, AdwBin)

/* While the machine has a recipe. */
void rd6_recipe_list_update(Rd6RecipeList *self);
