#include "cli/listen-modbus.h"

#include "base/awake.h"
#include "base/error.h"
#include "base/i18n.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "listen/listener.h"
#include "monitor/line.h"
#include "monitor/meaning.h"

#define MAX_DURATION_S 1e9
#define NODE_PERIOD_US RD6_MS(250)

typedef struct {
    Cli *cli;
    Rd6Listener *listener;
    gboolean is_json, of_stations;
    gint64 count_left, end_us, next_nodes_us;
    guint64 skipped;
    GString *text;
    char *shown[RD6_MAX_NODE + 1]; /* the latest line of each node */
} Listening;

static gint64 now_us(void)
{
    return rd6_clock_now_us(rd6_clock_real());
}

static CliJson *begin_json(gint64 time_us)
{
    CliJson *json = cli_json_new_object();

    cli_json_decimal(json, "time", (double)rd6_clock_to_unix_us(rd6_clock_real(), time_us) / 1e6,
                     3);
    return json;
}

static void print_frame(Listening *self, const Rd6Frame *frame, const guint8 *bytes, gsize length)
{
    GString *text = g_string_truncate(self->text, 0);

    if (!self->is_json) {
        rd6_frame_append_time_of_day(text, frame, rd6_clock_real());
        g_string_append(text, "  ");
        rd6_frame_append_meaning(text, frame, RD6_MEANING_FOR_WINDOW);
        if (frame->kind == RD6_FRAME_STRAY || frame->kind == RD6_FRAME_OVERHEARD)
            rd6_append_hex(g_string_append(text, ": "), bytes, length);
        cli_print("%s", text->str);
        return;
    }

    g_autoptr(CliJson) json = begin_json(frame->time_us);
    rd6_append_hex(text, bytes, length);
    cli_json_string(json, "bytes", text->str);
    rd6_frame_append_meaning(g_string_truncate(text, 0), frame, RD6_MEANING_FOR_FILE);
    cli_json_string(json, "text", text->str);
    cli_json_print(json);
}

static void on_heard(const Rd6Frame *frame, const guint8 *bytes, gsize length, gpointer data)
{
    Listening *self = data;

    if (self->count_left == 0)
        return;
    self->count_left--;
    if (!self->of_stations && cli_output_is_congested())
        self->skipped++;
    else if (!self->of_stations)
        print_frame(self, frame, bytes, length);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    cli_record_frame(((Listening *)data)->cli, frame);
}

static void print_node_json(const Rd6HeardNode *node, gboolean is_current)
{
    const Rd6Model *model = node->now.model;
    const struct {
        const char *key;
        guint field;
        const Rd6Bit *bits;
    } values[] = {
        {"position", RD6_FIELD_QUANTITY + RD6_QUANTITY_POSITION},
        {"alarms", RD6_FIELD_ALARMS, model->alarms},
        {"states", RD6_FIELD_STATES, model->states},
        {"control_word", RD6_FIELD_CONTROL_WORD},
        {"target", RD6_FIELD_TARGET},
    };
    g_autoptr(CliJson) json = begin_json(now_us());

    cli_json_integer(json, "node", node->now.settings.node);
    cli_json_boolean(json, "current", is_current);
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
        gint64 value;

        if (rd6_heard_node_get(node, values[i].field, &value) == NULL)
            cli_json_null(json, values[i].key);
        else if (values[i].bits != NULL)
            cli_json_add_bits(json, values[i].key, values[i].bits, (guint)value);
        else
            cli_json_integer(json, values[i].key, value);
    }
    cli_json_print(json);
}

static void print_changed_nodes(Listening *self)
{
    for (guint address = 1; address <= RD6_MAX_NODE; address++) {
        const Rd6HeardNode *node = rd6_listener_get_node(self->listener, address);

        if (node == NULL ||
            (cli_flag(self->cli, "node") && address != cli_get_settings(self->cli)->node))
            continue;

        g_autofree char *title = rd6_heard_node_title(node, now_us());
        g_autofree char *values = rd6_heard_node_describe(node, "; ");
        g_autofree char *line = g_strconcat(title, ": ", values, NULL);
        if (g_strcmp0(line, self->shown[address]) == 0)
            continue;
        if (self->is_json)
            print_node_json(node, rd6_heard_node_is_current(node, now_us()));
        else
            cli_print("%s", line);
        g_free(self->shown[address]);
        self->shown[address] = g_steal_pointer(&line);
    }
}

static gboolean on_chunk(const Rd6Chunk *chunk, gpointer data)
{
    Listening *self = data;

    rd6_listener_feed(self->listener, chunk);
    if (self->of_stations && chunk->time_us >= self->next_nodes_us && !cli_output_is_congested()) {
        print_changed_nodes(self);
        self->next_nodes_us = chunk->time_us + NODE_PERIOD_US;
    }
    return self->count_left > 0 && chunk->time_us < self->end_us &&
           cli_check_interrupt(self->cli, NULL) && !cli_output_is_closed();
}

static void sum_up(Listening *self, gboolean has_listened)
{
    g_autoptr(GError) error = NULL;

    if (!rd6_listener_finish(self->listener, &error))
        cli_warn(error->message);
    if (self->of_stations || !self->is_json)
        print_changed_nodes(self);
    if (self->skipped > 0)
        cli_message(_("The output was read too slowly. Frames left out: %s"),
                    rd6_integer_text((gint64)self->skipped).text);
    if (has_listened && rd6_listener_get_advice(self->listener) != NULL)
        cli_message("%s", rd6_listener_get_advice(self->listener));
}

gboolean cli_modbus_listen(Cli *cli, GError **error)
{
    Listening self = {cli, NULL, cli_wants_json(cli), cli_flag(cli, "stations"), G_MAXINT64};
    gint64 span_us = G_MAXINT64 / 2;

    if (cli_flag(cli, "compare"))
        return rd6_fail(error, RD6_ERROR_INVALID, _("--compare needs --protocol profibus."));
    if (!cli_option_seconds(cli, "duration", MAX_DURATION_S, &span_us, error) ||
        !cli_option_integer(cli, "count", 1, G_MAXINT64, &self.count_left, error))
        return FALSE;

    Rd6Connector *connector = cli_get_connector(cli, error);
    if (connector == NULL)
        return FALSE;

    g_autofree char *journal_folder = cli_journal_folder(cli);
    g_autoptr(Rd6Awake) awake =
        cli_flag(cli, "demo") ? NULL : rd6_awake_new(_("Recording of an axis"));
    g_autoptr(GString) text = self.text = g_string_new(NULL);
    g_autoptr(Rd6Listener) listener = self.listener =
        rd6_listener_new(cli_get_model(cli), connector, cli_get_settings(cli), journal_folder,
                         &(Rd6ListenerHooks){on_heard, {on_frame, .data = &self}});

    cli_accept_interrupt(cli);
    self.end_us = now_us() + span_us;
    gboolean listened = rd6_tap(connector, cli_get_settings(cli), on_chunk, &self, error);
    sum_up(&self, listened);
    for (gsize i = 0; i < G_N_ELEMENTS(self.shown); i++)
        g_free(self.shown[i]);
    return listened;
}
