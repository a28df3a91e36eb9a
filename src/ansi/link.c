#include "ansi/link.h"

#include "ansi/line.h"
#include "base/error.h"
#include "base/i18n.h"

/* Every drive that has this protocol has these four settings of its port. */
#define FIRST_PROBE RD6_MENU(11, 23)
#define PROBES 4

typedef struct {
    Rd6Link link;
    Rd6AnsiLine line;
    guint probes;
    GHashTable *lengths; /* of the latest reply, by node and parameter */
} Link;

static Rd6Link *link_open(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                          const Rd6LinkHooks *hooks, GError **error)
{
    Rd6Port *port = rd6_connector_open(connector, settings, error);
    if (port == NULL)
        return NULL;

    Link *self = g_new(Link, 1);
    *self = (Link){{&rd6_ansi_protocol, port},
                   {port, rd6_connector_get_clock(connector), *settings, health, *hooks},
                   .lengths = g_hash_table_new(NULL, NULL)};
    self->line.quiet_us = rd6_clock_now_us(self->line.clock) + rd6_settings_silence_us(settings);
    return &self->link;
}

static void link_close(Rd6Link *link)
{
    Link *self = (Link *)link;

    rd6_port_close(self->line.port);
    g_hash_table_unref(self->lengths);
    g_free(self);
}

static gboolean ask(Link *self, const Rd6Transfer *transfer, guint number, Rd6AnsiMessage *reply,
                    GError **error)
{
    return rd6_ansi_line_exchange(&self->line,
                                  &(Rd6AnsiMessage){RD6_ANSI_READ, transfer->node, number},
                                  transfer->timeout_ms, reply, error);
}

/* A late reply would pass for the answer to the same question asked again. But a drive answers in
 * order: once it has given the value of another parameter, nothing older can follow. */
static gboolean get_in_step(Link *self, const Rd6Transfer *transfer, GError **error)
{
    Rd6AnsiMessage reply = {RD6_ANSI_UNKNOWN};

    if (!self->line.is_out_of_step || transfer->priority == RD6_URGENT)
        return TRUE;
    for (int i = 0; i < PROBES && reply.kind == RD6_ANSI_UNKNOWN; i++) {
        guint number = FIRST_PROBE + self->probes++ % PROBES;

        if (number != self->line.request.number && !ask(self, transfer, number, &reply, error))
            return FALSE;
    }
    self->line.is_out_of_step = FALSE;
    return TRUE;
}

/* The block check does not notice two equal digits that are lost. */
static gboolean has_shrunk(Link *self, guint node, const Rd6AnsiMessage *reply)
{
    gpointer key = GUINT_TO_POINTER(node << 16 | reply->number);
    guint before = GPOINTER_TO_UINT(g_hash_table_lookup(self->lengths, key));

    g_hash_table_insert(self->lengths, key, GUINT_TO_POINTER(reply->length));
    return reply->length + 2 <= before;
}

static gboolean read_value(Link *self, Rd6Transfer *transfer, guint index, GError **error)
{
    guint number = transfer->block.locations[index].address;
    Rd6AnsiMessage reply;

    if (!ask(self, transfer, number, &reply, error))
        return FALSE;

    /* A lone EOT has no check at all, so it counts only when it comes twice. */
    if (reply.kind == RD6_ANSI_UNKNOWN || has_shrunk(self, transfer->node, &reply)) {
        Rd6AnsiKind first = reply.kind;

        if (!ask(self, transfer, number, &reply, error))
            return FALSE;
        if (reply.kind == RD6_ANSI_VALUE)
            has_shrunk(self, transfer->node, &reply);
        else if (first == RD6_ANSI_VALUE)
            return rd6_fail(error, RD6_ERROR_NO_ANSWER, _("The replies for parameter %s differ."),
                            rd6_menu_text(number).text);
    }
    transfer->values[index] = reply.value;
    transfer->sampled_us =
        MAX(self->line.sent_us, rd6_clock_now_us(self->line.clock) -
                                    rd6_settings_wire_us(&self->line.settings, reply.length));
    return TRUE;
}

static gboolean link_read(Rd6Link *link, Rd6Transfer *transfer, GError **error)
{
    gboolean read = rd6_link_await_port(link, &((Link *)link)->line.hooks, error) &&
                    get_in_step((Link *)link, transfer, error);

    for (guint i = 0; read && i < transfer->block.count; i++)
        read = read_value((Link *)link, transfer, i, error);
    return read;
}

static gboolean link_write(Rd6Link *link, Rd6Transfer *transfer, GError **error)
{
    Link *self = (Link *)link;
    Rd6AnsiMessage request = {RD6_ANSI_WRITE, transfer->node, transfer->block.locations[0].address,
                              transfer->values[0]};
    Rd6AnsiMessage reply;

    g_assert(transfer->block.count == 1);
    if (!get_in_step(self, transfer, error) ||
        !rd6_ansi_line_exchange(&self->line, &request, transfer->timeout_ms, &reply, error))
        return FALSE;
    if (reply.kind == RD6_ANSI_ACK)
        return TRUE;
    transfer->refusal = RD6_REFUSAL_FINAL;
    return rd6_fail(error, RD6_ERROR_EXCEPTION,
                    _("The drive refused %s=%s. If its parameters are locked, enter 149 in "
                      "parameter 0.00 at its keypad. Then try again."),
                    rd6_menu_text(request.number).text, rd6_decimal_exact_text(request.value).text);
}

static gboolean link_listen(Rd6Link *link, guint node, gint64 span_us, GError **error)
{
    return rd6_ansi_line_listen(&((Link *)link)->line, span_us, error);
}

static gboolean link_check_alone(Rd6Link *link, guint node, GError **error)
{
    const Rd6AnsiLine *line = &((Link *)link)->line;
    const char *rival =
        rd6_health_rival(line->health, line->health->duplicate_us, rd6_clock_now_us(line->clock));

    return rival == NULL || rd6_fail(error, RD6_ERROR_REFUSED,
                                     _("Nothing can be written to the drive. %s"), _(rival));
}

const Rd6Protocol rd6_ansi_protocol = {
    .id = RD6_PROTOCOL_ANSI,
    .key = "ansi",
    .name = "ANSI",
    .default_settings = {4800, RD6_PARITY_EVEN, 1, 11, 500, RD6_PROTOCOL_ANSI},
    .min_node = 11,
    .max_node = 99,
    .reads_singly = TRUE,
    .open = link_open,
    .close = link_close,
    .read = link_read,
    .write = link_write,
    .listen = link_listen,
    .check_alone = link_check_alone,
};
