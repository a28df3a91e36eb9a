/* The RD6's registers as words, for the code that still builds its own Modbus requests. */
#pragma once

#include "device/identity.h"
#include "device/rd6.h"

typedef struct {
    guint16 address; /* of its first word */
    Rd6Type type;
    const char *label; /* untranslated */
} Rd6Register;

/* Finds the register that holds `address`; FALSE for an undocumented one. */
gboolean rd6_input_register_at(guint address, Rd6Register *found);
gboolean rd6_holding_register_at(guint address, Rd6Register *found);

Rd6Identity rd6_registers_identity(const guint16 *words);
Rd6Params rd6_registers_params(const guint16 *words);
void rd6_registers_reading(Rd6Reading *reading, const guint16 *words, guint count, gint64 time_us);
const Rd6Location *rd6_registers_param(Rd6ParamId id);
