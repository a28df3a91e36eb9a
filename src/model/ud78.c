#include "model/ud78.h"

#include "base/error.h"
#include "base/i18n.h"
#include "model/identity.h"

#define LAST_MENU 20
#define LAST_IN_MENU 50
#define FIRST_SOFTWARE 3

enum {
    GROUP_INPUT,
    GROUP_DRIVE,
    GROUP_PORT,
};

static const char *const groups[] = {N_("Analog input"), N_("Module"), N_("Serial port")};

static const Rd6Param params[] = {
    {"7.01", N_("Analog input"), "%", N_("The level at the input, with the offset added"), -1000000,
     1000000, 0, GROUP_INPUT, .flags = RD6_PARAM_IS_READ_ONLY, .decimals = 4},
    {"7.06", N_("Input mode"), NULL, N_("The module always measures a voltage"), 0, 255, 0,
     GROUP_INPUT, .flags = RD6_PARAM_IS_READ_ONLY},
    {"7.07", N_("Input offset"), "%", N_("This value is added to the input to correct its zero"),
     -10000, 10000, 0, GROUP_INPUT, .decimals = 3},
    {"7.08", N_("Input scale"), NULL,
     N_("Multiplies the input on the way to its destination. It does not change 7.01"), 0, 4000,
     1000, GROUP_INPUT, .decimals = 3},
    {"7.09", N_("Invert the input"), NULL, N_("1 reverses the sign of the input"), 0, 1, 0,
     GROUP_INPUT},
    {"7.10", N_("Input destination"), NULL,
     N_("The parameter that the input controls. It must not be protected, or a bit. A change acts "
        "after a reset"),
     0, RD6_MENU(LAST_MENU, LAST_IN_MENU), RD6_MENU(1, 36), GROUP_INPUT,
     .flags = RD6_PARAM_IS_POINTER | RD6_PARAM_NEEDS_RESET, .decimals = 2},
    {"7.25", N_("Calibration"), NULL,
     N_("Makes the present input voltage the full scale. Backups do not hold the result"), 0, 1, 0,
     GROUP_INPUT, RD6_ROLE_CALIBRATION, RD6_PARAM_IS_ACTION},
    {"7.26", N_("Sample time"), N_("ms"),
     N_("A short time reacts faster, and a long time gives a smoother value. Only in closed loop, "
        "with 7.10 at 1.36, 1.37 or 3.19"),
     0, 50, 40, GROUP_INPUT, .decimals = 1},
    {"7.31", N_("UD78 fitted"), NULL, N_("1 if the drive has found the module"), 0, 1, 1,
     GROUP_DRIVE, .flags = RD6_PARAM_IS_READ_ONLY},
    {"10.41", N_("Auxiliary supply"), NULL,
     N_("1 if only the 24 V supply is on. The drive then cannot run the motor, and cannot save"), 0,
     1, 0, GROUP_DRIVE, .flags = RD6_PARAM_IS_READ_ONLY},
    {"11.23", N_("Node address"), NULL, N_("Group and unit, each from 1 to 9"), 11, 99, 11,
     GROUP_PORT, RD6_ROLE_NODE, RD6_PARAM_IS_ACTION, .decimals = 1},
    {"11.24", N_("Port mode"), NULL,
     N_("0: two wires. 1: four wires. 2: send to a drive. 3: follow a drive. A change acts after "
        "a reset"),
     0, 3, 1, GROUP_PORT, RD6_ROLE_PORT_MODE, RD6_PARAM_IS_ACTION | RD6_PARAM_NEEDS_RESET},
    {"11.25", N_("Baud rate"), NULL, N_("0: 4800. 1: 9600. 2: 19200"), 0, 2, 0, GROUP_PORT,
     RD6_ROLE_BAUD, RD6_PARAM_IS_ACTION},
    {"11.26", N_("Reply delay"), N_("ms"),
     N_("On two wires, the time that the adapter gets to stop sending. If it is too short, replies "
        "are lost"),
     0, 255, 0, GROUP_PORT},
    {"11.27", N_("Source or destination"), NULL,
     N_("The parameter that is sent in mode 2, or received in mode 3. A change acts after a reset"),
     0, RD6_MENU(LAST_MENU, LAST_IN_MENU), 0, GROUP_PORT,
     .flags = RD6_PARAM_IS_POINTER | RD6_PARAM_NEEDS_RESET, .decimals = 2},
    {"11.28", N_("Port scale"), NULL, N_("Multiplies the value in modes 2 and 3"), 0, 4000, 1000,
     GROUP_PORT, .decimals = 3},
};

#define AT(menu, parameter) 0, RD6_MENU(menu, parameter), RD6_TYPE_DECIMAL
#define PLACE(menu, parameter) AT(menu, parameter), NULL, RD6_FIELD_PARAMETER

