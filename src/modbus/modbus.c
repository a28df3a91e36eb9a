/* Transfers as Modbus requests, and what must be remembered of each node between them. */
#include "modbus/modbus.h"

#include "base/error.h"
#include "base/i18n.h"
#include "modbus/gateway.h"
#include "modbus/line.h"
#include "port/address.h"

#define LAST_FINAL_EXCEPTION 3
#define EXCEPTION_STILL_WORKING 5
#define EXCEPTION_BUSY 6

/* Some units and converters hear nothing for a while after each reply. These pauses are tried. */
#define PAUSE_STEP_US RD6_MS(8)
#define MAX_PAUSE_US RD6_MS(48)
#define PAUSE_TOLERANCE_US RD6_MS(2)
#define PAUSE_TRIALS 24
#define HEARD_IN_A_ROW 4
#define MISSES_BEFORE_TRIALS 2
/* A pause delays every halt too, so noise must not be able to teach one. */
#define MISSES_BEFORE_PAUSE 5

/* Short enough for the watchdog, and for readings to stay fresh. */
#define RIVAL_LISTEN_US RD6_MS(300)
#define DIAGNOSIS_PERIOD_US RD6_MS(3000)

typedef struct {
    gboolean out_of_step; /* a reply to an earlier request may still come */
    guint probes;
    guint misses; /* unanswered requests in a row, of those that closely followed a reply */
    gint64 pause_us;
} Node;

typedef struct {
    Rd6Link link;
    Rd6Clock *clock;
    Rd6Health *health;
    Rd6Settings settings;
    Rd6LinkHooks hooks;
    Rd6PortKind kind;
    Rd6RtuRecorder *recorder;
    Rd6RtuLine *line; /* one of these two, once the port is open */
    Rd6Gateway *gateway;
    gint64 silence_us;
    gint64 rest_us; /* from the reply before it to the latest request */
    gint64 next_diagnosis_us;
    Node nodes[RD6_MAX_NODE + 1];
} Link;

static void start(Link *self)
{
    if (self->kind == RD6_PORT_GATEWAY)
        self->gateway = rd6_gateway_new(self->link.port, self->clock, &self->settings, self->health,
                                        &self->hooks);
    else
        self->line = rd6_rtu_line_new(self->link.port, self->clock, &self->settings, self->recorder,
                                      &self->health->counts, &self->hooks);
}

static gboolean await_open(Link *self, GError **error)
{
    if (!rd6_link_await_port(&self->link, &self->hooks, error))
        return FALSE;
    if (self->line == NULL && self->gateway == NULL)
        start(self);
    return TRUE;
}

static gboolean exchange_once(Link *self, Rd6Exchange *exchange, GError **error)
{
    if (!await_open(self, error))
        return FALSE;

    gboolean answered = self->gateway != NULL ? rd6_gateway_exchange(self->gateway, exchange, error)
                                              : rd6_rtu_line_exchange(self->line, exchange, error);
    if (exchange->sent)
        self->link.port->unanswered = !answered;
    self->health->counts.bursts &= self->kind == RD6_PORT_LOCAL;
    if (answered && exchange->result == RD6_FRAME_EXCEPTION &&
        rd6_exception_is_from_gateway(exchange->exception))
        return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                        _("Node %u did not answer: %s (exception 0x%02X)."), exchange->request.node,
                        _(rd6_exception_label(exchange->exception)), exchange->exception);
    return answered;
}

static gboolean link_listen(Rd6Link *link, guint node, gint64 span_us, GError **error)
{
    Link *self = (Link *)link;

    return await_open(self, error) &&
           (self->gateway != NULL ? rd6_gateway_listen(self->gateway, span_us, error)
                                  : rd6_rtu_line_listen(self->line, span_us, error));
}

static Rd6Link *link_open(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                          const Rd6LinkHooks *hooks, GError **error)
{
    Rd6Port *port = rd6_connector_open(connector, settings, error);
    if (port == NULL)
        return NULL;

    Link *self = g_new(Link, 1);
    *self = (Link){{&rd6_modbus_protocol, port},
                   rd6_connector_get_clock(connector),
                   health,
                   *settings,
                   *hooks};
    self->kind = rd6_port_kind(rd6_connector_get_name(connector));
    self->recorder = rd6_rtu_recorder_new(self->clock, settings->node, health, hooks);
    if (port->ops->await_open == NULL)
        start(self);
    self->silence_us = rd6_settings_silence_us(settings);
    return &self->link;
}

