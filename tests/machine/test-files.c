/* Machine files and sheets of recipes: reading, editing and saving them. */
#include "machine/edit.h"
#include "machine/recipe-sheet.h"
#include "machine/salvage.h"
#include "machine/transfer.h"
#include "support/rig.h"
#include "support/scratch.h"

#include <string.h>

static Rd6Machine *sample(const char *port)
{
    Rd6Machine *machine = NULL;

    ASSERT_OK((machine = rd6_machine_load(
                   g_test_get_filename(G_TEST_DIST, "machine", "format-1.rd6m", NULL), port,
                   &error)) != NULL);
    return machine;
}

static void assert_recipe(const Rd6Machine *machine, const char *name, const char *targets)
{
    const Rd6Recipe *recipe = rd6_machine_find_recipe(machine, name, NULL);

    g_assert_nonnull(recipe);
    g_autofree char *text = rd6_recipe_describe(machine, recipe);
    g_assert_cmpstr(text, ==, targets);
}

static void test_format_1(void)
{
    g_autoptr(Rd6Machine) machine = sample(NULL);
    g_autoptr(Rd6Machine) moved = sample("COM9");
    Rd6Settings label = rd6_machine_axis_settings(machine, 2);

    g_assert_cmpstr(machine->name, ==, "Line 3");
    g_assert_cmpuint(machine->n_lines, ==, 2);
    g_assert_cmpstr(machine->lines[0].port, ==, "COM4");
    g_assert_cmpstr(moved->lines[0].port, ==, "COM9");
    g_assert_cmpstr(moved->lines[1].port, ==, "COM5");
    g_assert_true(label.node == 1 && label.baud == 19200 && label.parity == RD6_PARITY_NONE);
    g_assert_false(machine->axes[0].is_visited);
    g_assert_cmpuint(machine->axes[1].order, ==, 2);
    g_assert_cmpstr(rd6_length_text(machine->axes[0].travel_per_turn).text, ==, "5 mm");
    assert_recipe(machine, "small_carton", "infeed 120.5 mm · outfeed -400 pulses");
    assert_recipe(machine, "Large carton", "infeed 7 in · Label height 45 deg");
    g_assert_cmpint(machine->recipes[0].targets[0].fingerprint.scaling, ==, 4096);
    g_assert_cmpint(machine->recipes[0].targets[1].fingerprint.offset, ==, -20480);
}

