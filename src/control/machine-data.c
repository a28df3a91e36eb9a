/* Reading, writing and saving the unit's parameters, and setting its zero. */
#include "control/drive-private.h"

#include "base/number.h"
#include "device/kinematics.h"

#define PRESET_WAIT_US RD6_MS(1000)

static void update_unsaved(Rd6Drive *drive)
{
    drive->now.unsaved = drive->written & rd6_params_differences(&drive->now.params, &drive->saved);
}

/* The flash cannot be read, so whatever we did not write is taken to be saved. */
void rd6_machine_data_accept(Rd6Drive *drive, const Rd6Params *params)
{
    for (Rd6ParamId id = 0; id < RD6_N_PARAMS; id++) {
        if (!(drive->written & RD6_PARAM_BIT(id)))
            drive->saved.value[id] = params->value[id];
    }
    drive->now.params = *params;
    drive->now.has_params = TRUE;
    drive->params_read_us = rd6_drive_now_us(drive);
    update_unsaved(drive);
}

gboolean rd6_drive_read_params(Rd6Drive *drive, GError **error)
{
    Rd6Request read = {RD6_READ_HOLDING, 0, RD6_PARAMETER_REGISTERS};

    if (!rd6_snapshot_allows(&drive->now, RD6_NEED_RD6, error) ||
        !rd6_exchange_read(drive, &read, error))
        return FALSE;

    Rd6Params params = rd6_params_decode(read.words);
    rd6_machine_data_accept(drive, &params);
    return TRUE;
}

static gboolean check_value(Rd6Drive *drive, Rd6ParamId id, gint64 value, GError **error)
{
    Rd6Params after = drive->now.params;

    if (!rd6_param_check(id, value, &after, error))
        return FALSE;

    after.value[id] = value;
    Rd6ParamSet broken = rd6_params_invalid(&after) & ~rd6_params_invalid(&drive->now.params);
    if (broken == 0)
        return TRUE;
    Rd6ParamId other = (Rd6ParamId)g_bit_nth_lsf(broken, -1);
    return rd6_param_check(other, after.value[other], &after, error);
}

static gboolean write_value(Rd6Drive *drive, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                            GError **error)
{
    const Rd6Param *param = rd6_param(id);
    gint64 before = drive->now.params.value[id];

    drive->written |= RD6_PARAM_BIT(id);
    if (!rd6_exchange_write(drive, param->address, param->type, value, in_doubt, error)) {
        drive->must_identify |= *in_doubt;
        return FALSE;
    }
    drive->now.params.value[id] = value;
    update_unsaved(drive);
    if (value != before)
        rd6_drive_emit(drive, RD6_EVENT_PARAMETER, id, before, value);
    if (param->flags & RD6_PARAM_MOVES_ZERO)
        drive->now.has_target = FALSE;
    rd6_motion_replan(drive);
    return TRUE;
}

gboolean rd6_drive_write_param(Rd6Drive *drive, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                               GError **error)
{
    gboolean moves_zero = (rd6_param(id)->flags & RD6_PARAM_MOVES_ZERO) != 0;
    gboolean unused;

    if (in_doubt == NULL)
        in_doubt = &unused;
    *in_doubt = FALSE;
    if (id == RD6_PARAM_PRESET)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The preset re-zeroes the axis, so it is set on its own."));
    return rd6_polling_require(drive, moves_zero ? RD6_NEED_STANDSTILL : RD6_NEED_CONTROL, error) &&
           check_value(drive, id, value, error) && write_value(drive, id, value, in_doubt, error);
}

/* Each of these commands may write the flash, and change what the unit holds. */
static gboolean pulse_and_read(Rd6Drive *drive, guint bit, GError **error)
{
    rd6_exchange_expect_flash_pause(drive);
    gboolean done = rd6_word_pulse(drive, bit, error) && rd6_drive_read_params(drive, error);

    drive->must_identify |= !done;
    return done && rd6_polling_require(drive, RD6_NEED_CONTROL, error);
}

gboolean rd6_drive_save_params(Rd6Drive *drive, GError **error)
{
    /* A unit that pauses to write its flash could not be stopped meanwhile. */
    if (!rd6_polling_require(drive, RD6_NEED_STANDSTILL, error) ||
        !pulse_and_read(drive, RD6_CONTROL_SAVE, error))
        return FALSE;
    if (drive->now.reading.alarms & RD6_ALARM_FLASH) {
        g_autofree char *explanation = rd6_alarms_explain(RD6_ALARM_FLASH);
        return rd6_fail(error, RD6_ERROR_ALARM, "%s", explanation);
    }
    drive->saved = drive->now.params;
    drive->written = drive->now.unsaved = 0;
    rd6_drive_emit(drive, RD6_EVENT_SAVED, 0, 0, 0);
    return TRUE;
}

/* The guide is of two minds on whether defaults and the preset are saved by themselves, so both
 * count as unsaved until Save. */
gboolean rd6_drive_load_defaults(Rd6Drive *drive, GError **error)
{
    if (!rd6_polling_require(drive, RD6_NEED_STANDSTILL, error))
        return FALSE;
    drive->written = RD6_PARAMS_ALL & ~RD6_PARAM_BIT(RD6_PARAM_OFFSET);
    drive->now.has_target = FALSE;
    if (!pulse_and_read(drive, RD6_CONTROL_DEFAULTS, error))
        return FALSE;
    rd6_drive_emit(drive, RD6_EVENT_DEFAULTS, 0, 0, 0);
    return TRUE;
}

static gboolean wait_for_position(Rd6Drive *drive, gint64 value, GError **error)
{
    gint64 deadline_us = rd6_drive_now_us(drive) + PRESET_WAIT_US;

    while (ABS(drive->now.reading.position - value) >
           rd6_arrival_tolerance(&drive->now.params) + 1) {
        if (rd6_drive_now_us(drive) >= deadline_us) {
            return rd6_fail(error, RD6_ERROR_REFUSED, _("The position reads %s, not %s."),
                            rd6_integer_text(drive->now.reading.position).text,
                            rd6_integer_text(value).text);
        }
        if (!rd6_polling_read(drive, error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_drive_set_preset(Rd6Drive *drive, gint64 value, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gboolean in_doubt = FALSE;

    if (!rd6_polling_require(drive, RD6_NEED_STANDSTILL, error) ||
        !check_value(drive, RD6_PARAM_PRESET, value, error))
        return FALSE;

    gint32 before = drive->now.reading.position;
    rd6_exchange_expect_flash_pause(drive);
    gboolean written = write_value(drive, RD6_PARAM_PRESET, value, &in_doubt, &cause);
    if (written && pulse_and_read(drive, RD6_CONTROL_PRESET, &cause) &&
        wait_for_position(drive, value, &cause)) {
        rd6_drive_emit(drive, RD6_EVENT_PRESET, 0, before, value);
        return TRUE;
    }
    if (!written && !in_doubt)
        return rd6_fail_with(error, &cause);
    return rd6_fail(error, (Rd6Error)cause->code,
                    _("Setting the preset did not finish, so the zero and the limit switches may "
                      "be wrong. Set it again before you move. %s"),
                    cause->message);
}
