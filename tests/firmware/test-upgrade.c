/* The whole procedure on the simulated clock: refusals, success, failures and recovery. */
#include "firmware/messages.h"
#include "model/rd6.h"
#include "parameters/backup.h"
#include "port/serial.h"
#include "support/rig.h"
#include "support/scratch.h"

#include <glib/gstdio.h>
#include <string.h>

#define SAMPLE_BLOCKS 32

typedef struct {
    Rig *rig;
    Rd6Upgrade *upgrade;
    GCancellable *cancellable;
    gboolean cycled;
    gsize act_at_bytes; /* once so much is acknowledged, `act` is given, or else we cancel */
    const char *act;
} Bench;

static void on_progress(const Rd6TransferProgress *progress, gpointer data)
{
    Bench *bench = data;

    if (!bench->cycled)
        rig_sim(bench->rig, "power-cycle");
    bench->cycled = TRUE;
    if (progress->done_bytes < bench->act_at_bytes)
        return;
    bench->act_at_bytes = G_MAXSIZE;
    if (bench->act != NULL)
        rig_sim(bench->rig, "%s", bench->act);
    else
        g_cancellable_cancel(bench->cancellable);
}

/* A new attempt, which like a new run of the program knows only what is on disk. */
static void begin(Bench *bench, const char *name, gboolean recovering)
{
    g_autoptr(Rd6Image) sample = rd6_image_new_sample(RD6_INTERFACE_PROFIBUS);
    gsize size = g_bytes_get_size(sample->bytes);
    char *data = g_memdup2(g_bytes_get_data(sample->bytes, NULL), size);

    data[0] = '#'; /* no longer the sample, but of its version */
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, size);
    g_autoptr(Rd6Image) image = rd6_image_new(name, bytes, NULL);
    g_clear_pointer(&bench->upgrade, rd6_upgrade_free);
    bench->upgrade = rd6_upgrade_new(image, bench->rig->connector, &RD6_SETTINGS_FACTORY);
    bench->upgrade->recovering = recovering;
    bench->upgrade->pending = rd6_pending_find("Simulator", 1);
    bench->upgrade->func = on_progress;
    bench->upgrade->data = bench;
    bench->cycled = FALSE;
    bench->act_at_bytes = G_MAXSIZE;
    g_cancellable_reset(bench->cancellable);
}

#define GOOD_NAME "RD6_157_PB_H1S1.3.BIN"

/* A unit with firmware 1.2 and a saved work speed of 777, which an upgrade loses. */
static Bench *bench_new(void)
{
    Bench *bench = g_new0(Bench, 1);
    Rig *rig = bench->rig = rig_new_ready();

    remove_tree(scratch_folder());
    rig_sim(rig, "bootloader on");
    rig_sim(rig, "upgrade-loses on");
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_WORK_SPEED, 777, NULL, &error));
    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    bench->cancellable = g_cancellable_new();
    begin(bench, GOOD_NAME, FALSE);
    return bench;
}

