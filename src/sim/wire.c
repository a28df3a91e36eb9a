#include "sim/wire.h"

#include "sim/dp-slave.h"
#include "sim/drive.h"
#include "sim/modbus-server.h"

#define OTHER_MASTER_REGISTERS 4
#define OTHER_MASTER_REPLY_BYTES (5 + 2 * OTHER_MASTER_REGISTERS)

void rd6_sim_wire_init(Rd6SimWire *wire, const guint8 *nodes, gsize count, Rd6InterfaceCode code,
                       gint64 now_us)
{
    *wire = (Rd6SimWire){
        .units = g_new(Rd6SimUnit, count),
        .unit_count = count,
        .faults.random = g_rand_new_with_seed(1),
        .pace = RD6_SETTINGS_FACTORY,
    };
    rd6_sim_adapter_init(&wire->adapter);
    for (gsize i = 0; i < count; i++)
        rd6_sim_unit_init(&wire->units[i], nodes[i], code, now_us);
}

void rd6_sim_wire_clear(Rd6SimWire *wire)
{
    g_queue_clear_full(&wire->requests, g_free);
    rd6_sim_adapter_clear(&wire->adapter);
    g_rand_free(wire->faults.random);
    for (gsize i = 0; i < wire->unit_count; i++)
        rd6_sim_bootloader_clear(&wire->units[i].boot);
    g_free(wire->units);
}

Rd6SimUnit *rd6_sim_wire_find(Rd6SimWire *wire, gint64 node)
{
    for (gsize i = 0; i < wire->unit_count; i++) {
        if (wire->units[i].name == node)
            return &wire->units[i];
    }
    return NULL;
}

static gboolean is_profibus(const Rd6SimWire *wire)
{
    return wire->pace.protocol == RD6_PROTOCOL_PROFIBUS;
}

static gboolean is_ansi(const Rd6SimWire *wire)
{
    return wire->pace.protocol == RD6_PROTOCOL_ANSI;
}

static gboolean is_whole(const Rd6SimWire *wire, const Rd6SimFrame *frame)
{
    if (is_ansi(wire))
        return rd6_sim_drive_is_whole(frame);
    return is_profibus(wire) ? rd6_sim_dp_slave_is_whole(frame) : rd6_sim_server_is_complete(frame);
}

/* A unit answers in order, so a late reply holds back the next. */
static void send_reply(Rd6SimWire *wire, Rd6SimUnit *unit, const Rd6SimFrame *reply)
{
    gint64 start_us =
        MAX(reply->start_us, unit->reply_end_us + rd6_settings_silence_us(&wire->pace));
    gint64 gaps_us = 0;

    for (guint i = 0; i < reply->length; i++) {
        if (i > 0 && (wire->gap_from_end == 0 || i + wire->gap_from_end == reply->length))
            gaps_us += wire->gap_us;
        unit->reply_end_us = start_us + gaps_us + rd6_settings_wire_us(&wire->pace, i + 1);
        if (!wire->cable_out)
            rd6_sim_adapter_add(&wire->adapter, unit, reply->bytes[i], unit->reply_end_us);
    }
    if (unit->deaf_after_reply_us > 0)
        unit->deaf_until_us =
            MAX(unit->deaf_until_us, unit->reply_end_us + unit->deaf_after_reply_us);
    wire->replies[wire->reply_count++ % G_N_ELEMENTS(wire->replies)] =
        (Rd6SimSpan){start_us, unit->reply_end_us};
}

static gboolean overlaps(const Rd6SimFrame *frame, gint64 start_us, gint64 end_us)
{
    return frame->start_us < end_us && start_us < frame->end_us;
}

static gboolean meets_a_reply(const Rd6SimWire *wire, const Rd6SimFrame *request)
{
    for (gsize i = 0; i < G_N_ELEMENTS(wire->replies); i++) {
        if (overlaps(request, wire->replies[i].start_us, wire->replies[i].end_us))
            return TRUE;
    }
    return FALSE;
}

static gboolean can_hear(const Rd6SimUnit *unit, const Rd6SimMaster *master, gint64 time_us)
{
    Rd6Settings line = unit->line;

    /* A Profibus slave finds the rate by itself. */
    line.baud = master->baud;
    return unit->powered && time_us >= unit->deaf_until_us &&
           (unit->slave.device != NULL ? rd6_settings_check(&line, NULL)
                                       : unit->line.baud == master->baud) &&
           (master->parities & RD6_SIM_PARITY_BIT(unit->line.parity));
}

