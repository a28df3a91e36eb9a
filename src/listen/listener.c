#include "listen/listener.h"

#include "base/i18n.h"
#include "journal/journal.h"
#include "modbus/finder.h"

#include <string.h>

/* Each has a thread and a buffer. One RS-485 segment has no more devices than this. */
#define MAX_JOURNALS 32
#define READ_COILS 0x01
#define READ_DISCRETE_INPUTS 0x02

typedef struct {
    Rd6HeardNode heard;
    Rd6Listener *listener;
    Rd6Journal *journal; /* NULL until the node has replied */
} Node;

struct Rd6Listener {
    const Rd6Model *model;
    Rd6Connector *connector;
    char *journal_folder;
    Rd6ListenerHooks hooks;
    Rd6RtuFinder finder;
    Node *nodes[RD6_MAX_NODE + 1];
    guint journals;
    guint64 bytes[RD6_FOUND_LONE_REPLY + 1]; /* by kind */
};

static gboolean is_callers(const Node *node)
{
    return node->listener->hooks.observer.reading != NULL &&
           node->heard.now.settings.node == node->listener->finder.settings.node;
}

static Rd6Journal *journal_of(Node *node)
{
    Rd6Listener *self = node->listener;

    if (node->journal == NULL && self->journals < MAX_JOURNALS) {
        node->journal =
            rd6_journal_new(self->journal_folder, rd6_connector_get_clock(self->connector));
        self->journals++;
    }
    return node->journal;
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    Node *node = data;
    const Rd6Observer *observer = &node->listener->hooks.observer;

    if (is_callers(node))
        observer->reading(snapshot, observer->data);
    else if (journal_of(node) != NULL)
        rd6_journal_add_reading(node->journal, snapshot);
}

static void on_event(const Rd6Event *event, gpointer data)
{
    Node *node = data;
    const Rd6Observer *observer = &node->listener->hooks.observer;

    if (is_callers(node))
        observer->event(event, observer->data);
    else if (journal_of(node) != NULL)
        rd6_journal_add_event(node->journal, event);
}

static Rd6HeardNode *node_at(Rd6Listener *self, guint address)
{
    if (self->nodes[address] != NULL)
        return &self->nodes[address]->heard;

    Node *node = self->nodes[address] = g_new0(Node, 1);
    Rd6Snapshot *now = &node->heard.now;
    node->listener = self;
    node->heard.observer = (Rd6Observer){.reading = on_reading, .event = on_event, .data = node};
    now->model = now->params.model = now->identity.model = self->model;
    now->is_overheard = now->fits_model = TRUE;
    now->settings = self->finder.settings;
    now->settings.node = address;
    now->settings.interval_ms = 0;
    g_strlcpy(now->port, rd6_connector_get_name(self->connector), sizeof now->port);
    return &node->heard;
}

static gboolean concerns_registers(guint function)
{
    return rd6_function_is_read(function) || function == RD6_WRITE_ONE ||
           function == RD6_WRITE_MANY;
}

/* For a request of a function that concerns registers. */
static Rd6HeardRegisters registers_of(const Rd6RtuFound *found)
{
    const guint8 *request = found->request;
    guint function = request[1];
    guint16 words[2];

    rd6_rtu_get_words(request + 2, G_N_ELEMENTS(words), words);
    if (rd6_function_is_read(function))
        return (Rd6HeardRegisters){FALSE,
                                   function == RD6_READ_INPUT ? RD6_AREA_INPUT : RD6_AREA_HOLDING,
                                   words[0], words[1], found->bytes + RD6_RTU_READ_VALUES_AT};
    if (function == RD6_WRITE_ONE)
        return (Rd6HeardRegisters){TRUE, RD6_AREA_HOLDING, words[0], 1,
                                   request + RD6_RTU_WRITE_ONE_VALUE_AT};
    return (Rd6HeardRegisters){TRUE, RD6_AREA_HOLDING, words[0], words[1],
                               request + RD6_RTU_WRITE_MANY_VALUES_AT};
}

static void follow_node(Rd6HeardNode *node, const Rd6RtuFound *found)
{
    guint function = found->bytes[1];

    if (found->kind == RD6_FOUND_REQUEST) {
        rd6_heard_node_asked(node, found->time_us);
        return;
    }

    gboolean has_registers = concerns_registers(function);
    Rd6HeardRegisters registers = has_registers ? registers_of(found) : (Rd6HeardRegisters){0};
    node->is_other |= function == READ_COILS || function == READ_DISCRETE_INPUTS ||
                      registers.address + registers.count > RD6_HEARD_REGISTERS;
    rd6_heard_node_replied(node, found->time_us);
    if (has_registers && !node->is_other)
        rd6_heard_node_take(node, &registers, found->time_us);
}