static void bench_free(Bench *bench)
{
    rd6_upgrade_free(bench->upgrade);
    g_object_unref(bench->cancellable);
    rig_free(bench->rig);
    g_free(bench);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

static gboolean review(Bench *bench, GError **error)
{
    g_autoptr(GPtrArray) questions = rd6_upgrade_review(bench->upgrade, bench->rig->now, error);

    return questions != NULL;
}

static gboolean transfer(Bench *bench, GError **error)
{
    return review(bench, error) && rd6_upgrade_prepare(bench->upgrade, bench->rig->unit, error) &&
           rd6_upgrade_transfer(bench->upgrade, bench->rig->unit, bench->cancellable, error);
}

static gboolean verify(Bench *bench, GError **error)
{
    return rd6_upgrade_verify(bench->upgrade, bench->rig->unit, NULL, error);
}

static gboolean is_pending(void)
{
    g_autoptr(Rd6Pending) pending = rd6_pending_find("Simulator", 1);

    return pending != NULL;
}

static void assert_finishes(Bench *bench)
{
    ASSERT_OK(verify(bench, &error));
    g_assert_cmpint(bench->upgrade->findings.backup.value[RD6_PARAM_WORK_SPEED], ==, 777);
    g_assert_true(rd6_params_has(bench->upgrade->findings.differences, RD6_PARAM_WORK_SPEED));
    g_assert_true(is_pending());
    ASSERT_OK(rd6_upgrade_restore(bench->upgrade, bench->rig->unit, &error));

    Rd6SimTruth truth = rig_truth(bench->rig);
    g_assert_cmphex(truth.firmware, ==, 0x0103);
    g_assert_cmpint(truth.flash.value[RD6_PARAM_WORK_SPEED], ==, 777);
    g_assert_cmphex(truth.extra_commands, ==, 0);
    g_assert_cmphex(truth.alarms, ==, RD6_ALARM_EMERGENCY);
    g_assert_cmpuint(bench->upgrade->findings.differences, ==, 0);
    g_assert_false(is_pending());
    g_assert_true(g_file_test(bench->upgrade->pending->backup_path, G_FILE_TEST_EXISTS));
}

static void assert_recovers(Bench *bench)
{
    rig_sim(bench->rig, "clear");
    g_assert_false(rig_truth(bench->rig).has_firmware);
    ASSERT_FAILS(
        rd6_unit_connect(bench->rig->unit, bench->rig->connector, &RD6_SETTINGS_FACTORY, &error),
        RD6_ERROR_NO_ANSWER, "");
    begin(bench, GOOD_NAME, TRUE);
    ASSERT_OK(transfer(bench, &error));
    assert_finishes(bench);
}

static void test_an_upgrade_ends_with_version_and_parameters(void)
{
    g_autoptr(Bench) bench = bench_new();

    ASSERT_OK(transfer(bench, &error));
    assert_finishes(bench);

    g_autofree char *text = rd6_findings_describe(&bench->upgrade->findings);
    ASSERT_HOLDS(text, "firmware 1.3, as expected");
    ASSERT_HOLDS(text, "now in emergency");
    g_assert_false(bench->upgrade->findings.zero_changed);
}

static void test_what_was_heard_on_the_line_forbids_the_upgrade(void)
{
    static const char *const others[][2] = {
        {"fault other-node", "alone on the line"},
        {"other-master 1", "master"},
        {"other-master 9", "master"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
        g_autoptr(Bench) bench = bench_new();
        ASSERT_OK(review(bench, &error));
        rig_sim(bench->rig, "%s", others[i][0]);
        rig_poll_for(bench->rig, 2000);
        ASSERT_FAILS(rd6_upgrade_prepare(bench->upgrade, bench->rig->unit, &error),
                     RD6_ERROR_REFUSED, others[i][1]);
        ASSERT_FAILS(review(bench, &error), RD6_ERROR_REFUSED, others[i][1]);

        rig_sim(bench->rig, "other-master off");
        rig_connect(bench->rig);
        ASSERT_OK(review(bench, &error));
    }
}

static void test_unexpected_values_after_the_upgrade_are_compared(void)
{
    g_autoptr(Bench) bench = bench_new();

    ASSERT_OK(transfer(bench, &error));
    ASSERT_OK(verify(bench, &error));
    rig_sim(bench->rig, "range acceleration 1 2000");
    rig_sim(bench->rig, "parameter acceleration 1000");
    ASSERT_OK(verify(bench, &error));
    g_assert_true(rd6_params_has(bench->upgrade->findings.differences, RD6_PARAM_ACCELERATION));
    ASSERT_FAILS(rd6_upgrade_restore(bench->upgrade, bench->rig->unit, &error),
                 RD6_ERROR_WRONG_MODEL, "");
}

static void test_a_cut_at_every_block_is_recovered(void)
{
    for (guint round = 0; round < 2 * SAMPLE_BLOCKS; round++) {
        g_autoptr(Bench) bench = bench_new();
        guint blocks = round / 2 + 1;
        rig_sim(bench->rig, "upgrade-cut %s %u", round % 2 ? "cable" : "power", blocks);
        if (blocks < SAMPLE_BLOCKS) {
            ASSERT_FAILS(transfer(bench, &error), RD6_ERROR_NO_ANSWER, "Start the recovery");
            g_assert_cmpint(bench->upgrade->outcome, ==, RD6_TRANSFER_INTERRUPTED);
        } else {
            ASSERT_FAILS(transfer(bench, &error) && verify(bench, &error), RD6_ERROR_NO_ANSWER,
                         "recover it");
        }
        g_assert_cmpuint(rig_truth(bench->rig).image_bytes, ==, (guint64)blocks * 128);
        assert_recovers(bench);
    }
}

static void test_only_a_cut_cable_needs_the_power_cycle(void)
{
    for (int cable = 0; cable <= 1; cable++) {
        g_autoptr(Bench) bench = bench_new();
        rig_sim(bench->rig, "upgrade-cut %s 5", cable ? "cable" : "power");
        g_assert_false(transfer(bench, NULL));
        rig_sim(bench->rig, "clear");
        begin(bench, GOOD_NAME, TRUE);
        bench->cycled = TRUE;
        g_assert_cmpint(transfer(bench, NULL), ==, !cable);
    }
}

static void test_other_breaks_are_recovered(void)
{
    static const struct {
        const char *act;
        Rd6Error code;
        const char *words;
    } breaks[] = {
        {"power-cycle", RD6_ERROR_NO_ANSWER, "restarted"},
        {"adapter out", RD6_ERROR_PORT, "unplugged"},
        {"fault crc always", RD6_ERROR_REFUSED, "too noisy"},
        {NULL, RD6_ERROR_STOPPED, "probably erased"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(breaks); i++) {
        g_autoptr(Bench) bench = bench_new();
        bench->act = breaks[i].act;
        bench->act_at_bytes = 1000;
        ASSERT_FAILS(transfer(bench, &error), (gint)breaks[i].code, breaks[i].words);
        assert_recovers(bench);
    }
}

static void assert_untouched(Bench *bench)
{
    rig_poll_for(bench->rig, 100);

    Rd6SimTruth truth = rig_truth(bench->rig);
    g_assert_cmpuint(truth.foreign_bytes, ==, 0);
    g_assert_cmpuint(truth.undocumented, ==, 0);
    g_assert_cmphex(truth.firmware, ==, 0x0102);
    g_assert_true(truth.has_firmware);
}

static void test_without_a_bootloader_only_modbus_is_sent(void)
{
    g_autoptr(Bench) bench = bench_new();

    rig_sim(bench->rig, "bootloader off");
    ASSERT_FAILS(transfer(bench, &error), RD6_ERROR_NO_ANSWER, "firmware is unchanged");
    g_assert_cmpint(bench->upgrade->outcome, ==, RD6_TRANSFER_NO_BOOTLOADER);
    g_assert_cmpint(bench->rig->now->link, ==, RD6_LINK_CLOSED);
    ASSERT_FAILS(verify(bench, &error), RD6_ERROR_REFUSED, "firmware 1.2, not 1.3");
    assert_untouched(bench);

    rig_sim(bench->rig, "firmware 1.3");
    begin(bench, GOOD_NAME, FALSE);
    assert_finishes(bench);
}

static void test_the_simulator_counts_other_bytes(void)
{
    g_autoptr(Rig) rig = rig_new();
    g_autoptr(Rd6Port) port = rd6_connector_open(rig->connector, &RD6_SETTINGS_FACTORY, NULL);

    ASSERT_OK(port->ops->write(port, (const guint8 *)"\x18\x18", 2, &error));
    rd6_clock_sleep_until(rig->clock, rig_now_us(rig) + RD6_MS(100));
    g_assert_cmpuint(rd6_sim_inspect(rig->sim, 1).foreign_bytes, ==, 2);
}

static void test_a_bootloader_does_not_slow_a_power_cycle(void)
{
    g_autoptr(Bench) bench = bench_new();

    rig_sim(bench->rig, "power-cycle");
    rig_poll_for(bench->rig, 800);
    g_assert_true(rd6_snapshot_is_fresh(bench->rig->now, rig_now_us(bench->rig)));
    g_assert_cmpuint(bench->rig->now->counts.strays, ==, 0);
}

static void test_cancelling_the_wait_sends_nothing(void)
{
    g_autoptr(Bench) bench = bench_new();

    bench->act_at_bytes = 0;
    ASSERT_FAILS(transfer(bench, &error), RD6_ERROR_STOPPED, "Nothing was sent");
    assert_untouched(bench);
    g_assert_false(is_pending());
}

static void test_a_moving_axis_is_refused(void)
{
    g_autoptr(Bench) bench = bench_new();

    ASSERT_OK(review(bench, &error));
    ASSERT_OK(rd6_unit_move(bench->rig->unit, 400000, &error));
    ASSERT_FAILS(rd6_upgrade_prepare(bench->upgrade, bench->rig->unit, &error), RD6_ERROR_REFUSED,
                 "moving");
    ASSERT_FAILS(review(bench, &error), RD6_ERROR_REFUSED, "moving");
}

static void test_other_settings_and_devices_are_refused(void)
{
    g_autoptr(Bench) bench = bench_new();

    bench->upgrade->settings.parity = RD6_PARITY_NONE;
    ASSERT_FAILS(review(bench, &error), RD6_ERROR_INVALID, "9600-8E1, not 9600-8N1");
    begin(bench, GOOD_NAME, FALSE);
    ASSERT_OK(rd6_unit_disconnect(bench->rig->unit, &error));
    rig_sim(bench->rig, "model rd5");
    rig_connect(bench->rig);
    ASSERT_FAILS(review(bench, &error), RD6_ERROR_WRONG_MODEL, "not an RD6");
}

static void test_the_sample_is_refused_for_a_real_port(void)
{
    g_autoptr(Rd6Image) sample = rd6_image_new_sample(RD6_INTERFACE_PROFIBUS);
    g_autoptr(Rd6Connector) never_opened = rd6_serial_connector_new("no-such-adapter");
    g_autoptr(Rd6Upgrade) upgrade = rd6_upgrade_new(sample, never_opened, &RD6_SETTINGS_FACTORY);

    upgrade->recovering = TRUE;
    ASSERT_FAILS(rd6_upgrade_review(upgrade, &(Rd6Snapshot){0}, &error) != NULL, RD6_ERROR_FILE,
                 "sample");
}

static void test_there_is_no_upgrade_without_a_backup(void)
{
    g_autoptr(Bench) bench = bench_new();
    g_autofree char *folder = rd6_backup_folder();
    g_autofree char *parent = g_path_get_dirname(folder);

    g_assert_cmpint(g_mkdir_with_parents(parent, 0700), ==, 0);
    ASSERT_OK(g_file_set_contents(folder, "in the way", -1, &error));
    ASSERT_FAILS(transfer(bench, &error), RD6_ERROR_FILE, "backups");
    assert_untouched(bench);
}

static void test_only_the_expected_version_is_a_success(void)
{
    g_autoptr(Bench) bench = bench_new();

    begin(bench, "RD6_157_PB_H1S2.0.BIN", FALSE);
    ASSERT_OK(transfer(bench, &error));
    ASSERT_FAILS(verify(bench, &error), RD6_ERROR_REFUSED, "firmware 1.3, not 2.0");
    g_assert_cmpuint(bench->upgrade->findings.differences, !=, 0);
    begin(bench, "new.bin", FALSE);
    ASSERT_FAILS(verify(bench, &error), RD6_ERROR_REFUSED, "not confirmed");
    g_assert_true(is_pending());
}

static void test_a_lost_zero_is_told_and_never_set(void)
{
    g_autoptr(Bench) bench = bench_new();

    ASSERT_OK(rd6_unit_set_preset(bench->rig->unit, 5000, &error));
    ASSERT_OK(transfer(bench, &error));
    assert_finishes(bench);

    g_autofree char *warning = rd6_findings_warn(&bench->upgrade->findings);
    ASSERT_HOLDS(warning, "set the preset to 5000 pulses");
    g_assert_cmpint(rig_truth(bench->rig).params.value[RD6_PARAM_PRESET], ==, 0);
}

static void test_the_axis_keeps_its_name_and_learns_of_its_lost_zero(void)
{
    g_autoptr(Bench) bench = bench_new();
    const Rd6AxisState *axis = &bench->rig->now->axis;

    ASSERT_OK(rd6_unit_set_preset(bench->rig->unit, 4096, &error));
    ASSERT_OK(rd6_unit_label_axis(bench->rig->unit, &(Rd6AxisLabel){"Infeed", {RD6_LENGTH_MM, 5}},
                                  &error));
    Rd6AxisState before = *axis;
    ASSERT_OK(transfer(bench, &error));
    ASSERT_OK(verify(bench, &error));
    g_assert_true(axis->needs_preset);
    g_assert_cmpstr(axis->label.name, ==, "Infeed");
    g_assert_cmpstr(axis->id, ==, before.id);

    g_autofree char *warning = rd6_findings_warn(&bench->upgrade->findings);
    ASSERT_HOLDS(warning, "set the preset to 5.000 mm");
    rig_connect(bench->rig);
    g_assert_true(axis->needs_preset);
}

static void write_note(const char *name, const char *port, int time_us)
{
    g_autofree char *folder = rd6_backup_folder();
    g_autofree char *path = g_strconcat(folder, "/", name, ".upgrade", NULL);
    /* Format 1, which every later release must read. */
    g_autofree char *text = g_strdup_printf("[upgrade]\nformat=1\ntime-us=%d\nport=%s\nnode=1\n"
                                            "interface=MB\nhardware=1\nimage=/x.bin\n",
                                            time_us, port);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    ASSERT_OK(g_file_set_contents(path, text, -1, &error));
}

static void test_the_note_of_the_same_port_comes_first(void)
{
    remove_tree(scratch_folder());
    write_note("old.rd6", "COM3", 1);
    write_note("new.rd6", "COM3", 2);
    write_note("other.rd6", "COM4", 3);
    write_note("broken.rd6", "COM3", -4);

    g_autoptr(Rd6Pending) same = rd6_pending_find("COM3", 1);
    g_autoptr(Rd6Pending) renamed = rd6_pending_find("COM9", 1);
    g_assert_true(g_str_has_suffix(same->backup_path, "new.rd6"));
    g_assert_true(g_str_has_suffix(renamed->backup_path, "other.rd6"));
    g_assert_null(rd6_pending_find("COM3", 2));

    g_autofree char *warning = rd6_pending_explain_unreadable();
    ASSERT_HOLDS(warning, "broken.rd6.upgrade:3: time-us cannot be -4");
    g_assert_null(strstr(warning, "new.rd6"));

    rd6_pending_remove_all(same);
    g_autoptr(Rd6Pending) left = rd6_pending_find("COM3", 1);
    g_assert_cmpstr(left->port, ==, "COM4");
}

static void test_a_recovery_checks_the_file_against_the_note(void)
{
    g_autoptr(Bench) bench = bench_new();

    write_note("a.rd6", "Simulator", 1);
    begin(bench, GOOD_NAME, TRUE);
    ASSERT_FAILS(review(bench, &error), RD6_ERROR_FILE, "the unit is an RD6 Modbus");
}

int main(int argc, char **argv)
{
    scratch_folder();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/upgrade/an-upgrade-ends-with-version-and-parameters",
                    test_an_upgrade_ends_with_version_and_parameters);
    g_test_add_func("/upgrade/what-was-heard-on-the-line-forbids-the-upgrade",
                    test_what_was_heard_on_the_line_forbids_the_upgrade);
    g_test_add_func("/upgrade/unexpected-values-after-the-upgrade-are-compared",
                    test_unexpected_values_after_the_upgrade_are_compared);
    g_test_add_func("/upgrade/a-cut-at-every-block-is-recovered",
                    test_a_cut_at_every_block_is_recovered);
    g_test_add_func("/upgrade/only-a-cut-cable-needs-the-power-cycle",
                    test_only_a_cut_cable_needs_the_power_cycle);
    g_test_add_func("/upgrade/other-breaks-are-recovered", test_other_breaks_are_recovered);
    g_test_add_func("/upgrade/without-a-bootloader-only-modbus-is-sent",
                    test_without_a_bootloader_only_modbus_is_sent);
    g_test_add_func("/upgrade/the-simulator-counts-other-bytes",
                    test_the_simulator_counts_other_bytes);
    g_test_add_func("/upgrade/a-bootloader-does-not-slow-a-power-cycle",
                    test_a_bootloader_does_not_slow_a_power_cycle);
    g_test_add_func("/upgrade/cancelling-the-wait-sends-nothing",
                    test_cancelling_the_wait_sends_nothing);
    g_test_add_func("/upgrade/a-moving-axis-is-refused", test_a_moving_axis_is_refused);
    g_test_add_func("/upgrade/other-settings-and-devices-are-refused",
                    test_other_settings_and_devices_are_refused);
    g_test_add_func("/upgrade/the-sample-is-refused-for-a-real-port",
                    test_the_sample_is_refused_for_a_real_port);
    g_test_add_func("/upgrade/there-is-no-upgrade-without-a-backup",
                    test_there_is_no_upgrade_without_a_backup);
    g_test_add_func("/upgrade/only-the-expected-version-is-a-success",
                    test_only_the_expected_version_is_a_success);
    g_test_add_func("/upgrade/a-lost-zero-is-told-and-never-set",
                    test_a_lost_zero_is_told_and_never_set);
    g_test_add_func("/upgrade/the-axis-keeps-its-name-and-learns-of-its-lost-zero",
                    test_the_axis_keeps_its_name_and_learns_of_its_lost_zero);
    g_test_add_func("/upgrade/the-note-of-the-same-port-comes-first",
                    test_the_note_of_the_same_port_comes_first);
    g_test_add_func("/upgrade/a-recovery-checks-the-file-against-the-note",
                    test_a_recovery_checks_the_file_against_the_note);
    return g_test_run();
}
