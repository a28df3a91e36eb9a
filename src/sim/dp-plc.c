#include "sim/dp-plc.h"

#include "model/profibus.h"

#define STROKE_US RD6_MS(4000)
#define PULSE_US RD6_MS(400)

typedef enum {
    FIRST_DIAGNOSIS,
    SET_PRM,
    CHECK_CFG,
    SECOND_DIAGNOSIS,
    EXCHANGE,
} Step;

static Rd6Bytes project_prm(const Rd6SimUnit *unit)
{
    Rd6Params params = rd6_params_factory(unit->truth.params.model);
    Rd6Bytes prm = rd6_params_to_prm(&params);

    rd6_bytes_put(&prm, RD6_PRM_FLAGS, 1, RD6_PRM_LOCK | RD6_PRM_WATCHDOG_ON);
    rd6_bytes_put(&prm, RD6_PRM_WATCHDOG_1, 2, 2 << 8 | 100);
    rd6_bytes_put(&prm, RD6_PRM_EARLIEST_REPLY, 1, RD6_DP_EARLIEST_REPLY_BITS);
    rd6_bytes_put(&prm, RD6_PRM_IDENT, 2, unit->slave.device->ident);
    return prm;
}

static Rd6Bytes program_outputs(const Rd6SimUnit *unit, gint64 running_us)
{
    const Rd6Model *model = unit->truth.params.model;
    Rd6Block commands = rd6_model_block(model, RD6_PROTOCOL_PROFIBUS, RD6_BLOCK_COMMANDS);
    gint64 phase = running_us % STROKE_US / PULSE_US;
    Rd6Bytes outputs = {unit->slave.outputs.length};

    if (commands.count == 0)
        return outputs;

    guint word = RD6_CONTROL_NO_EMERGENCY | (phase == 0 ? RD6_CONTROL_RESET : RD6_CONTROL_RUN) |
                 (phase == 2 ? RD6_CONTROL_START : 0);
    gint64 turns = running_us / STROKE_US % 2 == 0 ? 2 : 0;
    rd6_dp_put(model->profibus, &commands.locations[RD6_COMMAND_CONTROL_WORD], &outputs, 0, word);
    rd6_bytes_put(&outputs, 4, 4, turns * rd6_params_get(&unit->truth.params, RD6_ROLE_SCALING));
    rd6_bytes_put(&outputs, RD6_CHANNEL_NUMBER, 1, model->profibus->idle_index);
    return outputs;
}

static gboolean must_start_again(const Rd6SimUnit *unit, Step step)
{
    return !unit->powered || (step > SET_PRM && (unit->slave.state == RD6_SIM_WAITS_FOR_PRM ||
                                                 unit->slave.owner != RD6_SIM_PLC_ADDRESS));
}

Rd6Telegram rd6_sim_dp_plc_next(Rd6SimDpPlc *plc, const Rd6SimUnit *units, gsize count,
                                gint64 now_us)
{
    static const guint8 saps[] = {RD6_DP_DIAGNOSIS, RD6_DP_SET_PRM, RD6_DP_CHECK_CFG,
                                  RD6_DP_DIAGNOSIS, RD6_DP_NO_SAP};
    gsize turn = plc->turn++ % (count + 1);

    if (turn == count)
        return (Rd6Telegram){RD6_TELEGRAM_TOKEN, RD6_SIM_PLC_ADDRESS, RD6_SIM_PLC_ADDRESS};

    const Rd6SimUnit *unit = &units[turn];
    __typeof__(plc->units[0]) *state = &plc->units[turn];
    if (must_start_again(unit, state->step))
        state->step = FIRST_DIAGNOSIS;
    state->count_bits = state->step == FIRST_DIAGNOSIS
                            ? RD6_DP_COUNT_BIT
                            : (state->count_bits ^ RD6_DP_COUNT_BIT) | RD6_DP_COUNT_VALID;

    Rd6Telegram request = {
        .to = (guint8)unit->line.node,
        .from = RD6_SIM_PLC_ADDRESS,
        .code = RD6_DP_REQUEST | state->count_bits | RD6_DP_SEND_AND_ASK,
        .to_sap = saps[state->step],
        .from_sap = state->step == EXCHANGE ? RD6_DP_NO_SAP : RD6_DP_MASTER_SAP,
    };
    if (state->step == SET_PRM)
        request.data = project_prm(unit);
    else if (state->step == CHECK_CFG)
        request.data = unit->slave.device->cfg;
    if (state->step == EXCHANGE) {
        request.data = program_outputs(unit, now_us - state->since_us);
    } else {
        state->step++;
        state->since_us = now_us;
    }
    return request;
}
