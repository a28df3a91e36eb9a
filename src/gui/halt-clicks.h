/* Makes one click or touch on Stop or Emergency act, whatever is open. It acts on the press, so
 * that a halt is not lost when the pointer slips off the button. A dialog that is large enough to
 * cover the sidebar gets buttons of its own; its content must be a vertical GtkBox. */
#pragma once

void rd6_halt_clicks_start(void);
void rd6_halt_clicks_end(void);
