/* The ANSI protocol against the guide's examples, and a simulated Unidrive on a faulty line. */
#include "ansi/link.h"
#include "ansi/message.h"
#include "model/ud78.h"
#include "model/values.h"
#include "monitor/meaning.h"
#include "parameters/actions.h"
#include "parameters/apply.h"
#include "parameters/backup.h"
#include "record/recorder.h"
#include "record/trace-file.h"
#include "support/rig.h"
#include "support/scratch.h"
#include "unit/scan.h"

#include <string.h>

static Rig *drive_rig_new(const char *commands)
{
    Rig *rig = rig_new_bus((const guint8[]){11, 23}, 2, RD6_INTERFACE_MODBUS);

    rig_sim(rig, "unidrive; %s", commands);
    rd6_unit_set_model(rig->unit, &rd6_model_ud78, &rd6_ansi_protocol);
    ASSERT_OK(
        rd6_unit_connect(rig->unit, rig->connector, &rd6_ansi_protocol.default_settings, &error));
    rig_ask(rig);
    return rig;
}

static Rd6ParamId id_of(guint number)
{
    return rd6_param_by_number(&rd6_model_ud78, number);
}

static void assert_well_behaved(Rig *rig, guint64 writes)
{
    Rd6SimTruth truth = rd6_sim_inspect(rig->sim, 11);

    g_assert_cmpuint(truth.undocumented, ==, 0);
    g_assert_cmpuint(truth.invalid_writes, ==, 0);
    g_assert_cmpuint(truth.silence_violations, ==, 0);
    g_assert_cmpuint(truth.writes, ==, writes);
}

static void assert_encodes(Rd6AnsiMessage request, const char *expected)
{
    guint8 bytes[RD6_ANSI_MAX_BYTES];
    guint length = rd6_ansi_encode(&request, bytes);

    g_assert_cmpmem(bytes, (int)length, expected, (int)strlen(expected));
}

static Rd6AnsiMessage parse(const char *bytes)
{
    return rd6_ansi_parse((const guint8 *)bytes, strlen(bytes));
}

#define GUIDE_REPLY "\x02\x30\x31\x32\x31\x2D\x30\x30\x34\x37\x2E\x36\x03\x37"

static void test_guide(void)
{
    assert_encodes((Rd6AnsiMessage){RD6_ANSI_READ, 12, 121},
                   "\x04\x31\x31\x32\x32\x30\x31\x32\x31\x05");
    assert_encodes((Rd6AnsiMessage){RD6_ANSI_WRITE, 12, 125, rd6_decimal_make(-345, 1)},
                   "\x04\x31\x31\x32\x32\x02\x30\x31\x32\x35\x2D\x33\x34\x2E\x35\x03\x34");
    g_assert_cmpint(parse(GUIDE_REPLY).value, ==, rd6_decimal_make(-476, 1));

    /* The guide pads this write with a zero, and the other one not. Its check has 0x20 added. */
    const char *padded = "\x04\x32\x32\x36\x36\x02\x30\x31\x32\x35\x2B\x30\x37\x36\x2E\x34\x03\x25";
    guint8 bytes[RD6_ANSI_MAX_BYTES];
    guint length = rd6_ansi_encode_write(26, 125, "+076.4", bytes);
    g_assert_cmpmem(bytes, (int)length, padded, (int)strlen(padded));

    Rd6AnsiMessage write = parse(padded);
    g_assert_cmpint(write.kind, ==, RD6_ANSI_WRITE);
    g_assert_cmpuint(write.node, ==, 26);
    g_assert_cmpint(write.value, ==, rd6_decimal_make(764, 1));

    g_autoptr(Rig) rig = drive_rig_new("echo off");
    g_autoptr(GString) meaning = g_string_new(NULL);
    Rd6Decimal value = 0;
    ASSERT_OK(rd6_unit_read_number(rig->unit, 121, &value, &error));

    const Rd6Frame *reply = &g_array_index(rig->frames, Rd6Frame, rig->frames->len - 1);
    g_assert_cmpmem(reply->bytes, reply->length, GUIDE_REPLY, strlen(GUIDE_REPLY));
    rd6_frame_append_meaning(meaning, reply, RD6_MEANING_FOR_FILE);
    g_assert_cmpstr(meaning->str, ==, "1.21 Preset speed (unverified): -47.6");
}

