/* The faults that damage single transactions: which one comes next, and what it does to a reply. */
#pragma once

#include "sim/frame.h"

typedef enum {
    RD6_SIM_FAULT_DROP_REQUEST,
    RD6_SIM_FAULT_DROP_REPLY,
    RD6_SIM_FAULT_LATE,
    RD6_SIM_FAULT_CRC,
    RD6_SIM_FAULT_SHORT,
    RD6_SIM_FAULT_STRAY_BEFORE,
    RD6_SIM_FAULT_STRAY_AFTER,
    RD6_SIM_FAULT_OTHER_NODE,
    RD6_SIM_FAULT_EXCEPTION,
    RD6_SIM_FAULT_FALSE_ACK,
    RD6_SIM_FAULT_NONE,
} Rd6SimFault;

/* In the order above, ended by NULL. */
extern const char *const rd6_sim_fault_keys[];

typedef struct {
    gint64 left[RD6_SIM_FAULT_NONE];
    double noise_percent;
    GRand *random;
} Rd6SimFaults;

/* The fault of the transaction that begins now. A false acknowledgement waits for a write. */
Rd6SimFault rd6_sim_faults_next(Rd6SimFaults *faults, gboolean is_write);

/* FALSE if nothing is left of the reply. */
gboolean rd6_sim_faults_apply(Rd6SimFaults *faults, Rd6SimFault fault, Rd6SimFrame *reply);
