/* Parameter files, backups, and the values for a Profibus PLC. */
#include "files/text.h"
#include "model/rd6.h"
#include "parameters/apply.h"
#include "parameters/backup.h"
#include "parameters/file.h"
#include "parameters/profibus.h"
#include "support/rig.h"
#include "support/scratch.h"

#include <glib/gstdio.h>
#include <string.h>

static char *write_file(const char *text)
{
    char *path = g_build_filename(g_get_user_data_dir(), "a.rd6", NULL);

    ASSERT_OK(g_file_set_contents(path, text, -1, &error));
    return path;
}

static Rd6ParamFile *load(const char *path)
{
    Rd6ParamFile *file = NULL;

    ASSERT_OK((file = rd6_param_file_load(&rd6_model_rd6, path, &error)) != NULL);
    return file;
}

static Rd6ParamFile *load_text(const char *text)
{
    g_autofree char *path = write_file(text);

    return load(path);
}

static Rd6ParamFile *load_sample(void)
{
    return load(g_test_get_filename(G_TEST_DIST, "parameters", "samples", "format-1.rd6", NULL));
}

static void assert_refused(const char *text, const char *words)
{
    g_autofree char *path = write_file(text);

    ASSERT_FAILS(rd6_param_file_load(&rd6_model_rd6, path, &error) != NULL, RD6_ERROR_FILE, words);
}

static void test_format_1_still_opens(void)
{
    const gint64 values[] = {100,     2,    300, 70000, 81, 11,        20,   260,
                             3276699, 1000, 300, 1200,  1,  267435233, -500, 513};
    g_autoptr(Rd6ParamFile) file = load_sample();
    g_autofree char *origin = rd6_param_file_describe(file);

    g_assert_cmpmem(file->values.to.value, RD6_N_PARAMS * sizeof(gint64), values, sizeof values);
    ASSERT_HOLDS(origin, "RD6 Profibus · firmware 1.2 · COM3 · node 7 · 2026-03-02 14:05");
}

static void test_format_2_names_its_device(void)
{
    g_autoptr(Rd6ParamFile) file = NULL;
    const char *path =
        g_test_get_filename(G_TEST_DIST, "parameters", "samples", "format-2.rd6", NULL);

    ASSERT_OK((file = rd6_param_file_load(NULL, path, &error)) != NULL);
    g_assert_true(file->values.to.model == &rd6_model_rd6);
    g_assert_cmpint(file->values.to.value[RD6_PARAM_WORK_SPEED], ==, 1200);
    assert_refused("[rd6]\nformat=2\ndevice=rd7\n[parameters]\ntorque=1\n",
                   "a.rd6:3: The file is for the device “rd7”");
}

static void test_an_rd6_is_still_saved_as_format_1(void)
{
    g_autoptr(Rd6ParamFile) file = rd6_param_file_new_defaults(&rd6_model_rd6);
    g_autofree char *path = write_file("");

    ASSERT_OK(rd6_param_file_save(file, path, &error));
    ASSERT_HOLDS(file->text, "[rd6]\nformat=1\n");
    g_assert_null(strstr(file->text, "device"));
}

static void test_the_example_fits_a_new_unit(void)
{
    g_autoptr(Rd6ParamFile) file =
        load(g_test_get_filename(G_TEST_DIST, "..", "data", "examples", "infeed-guide.rd6", NULL));
    Rd6Params unit = rd6_params_factory(&rd6_model_rd6);

    ASSERT_OK(rd6_param_file_check(file, &unit, &error));
}

static void test_notepad_habits_read_like_a_clean_file(void)
{
    g_autoptr(Rd6ParamFile) file =
        load_text("\xEF\xBB\xBF; mine\r\n[RD6]\r\n[Parameters]\r\n Work_Speed = 1200 ; slow\r\n");

    g_assert_cmpuint(file->values.keys, ==, RD6_PARAM_BIT(RD6_PARAM_WORK_SPEED));
    g_assert_cmpint(file->values.to.value[RD6_PARAM_WORK_SPEED], ==, 1200);
}

