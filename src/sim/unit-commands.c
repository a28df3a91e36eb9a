/* The commands that act on a unit. */
#include "base/number.h"
#include "model/registry.h"
#include "sim/command-tables.h"
#include "sim/control-word.h"
#include "sim/dp-devices.h"

#include <string.h>

#define MIN_PITCH_MM 0.001

static void switch_power(const Rd6SimCall *call, gboolean on)
{
    if (!on)
        rd6_sim_adapter_cut(&call->wire->adapter, call->unit, call->now_us);
    rd6_sim_unit_set_power(call->unit, on);
}

static gboolean run_power_cycle(const Rd6SimCall *call, GError **error)
{
    switch_power(call, FALSE);
    switch_power(call, TRUE);
    return TRUE;
}

static gboolean run_power(const Rd6SimCall *call, GError **error)
{
    gboolean on = FALSE;

    if (!rd6_sim_parse_pair(call->arguments[0], "off", "on", &on, error))
        return FALSE;
    switch_power(call, on);
    return TRUE;
}

static gboolean run_switch(const Rd6SimCall *call, GError **error)
{
    return rd6_sim_parse_pair(call->arguments[0], "off", "on",
                              G_STRUCT_MEMBER_P(call->unit, call->member), error);
}

static gboolean run_lead_screw(const Rd6SimCall *call, GError **error)
{
    Rd6SimAxis *axis = &call->unit->axis;
    double pitch = 0, length = 0, carriage = 0;

    if (!rd6_parse_decimal(call->arguments[0], &pitch, error) ||
        !rd6_parse_decimal(call->arguments[1], &length, error) ||
        !rd6_parse_decimal(call->arguments[2], &carriage, error))
        return FALSE;
    if (ABS(pitch) < MIN_PITCH_MM || carriage <= 0 || carriage >= length) {
        return rd6_fail(
            error, RD6_ERROR_INVALID,
            _("The pitch cannot be 0, and the carriage must be between the hard stops."));
    }
    axis->screw = (Rd6SimScrew){pitch, length, axis->shaft - carriage / pitch};
    return TRUE;
}

static gboolean run_alarm(const Rd6SimCall *call, GError **error)
{
    const Rd6Bit *alarms = call->unit->truth.params.model->alarms;
    const char *keys[17] = {NULL};
    const char *lasting = call->arguments[1];
    gboolean on = TRUE;
    guint index = 0;

    for (guint i = 0; alarms[i].mask != 0; i++)
        keys[i] = alarms[i].key;
    if (!rd6_sim_parse_choice(call->arguments[0], keys, &index, error) ||
        (lasting != NULL && !rd6_sim_parse_pair(lasting, "off", "on", &on, error)))
        return FALSE;

    guint16 mask = alarms[index].mask;
    if (on)
        rd6_sim_unit_raise(call->unit, mask);
    if (on && lasting != NULL)
        call->unit->alarm_causes |= mask;
    else
        call->unit->alarm_causes &= (guint16)~mask;
    return TRUE;
}

static gboolean run_position(const Rd6SimCall *call, GError **error)
{
    gint64 position = 0;

    if (!rd6_sim_parse_range(call->arguments[0], G_MININT32, G_MAXINT32, &position, error))
        return FALSE;
    rd6_sim_unit_turn_to(call->unit, position);
    return TRUE;
}

static gboolean run_model(const Rd6SimCall *call, GError **error)
{
    static const char *const models[] = {"rd6", "rd5", "rd1xa", "other", NULL};
    guint index = 0;

    if (!rd6_sim_parse_choice(call->arguments[0], models, &index, error))
        return FALSE;
    call->unit->model = index;
    return TRUE;
}

static gboolean run_profibus(const Rd6SimCall *call, GError **error)
{
    static const char *const keys[] = {"rd6", "rd5", "rd53", "hx58", "mem-bus", NULL};
    static const Rd6SimDpDevice *const devices[] = {
        &rd6_sim_dp_rd6, &rd6_sim_dp_rd5, &rd6_sim_dp_rd5, &rd6_sim_dp_hx58, &rd6_sim_dp_mem_bus};
    const char *order = call->arguments[1] != NULL ? call->arguments[1] : "usual";
    Rd6SimUnit *unit = call->unit;
    gboolean swapped = FALSE;
    guint index = 0;

    if (!rd6_sim_parse_choice(call->arguments[0], keys, &index, error) ||
        !rd6_sim_parse_pair(order, "usual", "swapped", &swapped, error))
        return FALSE;
    for (gsize i = 0; i < call->wire->unit_count; i++) {
        if (call->wire->units[i].line.node > RD6_MAX_PROFIBUS_NODE)
            return rd6_fail(error, RD6_ERROR_INVALID,
                            _("On Profibus, the node address must be from 0 to %d."),
                            RD6_MAX_PROFIBUS_NODE);
    }
    unit->slave = (Rd6SimDpSlave){devices[index], strcmp(keys[index], "rd53") == 0, swapped};
    unit->line.protocol = call->wire->pace.protocol = RD6_PROTOCOL_PROFIBUS;
    unit->boot.fitted = FALSE;
    unit->truth.flash = rd6_params_factory(
        rd6_model_on(rd6_model_by_key(devices[index]->model), RD6_PROTOCOL_PROFIBUS));
    run_power_cycle(call, error);
    unit->deaf_until_us = 0;
    return TRUE;
}