static void test_any_flipped_bit(void)
{
    for (guint bit = 0; bit < 8 * strlen(GUIDE_REPLY); bit++) {
        guint8 bytes[] = GUIDE_REPLY;

        bytes[bit / 8] ^= (guint8)(1 << bit % 8);
        g_assert_cmpint(rd6_ansi_parse(bytes, sizeof bytes - 1).kind, !=, RD6_ANSI_VALUE);
    }
}

static void test_decimals(void)
{
    const char *const texts[] = {"0", "-0.005", "1.30", "-47.6", "99999999999", "0.0000000001"};
    Rd6Decimal value = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        ASSERT_OK(rd6_decimal_parse(texts[i], &value, &error));
        Rd6Number text = rd6_decimal_exact_text(value);
        g_assert_cmpstr(text.text, ==, texts[i]);
    }
    g_assert_true(rd6_decimal_equal(rd6_decimal_make(-130, 2), rd6_decimal_make(-13, 1)));
    g_assert_false(rd6_decimal_equal(rd6_decimal_make(131, 2), rd6_decimal_make(13, 1)));
    ASSERT_FAILS(rd6_decimal_parse("123456789012", &value, &error), RD6_ERROR_INVALID, "digits");
}

/* Each fault is counted, and the value is right even though it changes between two requests. */
static void test_each_fault(gconstpointer echo)
{
    const char *const faults[] = {"drop-request", "drop-reply",  "late",       "crc",      "short",
                                  "stray-before", "stray-after", "other-node", "exception"};
    g_autoptr(Rig) rig = drive_rig_new(echo);

    for (gint64 i = 0; i < (gint64)G_N_ELEMENTS(faults); i++) {
        guint64 errors = rd6_line_counts_errors(&rig->now->counts);
        Rd6Decimal value = 0;

        rig_sim(rig, "fault %s", faults[i]);
        ASSERT_OK(rd6_unit_read_number(rig->unit, 125, &value, &error));
        g_assert_cmpint(value, ==, rd6_decimal_make(10 * i, 1));
        rig_sim(rig, "keypad 1.25 %d", (int)i + 1);
        ASSERT_OK(rd6_unit_read_number(rig->unit, 125, &value, &error));
        g_assert_cmpint(value, ==, rd6_decimal_make(10 * (i + 1), 1));
        g_assert_cmpuint(rd6_line_counts_errors(&rig->now->counts), >, errors);
        g_assert_cmpstr(rig->now->conflict, ==, "");
    }
}

static void test_seeded_faults(void)
{
    guint succeeded = 0, rounds = 0;

    for (guint seed = 1; seed <= 12; seed++) {
        g_autoptr(Rig) rig = drive_rig_new(seed % 2 ? "echo on" : "echo off");

        rig_sim(rig, "bursts %u; noise 12 %u", seed % 3 * 8, seed);
        for (gint64 round = 1; round <= 25; round++, rounds++) {
            Rd6Decimal value = 0, missing = 0, held = 0;

            while (rig->now->link != RD6_LINK_ONLINE)
                rd6_unit_poll(rig->unit, NULL);
            rig_sim(rig, "keypad 1.25 %d", (int)round);
            if (!rd6_unit_read_number(rig->unit, 125, &value, NULL))
                continue;
            g_assert_cmpint(value, ==, rd6_decimal_make(10 * round, 1));
            if (!rd6_unit_read_number(rig->unit, 999, &missing, NULL))
                continue;
            g_assert_cmpint(missing, ==, RD6_NO_VALUE);
            if (!rd6_unit_write_param(rig->unit, id_of(708), round, NULL, NULL) ||
                !rd6_unit_read_number(rig->unit, 708, &held, NULL))
                continue;
            g_assert_cmpint(held, ==, rd6_decimal_make(round, 3));
            succeeded++;
        }
        g_assert_cmpuint(rd6_line_counts_errors(&rig->now->counts), >, 10);
        g_assert_cmpuint(rd6_sim_inspect(rig->sim, 11).undocumented, ==, 0);
        g_assert_cmpuint(rd6_sim_inspect(rig->sim, 11).invalid_writes, ==, 0);
    }
    g_assert_cmpuint(succeeded, >, rounds * 8 / 10);
}

