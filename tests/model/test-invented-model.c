/* A model that exists only in this file is listed, set, backed up and reported with no other
 * change. The real unit and Modbus code talk to a small register server. */
#include "model/registry.h"
#include "parameters/apply.h"
#include "parameters/backup.h"
#include "parameters/file.h"
#include "report/document.h"
#include "support/rig.h"
#include "support/scratch.h"
#include "unit/protocols.h"

#include <string.h>

/* --- The model: a pump, which has no axis, no control word and none of the RD6's registers --- */

#define PUMP_CODE 0x77
#define PRESSURE RD6_N_QUANTITIES

static const Rd6Param params[] = {
    {"flow", "Flow rate", "l/h", "How much it delivers.", 10, 900, 250},
    {"trim", "Sensor trim", NULL, "Added to the measured pressure.", -100000, 100000, 0,
     .group = 1},
    {"hours", "Running time", "h", "The pump counts it.", 0, 65535, 0, .group = 1,
     .flags = RD6_PARAM_IS_READ_ONLY},
};
static const char *const groups[] = {"Delivery", "Service"};
static const Rd6Quantity quantities[] = {{PRESSURE, "pressure_mbar", "Pressure", "bar", 1000, 2},
                                         {0}};
static const Rd6Bit alarms[] = {{1, "dry", "Running dry", "The tank is empty.", "Fill it."}, {0}};
static const Rd6Bit states[] = {{2, "primed", "Primed"}, {0}};

static const Rd6Location inputs[] = {
    {RD6_AREA_INPUT, 0x30, RD6_TYPE_U32, "Pressure", RD6_FIELD_QUANTITY + PRESSURE},
    {RD6_AREA_INPUT, 0x32, RD6_TYPE_U16, "States", RD6_FIELD_STATES},
    {RD6_AREA_INPUT, 0x33, RD6_TYPE_U16, "Alarms", RD6_FIELD_ALARMS},
    {RD6_AREA_INPUT, 0x34, RD6_TYPE_U16, "Model", RD6_FIELD_MODEL},
    {RD6_AREA_INPUT, 0x35, RD6_TYPE_U16, "Firmware", RD6_FIELD_FIRMWARE},
};
static const Rd6Location holdings[] = {
    {RD6_AREA_HOLDING, 0x40, RD6_TYPE_U16, "Flow rate", RD6_FIELD_PARAMETER},
    {RD6_AREA_HOLDING, 0x41, RD6_TYPE_I32, "Sensor trim", RD6_FIELD_PARAMETER},
    {RD6_AREA_HOLDING, 0x43, RD6_TYPE_U16, "Running time", RD6_FIELD_PARAMETER},
};

static gboolean check_identity(const Rd6Identity *identity, GError **error)
{
    return identity->interface_code == PUMP_CODE ||
           rd6_fail(error, RD6_ERROR_WRONG_MODEL, "It does not have a pump's code.");
}

static const Rd6Model pump = {
    .key = "pump",
    .name = "P7 pump",
    .params = params,
    .n_params = G_N_ELEMENTS(params),
    .groups = groups,
    .n_groups = G_N_ELEMENTS(groups),
    .quantities = quantities,
    .alarms = alarms,
    .states = states,
    .blocks[RD6_PROTOCOL_MODBUS] =
        {
            [RD6_BLOCK_FAST_READING] = {inputs, 3},
            [RD6_BLOCK_WHOLE_READING] = {inputs, 3},
            [RD6_BLOCK_IDENTITY] = {inputs, G_N_ELEMENTS(inputs)},
            [RD6_BLOCK_PARAMETERS] = {holdings, G_N_ELEMENTS(holdings)},
        },
    .check_identity = check_identity,
};

/* --- Its register server. A request for any other register fails the test. --- */

typedef struct {
    Rd6Port port;
    Rd6Clock *clock;
    guint16 input[6], holding[4];
    guint writes;
    GByteArray *reply;
    Rd6Unit *unit;
    const Rd6Snapshot *now;
} Bench;

static guint16 word_at(const guint8 *bytes)
{
    return (guint16)(bytes[0] << 8 | bytes[1]);
}

static void add_word(GByteArray *reply, guint word)
{
    g_byte_array_append(reply, (const guint8[]){(guint8)(word >> 8), (guint8)word}, 2);
}

static void add_crc(GByteArray *reply)
{
    guint crc = 0xFFFF;

    for (guint i = 0; i < reply->len; i++) {
        crc ^= reply->data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xA001 : 0);
    }
    add_word(reply, crc << 8 | crc >> 8);
}