static gboolean run_spin(const Rd6SimCall *call, GError **error)
{
    gint64 rpm = 0;

    if (rd6_model_can(call->unit->truth.params.model, RD6_CAN_MOVE, NULL))
        return rd6_fail(error, RD6_ERROR_INVALID, _("Only an encoder's shaft can be spun."));
    if (!rd6_sim_parse_range(call->arguments[0], -6000, 6000, &rpm, error))
        return FALSE;
    call->unit->spin_rpm = (double)rpm;
    return TRUE;
}

static gboolean run_line(const Rd6SimCall *call, GError **error)
{
    Rd6Settings line = call->unit->line;
    gint64 baud = 0;

    if (!rd6_sim_parse_range(call->arguments[0], 0, G_MAXINT32, &baud, error) ||
        !rd6_parity_by_key(call->arguments[1], &line.parity, error))
        return FALSE;
    line.baud = (guint)baud;
    if (!rd6_settings_check(&line, error))
        return FALSE;
    call->unit->line = line;
    return TRUE;
}

static gboolean run_time(const Rd6SimCall *call, GError **error)
{
    return rd6_sim_parse_pause(call->arguments[0], G_STRUCT_MEMBER_P(call->unit, call->member),
                               error);
}

static gboolean run_firmware(const Rd6SimCall *call, GError **error)
{
    if (strcmp(call->arguments[0], "none") == 0) {
        call->unit->boot.has_firmware = FALSE;
        return run_power_cycle(call, error);
    }
    if (!rd6_sim_parse_version(call->arguments[0], &call->unit->boot.version))
        return rd6_fail(error, RD6_ERROR_INVALID, _("Give a version such as 1.3, or “none”."));
    rd6_sim_unit_start_firmware(call->unit);
    return TRUE;
}

static gboolean run_upgrade_cut(const Rd6SimCall *call, GError **error)
{
    gboolean power = FALSE;
    gint64 blocks = 0;

    if (!rd6_sim_parse_pair(call->arguments[0], "cable", "power", &power, error) ||
        !rd6_sim_parse_range(call->arguments[1], 1, G_MAXINT32, &blocks, error))
        return FALSE;
    call->unit->boot.cut = power ? RD6_SIM_CUT_POWER : RD6_SIM_CUT_CABLE;
    call->unit->boot.cut_after = (guint)blocks;
    return TRUE;
}

static gboolean run_address(const Rd6SimCall *call, GError **error)
{
    const char *manner = call->arguments[1] != NULL ? call->arguments[1] : "turns";
    gint64 node = 0;

    if (!rd6_sim_parse_range(call->arguments[0], 1, RD6_MAX_NODE, &node, error) ||
        !rd6_sim_parse_pair(manner, "turns", "collide", &call->unit->collides, error))
        return FALSE;
    call->unit->line.node = (guint)node;
    return TRUE;
}

static gboolean run_busy(const Rd6SimCall *call, GError **error)
{
    Rd6SimUnit *unit = call->unit;
    gint64 span_us = 0;
    gint64 writes = 0;

    if (!rd6_sim_parse_pause(call->arguments[0], &span_us, error) ||
        (call->arguments[1] != NULL &&
         !rd6_sim_parse_range(call->arguments[1], 0, G_MAXINT32, &writes, error)))
        return FALSE;
    unit->busy = (Rd6SimBusy){span_us, writes, writes == 0 ? call->now_us + span_us : 0};
    return TRUE;
}

static gboolean run_plc(const Rd6SimCall *call, GError **error)
{
    gint64 target = 0;

    if (strcmp(call->arguments[0], "stop") == 0) {
        rd6_sim_control_plc_stop(call->unit);
        return TRUE;
    }
    if (!rd6_sim_parse_range(call->arguments[0], G_MININT32, G_MAXINT32, &target, error))
        return FALSE;
    rd6_sim_control_plc_move(call->unit, (gint32)target);
    return TRUE;
}

/* Any value that fits the parameter's registers. */
static gboolean parse_value(const Rd6SimUnit *unit, const char *word, Rd6ParamId id, gint64 *value,
                            GError **error)
{
    Rd6Type type =
        rd6_model_block(unit->truth.params.model, unit->line.protocol, RD6_BLOCK_PARAMETERS)
            .locations[id]
            .type;

    return rd6_sim_parse_range(word, type == RD6_TYPE_I32 ? G_MININT32 : 0,
                               type == RD6_TYPE_U16 ? G_MAXUINT16 : G_MAXINT32, value, error);
}