static void start_after_a_write(Rig *rig, const Rd6Frame *frame)
{
    if (frame->kind == RD6_FRAME_REPLY && frame->function == RD6_ANSI_WRITE)
        rig_sim(rig, "drive running");
}

static void test_start_between_writes(void)
{
    g_autoptr(Rig) rig = drive_rig_new("echo off");
    Rd6ParamChange change = rd6_change_new(&rd6_model_ud78);
    Rd6Applied applied;

    rd6_change_set(&change, id_of(707), 5);
    rd6_change_set(&change, id_of(708), 2000);
    rig->on_frame = start_after_a_write;
    ASSERT_FAILS(rd6_change_apply(rig->unit, &change, 0, &applied, &error), RD6_ERROR_REFUSED,
                 "Not written: 7.08=2.000");
    assert_well_behaved(rig, 1);
}

static void test_refused_writes(void)
{
    g_autoptr(Rig) rig = drive_rig_new("unidrive locked");

    ASSERT_FAILS(rd6_unit_write_param(rig->unit, id_of(1123), 23, NULL, &error), RD6_ERROR_INVALID,
                 "set separately");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, id_of(708), 5, NULL, &error), RD6_ERROR_EXCEPTION,
                 "149");
    rig_sim(rig, "unidrive; fault false-ack always");
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, id_of(708), 5, NULL, &error), RD6_ERROR_REFUSED,
                 "holds 1.000");
    rig_sim(rig, "clear; other-master 23 200");
    rig_poll_for(rig, 2000);
    ASSERT_FAILS(rd6_unit_write_param(rig->unit, id_of(708), 5, NULL, &error), RD6_ERROR_REFUSED,
                 "Another master");
}

static void test_halts_send_nothing(void)
{
    g_autoptr(Rig) rig = drive_rig_new("drive running");

    rd6_unit_request_stop(rig->unit);
    rd6_unit_request_emergency(rig->unit);
    rig_poll_for(rig, 1000);
    g_assert_false(rig->now->in_control || rig->now->halt_pending);
    ASSERT_OK(rd6_unit_disconnect(rig->unit, &error));
    assert_well_behaved(rig, 0);
}

static void test_actions(void)
{
    g_autoptr(Rig) rig = drive_rig_new("input 4.9");

    ASSERT_FAILS(rd6_action_run(rig->unit, rig->connector, id_of(1123), 23, &error),
                 RD6_ERROR_REFUSED, "already answers at 2.3");
    ASSERT_OK(rd6_action_run(rig->unit, rig->connector, id_of(1123), 45, &error));
    g_assert_cmpuint(rig->now->settings.node, ==, 45);
    rig_sim(rig, "fault false-ack");
    ASSERT_FAILS(rd6_action_run(rig->unit, rig->connector, id_of(1125), 2, &error),
                 RD6_ERROR_REFUSED, "still holds 11.25=0");
    g_assert_cmpuint(rig->now->settings.baud, ==, 4800);
    ASSERT_OK(rd6_action_run(rig->unit, rig->connector, id_of(1125), 2, &error));
    g_assert_cmpuint(rig->now->settings.baud, ==, 19200);

    g_assert_cmpint(rig->now->reading.value[RD6_QUANTITY_ANALOG_INPUT], ==,
                    rd6_decimal_make(5000, 2));
    ASSERT_OK(rd6_action_run(rig->unit, rig->connector, id_of(725), 1, &error));
    g_assert_cmpint(rig->now->reading.value[RD6_QUANTITY_ANALOG_INPUT], ==,
                    rd6_decimal_make(10000, 2));
    g_assert_cmpuint(rd6_sim_inspect(rig->sim, 11).writes, ==, 4);
    g_assert_cmpuint(rd6_sim_inspect(rig->sim, 23).writes, ==, 0);
}

static void test_backup(void)
{
    g_autoptr(Rig) rig = drive_rig_new("unidrive open-loop; echo on");
    gint64 start_us = rig_now_us(rig);
    g_autoptr(Rd6ParamFile) file = rd6_backup_read(rig->unit, NULL, NULL);

    g_assert_cmpuint(file->listing->len, ==, 22);
    g_assert_false(rd6_params_has(file->values.keys, id_of(726)));
    g_assert_cmpint(rig_now_us(rig) - start_us, <, RD6_MS(60000));
    g_assert_cmpuint(rd6_line_counts_errors(&rig->now->counts), ==, 0);
    assert_well_behaved(rig, 0);
}

