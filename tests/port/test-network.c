/* The names of network ports, and connections that are slow to come. Every name goes to a stand-in
 * resolver, and every socket is the test's own on the loopback address. */
#include "model/registry.h"
#include "port/address.h"
#include "port/serial.h"
#include "support/rig.h"
#include "unit/protocols.h"

#define TYPE_STAND_IN (stand_in_get_type())
G_DECLARE_FINAL_TYPE(StandIn, stand_in, STAND, IN, GResolver)

struct _StandIn {
    GResolver parent_instance;
};

G_DEFINE_FINAL_TYPE(StandIn, stand_in, G_TYPE_RESOLVER)

/* A slow look-up ends only when it is given an item, as the system's ignores a cancellation. */
static GAsyncQueue *slow_answers;

static GList *look_up(GResolver *resolver, const char *name, GCancellable *cancellable,
                      GError **error)
{
    if (g_str_equal(name, "gateway.test"))
        return g_list_append(NULL, g_inet_address_new_loopback(G_SOCKET_FAMILY_IPV4));
    if (g_str_equal(name, "slow.test"))
        g_async_queue_pop(slow_answers);
    g_set_error_literal(error, G_RESOLVER_ERROR, G_RESOLVER_ERROR_NOT_FOUND, "unknown");
    return NULL;
}

static void stand_in_class_init(StandInClass *class)
{
    G_RESOLVER_CLASS(class)->lookup_by_name = look_up;
}

static void stand_in_init(StandIn *self)
{
}

static GSocket *new_socket(void)
{
    return g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
}

static GSocket *new_listener(char **name)
{
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    GSocket *listener = new_socket();

    g_socket_set_listen_backlog(listener, 0);
    g_assert_true(g_socket_bind(listener, any, FALSE, NULL) && g_socket_listen(listener, NULL));

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(listener, NULL);
    *name = g_strdup_printf("tcp://gateway.test:%u",
                            g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
    return listener;
}

static Rd6Port *open_port(const char *name)
{
    g_autoptr(Rd6Connector) connector = rd6_serial_connector_new(name);
    Rd6Port *port = rd6_connector_open(connector, &RD6_SETTINGS_FACTORY, NULL);

    g_assert_nonnull(port);
    return port;
}

static gboolean opens(Rd6Port *port, GError **error)
{
    return port->ops->await_open(port, G_MAXINT64, error) > 0;
}

static void test_names_are_parsed(void)
{
    static const struct {
        const char *name, *host;
        guint port;
        Rd6PortKind kind;
    } names[] = {
        {"tcp://gateway.test", "gateway.test", 502, RD6_PORT_GATEWAY},
        {"TCP://127.0.0.1:1502/", "127.0.0.1", 1502, RD6_PORT_GATEWAY},
        {"tcp://[::1]", "::1", 502, RD6_PORT_GATEWAY},
        {"rtu+tcp://[::1]:4001", "::1", 4001, RD6_PORT_SERIAL_SERVER},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(GNetworkAddress) address = rd6_port_parse_address(names[i].name, NULL);

        g_assert_cmpstr(g_network_address_get_hostname(address), ==, names[i].host);
        g_assert_cmpuint(g_network_address_get_port(address), ==, names[i].port);
        g_assert_cmpint(rd6_port_kind(names[i].name), ==, names[i].kind);
    }
    g_assert_cmpint(rd6_port_kind("COM3"), ==, RD6_PORT_LOCAL);
    g_assert_null(rd6_port_motion_warning("/dev/ttyUSB0"));
}

static void test_bad_names_are_refused(void)
{
    static const char *const names[] = {
        "tcp://",        "tcp://:502",      "tcp://a.test:0",    "tcp://a.test:65536",
        "tcp://a.test:", "tcp://a b",       "tcp://a.test/path", "tcp://127.0.0.300",
        "tcp://127.1",   "tcp://[::1",      "rtu+tcp://a.test",  "udp://a.test:502",
        "tcp://\xff",    "tcp://a.test:-1", "tcp://a.test:http",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_test_message("name %zu", i);
        ASSERT_FAILS(rd6_port_parse_address(names[i], &error) != NULL, RD6_ERROR_INVALID,
                     "tcp://HOST:PORT");
    }
}

static void test_an_unknown_name_is_explained(void)
{
    g_autoptr(Rd6Port) port = open_port("tcp://unknown.test");

    ASSERT_FAILS(opens(port, &error), RD6_ERROR_PORT, "“unknown.test” was not found");
}

/* They share one test, so that their times run out together. */
static void test_a_slow_name_and_a_stalled_connection_block_nothing(void)
{
    g_autofree char *name = NULL;
    g_autoptr(GSocket) listener = new_listener(&name);
    g_autoptr(Rd6Port) first = open_port(name);

    /* It fills the listener's queue, so the next connection gets no answer. */
    ASSERT_OK(opens(first, &error));

    g_autoptr(Rd6Port) stalled = open_port(name);
    g_autoptr(Rd6Port) slow = open_port("tcp://slow.test");
    g_assert_cmpint(stalled->ops->await_open(stalled, 0, NULL), ==, 0);
    g_assert_cmpint(slow->ops->await_open(slow, 0, NULL), ==, 0);
    ASSERT_FAILS(opens(stalled, &error), RD6_ERROR_PORT, "did not accept the connection within");
    ASSERT_FAILS(opens(slow, &error), RD6_ERROR_PORT, "could not be looked up within");
    g_clear_pointer(&slow, rd6_port_close);
    g_async_queue_push(slow_answers, slow_answers);
}

static void stop_once_open(const Rd6Snapshot *snapshot, gpointer unit)
{
    if (snapshot->link == RD6_LINK_SILENT)
        rd6_unit_request_stop(*(Rd6Unit **)unit);
}

/* If a call waited for the attempt, it would end with the attempt's failure. */
static void test_a_stalled_attempt_gives_way(void)
{
    static const Rd6ProtocolId ids[] = {RD6_PROTOCOL_MODBUS, RD6_PROTOCOL_ANSI};
    g_autofree char *name = NULL;
    g_autoptr(GSocket) listener = new_listener(&name);
    g_autoptr(Rd6Port) first = open_port(name);
    g_autofree char *server = g_strconcat("rtu+", name, NULL);

    ASSERT_OK(opens(first, &error));
    for (gsize i = 0; i < G_N_ELEMENTS(ids); i++) {
        g_autoptr(Rd6Connector) connector = rd6_serial_connector_new(server);
        const Rd6Protocol *protocol = rd6_protocol(ids[i]);
        Rd6Unit *unit = NULL;

        unit = rd6_unit_new(rd6_clock_real(),
                            &(Rd6Observer){.changed = stop_once_open, .data = &unit});
        rd6_unit_set_model(unit, rd6_model_default_on(ids[i]), protocol);
        ASSERT_FAILS(rd6_unit_connect(unit, connector, &protocol->default_settings, &error),
                     RD6_ERROR_STOPPED, "Stopped");
        g_assert_false(rd6_unit_poll(unit, NULL));
        g_assert_cmpint(rd6_unit_get_snapshot(unit)->link, ==, RD6_LINK_SILENT);
        ASSERT_OK(rd6_unit_disconnect(unit, &error));
        rd6_unit_free(unit);
    }
}

static Rd6Port *open_counted(gpointer data, const Rd6Settings *settings, GError **error)
{
    ++*(guint *)data;
    return open_port("tcp://unknown.test");
}

/* Otherwise sixteen axes behind a dead gateway would wait for sixteen timeouts. */
static void test_the_axes_of_a_bus_share_a_failed_attempt(void)
{
    guint attempts = 0;
    g_autoptr(Rd6Clock) clock = rd6_clock_new_simulated();
    g_autoptr(Rd6Connector) connector =
        rd6_connector_new("tcp://unknown.test", clock, open_counted, &attempts, NULL);
    g_autoptr(Rd6Bus) bus =
        rd6_bus_new(rd6_protocol(RD6_PROTOCOL_MODBUS), connector, &RD6_SETTINGS_FACTORY);
    Rd6Unit *units[3];

    for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
        units[i] = rd6_unit_new(clock, &(Rd6Observer){0});
        ASSERT_FAILS(rd6_unit_join(units[i], bus, i + 1, &error), RD6_ERROR_PORT, "was not found");
    }
    g_assert_cmpuint(attempts, ==, 1);
    rd6_clock_sleep_until(clock, rd6_clock_now_us(clock) + RD6_MS(300));
    rd6_unit_poll(units[2], NULL);
    g_assert_cmpuint(attempts, ==, 2);
    for (guint i = 0; i < G_N_ELEMENTS(units); i++)
        rd6_unit_free(units[i]);
}

