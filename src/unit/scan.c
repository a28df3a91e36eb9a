#include "unit/scan.h"

#include "base/error.h"
#include "model/registry.h"
#include "port/address.h"
#include "unit/protocols.h"

#define ATTEMPTS 3
/* A gateway waits for each node itself. If we gave up sooner, our requests would pile up in it. */
#define GATEWAY_TIMEOUT_MS 2500
/* The first request asks only for the last values of the identity. */
#define FIRST_VALUES 2
/* Long enough for a second unit's reply, and for a converter to hear again. */
#define LISTEN_US RD6_MS(60)

typedef struct {
    const Rd6Protocol *protocol;
    const Rd6Model *model;
    const Rd6ScanObserver *observer;
    GCancellable *cancellable;
    Rd6ScanProgress progress;
    guint late_node;           /* a node whose reply came while we asked the next */
    guint damaged, duplicates; /* replies of the node that is examined */
    GHashTable *found;         /* by key_of() */
    gboolean gateway_reports;  /* a gateway that has not yet left a request unanswered */
} Scan;

static gpointer key_of(const Rd6Settings *settings)
{
    return GUINT_TO_POINTER(settings->baud << 10 | settings->parity << 8 | settings->node);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Scan *scan = data;

    if (frame->kind == RD6_FRAME_FOREIGN) {
        guint node = scan->protocol->decode(frame).node;
        scan->late_node = node <= scan->protocol->max_node ? node : 0;
    }
    scan->damaged += frame->kind == RD6_FRAME_DAMAGED;
    scan->duplicates += frame->kind == RD6_FRAME_DUPLICATE;
    if (scan->observer->frame != NULL)
        scan->observer->frame(frame, scan->observer->data);
}

static gboolean is_cancelled(gpointer data)
{
    return g_cancellable_is_cancelled(((Scan *)data)->cancellable);
}

static gboolean is_fatal(const GError *error)
{
    return error != NULL && (error->code == RD6_ERROR_PORT || error->code == RD6_ERROR_STOPPED);
}

static Rd6Block block_of(const Scan *scan, Rd6BlockKind kind)
{
    return rd6_model_block(scan->model, scan->protocol->id, kind);
}

static gboolean read_block(Scan *scan, Rd6Link *link, const Rd6Settings *settings,
                           Rd6BlockKind kind, gint64 *values, GError **error)
{
    Rd6Transfer transfer = {settings->node,       settings->timeout_ms,
                            block_of(scan, kind), values,
                            RD6_IN_TURN,          block_of(scan, RD6_BLOCK_FAST_READING)};

    for (int attempt = 1;; attempt++) {
        g_autoptr(GError) cause = NULL;
        if (scan->protocol->read(link, &transfer, &cause))
            return TRUE;
        if (attempt == ATTEMPTS || is_fatal(cause))
            return rd6_fail_with(error, &cause);
    }
}

/* Asks a node that gave a sign of life what it is. FALSE only if the scan cannot go on. */
static gboolean examine(Scan *scan, Rd6Link *link, Rd6Settings settings, GError **error)
{
    gint64 values[RD6_MAX_VALUES];
    Rd6Found found = {settings};
    g_autoptr(GError) cause = NULL;

    scan->damaged = scan->duplicates = 0;
    found.has_identity = read_block(scan, link, &settings, RD6_BLOCK_IDENTITY, values, &cause);
    if (found.has_identity) {
        Rd6Block block = block_of(scan, RD6_BLOCK_IDENTITY);
        Rd6Reading reading = {0};

        found.identity = rd6_identity_decode(scan->model, settings.node, block, values);
        rd6_reading_decode(&reading, scan->model, block, values, 0);
        if (rd6_identity_check_model(&found.identity, NULL) &&
            read_block(scan, link, &settings, RD6_BLOCK_PARAMETERS, values, &cause)) {
            Rd6Params params = rd6_params_decode(scan->model, values);
            found.fits_model = rd6_identity_check_layout(&params, &reading, NULL);
        }
    }
    if (is_fatal(cause))
        return rd6_fail_with(error, &cause);
    if (!scan->protocol->listen(link, found.settings.node, LISTEN_US, error))
        return FALSE;

    found.answers = found.has_identity || g_error_matches(cause, RD6_ERROR, RD6_ERROR_EXCEPTION);
    if (scan->duplicates > 0)
        found.fault = RD6_ADVICE_DUPLICATE;
    else if (cause != NULL && scan->damaged >= ATTEMPTS - 1)
        found.fault = RD6_ADVICE_DAMAGED;
    if ((found.answers || found.fault != NULL) &&
        g_hash_table_add(scan->found, key_of(&settings)) && scan->observer->found != NULL)
        scan->observer->found(&found, scan->observer->data);
    return TRUE;
}

