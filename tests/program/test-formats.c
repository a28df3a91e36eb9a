/* Programs as data: the .prg file, CSV import, and undo. */
#include "files/text.h"
#include "program/editor.h"
#include "program/file.h"
#include "program/import.h"
#include "program/steps.h"
#include "support/rig.h"

#include <string.h>

#define HEAD "[program]\n"
#define MM ((Rd6Scale){RD6_LENGTH_MM, 0.01})

typedef struct {
    const char *name, *text, *expected;
} Case;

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
    {"newer-format", HEAD "speed=1\nformat=2", "a.prg:3: The file has format 2"},
    {"foreign-text", "40960\r\n2\r\nTrue\r\n", "four steps"},
    {"foreign-binary", "\x01\x02\xFF\x03\x04\x1B\x05", "four steps"},
    {"ours-but-damaged", HEAD "[step 1]\nposition=\x01\n", "a.prg:3:"},
    {"parameter-file", "[rd6]\n[parameters]\nkp=1", "parameter file"},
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

static void assert_survives_saving(const Rd6Program *program)
{
    g_autofree char *text = rd6_program_to_text(program);
    g_autoptr(Rd6Program) loaded = NULL;

    ASSERT_OK((loaded = parse(text, &error)) != NULL);
    g_assert_true(rd6_program_equal(program, loaded));
}

static void test_save_then_load(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(5);

    for (int i = 0; i < 1000; i++) {
        g_autoptr(Rd6Program) program = random_program(rand);
        assert_survives_saving(program);
    }
}

