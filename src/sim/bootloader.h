/* An invented bootloader that receives XMODEM-CRC and fails as section 8.7.1 of the guide says.
 * It shares no code with the sender in src/firmware, so that each checks the other. */
#pragma once

#include "sim/frame.h"

#define RD6_SIM_BLOCK_BYTES 133

typedef enum {
    RD6_SIM_BOOT_IDLE, /* the unit is off, or its firmware runs */
    RD6_SIM_BOOT_ASKING,
    RD6_SIM_BOOT_RECEIVING,
    RD6_SIM_BOOT_HUNG, /* until the next power cycle */
} Rd6SimBootState;

typedef enum {
    RD6_SIM_CUT_NONE,
    RD6_SIM_CUT_POWER,
    RD6_SIM_CUT_CABLE,
} Rd6SimCut;

typedef struct {
    gboolean fitted;
    gboolean loses_params;
    Rd6SimCut cut; /* happens once, when `cut_after` blocks are stored and more arrives */
    guint cut_after;

    gboolean has_firmware;
    guint16 version;
    GByteArray *flash; /* what the latest transfer stored */

    Rd6SimBootState state;
    gint64 ask_us, ask_until_us;
    gint64 heard_us;
    guint filled;
    guint8 block[RD6_SIM_BLOCK_BYTES];
} Rd6SimBootloader;

void rd6_sim_bootloader_init(Rd6SimBootloader *boot);
void rd6_sim_bootloader_clear(Rd6SimBootloader *boot);

/* `awake_us` is when a unit that is switched on begins to listen. */
void rd6_sim_bootloader_set_power(Rd6SimBootloader *boot, gboolean on, gint64 awake_us);

/* When it next asks for data, or G_MAXINT64. */
gint64 rd6_sim_bootloader_next_us(const Rd6SimBootloader *boot);
/* Gives the request that is due. Those more than a second before `now_us` are skipped. */
void rd6_sim_bootloader_ask(Rd6SimBootloader *boot, gint64 now_us, Rd6SimFrame *request);

/* Whether the bootloader, and not the firmware, gets `heard`. A Modbus request ends its wait. */
gboolean rd6_sim_bootloader_claims(Rd6SimBootloader *boot, const Rd6SimFrame *heard,
                                   gboolean is_modbus);

/* The cut that is due now; it is then used up. */
Rd6SimCut rd6_sim_bootloader_take_cut(Rd6SimBootloader *boot);

/* Fills `reply`, which may stay empty. TRUE if the new firmware is whole and must be started. */
gboolean rd6_sim_bootloader_hear(Rd6SimBootloader *boot, const Rd6SimFrame *heard,
                                 Rd6SimFrame *reply);

/* Reads "1.3" at the start of `text`. */
gboolean rd6_sim_parse_version(const char *text, guint16 *version);
