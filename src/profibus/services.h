/* The services of DP-V0, and what the bytes of their telegrams mean. */
#pragma once

#include "base/dp-profile.h"
#include "profibus/telegram.h"

/* Service access points. Data_Exchange has none. */
typedef enum {
    RD6_DP_ACYCLIC = 0x33, /* DP-V1, which we only recognise */
    RD6_DP_SET_ADDRESS = 0x37,
    RD6_DP_READ_INPUTS = 0x38,
    RD6_DP_READ_OUTPUTS = 0x39,
    RD6_DP_GLOBAL_CONTROL = 0x3A,
    RD6_DP_GET_CFG = 0x3B,
    RD6_DP_DIAGNOSIS = 0x3C,
    RD6_DP_SET_PRM = 0x3D,
    RD6_DP_CHECK_CFG = 0x3E,
    RD6_DP_MASTER_SAP = 0x3E,
} Rd6DpSap;

/* Set_Prm: the offsets of its fields, and the bits of the first. */
enum {
    RD6_PRM_FLAGS,
    RD6_PRM_WATCHDOG_1,
    RD6_PRM_WATCHDOG_2,
    RD6_PRM_EARLIEST_REPLY,
    RD6_PRM_IDENT,
    RD6_PRM_GROUPS = 6,
};
#define RD6_PRM_LOCK 0x80
#define RD6_PRM_UNLOCK 0x40
#define RD6_PRM_WATCHDOG_ON 0x08
#define RD6_DP_MAX_USER_PRM (RD6_DP_MAX_DATA - RD6_PRM_USER)

/* 0 if the watchdog is off. */
guint rd6_dp_prm_watchdog_ms(const Rd6Bytes *prm);

#define RD6_DP_CONTROL_CLEAR 0x02 /* in Global_Control: all outputs are zero */

/* Slave_Diag: the offsets of its fields, and the bits of the first three bytes as one number. */
enum {
    RD6_DIAG_OWNER = 3,
    RD6_DIAG_IDENT,
    RD6_DIAG_BLOCKS = 6,
};
#define RD6_DIAG_NO_OWNER 0xFF

typedef enum {
    RD6_DIAG_ABSENT = 0x010000,
    RD6_DIAG_NOT_READY = 0x020000,
    RD6_DIAG_CFG_FAULT = 0x040000,
    RD6_DIAG_EXTENDED = 0x080000,
    RD6_DIAG_UNSUPPORTED = 0x100000,
    RD6_DIAG_BAD_REPLY = 0x200000,
    RD6_DIAG_PRM_FAULT = 0x400000,
    RD6_DIAG_OTHER_MASTER = 0x800000,
    RD6_DIAG_WANTS_PRM = 0x0100,
    RD6_DIAG_STATIC = 0x0200,
    RD6_DIAG_ALWAYS = 0x0400,
    RD6_DIAG_WATCHDOG_ON = 0x0800,
    RD6_DIAG_FROZEN = 0x1000,
    RD6_DIAG_SYNCHRONISED = 0x2000,
    RD6_DIAG_DEACTIVATED = 0x8000,
    RD6_DIAG_OVERFLOW = 0x80,
} Rd6DiagFlag;

guint32 rd6_dp_diagnosis_flags(const Rd6Bytes *diagnosis);
guint rd6_dp_diagnosis_ident(const Rd6Bytes *diagnosis);
/* Whether the slave is ready to exchange data with its owner. */
gboolean rd6_dp_diagnosis_is_ready(const Rd6Bytes *diagnosis);

typedef enum {
    RD6_DIAG_BLOCK_DEVICE,
    RD6_DIAG_BLOCK_MODULES,
    RD6_DIAG_BLOCK_CHANNEL,
    RD6_DIAG_BLOCK_DAMAGED, /* all that is left, if it is not a block */
} Rd6DiagBlockKind;

typedef struct {
    Rd6DiagBlockKind kind;
    Rd6Bytes data; /* with the header byte */
} Rd6DiagBlock;

/* Walks the blocks of a diagnosis. `*offset` begins at RD6_DIAG_BLOCKS. FALSE past the last. */
gboolean rd6_dp_diagnosis_next_block(const Rd6Bytes *diagnosis, guint *offset, Rd6DiagBlock *block);

/* The bytes of cyclic data that a configuration stands for. FALSE if it is cut short, or stands
 * for more than a telegram holds. */
gboolean rd6_dp_cfg_lengths(const Rd6Bytes *cfg, guint *inputs, guint *outputs);
