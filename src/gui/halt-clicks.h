/* Makes one click or touch on Stop or Emergency act, whatever is open. It acts on the press, so
 * that a halt is not lost when the pointer slips off the button. A dialog that is large enough to
 * cover the sidebar gets buttons of its own; its content must be a vertical GtkBox. */
#pragma once

#include "gui/context.h"

void rd6_halt_clicks_start(Rd6Context *context);
void rd6_halt_clicks_end(void);
