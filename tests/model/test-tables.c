/* The RD6's tables and numbers, against the figures in Lika's guide. */
#include "model/identity.h"
#include "model/kinematics.h"
#include "model/rd6.h"
#include "model/registry.h"
#include "model/scale.h"
#include "support/rig.h"

#include <math.h>

static void decode_reading(Rd6Reading *reading, Rd6BlockKind kind, const guint16 *words,
                           gint64 time_us)
{
    Rd6Block block = rd6_model_block(&rd6_model_rd6, RD6_PROTOCOL_MODBUS, kind);
    gint64 values[RD6_MAX_VALUES];

    g_assert_cmpuint(rd6_block_words(block), ==, kind == RD6_BLOCK_FAST_READING ? 7 : 12);
    rd6_block_decode(block, words, values);
    rd6_reading_decode(reading, &rd6_model_rd6, block, values, time_us);
}

static void test_reading(void)
{
    const guint16 words[] = {0x0081, 0x0105, 0x0000, 0x2FF0, 0xF830, 0xFFFF,
                             0xFFFF, 0x181A, 0,      0x4002, 24000,  1250};
    Rd6Reading reading = {0};

    decode_reading(&reading, RD6_BLOCK_WHOLE_READING, words, 7);
    g_assert_cmpint(rd6_reading_get(&reading, RD6_QUANTITY_POSITION), ==, 12272);
    g_assert_cmpint(rd6_reading_get(&reading, RD6_QUANTITY_VELOCITY), ==, -2000);
    g_assert_cmpint(rd6_reading_get(&reading, RD6_QUANTITY_FOLLOWING_ERROR), ==, -1);
    g_assert_cmpint(rd6_reading_get(&reading, RD6_QUANTITY_MOTOR_TEMPERATURE), ==, 24);
    g_assert_cmpint(rd6_reading_get(&reading, RD6_QUANTITY_ELECTRONICS_TEMPERATURE), ==, 26);
    g_assert_cmpint(rd6_reading_get(&reading, RD6_QUANTITY_VOLTAGE), ==, 24000);
    g_assert_cmpint(rd6_reading_get(&reading, RD6_QUANTITY_CURRENT), ==, 1250);
    g_assert_cmphex(rd6_params_from_wrong_list(&rd6_model_rd6, reading.wrong_list), ==,
                    RD6_PARAM_BIT(RD6_PARAM_DISTANCE_PER_REVOLUTION) |
                        RD6_PARAM_BIT(RD6_PARAM_MAX_FOLLOWING_ERROR));

    g_autofree char *alarms = rd6_bits_describe(rd6_alarm_bits, reading.alarms | 1 << 12);
    g_assert_cmpstr(alarms, ==, "Machine data not valid, Overcurrent, bit 12");

    decode_reading(&reading, RD6_BLOCK_WHOLE_READING, (const guint16[12]){[7] = 0xECFF}, 8);
    decode_reading(&reading, RD6_BLOCK_FAST_READING, words, 9);
    g_assert_cmpint(reading.value[RD6_QUANTITY_MOTOR_TEMPERATURE], ==, -20);
    g_assert_cmpint(reading.value[RD6_QUANTITY_ELECTRONICS_TEMPERATURE], ==, -1);
    g_assert_cmpint(reading.slow_time_us, ==, 8);
}

static void test_words(void)
{
    const struct {
        gint64 value;
        guint16 words[2];
    } cases[] = {{-1, {0xFFFF, 0xFFFF}},
                 {65535, {0, 0xFFFF}},
                 {65536, {1, 0}},
                 {G_MININT32, {0x8000, 0}},
                 {G_MAXINT32, {0x7FFF, 0xFFFF}}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        guint16 words[2];
        rd6_type_encode(RD6_TYPE_I32, cases[i].value, words);
        g_assert_cmpmem(words, sizeof words, cases[i].words, sizeof words);
        g_assert_cmpint(rd6_type_decode(RD6_TYPE_I32, words), ==, cases[i].value);
    }
    g_assert_cmpint(rd6_type_decode(RD6_TYPE_U32, cases[0].words), ==,
                    G_GINT64_CONSTANT(4294967295));
}

