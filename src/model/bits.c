#include "model/bits.h"

#include "base/i18n.h"

/* The actuators share most of their alarms. */
/* clang-format off */
#define MEMORY_ALARMS \
    {RD6_ALARM_MACHINE_DATA, "machine-data-not-valid", N_("Machine data not valid"), \
     N_("A parameter is outside its range."), \
     N_("Correct the marked parameters, then reset the alarm.")}, \
    {RD6_ALARM_FLASH, "flash-memory-error", N_("Flash memory error"), \
     N_("The unit's memory has failed."), \
     N_("This alarm cannot be reset. If it returns after a power cycle, contact Lika.")}
#define COUNTING_ALARM \
    {RD6_ALARM_COUNTING, "counting-error", N_("Counting error"), \
     N_("The absolute encoder and the incremental encoder give different counts."), \
     N_("Reset the alarm. Check the position before you move the axis.")}
#define MOTION_ALARMS \
    {RD6_ALARM_FOLLOWING, "following-error", N_("Following error"), \
     N_("The following error exceeded its maximum."), \
     N_("Check that the axis is not jammed. Reduce the speed or the acceleration, then reset the " \
        "alarm.")}, \
    {RD6_ALARM_NOT_SYNCHRONIZED, "axis-not-synchronized", N_("Axis not synchronized"), \
     N_("The unit has an internal fault."), \
     N_("This alarm cannot be reset. If it returns after a power cycle, contact Lika.")}, \
    {RD6_ALARM_TARGET, "target-not-valid", N_("Target not valid"), \
     N_("The target is beyond a limit switch, or the unit accepts no negative target."), \
     N_("Reset the alarm and choose a target between the limit switches. If only negative " \
        "targets fail, set the preset so that the whole travel is positive.")}, \
    {RD6_ALARM_EMERGENCY, "emergency", N_("Emergency"), \
     N_("The unit has just been switched on, has received Emergency, or has another alarm."), \
     N_("Release the emergency, then reset the alarm.")}, \
    {RD6_ALARM_OVERCURRENT, "overcurrent", N_("Overcurrent"), \
     N_("The motor drew too much current."), \
     N_("Check that the axis is not jammed. Reduce the load, the acceleration or the deceleration, " \
        "then reset the alarm.")}, \
    {RD6_ALARM_ELECTRONICS_HOT, "electronics-overtemperature", N_("Electronics overtemperature"), \
     N_("The power stage is too hot."), \
     N_("Let the unit cool down. Check the ambient temperature, then reset the alarm.")}
#define MOTOR_HOT_ALARM \
    {RD6_ALARM_MOTOR_HOT, "motor-overtemperature", N_("Motor overtemperature"), \
     N_("The motor is too hot."), \
     N_("Let the unit cool down. Check the ambient temperature, then reset the alarm.")}
#define UNDERVOLTAGE_ALARM \
    {RD6_ALARM_UNDERVOLTAGE, "undervoltage", N_("Undervoltage"), \
     N_("The supply voltage was too low."), \
     N_("Check the 24 V supply and its wiring, then reset the alarm.")}
#define MOTOR_ALARMS \
    {RD6_ALARM_HALL, "hall-sequence", N_("Hall sequence"), \
     N_("The motor's Hall sensors switched in the wrong order."), \
     N_("Reset the alarm. If it returns, contact Lika.")}, \
    {RD6_ALARM_OVERVOLTAGE, "overvoltage", N_("Overvoltage"), \
     N_("The supply voltage was too high. Braking is a common cause."), \
     N_("Reduce the deceleration or check the 24 V supply, then reset the alarm.")}
#define CHANNEL_ALARMS \
    {RD6_ALARM_READ_ONLY, "read-only-parameter", N_("Read-only parameter"), \
     N_("A master tried to write a parameter that is read-only."), \
     N_("Check that the right model is chosen, then reset the alarm.")}, \
    {RD6_ALARM_BAD_INDEX, "unknown-parameter", N_("Unknown parameter"), \
     N_("A master asked for a parameter number that the unit does not have."), \
     N_("Check that the right model is chosen, then reset the alarm.")}

const Rd6Bit rd6_alarm_bits[] = {
    MEMORY_ALARMS, COUNTING_ALARM, MOTION_ALARMS, MOTOR_HOT_ALARM, UNDERVOLTAGE_ALARM,
    {RD6_ALARM_WATCHDOG, "watchdog", N_("Watchdog"),
     N_("The unit received no request for one second and stopped the axis."),
     N_("Check the cable, then reset the alarm.")},
    MOTOR_ALARMS, {0},
};

const Rd6Bit rd6_profibus_alarm_bits[] = {
    MEMORY_ALARMS, COUNTING_ALARM, MOTION_ALARMS, MOTOR_HOT_ALARM, UNDERVOLTAGE_ALARM,
    CHANNEL_ALARMS, MOTOR_ALARMS, {0},
};