static GString *mutate(GRand *rand, const char *original)
{
    static const char likely[] = "\n\r[]=,;.\"#- 019x\t";
    GString *text = g_string_new(original);

    for (int edits = g_rand_int_range(rand, 1, 5); edits > 0; edits--) {
        int at = g_rand_int_range(rand, 0, (int)text->len);
        if (g_rand_boolean(rand))
            g_string_erase(text, at, 1);
        if (g_rand_boolean(rand))
            g_string_insert_c(text, at, likely[g_rand_int_range(rand, 0, sizeof likely - 1)]);
        else if (g_rand_boolean(rand))
            g_string_insert_c(text, at, (char)g_rand_int(rand));
    }
    return text;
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

/* As guessed by a user who works in pulses, with a scale in millimetres at hand. */
static Rd6Import *import_text(const char *text, GError **error)
{
    g_autoptr(Rd6Sheet) sheet = rd6_sheet_parse("a.csv", text, error);

    if (sheet == NULL)
        return NULL;
    Rd6Layout layout = rd6_sheet_guess(sheet, RD6_LENGTH_PULSES);
    return rd6_import_new(sheet, &layout, MM, error);
}

static const Case good_sheets[] = {
    {"commas", "position,wait\n100,1.5\n-200,0\n", "100/1.5 -200/0"},
    {"italian", "Cambio formato\n\nPasso;Nome;Quota;Attesa\n1;Su;100;1,5\n;;;\n2;Giù;7;\n",
     "100/1.5/Su 7/0/Giù"},
    {"tabs-no-header", "100\t0,5\tClamp\n200\t2\tOpen\n", "100/0.5/Clamp 200/2/Open"},
    {"numbered-no-header", "1;500;2;yes\n2;600;3;no\n", "500/2 !600/3"},
    {"one-column", "Positions\n5\n6\n", "5/0 6/0"},
    {"title-that-says-position", "Positions of line 3\n500;1\n600;2\n", "500/1 600/2"},
    {"title-with-a-number", "Line;3\nWait;Position\n1;500\n", "500/1"},
    {"likas-headings", "STEP [pulse];WAIT [s]\n4096;2\n", "4096/2"},
    {"unknown-headings", "Ziel [mm];Zeit [ms]\n12,5;250\n", "1250/0.25"},
    {"pos-numbers-the-rows", "Pos.;Position [mm]\n1;20\n", "2000/0"},
    {"mark-shown-by-another-number", "Position (mm);Wait\n1,500;0,5\n", "150/0.5"},
    {"pulses-formatted-with-decimals", "Position;Wait\n1500,00;1\n", "1500/1"},
    {"row-of-units", "Position;Wait\nmm;ms\n2;500\n", "200/0.5"},
    {"crosses-enable", "Position;Enabled\n1;x\n2;\n", "1/0 !2/0"},
};

static void test_good_sheet(gconstpointer data)
{
    const Case *good = data;
    g_autoptr(Rd6Import) import = NULL;

    ASSERT_OK((import = import_text(good->text, &error)) != NULL);
    assert_steps(import->program, good->expected);
}

static const Case bad_sheets[] = {
    {"grouped-pulses", "Position;Wait\n5;0,5\n1.000;1\n", "a.csv:3: “1.000”"},
    {"grouped-or-decimal", "Position [mm];Wait\n1.500;1\n", "a.csv:2: “1.500” can be read two"},
    {"other-mark-than-the-rest", "Position [mm];Wait\n1.500;0,5\n", "a.csv:2: “1.500” can be"},
    {"decimal-comma-between-commas", "position,wait\n100,1,5\n", "a.csv:2: The row has more"},
    {"typing-slip", "Position;Wait\n1;1\n1O0;1\n", "a.csv:3: “1O0”"},
    {"typing-slip-in-the-first-row", "1O0\n200\n300\n", "a.csv:1: “1O0”"},
    {"broken-formula", "Position;Wait\n1;1\n#REF!;1\n", "a.csv:3: “#REF!”"},
    {"wait-without-position", "Position;Wait\n1;1\n;2\n", "a.csv:3: The position is missing"},
    {"out-of-order", "Step;Position\n2;5\n1;6\n", "a.csv:3: Step 1 comes after step 2"},
    {"blank-among-yes", "Position;Enabled\n1;yes\n2;\n", "a.csv:3: The row does not say"},
    {"unknown-unit", "Position [cm];Wait\n1;1\n", "Choose the unit of the positions"},
    {"unknown-wait-unit", "Position;Wait [h]\n1;1\n", "Choose the unit of the waits"},
    {"other-unit-than-the-scale", "Position [deg]\n90\n", "set the display scale"},
    {"header-only", "Position;Wait\n", "No row has a position"},
    {"no-numbers", "a;b\nc;d\n", "Choose the column"},
};

static void test_bad_sheet(gconstpointer data)
{
    const Case *bad = data;
    g_autoptr(GError) error = NULL;

    g_assert_null(import_text(bad->text, &error));
    ASSERT_HOLDS(error->message, bad->expected);
}

static void test_choices_settle_a_sheet(void)
{
    g_autoptr(Rd6Sheet) sheet =
        rd6_sheet_parse("a.csv", "Title\nPosition;Name\n1.500\n;Note", NULL);
    Rd6Layout layout = rd6_sheet_guess(sheet, RD6_LENGTH_MM);
    g_autoptr(Rd6Import) import = NULL;

    ASSERT_FAILS(rd6_import_new(sheet, &layout, MM, &error) != NULL, RD6_ERROR_INVALID, "unit");
    layout.unit = RD6_LENGTH_MM;
    layout.decimal_mark = '.';
    ASSERT_OK((import = rd6_import_new(sheet, &layout, MM, &error)) != NULL);
    assert_steps(import->program, "150/0");
    g_assert_cmpuint(import->skipped->len, ==, 2);
    g_assert_cmpuint(g_array_index(import->skipped, guint, 0), ==, 1);
    g_assert_cmpuint(g_array_index(import->skipped, guint, 1), ==, 4);
}

static void test_mutated_sheets(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(7);

    for (guint i = 0; i < 3000; i++) {
        g_autoptr(GString) bytes = mutate(rand, good_sheets[i % G_N_ELEMENTS(good_sheets)].text);
        g_autofree char *text = rd6_text_decode("a.csv", bytes->str, bytes->len, NULL);
        g_autoptr(GError) refusal = NULL;
        g_autoptr(Rd6Import) import = text != NULL ? import_text(text, &refusal) : NULL;
        if (import != NULL)
            assert_survives_saving(import->program);
        else if (text != NULL)
            g_assert_true(g_utf8_validate(refusal->message, -1, NULL));
    }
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

static void add_cases(const char *group, const Case *cases, gsize count, GTestDataFunc test)
{
    for (gsize i = 0; i < count; i++) {
        g_autofree char *path = g_strconcat(group, cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], test);
    }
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
    add_cases("/program/csv/reads/", good_sheets, G_N_ELEMENTS(good_sheets), test_good_sheet);
    add_cases("/program/csv/refuses/", bad_sheets, G_N_ELEMENTS(bad_sheets), test_bad_sheet);
    g_test_add_func("/program/csv/the-user-settles-unit-and-mark", test_choices_settle_a_sheet);
    g_test_add_func("/program/csv/mutated-is-read-or-refused", test_mutated_sheets);
    g_test_add_func("/program/editor/undo-and-redo-retrace-every-edit", test_undo_and_redo);
    return g_test_run();
}
