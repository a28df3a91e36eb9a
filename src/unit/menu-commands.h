/* What the other commands need of menu-commands.c. */
#pragma once

#include "unit/unit.h"

/* rd6_unit_write_param() for a model with `menus`. */
gboolean rd6_menu_commands_write(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                                 GError **error);
