/* A run of bytes on the simulated wire. */
#pragma once

#include "modbus/rtu.h"

#define RD6_SIM_FRAME_BYTES 256 /* the most that Modbus RTU allows */

typedef struct {
    gint64 start_us, end_us;
    guint length;
    guint8 bytes[RD6_SIM_FRAME_BYTES];
} Rd6SimFrame;

static inline void rd6_sim_frame_add(Rd6SimFrame *frame, guint byte)
{
    g_assert(frame->length < RD6_SIM_FRAME_BYTES);
    frame->bytes[frame->length++] = (guint8)byte;
}

static inline void rd6_sim_frame_add_crc(Rd6SimFrame *frame)
{
    guint crc = rd6_crc16(frame->bytes, frame->length);

    rd6_sim_frame_add(frame, crc);
    rd6_sim_frame_add(frame, crc >> 8);
}