static void test_bad_files_name_line_and_cause(void)
{
    assert_refused("[parameters]\nkp=1\nwork-speed=3001\n",
                   "a.rd6:3: work-speed cannot be 3001: the range is 1 to 3000.");
    assert_refused("[parameters]\npositive-delta=3276700\ndistance-per-revolution=100\n",
                   "a.rd6:2: positive-delta");
    assert_refused("[parameters]\npreset=268435457\n", "a.rd6:2: preset");
    assert_refused("[parameters]\nwork-speed=1.500\n", "1 to 3000");
    assert_refused("[parameters]\nspeed=1\n", "a.rd6:2: “speed”");
    assert_refused("[parameters]\nkp=1\nKP=1\n", "a.rd6:3:");
    assert_refused("[rd6]\nformat=3\n[motor]\n", "format 3");
    assert_refused("[rd6]\nkp=1\n[parameters]\nki=1\n", "a.rd6:2:");
    assert_refused("[parameters]\nkp=1\n[other]\n", "a.rd6:3: [other]");
    assert_refused("[rd6]\nformat=1\n", "no values");
    assert_refused("[program]\nformat=1\n", "not a parameter file");
}

static void test_fewer_keys_are_checked_against_the_unit(void)
{
    g_autoptr(Rd6ParamFile) scaling = load_text("[parameters]\nkp=1\ndistance-per-revolution=256");
    g_autoptr(Rd6ParamFile) delta = load_text("[parameters]\nnegative-delta=8388352");
    Rd6Params unit = rd6_params_factory(&rd6_model_rd6);

    ASSERT_FAILS(rd6_param_file_check(scaling, &unit, &error), RD6_ERROR_FILE,
                 "a.rd6:3: At distance-per-revolution=256 the range of the deltas is 0 to 8388351");
    ASSERT_OK(rd6_param_file_check(delta, &unit, &error));
    unit.value[RD6_PARAM_DISTANCE_PER_REVOLUTION] = 256;
    ASSERT_FAILS(rd6_param_file_check(delta, &unit, &error), RD6_ERROR_FILE, "a.rd6:2: negative");
}

static void test_editing_keeps_comments(void)
{
    g_autoptr(Rd6ParamFile) file =
        load_text("# Line 3\n[parameters]\nKp = 90 ; tuned\n\n# soft\nki=5\njog-speed=7\n");
    g_autofree char *path = g_strdup(file->path);
    g_autofree char *text = NULL;

    rd6_change_set(&file->values, RD6_PARAM_KP, 95);
    rd6_change_set(&file->values, RD6_PARAM_WORK_SPEED, 100);
    file->values.keys &= ~RD6_PARAM_BIT(RD6_PARAM_JOG_SPEED);
    ASSERT_OK(rd6_param_file_save(file, path, &error));
    ASSERT_OK(rd6_param_file_save(file, path, &error));
    /* As text, since the line ends are the system's. */
    text = rd6_text_load(path, RD6_MIB(1), NULL);
    g_assert_cmpstr(text, ==,
                    "# Line 3\n[parameters]\nwork-speed=100\nkp=95 ; tuned\n\n# soft\nki=5\n");
}

static void test_backup_restores_onto_a_second_unit(void)
{
    g_autoptr(Rig) old = rig_new_ready();
    g_autoptr(Rig) spare = rig_new_ready();
    g_autoptr(Rd6ParamFile) sample = load_sample();
    Rd6ParamChange change = rd6_param_file_change(sample, TRUE);
    g_autofree char *path = NULL;
    Rd6Applied applied;

    rig_sim(old, "position 90000");
    ASSERT_OK(rd6_change_apply(old->unit, &change, 0, &applied, &error));
    g_assert_false(rd6_applied_needs_preset(&applied));
    ASSERT_OK((path = rd6_backup_unit(old->unit, NULL, NULL, &error)) != NULL);

    g_autoptr(Rd6ParamFile) backup = load(path);
    g_assert_cmpint(backup->values.to.value[RD6_PARAM_OFFSET], !=, 0);
    change = rd6_param_file_change(backup, FALSE);
    ASSERT_OK(rd6_change_apply(spare->unit, &change, RD6_APPLY_SAVE, &applied, &error));
    rig_sim(spare, "power-cycle");

    Rd6SimTruth truth = rig_truth(spare);
    g_autofree char *preset = rd6_param_file_explain_preset(
        backup, &(Rd6Snapshot){.model = truth.params.model, .params = truth.params});
    g_assert_cmpuint(rd6_change_differences(&sample->values, &truth.params), ==,
                     RD6_PARAM_BIT(RD6_PARAM_PRESET));
    ASSERT_HOLDS(preset, "-500 pulses in the file, 0 in the unit");
    g_assert_cmpint(truth.params.value[RD6_PARAM_OFFSET], ==, 0);
    g_assert_cmpuint(truth.edges[11] + truth.invalid_writes, ==, 0);
}

