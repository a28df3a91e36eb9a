/* The four Profibus models through the same safety code as Modbus, on a simulated clock. */
#include "dp-rig.h"
#include "parameters/gsd-plan.h"
#include "profibus/frames.h"

#include <string.h>

/* The outputs of each Data_Exchange since frame number `from`, once for each change. */
static char *control_words(Rig *rig, guint from)
{
    GString *words = g_string_new(NULL);
    guint last = G_MAXUINT;

    for (guint i = from; i < rig->frames->len; i++) {
        const Rd6Frame *frame = &g_array_index(rig->frames, Rd6Frame, i);
        Rd6Telegram telegram;
        if (frame->kind != RD6_FRAME_REQUEST || !rd6_dp_frame_decode(frame, &telegram) ||
            telegram.data.length != 14 || rd6_bytes_get(&telegram.data, 0, 2) == last)
            continue;
        last = rd6_bytes_get(&telegram.data, 0, 2);
        g_string_append_printf(words, words->len > 0 ? " %04X" : "%04X", last);
    }
    return g_string_free(words, FALSE);
}

static void assert_words(Rig *rig, guint from, const char *expected)
{
    g_autofree char *words = control_words(rig, from);

    g_assert_cmpstr(words, ==, expected);
}

static void test_connecting_keeps_values(gconstpointer key)
{
    g_autoptr(Rig) rig = dp_rig_new(key);
    gint64 opened_us = rig_now_us(rig);

    rig_sim(rig, "parameter kp 123; position -77");
    ASSERT_OK(dp_connect(rig, &error));
    rig_poll_for(rig, 2000);
    g_assert_cmpint(g_array_index(rig->frames, Rd6Frame, 0).time_us - opened_us, >=, RD6_MS(3000));
    g_assert_true(rig->now->fits_model);
    g_assert_cmpint(dp_value(&rig->now->params, "kp"), ==, 123);
    g_assert_cmpint(rig->now->reading.position, ==, -77);
    g_assert_cmpint(rd6_reading_get(&rig->now->reading, RD6_QUANTITY_ELECTRONICS_TEMPERATURE), ==,
                    26);
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
    assert_words(rig, 0, "0000");
    dp_assert_well_behaved(rig);
}

static void test_commissioning(gconstpointer key)
{
    g_autoptr(Rig) rig = dp_rig_new_in_control(key);

    ASSERT_OK(dp_set(rig,
                     "distance-per-revolution=500 positive-delta=9000 negative-delta=9000 "
                     "jog-speed=200 work-speed=400",
                     &error));
    ASSERT_OK(rd6_unit_set_preset(rig->unit, -300, &error));
    ASSERT_OK(rig_move(rig, 700, &error));
    g_assert_cmpint(ABS(rig_truth(rig).position - 700), <=, 1);
    ASSERT_OK(rig_jog(rig, RD6_NEGATIVE, 500, &error));
    g_assert_cmpint(rig_truth(rig).position, <, 690);
    ASSERT_OK(rig_step(rig, RD6_POSITIVE, &error));
    ASSERT_OK(dp_set(rig, "kp=90", &error));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));

    Rd6SimTruth truth = rig_truth(rig);
    g_assert_cmpint(dp_value(&truth.flash, "kp"), ==, 90);
    g_assert_cmpuint(truth.edges[6], ==, 1);
    g_assert_cmpuint(truth.edges[9], ==, 1);
    g_assert_cmpuint(truth.edges[10], ==, 0);
    g_assert_cmpuint(truth.start_ups, ==, 1);
    ASSERT_OK(rd6_unit_load_defaults(rig->unit, &error));
    dp_assert_well_behaved(rig);
}

/* The words are those of the two guides. */
static void test_control_words(void)
{
    g_autoptr(Rig) rd6 = dp_rig_new_in_control("rd6");
    g_autoptr(Rig) rd5 = dp_rig_new_in_control("rd5");

    for (guint i = 0; i < 2; i++) {
        Rig *rig = i == 0 ? rd6 : rd5;
        ASSERT_OK(rig_move(rig, 100, &error));
        ASSERT_OK(rd6_unit_set_torque_released(rig->unit, TRUE, &error));
        ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    }
    assert_words(rd6, 0, "0000 0080 0088 0080 0084 00C4 0084 1084 1080 0000");
    assert_words(rd5, 0, "0000 1000 1080 1088 1080 1084 10C4 1084 0084 0080 0000");

    /* Having left, we are its master no longer, and the RD5 reports the lost bus. */
    ASSERT_OK(dp_connect(rd5, &error));
    g_assert_true(rd5->now->reading.alarms & RD6_ALARM_WATCHDOG);
    ASSERT_OK(rd6_unit_make_ready(rd5->unit, &error));
    ASSERT_OK(rd6_unit_move(rd5->unit, 5000, &error));
    ASSERT_FAILS(rd6_unit_retarget(rd5->unit, 0, &error), RD6_ERROR_REFUSED, "RD5");
}

