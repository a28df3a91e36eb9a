#include "sim/drive.h"

#include <math.h>
#include <string.h>

#define STX 0x02
#define ETX 0x03
#define EOT 0x04
#define ENQ 0x05
#define ACK 0x06
#define NAK 0x15

#define FULL_SCALE_V 9.8
#define SWING_PERIOD_S 8
/* With the fault's own delay, this is past the usual timeout. */
#define LATER_US RD6_MS(400)

typedef struct {
    guint number, decimals;
    gint64 factory, min, max; /* it is read-only if the two limits are equal */
} Entry;

/* The module's parameters come first. The others are a sample of the drive's. */
#define MODULE_PARAMS 16
static const Entry entries[] = {
    {701, 2},
    {706},
    {707, 3, 0, -10000, 10000},
    {708, 3, 1000, 0, 4000},
    {709, 0, 0, 0, 1},
    {710, 2, 136, 0, 2050},
    {725, 0, 0, 0, 1},
    {726, 1, 40, 0, 50},
    {731, 0, 1},
    {1041},
    {1123, 1, 11, 0, 99},
    {1124, 0, 1, 0, 3},
    {1125, 0, 0, 0, 2},
    {1126, 0, 0, 0, 255},
    {1127, 2, 0, 0, 2050},
    {1128, 3, 1000, 0, 4000},
    {50, 2, 301},
    {106, 1, 15000, 0, 300000},
    {121, 1, -476, -10000, 10000},
    {125, 1, 0, -10000, 10000},
    {136, 1},
    {211, 3, 2000, 0, 32000},
    {221, 3, 2000, 0, 32000},
    {302, 1},
    {319, 1, 0, -10000, 10000},
    {401, 2},
    {408, 1, 0, -1750, 1750},
    {501, 1},
    {505, 0, 565},
    {514, 0, 1, 0, 3},
    {615, 0, 1, 0, 1},
    {630, 0, 0, 0, 1},
    {714, 2, 130, 0, 2050},
    {1001, 0, 1},
    {1002},
    {1020},
    {1038, 0, 0, 0, 255},
    {1131, 0, 1},
    {2050, 0, 0, -32000, 32000},
};
G_STATIC_ASSERT(G_N_ELEMENTS(entries) <= RD6_SIM_DRIVE_PARAMS);

static const Entry *find(const Rd6SimDrive *drive, guint number)
{
    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++) {
        if (entries[i].number == number && !(number == 726 && drive->is_open_loop))
            return &entries[i];
    }
    return NULL;
}

static gint64 *digits_of(Rd6SimDrive *drive, guint number)
{
    return &drive->digits[find(drive, number) - entries];
}

void rd6_sim_drive_fit(Rd6SimUnit *unit)
{
    unit->drive = (Rd6SimDrive){.is_fitted = TRUE, .full_scale_v = FULL_SCALE_V};
    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++)
        unit->drive.digits[i] = entries[i].factory;
    *digits_of(&unit->drive, 1123) = unit->line.node;
    unit->line = (Rd6Settings){4800, RD6_PARITY_EVEN, 1, unit->line.node, 500, RD6_PROTOCOL_ANSI};
    unit->boot.fitted = FALSE;
}

static void measure(Rd6SimUnit *unit)
{
    Rd6SimDrive *drive = &unit->drive;

    if (!drive->is_steady)
        drive->input_v = 5 + 2 * sin(2 * G_PI * (double)unit->time_us / (SWING_PERIOD_S * 1e6));

    double percent =
        100 * drive->input_v / drive->full_scale_v + (double)*digits_of(drive, 707) / 1e3;
    percent = CLAMP(percent, -100, 100);
    double rpm = percent * (double)(*digits_of(drive, 708) * *digits_of(drive, 106)) / 1e6;
    *digits_of(drive, 701) = llround(100 * percent);
    *digits_of(drive, 136) = llround(*digits_of(drive, 709) ? -10 * rpm : 10 * rpm);
    *digits_of(drive, 302) = *digits_of(drive, 1002) * *digits_of(drive, 136);
    *digits_of(drive, 501) = *digits_of(drive, 302) / 30;
    *digits_of(drive, 401) = ABS(*digits_of(drive, 302)) / 40;
}

gboolean rd6_sim_drive_set(Rd6SimUnit *unit, guint number, Rd6Decimal value)
{
    Rd6SimDrive *drive = &unit->drive;
    const Entry *entry = find(drive, number);

    if (entry == NULL)
        return FALSE;

    gint64 digits = rd6_decimal_scale(value, entry->decimals);
    *digits_of(drive, number) = number == 725 ? 0 : digits;
    if (number == 725 && digits == 1 && (drive->input_v > 2.5 || drive->input_v < 1.5))
        drive->full_scale_v = drive->input_v > 2.5 ? drive->input_v : FULL_SCALE_V;
    if (number == 1123)
        unit->line.node = (guint)digits;
    if (number == 1125)
        unit->line.baud = 4800U << CLAMP(digits, 0, 2);
    return TRUE;
}

/* --- Frames --- */

static guint check_of(const guint8 *bytes, gsize count)
{
    guint check = 0;

    while (count-- > 0)
        check ^= *bytes++;
    return check >= 32 ? check : check + 32;
}

static void add_text(Rd6SimFrame *frame, const char *text)
{
    while (*text != '\0')
        rd6_sim_frame_add(frame, (guint8)*text++);
}

