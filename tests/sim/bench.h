/* A bare Modbus master on a simulated clock. The tests spell out addresses and bits as the guide
 * gives them, so that a mistake in our tables cannot hide. */
#pragma once

#include "modbus/rtu.h"
#include "sim/sim.h"

#include <string.h>

#define SILENCE_US 4011

typedef struct {
    Rd6Clock *clock;
    Rd6Sim *sim;
    Rd6Connector *connector;
    Rd6Port *port;
    guint8 reply[600];
    gsize length;
    char text[3 * 600 + 1];
    gint64 first_us, last_us; /* when the reply's bytes came, from the request's start */
} Bench;

/* That of the running case. */
static Bench bench;

static inline gint64 now_us(void)
{
    return rd6_clock_now_us(bench.clock);
}

static inline void wait_ms(gint64 ms)
{
    rd6_clock_sleep_until(bench.clock, now_us() + RD6_MS(ms));
}

static inline void command(const char *text)
{
    g_autoptr(GError) error = NULL;

    rd6_sim_command(bench.sim, text, &error);
    g_assert_no_error(error);
}

static inline Rd6SimTruth truth(void)
{
    return rd6_sim_inspect(bench.sim, 1);
}

static inline void send_bytes(const guint8 *bytes, gsize count)
{
    g_assert_true(bench.port->ops->write(bench.port, bytes, count, NULL));
}

static inline gsize parse_hex(const char *hex, guint8 *bytes)
{
    gsize count = 0;

    for (char *end = (char *)hex; *end != '\0';)
        bytes[count++] = (guint8)g_ascii_strtoull(end, &end, 16);
    return count;
}

static inline void send_hex(const char *hex)
{
    guint8 bytes[64];

    send_bytes(bytes, parse_hex(hex, bytes));
}

/* Waits `timeout_ms` for a first byte, then reads until `gap_us` of silence. Gives hexadecimal. */
static inline const char *listen_for(gint64 timeout_ms, gint64 gap_us)
{
    gint64 start_us = now_us();
    gint64 deadline_us = start_us + RD6_MS(timeout_ms);
    gssize count = 0;

    bench.length = 0;
    while ((count = bench.port->ops->read(bench.port, bench.reply + bench.length,
                                          sizeof bench.reply - bench.length, deadline_us, NULL)) >
           0) {
        bench.last_us = now_us() - start_us;
        if (bench.length == 0)
            bench.first_us = bench.last_us;
        bench.length += (gsize)count;
        deadline_us = now_us() + gap_us;
    }
    g_assert_cmpint(count, ==, 0);
    bench.text[0] = '\0';
    for (gsize i = 0; i < bench.length; i++)
        g_snprintf(bench.text + 3 * i, 4, "%02X ", bench.reply[i]);
    return g_strchomp(bench.text);
}

static inline const char *exchange(const char *hex)
{
    send_hex(hex);
    return listen_for(200, SILENCE_US);
}

/* Adds the CRC to the request, and checks and drops that of the reply. */
static inline G_GNUC_PRINTF(1, 2) const char *ask(const char *format, ...)
{
    guint8 bytes[64];
    char hex[128];
    va_list arguments;

    va_start(arguments, format);
    g_vsnprintf(hex, sizeof hex, format, arguments);
    va_end(arguments);

    gsize count = parse_hex(hex, bytes);
    guint crc = rd6_crc16(bytes, count);
    bytes[count++] = (guint8)crc;
    bytes[count++] = (guint8)(crc >> 8);
    send_bytes(bytes, count);
    if (*listen_for(200, SILENCE_US) != '\0') {
        g_assert_cmpuint(rd6_crc16(bench.reply, bench.length), ==, 0);
        bench.text[3 * (bench.length - 2) - 1] = '\0';
    }
    return bench.text;
}

static inline void open_port(guint baud, Rd6Parity parity)
{
    g_clear_pointer(&bench.port, rd6_port_close);
    bench.port = rd6_connector_open(bench.connector, &(Rd6Settings){baud, parity, 1, 1, 200}, NULL);
}

static inline void take_down(void)
{
    g_clear_pointer(&bench.port, rd6_port_close);
    g_clear_pointer(&bench.connector, rd6_connector_unref);
    g_clear_pointer(&bench.sim, rd6_sim_unref);
    g_clear_pointer(&bench.clock, rd6_clock_free);
}

/* Units at nodes 1 and 7. */
static inline void set_up(Rd6InterfaceCode code)
{
    take_down();
    bench.clock = rd6_clock_new_simulated();
    bench.sim = rd6_sim_new(bench.clock, (const guint8[]){1, 7}, 2, code);
    bench.connector = rd6_sim_connector_new(bench.sim);
    open_port(9600, RD6_PARITY_EVEN);
}

typedef struct {
    const char *name;
    void (*run)(void);
} Case;

static inline void run_case(gconstpointer data)
{
    set_up(RD6_INTERFACE_PROFIBUS);
    ((const Case *)data)->run();
    take_down();
}

static inline int run_cases(int argc, char **argv, const Case *cases, gsize count)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < count; i++)
        g_test_add_data_func(cases[i].name, &cases[i], run_case);
    return g_test_run();
}
