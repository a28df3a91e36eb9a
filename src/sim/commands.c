/* Finding and running the simulator's text commands. */
#include "base/excerpt.h"
#include "sim/command-tables.h"
#include "sim/dp-slave.h"

#include <string.h>

static char *usage_of(const Rd6SimCommand *command)
{
    return g_strchomp(g_strjoin(" ", command->name, command->usage, NULL));
}

static void describe_table(GString *text, const Rd6SimCommand *table)
{
    for (const Rd6SimCommand *command = table; command->name != NULL; command++) {
        g_autofree char *usage = usage_of(command);
        g_string_append_printf(text, "  %-31s %s\n", usage, _(command->help));
    }
}

char *rd6_sim_describe_commands(void)
{
    GString *text = g_string_new(NULL);

    describe_table(text, rd6_sim_unit_commands);
    describe_table(text, rd6_sim_drive_commands);
    describe_table(text, rd6_sim_line_commands);
    return g_string_free(text, FALSE);
}

static const Rd6SimCommand *find_command(const Rd6SimCommand *table, const char *name)
{
    for (const Rd6SimCommand *command = table; command->name != NULL; command++) {
        if (strcmp(command->name, name) == 0)
            return command;
    }
    return NULL;
}

static gboolean check_usage(const Rd6SimCommand *command, char **words, GError **error)
{
    guint count = g_strv_length(words + 1);

    if (command == NULL) {
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a command of the simulator."),
                        rd6_excerpt(words[0]).text);
    }
    if (count >= command->min_arguments && count <= command->max_arguments)
        return TRUE;

    g_autofree char *usage = usage_of(command);
    return rd6_fail(error, RD6_ERROR_INVALID, _("Write this command as “%s”."), usage);
}

static gboolean run_words(Rd6SimCall *call, char **words, GError **error)
{
    Rd6SimWire *wire = call->wire;
    Rd6SimUnit *only = NULL;

    if (g_strcmp0(words[0], "node") == 0 && words[1] != NULL) {
        gint64 node = 0;
        if (!rd6_sim_parse_node(words[1], &node, error))
            return FALSE;
        only = rd6_sim_wire_find(wire, node);
        if (only == NULL)
            return rd6_fail(error, RD6_ERROR_INVALID, _("There is no unit at node %s."), words[1]);
        words += 2;
    }

    if (words[0] == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("A command is needed here."));

    const Rd6SimCommand *for_line = find_command(rd6_sim_line_commands, words[0]);
    const Rd6SimCommand *command =
        for_line != NULL ? for_line : find_command(rd6_sim_unit_commands, words[0]);
    if (command == NULL)
        command = find_command(rd6_sim_drive_commands, words[0]);
    if (!check_usage(command, words, error))
        return FALSE;
    call->arguments = words + 1;
    call->member = command->member;
    if (for_line != NULL && only != NULL) {
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("“%s” acts on the whole line, not on one node."), command->name);
    }
    if (for_line != NULL)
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
    Rd6SimCall call = {.sim = sim, .wire = &sim->wire, .now_us = rd6_sim_lock(sim)};

    for (gsize i = 0; i < sim->wire.unit_count; i++)
        rd6_sim_advance(&sim->wire.units[i], call.now_us);

    gboolean done = run_words(&call, words, error);
    rd6_sim_unlock(sim);
    return done;
}