static gint64 heard_at_us(const Rd6SimWire *wire, const Rd6SimFrame *request)
{
    if (is_ansi(wire) && is_whole(wire, request))
        return request->end_us;
    return request->end_us + (is_profibus(wire) ? rd6_settings_wire_us(&wire->pace, 1)
                                                : rd6_settings_silence_us(&wire->pace));
}

static void serve_bootloader(Rd6SimWire *wire, Rd6SimUnit *unit, const Rd6SimFrame *request)
{
    Rd6SimCut cut = rd6_sim_bootloader_take_cut(&unit->boot);
    Rd6SimFrame heard = *request;
    Rd6SimFrame reply = {.start_us = unit->time_us + unit->delay_us};

    if (cut == RD6_SIM_CUT_POWER)
        rd6_sim_unit_set_power(unit, FALSE);
    if (cut == RD6_SIM_CUT_CABLE)
        wire->cable_out = TRUE;
    if (cut != RD6_SIM_CUT_NONE)
        return;

    Rd6SimFault fault = rd6_sim_faults_next(&wire->faults, FALSE);
    if (fault == RD6_SIM_FAULT_DROP_REQUEST)
        return;
    /* A reply of one byte has no CRC, length or address to damage, so the block is damaged instead.
     */
    if (fault == RD6_SIM_FAULT_CRC || fault == RD6_SIM_FAULT_SHORT ||
        fault == RD6_SIM_FAULT_OTHER_NODE || fault == RD6_SIM_FAULT_EXCEPTION) {
        heard.bytes[heard.length / 2] ^= 0x40;
        fault = RD6_SIM_FAULT_NONE;
    }
    if (rd6_sim_bootloader_hear(&unit->boot, &heard, &reply))
        rd6_sim_unit_start_firmware(unit);
    if (reply.length > 0 && rd6_sim_faults_apply(&wire->faults, fault, &reply))
        send_reply(wire, unit, &reply);
}

/* `first` is the unit that has already replied to the same request, or NULL. */
static void share_address(Rd6SimWire *wire, const Rd6SimUnit *first, Rd6SimUnit *unit,
                          Rd6SimFrame *reply)
{
    if (first != NULL && (first->collides || unit->collides)) {
        rd6_sim_adapter_garble(&wire->adapter,
                               reply->start_us + rd6_settings_wire_us(&wire->pace, 2),
                               first->reply_end_us);
        return;
    }
    if (first != NULL)
        reply->start_us = MAX(reply->start_us, first->reply_end_us);
    send_reply(wire, unit, reply);
}

static void deliver(Rd6SimWire *wire, const Rd6SimMaster *master, const Rd6SimFrame *request)
{
    gboolean is_modbus = is_whole(wire, request);
    const Rd6SimUnit *first = NULL;

    if (meets_a_reply(wire, request))
        return;
    for (Rd6SimUnit *unit = wire->units; unit < wire->units + wire->unit_count; unit++) {
        Rd6SimFrame reply;
        if (!can_hear(unit, master, request->start_us) ||
            unit->line.protocol != wire->pace.protocol)
            continue;
        rd6_sim_advance(unit, heard_at_us(wire, request));
        if (!rd6_sim_bootloader_claims(&unit->boot, request, is_modbus)) {
            if (!(is_ansi(wire)       ? rd6_sim_drive_hear
                  : is_profibus(wire) ? rd6_sim_dp_slave_hear
                                      : rd6_sim_server_hear)(unit, request, &wire->faults, &reply))
                continue;
            share_address(wire, first, unit, &reply);
            first = unit;
        } else if (!is_modbus) {
            serve_bootloader(wire, unit, request);
        }
    }
}

/* A bootloader keeps quiet once a frame has begun to arrive. */
static gint64 next_ask_us(const Rd6SimWire *wire, const Rd6SimUnit *unit)
{
    const Rd6SimFrame *coming = wire->requests.head != NULL ? wire->requests.head->data : NULL;
    gint64 ask_us = rd6_sim_bootloader_next_us(&unit->boot);

    return coming != NULL && ask_us > coming->start_us - rd6_settings_wire_us(&wire->pace, 1)
               ? RD6_SIM_NEVER
               : ask_us;
}

