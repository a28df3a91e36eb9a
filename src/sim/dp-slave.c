#include "sim/dp-slave.h"

static void set_outputs(Rd6SimUnit *unit, const Rd6Bytes *outputs)
{
    Rd6SimDpSlave *slave = &unit->slave;
    Rd6Bytes before = slave->outputs;

    slave->outputs = slave->cleared ? (Rd6Bytes){outputs->length} : *outputs;
    slave->device->take_outputs(unit, &before, &slave->outputs);
}

static void stop_exchange(Rd6SimUnit *unit, Rd6SimDpState state)
{
    Rd6SimDpSlave *slave = &unit->slave;

    if (slave->state == RD6_SIM_EXCHANGES) {
        set_outputs(unit, &(Rd6Bytes){slave->outputs.length});
        if (slave->device->lose_master != NULL)
            slave->device->lose_master(unit);
    }
    slave->state = state;
}

static void leave(Rd6SimUnit *unit)
{
    stop_exchange(unit, RD6_SIM_WAITS_FOR_PRM);
}

static gint64 expiry_us(const Rd6SimDpSlave *slave)
{
    guint watchdog_ms = rd6_dp_prm_watchdog_ms(&slave->prm);

    if (slave->state == RD6_SIM_WAITS_FOR_PRM || watchdog_ms == 0)
        return G_MAXINT64;
    return slave->fed_us + RD6_MS(watchdog_ms);
}

void rd6_sim_advance(Rd6SimUnit *unit, gint64 time_us)
{
    if (expiry_us(&unit->slave) <= time_us) {
        rd6_sim_unit_advance(unit, expiry_us(&unit->slave));
        leave(unit);
    }
    rd6_sim_unit_advance(unit, time_us);
}

static gboolean is_owner(const Rd6SimDpSlave *slave, const Rd6Telegram *request)
{
    return slave->state != RD6_SIM_WAITS_FOR_PRM && slave->owner == request->from;
}

static guint32 alarms_to_tell(const Rd6SimUnit *unit)
{
    return unit->slave.device->add_diagnosis != NULL ? unit->alarm_causes : 0;
}

static Rd6Bytes diagnose(Rd6SimUnit *unit)
{
    Rd6SimDpSlave *slave = &unit->slave;
    gboolean is_free = slave->state == RD6_SIM_WAITS_FOR_PRM;
    Rd6Bytes diagnosis = {0};

    slave->told = alarms_to_tell(unit);
    rd6_bytes_put(&diagnosis, 0, 3,
                  RD6_DIAG_ALWAYS | slave->faults | (is_free ? RD6_DIAG_WANTS_PRM : 0) |
                      (slave->state != RD6_SIM_EXCHANGES ? RD6_DIAG_NOT_READY : 0) |
                      (slave->told != 0 ? RD6_DIAG_EXTENDED : 0) |
                      (expiry_us(slave) != G_MAXINT64 ? RD6_DIAG_WATCHDOG_ON : 0));
    rd6_bytes_put(&diagnosis, RD6_DIAG_OWNER, 1, is_free ? RD6_DIAG_NO_OWNER : slave->owner);
    rd6_bytes_put(&diagnosis, RD6_DIAG_IDENT, 2, slave->device->ident);
    if (slave->device->add_diagnosis != NULL)
        slave->device->add_diagnosis(unit, &diagnosis);
    return diagnosis;
}

static void set_prm(Rd6SimUnit *unit, const Rd6Telegram *request)
{
    Rd6SimDpSlave *slave = &unit->slave;
    const Rd6Bytes *prm = &request->data;
    guint flags = rd6_bytes_get(prm, RD6_PRM_FLAGS, 1);

    if ((slave->state != RD6_SIM_WAITS_FOR_PRM && !is_owner(slave, request)) ||
        !(flags & (RD6_PRM_LOCK | RD6_PRM_UNLOCK)))
        return;
    leave(unit);
    if (flags & RD6_PRM_UNLOCK)
        return;

    unit->truth.start_ups++;
    slave->faults = RD6_DIAG_PRM_FAULT;
    if (prm->length < RD6_PRM_USER ||
        rd6_bytes_get(prm, RD6_PRM_IDENT, 2) != slave->device->ident ||
        ((flags & RD6_PRM_WATCHDOG_ON) && rd6_dp_prm_watchdog_ms(prm) == 0) ||
        !slave->device->take_prm(unit, prm))
        return;
    slave->faults = 0;
    slave->prm = *prm;
    slave->owner = request->from;
    slave->state = RD6_SIM_WAITS_FOR_CFG;
}