static void test_an_unanswered_request_ends_with_a_reset(void)
{
    g_autofree char *name = NULL;
    g_autoptr(GSocket) listener = new_listener(&name);

    for (int answered = 0; answered <= 1; answered++) {
        g_autoptr(GError) ending = NULL;
        Rd6Port *port = open_port(name);
        guint8 byte = 1;

        ASSERT_OK(port->ops->write(port, &byte, 1, &error));
        g_autoptr(GSocket) server = g_socket_accept(listener, NULL, NULL);
        g_assert_cmpint(g_socket_receive(server, (char *)&byte, 1, NULL, NULL), ==, 1);
        if (answered) {
            g_socket_send(server, "!", 1, NULL, NULL);
            g_assert_cmpint(port->ops->read(port, &byte, 1, G_MAXINT64, NULL), ==, 1);
        }
        rd6_port_close(port);
        g_assert_cmpint(g_socket_receive(server, (char *)&byte, 1, NULL, &ending), ==,
                        answered - 1);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    g_autoptr(GResolver) resolver = g_object_new(TYPE_STAND_IN, NULL);
    g_resolver_set_default(resolver);
    slow_answers = g_async_queue_new();
    g_test_add_func("/network/names-are-parsed", test_names_are_parsed);
    g_test_add_func("/network/bad-names-are-refused", test_bad_names_are_refused);
    g_test_add_func("/network/an-unknown-name-is-explained", test_an_unknown_name_is_explained);
    g_test_add_func("/network/a-slow-name-and-a-stalled-connection-block-nothing",
                    test_a_slow_name_and_a_stalled_connection_block_nothing);
    g_test_add_func("/network/a-stalled-attempt-gives-way", test_a_stalled_attempt_gives_way);
    g_test_add_func("/network/the-axes-of-a-bus-share-a-failed-attempt",
                    test_the_axes_of_a_bus_share_a_failed_attempt);
    g_test_add_func("/network/an-unanswered-request-ends-with-a-reset",
                    test_an_unanswered_request_ends_with_a_reset);
    return g_test_run();
}