static void let_bootloaders_ask(Rd6SimWire *wire, gint64 now_us)
{
    for (Rd6SimUnit *unit = wire->units; unit < wire->units + wire->unit_count; unit++) {
        while (next_ask_us(wire, unit) <= now_us) {
            Rd6SimFrame request;
            rd6_sim_bootloader_ask(&unit->boot, now_us, &request);
            if (!wire->cable_out)
                send_reply(wire, unit, &request);
        }
    }
}

static gint64 next_request_us(const Rd6SimWire *wire)
{
    return wire->requests.head != NULL ? heard_at_us(wire, wire->requests.head->data)
                                       : RD6_SIM_NEVER;
}

static void deliver_next_request(Rd6SimWire *wire)
{
    g_autofree Rd6SimFrame *request = g_queue_pop_head(&wire->requests);

    for (gsize i = 0; !is_whole(wire, request) && i < wire->unit_count; i++)
        wire->units[i].truth.foreign_bytes += request->length;
    if (!wire->cable_out && !overlaps(&wire->other.request, request->start_us, request->end_us))
        deliver(wire, &wire->master, request);
}

/* When the other master's request is heard, or its next one begins. */
static gint64 next_other_us(const Rd6SimWire *wire)
{
    const Rd6SimOtherMaster *other = &wire->other;
    gint64 busy_us = wire->sent_until_us;

    if (other->unheard)
        return heard_at_us(wire, &other->request);
    if (other->node == 0 || (!other->collides && wire->requests.head != NULL))
        return RD6_SIM_NEVER;
    if (other->collides)
        return other->due_us;
    for (gsize i = 0; i < G_N_ELEMENTS(wire->replies); i++)
        busy_us = MAX(busy_us, wire->replies[i].end_us);
    return MAX(other->due_us, busy_us + rd6_settings_silence_us(&wire->pace));
}

/* Returns the pause that is to follow it. */
static gint64 compose_other_request(Rd6SimWire *wire, gint64 start_us)
{
    Rd6SimOtherMaster *other = &wire->other;

    other->request = (Rd6SimFrame){
        .start_us = start_us,
        .length = 6,
        .bytes = {(guint8)other->node, RD6_READ_INPUT, 0, 0, 0, OTHER_MASTER_REGISTERS},
    };
    if (is_ansi(wire)) {
        rd6_sim_drive_compose_read(other->node, &other->request);
        return other->period_us;
    }
    if (!is_profibus(wire)) {
        rd6_sim_frame_add_crc(&other->request);
        return other->period_us;
    }

    Rd6Telegram telegram =
        rd6_sim_dp_plc_next(&other->plc, wire->units, wire->unit_count, start_us);
    other->request.length = (guint)rd6_telegram_encode(&telegram, other->request.bytes);
    return rd6_settings_silence_us(&wire->pace) +
           (telegram.kind == RD6_TELEGRAM_TOKEN ? other->period_us : 0);
}

static void begin_other_request(Rd6SimWire *wire, gint64 start_us)
{
    Rd6SimOtherMaster *other = &wire->other;
    Rd6SimFrame *request = &other->request;

    gint64 pause_us = compose_other_request(wire, start_us);

    request->end_us = start_us + rd6_settings_wire_us(&wire->pace, request->length);
    for (guint i = 0; i < request->length && !wire->cable_out; i++)
        rd6_sim_adapter_add(&wire->adapter, NULL, request->bytes[i],
                            start_us + rd6_settings_wire_us(&wire->pace, i + 1));
    other->unheard = TRUE;
    other->due_us = request->end_us + pause_us;
    other->busy_until_us = other->collides
                               ? 0
                               : heard_at_us(wire, request) +
                                     rd6_settings_wire_us(&wire->pace, OTHER_MASTER_REPLY_BYTES);
    if (wire->sent_until_us > start_us || meets_a_reply(wire, request)) {
        rd6_sim_adapter_garble(&wire->adapter, start_us, request->end_us);
        other->unheard = FALSE;
    }
}

