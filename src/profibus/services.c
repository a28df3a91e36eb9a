#include "profibus/services.h"

#define WATCHDOG_UNIT_MS 10
#define CHANNEL_BLOCK_BYTES 3

guint rd6_dp_prm_watchdog_ms(const Rd6Bytes *prm)
{
    if (!(rd6_bytes_get(prm, RD6_PRM_FLAGS, 1) & RD6_PRM_WATCHDOG_ON))
        return 0;
    return WATCHDOG_UNIT_MS * rd6_bytes_get(prm, RD6_PRM_WATCHDOG_1, 1) *
           rd6_bytes_get(prm, RD6_PRM_WATCHDOG_2, 1);
}

guint32 rd6_dp_diagnosis_flags(const Rd6Bytes *diagnosis)
{
    return rd6_bytes_get(diagnosis, 0, 3);
}

guint rd6_dp_diagnosis_ident(const Rd6Bytes *diagnosis)
{
    return rd6_bytes_get(diagnosis, RD6_DIAG_IDENT, 2);
}

gboolean rd6_dp_diagnosis_is_ready(const Rd6Bytes *diagnosis)
{
    return diagnosis->length >= RD6_DIAG_BLOCKS &&
           diagnosis->bytes[RD6_DIAG_OWNER] != RD6_DIAG_NO_OWNER &&
           !(rd6_dp_diagnosis_flags(diagnosis) &
             (RD6_DIAG_NOT_READY | RD6_DIAG_CFG_FAULT | RD6_DIAG_PRM_FAULT | RD6_DIAG_WANTS_PRM |
              RD6_DIAG_STATIC));
}

gboolean rd6_dp_diagnosis_next_block(const Rd6Bytes *diagnosis, guint *offset, Rd6DiagBlock *block)
{
    if (*offset >= diagnosis->length)
        return FALSE;

    const guint8 *header = diagnosis->bytes + *offset;
    guint left = diagnosis->length - *offset;
    block->kind = *header >> 6;

    guint length = block->kind == RD6_DIAG_BLOCK_CHANNEL ? CHANNEL_BLOCK_BYTES : *header & 0x3F;
    if (block->kind == RD6_DIAG_BLOCK_DAMAGED || length == 0 || length > left) {
        block->kind = RD6_DIAG_BLOCK_DAMAGED;
        length = left;
    }
    block->data = rd6_bytes(header, length);
    *offset += length;
    return TRUE;
}

gboolean rd6_dp_cfg_lengths(const Rd6Bytes *cfg, guint *inputs, guint *outputs)
{
    enum {
        INPUT = 0x10,
        OUTPUT = 0x20,
        WORDS = 0x40,
        /* Without INPUT and OUTPUT, bytes with the lengths follow, and then the maker's own. */
        INPUT_FOLLOWS = 0x40,
        OUTPUT_FOLLOWS = 0x80,
    };
    guint at = 0;

    *inputs = *outputs = 0;
    while (at < cfg->length) {
        guint first = cfg->bytes[at++];

        if (first & (INPUT | OUTPUT)) {
            guint length = ((first & 0xF) + 1) * (first & WORDS ? 2 : 1);
            *inputs += first & INPUT ? length : 0;
            *outputs += first & OUTPUT ? length : 0;
            continue;
        }
        for (guint follows = OUTPUT_FOLLOWS; follows >= INPUT_FOLLOWS; follows >>= 1) {
            guint byte = first & follows ? rd6_bytes_get(cfg, at++, 1) : 0;
            if (first & follows)
                *(follows == INPUT_FOLLOWS ? inputs : outputs) +=
                    ((byte & 0x3F) + 1) * (byte & WORDS ? 2 : 1);
        }
        at += (first & 0xF) == 0xF ? 0 : first & 0xF;
    }
    return at == cfg->length && *inputs <= RD6_DP_MAX_DATA && *outputs <= RD6_DP_MAX_DATA;
}
