/* The master, byte for byte, against a line that plays a script. */
#include "base/error.h"
#include "hex.h"
#include "profibus/master.h"

#include <string.h>

#define BAUD 19200

/* A script is pairs of a request that must come and the bytes that then arrive. */
typedef struct {
    Rd6Port port;
    Rd6Clock *clock;
    const char *const *script;
    GByteArray *coming;
    gint64 coming_us, busy_until_us;
    Rd6DpSlave slave;
} Line;

static void arrive(Line *line, const char *hex, gint64 time_us)
{
    g_autoptr(GByteArray) bytes = hex_bytes(hex);

    g_byte_array_append(line->coming, bytes->data, bytes->len);
    line->coming_us = time_us;
}

static gboolean line_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    Line *line = (Line *)port;
    Rd6Bytes sent = rd6_bytes(bytes, count);
    gint64 now_us = rd6_clock_now_us(line->clock);

    assert_data(&sent, line->script[0]);
    g_assert_cmpint(now_us, >=, line->busy_until_us + 33 * G_USEC_PER_SEC / BAUD);
    line->busy_until_us = now_us + (gint64)count * 11 * G_USEC_PER_SEC / BAUD;
    arrive(line, line->script[1], line->busy_until_us + RD6_MS(10));
    line->script += 2;
    return TRUE;
}

static gssize line_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                        GError **error)
{
    Line *line = (Line *)port;

    if (line->coming->len == 0 ||
        line->coming_us > MAX(deadline_us, rd6_clock_now_us(line->clock))) {
        rd6_clock_sleep_until(line->clock, deadline_us);
        return 0;
    }
    rd6_clock_sleep_until(line->clock, line->coming_us);
    line->busy_until_us = line->coming_us;
    line->coming_us += 11 * G_USEC_PER_SEC / BAUD;
    bytes[0] = line->coming->data[0];
    g_byte_array_remove_index(line->coming, 0);
    return 1;
}

static void line_close(Rd6Port *port)
{
    g_byte_array_unref(((Line *)port)->coming);
}

static Rd6Port *line_open(gpointer data, const Rd6Settings *settings, GError **error)
{
    return data;
}

static void set_up(Line *line, gconstpointer data)
{
    static const Rd6PortOps ops = {.write = line_write, .read = line_read, .close = line_close};
    Rd6Settings settings = RD6_SETTINGS_FACTORY;

    *line = (Line){{&ops}, rd6_clock_new_simulated(), data, g_byte_array_new()};
    line->busy_until_us = rd6_clock_now_us(line->clock) + RD6_MS(2990);
    settings.baud = BAUD;

    g_autoptr(Rd6Connector) connector = rd6_connector_new("", line->clock, line_open, line, NULL);
    line->slave =
        (Rd6DpSlave){rd6_fdl_open(connector, &settings, 2, &(Rd6FdlHooks){0}, NULL), 8, 50};
}

static void tear_down(Line *line, gconstpointer data)
{
    g_assert_cmpstr(*line->script, ==, NULL);
    rd6_fdl_close(line->slave.fdl);
    rd6_clock_free(line->clock);
}

/* Captured between another master, at address 2, and a real slave with two bytes of outputs. Only
 * SET_PRM, OPERATE and the data are our own. */
#define STATUS "10 08 02 49 53 16"
#define PRESENT "10 02 08 00 0A 16"
#define FIRST_DIAGNOSIS "68 05 05 68 88 82 6D 3C 3E F1 16"
#define WAITING "68 0B 0B 68 82 88 08 3E 3C 02 05 00 FF 0A 35 D1 16"
#define SET_PRM "68 0C 0C 68 88 82 5D 3D 3E 88 01 32 0B 0A 35 00 E7 16"
#define CHECK_CFG "68 06 06 68 88 82 7D 3E 3E 21 24 16"
#define NEXT_DIAGNOSIS "68 05 05 68 88 82 5D 3C 3E E1 16"
#define READY "68 0B 0B 68 82 88 08 3E 3C 00 0C 00 02 0A 35 D9 16"
#define OPERATE "68 07 07 68 FF 82 46 3A 3E 00 00 3F 16"
#define CLOSED "10 02 08 03 0D 16"
#define DATA_6D "68 05 05 68 08 02 6D 12 34 BD 16"
#define DATA_5D "68 05 05 68 08 02 5D 12 34 AD 16"
#define DATA_7D "68 05 05 68 08 02 7D 12 34 CD 16"
#define INPUT_1 "68 04 04 68 02 08 08 01 13 16"
#define INPUT_2 "68 04 04 68 02 08 08 02 14 16"
#define UP_TO_CFG FIRST_DIAGNOSIS, WAITING, SET_PRM, "E5", CHECK_CFG, "E5", NEXT_DIAGNOSIS

static gboolean start(Line *line, GError **error)
{
    Rd6DpStartup startup = {0x0A35, .cfg = RD6_BYTES(0x21)};
    Rd6Bytes diagnosis;

    return rd6_dp_start(&line->slave, &startup, &diagnosis, error);
}

static void assert_start_fails(Line *line, const char *part)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(start(line, &error));
    g_assert_error(error, RD6_ERROR, RD6_ERROR_REFUSED);
    if (strstr(error->message, part) == NULL)
        g_assert_cmpstr(error->message, ==, part);
}

static const char *const captured[] = {
    STATUS, PRESENT, UP_TO_CFG, READY, OPERATE, "", DATA_7D, "E5", DATA_5D, CLOSED, NULL,
};