static void test_swapped_bytes_get_no_command(void)
{
    g_autoptr(Rig) rig = dp_rig_new("rd6");

    rig_sim(rig, "profibus rd6 swapped");
    ASSERT_FAILS(dp_connect(rig, &error), RD6_ERROR_REFUSED, "not laid out as expected");
    rd6_unit_request_emergency(rig->unit);
    rig_poll_for(rig, 3000);
    g_assert_false(rd6_unit_make_ready(rig->unit, NULL));
    assert_words(rig, 0, "0000");
    g_assert_cmpuint(rig_truth(rig).start_ups, ==, 1);
}

static void test_other_model_is_refused(void)
{
    static const char *const cases[][3] = {
        {"rd6", "rd5", "“rd5”"},
        {"rd6", "mem-bus", "“mem-bus”"},
        {"mem-bus", "hx58", "“hx58”"},
        {"hx58", "rd6", "“rd6”"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = dp_rig_new(cases[i][0]);
        rig_sim(rig, "profibus %s", cases[i][1]);
        ASSERT_FAILS(dp_connect(rig, &error), RD6_ERROR_REFUSED, cases[i][2]);
        g_assert_cmpuint(rig_truth(rig).start_ups, ==, 0);
    }

    /* The RD6's ident number is unknown, so only its parameters give it away. */
    g_autoptr(Rig) rig = dp_rig_new("rd5");
    rig_sim(rig, "profibus rd6");
    ASSERT_OK(dp_connect(rig, &error));
    ASSERT_FAILS(rd6_unit_take_control(rig->unit, &error), RD6_ERROR_WRONG_MODEL, "0x21");
    assert_words(rig, 0, "0000");
}

static void test_needs_consent(void)
{
    g_autoptr(Rig) rig = dp_rig_new("rd6");

    rd6_unit_set_plan(rig->unit, NULL);
    ASSERT_FAILS(dp_connect(rig, &error), RD6_ERROR_INVALID, "consent");
    rig_poll_for(rig, 5000);
    g_assert_cmpuint(rig->frames->len, ==, 0);
}

static void test_other_master_forbids_sending(void)
{
    g_autoptr(Rig) early = dp_rig_new("rd6");
    g_autoptr(Rig) late = dp_rig_new_in_control("rd6");

    rig_sim(early, "other-master 1");
    ASSERT_FAILS(dp_connect(early, &error), RD6_ERROR_REFUSED, "Another master (address 2)");
    g_assert_cmpuint(rig_count_frames(early, RD6_FRAME_REQUEST), ==, 0);

    rig_start_move(late, 4000000, 500);
    rig_sim(late, "other-master 1 200");
    rig_poll_for(late, 100);

    guint sent = rig_count_frames(late, RD6_FRAME_REQUEST);
    rig_sim(late, "other-master off");
    rd6_unit_request_emergency(late->unit);
    rig_poll_for(late, 500);
    g_assert_false(rig_truth(late).moving);
    rig_poll_for(late, 20000);
    ASSERT_HOLDS(late->now->problem, "Another master");
    rd6_unit_disconnect(late->unit, NULL);
    g_assert_cmpuint(rig_count_frames(late, RD6_FRAME_REQUEST), ==, sent);
}

static void test_shared_address_forbids_writing(void)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1, 2}, 2, RD6_INTERFACE_PROFIBUS);
    const Rd6Model *model = rd6_model_on(rd6_model_default(), RD6_PROTOCOL_PROFIBUS);
    Rd6DpPlan plan = rd6_model_plan(model);

    rig_sim(rig, "profibus rd6; node 2 address 1");
    rd6_unit_set_model(rig->unit, model, &rd6_profibus_protocol);
    rd6_unit_set_plan(rig->unit, &plan);
    dp_connect(rig, NULL);
    g_assert_false(rd6_unit_make_ready(rig->unit, NULL));
    assert_words(rig, 0, "0000");
}

