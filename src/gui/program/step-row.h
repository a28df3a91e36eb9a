/* One row of the list of steps. It shows whichever step it is given, and keeps nothing of it. */
#pragma once

#include "gui/program/model.h"

#include <gtk/gtk.h>

#define RD6_TYPE_STEP_ROW (rd6_step_row_get_type())
G_DECLARE_FINAL_TYPE(Rd6StepRow, rd6_step_row, RD6, STEP_ROW, GtkBox)

#define RD6_NO_STEP G_MAXUINT

void rd6_step_row_set_index(Rd6StepRow *self, guint index);
guint rd6_step_row_get_index(Rd6StepRow *self);
void rd6_step_row_refresh(Rd6StepRow *self);

/* The controls that the keyboard visits: the fields, then RD6_N_FIELDS for the enable box. */
#define RD6_ROW_CONTROLS (RD6_N_FIELDS + 1)
gboolean rd6_step_row_focus(Rd6StepRow *self, guint control);
/* RD6_ROW_CONTROLS if the keyboard is in none. */
guint rd6_step_row_get_focus(Rd6StepRow *self);
