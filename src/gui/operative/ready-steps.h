/* The three steps that make a unit ready: PC control, releasing the emergency, resetting alarms. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

#define RD6_TYPE_READY_STEPS (rd6_ready_steps_get_type())
G_DECLARE_FINAL_TYPE(Rd6ReadySteps, rd6_ready_steps, RD6, READY_STEPS, GtkBox)

void rd6_ready_steps_update(Rd6ReadySteps *self, const Rd6Snapshot *snapshot);
