/* Programs as data: the .prg file and undo. */
#include "program/cases.h"
#include "program/editor.h"
#include "program/file.h"
#include "program/steps.h"
#include "support/rig.h"

#include <string.h>

#define HEAD "[program]\n"

static Rd6Program *parse(const char *text, GError **error)
{
    return rd6_program_parse("a.prg", text, strlen(text), error);
}

static const Case good_files[] = {
    {"steps-go-by-number", HEAD "[step 10]\nposition=3\n[step 2]\nposition=2\n[step 1]\nposition=1",
     "1/0 2/0 3/0"},
    {"as-typed-in-notepad",
     "\xEF\xBB\xBF[Program]\r\n LOOP = no\r\n; note\r\n[Step1]\r\nPosition = +5 # in\r\n"
     "Wait=1,5\r\nEnabled=No\r\n",
     "!5/1.5"},
    {"head-last", "[step 1]\nposition=-2147483648\n" HEAD, "-2147483648/0"},
    {"windows-1252-name", HEAD "[step 1]\nposition=1\nname=pi\xF9", "1/0/più"},
    {"no-steps", HEAD, ""},
};

static void test_good_file(gconstpointer data)
{
    const Case *good = data;
    g_autoptr(Rd6Program) program = NULL;

    ASSERT_OK((program = parse(good->text, &error)) != NULL);
    assert_steps(program, good->expected);
}

static const Case bad_files[] = {
    {"position-with-a-point", HEAD "[step 1]\nposition=1.500", "a.prg:3: position: “1.500”"},
    {"position-past-32-bits", HEAD "[step 1]\nposition=2147483648", "a.prg:3: position cannot"},
    {"no-position", HEAD "[step 1]\nwait=1", "a.prg:2: [step 1] needs a line position"},
    {"key-twice", HEAD "[step 1]\nposition=1\nposition=2", "a.prg:4:"},
    {"step-twice", HEAD "[step 1]\nposition=1\n[Step 01]\nposition=2", "a.prg:4:"},
    {"step-twice-with-a-sign", HEAD "[step 1]\nposition=1\n[step +1]\nposition=2", "a.prg:4:"},
    {"step-zero", HEAD "[step 0]\nposition=1", "a.prg:2: [step 0] is not"},
    {"unknown-key", HEAD "[step 1]\nposition=1\nspeed=5", "a.prg:4: “speed”"},
    {"unknown-section", HEAD "[stp 1]\nposition=1", "a.prg:2: [stp 1] is not"},
    {"negative-wait", HEAD "[step 1]\nposition=1\nwait=-1", "a.prg:4: wait cannot be -1"},
    {"scaling-zero", HEAD "distance-per-revolution=0", "a.prg:2:"},
    {"newer-format", HEAD "speed=1\nformat=3", "a.prg:3: The file has format 3"},
    {"foreign-text", "40960\r\n2\r\nTrue\r\n", "four steps"},
    {"foreign-binary", "\x01\x02\xFF\x03\x04\x1B\x05", "four steps"},
    {"ours-but-damaged", HEAD "[step 1]\nposition=\x01\n", "a.prg:3:"},
    {"parameter-file", "[rd6]\n[parameters]\nkp=1", "parameter file"},
    {"spreadsheet", "Position;Wait\n100;1\n", "rd6ctl program import"},
    {"empty", "\n", "empty"},
};

static void test_bad_file(gconstpointer data)
{
    const Case *bad = data;

    ASSERT_FAILS(parse(bad->text, &error) != NULL, RD6_ERROR_FILE, bad->expected);
}

static void test_format_1(void)
{
    const char *path = g_test_get_filename(G_TEST_DIST, "program", "format-1.prg", NULL);
    g_autoptr(Rd6Program) program = NULL;

    ASSERT_OK((program = rd6_program_load(path, &error)) != NULL);
    assert_steps(program, "40960/1.5/Guida più larga !-8192/0");
    g_assert_true(program->loop);
    g_assert_cmpint(program->distance_per_revolution, ==, 4096);
}

static void test_step_limit(void)
{
    g_autoptr(GString) text = g_string_new(HEAD);
    g_autoptr(Rd6Program) program = NULL;

    for (int i = 1; i <= 10000; i++)
        g_string_append_printf(text, "[step %d]\nposition=%d\n", i, i);
    ASSERT_OK((program = parse(text->str, &error)) != NULL);
    g_assert_cmpint(rd6_program_step(program, 9999)->position, ==, 10000);

    g_autoptr(Rd6Editor) editor = rd6_editor_new(program);
    g_autoptr(Rd6Program) one = rd6_program_slice(program, 0, 1);
    ASSERT_FAILS(rd6_editor_replace(editor, 0, 0, one, &error), RD6_ERROR_INVALID, "10000 steps");

    g_string_append(text, "[step 10001]\nposition=0\n");
    ASSERT_FAILS(parse(text->str, &error) != NULL, RD6_ERROR_FILE, "a.prg:20002: A program can");
}

