/* A model's values as people read and type them, and the names of a drive's numbered parameters. */
#pragma once

#include "model/parameters.h"
#include "model/reading.h"

/* With the decimals that the unit gave. RD6_NO_VALUE, or "-", if it lacks the parameter. */
Rd6Decimal rd6_params_exact(const Rd6Params *params, Rd6ParamId id);
Rd6Number rd6_params_text(const Rd6Params *params, Rd6ParamId id);

/* Refuses more decimals than the parameter has. The range is not checked. Fails with
 * RD6_ERROR_INVALID. */
gboolean rd6_param_parse(const Rd6Param *param, const char *text, gint64 *value, GError **error);

/* What rd6_param_check() cannot know: whether this very unit can be given `value` anew. */
gboolean rd6_param_check_new(Rd6ParamId id, gint64 value, const Rd6Params *unit, GError **error);

/* The translated label. Where the key is a number, that comes first: "7.07 Input offset". */
char *rd6_param_title(const Rd6Model *model, Rd6ParamId id);

/* The key, with the label if it is a number: "work-speed", "7.07 Input offset". */
char *rd6_param_key_title(const Rd6Model *model, Rd6ParamId id);

/* As the unit gave it. */
Rd6Decimal rd6_quantity_exact(const Rd6Model *model, Rd6QuantityId id, const Rd6Reading *reading);
/* In the quantity's `unit`. Lengths are left in pulses. */
Rd6Number rd6_quantity_text(const Rd6Model *model, const Rd6Quantity *quantity,
                            const Rd6Reading *reading);

/* --- For a model with `menus` --- */

/* RD6_NO_PARAM if it is not in the table. */
Rd6ParamId rd6_param_by_number(const Rd6Model *model, guint number);
guint rd6_param_number(const Rd6Model *model, Rd6ParamId id);
/* Untranslated; NULL if we know no name for it. */
const char *rd6_number_label(const Rd6Model *model, guint number);
/* Whether it is known to change by itself, so that comparing it says nothing. */
gboolean rd6_number_is_measured(const Rd6Model *model, guint number);

/* "3.02, 4.01". Fails with RD6_ERROR_INVALID. */
gboolean rd6_chosen_parse(const Rd6Model *model, const char *text, Rd6Chosen *chosen,
                          GError **error);