static gboolean try_node(Scan *scan, Rd6Link *link, const Rd6Health *health, gboolean likely,
                         GError **error)
{
    Rd6Settings settings = scan->progress.settings;
    Rd6Block identity = block_of(scan, RD6_BLOCK_IDENTITY);
    guint asked = MIN(identity.count, FIRST_VALUES);
    gint64 values[FIRST_VALUES];
    gboolean patient = likely || settings.timeout_ms > scan->protocol->default_settings.timeout_ms;
    guint quick_ms = rd6_line_rules(&settings)->scan_timeout_ms;
    guint64 damaged = health->counts.crc_errors;
    g_autoptr(GError) cause = NULL;
    Rd6Transfer transfer = {
        settings.node, patient ? settings.timeout_ms : MIN(settings.timeout_ms, quick_ms),
        rd6_block_part(identity, identity.count - asked, asked), values, RD6_URGENT};

    guint64 timeouts = health->counts.timeouts;
    if (scan->gateway_reports)
        transfer.timeout_ms = MAX(settings.timeout_ms, GATEWAY_TIMEOUT_MS);
    scan->late_node = 0;
    gboolean alive = scan->protocol->read(link, &transfer, &cause) ||
                     cause->code == RD6_ERROR_EXCEPTION || health->counts.crc_errors > damaged;
    if (is_fatal(cause))
        return rd6_fail_with(error, &cause);

    guint late_node = scan->late_node;
    scan->gateway_reports &= health->counts.timeouts == timeouts;
    if (alive && !examine(scan, link, settings, error))
        return FALSE;
    settings.node = late_node;
    return late_node == 0 || g_hash_table_contains(scan->found, key_of(&settings)) ||
           examine(scan, link, settings, error);
}

/* The node asked for, the factory's, then the low addresses that installers give. */
static GByteArray *list_nodes(const Rd6Protocol *protocol, Rd6Settings settings)
{
    guint preferred = settings.node;
    GByteArray *nodes = g_byte_array_append(g_byte_array_new(), &(guint8){(guint8)preferred}, 1);

    for (settings.node = protocol->min_node; settings.node <= protocol->max_node; settings.node++) {
        if (settings.node != preferred && rd6_settings_check(&settings, NULL))
            g_byte_array_append(nodes, &(guint8){(guint8)settings.node}, 1);
    }
    return nodes;
}

static gboolean try_nodes(Scan *scan, Rd6Connector *connector, const Rd6Settings *settings,
                          const GByteArray *nodes, guint from, guint to, GError **error)
{
    Rd6Health health = {0};
    g_autoptr(Rd6Link) link = scan->protocol->open(
        connector, settings, &health, &(Rd6LinkHooks){on_frame, is_cancelled, scan}, error);
    if (link == NULL)
        return FALSE;

    for (guint index = from; index < to; index++) {
        guint node = nodes->data[index];
        scan->progress.settings = *settings;
        scan->progress.settings.node = node;
        if (!try_node(scan, link, &health, index == 0 || node == scan->protocol->min_node, error))
            return FALSE;
        scan->progress.done++;
        if (scan->observer->progress != NULL)
            scan->observer->progress(&scan->progress, scan->observer->data);
    }
    return TRUE;
}

static GArray *list_settings(const Rd6Settings *given, gboolean all)
{
    static const Rd6Parity parities[] = {RD6_PARITY_EVEN, RD6_PARITY_NONE, RD6_PARITY_ODD};
    const Rd6LineRules *rules = rd6_line_rules(given);
    gsize n_parities = rules->fixed_framing != NULL ? 1 : G_N_ELEMENTS(parities);
    GArray *list = g_array_new(FALSE, FALSE, sizeof(Rd6Settings));

    g_array_append_vals(list, given, 1);
    for (gsize i = 0; all && rules->scan_rates[i / n_parities] != 0; i++) {
        Rd6Settings settings = *given;
        settings.baud = rules->scan_rates[i / n_parities];
        settings.parity = parities[i % n_parities];
        if (settings.baud != given->baud || settings.parity != given->parity)
            g_array_append_val(list, settings);
    }
    return list;
}

gboolean rd6_scan(Rd6Connector *connector, const Rd6Settings *settings, gboolean all_settings,
                  const Rd6ScanObserver *observer, GCancellable *cancellable, GError **error)
{
    const char *port = rd6_connector_get_name(connector);
    /* The line behind a gateway is set in the gateway. */
    if (!rd6_settings_check(settings, error))
        return FALSE;

    g_autoptr(GArray) list = list_settings(settings, all_settings && !rd6_port_is_network(port));
    g_autoptr(GHashTable) found = g_hash_table_new(NULL, NULL);
    const Rd6Protocol *protocol = rd6_protocol(settings->protocol);
    g_autoptr(GByteArray) nodes = list_nodes(protocol, *settings);
    Scan scan = {protocol,
                 rd6_model_default_on(protocol->id),
                 observer,
                 cancellable,
                 {.total = list->len * nodes->len},
                 .found = found,
                 .gateway_reports = rd6_port_kind(port) == RD6_PORT_GATEWAY};

    /* The likeliest nodes at every setting come before the long run through all the others. */
    const guint passes[] = {0, 2, 10, nodes->len};
    for (gsize pass = 1; pass < G_N_ELEMENTS(passes); pass++) {
        for (guint i = 0; i < list->len; i++) {
            if (!try_nodes(&scan, connector, &g_array_index(list, Rd6Settings, i), nodes,
                           passes[pass - 1], passes[pass], error))
                return FALSE;
        }
    }
    return TRUE;
}
