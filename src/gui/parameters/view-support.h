/* What the views of this page share: their types, labels, and values with their units. */
#pragma once

#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "parameters/change.h"

/* Each view is a page within the page, so that it is updated only while it is in view. */
GType rd6_param_unit_view_get_type(void);
GType rd6_param_file_view_get_type(void);
GType rd6_param_progress_view_get_type(void);
GType rd6_param_rest_view_get_type(void);
GType rd6_param_profibus_view_get_type(void);
GType rd6_param_display_bar_get_type(void);

/* Updates `view` whenever the writer or the document changes. */
void rd6_param_view_watch(Rd6Context *context, gpointer view);

/* The connected unit's parameters, perhaps out of date; NULL if there are none to show. */
const Rd6Params *rd6_param_unit_values(Rd6Context *context);

/* Whether a Profibus PLC can send this model its parameters. */
gboolean rd6_param_has_profibus_values(const Rd6Model *model);

/* Appends a label to `box`. `classes` are separated by spaces. A `width` in pixels above 0 makes
 * it a column of that width; 0 lets it wrap. */
GtkLabel *rd6_param_add_label(gpointer box, const char *text, const char *classes, int width,
                              float xalign);
/* Appends a vertical box that takes the spare width, which is where a label may wrap. */
GtkWidget *rd6_param_add_column(gpointer box);
/* Appends a field for a number, which tests and screen readers know by these names. */
GtkEditable *rd6_param_add_entry(gpointer box, const char *id, const char *label);

/* Sets a field's text, unless it has that text. */
void rd6_param_show_text(GtkEditable *entry, const char *text);

/* How a parameter is shown under the scaling in `params`: as the display says if it is a length. */
Rd6Scale rd6_param_scale(Rd6Context *context, Rd6ParamId id, const Rd6Params *params);
/* "1200 rpm", or as rd6_scale_describe() for a length. */
char *rd6_param_describe(const Rd6Param *param, gint64 value, Rd6Scale scale);
/* The number alone. */
Rd6Number rd6_param_figure(const Rd6Param *param, gint64 value, Rd6Scale scale);

/* Whether it is a length on the machine, which the offset is not. */
gboolean rd6_param_is_on_axis(const Rd6Model *model, Rd6ParamId id);
