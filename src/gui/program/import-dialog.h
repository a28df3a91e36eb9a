/* Shows what was understood of a sheet, lets the user correct it, and imports its steps. */
#pragma once

#include "files/sheet.h"
#include "gui/context.h"

/* Takes over `sheet`. */
void rd6_import_dialog_show(Rd6Context *context, Rd6Sheet *sheet);