static void link_close(Rd6Link *link)
{
    Link *self = (Link *)link;

    g_clear_pointer(&self->line, rd6_rtu_line_free);
    g_clear_pointer(&self->gateway, rd6_gateway_free);
    g_free(self->recorder);
    rd6_port_close(self->link.port);
    g_free(self);
}

static Rd6Request read_request(guint node, Rd6Block block)
{
    return (Rd6Request){
        node, block.locations[0].area == RD6_AREA_INPUT ? RD6_READ_INPUT : RD6_READ_HOLDING,
        block.locations[0].address, rd6_block_words(block)};
}

static gboolean fail_refused(Rd6Transfer *transfer, const Rd6Exchange *exchange, GError **error)
{
    const Rd6Request *request = &exchange->request;
    Rd6Block block = request->is_probe ? transfer->probe : transfer->block;
    guint code = exchange->exception;

    if (code == EXCEPTION_STILL_WORKING || code == EXCEPTION_BUSY)
        transfer->refusal = RD6_REFUSAL_BUSY;
    else
        transfer->refusal = code <= LAST_FINAL_EXCEPTION ? RD6_REFUSAL_FINAL : RD6_REFUSAL_OTHER;
    return rd6_fail(
        error, RD6_ERROR_EXCEPTION,
        rd6_function_is_read(request->function)
            ? _("Node %u refused the read from register 0x%02X (%s): %s (exception %u).")
            : _("Node %u refused the write to register 0x%02X (%s): %s (exception %u)."),
        request->node, request->address, _(block.locations[0].label), _(rd6_exception_label(code)),
        code);
}

static gboolean ask(Link *self, Rd6Transfer *transfer, Rd6Request *request, GError **error)
{
    Node *node = &self->nodes[transfer->node];
    Rd6Exchange exchange = {*request, transfer->timeout_ms, transfer->priority, node->pause_us,
                            node->out_of_step};
    g_autoptr(GError) cause = NULL;
    gboolean answered = exchange_once(self, &exchange, &cause);
    gboolean followed_reply = exchange.sent && exchange.rest_us < RD6_BURST_GAP_US;

    self->rest_us = exchange.rest_us;
    if (!answered) {
        node->out_of_step |= exchange.sent;
        node->misses += followed_reply && exchange.result == RD6_FRAME_TIMEOUT &&
                        cause->code == RD6_ERROR_NO_ANSWER;
        return rd6_fail_with(error, &cause);
    }
    if (followed_reply)
        node->misses = 0;
    *request = exchange.request;
    transfer->sampled_us = exchange.sampled_us;
    return exchange.result == RD6_FRAME_REPLY || fail_refused(transfer, &exchange, error);
}

/* A reply does not say which request it answers, and no wait is sure to outlast a late one. But a
 * unit answers in order: once it has answered a read of a length that no open request has, nothing
 * older can follow. So each probe reads a different part of the probe block. */
static gboolean probe(Link *self, Rd6Transfer *transfer, GError **error)
{
    Node *node = &self->nodes[transfer->node];
    Rd6Request request = read_request(transfer->node, transfer->probe);

    request.is_probe = TRUE;
    request.count = node->probes++ % MAX(request.count - 1, 1) + 1;
    if (!ask(self, transfer, &request, error))
        return FALSE;
    node->out_of_step = FALSE;
    return TRUE;
}

/* Called just after a reply. Lengthens the pause until requests that follow a reply are heard. One
 * result proves little: noise loses requests too, and a delay on the way hides the deafness. */