void rd6_sim_drive_compose_read(guint node, Rd6SimFrame *request)
{
    g_autofree char *text =
        g_strdup_printf("%c%02u%02u0701%c", EOT, node / 10 % 10 * 11, node % 10 * 11, ENQ);

    request->length = 0;
    add_text(request, text);
}

gboolean rd6_sim_drive_is_whole(const Rd6SimFrame *frame)
{
    return (frame->length > 0 && frame->bytes[frame->length - 1] == ENQ) ||
           (frame->length > 1 && frame->bytes[frame->length - 2] == ETX);
}

/* -1 unless all are digits. */
static int number_at(const guint8 *bytes, gsize count)
{
    int number = 0;

    for (gsize i = 0; i < count; i++) {
        if (!g_ascii_isdigit(bytes[i]))
            return -1;
        number = 10 * number + bytes[i] - '0';
    }
    return number;
}

/* As in the guide's example, a value is padded with zeros to seven characters. */
static void answer_read(Rd6SimUnit *unit, guint number, Rd6SimFrame *reply)
{
    const Entry *entry = find(&unit->drive, number);

    if (entry == NULL) {
        rd6_sim_frame_add(reply, EOT);
        return;
    }
    gint64 digits = *digits_of(&unit->drive, number);
    Rd6Number size = rd6_decimal_exact_text(rd6_decimal_make(ABS(digits), entry->decimals));
    g_autofree char *text =
        g_strdup_printf("%c%04u%c%6s%c", STX, number, digits < 0 ? '-' : '+', size.text, ETX);
    add_text(reply, g_strdelimit(text, " ", '0'));
    rd6_sim_frame_add(reply, check_of(reply->bytes + 1, reply->length - 1));
}

/* `block` runs from STX to the check. */
static gboolean take_write(Rd6SimUnit *unit, const guint8 *block, gsize length, gboolean pretends)
{
    const Entry *entry = find(&unit->drive, (guint)number_at(block + 1, 4));
    g_autofree char *data = g_strndup((const char *)block + 5, length - 7);
    Rd6Decimal value = 0;

    if (block[length - 1] != check_of(block + 1, length - 2))
        return FALSE;
    unit->truth.writes++;
    unit->truth.undocumented += entry == NULL || entry >= entries + MODULE_PARAMS;

    gboolean is_valid = entry != NULL && entry->min != entry->max && strspn(data, "+- ") == 1 &&
                        rd6_decimal_parse(data, &value, NULL) &&
                        rd6_decimal_places(value) <= entry->decimals &&
                        rd6_decimal_scale(value, entry->decimals) >= entry->min &&
                        rd6_decimal_scale(value, entry->decimals) <= entry->max;
    unit->truth.invalid_writes += !is_valid || *digits_of(&unit->drive, 1002) != 0;
    return is_valid && !unit->drive.is_locked &&
           (pretends || rd6_sim_drive_set(unit, entry->number, value));
}

static gboolean damage(Rd6SimFaults *faults, Rd6SimFault fault, Rd6SimFrame *reply)
{
    if (fault == RD6_SIM_FAULT_LATE)
        reply->start_us += LATER_US;
    if (reply->length > 1 || (fault != RD6_SIM_FAULT_CRC && fault != RD6_SIM_FAULT_SHORT))
        return fault == RD6_SIM_FAULT_OTHER_NODE || rd6_sim_faults_apply(faults, fault, reply);
    /* A port delivers a character with a parity error as 0. */
    reply->bytes[0] = 0;
    return TRUE;
}

gboolean rd6_sim_drive_hear(Rd6SimUnit *unit, const Rd6SimFrame *heard, Rd6SimFaults *faults,
                            Rd6SimFrame *reply)
{
    const guint8 *bytes = heard->bytes;
    gboolean writes = heard->length >= 14 && bytes[5] == STX && bytes[heard->length - 2] == ETX;
    gboolean reads = heard->length == 10 && bytes[9] == ENQ && number_at(bytes + 5, 4) >= 0;

    if ((!reads && !writes) || bytes[0] != EOT || bytes[1] != bytes[2] || bytes[3] != bytes[4])
        return FALSE;
    unit->truth.undocumented += bytes[1] == '0' || bytes[3] == '0';
    if (number_at(bytes + 2, 2) != (int)unit->line.node)
        return FALSE;

    Rd6SimFault fault = rd6_sim_faults_next(faults, writes);
    if (fault == RD6_SIM_FAULT_DROP_REQUEST)
        return FALSE;
    unit->truth.requests++;
    measure(unit);
    *reply = (Rd6SimFrame){.start_us = heard->end_us + unit->delay_us};
    if (*digits_of(&unit->drive, 1124) == 0)
        reply->start_us += RD6_MS(*digits_of(&unit->drive, 1126));

    /* No reply names its drive, so another drive's reply is told only by its parameter. */
    if (fault == RD6_SIM_FAULT_OTHER_NODE)
        answer_read(unit, 2050, reply);
    else if (fault == RD6_SIM_FAULT_EXCEPTION)
        rd6_sim_frame_add(reply, NAK);
    else if (reads)
        answer_read(unit, (guint)number_at(bytes + 5, 4), reply);
    else
        rd6_sim_frame_add(
            reply, take_write(unit, bytes + 5, heard->length - 5, fault == RD6_SIM_FAULT_FALSE_ACK)
                       ? ACK
                       : NAK);
    return damage(faults, fault, reply);
}