const Rd6Bit rd6_rd5_alarm_bits[] = {
    MEMORY_ALARMS, MOTION_ALARMS, UNDERVOLTAGE_ALARM,
    {RD6_ALARM_WATCHDOG, "bus-lost", N_("Bus lost"),
     N_("The unit lost its Profibus master. This is normal after a master has disconnected."),
     N_("If the master was still connected, check the cable. Then reset the alarm.")},
    CHANNEL_ALARMS, {0},
};
/* clang-format on */

const Rd6Bit rd6_state_bits[] = {
    {RD6_STATE_IN_POSITION, "in-position", N_("Axis in position")},
    {RD6_STATE_DRIVE_ENABLED, "drive-enabled", N_("Drive enabled")},
    {RD6_STATE_LIMIT_POSITIVE, "limit-switch-positive", N_("SW limit switch +")},
    {RD6_STATE_LIMIT_NEGATIVE, "limit-switch-negative", N_("SW limit switch −")},
    {RD6_STATE_ALARM, "alarm", N_("Alarm")},
    {RD6_STATE_RUNNING, "running", N_("Axis running")},
    {RD6_STATE_EXECUTING, "executing-command", N_("Executing a command")},
    {RD6_STATE_TARGET_REACHED, "target-reached", N_("Target reached")},
    {RD6_STATE_PWM_SATURATION, "pwm-saturation", N_("PWM saturation")},
    {0},
};

const Rd6Bit rd6_control_bits[] = {
    {RD6_CONTROL_JOG_POSITIVE, "jog-positive", N_("Jog +")},
    {RD6_CONTROL_JOG_NEGATIVE, "jog-negative", N_("Jog −")},
    {RD6_CONTROL_RUN, "run", N_("Motion allowed")},
    {RD6_CONTROL_RESET, "reset", N_("Reset alarm")},
    {RD6_CONTROL_INCREMENTAL, "incremental-jog", N_("Jog step")},
    {RD6_CONTROL_START, "start", N_("Start")},
    {RD6_CONTROL_NO_EMERGENCY, "no-emergency", N_("Emergency released")},
    {RD6_CONTROL_WATCHDOG, "watchdog", N_("Watchdog")},
    {RD6_CONTROL_SAVE, "save", N_("Save parameters")},
    {RD6_CONTROL_DEFAULTS, "defaults", N_("Load defaults")},
    {RD6_CONTROL_PRESET, "preset", N_("Set preset")},
    {RD6_CONTROL_RELEASE_TORQUE, "release-torque", N_("Release torque")},
    {0},
};

const Rd6Bit rd6_extra_bits[] = {
    {RD6_EXTRA_PC_CONTROL, "pc-control", N_("PC control")},
    {0},
};

const Rd6Bit *rd6_bit_by_key(const Rd6Bit *table, const char *key)
{
    for (const Rd6Bit *bit = table; bit->mask != 0; bit++) {
        if (g_ascii_strcasecmp(bit->key, key) == 0)
            return bit;
    }
    return NULL;
}

const Rd6Bit *rd6_bit_by_mask(const Rd6Bit *table, guint mask)
{
    for (const Rd6Bit *bit = table; bit->mask != 0; bit++) {
        if (bit->mask == mask)
            return bit;
    }
    return NULL;
}

char *rd6_bits_describe(const Rd6Bit *table, guint bits)
{
    GString *text = g_string_new(NULL);

    for (int number = 0; number < 16; number++) {
        if (!(bits & 1U << number))
            continue;
        const Rd6Bit *bit = rd6_bit_by_mask(table, 1U << number);
        if (text->len > 0)
            g_string_append(text, ", ");
        if (bit != NULL)
            g_string_append(text, _(bit->label));
        else
            g_string_append_printf(text, _("bit %d"), number);
    }
    return g_string_free(text, FALSE);
}

char *rd6_alarms_explain(const Rd6Bit *table, guint alarms)
{
    GString *text = g_string_new(NULL);

    if (alarms != RD6_ALARM_EMERGENCY)
        alarms &= ~RD6_ALARM_EMERGENCY;
    for (int number = 0; number < 16; number++) {
        if (!(alarms & 1U << number))
            continue;
        const Rd6Bit *bit = rd6_bit_by_mask(table, 1U << number);
        if (text->len > 0)
            g_string_append_c(text, '\n');
        if (bit != NULL)
            g_string_append_printf(text, "%s: %s %s", _(bit->label), _(bit->cause), _(bit->remedy));
        else
            g_string_append_printf(
                text, _("Alarm bit %d is set. The manufacturer does not document this bit."),
                number);
    }
    return g_string_free(text, FALSE);
}
