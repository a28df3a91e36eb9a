/* How to start a Profibus unit, with the maker's GSD file as the authority over what we assume. */
#pragma once

#include "model/profibus.h"
#include "profibus/gsd.h"

/* `gsd` may be NULL, and `module` too: the one that fits is then chosen. Fails with
 * RD6_ERROR_INVALID for a module that would overwrite an actuator's values or has other data than
 * the model, and for a baud rate that the unit lacks. */
gboolean rd6_gsd_plan(const Rd6Model *model, const Rd6Gsd *gsd, const char *module, guint baud,
                      Rd6DpPlan *plan, GError **error);

/* The same with the file at `path`, which may be NULL. */
gboolean rd6_gsd_plan_from_file(const Rd6Model *model, const char *path, const char *module,
                                guint baud, Rd6DpPlan *plan, GError **error);

/* What becoming the master does to the unit, as sentences for the question of consent. */
char *rd6_plan_explain(const Rd6DpPlan *plan, guint node);
/* The same for the units of a machine. */
char *rd6_plans_explain(const Rd6DpPlan *plans, guint count);

/* The names of the modules that rd6_gsd_plan() accepts, with the one that it would choose first.
 * Fails with RD6_ERROR_INVALID if there is none. */
GStrv rd6_gsd_list_fitting(const Rd6Model *model, const Rd6Gsd *gsd, GError **error);