static void record(Rig *rig, const Rd6Snapshot *snapshot)
{
    rd6_recorder_add_reading(rig->data, snapshot);
}

static void test_trace(void)
{
    g_autoptr(Rig) rig = drive_rig_new("input 4.9; drive auxiliary");
    g_autoptr(Rd6Recorder) recorder = rd6_recorder_new(rig->clock, 1000, NULL, NULL);
    g_autofree char *path = g_build_filename(scratch_folder(), "drive.csv", NULL);
    g_autofree char *text = NULL;

    rig->data = recorder;
    rig->on_reading = record;
    rig_poll_for(rig, 500);
    rd6_unit_choose_numbers(rig->unit, &(Rd6Chosen){3, {121, 999, 710}});
    rig_poll_for(rig, 3000);
    rig->on_reading = NULL;
    ASSERT_OK(rd6_trace_file_save(rd6_recorder_get_trace(recorder), path, NULL, &error));
    ASSERT_OK(g_file_get_contents(path, &text, NULL, &error));
    ASSERT_HOLDS(text, "time,parameter_7.01,parameter_1.21,parameter_9.99,parameter_7.10,alarms,");
    ASSERT_HOLDS(text, ",50.000,-47.600,,1.360,,healthy auxiliary-supply,0,0.0000\n");

    g_strdelimit(text, "_", ' ');
    ASSERT_OK(g_file_set_contents(path, text, -1, &error));
    g_autoptr(Rd6Trace) loaded = rd6_trace_file_load(path, NULL, NULL);
    g_assert_true(rd6_legend_equal(rd6_trace_get_legend(loaded),
                                   rd6_trace_get_legend(rd6_recorder_get_trace(recorder))));
    g_assert_cmpint(rd6_trace_get_last(loaded)->value[RD6_CHANNEL_CHOSEN], ==, -47600);
    g_assert_false(rd6_trace_summarize(loaded, 0, rd6_trace_get_count(loaded)).has_gap);
}

static void note_found(const Rd6Found *found, gpointer text)
{
    g_string_append_printf(text, "%s@%u:%d ", rd6_node_text(&found->settings).text,
                           found->settings.baud, found->fits_model);
}

static void test_scan(void)
{
    g_autoptr(Rig) rig = drive_rig_new("node 2.3 keypad 11.25 1; node 2.3 keypad 11.24 0; node 2.3 "
                                       "keypad 11.26 255; node 1.1 keypad 7.31 0");
    g_autoptr(GString) found = g_string_new(NULL);

    rd6_unit_disconnect(rig->unit, NULL);
    ASSERT_OK(rd6_scan(rig->connector, &rd6_ansi_protocol.default_settings, TRUE,
                       &(Rd6ScanObserver){note_found, .data = found}, NULL, &error));
    g_assert_cmpstr(found->str, ==, "1.1@4800:0 2.3@9600:1 ");
    g_assert_cmpuint(rd6_sim_inspect(rig->sim, 11).undocumented, ==, 0);
}

int main(int argc, char **argv)
{
    scratch_folder();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ansi/frames-are-as-in-the-guide", test_guide);
    g_test_add_func("/ansi/no-flipped-bit-gives-a-value", test_any_flipped_bit);
    g_test_add_func("/ansi/decimals-stay-as-written", test_decimals);
    g_test_add_data_func("/ansi/each-fault-is-counted/four-wires", "echo off", test_each_fault);
    g_test_add_data_func("/ansi/each-fault-is-counted/with-echo", "echo on", test_each_fault);
    g_test_add_func("/ansi/seeded-faults-give-no-wrong-value", test_seeded_faults);
    g_test_add_func("/ansi/a-drive-that-starts-ends-the-writing", test_start_between_writes);
    g_test_add_func("/ansi/a-write-counts-only-when-read-back", test_refused_writes);
    g_test_add_func("/ansi/halts-send-nothing", test_halts_send_nothing);
    g_test_add_func("/ansi/the-drive-is-found-after-an-action", test_actions);
    g_test_add_func("/ansi/a-backup-holds-all-that-answers", test_backup);
    g_test_add_func("/ansi/a-trace-names-its-parameters", test_trace);
    g_test_add_func("/ansi/a-scan-finds-slow-and-foreign-drives", test_scan);
    return g_test_run();
}