static void check_cfg(Rd6SimUnit *unit, const Rd6Telegram *request)
{
    Rd6SimDpSlave *slave = &unit->slave;
    guint inputs;

    if (!is_owner(slave, request))
        return;
    if (!slave->device->take_cfg(unit, &request->data)) {
        slave->faults = RD6_DIAG_CFG_FAULT;
        leave(unit);
        return;
    }
    slave->cfg = request->data;
    slave->state = RD6_SIM_EXCHANGES;
    rd6_dp_cfg_lengths(&slave->cfg, &inputs, &slave->outputs.length);
}

static void set_address(Rd6SimUnit *unit, const Rd6Bytes *data)
{
    if (data->length >= 4 && data->bytes[0] < RD6_DP_UNASSIGNED &&
        rd6_bytes_get(data, 1, 2) == unit->slave.device->ident)
        unit->line.node = data->bytes[0];
}

/* The inputs are those from before the outputs take effect. */
static Rd6DpOutcome exchange(Rd6SimUnit *unit, const Rd6Telegram *request, Rd6Bytes *inputs)
{
    Rd6SimDpSlave *slave = &unit->slave;

    if (slave->state != RD6_SIM_EXCHANGES || !is_owner(slave, request))
        return RD6_DP_SERVICE_CLOSED;
    if (request->data.length != slave->outputs.length) {
        leave(unit);
        return RD6_DP_SERVICE_CLOSED;
    }
    *inputs = slave->device->inputs(unit);
    set_outputs(unit, &request->data);
    return slave->told != alarms_to_tell(unit) ? RD6_DP_DATA_AND_NEWS : RD6_DP_DATA;
}

/* RD6_DP_NO_DATA stands for the short acknowledgement. */
static Rd6DpOutcome serve(Rd6SimUnit *unit, const Rd6Telegram *request, Rd6Bytes *data)
{
    Rd6SimDpSlave *slave = &unit->slave;

    if (request->from_sap != (request->to_sap == RD6_DP_NO_SAP ? RD6_DP_NO_SAP : RD6_DP_MASTER_SAP))
        return RD6_DP_SERVICE_CLOSED;
    switch (request->to_sap) {
    case RD6_DP_NO_SAP:
        return exchange(unit, request, data);
    case RD6_DP_DIAGNOSIS:
        *data = diagnose(unit);
        return RD6_DP_DATA;
    case RD6_DP_GET_CFG:
        *data = slave->cfg.length > 0 ? slave->cfg : slave->device->cfg;
        return RD6_DP_DATA;
    case RD6_DP_READ_INPUTS:
    case RD6_DP_READ_OUTPUTS:
        if (slave->state != RD6_SIM_EXCHANGES)
            return RD6_DP_SERVICE_CLOSED;
        *data =
            request->to_sap == RD6_DP_READ_INPUTS ? slave->device->inputs(unit) : slave->outputs;
        return RD6_DP_DATA;
    case RD6_DP_SET_PRM:
        set_prm(unit, request);
        return RD6_DP_NO_DATA;
    case RD6_DP_CHECK_CFG:
        check_cfg(unit, request);
        return RD6_DP_NO_DATA;
    case RD6_DP_SET_ADDRESS:
        if (!slave->device->can_set_address || slave->state != RD6_SIM_WAITS_FOR_PRM)
            return RD6_DP_SERVICE_CLOSED;
        set_address(unit, &request->data);
        return RD6_DP_NO_DATA;
    default:
        return RD6_DP_SERVICE_CLOSED;
    }
}

static void obey_global_control(Rd6SimUnit *unit, const Rd6Telegram *request)
{
    Rd6SimDpSlave *slave = &unit->slave;
    guint groups = rd6_bytes_get(&request->data, 1, 1);

    if (request->to_sap != RD6_DP_GLOBAL_CONTROL || request->data.length != 2 ||
        !is_owner(slave, request) || (groups != 0 && !(groups & slave->prm.bytes[RD6_PRM_GROUPS])))
        return;
    slave->cleared = (request->data.bytes[0] & RD6_DP_CONTROL_CLEAR) != 0;
    if (slave->state == RD6_SIM_EXCHANGES)
        set_outputs(unit, &slave->outputs);
}

