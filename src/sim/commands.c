/* The simulator's text commands, which cause and end faults. */
#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "sim/private.h"

#include <string.h>

#define MAX_PAUSE_MS 60000

typedef struct {
    Rd6Sim *sim;
    Rd6SimWire *wire;
    Rd6SimUnit *unit; /* for a command that acts on units, each in turn */
    gint64 now_us;
    char **arguments;
} Call;

/* Gives the place of `word` in `choices`, which ends with NULL. */
static gboolean parse_choice(const char *word, const char *const *choices, guint *index,
                             GError **error)
{
    for (*index = 0; choices[*index] != NULL; ++*index) {
        if (strcmp(word, choices[*index]) == 0)
            return TRUE;
    }

    g_autofree char *list = g_strjoinv(", ", (char **)choices);
    return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” does not fit here. Use one of %s."), word,
                    list);
}

static gboolean parse_pair(const char *word, const char *no, const char *yes, gboolean *value,
                           GError **error)
{
    guint index = 0;

    if (!parse_choice(word, (const char *const[]){yes, no, NULL}, &index, error))
        return FALSE;
    *value = index == 0;
    return TRUE;
}

static gboolean parse_range(const char *word, gint64 min, gint64 max, gint64 *value, GError **error)
{
    gint64 number = 0;

    if (!rd6_parse_integer(word, &number, error))
        return FALSE;
    if (number < min || number > max) {
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s is outside the range of %s to %s."), word,
                        rd6_integer_text(min).text, rd6_integer_text(max).text);
    }
    *value = number;
    return TRUE;
}

static gboolean parse_pause(const char *word, gint64 *pause_us, GError **error)
{
    gint64 ms = 0;

    if (!parse_range(word, 0, MAX_PAUSE_MS, &ms, error))
        return FALSE;
    *pause_us = RD6_MS(ms);
    return TRUE;
}

static void switch_power(const Call *call, gboolean on)
{
    if (!on)
        rd6_sim_wire_cut(call->wire, call->unit, call->now_us);
    rd6_sim_unit_set_power(call->unit, on);
}

static gboolean run_power_cycle(const Call *call, GError **error)
{
    switch_power(call, FALSE);
    switch_power(call, TRUE);
    return TRUE;
}

static gboolean run_power(const Call *call, GError **error)
{
    gboolean on = FALSE;

    if (!parse_pair(call->arguments[0], "off", "on", &on, error))
        return FALSE;
    switch_power(call, on);
    return TRUE;
}

static gboolean run_jam(const Call *call, GError **error)
{
    return parse_pair(call->arguments[0], "off", "on", &call->unit->axis.jammed, error);
}

static gboolean run_alarm(const Call *call, GError **error)
{
    const char *keys[17] = {NULL};
    const char *lasting = call->arguments[1];
    gboolean on = TRUE;
    guint index = 0;

    for (guint i = 0; rd6_alarm_bits[i].mask != 0; i++)
        keys[i] = rd6_alarm_bits[i].key;
    if (!parse_choice(call->arguments[0], keys, &index, error) ||
        (lasting != NULL && !parse_pair(lasting, "off", "on", &on, error)))
        return FALSE;

    guint16 mask = rd6_alarm_bits[index].mask;
    if (on)
        rd6_sim_unit_raise(call->unit, mask);
    if (on && lasting != NULL)
        call->unit->alarm_causes |= mask;
    else
        call->unit->alarm_causes &= (guint16)~mask;
    return TRUE;
}

static gboolean run_position(const Call *call, GError **error)
{
    gint64 position = 0;

    if (!parse_range(call->arguments[0], G_MININT32, G_MAXINT32, &position, error))
        return FALSE;
    rd6_sim_unit_turn_to(call->unit, position);
    return TRUE;
}

static gboolean run_model(const Call *call, GError **error)
{
    static const char *const models[] = {"rd6", "rd5", "other", NULL};
    guint index = 0;

    if (!parse_choice(call->arguments[0], models, &index, error))
        return FALSE;
    call->unit->model = index;
    return TRUE;
}

static gboolean run_line(const Call *call, GError **error)
{
    Rd6Settings line = call->unit->line;
    gint64 baud = 0;

    if (!parse_range(call->arguments[0], 0, G_MAXINT32, &baud, error) ||
        !rd6_parity_by_key(call->arguments[1], &line.parity, error))
        return FALSE;
    line.baud = (guint)baud;
    if (!rd6_settings_check(&line, error))
        return FALSE;
    call->unit->line = line;
    return TRUE;
}

static gboolean run_delay(const Call *call, GError **error)
{
    return parse_pause(call->arguments[0], &call->unit->delay_us, error);
}

static gboolean run_flash_pause(const Call *call, GError **error)
{
    return parse_pause(call->arguments[0], &call->unit->flash_pause_us, error);
}