static void test_factory_registers(void)
{
    const guint16 words[] = {4096,   1,      0,    0,    50000, 80, 10, 10, 10, 0x07FF, 0xEFFF,
                             0x07FF, 0xEFFF, 2000, 2000, 0,     0,  0,  0,  0,  1000};
    gint64 values[RD6_MAX_VALUES];

    rd6_block_decode(rd6_model_block(&rd6_model_rd6, RD6_PROTOCOL_MODBUS, RD6_BLOCK_PARAMETERS),
                     words, values);
    Rd6Params decoded = rd6_params_decode(&rd6_model_rd6, values);
    Rd6Params factory = rd6_params_factory(&rd6_model_rd6);

    g_assert_cmphex(rd6_params_differences(&decoded, &factory), ==, 0);
    g_assert_cmphex(rd6_params_invalid(&factory), ==, 0);
}

static void test_halves_of_a_word(void)
{
    guint16 word = 0;

    rd6_type_encode(RD6_TYPE_I8_HIGH, -20, &word);
    rd6_type_encode(RD6_TYPE_I8_LOW, 26, &word);
    g_assert_cmphex(word, ==, 0xEC1A);
    rd6_type_encode(RD6_TYPE_I8_HIGH, 24, &word);
    g_assert_cmphex(word, ==, 0x181A);
}

/* What the rest of the code takes for granted of every model. */
static void test_tables_are_consistent(gconstpointer data)
{
    const Rd6Model *model = data;
    Rd6Params factory = rd6_params_factory(model);

    g_assert_true(rd6_model_by_key(model->key) == model);
    g_assert_cmphex(rd6_params_invalid(&factory), ==, 0);
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        const Rd6Param *param = rd6_param(model, id);
        Rd6ParamId found;

        ASSERT_OK(rd6_param_by_key(model, param->key, &found, &error));
        g_assert_cmpuint(found, ==, id);
        g_assert_true(param->role == RD6_ROLE_NONE || rd6_param_id(model, param->role) == id);
        g_assert_cmpuint(param->group, <, model->n_groups);
    }
    for (Rd6ParamRole role = RD6_ROLE_SCALING; role <= RD6_ROLE_KI; role++)
        g_assert_true(!(model->abilities & RD6_CAN_MOVE) ||
                      rd6_param_id(model, role) != RD6_NO_PARAM);
    for (Rd6ProtocolId protocol = 0; protocol < RD6_N_PROTOCOLS; protocol++) {
        Rd6Block block = rd6_model_block(model, protocol, RD6_BLOCK_PARAMETERS);

        g_assert_true(block.count == 0 || block.count == model->n_params);
        for (Rd6ParamId id = 0; id < block.count; id++)
            g_assert_cmpstr(rd6_location_label(model, protocol, &block.locations[id]), ==,
                            rd6_param(model, id)->label);
    }
}

static void test_deltas_follow_scaling(void)
{
    const gint64 maxima[][2] = {
        {4096, 134213631}, {1024, 33553407}, {256, 8388351}, {100, 3276699}};
    Rd6Params params = rd6_params_factory(&rd6_model_rd6);

    for (gsize i = 0; i < G_N_ELEMENTS(maxima); i++) {
        params.value[RD6_PARAM_DISTANCE_PER_REVOLUTION] = maxima[i][0];
        ASSERT_OK(rd6_param_check(RD6_PARAM_POSITIVE_DELTA, maxima[i][1], &params, &error));
        ASSERT_FAILS(rd6_param_check(RD6_PARAM_NEGATIVE_DELTA, maxima[i][1] + 1, &params, &error),
                     RD6_ERROR_INVALID, rd6_integer_text(maxima[i][1]).text);
    }
    params.value[RD6_PARAM_PRESET] = -500;
    params.value[RD6_PARAM_POSITIVE_DELTA] = params.value[RD6_PARAM_NEGATIVE_DELTA] = 3276699;
    ASSERT_OK(rd6_params_check_target(&params, RD6_SCALE_PULSES, 3276199, &error));
    ASSERT_OK(rd6_params_check_target(&params, RD6_SCALE_PULSES, -3277199, &error));
    ASSERT_FAILS(rd6_params_check_target(&params, RD6_SCALE_PULSES, 3276200, &error),
                 RD6_ERROR_INVALID, "-3277199 to 3276199");
    ASSERT_FAILS(rd6_params_check_target(&params, RD6_SCALE_PULSES, -3277200, &error),
                 RD6_ERROR_INVALID, "limit switch");
}

