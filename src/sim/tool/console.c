#include "sim/tool/console.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "sim/arguments.h"
#include "sim/faults.h"

#include <errno.h>
#include <json-glib/json-glib.h>
#include <string.h>
#include <unistd.h>

char *rd6_sim_console_help(void)
{
    g_autofree char *commands = rd6_sim_describe_commands();
    g_autofree char *kinds = g_strjoinv(" ", (char **)rd6_sim_fault_keys);
    GString *text = g_string_new(NULL);

    g_string_append_printf(
        text, "%s\n%s", _("Commands on standard input (put “node N” in front to select one unit):"),
        commands);
    g_string_append_printf(text, "  %-31s %s\n", "inspect [N]", _("Print a unit’s state as JSON"));
    g_string_append_printf(text, "  %-31s %s\n", "help", _("List these commands"));
    g_string_append_printf(text, "  %-31s %s\n", "quit", _("End the simulator"));
    g_string_append_printf(text, "\nKIND: %s\nKEY:", kinds);
    for (const Rd6Bit *bit = rd6_alarm_bits; bit->mask != 0; bit++)
        g_string_append_printf(text, " %s", bit->key);
    g_string_append(text, "\nQUIRK:");
    for (const char *const *key = rd6_sim_quirk_keys; *key != NULL; key++)
        g_string_append_printf(text, " %s", *key);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

static JsonObject *params_to_json(const Rd6Params *params)
{
    JsonObject *object = json_object_new();

    for (Rd6ParamId id = 0; id < params->model->n_params; id++)
        json_object_set_int_member(object, rd6_param(params->model, id)->key, params->value[id]);
    return object;
}

static char *truth_to_json(const Rd6SimTruth *truth)
{
    g_autoptr(JsonNode) root = json_node_new(JSON_NODE_OBJECT);
    JsonObject *object = json_object_new();
    JsonArray *edges = json_array_new();

    for (gsize bit = 0; bit < G_N_ELEMENTS(truth->edges); bit++)
        json_array_add_int_element(edges, (gint64)truth->edges[bit]);
    json_object_set_int_member(object, "position", truth->position);
    json_object_set_boolean_member(object, "moving", truth->moving);
    json_object_set_int_member(object, "shaft", truth->shaft);
    json_object_set_int_member(object, "alarms", truth->alarms);
    json_object_set_int_member(object, "states", truth->states);
    json_object_set_int_member(object, "extra_commands", truth->extra_commands);
    json_object_set_int_member(object, "control_word", truth->control_word);
    json_object_set_int_member(object, "target", truth->target);
    json_object_set_object_member(object, "params", params_to_json(&truth->params));
    json_object_set_object_member(object, "flash", params_to_json(&truth->flash));
    json_object_set_int_member(object, "requests", (gint64)truth->requests);
    json_object_set_int_member(object, "writes", (gint64)truth->writes);
    json_object_set_array_member(object, "edges", edges);
    json_object_set_int_member(object, "invalid_writes", (gint64)truth->invalid_writes);
    json_object_set_int_member(object, "undocumented", (gint64)truth->undocumented);
    json_object_set_int_member(object, "silence_violations", (gint64)truth->silence_violations);
    json_object_set_int_member(object, "foreign_bytes", (gint64)truth->foreign_bytes);
    json_object_set_int_member(object, "start_ups", (gint64)truth->start_ups);
    json_object_set_int_member(object, "miscounts", (gint64)truth->miscounts);
    json_object_set_boolean_member(object, "has_firmware", truth->has_firmware);
    json_object_set_int_member(object, "firmware", truth->firmware);
    json_object_set_int_member(object, "image_bytes", truth->image_bytes);
    json_node_take_object(root, object);
    return json_to_string(root, FALSE);
}

static char *inspect(Rd6SimConsole *console, const char *word, GError **error)
{
    gint64 node = console->first_node;

    if (word != NULL && !rd6_sim_parse_node(word, &node, error))
        return NULL;
    if (node < 0 || node > RD6_MAX_NODE || !rd6_sim_has_node(console->sim, (guint)node))
        return rd6_fail_null(error, RD6_ERROR_INVALID, _("There is no unit at node %s."),
                             rd6_integer_text(node).text);

    Rd6SimTruth truth = rd6_sim_inspect(console->sim, (guint)node);
    return truth_to_json(&truth);
}

static gboolean run_fault_command(Rd6SimConsole *console, GError **error)
{
    if (console->terminal == NULL)
        return rd6_sim_command(console->sim, console->line, error);

    gboolean was_out = rd6_sim_terminal_get_path(console->terminal) == NULL;

    if (!rd6_sim_command(console->sim, console->line, error) ||
        !rd6_sim_terminal_follow_adapter(console->terminal, error))
        return FALSE;

    const char *path = rd6_sim_terminal_get_path(console->terminal);
    if (was_out && path != NULL)
        g_printerr(_("The port is now %s.\n"), path);
    return TRUE;
}

static char *answer(Rd6SimConsole *console, GError **error)
{
    if (console->length >= sizeof console->line)
        return rd6_fail_null(error, RD6_ERROR_INVALID, _("This line is too long for a command."));
    console->line[console->length] = '\0';

    g_auto(GStrv) words = rd6_sim_split_command(console->line);
    guint count = g_strv_length(words);
    if (g_strcmp0(words[0], "inspect") == 0)
        return inspect(console, words[1], error);
    if (count == 3 && strcmp(words[0], "node") == 0 && strcmp(words[2], "inspect") == 0)
        return inspect(console, words[1], error);
    if (g_strcmp0(words[0], "help") == 0) {
        g_autofree char *help = rd6_sim_console_help();
        g_printerr("%s", help);
    } else if (g_strcmp0(words[0], "quit") == 0) {
        console->quit = TRUE;
    } else if (!run_fault_command(console, error)) {
        return NULL;
    }
    return g_strdup("ok");
}

static void run_line(Rd6SimConsole *console)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = answer(console, &error);

    if (text != NULL)
        g_print("%s\n", text);
    else
        g_print("error: %s\n", error->message);
    console->length = 0;
}

gboolean rd6_sim_console_read(Rd6SimConsole *console)
{
    char bytes[1024];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);

    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return TRUE;
    for (ssize_t i = 0; i < count && !console->quit; i++) {
        if (bytes[i] == '\n')
            run_line(console);
        else if (console->length < sizeof console->line)
            console->line[console->length++] = bytes[i];
    }
    if (count <= 0 && console->length > 0)
        run_line(console);
    return count > 0;
}
