/* The check before any motion that the user starts in the window. While the zero or the limit
 * switches cannot be trusted, a speed that is not slow needs a deliberate choice. That choice ends
 * with the connection, with PC control, and with the zero. */
#pragma once

#include "gui/context.h"

/* Whether motion may start now. If not, the user is asked or told why, and starts it again. */
gboolean rd6_speed_check(Rd6Context *context);

/* Why the present speeds would need that choice, as a translated sentence; else NULL. */
const char *rd6_speed_check_explain(Rd6Context *context);

/* The user chooses the present speeds. */
void rd6_speed_check_accept(Rd6Context *context);

/* Limit switches that are set, but that the axis has never reached, are not trusted either. */
void rd6_speed_check_set_untried_limits(Rd6Context *context, gboolean untried);
/* A value that is typed beside the jog buttons but not written holds all motion back. */
void rd6_speed_check_set_unwritten(Rd6Context *context, Rd6ParamRole role, gboolean unwritten);
/* For a motion that would first write `work_speed`. It fails if that speed needs the question,
 * which is asked only about the speeds that the unit holds. */
gboolean rd6_speed_check_typed(Rd6Context *context, gint64 work_speed, GError **error);