static void test_layout(void)
{
    Rd6Params params = rd6_params_factory(&rd6_model_rd6);

    params.value[RD6_PARAM_ACCELERATION] = 1500;
    ASSERT_FAILS(rd6_identity_check_layout(&params, &(Rd6Reading){0}, &error),
                 RD6_ERROR_WRONG_MODEL, "acceleration");
    ASSERT_OK(rd6_identity_check_layout(&params, &(Rd6Reading){.wrong_list = 1 << 2}, &error));
}

static void test_travel_time(void)
{
    Rd6Params params = rd6_params_factory(&rd6_model_rd6);

    /* 10 turns at 10 rev/s²: 5 turns up in 1 s and 5 down, far below 2000 rpm. */
    g_assert_cmpfloat_with_epsilon(rd6_travel_time_s(&params, -40960, 2000), 2, 1e-9);
    /* At 60 rpm: two ramps of 0.1 s and 0.05 turns, and 9.9 turns between. */
    g_assert_cmpfloat_with_epsilon(rd6_travel_time_s(&params, 40960, 60), 10.1, 1e-9);
    g_assert_cmpfloat_with_epsilon(rd6_braking_time_s(&params, 3000), 5, 1e-9);
}

static void test_numbers(void)
{
    const char *const refused[] = {"",
                                   "-",
                                   "abc",
                                   "12mm",
                                   "1e3",
                                   "0x10",
                                   "1 500",
                                   "1.500,5",
                                   "nan",
                                   "--1",
                                   "9999999999999999999"};
    gint64 whole;
    double decimal;

    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        ASSERT_FAILS(rd6_parse_integer(refused[i], &whole, &error), RD6_ERROR_INVALID, "number");
        ASSERT_FAILS(rd6_parse_decimal(refused[i], &decimal, &error), RD6_ERROR_INVALID, "number");
    }
    ASSERT_FAILS(rd6_parse_integer("1.500", &whole, &error), RD6_ERROR_INVALID, "whole number");
    ASSERT_OK(rd6_parse_integer(" −0500 ", &whole, &error));
    g_assert_cmpint(whole, ==, -500);
    ASSERT_OK(rd6_parse_decimal("+1,5", &decimal, &error));
    g_assert_cmpfloat(decimal, ==, 1.5);
    ASSERT_HOLDS(rd6_decimal_text(100.250, 3).text, "100.25");
    g_assert_cmpint(rd6_fixed_text(-0.0001, 2).text[0], ==, '0');
}

static void test_scale_round_trip(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(6);
    g_autofree char *text = rd6_scale_describe(rd6_scale_make(RD6_LENGTH_MM, 5, 500), 1250);

    g_assert_cmpstr(text, ==, "12.50 mm (1250 pulses)");
    for (int i = 0; i < 5000; i++) {
        Rd6Scale scale = rd6_scale_make(RD6_LENGTH_MM, pow(10, g_rand_double_range(rand, -2, 4)),
                                        g_rand_int_range(rand, 1, 4097));
        gint64 pulses = g_rand_int_range(rand, -402649087, 402649087), back;
        ASSERT_OK(rd6_scale_parse(scale, rd6_scale_text(scale, pulses).text, &back, &error));
        g_assert_cmpint(back, ==, pulses);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/device/reading-decodes-as-in-the-guide", test_reading);
    g_test_add_func("/device/high-word-comes-first", test_words);
    g_test_add_func("/device/factory-registers-are-the-defaults", test_factory_registers);
    g_test_add_func("/device/deltas-and-limits-follow-scaling", test_deltas_follow_scaling);
    g_test_add_func("/device/an-rd6-admits-its-wrong-values", test_layout);
    g_test_add_func("/device/travel-time-is-trapezoidal", test_travel_time);
    g_test_add_func("/device/ambiguous-numbers-are-refused", test_numbers);
    g_test_add_func("/device/shown-position-reads-back-the-same", test_scale_round_trip);
    g_test_add_func("/device/halves-of-a-word-leave-each-other-alone", test_halves_of_a_word);
    for (const Rd6Model *const *model = rd6_models; *model != NULL; model++) {
        g_autofree char *path = g_strconcat("/device/tables-are-consistent/", (*model)->key, NULL);
        g_test_add_data_func(path, *model, test_tables_are_consistent);
    }
    return g_test_run();
}