static void ask_for_stop(Rig *rig, const Rd6Frame *frame)
{
    if (frame->kind == RD6_FRAME_REQUEST && --*(guint *)rig->data == 0)
        rd6_unit_request_stop(rig->unit);
}

static void test_stop_is_the_next_telegram(void)
{
    for (guint cycles = 1; cycles < 12; cycles++) {
        g_autoptr(Rig) rig = dp_rig_new_in_control("rd6");
        guint left = cycles;

        rig_start_move(rig, 4000000, 300);
        guint from = rig->frames->len;
        rig->data = &left;
        rig->on_frame = ask_for_stop;
        dp_set(rig, "kp=81", NULL);
        g_assert_cmphex(g_array_index(rig->frames, Rd6Frame, from + 2 * cycles - 2).bytes[8], ==,
                        0x84);
        g_assert_cmphex(g_array_index(rig->frames, Rd6Frame, from + 2 * cycles).bytes[8], ==, 0x80);
    }
}

static void test_nothing_resumes(gconstpointer fault)
{
    g_autoptr(Rig) rig = dp_rig_new_in_control("rd6");

    rig_start_move(rig, 4000000, 500);
    rig_sim(rig, "%s", (const char *)fault);
    if (g_str_equal(fault, "clear")) /* the program hangs */
        rd6_clock_sleep_until(rig->clock, rig_now_us(rig) + RD6_MS(520));
    else
        rig_poll_for(rig, 520);
    g_assert_false(rig_truth(rig).moving);
    rig_sim(rig, "clear");

    guint from = rig->frames->len;
    rig_assert_stays(rig);
    rig_assert_stays(rig);
    g_assert_cmpint(rig->now->link, ==, RD6_LINK_ONLINE);
    g_assert_false(rig->now->in_control);
    g_assert_cmphex(rig_truth(rig).control_word, ==, 0);
    g_assert_cmpuint(rig->frames->len, >, from);
    ASSERT_OK(rig_recover(rig, &error));
    ASSERT_OK(rig_move(rig, 0, &error));
    dp_assert_well_behaved(rig);
}

static void test_encoder(gconstpointer key)
{
    g_autoptr(Rig) rig = dp_rig_new_in_control(key);

    ASSERT_FAILS(dp_set(rig, "distance-per-revolution=1", &error), RD6_ERROR_INVALID,
                 "total-resolution=");
    /* No order of single writes would be valid for an Hx58. */
    ASSERT_OK(dp_set(rig, "distance-per-revolution=2 total-resolution=4096", &error));
    ASSERT_OK(dp_set(rig, "distance-per-revolution=1000 total-resolution=8000000 code-sequence=1",
                     &error));
    g_autofree char *caution = rd6_params_describe_caution(&rig->now->params);
    ASSERT_HOLDS(caution, g_str_equal(key, "hx58") ? "last 384 turns" : "last 1536 turns");
    ASSERT_HOLDS(caution, "4096000 or 8192000");
    ASSERT_OK(dp_set(rig, "total-resolution=4096000", &error));
    g_assert_null(rd6_params_describe_caution(&rig->now->params));

    ASSERT_FAILS(rd6_unit_set_preset(rig->unit, 4096000, &error), RD6_ERROR_INVALID, "4095999");
    g_assert_true(rig->now->axis.needs_preset);
    ASSERT_OK(rd6_unit_set_preset(rig->unit, 1234, &error));
    g_assert_false(rig->now->axis.needs_preset);
    g_assert_cmpuint(rig_truth(rig).writes, ==, 1);

    /* The next master finds the scaling in the diagnosis, and so the same position. */
    ASSERT_OK(dp_connect(rig, &error));
    g_assert_cmpint(dp_value(&rig->now->params, "distance-per-revolution"), ==, 1000);
    g_assert_cmpint(rig->now->reading.position, ==, 1234);

    /* The position passes through 0 meanwhile. */
    rig_sim(rig, "spin 120");
    for (guint i = 0; i < 8; i++) {
        rig_poll_for(rig, i == 0 ? 500 : 50);
        g_assert_cmpint(ABS(rd6_reading_get(&rig->now->reading, RD6_QUANTITY_VELOCITY) + 120), <=,
                        1);
    }
    ASSERT_OK(rd6_unit_take_control(rig->unit, &error));
    ASSERT_FAILS(rd6_unit_set_preset(rig->unit, 0, &error), RD6_ERROR_REFUSED, "moving");
    ASSERT_FAILS(rd6_unit_save_params(rig->unit, &error), RD6_ERROR_INVALID, "");
    dp_assert_well_behaved(rig);
}