static void learn_pause(Link *self, Rd6Transfer *transfer, GError **error)
{
    Node *node = &self->nodes[transfer->node];
    gint64 known_us = node->pause_us;
    guint heard = 0;
    gboolean usable = TRUE;

    for (int trial = 0; usable && trial < PAUSE_TRIALS && heard < HEARD_IN_A_ROW; trial++) {
        g_autoptr(GError) cause = NULL;

        if (probe(self, transfer, &cause)) {
            /* If this computer was slow to send, the trial does not count. */
            heard += self->rest_us <= MAX(node->pause_us, self->silence_us) + PAUSE_TOLERANCE_US;
            continue;
        }
        heard = 0;
        if (node->misses >= (node->pause_us > known_us ? 1 : MISSES_BEFORE_PAUSE) &&
            node->pause_us < MAX_PAUSE_US)
            node->pause_us += PAUSE_STEP_US;
        usable = cause->code == RD6_ERROR_NO_ANSWER ? probe(self, transfer, error)
                                                    : rd6_fail_with(error, &cause);
    }
    if (usable && node->pause_us > known_us)
        known_us = MIN(node->pause_us, MAX_PAUSE_US) + PAUSE_TOLERANCE_US;
    node->pause_us = known_us;
    node->misses = 0;
    self->health->counts.pause_us = MAX(self->health->counts.pause_us, known_us);
}

static void diagnose_port(Link *self)
{
    if (self->link.port->ops->diagnose == NULL ||
        rd6_clock_now_us(self->clock) < self->next_diagnosis_us)
        return;

    g_autofree char *advice = self->link.port->ops->diagnose(self->link.port);
    self->health->port_advice = g_intern_string(advice);
    self->next_diagnosis_us = rd6_clock_now_us(self->clock) + DIAGNOSIS_PERIOD_US;
}

static gboolean transact(Link *self, Rd6Transfer *transfer, Rd6Request *request, GError **error)
{
    Node *node = &self->nodes[transfer->node];
    g_autoptr(GError) cause = NULL;

    if (transfer->priority == RD6_URGENT)
        return ask(self, transfer, request, error);
    /* Our own requests hide another master's, which must not make us think that it has gone. */
    if (rd6_health_other_master_is_fading(self->health, rd6_clock_now_us(self->clock)) &&
        !link_listen(&self->link, transfer->node, RIVAL_LISTEN_US, error))
        return FALSE;
    if (node->out_of_step && probe(self, transfer, &cause) && node->misses >= MISSES_BEFORE_TRIALS)
        learn_pause(self, transfer, &cause);
    if (cause == NULL && ask(self, transfer, request, &cause))
        return TRUE;
    if (cause->code == RD6_ERROR_NO_ANSWER)
        diagnose_port(self);
    return rd6_fail_with(error, &cause);
}

static gboolean link_read(Rd6Link *link, Rd6Transfer *transfer, GError **error)
{
    Rd6Request request = read_request(transfer->node, transfer->block);

    if (!transact((Link *)link, transfer, &request, error))
        return FALSE;
    rd6_block_decode(transfer->block, request.words, transfer->values);
    return TRUE;
}

static gboolean link_write(Rd6Link *link, Rd6Transfer *transfer, GError **error)
{
    Rd6Request request = read_request(transfer->node, transfer->block);

    g_assert(request.count <= RD6_RTU_MAX_WORDS);
    request.function = request.count == 1 ? RD6_WRITE_ONE : RD6_WRITE_MANY;
    rd6_block_encode(transfer->block, transfer->values, request.words);
    return transact((Link *)link, transfer, &request, error);
}

static gboolean link_check_alone(Rd6Link *link, guint node, GError **error)
{
    Link *self = (Link *)link;
    const char *rival =
        rd6_health_rival(self->health, rd6_rtu_recorder_duplicate_us(self->recorder, node),
                         rd6_clock_now_us(self->clock));

    return rival == NULL ||
           rd6_fail(error, RD6_ERROR_REFUSED,
                    _("Only Stop and Emergency can be sent to node %u. %s"), node, _(rival));
}

const Rd6Protocol rd6_modbus_protocol = {
    .id = RD6_PROTOCOL_MODBUS,
    .key = "modbus",
    .name = "Modbus RTU",
    .default_settings = RD6_SETTINGS_FACTORY_VALUES,
    .min_node = 1,
    .max_node = RD6_MAX_NODE,
    .open = link_open,
    .close = link_close,
    .read = link_read,
    .write = link_write,
    .listen = link_listen,
    .check_alone = link_check_alone,
    .decode = rd6_rtu_decode,
};
