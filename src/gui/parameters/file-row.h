/* One parameter of the open file, side by side with the unit's. */
#pragma once

#include "gui/parameters/view-support.h"

#define RD6_TYPE_PARAM_FILE_ROW (rd6_param_file_row_get_type())
G_DECLARE_FINAL_TYPE(Rd6ParamFileRow, rd6_param_file_row, RD6, PARAM_FILE_ROW, GtkBox)

Rd6ParamFileRow *rd6_param_file_row_new(Rd6Context *context, Rd6ParamId id);

/* The titles of the rows' columns. */
GtkWidget *rd6_param_file_row_new_heading(void);

/* Only while a file is open. */
void rd6_param_file_row_update(Rd6ParamFileRow *self);