static void serve_other_master(Rd6SimWire *wire)
{
    const Rd6Settings *line = &wire->units[0].line;
    Rd6SimMaster master = {is_profibus(wire) ? wire->pace.baud : line->baud,
                           RD6_SIM_PARITY_BIT(line->parity), line->stop_bits};

    if (!wire->other.unheard) {
        begin_other_request(wire, next_other_us(wire));
        return;
    }
    wire->other.unheard = FALSE;
    deliver(wire, &master, &wire->other.request);
}

void rd6_sim_wire_advance(Rd6SimWire *wire, gint64 now_us)
{
    let_bootloaders_ask(wire, now_us);
    while (MIN(next_request_us(wire), next_other_us(wire)) <= now_us) {
        if (next_request_us(wire) <= next_other_us(wire))
            deliver_next_request(wire);
        else
            serve_other_master(wire);
        let_bootloaders_ask(wire, now_us);
    }
}

void rd6_sim_wire_set_master(Rd6SimWire *wire, const Rd6SimMaster *master)
{
    Rd6Parity parity = wire->units[0].line.parity;

    if (!(master->parities & RD6_SIM_PARITY_BIT(parity)))
        parity = (Rd6Parity)g_bit_nth_lsf(master->parities, -1);
    wire->master = *master;
    wire->pace =
        (Rd6Settings){master->baud, parity, master->stop_bits, .protocol = wire->pace.protocol};
}

/* A request that comes too soon is counted and made to wait: no master outruns the wire. Only
 * traffic that the master could know of counts against it. */
static Rd6SimFrame *begin_request(Rd6SimWire *wire, gint64 now_us)
{
    Rd6SimFrame *request = g_new(Rd6SimFrame, 1);
    gint64 free_us =
        MAX(wire->sent_until_us, rd6_sim_adapter_heard_until_us(&wire->adapter, now_us)) +
        rd6_settings_silence_us(&wire->pace);

    for (gsize i = 0; now_us < free_us && wire->other.node == 0 && i < wire->unit_count; i++)
        wire->units[i].truth.silence_violations++;
    if (wire->other.busy_until_us > 0)
        free_us = MAX(free_us, wire->other.busy_until_us + rd6_settings_silence_us(&wire->pace));
    request->length = 0;
    request->start_us = request->end_us = MAX(now_us, free_us);
    g_queue_push_tail(&wire->requests, request);
    return request;
}

static void send_byte(Rd6SimWire *wire, guint8 value, gint64 now_us)
{
    Rd6SimFrame *request = wire->growing ? g_queue_peek_tail(&wire->requests) : NULL;

    if (request == NULL)
        request = begin_request(wire, now_us);

    gint64 start_us = MAX(request->end_us, now_us);
    request->end_us = start_us + rd6_settings_wire_us(&wire->pace, request->length + 1) -
                      rd6_settings_wire_us(&wire->pace, request->length);
    rd6_sim_frame_add(request, value);
    wire->growing = request->length < RD6_SIM_FRAME_BYTES && !is_whole(wire, request);
    wire->sent_until_us = request->end_us;
    /* RS-485 has one pair for both directions; the RS-232 service port has a wire for each. */
    if (wire->units[0].code == RD6_INTERFACE_MODBUS || wire->pace.protocol != RD6_PROTOCOL_MODBUS)
        rd6_sim_adapter_garble(&wire->adapter, start_us, request->end_us);
    if (overlaps(&wire->other.request, start_us, request->end_us))
        wire->other.unheard = FALSE;
    if (wire->echo)
        rd6_sim_adapter_add(&wire->adapter, NULL, value, request->end_us);
}

void rd6_sim_wire_send(Rd6SimWire *wire, const Rd6SimMaster *master, const guint8 *bytes,
                       gsize count, gint64 now_us)
{
    rd6_sim_wire_set_master(wire, master);

    gint64 full_us = now_us + rd6_settings_wire_us(&wire->pace, RD6_SIM_BUFFER_BYTES);
    for (gsize i = 0; i < count && wire->sent_until_us < full_us; i++)
        send_byte(wire, bytes[i], now_us);
}

gint64 rd6_sim_wire_next_us(const Rd6SimWire *wire)
{
    gint64 next_us = rd6_sim_adapter_next_us(&wire->adapter);

    next_us = MIN(next_us, MIN(next_request_us(wire), next_other_us(wire)));
    for (gsize i = 0; i < wire->unit_count; i++)
        next_us = MIN(next_us, next_ask_us(wire, &wire->units[i]));
    return next_us;
}
