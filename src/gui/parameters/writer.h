/* What the page does to the unit, and what it remembers of that: the last change, and whether the
 * zero is still good. Calls queue up on the session, and end in the message.
 * Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "gui/widgets/notice.h"
#include "parameters/apply.h"

G_DECLARE_FINAL_TYPE(Rd6ParamWriter, rd6_param_writer, RD6, PARAM_WRITER, GObject)

typedef struct {
    char *message; /* NULL if there is nothing to tell */
    Rd6NoticeKind message_kind;
    Rd6ParamChange undo; /* no keys if there is nothing to undo */
} Rd6ParamWriterState;

Rd6ParamWriter *rd6_param_writer_get(Rd6Context *context);
const Rd6ParamWriterState *rd6_param_writer_get_state(Rd6ParamWriter *self);

/* Shows an error that has no field of its own. NULL clears the message. */
void rd6_param_writer_report(Rd6ParamWriter *self, const GError *error);
void rd6_param_writer_tell(Rd6ParamWriter *self, const char *text);

/* Once it is written, an axis without a name and mechanics gets those of `label`, if any. */
void rd6_param_writer_write(Rd6ParamWriter *self, const Rd6ParamChange *change,
                            const Rd6AxisLabel *label);
void rd6_param_writer_undo(Rd6ParamWriter *self);
/* `task` may be NULL. Else it is taken over, and returns whether the unit has saved. */
void rd6_param_writer_save(Rd6ParamWriter *self, GTask *task);
/* Keeps a backup first, and loads nothing if that fails. */
void rd6_param_writer_load_defaults(Rd6ParamWriter *self);
void rd6_param_writer_call(Rd6ParamWriter *self, Rd6UnitCall call);

/* Reads the parameters again, unless that was asked for within `max_age_us`. If that is not 0, a
 * unit that is slow to read is asked less often. */
void rd6_param_writer_refresh(Rd6ParamWriter *self, gint64 max_age_us);