static gboolean run_parameter(const Rd6SimCall *call, GError **error)
{
    Rd6SimTruth *truth = &call->unit->truth;
    Rd6ParamId id = 0;

    if (!rd6_param_by_key(call->unit->truth.params.model, call->arguments[0], &id, error) ||
        !parse_value(call->unit, call->arguments[1], id, &truth->params.value[id], error))
        return FALSE;
    truth->flash.value[id] = truth->params.value[id];
    rd6_sim_unit_raise(call->unit, rd6_sim_unit_alarm_causes(call->unit));
    return TRUE;
}

static gboolean run_range(const Rd6SimCall *call, GError **error)
{
    Rd6SimRange range = {.is_set = TRUE};
    Rd6ParamId id = 0;

    if (!rd6_param_by_key(call->unit->truth.params.model, call->arguments[0], &id, error) ||
        !parse_value(call->unit, call->arguments[1], id, &range.min, error) ||
        !parse_value(call->unit, call->arguments[2], id, &range.max, error))
        return FALSE;
    if (range.min > range.max)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The minimum is above the maximum."));
    call->unit->ranges[id] = range;
    rd6_sim_unit_raise(call->unit, rd6_sim_unit_alarm_causes(call->unit));
    return TRUE;
}

static gboolean run_quirk(const Rd6SimCall *call, GError **error)
{
    const char *state = call->arguments[1] != NULL ? call->arguments[1] : "on";
    guint quirk = 0;

    return rd6_sim_parse_choice(call->arguments[0], rd6_sim_quirk_keys, &quirk, error) &&
           rd6_sim_parse_pair(state, "off", "on", &call->unit->quirks[quirk], error);
}

const Rd6SimCommand rd6_sim_unit_commands[] = {
    {"power-cycle", "", 0, 0, run_power_cycle, N_("Switch the unit off and on")},
    {"power", "on|off", 1, 1, run_power, N_("Switch the unit on or off")},
    {"jam", "on|off", 1, 1, run_switch, N_("Block the shaft"), offsetof(Rd6SimUnit, axis.jammed)},
    {"lead-screw", "PITCH LENGTH AT", 3, 3, run_lead_screw,
     N_("Fit a lead screw with hard stops, in mm")},
    {"alarm", "KEY [on|off]", 1, 2, run_alarm, N_("Raise an alarm; with “on”, its cause persists")},
    {"position", "N", 1, 1, run_position, N_("Turn the shaft by hand")},
    {"model", "rd6|rd5|rd1xa|other", 1, 1, run_model, N_("Behave like another device")},
    {"profibus", "MODEL [swapped]", 1, 2, run_profibus,
     N_("Become a Profibus slave of this model")},
    {"spin", "RPM", 1, 1, run_spin, N_("Turn an encoder’s shaft at this speed")},
    {"line", "BAUD none|even|odd", 2, 2, run_line, N_("Set the unit’s baud rate and parity")},
    {"delay", "MS", 1, 1, run_time, N_("Delay each reply by this time"),
     offsetof(Rd6SimUnit, delay_us)},
    {"flash-pause", "MS", 1, 1, run_time, N_("Stay silent for this time after a save"),
     offsetof(Rd6SimUnit, flash_pause_us)},
    {"bootloader", "on|off", 1, 1, run_switch, N_("Ask for XMODEM after power returns"),
     offsetof(Rd6SimUnit, boot.fitted)},
    {"firmware", "MAJOR.MINOR|none", 1, 1, run_firmware, N_("Install or erase the firmware")},
    {"upgrade-loses", "on|off", 1, 1, run_switch, N_("Lose parameters in an upgrade"),
     offsetof(Rd6SimUnit, boot.loses_params)},
    {"upgrade-cut", "power|cable BLOCKS", 2, 2, run_upgrade_cut,
     N_("Interrupt the next firmware transfer")},
    {"address", "N [turns|collide]", 1, 2, run_address, N_("Reply at another node address")},
    {"deaf", "MS", 1, 1, run_time, N_("Ignore requests this long after each reply"),
     offsetof(Rd6SimUnit, deaf_after_reply_us)},
    {"busy", "MS [WRITES]", 1, 2, run_busy, N_("Reply with exception 06 for this long")},
    {"plc", "TARGET|stop", 1, 1, run_plc, N_("Let the PLC move or stop the axis")},
    {"parameter", "NAME VALUE", 2, 2, run_parameter, N_("Set and save a parameter")},
    {"range", "NAME MIN MAX", 3, 3, run_range, N_("Change the values that the unit accepts")},
    {"quirk", "QUIRK [on|off]", 1, 2, run_quirk, N_("Follow another interpretation of the guide")},
    {"status-lag", "MS", 1, 1, run_time, N_("Show a start this much later in the status word"),
     offsetof(Rd6SimUnit, status_lag_us)},
    {NULL},
};