static Rd6Program *random_program(GRand *rand)
{
    static const char *const bits[] = {"a", "é", " ", "#",  ";",      "\"",     "\\",     "'",
                                       "=", "[", "]", "\t", "\u00A0", "\uFEFF", "\u2028", "軸"};
    Rd6Program *program = rd6_program_new();

    program->loop = g_rand_boolean(rand);
    program->distance_per_revolution = g_rand_boolean(rand) ? g_rand_int_range(rand, 1, 4097) : 0;
    for (int steps = g_rand_int_range(rand, 0, 6); steps > 0; steps--) {
        g_autoptr(GString) name = g_string_new(NULL);
        for (int length = g_rand_int_range(rand, 0, 6); length > 0; length--)
            g_string_append(name, bits[g_rand_int_range(rand, 0, G_N_ELEMENTS(bits))]);

        Rd6Step step = {.position = (gint32)g_rand_int(rand), .enabled = g_rand_boolean(rand)};
        ASSERT_OK(rd6_step_set_name(&step, name->str, &error));
        ASSERT_OK(rd6_step_set_wait(&step, g_rand_double_range(rand, 0, 86400), &error));
        rd6_program_append(program, &step);
    }
    return program;
}

static void test_save_then_load(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);

    for (int i = 0; i < 1000; i++) {
        g_autoptr(Rd6Program) program = random_program(rand);
        assert_survives_saving(program);
    }
}

static void test_mutated_files(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(6);
    guint accepted = 0;

    for (int i = 0; i < 3000; i++) {
        g_autoptr(Rd6Program) original = random_program(rand);
        g_autofree char *clean = rd6_program_to_text(original);
        g_autoptr(GString) text = mutate(rand, clean);
        g_autoptr(GError) refusal = NULL;
        g_autoptr(Rd6Program) program = rd6_program_parse("a.prg", text->str, text->len, &refusal);
        if (program != NULL) {
            assert_survives_saving(program);
            accepted++;
        } else {
            g_assert_true(g_str_has_prefix(refusal->message, "a.prg:"));
            g_assert_true(g_utf8_validate(refusal->message, -1, NULL));
        }
    }
    g_assert_cmpuint(accepted, >, 100);
}

static void test_undo_and_redo(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(8);
    g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func((GDestroyNotify)rd6_program_free);

    g_ptr_array_add(states, random_program(rand));
    g_autoptr(Rd6Editor) editor = rd6_editor_new(states->pdata[0]);
    const Rd6Program *program = rd6_editor_get_program(editor);
    while (states->len < 200) {
        int count = (int)rd6_program_count(program);
        int index = g_rand_int_range(rand, 0, count + 1);
        g_autoptr(Rd6Program) part = random_program(rand);
        ASSERT_OK(rd6_editor_replace(editor, index, g_rand_int_range(rand, 0, count - index + 1),
                                     part, &error));
        if (!rd6_program_equal(program, states->pdata[states->len - 1]))
            g_ptr_array_add(states, rd6_program_copy(program));
    }
    for (guint i = states->len - 1; i > 0; i--) {
        rd6_editor_undo(editor);
        g_assert_true(rd6_program_equal(program, states->pdata[i - 1]));
    }
    g_assert_false(rd6_editor_can_undo(editor));
    g_assert_false(rd6_editor_is_modified(editor));
    for (guint i = 1; i < states->len; i++) {
        rd6_editor_redo(editor);
        g_assert_true(rd6_program_equal(program, states->pdata[i]));
    }
    g_assert_true(rd6_editor_is_modified(editor));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_cases("/program/file/reads/", good_files, G_N_ELEMENTS(good_files), test_good_file);
    add_cases("/program/file/refuses/", bad_files, G_N_ELEMENTS(bad_files), test_bad_file);
    g_test_add_func("/program/file/format-1-still-opens", test_format_1);
    g_test_add_func("/program/file/holds-10000-steps-and-no-more", test_step_limit);
    g_test_add_func("/program/file/save-then-load-is-the-identity", test_save_then_load);
    g_test_add_func("/program/file/mutated-is-read-or-refused", test_mutated_files);
    g_test_add_func("/program/editor/undo-and-redo-retrace-every-edit", test_undo_and_redo);
    return g_test_run();
}