static void test_automatic_backups_never_replace_each_other(void)
{
    g_autoptr(Rig) rig = rig_new_connected();
    g_autoptr(GHashTable) paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (int i = 0; i < 3; i++) {
        char *path = rd6_backup_keep(rig->now, "before-defaults", NULL);
        g_assert_true(g_pattern_match_simple("*backups?rd6-pb-node1-*-before-defaults*.rd6", path));
        g_assert_true(g_hash_table_add(paths, path));
    }

    Rd6Snapshot named = *rig->now;
    g_strlcpy(named.axis.label.name, "../Side guide", sizeof named.axis.label.name);
    g_autofree char *name = rd6_backup_name(&named, NULL);
    g_assert_true(g_str_has_prefix(name, "Side-guide-rd6-pb-node1-"));
}

static void test_backup_of_wrong_values_can_be_mended(void)
{
    g_autoptr(Rig) rig = rig_new_connected();
    Rd6Snapshot snapshot = *rig->now;

    snapshot.params.value[RD6_PARAM_KP] = 5000;
    g_autofree char *path = rd6_backup_keep(&snapshot, NULL, NULL);
    g_autoptr(Rd6ParamFile) file = rd6_param_file_load_unchecked(&rd6_model_rd6, path, NULL);
    g_assert_nonnull(file);
    ASSERT_FAILS(rd6_param_file_check(file, NULL, &error), RD6_ERROR_FILE, "kp cannot be 5000");
}

/* Guide 7.5. */
static void test_set_prm_bytes(void)
{
    g_autoptr(Rd6ParamFile) file = load_sample();
    Rd6Profibus profibus;

    ASSERT_OK(rd6_profibus_make(&file->values, &profibus, &error));
    g_assert_cmpstr(profibus.set_prm, ==,
                    "00 64 00 02 01 2C 00 01 11 70 00 51 00 0B 00 14 01 04 00 31 FF 9B "
                    "00 00 03 E8 01 2C 04 B0 01 02 01");
    g_assert_cmpuint(profibus.assumed, ==, 0);

    g_autofree char *text = rd6_profibus_to_text(&profibus);
    ASSERT_HOLDS(text, "08     28-31  positive-delta");
    ASSERT_HOLDS(text, "0C     40     code-sequence");
    ASSERT_HOLDS(text, "0D     41-42  jog-step-length");
}

int main(int argc, char **argv)
{
    scratch_folder();
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/parameter-files/format-1-still-opens", test_format_1_still_opens);
    g_test_add_func("/parameter-files/format-2-names-its-device", test_format_2_names_its_device);
    g_test_add_func("/parameter-files/an-rd6-is-still-saved-as-format-1",
                    test_an_rd6_is_still_saved_as_format_1);
    g_test_add_func("/parameter-files/the-example-fits-a-new-unit",
                    test_the_example_fits_a_new_unit);
    g_test_add_func("/parameter-files/notepad-habits-read-like-a-clean-file",
                    test_notepad_habits_read_like_a_clean_file);
    g_test_add_func("/parameter-files/bad-files-name-line-and-cause",
                    test_bad_files_name_line_and_cause);
    g_test_add_func("/parameter-files/fewer-keys-are-checked-against-the-unit",
                    test_fewer_keys_are_checked_against_the_unit);
    g_test_add_func("/parameter-files/editing-keeps-comments", test_editing_keeps_comments);
    g_test_add_func("/parameter-files/backup-restores-onto-a-second-unit",
                    test_backup_restores_onto_a_second_unit);
    g_test_add_func("/parameter-files/automatic-backups-never-replace-each-other",
                    test_automatic_backups_never_replace_each_other);
    g_test_add_func("/parameter-files/backup-of-wrong-values-can-be-mended",
                    test_backup_of_wrong_values_can_be_mended);
    g_test_add_func("/parameter-files/set-prm-bytes", test_set_prm_bytes);
    return g_test_run();
}
