/* What a simulated unit holds as a Profibus slave. */
#pragma once

#include "profibus/services.h"

typedef struct Rd6SimUnit Rd6SimUnit;

typedef enum {
    RD6_SIM_WAITS_FOR_PRM,
    RD6_SIM_WAITS_FOR_CFG,
    RD6_SIM_EXCHANGES,
} Rd6SimDpState;

/* The device behind the state machine. Offsets into `prm` count from the start of Set_Prm. */
typedef struct {
    const char *model; /* its key */
    guint ident;
    Rd6Bytes cfg; /* before a master has given one */
    gboolean can_set_address;
    gboolean (*take_prm)(Rd6SimUnit *unit, const Rd6Bytes *prm);
    gboolean (*take_cfg)(Rd6SimUnit *unit, const Rd6Bytes *cfg);
    void (*take_outputs)(Rd6SimUnit *unit, const Rd6Bytes *before, const Rd6Bytes *outputs);
    Rd6Bytes (*inputs)(const Rd6SimUnit *unit);
    /* These two may be NULL. */
    void (*add_diagnosis)(const Rd6SimUnit *unit, Rd6Bytes *diagnosis);
    void (*lose_master)(Rd6SimUnit *unit);
} Rd6SimDpDevice;

/* All but the first three members are zero when the power returns. */
typedef struct {
    const Rd6SimDpDevice *device; /* NULL for a unit that is reached over Modbus */
    gboolean has_brake, swaps_bytes;
    Rd6SimDpState state;
    guint owner;
    guint32 faults; /* Rd6DiagFlag */
    Rd6Bytes prm, cfg, outputs;
    gboolean cleared; /* by Global_Control */
    gint64 fed_us;
    guint held_cycles; /* that an encoder has seen its preset bit */
    guint32 told;      /* the alarms in the latest diagnosis */

    gboolean counting;
    Rd6Telegram request, reply; /* the latest that were counted */
} Rd6SimDpSlave;
