/* Slower polling: the rest between two readings that the settings' `interval_ms` asks for. */
#pragma once

#include "unit/control-word.h"

/* Rests for a moment if the next reading is not due yet, and then gives TRUE. A halt ends the rest
 * at once. `polled_us` is when the latest good poll began. */
gboolean rd6_interval_rest(Rd6ControlWord *control_word, gint64 polled_us);