static gboolean is_retry(const Rd6SimDpSlave *slave, const Rd6Telegram *request)
{
    return slave->counting && request->from == slave->request.from &&
           (request->code & RD6_DP_COUNT_VALID) &&
           !((request->code ^ slave->request.code) & RD6_DP_COUNT_BIT);
}

static gboolean answer(Rd6SimUnit *unit, const Rd6Telegram *request, gboolean has_room,
                       Rd6Telegram *reply)
{
    Rd6SimDpSlave *slave = &unit->slave;
    guint function = request->code & RD6_DP_CODE;

    if (function == RD6_DP_SEND || function == RD6_DP_SEND_LOW)
        obey_global_control(unit, request);
    if (function == RD6_DP_SEND || function == RD6_DP_SEND_LOW || request->to == RD6_DP_BROADCAST)
        return FALSE;

    *reply = (Rd6Telegram){RD6_TELEGRAM_ADDRESSED, request->from, request->to, RD6_DP_OK,
                           RD6_DP_NO_SAP,          RD6_DP_NO_SAP};
    if (function == RD6_DP_ASK_STATUS)
        return TRUE;
    if (function != RD6_DP_SEND_AND_ASK && function != RD6_DP_SEND_AND_ASK_LOW) {
        reply->code = RD6_DP_SERVICE_CLOSED;
        return TRUE;
    }
    if (!is_retry(slave, request)) {
        reply->code = (guint8)(has_room ? serve(unit, request, &reply->data) : RD6_DP_NO_RESOURCE);
        if (reply->code == RD6_DP_NO_DATA)
            reply->kind = RD6_TELEGRAM_ACKNOWLEDGE;
        if (reply->data.length > 0) {
            reply->to_sap = request->from_sap;
            reply->from_sap = request->to_sap;
        }
        slave->counting = TRUE;
        slave->request = *request;
        slave->reply = *reply;
    } else if (request->to_sap != slave->request.to_sap ||
               !rd6_bytes_equal(&request->data, &slave->request.data)) {
        unit->truth.miscounts++;
    }
    if (is_owner(slave, request))
        slave->fed_us = unit->time_us;
    *reply = slave->reply;
    return TRUE;
}

gboolean rd6_sim_dp_slave_is_whole(const Rd6SimFrame *frame)
{
    Rd6Telegram telegram;

    return rd6_telegram_decode(frame->bytes, frame->length, &telegram) == (gssize)frame->length;
}

gboolean rd6_sim_dp_slave_hear(Rd6SimUnit *unit, const Rd6SimFrame *heard, Rd6SimFaults *faults,
                               Rd6SimFrame *reply)
{
    Rd6Telegram request, telegram;

    if (rd6_telegram_decode(heard->bytes, heard->length, &request) <= 0 ||
        !rd6_telegram_is_request(&request) ||
        (request.to != unit->line.node && request.to != RD6_DP_BROADCAST))
        return FALSE;

    Rd6SimFault fault = rd6_sim_faults_next(faults, FALSE);
    unit->truth.requests += fault != RD6_SIM_FAULT_DROP_REQUEST;
    if (fault == RD6_SIM_FAULT_DROP_REQUEST ||
        !answer(unit, &request, fault != RD6_SIM_FAULT_EXCEPTION, &telegram))
        return FALSE;
    if (fault == RD6_SIM_FAULT_OTHER_NODE) {
        telegram.from = (guint8)(telegram.from % RD6_DP_UNASSIGNED + 1);
        telegram.data.bytes[0] ^= 0x55;
        fault = RD6_SIM_FAULT_NONE;
    }
    reply->start_us = unit->time_us + unit->delay_us;
    reply->length = (guint)rd6_telegram_encode(&telegram, reply->bytes);
    /* Nothing is left of a short acknowledgement that is damaged. */
    if (reply->length == 1 && (fault == RD6_SIM_FAULT_CRC || fault == RD6_SIM_FAULT_SHORT))
        return FALSE;
    return rd6_sim_faults_apply(faults, fault, reply);
}
