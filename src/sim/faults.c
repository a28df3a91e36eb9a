#include "sim/faults.h"

#include "base/clock.h"
#include "port/settings.h"

#include <string.h>

#define LATE_US RD6_MS(300)

const char *const rd6_sim_fault_keys[] = {
    "drop-request", "drop-reply", "late",      "crc",       "short", "stray-before",
    "stray-after",  "other-node", "exception", "false-ack", NULL,
};

static guint pick(Rd6SimFaults *faults, guint first, guint end)
{
    return (guint)g_rand_int_range(faults->random, (gint32)first, (gint32)end);
}

Rd6SimFault rd6_sim_faults_next(Rd6SimFaults *faults, gboolean is_write)
{
    Rd6SimFault end = is_write ? RD6_SIM_FAULT_NONE : RD6_SIM_FAULT_FALSE_ACK;

    for (Rd6SimFault fault = 0; fault < end; fault++) {
        if (faults->left[fault] > 0) {
            faults->left[fault]--;
            return fault;
        }
    }
    if (faults->noise_percent > 0 && 100 * g_rand_double(faults->random) < faults->noise_percent)
        return pick(faults, 0, end);
    return RD6_SIM_FAULT_NONE;
}

/* Another unit holds other values, so a master that takes them for ours is found out. */
static void answer_as_neighbour(Rd6SimFrame *reply)
{
    gboolean has_values = reply->bytes[1] == RD6_READ_HOLDING || reply->bytes[1] == RD6_READ_INPUT;

    reply->length -= 2;
    reply->bytes[0] = (guint8)(reply->bytes[0] % RD6_MAX_NODE + 1);
    for (guint i = 3; has_values && i < reply->length; i++)
        reply->bytes[i] ^= 0x55;
    rd6_sim_frame_add_crc(reply);
}

gboolean rd6_sim_faults_apply(Rd6SimFaults *faults, Rd6SimFault fault, Rd6SimFrame *reply)
{
    switch (fault) {
    case RD6_SIM_FAULT_DROP_REPLY:
        return FALSE;
    case RD6_SIM_FAULT_LATE:
        reply->start_us += LATE_US;
        break;
    case RD6_SIM_FAULT_CRC: {
        guint bit = pick(faults, 3 * 8, reply->length * 8);
        reply->bytes[bit / 8] ^= (guint8)(1 << bit % 8);
        break;
    }
    case RD6_SIM_FAULT_SHORT:
        reply->length = pick(faults, 3, reply->length);
        break;
    case RD6_SIM_FAULT_STRAY_BEFORE:
        memmove(reply->bytes + 1, reply->bytes, reply->length++);
        reply->bytes[0] = (guint8)pick(faults, 0, 256);
        break;
    case RD6_SIM_FAULT_STRAY_AFTER:
        rd6_sim_frame_add(reply, pick(faults, 0, 256));
        break;
    case RD6_SIM_FAULT_OTHER_NODE:
        answer_as_neighbour(reply);
        break;
    default:
        break;
    }
    return TRUE;
}