static void test_mistakes(void)
{
    static const char *const cases[][2] = {
        {"[axis a]\nnode=1\n", "not a machine file"},
        {"[machine]\nformat=2\nnews=1\n", "m:2: "},
        {"[machine]\n", "at least one [axis NAME]"},
        {"[machine]\n[axis a]\norder=1\n", "node"},
        {"[machine]\n[axis a]\nnode=248\n", "m:3: "},
        {"[machine]\n[axis]\nnode=1\n", "m:2: The name is missing"},
        {"[machine]\n[axes a]\nnode=1\n", "m:2: [axes a] is not a section"},
        {"[machine]\n[axis a]\nnode=1\ntravel-per-turn=5\n", "m:4: travel-per-turn"},
        {"[machine]\nbaud=1234\n[axis a]\nnode=1\n", "m:2: baud"},
        {"[machine]\n[axis a]\nnode=1\n[axis b]\nnode=2\nbaud=19200\n", "m:4: An earlier axis"},
        {"[machine]\n[axis a]\nnode=1\n[recipe r]\nb=5\n", "m:5: The machine has no axis “b”"},
        {"[machine]\n[axis a]\nnode=1\n[recipe r]\na=5 kg\n", "m:5: a: "},
        {"[machine]\n[axis a1]\nnode=1\n[recipe r]\na1=5\na 1=6\n",
         "m:6: The axis a1 is given twice"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        ASSERT_FAILS(rd6_machine_parse("m", cases[i][0], NULL, &error) != NULL, RD6_ERROR_FILE,
                     cases[i][1]);
}

static void test_edits_keep_the_text(void)
{
    g_autoptr(Rd6Machine) machine =
        rd6_machine_parse("m",
                          "; top\n[Machine]\nName = 'Line #3'  ; ours\n\n# the belt\n[Axis "
                          "In_Feed] # left\nnode = 1\n"
                          "[axis b]\nnode=2\n# for boxes\n[recipe Box 0.5]\n  IN FEED = 12,5 mm  # "
                          "checked\n# why\nb=1\n"
                          "[recipe gone]\nb=2\n# end",
                          NULL, NULL);

    ASSERT_OK(rd6_machine_set(&machine, RD6_NO_AXIS, "name", "Line; 4", &error));
    ASSERT_OK(rd6_machine_set_target(&machine, "box 0.5", 0, "13,25mm", &error));
    ASSERT_OK(rd6_machine_set_target(&machine, "box 0.5", 1, "", &error));
    ASSERT_OK(rd6_machine_rename_axis(&machine, 0, " Guide ", &error));
    ASSERT_OK(rd6_machine_remove_recipe(&machine, "gone", &error));
    ASSERT_OK(rd6_machine_set_target(&machine, "Box 0.05", 1, "7", &error));
    ASSERT_OK(rd6_machine_add_axis(&machine, "c", "COM2", 1, &error));
    g_assert_cmpstr(
        machine->text, ==,
        "; top\n[Machine]\nName = \"Line; 4\"  ; ours\n\n# the belt\n[axis Guide] # left\n"
        "node = 1\n[axis b]\nnode=2\n\n[axis c]\nnode=1\nport=COM2\n# for boxes\n"
        "[recipe Box 0.5]\nGuide= 13.25 mm  # checked\n# why\n# end\n\n[recipe Box 0.05]\nb=7\n");
}

static void test_refused_edits(void)
{
    g_autoptr(Rd6Machine) machine = sample(NULL);
    const Rd6Machine *before = machine;

    ASSERT_FAILS(rd6_machine_rename_axis(&machine, 0, "OUTFEED", &error), RD6_ERROR_INVALID,
                 "in use");
    ASSERT_FAILS(rd6_machine_rename_axis(&machine, 0, "a=b", &error), RD6_ERROR_INVALID, "“=”");
    ASSERT_FAILS(rd6_machine_rename_recipe(&machine, "Small carton", "large-carton", &error),
                 RD6_ERROR_INVALID, "in use");
    ASSERT_FAILS(rd6_machine_set_target(&machine, "x]\n[axis", 0, "1", &error), RD6_ERROR_INVALID,
                 "one line");
    ASSERT_FAILS(rd6_machine_set_target(&machine, "x", 0, "90 deg", &error), RD6_ERROR_INVALID,
                 "90");
    ASSERT_FAILS(rd6_machine_set(&machine, 0, "node", "0", &error), RD6_ERROR_FILE, "node");
    g_assert_true(machine == before);

    ASSERT_OK(rd6_machine_rename_recipe(&machine, "Small carton", "S", &error));
    g_assert_true(machine->recipes[0].targets[1].is_taught);
    ASSERT_OK(rd6_machine_rename_axis(&machine, 0, "../in", &error));
    g_autofree char *path = rd6_machine_backup_path(machine, 0, "");
    g_assert_cmpstr(path, ==, "..%2Fin.rd6");
    ASSERT_OK(rd6_machine_remove_axis(&machine, 0, &error));
    assert_recipe(machine, "S", "outfeed -400 pulses");
}

static gboolean import(Rd6Machine **machine, const char *csv, Rd6RecipeImport *counts,
                       GError **error)
{
    g_autofree char *path = g_build_filename(scratch_folder(), "sheet.csv", NULL);

    g_assert_true(g_file_set_contents(path, csv, -1, NULL));
    return rd6_recipes_import(machine, path, counts, error);
}

static void test_sheet_round_trip(void)
{
    g_autoptr(Rd6Machine) machine = sample(NULL);
    Rd6RecipeImport counts;

    ASSERT_OK(rd6_machine_set_target(&machine, "=1+1, \"big\"", 0, "1500", &error));
    ASSERT_OK(rd6_machine_set_target(&machine, "330", 0, "1.125 mm", &error));

    g_autofree char *text = g_strdup(machine->text);
    g_autofree char *csv = rd6_recipes_to_csv(machine);
    ASSERT_HOLDS(csv, "Recipe,\"infeed (mm)\",\"outfeed (pulses)\",\"Label height (deg)\"\n"
                      "\"Small carton\",120.5,-400,\n\"Large carton\",7 in,,45\n\"'=1+1, "
                      "\"\"big\"\"\",1500 pulses,,\n");
    ASSERT_OK(import(&machine, csv, &counts, &error));
    g_assert_cmpuint(counts.unchanged, ==, 4);
    g_assert_cmpstr(machine->text, ==, text);
}

static void test_sheet_as_people_save_it(void)
{
    g_autoptr(Rd6Machine) machine = sample(NULL);
    Rd6RecipeImport counts;

    ASSERT_OK(import(
        &machine,
        "Formati linea 3;;;\r\n\r\nNote;Formato;Outfeed;Infeed [mm]\r\nCartoni;;;\r\n"
        "ok;Small carton;-12.000;120,5\r\nnuovo;Tray;;1.080,25\r\n;Totale;-12.000;1.200,75\r\n",
        &counts, &error));
    g_assert_true(counts.added == 1 && counts.changed == 1);
    assert_recipe(machine, "Small carton", "infeed 120.5 mm · outfeed -12000 pulses");
    assert_recipe(machine, "Tray", "infeed 1080.25 mm");
    assert_recipe(machine, "Large carton", "infeed 7 in · Label height 45 deg");
    g_assert_false(machine->recipes[0].targets[1].is_taught);
}

static void test_doubtful_sheets(void)
{
    static const char *const cases[][2] = {
        {"Recipe,infeed\nA,120\n", ":2: infeed: “120” has no unit"},
        {"Recipe,infeed (cm),outfeed\nA,12,5\n", "infeed (cm)"},
        {"Recipe;infeed (mm)\nA;1.500\n", ":2: infeed: “1.500” can be read in two ways"},
        {"Recipe,outfeed\nA,1.500\n", "two ways"},
        {"Recipe,outfeed\nA,1.5\n", "whole number"},
        {"Recipe,outfeed,outfed\nA,1,2\n", ":1: The column “C: outfed”"},
        {"Recipe,outfeed\nA,1\nB,#REF!\n", ":3: outfeed: “#REF!” is not a position"},
        {"Recipe,outfeed\nA,1\na,2\n", ":3: The recipe “a” is given twice"},
        {"Recipe,outfeed\nA,1\n,2\n", ":3: The name is missing"},
        {"Recipe,infeed (deg)\nA,1\n", ":2: infeed: "},
        {"Axis,Small,Large\ninfeed,1,2\n", "a column for each axis"},
    };
    g_autoptr(Rd6Machine) machine = sample(NULL);
    Rd6RecipeImport counts;

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        ASSERT_FAILS(import(&machine, cases[i][0], &counts, &error), RD6_ERROR_FILE, cases[i][1]);
    g_assert_cmpuint(machine->n_recipes, ==, 2);
}

static void test_salvage(void)
{
    /* What is found is NAME=PORT:NODE@BAUD, and ?NAME is in doubt. */
    static const char *const cases[][2] = {
        {"[machine]\nport=A\n[axis a]\nnode=1\n[recipe r]\nb=1\nnonsense\n", "a=A:1@9600"},
        {"[machine]\nformat=9\nport=A\nbaud=19200\ntimeout=x\n[axis a]\nnode=2\norder=x\n"
         "travel-per-turn=5\nfingerprint=?\n",
         "a=A:2@19200"},
        {"[machine]\nport=A\n[axis a]\nnode=x\n[axis b]\nnode=2\n", "b=A:2@9600 ?a"},
        {"[machine]\nport=A\n[axis a]\nnode=1\nprot=B\n", "a=A:1@9600 ?a"},
        {"[machine]\nport=A\n[axis a]\nnode=1\nnode=2\n", "a=A:1@9600 ?a"},
        {"[machine\nport=A\naxis a]\nnode=1\n[axsi b]\nnode=2\n[axis c\nport=B\n",
         "a=A:1@9600 axsi b=A:2@9600 c=B:1@9600"},
        {"[machin]\nport=A\n[axsi a]\nnode=1\n", "axsi a=A:1@9600"},
        {"[machine]\nport=A\n[axis a]\nnode=1\n[axis a]\nnode=2\n", "a=A:1@9600 (line 5)=A:2@9600"},
        {"[machine]\nport=A\n[axis a]\nnode=1\n[axis b]\nnode=2\nbaud=19200\n", "a=A:1@9600 ?b"},
        {"[machine]\nport=A\n[axis a]\nnode=1\n[axis b]\nport=B\nprotocl=profibus\n"
         "[axis c]\nport=C\nprotocol=profibsu\n",
         "a=A:1@9600 ?b ?c"},
        /* The default node address is not a guess for a line that is not understood. */
        {"[machine]\nport=A\n[axis a]\nnode=1\n[axis b]\nport=B\nnod=5\n", "a=A:1@9600 ?b"},
        /* A heading is missing. The port of one axis must not get the node of another. */
        {"[machine]\nport=A\n[axis a]\nnode=1\nport=B\nnode=2\n[axis c]\nnode=3\n",
         "c=A:3@9600 ?a"},
        {"[machine]\nport=A\n[axis a]\nport=B\nport=C\nnode=2\n[axis c]\nnode=3\n",
         "c=A:3@9600 ?a"},
        {"[machine]\nport=A\n[axis a]\nport=B\nordr=first\n", "a=B:1@9600 ?a"},
        {"[machine]\nport=A\nport=B\n[axis c]\nnode=3\n", "c=A:3@9600 ?[machine]"},
        {"[machine]\nport=A\n[axis a]\nnode=1\n[recipe r]\na=5\naxis b\nnode=2\n",
         "a=A:1@9600 ?recipe r"},
        {"[machine]\nport=A\nmodle=rd5\n[axis a]\nnode=1\n", ""},
        {"[machine]\nprotocol=profibus\nport=A\nbaud=187500\nnaem=x\n[axis a]\nnode=4\n"
         "model=rd5\ngsd=a.gsd\nmodule=m\n",
         "a=A:4@187500"},
    };
    g_autofree char *path = g_build_filename(scratch_folder(), "damaged.rd6m", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        ASSERT_OK(g_file_set_contents(path, cases[i][0], -1, &error));

        g_auto(Rd6Salvage) salvage = rd6_machine_salvage(path, NULL);
        const Rd6Machine *machine = salvage.machine;
        g_autoptr(GString) found = g_string_new(NULL);
        for (guint k = 0; machine != NULL && k < machine->n_axes; k++) {
            const Rd6MachineLine *line = &machine->lines[machine->axes[k].line];
            g_string_append_printf(found, "%s=%s:%u@%u ", machine->axes[k].name, line->port,
                                   machine->axes[k].node, line->settings.baud);
        }
        for (guint k = 0; k < salvage.doubtful->len; k++)
            g_string_append_printf(found, "?%s ", (char *)salvage.doubtful->pdata[k]);
        g_assert_cmpstr(g_strchomp(found->str), ==, cases[i][1]);
        g_assert_error(salvage.mistake, RD6_ERROR, RD6_ERROR_FILE);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/machine/format-1-opens-whole", test_format_1);
    g_test_add_func("/machine/mistakes-are-named-with-their-line", test_mistakes);
    g_test_add_func("/machine/edits-keep-what-the-user-typed", test_edits_keep_the_text);
    g_test_add_func("/machine/a-refused-edit-changes-nothing", test_refused_edits);
    g_test_add_func("/recipe-sheet/an-export-reads-back-unchanged", test_sheet_round_trip);
    g_test_add_func("/recipe-sheet/as-people-save-it", test_sheet_as_people_save_it);
    g_test_add_func("/recipe-sheet/doubts-are-refused", test_doubtful_sheets);
    g_test_add_func("/machine/a-mistake-hides-no-other-axis-from-a-halt", test_salvage);
    return g_test_run();
}