static void test_captured(Line *line, gconstpointer data)
{
    Rd6DpCycle cycle = {RD6_BYTES(0x12, 0x34)};

    g_assert_true(rd6_dp_find(&line->slave, 0, NULL));
    g_assert_true(start(line, NULL));
    g_assert_true(rd6_dp_exchange(&line->slave, &cycle, NULL));
    g_assert_false(rd6_dp_exchange(&line->slave, &cycle, NULL));
    g_assert_true(cycle.has_left);
}

/* clang-format off */
static const char *const retries[] = {
    DATA_6D, (DATA_6D " " INPUT_1),            /* an echo */
    DATA_5D, "68 04 04 68 02 08 08 E5 13 16",  /* damaged, and not an acknowledgement */
    DATA_5D, ("E5 " INPUT_2),                  /* a stray byte */
    STATUS, PRESENT,                           /* after which no second reply can come */
    DATA_7D, "", DATA_7D, "", DATA_7D, "",     /* lost, so the count starts again */
    STATUS, INPUT_1, STATUS, INPUT_1,          /* the late replies to two of those */
    STATUS, PRESENT,
    DATA_6D, INPUT_2,
    NULL,
};

static const char *const late_statuses[] = {
    STATUS, "",
    DATA_6D, PRESENT, DATA_6D, INPUT_1,        /* the first is the reply to the status request */
    STATUS, "", STATUS, PRESENT,
    DATA_5D, "", DATA_5D, "", DATA_5D, "",
    DATA_6D, INPUT_1,                          /* an urgent request goes first */
    STATUS, PRESENT,                           /* perhaps for the one before DATA_5D */
    STATUS, (INPUT_1 " " PRESENT),
    DATA_6D, INPUT_2,
    NULL,
};
/* clang-format on */

static void test_retries(Line *line, gconstpointer data)
{
    static const char *const inputs[] = {"01", "02", NULL, "02"};
    Rd6DpCycle cycle = {RD6_BYTES(0x12, 0x34), 1};

    for (gsize i = 0; i < G_N_ELEMENTS(inputs); i++) {
        g_assert_cmpint(rd6_dp_exchange(&line->slave, &cycle, NULL), ==, inputs[i] != NULL);
        if (inputs[i] != NULL)
            assert_data(&cycle.inputs, inputs[i]);
    }
}

static void test_late_statuses(Line *line, gconstpointer data)
{
    Rd6DpCycle cycle = {RD6_BYTES(0x12, 0x34), 1};

    g_assert_false(rd6_dp_find(&line->slave, 0, NULL));
    g_assert_true(rd6_dp_exchange(&line->slave, &cycle, NULL));
    g_assert_false(rd6_dp_exchange(&line->slave, &cycle, NULL));
    cycle.urgent = TRUE;
    g_assert_true(rd6_dp_exchange(&line->slave, &cycle, NULL));
    assert_data(&cycle.inputs, "02");
}

static const char *const nothing[] = {NULL};

static void test_any_byte_forbids_sending(Line *line, gconstpointer data)
{
    arrive(line, "00", rd6_clock_now_us(line->clock) + RD6_MS(2900));
    assert_start_fails(line, "The bus is not silent");
    rd6_clock_sleep_until(line->clock, rd6_clock_now_us(line->clock) + RD6_MS(60000));
    assert_start_fails(line, "The bus is not silent");
}

static const char *const token[] = {FIRST_DIAGNOSIS, WAITING " DC 05 05", NULL};
static const char *const same_address[] = {FIRST_DIAGNOSIS, STATUS, NULL};
static const char *const other_reply[] = {FIRST_DIAGNOSIS, "10 05 08 00 0D 16", NULL};

static void test_falls_silent(Line *line, gconstpointer data)
{
    assert_start_fails(line, data == same_address ? "master (address 2)" : "master (address 5)");
    assert_start_fails(line, "Another master");
}

static const char *const refusals[] = {
    FIRST_DIAGNOSIS,
    "68 0B 0B 68 82 88 08 3E 3C 00 04 00 05 0A 35 D4 16",
    FIRST_DIAGNOSIS,
    "68 0B 0B 68 82 88 08 3E 3C 02 05 00 FF 0A 36 D2 16",
    UP_TO_CFG,
    "68 0B 0B 68 82 88 08 3E 3C 42 05 00 FF 0A 35 11 16",
    UP_TO_CFG,
    "68 0B 0B 68 82 88 08 3E 3C 06 05 00 FF 0A 35 D5 16",
    UP_TO_CFG,
    "68 0B 0B 68 82 88 08 3E 3C 00 04 00 02 0A 35 D1 16",
    "68 0C 0C 68 88 82 7D 3D 3E 48 01 32 0B 0A 35 00 C7 16",
    "E5",
    NULL,
};

static void test_refusals(Line *line, gconstpointer data)
{
    assert_start_fails(line, "belongs to master 5");
    assert_start_fails(line, "0x0A36, not 0x0A35");
    assert_start_fails(line, "Prm_Fault");
    assert_start_fails(line, "refused the configuration 21");
    assert_start_fails(line, "did not turn its watchdog on");
}

static void add(const char *name, const char *const *script, void (*test)(Line *, gconstpointer))
{
    g_test_add(name, Line, script, set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add("/master/matches-a-captured-start-up", captured, test_captured);
    add("/master/retries-keep-the-count-bit", retries, test_retries);
    add("/master/late-replies-are-never-taken", late_statuses, test_late_statuses);
    add("/master/any-byte-forbids-sending", nothing, test_any_byte_forbids_sending);
    add("/master/falls-silent-on-a-token", token, test_falls_silent);
    add("/master/falls-silent-on-a-request", same_address, test_falls_silent);
    add("/master/falls-silent-on-a-reply", other_reply, test_falls_silent);
    add("/master/names-each-refusal", refusals, test_refusals);
    return g_test_run();
}
