/* Reading, writing and saving the unit's parameters, and setting its zero. */
#include "control/drive-private.h"

#include "base/number.h"
#include "device/kinematics.h"
#include "device/registers.h"

#define PRESET_WAIT_US RD6_MS(1000)
/* In pulses. A wide position window must not let a preset that was ignored pass. */
#define MAX_PRESET_DRIFT 16

static void update_unsaved(Rd6Drive *drive)
{
    drive->now.unsaved = drive->written & rd6_params_differences(&drive->now.params, &drive->saved);
}

/* The flash cannot be read, so whatever we did not write is taken to be saved. */
void rd6_machine_data_accept(Rd6Drive *drive, const Rd6Params *params)
{
    for (Rd6ParamId id = 0; id < params->model->n_params; id++) {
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

    if (!rd6_snapshot_allows(&drive->now, RD6_NEED_PARAMS, error) ||
        !rd6_exchange_read(drive, &read, error))
        return FALSE;

    Rd6Params params = rd6_registers_params(read.words);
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
    gint64 before = drive->now.params.value[id];

    drive->written |= RD6_PARAM_BIT(id);
    if (!rd6_exchange_write(drive, rd6_registers_param(id)->address, rd6_registers_param(id)->type,
                            value, in_doubt, error)) {
        drive->must_identify |= *in_doubt;
        return FALSE;
    }
    drive->now.params.value[id] = value;
    update_unsaved(drive);
    if (value != before)
        rd6_drive_emit(drive, RD6_EVENT_PARAMETER, id, before, value);
    rd6_motion_replan(drive);
    return TRUE;
}

static gboolean read_wrong_params(Rd6Drive *drive, Rd6ParamSet *wrong, GError **error)
{
    drive->wants_whole_reading = TRUE;
    if (!rd6_polling_read(drive, error))
        return FALSE;
    *wrong = rd6_params_from_wrong_list(drive->now.model, drive->now.reading.wrong_list);
    return TRUE;
}

gboolean rd6_drive_check_wrong_params(Rd6Drive *drive, Rd6ParamSet ignored, GError **error)
{
    Rd6ParamSet wrong;

    if (!read_wrong_params(drive, &wrong, error))
        return FALSE;
    if (wrong == 0)
        rd6_commands_clear_own_alarms(drive);
    if ((wrong & ~ignored) == 0)
        return TRUE;

    Rd6ParamId id = (Rd6ParamId)g_bit_nth_lsf(wrong & ~ignored, -1);
    return rd6_fail(error, RD6_ERROR_ALARM,
                    _("The unit reports %s=%s as wrong. Correct the value, then reset the alarm."),
                    rd6_param(drive->now.model, id)->key,
                    rd6_integer_text(drive->now.params.value[id]).text);
}

/* The unit's own ranges may be narrower than the guide's. */
static gboolean write_accepted_value(Rd6Drive *drive, Rd6ParamId id, gint64 value,
                                     gboolean *in_doubt, GError **error)
{
    Rd6ParamSet wrong = rd6_params_from_wrong_list(drive->now.model, drive->now.reading.wrong_list);
    gboolean was_wrong = (wrong & RD6_PARAM_BIT(id)) != 0;
    gboolean had_alarm = (drive->now.reading.alarms & RD6_ALARM_MACHINE_DATA) != 0;
    gint64 before = drive->now.params.value[id];

    rd6_commands_provoke_alarms(
        drive,
        RD6_ALARM_MACHINE_DATA |
            (id == rd6_param_id(drive->now.model, RD6_ROLE_PRESET) ? RD6_ALARM_WATCHDOG : 0),
        RD6_FLASH_PAUSE_US);
    if (!write_value(drive, id, value, in_doubt, error))
        return FALSE;
    *in_doubt = !read_wrong_params(drive, &wrong, error);
    /* Not every parameter has a bit in the list. */
    if (!*in_doubt && wrong == 0 && !had_alarm &&
        (drive->now.reading.alarms & RD6_ALARM_MACHINE_DATA))
        wrong = RD6_PARAM_BIT(id);
    if (*in_doubt || was_wrong || !(wrong & RD6_PARAM_BIT(id)))
        return !*in_doubt;

    gboolean restored = write_value(drive, id, before, in_doubt, error);
    *in_doubt = !restored;
    if (!restored)
        return FALSE;
    rd6_commands_clear_own_alarms(drive);
    return rd6_fail(
        error, RD6_ERROR_REFUSED,
        _("The unit reports %s=%s as wrong, so it was set back to %s. Try another value."),
        rd6_param(drive->now.model, id)->key, rd6_integer_text(value).text,
        rd6_integer_text(before).text);
}

/* In new coordinates an old target is another place, to which the unit might go. */
static gboolean prepare_new_coordinates(Rd6Drive *drive, GError **error)
{
    if (!rd6_motion_withdraw_target(drive, error) ||
        !rd6_polling_require(drive, RD6_NEED_STANDSTILL, error))
        return FALSE;
    drive->now.has_target = FALSE;
    drive->tracking.target_left = TRUE;
    drive->standstill = (Rd6Standstill){0};
    return TRUE;
}

gboolean rd6_drive_write_param(Rd6Drive *drive, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                               GError **error)
{
    gboolean moves_zero = (rd6_param(drive->now.model, id)->flags & RD6_PARAM_MOVES_ZERO) != 0;
    gboolean unused;

    if (in_doubt == NULL)
        in_doubt = &unused;
    *in_doubt = FALSE;
    if (id == rd6_param_id(drive->now.model, RD6_ROLE_PRESET))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The preset re-zeroes the axis, so it is set on its own."));
    if (!rd6_polling_require(drive, moves_zero ? RD6_NEED_STANDSTILL : RD6_NEED_CONTROL, error) ||
        !check_value(drive, id, value, error) ||
        (moves_zero && !prepare_new_coordinates(drive, error)) ||
        !write_accepted_value(drive, id, value, in_doubt, error))
        return FALSE;

    /* The unit may have converted other values to a new scaling. */
    *in_doubt = moves_zero && !rd6_drive_read_params(drive, error);
    return !*in_doubt;
}

/* Each of these commands may write the flash, and change what the unit holds. A unit that is deaf
 * meanwhile may trip its own watchdog. */
static gboolean pulse_and_read(Rd6Drive *drive, guint bit, Rd6Effect effect, GError **error)
{
    rd6_exchange_expect_flash_pause(drive);
    rd6_commands_provoke_alarms(drive, RD6_ALARM_WATCHDOG, RD6_FLASH_PAUSE_US);
    gboolean done =
        rd6_word_pulse(drive, bit, effect, error) && rd6_drive_read_params(drive, error);

    drive->must_identify |= !done;
    if (!done || !rd6_polling_require(drive, RD6_NEED_CONTROL, error))
        return FALSE;
    rd6_commands_clear_own_alarms(drive);
    return TRUE;
}

gboolean rd6_drive_save_params(Rd6Drive *drive, GError **error)
{
    /* A unit that pauses to write its flash could not be stopped meanwhile. */
    if (!rd6_polling_require(drive, RD6_NEED_STANDSTILL, error) ||
        !rd6_drive_check_wrong_params(drive, 0, error) ||
        !pulse_and_read(drive, RD6_CONTROL_SAVE, NULL, error))
        return FALSE;
    if (drive->now.reading.alarms & RD6_ALARM_FLASH) {
        g_autofree char *explanation =
            rd6_alarms_explain(drive->now.model->alarms, RD6_ALARM_FLASH);
        return rd6_fail(error, RD6_ERROR_ALARM, "%s", explanation);
    }
    drive->saved = drive->now.params;
    drive->written = drive->now.unsaved = 0;
    rd6_drive_emit(drive, RD6_EVENT_SAVED, 0, 0, 0);
    return TRUE;
}

static Rd6ParamSet differences_from_defaults(Rd6Drive *drive)
{
    Rd6Params factory = rd6_params_factory(drive->now.model);

    return rd6_params_differences(&drive->now.params, &factory) &
           ~(rd6_params_with_role(drive->now.model, RD6_ROLE_OFFSET) |
             rd6_params_with_role(drive->now.model, RD6_ROLE_PRESET));
}

static gboolean holds_defaults(Rd6Drive *drive)
{
    return differences_from_defaults(drive) == 0;
}

/* The guide is of two minds on whether defaults and the preset are saved by themselves, so both
 * count as unsaved until Save. */
gboolean rd6_drive_load_defaults(Rd6Drive *drive, GError **error)
{
    if (!rd6_polling_require(drive, RD6_NEED_STANDSTILL, error) ||
        !prepare_new_coordinates(drive, error))
        return FALSE;
    drive->written =
        rd6_params_all(drive->now.model) & ~rd6_params_with_role(drive->now.model, RD6_ROLE_OFFSET);
    if (!pulse_and_read(drive, RD6_CONTROL_DEFAULTS, holds_defaults, error))
        return FALSE;
    if (!holds_defaults(drive)) {
        Rd6ParamId id = (Rd6ParamId)g_bit_nth_lsf(differences_from_defaults(drive), -1);
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit did not load the defaults: %s is %s, and its default is %s. "
                          "Write the values that you need, or restore a backup."),
                        rd6_param(drive->now.model, id)->key,
                        rd6_integer_text(drive->now.params.value[id]).text,
                        rd6_integer_text(rd6_param(drive->now.model, id)->factory).text);
    }
    rd6_drive_emit(drive, RD6_EVENT_DEFAULTS, 0, 0, 0);
    return TRUE;
}

static gboolean is_at_preset(Rd6Drive *drive)
{
    const Rd6Params *params = &drive->now.params;

    return ABS(drive->now.reading.position - rd6_params_get(params, RD6_ROLE_PRESET)) <=
           MIN(rd6_arrival_tolerance(params), MAX_PRESET_DRIFT) + 1;
}

static gboolean wait_for_position(Rd6Drive *drive, gint64 value, GError **error)
{
    gint64 deadline_us = rd6_drive_now_us(drive) + PRESET_WAIT_US;

    while (!is_at_preset(drive)) {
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
        !check_value(drive, rd6_param_id(drive->now.model, RD6_ROLE_PRESET), value, error) ||
        !prepare_new_coordinates(drive, error))
        return FALSE;

    gint32 before = drive->now.reading.position;
    rd6_exchange_expect_flash_pause(drive);
    gboolean written = write_accepted_value(drive, rd6_param_id(drive->now.model, RD6_ROLE_PRESET),
                                            value, &in_doubt, &cause);
    if (written && pulse_and_read(drive, RD6_CONTROL_PRESET, is_at_preset, &cause) &&
        wait_for_position(drive, value, &cause)) {
        drive->standstill = (Rd6Standstill){0};
        drive->now.moving = FALSE;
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