static void test_battery_warning(void)
{
    g_autoptr(Rig) rig = dp_rig_new_in_control("mem-bus");

    g_assert_cmpuint(rig->now->reading.alarms, ==, 0);
    rig_sim(rig, "alarm battery on; alarm position-error on");
    rig_poll_for(rig, 100);

    g_autofree char *names = rd6_bits_describe(rig->now->model->alarms, rig->now->reading.alarms);
    g_assert_cmpstr(names, ==, "Position not valid, Battery low");
}

static gboolean plan_from(const char *modules, const char *name, guint baud, Rd6DpPlan *plan,
                          GError **error)
{
    g_autofree char *text =
        g_strconcat("#Profibus_DP\nIdent_Number=0x7E06\n19.2_supp=1\nUser_Prm_Data_Len=3\n"
                    "Module=\"Full\" 0xD6,0xE6\nExt_Module_Prm_Data_Len=33\nEndModule\n",
                    modules, NULL);
    g_autoptr(Rd6Gsd) gsd = rd6_gsd_parse("a.gsd", text, strlen(text), NULL);

    return rd6_gsd_plan(rd6_model_on(rd6_model_default(), RD6_PROTOCOL_PROFIBUS), gsd, name, baud,
                        plan, error);
}

static void test_gsd_is_the_authority(void)
{
    const char *plain = "Module=\"RD6-no param\" 0xD6,0xE6\nEndModule\n";
    const char *marked =
        "Module=\"RD6-no param\" 0xD6,0xE6\nExt_User_Prm_Data_Const(0)=1\nEndModule\n";
    g_autoptr(Rig) rig = dp_rig_new("rd6");
    Rd6DpPlan plan;

    ASSERT_FAILS(plan_from("", NULL, 19200, &plan, &error), RD6_ERROR_INVALID, "“no param”");
    ASSERT_FAILS(plan_from(plain, "Full", 19200, &plan, &error), RD6_ERROR_INVALID, "overwrite");
    ASSERT_FAILS(plan_from(plain, NULL, 9600, &plan, &error), RD6_ERROR_INVALID, "9600 baud");

    /* Refused parameters are never followed by the full module. */
    ASSERT_OK(plan_from(marked, NULL, 19200, &plan, &error));
    rd6_unit_set_plan(rig->unit, &plan);
    ASSERT_FAILS(dp_connect(rig, &error), RD6_ERROR_REFUSED, "00 00 00 01 (Prm_Fault)");
    rig_poll_for(rig, 3000);
    g_assert_cmpuint(rig_truth(rig).start_ups, ==, 1);

    ASSERT_OK(plan_from(plain, NULL, 19200, &plan, &error));
    rd6_unit_set_plan(rig->unit, &plan);
    ASSERT_OK(dp_connect(rig, &error));
}

static void test_two_slaves_keep_their_watchdogs(void)
{
    g_autoptr(Rig) rig = rig_new_bus((const guint8[]){1, 2}, 2, RD6_INTERFACE_PROFIBUS);
    g_autoptr(Rd6Unit) second = rd6_unit_new(rig->clock, &(Rd6Observer){0});
    g_autoptr(Rd6Bus) bus = rd6_bus_new(&rd6_profibus_protocol, rig->connector,
                                        &rd6_profibus_protocol.default_settings);
    Rd6Unit *drives[] = {rig->unit, second};

    rig_sim(rig, "profibus rd5");
    for (guint i = 0; i < 2; i++) {
        Rd6DpPlan plan = rd6_model_plan(rd6_model_by_key("rd5"));
        rd6_unit_set_model(drives[i], rd6_model_by_key("rd5"), &rd6_profibus_protocol);
        rd6_unit_set_plan(drives[i], &plan);
        ASSERT_OK(rd6_unit_join(drives[i], bus, i + 1, &error));
    }
    rig_ask(rig);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    ASSERT_OK(rd6_unit_read_params(second, &error));
    ASSERT_OK(rig_move(rig, 2000, &error));
    for (guint node = 1; node <= 2; node++)
        g_assert_cmpuint(rd6_sim_inspect(rig->sim, node).start_ups, ==, 1);
}

