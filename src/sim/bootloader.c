#include "sim/bootloader.h"

#include "base/clock.h"

#include <string.h>

#define DATA_BYTES 128
#define FLASH_BYTES (16 * 1024 * 1024)
#define FIRST_VERSION 0x0102
#define VERSION_KEY "simulated-firmware="

#define ASK_PERIOD_US RD6_MS(250)
#define ASK_WINDOW_US RD6_MS(5000)
#define ERASE_US RD6_MS(100)
#define BYTE_TIMEOUT_US RD6_MS(500)

enum {
    START = 0x01,
    END = 0x04,
    GOOD = 0x06,
    AGAIN = 0x15,
    CANCEL = 0x18,
};

void rd6_sim_bootloader_init(Rd6SimBootloader *boot)
{
    *boot = (Rd6SimBootloader){
        .has_firmware = TRUE, .version = FIRST_VERSION, .flash = g_byte_array_new()};
}

void rd6_sim_bootloader_clear(Rd6SimBootloader *boot)
{
    g_byte_array_unref(boot->flash);
}

void rd6_sim_bootloader_set_power(Rd6SimBootloader *boot, gboolean on, gint64 awake_us)
{
    boot->state = on && boot->fitted ? RD6_SIM_BOOT_ASKING : RD6_SIM_BOOT_IDLE;
    boot->ask_us = awake_us + ASK_PERIOD_US;
    boot->ask_until_us = boot->has_firmware ? awake_us + ASK_WINDOW_US : G_MAXINT64;
    boot->filled = 0;
}

gint64 rd6_sim_bootloader_next_us(const Rd6SimBootloader *boot)
{
    gboolean asks = boot->state == RD6_SIM_BOOT_ASKING && boot->ask_us < boot->ask_until_us;

    return asks ? boot->ask_us : G_MAXINT64;
}

void rd6_sim_bootloader_ask(Rd6SimBootloader *boot, gint64 now_us, Rd6SimFrame *request)
{
    request->start_us = boot->ask_us;
    request->length = 0;
    rd6_sim_frame_add(request, 'C');
    boot->ask_us = MAX(boot->ask_us + ASK_PERIOD_US, now_us - G_USEC_PER_SEC);
}

gboolean rd6_sim_bootloader_claims(Rd6SimBootloader *boot, const Rd6SimFrame *heard,
                                   gboolean is_modbus)
{
    if (boot->state == RD6_SIM_BOOT_ASKING && boot->has_firmware &&
        (is_modbus || heard->start_us >= boot->ask_until_us))
        boot->state = RD6_SIM_BOOT_IDLE;
    return boot->state != RD6_SIM_BOOT_IDLE || !boot->has_firmware;
}

static guint stored_blocks(const Rd6SimBootloader *boot)
{
    return boot->state == RD6_SIM_BOOT_RECEIVING ? boot->flash->len / DATA_BYTES : 0;
}

Rd6SimCut rd6_sim_bootloader_take_cut(Rd6SimBootloader *boot)
{
    Rd6SimCut cut = boot->cut;

    if (boot->state != RD6_SIM_BOOT_RECEIVING || stored_blocks(boot) < boot->cut_after)
        return RD6_SIM_CUT_NONE;
    boot->cut = RD6_SIM_CUT_NONE;
    return cut;
}

gboolean rd6_sim_parse_version(const char *text, guint16 *version)
{
    char *end = NULL;
    guint64 major = g_ascii_strtoull(text, &end, 10);

    if (!g_ascii_isdigit(*text) || *end != '.' || !g_ascii_isdigit(end[1]))
        return FALSE;

    guint64 minor = g_ascii_strtoull(end + 1, &end, 10);
    if (major > G_MAXUINT8 || minor > G_MAXUINT8 || (*end != '\0' && *end != '\n'))
        return FALSE;
    *version = (guint16)(major << 8 | minor);
    return TRUE;
}

/* An image that names no version leaves the old one. */
static void install(Rd6SimBootloader *boot)
{
    g_autofree char *head = g_strndup((const char *)boot->flash->data, DATA_BYTES);
    const char *line = strstr(head, VERSION_KEY);

    if (line != NULL)
        rd6_sim_parse_version(line + strlen(VERSION_KEY), &boot->version);
    boot->has_firmware = TRUE;
    boot->state = RD6_SIM_BOOT_IDLE;
}

/* Data and CRC together divide by the polynomial without a remainder. */
static gboolean has_valid_crc(const guint8 *block)
{
    guint32 rest = 0;

    for (guint bit = 3 * 8; bit < RD6_SIM_BLOCK_BYTES * 8; bit++) {
        rest = rest << 1 | (block[bit / 8] >> (7 - bit % 8) & 1);
        if (rest & 0x10000)
            rest ^= 0x11021;
    }
    return rest == 0 && block[1] + block[2] == 0xFF;
}

static void take_block(Rd6SimBootloader *boot, Rd6SimFrame *reply)
{
    guint8 number = boot->block[1];

    if (!has_valid_crc(boot->block)) {
        rd6_sim_frame_add(reply, AGAIN);
        return;
    }
    if (boot->state == RD6_SIM_BOOT_ASKING) {
        if (number != 1)
            return;
        boot->state = RD6_SIM_BOOT_RECEIVING;
        boot->has_firmware = FALSE;
        g_byte_array_set_size(boot->flash, 0);
        reply->start_us += ERASE_US;
    }

    if (number == (guint8)(stored_blocks(boot) + 1) && boot->flash->len < FLASH_BYTES) {
        g_byte_array_append(boot->flash, boot->block + 3, DATA_BYTES);
    } else if (number != (guint8)stored_blocks(boot)) {
        boot->state = RD6_SIM_BOOT_HUNG;
        rd6_sim_frame_add(reply, CANCEL);
        rd6_sim_frame_add(reply, CANCEL);
        return;
    }
    rd6_sim_frame_add(reply, GOOD);
}

/* What comes between blocks. */
static gboolean take_signal(Rd6SimBootloader *boot, const Rd6SimFrame *heard, Rd6SimFrame *reply)
{
    if (boot->state != RD6_SIM_BOOT_RECEIVING)
        return FALSE;
    if (heard->length == 1 && heard->bytes[0] == END) {
        install(boot);
        rd6_sim_frame_add(reply, GOOD);
        return TRUE;
    }
    if (heard->length >= 2 && heard->bytes[0] == CANCEL && heard->bytes[1] == CANCEL)
        boot->state = RD6_SIM_BOOT_HUNG;
    else
        rd6_sim_frame_add(reply, AGAIN);
    return FALSE;
}

gboolean rd6_sim_bootloader_hear(Rd6SimBootloader *boot, const Rd6SimFrame *heard,
                                 Rd6SimFrame *reply)
{
    if (boot->state != RD6_SIM_BOOT_ASKING && boot->state != RD6_SIM_BOOT_RECEIVING)
        return FALSE;
    if (heard->start_us - boot->heard_us > BYTE_TIMEOUT_US)
        boot->filled = 0;
    boot->heard_us = heard->end_us;
    boot->ask_us = heard->end_us + ASK_PERIOD_US;
    if (boot->filled == 0 && heard->bytes[0] != START)
        return take_signal(boot, heard, reply);

    guint count = MIN(heard->length, RD6_SIM_BLOCK_BYTES - boot->filled);
    memcpy(boot->block + boot->filled, heard->bytes, count);
    boot->filled = (boot->filled + count) % RD6_SIM_BLOCK_BYTES;
    if (boot->filled == 0)
        take_block(boot, reply);
    return FALSE;
}