static gboolean run_bootloader(const Call *call, GError **error)
{
    return parse_pair(call->arguments[0], "off", "on", &call->unit->boot.fitted, error);
}

static gboolean run_firmware(const Call *call, GError **error)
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

static gboolean run_upgrade_loses(const Call *call, GError **error)
{
    return parse_pair(call->arguments[0], "off", "on", &call->unit->boot.loses_params, error);
}

static gboolean run_upgrade_cut(const Call *call, GError **error)
{
    gboolean power = FALSE;
    gint64 blocks = 0;

    if (!parse_pair(call->arguments[0], "cable", "power", &power, error) ||
        !parse_range(call->arguments[1], 1, G_MAXINT32, &blocks, error))
        return FALSE;
    call->unit->boot.cut = power ? RD6_SIM_CUT_POWER : RD6_SIM_CUT_CABLE;
    call->unit->boot.cut_after = (guint)blocks;
    return TRUE;
}

static gboolean run_cable(const Call *call, GError **error)
{
    Rd6SimWire *wire = call->wire;

    if (!parse_pair(call->arguments[0], "in", "out", &wire->cable_out, error))
        return FALSE;
    for (gsize i = 0; wire->cable_out && i < wire->unit_count; i++)
        rd6_sim_wire_cut(wire, &wire->units[i], call->now_us);
    return TRUE;
}

static gboolean run_adapter(const Call *call, GError **error)
{
    if (!parse_pair(call->arguments[0], "in", "out", &call->sim->adapter_out, error))
        return FALSE;
    call->sim->unpluggings += call->sim->adapter_out;
    return TRUE;
}

static gboolean run_echo(const Call *call, GError **error)
{
    return parse_pair(call->arguments[0], "off", "on", &call->wire->echo, error);
}

static gboolean run_bursts(const Call *call, GError **error)
{
    return parse_pause(call->arguments[0], &call->wire->burst_us, error);
}

static gboolean run_fault(const Call *call, GError **error)
{
    const char *amount = call->arguments[1] != NULL ? call->arguments[1] : "1";
    gint64 count = strcmp(amount, "always") == 0 ? G_MAXINT64 : 0;
    guint kind = 0;

    if (!parse_choice(call->arguments[0], rd6_sim_fault_keys, &kind, error))
        return FALSE;
    if (count == 0 && strcmp(amount, "off") != 0 &&
        !parse_range(amount, 0, G_MAXINT32, &count, error))
        return FALSE;
    call->wire->faults.left[kind] = count;
    return TRUE;
}

static gboolean run_noise(const Call *call, GError **error)
{
    Rd6SimFaults *faults = &call->wire->faults;
    double percent = 0;
    gint64 seed = 1;

    if (!rd6_parse_decimal(call->arguments[0], &percent, error))
        return FALSE;
    if (percent < 0 || percent > 100)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The noise must be from 0 to 100 percent."));
    if (call->arguments[1] != NULL &&
        !parse_range(call->arguments[1], 0, G_MAXUINT32, &seed, error))
        return FALSE;
    faults->noise_percent = percent;
    g_rand_set_seed(faults->random, (guint32)seed);
    return TRUE;
}

static gboolean run_clear(const Call *call, GError **error)
{
    Rd6SimWire *wire = call->wire;

    call->sim->adapter_out = wire->cable_out = wire->echo = FALSE;
    wire->burst_us = 0;
    wire->faults = (Rd6SimFaults){.random = wire->faults.random};
    for (Rd6SimUnit *unit = wire->units; unit < wire->units + wire->unit_count; unit++) {
        unit->axis.jammed = FALSE;
        unit->alarm_causes = 0;
        unit->boot.cut = RD6_SIM_CUT_NONE;
        unit->delay_us = unit->flash_pause_us = 0;
        rd6_sim_unit_set_power(unit, TRUE);
    }
    return TRUE;
}

typedef struct {
    const char *name;
    const char *usage;
    guint min_arguments, max_arguments;
    gboolean on_units;
    gboolean (*run)(const Call *call, GError **error);
    const char *help;
} Command;