static gboolean serve(Rd6Port *port, const guint8 *request, gsize length, GError **error)
{
    Bench *bench = (Bench *)port;
    guint function = request[1];
    guint first = word_at(request + 2) - (function == 4 ? 0x30U : 0x40U);
    guint count = function == 6 ? 1 : word_at(request + 4);
    guint size = function == 4 ? G_N_ELEMENTS(bench->input) : G_N_ELEMENTS(bench->holding);
    guint16 *words = function == 4 ? bench->input : bench->holding;

    g_assert_true(first < size && first + count <= size);
    g_byte_array_set_size(bench->reply, 0);
    if (function == 3 || function == 4) {
        g_byte_array_append(bench->reply,
                            (const guint8[]){request[0], request[1], (guint8)(2 * count)}, 3);
        for (guint i = 0; i < count; i++)
            add_word(bench->reply, words[first + i]);
    } else {
        for (gsize i = 0; i < count; i++)
            words[first + i] = word_at(request + (function == 6 ? 4 : 7) + 2 * i);
        g_byte_array_append(bench->reply, request, 6);
        bench->writes++;
    }
    add_crc(bench->reply);
    return TRUE;
}

static gssize deliver(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us, GError **error)
{
    Bench *bench = (Bench *)port;
    guint count = (guint)MIN(room, bench->reply->len);

    if (count == 0) {
        rd6_clock_sleep_until(bench->clock, deadline_us);
        return 0;
    }
    memcpy(bytes, bench->reply->data, count);
    g_byte_array_remove_range(bench->reply, 0, count);
    return count;
}

static void close_port(Rd6Port *port)
{
    g_byte_array_unref(((Bench *)port)->reply);
}

static Rd6Port *open_port(gpointer data, const Rd6Settings *settings, GError **error)
{
    static const Rd6PortOps ops = {.write = serve, .read = deliver, .close = close_port};
    Bench *bench = data;

    bench->port.ops = &ops;
    bench->reply = g_byte_array_new();
    return &bench->port;
}

static void set_up(Bench *bench, gconstpointer model_word)
{
    *bench = (Bench){
        .clock = rd6_clock_new_simulated(),
        .input = {0x0001, 0x86A0, 2, 1, (guint16)GPOINTER_TO_UINT(model_word), 0x0304},
        .holding = {300, 0xFFFF, 0xFFFB, 1234},
    };
    g_autoptr(Rd6Connector) connector =
        rd6_connector_new("pump", bench->clock, open_port, bench, NULL);

    bench->unit = rd6_unit_new(bench->clock, NULL);
    bench->now = rd6_unit_get_snapshot(bench->unit);
    rd6_unit_set_model(bench->unit, &pump, rd6_protocol(RD6_PROTOCOL_MODBUS));
    ASSERT_OK(rd6_unit_connect(bench->unit, connector, &RD6_SETTINGS_FACTORY, &error));
}

static void tear_down(Bench *bench, gconstpointer data)
{
    rd6_unit_free(bench->unit);
    rd6_clock_free(bench->clock);
}

/* --- Tests --- */

static gboolean apply(Bench *bench, const Rd6ParamChange *change, Rd6ApplyFlags flags,
                      GError **error)
{
    Rd6Applied applied;

    return rd6_unit_take_control(bench->unit, error) &&
           rd6_change_apply(bench->unit, change, flags, &applied, error);
}

static gboolean set(Bench *bench, const char *assignment, GError **error)
{
    Rd6ParamChange change = rd6_change_new(bench->now->model);

    return rd6_change_parse(&change, assignment, error) && apply(bench, &change, 0, error);
}

static void test_lists(Bench *bench, gconstpointer data)
{
    g_autofree char *list = rd6_params_list(rd6_params_all(bench->now->model), &bench->now->params);

    g_assert_cmpstr(list, ==, "flow=300, trim=-5, hours=1234");
    bench->input[1] = 0x86A1;
    ASSERT_OK(rd6_unit_poll(bench->unit, &error));
    g_assert_cmpint(rd6_reading_get(&bench->now->reading, PRESSURE), ==, 100001);
    g_assert_cmpuint(bench->writes, ==, 0);
}

static void test_sets(Bench *bench, gconstpointer data)
{
    const guint16 expected[] = {900, 0xFFFE, 0xEE90, 1234};

    ASSERT_OK(set(bench, "flow=900", &error));
    ASSERT_OK(set(bench, "trim=-70000", &error));
    ASSERT_FAILS(set(bench, "flow=901", &error), RD6_ERROR_INVALID, "10 to 900");
    ASSERT_FAILS(set(bench, "hours=0", &error), RD6_ERROR_INVALID, "read-only");
    ASSERT_FAILS(set(bench, "kp=80", &error), RD6_ERROR_INVALID, "flow, trim, hours");
    g_assert_cmpmem(bench->holding, sizeof bench->holding, expected, sizeof expected);
    g_assert_cmpuint(bench->writes, ==, 2);
}

