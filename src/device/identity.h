/* What a unit says it is, and whether that fits an RD6. */
#pragma once

#include "device/parameters.h"
#include "device/reading.h"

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

typedef struct {
    guint8 interface_code;
    guint8 hardware;
    guint8 firmware_major, firmware_minor;
    guint16 dip_rate, dip_node;
} Rd6Identity;

Rd6Identity rd6_identity_decode(const guint16 inputs[RD6_INPUTS_ALL]);

/* "RD6 Profibus" and "1.2". */
char *rd6_identity_model(const Rd6Identity *identity);
char *rd6_identity_firmware(const Rd6Identity *identity);

/* Lika's other actuators share the RD6's model codes but not its register layout, so both must
 * fit before anything is written. They fail with RD6_ERROR_NOT_RD6 and the reason. */
gboolean rd6_identity_check_model(const Rd6Identity *identity, GError **error);
gboolean rd6_identity_check_layout(const Rd6Params *params, const Rd6Reading *reading,
                                   GError **error);
