/* What a unit says it is, and whether that fits the expected model. */
#pragma once

#include "model/parameters.h"
#include "model/reading.h"

/* The fieldbus variants of Lika's actuators. */
typedef enum {
    RD6_INTERFACE_MODBUS = 0x10,
    RD6_INTERFACE_PROFIBUS = 0x11,
    RD6_INTERFACE_CANOPEN = 0x12,
    RD6_INTERFACE_POWERLINK = 0x13,
    RD6_INTERFACE_ETHERCAT = 0x14,
} Rd6InterfaceCode;

typedef struct {
    Rd6InterfaceCode code;
    const char *key;  /* "PB", as in order codes and firmware names */
    const char *name; /* "Profibus" */
} Rd6Interface;

/* NULL if there is none. A key may be in any letter case. */
const Rd6Interface *rd6_interface_by_code(guint code);
const Rd6Interface *rd6_interface_by_key(const char *key);

struct Rd6Identity {
    const Rd6Model *model; /* as which it was read */
    guint8 interface_code;
    guint8 hardware;
    guint8 firmware_major, firmware_minor;

    /* Instead of those, for a model with `menus`. */
    Rd6Decimal software;
    Rd6Decimal marks[3]; /* for its check_identity(), in the order of the block */
    guint node;          /* at which it answered */
};

/* From the values of RD6_BLOCK_IDENTITY. */
Rd6Identity rd6_identity_decode(const Rd6Model *model, guint node, Rd6Block block,
                                const gint64 *values);

gboolean rd6_identity_has_hardware(const Rd6Identity *identity);

/* "RD6 Profibus" and "1.2". */
char *rd6_identity_model(const Rd6Identity *identity);
char *rd6_identity_firmware(const Rd6Identity *identity);

/* Lika's actuators share their model codes but not their register layouts, so both must
 * fit before anything is written. They fail with RD6_ERROR_WRONG_MODEL and the reason. */
gboolean rd6_identity_check_model(const Rd6Identity *identity, GError **error);
gboolean rd6_identity_check_layout(const Rd6Params *params, const Rd6Reading *reading,
                                   GError **error);
