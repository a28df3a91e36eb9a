/* The parameters as a Profibus PLC project needs them: by index, and as the bytes of Set_Prm. */
#pragma once

#include "model/identity.h"
#include "parameters/change.h"

typedef struct {
    Rd6ParamId id;
    int index;          /* in the parameter channel; -1 for a unit without one */
    char index_text[3]; /* "0A", or "--" */
    guint first_byte;   /* in Set_Prm */
    gint64 value;
    char hex[12]; /* "07 FF EF FF" */
} Rd6ProfibusValue;

typedef struct {
    const Rd6Model *model;
    Rd6ProfibusValue values[RD6_MAX_PARAMS];
    guint count;
    guint first_byte, last_byte;       /* in Set_Prm */
    char set_prm[RD6_MAX_PARAMS * 12]; /* "10 00 00 01 …" */
    Rd6ParamSet assumed;               /* not given, so at the factory's value */
} Rd6Profibus;

/* For a unit, pass all its keys. Fails with RD6_ERROR_INVALID if a
 * given value is out of range. A delta that is not given is the largest that the scaling allows. */
gboolean rd6_profibus_make(const Rd6ParamChange *given, Rd6Profibus *profibus, GError **error);

/* That the PLC overwrites the parameters, and how to avoid it. Translated. */
const char *rd6_profibus_warning(const Rd6Model *model);
/* Whether this unit has a Profibus side, whatever it is reached through now. */
gboolean rd6_profibus_applies(const Rd6Identity *identity);
/* Sentences that name the assumed values; NULL if there are none. */
char *rd6_profibus_explain_assumed(const Rd6Profibus *profibus);

/* A table and the bytes as plain text, to print, copy or save. It is never translated. */
char *rd6_profibus_to_text(const Rd6Profibus *profibus);