static const Rd6Location places[G_N_ELEMENTS(params)] = {
    {PLACE(7, 1)},   {PLACE(7, 6)},   {PLACE(7, 7)},   {PLACE(7, 8)},
    {PLACE(7, 9)},   {PLACE(7, 10)},  {PLACE(7, 25)},  {PLACE(7, 26)},
    {PLACE(7, 31)},  {PLACE(10, 41)}, {PLACE(11, 23)}, {PLACE(11, 24)},
    {PLACE(11, 25)}, {PLACE(11, 26)}, {PLACE(11, 27)}, {PLACE(11, 28)},
};

static const Rd6Quantity quantities[] = {
    {RD6_QUANTITY_ANALOG_INPUT, "7.01", N_("Analog input"), "%", 1, 0},
    {RD6_QUANTITY_LAST_TRIP, "10.20", N_("Last trip (unverified)"), N_("code"), 1, 0,
     .is_slow = TRUE},
    {0},
};

static const Rd6Bit alarms[] = {
    {RD6_ALARM_TRIPPED, "tripped", N_("Tripped (unverified)"), N_("The drive reports a fault."),
     N_("Read the trip on its display, correct the cause, and reset the drive at its keypad.")},
    {0},
};

static const Rd6Bit states[] = {
    {RD6_STATE_RUNNING, "running", N_("Running (unverified)")},
    {RD6_STATE_HEALTHY, "healthy", N_("Healthy (unverified)")},
    {RD6_STATE_AUXILIARY, "auxiliary-supply", N_("On the auxiliary supply")},
    {0},
};

/* The order of the marks. */
enum {
    MARK_MODULE,
    MARK_NODE,
    MARK_SUPPLY,
};

/* The identity. It ends with the whole reading, which ends with the fast one. Whether the drive
 * runs comes as late as possible, since a write follows it. */
static const Rd6Location survey[] = {
    {AT(7, 31), NULL, RD6_FIELD_MARK},
    {AT(11, 23), NULL, RD6_FIELD_MARK},
    {AT(0, 50), NULL, RD6_FIELD_FIRMWARE},
    {AT(10, 41), NULL, RD6_FIELD_MARK, .state = RD6_STATE_AUXILIARY},
    {AT(10, 20), NULL, RD6_FIELD_QUANTITY + RD6_QUANTITY_LAST_TRIP},
    {AT(10, 1), NULL, RD6_FIELD_OTHER, .state = RD6_STATE_HEALTHY},
    {AT(10, 2), NULL, RD6_FIELD_OTHER, .state = RD6_STATE_RUNNING},
    {AT(7, 1), NULL, RD6_FIELD_QUANTITY + RD6_QUANTITY_ANALOG_INPUT},
};

#define LAST(count) survey + G_N_ELEMENTS(survey) - (count), count

#define ONE(menu, parameter) RD6_MENU(menu, parameter), RD6_MENU(menu, parameter)

/* Those that are marked unverified come from the guides of related modules and drives. */
static const Rd6OtherParam others[] = {
    {ONE(0, 50), N_("Software version")},
    {RD6_MENU(1, 21), RD6_MENU(1, 28), N_("Preset speed (unverified)")},
    {RD6_MENU(1, 36), RD6_MENU(1, 37), N_("Analog reference"), TRUE},
    {ONE(3, 2), N_("Speed (unverified)"), TRUE},
    {ONE(3, 19), N_("Hard speed reference")},
    {ONE(4, 1), N_("Current (unverified)"), TRUE},
    {ONE(4, 8), N_("Torque reference")},
    {ONE(5, 1), N_("Output frequency (unverified)"), TRUE},
    {ONE(5, 5), N_("DC bus voltage (unverified)"), TRUE},
    {ONE(5, 14), N_("Voltage mode")},
    {ONE(10, 1), N_("Healthy (unverified)"), TRUE},
    {ONE(10, 2), N_("Running (unverified)"), TRUE},
    {RD6_MENU(10, 3), RD6_MENU(10, 15), N_("Status flag (unverified)"), TRUE},
    {ONE(10, 20), N_("Last trip (unverified)"), TRUE},
    {RD6_MENU(10, 21), RD6_MENU(10, 29), N_("Earlier trip (unverified)"), TRUE},
    {ONE(10, 40), N_("Status word (unverified)"), TRUE},
    {ONE(11, 29), N_("Software version (unverified)")},
    {ONE(11, 31), N_("Operating mode (unverified)")},
    {ONE(11, 32), N_("Rated current (unverified)")},
    {ONE(11, 33), N_("Rated voltage (unverified)")},
    {0},
};

static gboolean is(Rd6Decimal value, gint64 digits, guint decimals)
{
    return rd6_decimal_equal(value, rd6_decimal_make(digits, decimals));
}