static Rd6Frame frame_of(Rd6Listener *self, const Rd6RtuFound *found, const Rd6HeardNode *node)
{
    Rd6Frame frame = {
        .time_us = found->time_us,
        .model = self->model,
        .protocol = RD6_PROTOCOL_MODBUS,
        .kind = found->kind == RD6_FOUND_STRAY ? RD6_FRAME_STRAY : RD6_FRAME_OVERHEARD,
        .heard = node != NULL && node->is_other ? RD6_HEARD | RD6_HEARD_OTHER_DEVICE : RD6_HEARD,
    };

    if (found->request == NULL || !concerns_registers(found->request[1]))
        return frame;

    Rd6HeardRegisters registers = registers_of(found);
    frame.function = found->request[1];
    frame.address = (guint16)registers.address;
    frame.count = (guint8)registers.count;
    frame.kind = RD6_FRAME_REQUEST;
    if (found->kind == RD6_FOUND_REPLY) {
        frame.kind = found->bytes[1] == frame.function ? RD6_FRAME_REPLY : RD6_FRAME_EXCEPTION;
        frame.reply_time_us = (gint32)MIN(found->reply_time_us, G_MAXINT32);
    }
    return frame;
}

static void on_found(const Rd6RtuFound *found, gpointer data)
{
    Rd6Listener *self = data;
    const Rd6Observer *observer = &self->hooks.observer;
    Rd6HeardNode *node =
        found->request != NULL && found->bytes[0] != 0 ? node_at(self, found->bytes[0]) : NULL;

    self->bytes[found->kind] += found->length;
    if (node != NULL)
        follow_node(node, found);

    Rd6Frame frame = frame_of(self, found, node);
    for (gsize done = 0; done < found->length; done += frame.length) {
        frame.length = (guint8)MIN(found->length - done, sizeof frame.bytes);
        memcpy(frame.bytes, found->bytes + done, frame.length);
        if (done == 0 && self->hooks.heard != NULL)
            self->hooks.heard(&frame, found->bytes, found->length, observer->data);
        observer->frame(&frame, observer->data);
        frame.kind = RD6_FRAME_OVERHEARD;
        frame.heard |= RD6_HEARD_CONTINUED;
    }
}

Rd6Listener *rd6_listener_new(const Rd6Model *model, Rd6Connector *connector,
                              const Rd6Settings *settings, const char *journal_folder,
                              const Rd6ListenerHooks *hooks)
{
    Rd6Listener *self = g_new(Rd6Listener, 1);

    *self = (Rd6Listener){model, rd6_connector_ref(connector), g_strdup(journal_folder), *hooks,
                          .finder = {on_found, self, *settings}};
    return self;
}

void rd6_listener_free(Rd6Listener *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(self->nodes); i++) {
        if (self->nodes[i] != NULL)
            g_clear_pointer(&self->nodes[i]->journal, rd6_journal_free);
        g_free(self->nodes[i]);
    }
    rd6_connector_unref(self->connector);
    g_free(self->journal_folder);
    g_free(self);
}

void rd6_listener_feed(Rd6Listener *self, const Rd6Chunk *chunk)
{
    rd6_rtu_finder_feed(&self->finder, chunk->bytes, chunk->count, chunk->time_us);
}

gboolean rd6_listener_finish(Rd6Listener *self, GError **error)
{
    gint64 now_us = rd6_clock_now_us(rd6_connector_get_clock(self->connector));
    gboolean saved = TRUE;

    rd6_rtu_finder_finish(&self->finder);
    for (gsize i = 0; i < G_N_ELEMENTS(self->nodes); i++) {
        Node *node = self->nodes[i];

        if (node != NULL)
            rd6_heard_node_end(&node->heard, now_us);
        if (node != NULL && node->journal != NULL)
            saved = saved && rd6_journal_check(node->journal, TRUE, error);
    }
    return saved;
}

const Rd6HeardNode *rd6_listener_get_node(Rd6Listener *self, guint node)
{
    return self->nodes[node] != NULL ? &self->nodes[node]->heard : NULL;
}

const char *rd6_listener_get_advice(Rd6Listener *self)
{
    guint64 requests = self->bytes[RD6_FOUND_REQUEST], lone = self->bytes[RD6_FOUND_LONE_REPLY];
    guint64 framed = requests + self->bytes[RD6_FOUND_REPLY] + lone;

    if (self->bytes[RD6_FOUND_STRAY] > framed)
        return _("Most bytes were not part of a Modbus frame. Check the baud rate and the parity, "
                 "and that the wires A and B are not swapped.");
    if (framed == 0)
        return _("Nothing was heard. Check the wiring, and that the master is running.");
    if (self->bytes[RD6_FOUND_REPLY] == 0 && framed > RD6_FRAME_MAX_BYTES)
        return _("Only one direction is heard, so no values can be shown. On RS-232 and on "
                 "four-wire lines, each direction has its own wires.");
    return NULL;
}