static const Command commands[] = {
    {"power-cycle", "", 0, 0, TRUE, run_power_cycle, N_("Switch the unit off and on")},
    {"power", "on|off", 1, 1, TRUE, run_power, N_("Switch the unit on or off")},
    {"jam", "on|off", 1, 1, TRUE, run_jam, N_("Block the shaft")},
    {"alarm", "KEY [on|off]", 1, 2, TRUE, run_alarm, N_("Raise an alarm; “on” keeps its cause")},
    {"position", "N", 1, 1, TRUE, run_position, N_("Turn the shaft by hand")},
    {"model", "rd6|rd5|other", 1, 1, TRUE, run_model, N_("Pose as another device")},
    {"line", "BAUD none|even|odd", 2, 2, TRUE, run_line, N_("Set the unit’s rate and parity")},
    {"delay", "MS", 1, 1, TRUE, run_delay, N_("Answer this much later")},
    {"flash-pause", "MS", 1, 1, TRUE, run_flash_pause, N_("Be silent this long after saving")},
    {"bootloader", "on|off", 1, 1, TRUE, run_bootloader, N_("Ask for XMODEM after power returns")},
    {"firmware", "MAJOR.MINOR|none", 1, 1, TRUE, run_firmware, N_("Install or erase the firmware")},
    {"upgrade-loses", "on|off", 1, 1, TRUE, run_upgrade_loses, N_("Lose parameters in an upgrade")},
    {"upgrade-cut", "power|cable BLOCKS", 2, 2, TRUE, run_upgrade_cut, N_("Cut the next transfer")},
    {"cable", "out|in", 1, 1, FALSE, run_cable, N_("Pull the cable; the port stays")},
    {"adapter", "out|in", 1, 1, FALSE, run_adapter, N_("Pull the adapter; the port goes")},
    {"echo", "on|off", 1, 1, FALSE, run_echo, N_("Return each request to its sender")},
    {"bursts", "MS", 1, 1, FALSE, run_bursts, N_("Deliver replies in bursts; 0 ends it")},
    {"fault", "KIND [COUNT|always|off]", 1, 2, FALSE, run_fault, N_("Spoil the next transactions")},
    {"noise", "PERCENT [SEED]", 1, 2, FALSE, run_noise, N_("Spoil transactions at random")},
    {"clear", "", 0, 0, FALSE, run_clear, N_("End every fault")},
};

static char *usage_of(const Command *command)
{
    return g_strchomp(g_strjoin(" ", command->name, command->usage, NULL));
}

char *rd6_sim_describe_commands(void)
{
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *usage = usage_of(&commands[i]);
        g_string_append_printf(text, "  %-31s %s\n", usage, _(commands[i].help));
    }
    return g_string_free(text, FALSE);
}

static const Command *find_command(char **words, GError **error)
{
    if (words[0] == NULL) {
        rd6_set_error(error, RD6_ERROR_INVALID, _("A command is needed here."));
        return NULL;
    }
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands);
         command++) {
        if (strcmp(command->name, words[0]) != 0)
            continue;

        guint count = g_strv_length(words + 1);
        if (count >= command->min_arguments && count <= command->max_arguments)
            return command;

        g_autofree char *usage = usage_of(command);
        rd6_set_error(error, RD6_ERROR_INVALID, _("Write this command as “%s”."), usage);
        return NULL;
    }
    rd6_set_error(error, RD6_ERROR_INVALID, _("“%s” is not a command of the simulator."), words[0]);
    return NULL;
}

static gboolean run_words(Call *call, char **words, GError **error)
{
    Rd6SimWire *wire = call->wire;
    Rd6SimUnit *only = NULL;

    if (g_strcmp0(words[0], "node") == 0 && words[1] != NULL) {
        gint64 node = 0;
        if (!rd6_parse_integer(words[1], &node, error))
            return FALSE;
        only = rd6_sim_wire_find(wire, node);
        if (only == NULL)
            return rd6_fail(error, RD6_ERROR_INVALID, _("There is no unit at node %s."), words[1]);
        words += 2;
    }

    const Command *command = find_command(words, error);
    if (command == NULL)
        return FALSE;
    call->arguments = words + 1;
    if (!command->on_units && only != NULL) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” acts on the whole line, not on one node."), command->name);
    }
    if (!command->on_units)
        return command->run(call, error);
    for (call->unit = wire->units; call->unit < wire->units + wire->unit_count; call->unit++) {
        if ((only == NULL || only == call->unit) && !command->run(call, error))
            return FALSE;
    }
    return TRUE;
}

char **rd6_sim_split_command(const char *command)
{
    g_autofree char *valid = g_utf8_make_valid(command, -1);
    g_autofree char *lower = g_ascii_strdown(valid, -1);
    g_auto(GStrv) pieces = g_strsplit_set(lower, " \t\r\n", -1);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();

    for (char **piece = pieces; *piece != NULL; piece++) {
        if (**piece != '\0')
            g_strv_builder_add(words, *piece);
    }
    return g_strv_builder_end(words);
}

gboolean rd6_sim_command(Rd6Sim *sim, const char *command, GError **error)
{
    g_auto(GStrv) words = rd6_sim_split_command(command);
    Call call = {.sim = sim, .wire = &sim->wire, .now_us = rd6_sim_lock(sim)};

    for (gsize i = 0; i < sim->wire.unit_count; i++)
        rd6_sim_unit_advance(&sim->wire.units[i], call.now_us);

    gboolean done = run_words(&call, words, error);
    rd6_sim_unlock(sim);
    return done;
}
