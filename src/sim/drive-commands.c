/* The commands that make a unit a Unidrive, and act on one. */
#include "sim/command-tables.h"
#include "sim/drive.h"

static gboolean check_drive(const Rd6SimCall *call, GError **error)
{
    return call->unit->drive.is_fitted ||
           rd6_fail(error, RD6_ERROR_INVALID, _("This command needs a simulated Unidrive."));
}

static gboolean run_unidrive(const Rd6SimCall *call, GError **error)
{
    static const char *const keys[] = {"usual", "open-loop", "locked", NULL};
    Rd6SimUnit *unit = call->unit;
    Rd6Settings settings = {4800, RD6_PARITY_EVEN, 1, unit->line.node, 500, RD6_PROTOCOL_ANSI};
    guint kind = 0;

    /* A unit at a node from 1 to 9 joins the first group. */
    if (settings.node < 10)
        settings.node += 10;
    if ((call->arguments[0] != NULL &&
         !rd6_sim_parse_choice(call->arguments[0], keys, &kind, error)) ||
        !rd6_settings_check(&settings, error))
        return FALSE;
    if (!unit->drive.is_fitted)
        unit->name = settings.node;
    unit->line.node = settings.node;
    rd6_sim_drive_fit(unit);
    unit->drive.is_open_loop = kind == 1;
    unit->drive.is_locked = kind == 2;
    call->wire->pace = settings;
    return TRUE;
}

static gboolean run_drive(const Rd6SimCall *call, GError **error)
{
    static const char *const keys[] = {"stopped", "running", "tripped", "auxiliary", NULL};
    enum {
        RUNNING = 1,
        TRIPPED,
        AUXILIARY,
        SOME_TRIP = 6,
    };
    guint state = 0;

    if (!check_drive(call, error) || !rd6_sim_parse_choice(call->arguments[0], keys, &state, error))
        return FALSE;
    rd6_sim_drive_set(call->unit, RD6_MENU(10, 1), rd6_decimal_make(state != TRIPPED, 0));
    rd6_sim_drive_set(call->unit, RD6_MENU(10, 2), rd6_decimal_make(state == RUNNING, 0));
    rd6_sim_drive_set(call->unit, RD6_MENU(10, 41), rd6_decimal_make(state == AUXILIARY, 0));
    if (state == TRIPPED)
        rd6_sim_drive_set(call->unit, RD6_MENU(10, 20), rd6_decimal_make(SOME_TRIP, 0));
    return TRUE;
}

static gboolean run_input(const Rd6SimCall *call, GError **error)
{
    if (!check_drive(call, error) ||
        !rd6_parse_decimal(call->arguments[0], &call->unit->drive.input_v, error))
        return FALSE;
    call->unit->drive.is_steady = TRUE;
    return TRUE;
}

static gboolean run_keypad(const Rd6SimCall *call, GError **error)
{
    guint number = 0;
    Rd6Decimal value = 0;
    gint64 unused = 0;

    return check_drive(call, error) && rd6_menu_parse(call->arguments[0], &number, error) &&
           rd6_decimal_parse(call->arguments[1], &value, error) &&
           rd6_sim_parse_range(rd6_integer_text(rd6_decimal_scale(value, 0)).text, -32000, 32000,
                               &unused, error) &&
           (rd6_sim_drive_set(call->unit, number, value) ||
            rd6_fail(error, RD6_ERROR_INVALID, _("The drive has no parameter %s."),
                     rd6_menu_text(number).text));
}

const Rd6SimCommand rd6_sim_drive_commands[] = {
    {"unidrive", "[open-loop|locked]", 0, 1, run_unidrive, N_("Become a Unidrive with a UD78")},
    {"drive", "STATE", 1, 1, run_drive, N_("Unidrive: stopped, running, tripped or auxiliary")},
    {"input", "VOLTS", 1, 1, run_input, N_("Unidrive: hold the analog input at this voltage")},
    {"keypad", "NUMBER VALUE", 2, 2, run_keypad, N_("Unidrive: set any parameter")},
    {NULL},
};
