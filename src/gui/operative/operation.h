/* The operative page's model: its commands, the last one's failure, and what the user has set.
 * Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "parameters/change.h"

G_DECLARE_FINAL_TYPE(Rd6Operation, rd6_operation, RD6, OPERATION, GObject)

typedef struct {
    gboolean jog_by_steps;
    gboolean has_target;
    gint64 target;       /* as last typed */
    guint calls_pending; /* other than motion */
    GError *error;       /* what the page has no other way to show */
} Rd6OperationState;

Rd6Operation *rd6_operation_get(Rd6Context *context);
const Rd6OperationState *rd6_operation_get_state(Rd6Operation *self);

void rd6_operation_set_jog_by_steps(Rd6Operation *self, gboolean by_steps);
void rd6_operation_set_target(Rd6Operation *self, gboolean has_target, gint64 target);
/* Copies it. NULL clears it, as each command does. */
void rd6_operation_set_error(Rd6Operation *self, const GError *error);

/* The question that comes before PC control is taken, on any page: once for each connection, and
 * whenever the axis moves. `func` is called with the GObject `data` unless the user declines. */
void rd6_operation_ask_for_control(Rd6Operation *self, GCallback func, gpointer data);

void rd6_operation_take_control(Rd6Operation *self);
void rd6_operation_return_control(Rd6Operation *self);
void rd6_operation_release_emergency(Rd6Operation *self);
void rd6_operation_reset_alarms(Rd6Operation *self);
/* All three of these, as far as they are needed. */
void rd6_operation_make_ready(Rd6Operation *self);
void rd6_operation_write(Rd6Operation *self, const Rd6ParamChange *change);
void rd6_operation_set_torque_released(Rd6Operation *self, gboolean released);

/* A move or a step is dropped, not queued, while the one before it lasts. */
void rd6_operation_move(Rd6Operation *self, gint64 target);
void rd6_operation_retarget(Rd6Operation *self, gint64 target);
/* One step, or a jog until rd6_session_end_jog(). */
void rd6_operation_jog(Rd6Operation *self, Rd6Direction direction);