/* Damaged, lost and late telegrams may end a command, but never repeat one or falsify a value. */
static void test_fault_mix(void)
{
    static const char *const extras[] = {"echo on", "bursts 16", "echo off", "delay 20"};
    guint arrivals = 0, rounds = g_test_thorough() ? 400 : 24;

    for (guint seed = 0; seed < rounds; seed++) {
        g_autoptr(Rig) rig = dp_rig_new_in_control(seed % 2 ? "rd5" : "rd6");
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        guint starts = 0;

        rig_sim(rig, "noise %u %u; %s", 3 + seed % 13, seed, extras[seed / 2 % 4]);
        for (guint step = 0; step < 8; step++) {
            gint32 value = g_rand_int_range(random, 60, 600);
            g_autofree char *change = g_strdup_printf("position-window-time=%d", value / 10);

            if (!rd6_snapshot_allows(rig->now, RD6_NEED_READY, NULL)) {
                rig_poll_for(rig, 4000);
                g_assert_false(rig_truth(rig).moving);
                rig_recover(rig, NULL);
            }
            rig_ask(rig);
            if (dp_set(rig, change, NULL)) {
                Rd6SimTruth truth = rig_truth(rig);
                g_assert_cmpint(dp_value(&truth.params, "position-window-time"), ==, value / 10);
                g_assert_cmpuint(rd6_params_differences(&truth.params, &rig->now->params), ==, 0);
            }
            starts++;
            g_autoptr(GError) why = NULL;
            if (!rig_move(rig, value, &why)) {
                g_test_message("Seed %u: %s", seed, why->message);
            } else {
                g_assert_cmpint(ABS(rig_truth(rig).position - value), <=, 1);
                arrivals++;
            }
        }

        Rd6SimTruth truth = rig_truth(rig);
        g_assert_cmpuint(truth.edges[6], <=, starts);
        g_assert_cmpuint(truth.edges[9] + truth.edges[10] + truth.edges[11], ==, 0);
        g_assert_cmpuint(truth.miscounts + truth.undocumented + truth.invalid_writes, ==, 0);
        g_assert_cmpstr(rig->now->conflict, ==, "");
    }
    g_test_message("%u of %u moves arrived", arrivals, 8 * rounds);
    g_assert_cmpuint(arrivals, >, 8 * rounds * 3 / 4);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/profibus/rd6/connecting-keeps-values", "rd6",
                         test_connecting_keeps_values);
    g_test_add_data_func("/profibus/rd5/connecting-keeps-values", "rd5",
                         test_connecting_keeps_values);
    g_test_add_data_func("/profibus/rd6/commissioning", "rd6", test_commissioning);
    g_test_add_data_func("/profibus/rd5/commissioning", "rd5", test_commissioning);
    g_test_add_func("/profibus/control-words", test_control_words);
    g_test_add_func("/profibus/swapped-bytes-get-no-command", test_swapped_bytes_get_no_command);
    g_test_add_func("/profibus/other-model-is-refused", test_other_model_is_refused);
    g_test_add_func("/profibus/needs-consent", test_needs_consent);
    g_test_add_func("/profibus/rule-15/other-master", test_other_master_forbids_sending);
    g_test_add_func("/profibus/rule-15/shared-address", test_shared_address_forbids_writing);
    g_test_add_func("/profibus/stop-is-the-next-telegram", test_stop_is_the_next_telegram);
    g_test_add_data_func("/profibus/nothing-resumes/cable", "cable out", test_nothing_resumes);
    g_test_add_data_func("/profibus/nothing-resumes/adapter", "adapter out", test_nothing_resumes);
    g_test_add_data_func("/profibus/nothing-resumes/power", "power-cycle", test_nothing_resumes);
    g_test_add_data_func("/profibus/nothing-resumes/hang", "clear", test_nothing_resumes);
    g_test_add_data_func("/profibus/hx58", "hx58", test_encoder);
    g_test_add_data_func("/profibus/mem-bus", "mem-bus", test_encoder);
    g_test_add_func("/profibus/battery-warning", test_battery_warning);
    g_test_add_func("/profibus/gsd-is-the-authority", test_gsd_is_the_authority);
    g_test_add_func("/profibus/two-slaves", test_two_slaves_keep_their_watchdogs);
    g_test_add_func("/profibus/fault-mix", test_fault_mix);
    return g_test_run();
}
