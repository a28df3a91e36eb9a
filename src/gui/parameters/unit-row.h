/* One parameter of the unit: its field, range, default and marks.
 * Signals: "activate" () on Enter; "edited" () when the user has changed the text. */
#pragma once

#include "gui/parameters/view-support.h"

typedef enum {
    RD6_PARAM_COLUMN_UNIT,
    RD6_PARAM_COLUMN_MIN,
    RD6_PARAM_COLUMN_MAX,
    RD6_PARAM_COLUMN_DEFAULT,
    RD6_N_PARAM_COLUMNS,
} Rd6ParamColumn;

/* Rows that are made with the same one have their columns in line. Zeroed at first. */
typedef struct {
    GtkSizeGroup *widths[RD6_N_PARAM_COLUMNS];
} Rd6ParamColumns;

#define RD6_TYPE_PARAM_UNIT_ROW (rd6_param_unit_row_get_type())
G_DECLARE_FINAL_TYPE(Rd6ParamUnitRow, rd6_param_unit_row, RD6, PARAM_UNIT_ROW, GtkBox)

Rd6ParamUnitRow *rd6_param_unit_row_new(Rd6Context *context, Rd6ParamColumns *columns,
                                        Rd6ParamId id);
Rd6ParamId rd6_param_unit_row_get_id(Rd6ParamUnitRow *self);

/* A line with `title` and the titles of the rows' columns. */
GtkWidget *rd6_param_unit_row_new_heading(Rd6ParamColumns *columns, const char *title);
/* A line for a figure that follows from the parameters, and its labels for value and unit. */
GtkWidget *rd6_param_unit_row_new_figure(Rd6ParamColumns *columns, const char *title,
                                         const char *help, GtkLabel **value, GtkLabel **unit);

/* What the user has typed stays until it is written or discarded. */
void rd6_param_unit_row_update(Rd6ParamUnitRow *self, const Rd6Snapshot *snapshot);

gboolean rd6_param_unit_row_is_edited(Rd6ParamUnitRow *self);
void rd6_param_unit_row_discard(Rd6ParamUnitRow *self);

/* The typed value. A length in the display unit is counted at the scaling in `params`. */
gboolean rd6_param_unit_row_parse(Rd6ParamUnitRow *self, const Rd6Params *params, gint64 *value,
                                  GError **error);

/* The field follows the unit again once that holds `value`. */
void rd6_param_unit_row_expect(Rd6ParamUnitRow *self, gint64 value);

/* Marks the field, says why below it and puts the cursor there, until the text changes. */
void rd6_param_unit_row_refuse(Rd6ParamUnitRow *self, const char *why);
