/* The models that the programs know. */
#pragma once

#include "model/model.h"

/* Ends with NULL. */
extern const Rd6Model *const rd6_models[];

/* What is expected where nobody names a model: the RD6. */
const Rd6Model *rd6_model_default(void);
/* The same where only a protocol is named: the first model that has it. */
const Rd6Model *rd6_model_default_on(Rd6ProtocolId protocol);

/* "Not an RD6": what is said of a unit that is not the `expected` one. Translated. */
const char *rd6_model_other_text(const Rd6Model *expected);

/* A key may be in any letter case. NULL if there is none. */
const Rd6Model *rd6_model_by_key(const char *key);
