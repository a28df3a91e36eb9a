#include "sim/modbus-server.h"

#include "sim/registers.h"

#define MAX_READ 125
#define SHORT_REQUEST 8
#define WRITE_MANY_OVERHEAD 9

typedef enum {
    SERVED,
    ILLEGAL_FUNCTION,
    ILLEGAL_ADDRESS,
    ILLEGAL_VALUE,
    DEVICE_FAILURE,
    DEVICE_BUSY = 6,
} Outcome;

static guint16 word_at(const Rd6SimFrame *frame, guint index)
{
    return (guint16)(frame->bytes[index] << 8 | frame->bytes[index + 1]);
}

static gboolean has_valid_crc(const Rd6SimFrame *frame)
{
    return frame->length >= 4 && rd6_crc16(frame->bytes, frame->length) == 0;
}

static gboolean has_its_length(const Rd6SimFrame *frame)
{
    if (frame->length < SHORT_REQUEST)
        return FALSE;
    switch (frame->bytes[1]) {
    case RD6_READ_HOLDING:
    case RD6_READ_INPUT:
    case RD6_WRITE_ONE:
        return frame->length == SHORT_REQUEST;
    case RD6_WRITE_MANY:
        return frame->length == (guint)WRITE_MANY_OVERHEAD + frame->bytes[6];
    default:
        return FALSE;
    }
}

gboolean rd6_sim_server_is_complete(const Rd6SimFrame *frame)
{
    return has_its_length(frame) && has_valid_crc(frame);
}

static Outcome serve_read(const Rd6SimUnit *unit, const Rd6SimFrame *request, Rd6SimFrame *reply)
{
    guint16 words[MAX_READ];

    if (!has_its_length(request))
        return ILLEGAL_VALUE;

    guint address = word_at(request, 2);
    guint count = word_at(request, 4);
    if (count < 1 || count > MAX_READ)
        return ILLEGAL_VALUE;
    if (!rd6_sim_registers_read(unit, request->bytes[1] == RD6_READ_INPUT, address, count, words))
        return ILLEGAL_ADDRESS;
    rd6_sim_frame_add(reply, 2 * count);
    for (guint i = 0; i < count; i++) {
        rd6_sim_frame_add(reply, words[i] >> 8);
        rd6_sim_frame_add(reply, words[i]);
    }
    return SERVED;
}

static Outcome serve_write(Rd6SimUnit *unit, const Rd6SimFrame *request, gboolean pretend,
                           Rd6SimFrame *reply)
{
    guint16 words[RD6_SIM_FRAME_BYTES / 2];
    gboolean many = request->bytes[1] == RD6_WRITE_MANY;

    if (!has_its_length(request))
        return ILLEGAL_VALUE;

    guint count = many ? word_at(request, 4) : 1;
    if (many && (count < 1 || request->bytes[6] != 2 * count))
        return ILLEGAL_VALUE;
    for (guint i = 0; i < count; i++)
        words[i] = word_at(request, (many ? 7 : 4) + 2 * i);
    if (!pretend && !rd6_sim_registers_write(unit, word_at(request, 2), count, words))
        return ILLEGAL_ADDRESS;
    for (guint i = 2; i < 6; i++)
        rd6_sim_frame_add(reply, request->bytes[i]);
    return SERVED;
}

gboolean rd6_sim_server_hear(Rd6SimUnit *unit, const Rd6SimFrame *heard, Rd6SimFaults *faults,
                             Rd6SimFrame *reply)
{
    if (!has_valid_crc(heard) || heard->bytes[0] != unit->line.node)
        return FALSE;

    guint function = heard->bytes[1];
    gboolean is_write = function == RD6_WRITE_ONE || function == RD6_WRITE_MANY;
    Rd6SimFault fault = rd6_sim_faults_next(faults, is_write);
    if (fault == RD6_SIM_FAULT_DROP_REQUEST)
        return FALSE;
    unit->last_message_us = unit->time_us;
    unit->truth.requests++;
    unit->truth.writes += is_write;

    reply->start_us = unit->time_us + unit->delay_us;
    reply->length = 0;
    rd6_sim_frame_add(reply, unit->line.node);
    rd6_sim_frame_add(reply, function);

    Outcome outcome = ILLEGAL_FUNCTION;
    if (fault == RD6_SIM_FAULT_EXCEPTION)
        outcome = DEVICE_FAILURE;
    else if (unit->time_us < unit->busy.until_us)
        outcome = DEVICE_BUSY;
    else if (is_write)
        outcome = serve_write(unit, heard, fault == RD6_SIM_FAULT_FALSE_ACK, reply);
    else if (function == RD6_READ_HOLDING || function == RD6_READ_INPUT)
        outcome = serve_read(unit, heard, reply);

    if (is_write && unit->busy.writes_left > 0 && --unit->busy.writes_left == 0)
        unit->busy.until_us = unit->time_us + unit->busy.span_us;
    unit->truth.undocumented += outcome == ILLEGAL_FUNCTION || outcome == ILLEGAL_ADDRESS;
    if (outcome != SERVED) {
        reply->bytes[1] |= RD6_RTU_EXCEPTION_FLAG;
        rd6_sim_frame_add(reply, outcome);
    }
    rd6_sim_frame_add_crc(reply);
    return rd6_sim_faults_apply(faults, fault, reply);
}