static void test_refuses_what_it_cannot_do(Bench *bench, gconstpointer data)
{
    ASSERT_OK(rd6_unit_take_control(bench->unit, &error));
    ASSERT_FAILS(rd6_unit_move(bench->unit, 0, &error), RD6_ERROR_INVALID, "cannot move");
    ASSERT_FAILS(rd6_unit_set_preset(bench->unit, 0, &error), RD6_ERROR_INVALID, "no preset");
    ASSERT_FAILS(rd6_unit_save_params(bench->unit, &error), RD6_ERROR_INVALID, "no Save");
    ASSERT_FAILS(rd6_unit_load_defaults(bench->unit, &error), RD6_ERROR_INVALID, "defaults");
    g_assert_cmpuint(bench->writes, ==, 0);
}

static void test_another_device_is_not_written_to(Bench *bench, gconstpointer data)
{
    ASSERT_FAILS(set(bench, "flow=900", &error), RD6_ERROR_WRONG_MODEL, "a pump's code");
    g_assert_cmpuint(bench->writes, ==, 0);
}

static void test_backs_up_and_restores(Bench *bench, gconstpointer data)
{
    g_autofree char *path = NULL;
    g_autoptr(Rd6ParamFile) file = NULL;

    ASSERT_OK((path = rd6_backup_unit(bench->unit, NULL, NULL, &error)) != NULL);
    ASSERT_HOLDS(path, "pump-node1-");
    ASSERT_OK((file = rd6_param_file_load(&pump, path, &error)) != NULL);
    ASSERT_HOLDS(file->text, "[rd6]\nformat=2\ndevice=pump\n");
    ASSERT_HOLDS(file->text, "[parameters]\nflow=300\ntrim=-5\nhours=1234\n");

    Rd6ParamChange change = rd6_param_file_change(file, TRUE);
    bench->holding[0] = 10;
    bench->holding[3] = 2000;
    ASSERT_OK(apply(bench, &change, 0, &error));
    g_assert_cmpuint(bench->holding[0], ==, 300);
    g_assert_cmpuint(bench->holding[3], ==, 2000);
}

static void test_files_of_other_models_are_refused(Bench *bench, gconstpointer data)
{
    const char *path =
        g_test_get_filename(G_TEST_DIST, "parameters", "samples", "format-1.rd6", NULL);
    g_autoptr(Rd6ParamFile) own = rd6_param_file_new_backup(bench->now);
    Rd6Params rd6 = rd6_params_factory(rd6_model_default());

    ASSERT_FAILS(rd6_param_file_load(&pump, path, &error) != NULL, RD6_ERROR_FILE,
                 "parameters of the RD6. They cannot be used for the P7 pump.");
    ASSERT_FAILS(rd6_param_file_check(own, &rd6, &error), RD6_ERROR_FILE,
                 "parameters of the P7 pump. They cannot be used for the RD6.");
}

static void test_reports(Bench *bench, gconstpointer data)
{
    static const char *const present[] = {"P7 pump",
                                          ">3.4<",
                                          "Delivery",
                                          "Flow rate</td><td class=\"r\">300<",
                                          "Service",
                                          "Running time",
                                          "100.00 bar",
                                          "Primed",
                                          "Running dry: The tank is empty. Fill it."};
    static const char *const absent[] = {"Limit switch", "Position", "pulses", "Profibus"};
    Rd6Report report = {.snapshot = bench->now, .clock = bench->clock, .scale = RD6_SCALE_PULSES};
    g_autofree char *html = rd6_report_to_html(&report);

    for (gsize i = 0; i < G_N_ELEMENTS(present); i++)
        ASSERT_HOLDS(html, present[i]);
    for (gsize i = 0; i < G_N_ELEMENTS(absent); i++)
        g_assert_cmpstr(strstr(html, absent[i]), ==, NULL);
}

static void add(const char *path, guint code, void (*test)(Bench *, gconstpointer))
{
    g_test_add(path, Bench, GUINT_TO_POINTER(code << 8), set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    scratch_folder();
    g_test_init(&argc, &argv, NULL);
    add("/invented-model/lists", PUMP_CODE, test_lists);
    add("/invented-model/sets", PUMP_CODE, test_sets);
    add("/invented-model/refuses-what-it-cannot-do", PUMP_CODE, test_refuses_what_it_cannot_do);
    add("/invented-model/another-device-is-not-written-to", 0x11,
        test_another_device_is_not_written_to);
    add("/invented-model/backs-up-and-restores", PUMP_CODE, test_backs_up_and_restores);
    add("/invented-model/files-of-other-models-are-refused", PUMP_CODE,
        test_files_of_other_models_are_refused);
    add("/invented-model/reports", PUMP_CODE, test_reports);
    return g_test_run();
}