static gboolean fail_mark(const char *key, Rd6Decimal value, GError **error)
{
    if (value == RD6_NO_VALUE)
        return rd6_fail(error, RD6_ERROR_WRONG_MODEL, _("It has no parameter %s."), key);
    return rd6_fail(error, RD6_ERROR_WRONG_MODEL, _("Its parameter %s has the value %s."), key,
                    rd6_decimal_exact_text(value).text);
}

/* Other drives have the same protocol, and other meanings for the same numbers. */
static gboolean check_identity(const Rd6Identity *identity, GError **error)
{
    const Rd6Decimal *marks = identity->marks;

    if (!is(marks[MARK_MODULE], 1, 0))
        return fail_mark("7.31", marks[MARK_MODULE], error);
    if (!is(marks[MARK_SUPPLY], 0, 0) && !is(marks[MARK_SUPPLY], 1, 0))
        return fail_mark("10.41", marks[MARK_SUPPLY], error);
    if (!is(marks[MARK_NODE], identity->node, 1))
        return fail_mark("11.23", marks[MARK_NODE], error);
    if (identity->software == RD6_NO_VALUE ||
        rd6_decimal_scale(identity->software, 6) < FIRST_SOFTWARE * 1000000)
        return fail_mark("0.50", identity->software, error);
    return TRUE;
}

/* Those of the module's own parameters that are protected, or bits. */
static gboolean is_closed_to_input(gint64 number)
{
    static const guint closed[] = {701, 706, 707, 709, 710, 725, 731, 1041, 1123, 1124, 1125, 1127};

    for (gsize i = 0; i < G_N_ELEMENTS(closed); i++) {
        if (closed[i] == number)
            return TRUE;
    }
    return FALSE;
}

static gboolean check_new_value(Rd6ParamId id, gint64 value, GError **error)
{
    if (params[id].role == RD6_ROLE_NODE && value % 10 == 0)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The node address must be GROUP.UNIT, each from 1 to 9, as in 1.1."));
    if ((params[id].flags & RD6_PARAM_IS_POINTER) && value % 100 > LAST_IN_MENU)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("%s cannot be %s: no menu has more than %d parameters."), params[id].key,
                        rd6_menu_text((guint)value).text, LAST_IN_MENU);
    if (places[id].address == RD6_MENU(7, 10) && is_closed_to_input(value))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("%s cannot be %s: the input cannot control a protected parameter or a "
                          "bit."),
                        params[id].key, rd6_menu_text((guint)value).text);
    return TRUE;
}

static const char *const texts[RD6_N_TEXTS] = {
    [RD6_TEXT_CONNECTION_WARNING] =
        N_("The drive's control circuits have only basic insulation from the mains. Connect a "
           "computer only through a second barrier that is rated for the supply voltage, such as "
           "an isolated RS-485 adapter."),
    [RD6_TEXT_NO_HALTS] =
        N_("This program cannot start or stop the drive. Use the machine's own controls."),
    [RD6_TEXT_NO_SAVE] = N_("The drive is saved only at its keypad."),
    [RD6_TEXT_NO_SET_ADDRESS] =
        N_("To change the address of the drive, run: rd6ctl set-port 11.23=ADDRESS"),
    [RD6_TEXT_NO_WRITE_IN_MOTION] =
        N_("The drive is running. Stop it with the machine's own controls, then try again."),
    [RD6_TEXT_MOVING] = N_("Running (unverified)"),
    [RD6_TEXT_IDLE] = N_("Idle (unverified)"),
    [RD6_TEXT_RESTORING] =
        N_("Only these settings of the module are written and read back. All other "
           "differences are listed on the page, for you to set at the keypad."),
    [RD6_TEXT_RESTORED] = N_("The module holds these settings."),
};

static const Rd6Menus menus = {LAST_MENU, LAST_IN_MENU, others};

const Rd6Model rd6_model_ud78 = {
    .key = "ud78",
    .name = "Unidrive UD78",
    .abilities = RD6_CAN_BROWSE,
    .params = params,
    .n_params = G_N_ELEMENTS(params),
    .groups = groups,
    .n_groups = G_N_ELEMENTS(groups),
    .quantities = quantities,
    .alarms = alarms,
    .states = states,
    .menus = &menus,
    .texts = texts,
    .blocks[RD6_PROTOCOL_ANSI] =
        {
            [RD6_BLOCK_FAST_READING] = {LAST(1)},
            [RD6_BLOCK_WHOLE_READING] = {LAST(5)},
            [RD6_BLOCK_IDENTITY] = {survey, G_N_ELEMENTS(survey)},
            [RD6_BLOCK_PARAMETERS] = {places, G_N_ELEMENTS(places)},
        },
    .check_identity = check_identity,
    .check_new_value = check_new_value,
};
