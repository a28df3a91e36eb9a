/* The models on Profibus: which one a slave is, how to start it, and its values in Set_Prm. */
#pragma once

#include "model/parameters.h"

/* The model that a slave most likely is, or NULL. Either of the two may be unknown: `ident` is then
 * 0, or `cfg` empty. Only an ident number that is known makes it certain. */
const Rd6Model *rd6_model_guess(guint ident, const Rd6Bytes *cfg);

/* Starts `model`, which has Profibus, by our own knowledge of it. An actuator keeps its values. */
Rd6DpPlan rd6_model_plan(const Rd6Model *model);

/* Where a parameter lies in Set_Prm; 0 if it is not there. */
guint rd6_param_prm_offset(const Rd6Model *model, Rd6ParamId id);

/* The Set_Prm of a PLC that sends these values. The standard's bytes are zero. */
Rd6Bytes rd6_params_to_prm(const Rd6Params *params);

/* Sets in `params` the values that a Set_Prm gives its unit, and returns which these are: none for
 * the module "no param", or for a length that is not the model's. */
Rd6ParamSet rd6_params_from_prm(Rd6Params *params, const Rd6Bytes *prm);
