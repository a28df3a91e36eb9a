/* Steps from spreadsheets: what is read without a question, and what is asked. */
#include "program/cases.h"
#include "program/import.h"
#include "program/steps.h"

#define MM ((Rd6Scale){RD6_LENGTH_MM, 0.01})

static Rd6Sheet *parse(const char *text, GError **error)
{
    Rd6SheetOptions options = rd6_layout_sheet_options();

    return rd6_sheet_parse("a.csv", text, &options, error);
}

/* For a user who works in pulses, with a scale in millimetres at hand. */
static Rd6Import *import_text(const char *text, GError **error)
{
    g_autoptr(Rd6Sheet) sheet = parse(text, error);
    Rd6Layout open = rd6_layout_new();
    g_autoptr(Rd6Import) import = sheet != NULL ? rd6_import_new(sheet, &open, MM, TRUE) : NULL;

    return import != NULL && rd6_import_check(import, sheet, error) ? g_steal_pointer(&import)
                                                                    : NULL;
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
    {"one-column-with-decimal-commas", "Quota [mm]\n12,5\n100\n7,25\n", "1250/0 10000/0 725/0"},
    {"one-column-under-a-title", "Line 3, left\nPosition [mm]\n12,5\n", "1250/0"},
    {"whole-numbers-between-commas", "Position,Wait\n81,92\n", "81/92"},
    {"total-row", "Step,Name,Position,Wait\n1,S,100,1\n2,L,250,2\n,Total,350,3\n",
     "100/1/S 250/2/L"},
    {"total-as-step-number", "Passo;Quota\n1;100\n2;250\nTotale;350\n", "100/0 250/0"},
    {"total-without-step-numbers", "Name;Position\na;100\nb;250\nSumme:;350\n", "100/0/a 250/0/b"},
    {"total-of-the-waits", "Position;Wait\n100;1\n250;2\nTotal;3\n", "100/1 250/2"},
    {"subtotals", "Name;Position\na;1000\nSubtotal;1000\nb;70\nSubtotal;70\nTotal;1070\n",
     "1000/0/a 70/0/b"},
    {"series-is-not-a-total", "Position;Wait\n100;1\n200;2\n300;3\n", "100/1 200/2 300/3"},
    {"pos-beside-quota", "Pos.;Quota;Attesa\n1;800;1,5\n2;-40;1\n", "800/1.5 -40/1"},
    {"pos-in-tens", "Pos.;Sollwert\n10;800\n20;-40\n", "800/0 -40/0"},
    {"position-number", "Position no.;Target\n3;800\n7;-40\n", "800/0 -40/0"},
    {"numero-sign-is-not-degrees", "N°;Posizione\n1;800\n", "800/0"},
    {"question-mark", "Position,Enabled?\n5,yes\n6,no\n", "5/0 !6/0"},
    {"italian-flags", "Posizione;Tempo [s];Attivata\n5;1,5;SÌ\n6;0,25;no\n", "5/1.5 !6/0.25"},
    {"german",
     "Schritt;Bezeichnung;Sollposition;Wartezeit;Aktiv\n1;Größe S;5;1,5;WAHR\n2;L;6;;FALSCH\n",
     "5/1.5/Größe S !6/0/L"},
    {"letters-as-flags", "Position,Enabled (Y/N)\n5,Y\n6,N\n", "5/0 !6/0"},
    {"skip-column", "Position;Skip\n5;\n6;x\n", "5/0 !6/0"},
    {"not-disabled", "Position;Disabled\n5;no\n6;yes\n", "5/0 !6/0"},
    {"states-under-any-heading", "Position;Status\n5;active\n6;inactive\n", "5/0 !6/0"},
    {"exponents", "Position [mm],Wait\n1.25E+01,5e-1\n1.42109E-14,2\n", "1250/0.5 0/2"},
    {"exponent-in-pulses", "Position;Wait\n8,192E+03;1\n", "8192/1"},
    {"clear-thousands", "Position;Wait\n8 192;1\n1'000;1\n1.234.567;1\n2.048,00;1\n",
     "8192/1 1000/1 1234567/1 2048/1"},
    {"units-in-the-cells", "Position;Wait\n12,5 mm;500 ms\n−3mm;2 s\n", "1250/0.5 -300/2"},
    {"inches-with-a-scale-in-mm", "Position (in);Wait\n0.5;1\n", "1270/1"},
    {"dash-for-no-wait", "Position;Wait\n5;-\n6;1\n", "5/0 6/1"},
    {"footnotes", "Position,Wait\n5,1\n6,2\n* measured cold\n\nChecked\n", "5/1 6/2"},
    {"title-block",
     "Target positions;Line 3\nAuthor;Workshop\nRev.;2\nStep;Position;Wait\n1;500;1,5\n",
     "500/1.5"},
    {"titles-with-commas", "Line 3, left\nRev 2, May\nCold, empty\nPosition;Wait\n500;1\n",
     "500/1"},
    {"table-away-from-the-corner", ";;;\n;Changeover;;\n;;;\n;Position;Wait;\n;500;1;\n;600;2;\n",
     "500/1 600/2"},
    {"headings-on-each-page", "Position;Wait\n500;1\nPosition;Wait\n600;2\n", "500/1 600/2"},
    {"section-titles", "Name;Position\nOpening;\na;500\nClosing:;\nb;600\n", "500/0/a 600/0/b"},
    {"form-with-unused-rows", "No.;Position;Enabled\n1;500;TRUE\n2;;FALSE\n3;;FALSE\n", "500/0"},
    {"empty-row-between-steps", "Position;Wait\n500;1\n\n600;2\n", "500/1 600/2"},
    {"double-spaced", "Name;Position\n\na;500\n\nb;600\n", "500/0/a 600/0/b"},
    {"line-under-the-headings", "Position;Wait\n---;---\n500;1\n", "500/1"},
    {"unit-after-a-comma", "Position, mm\n12,5\n", "1250/0"},
    {"vertical-bars", "Position|Wait\n500|1,5\n", "500/1.5"},
    {"named-positions", "Position;Value\nHome;0\nOpen;500\nShut;90\nPark;7\n",
     "0/0/Home 500/0/Open 90/0/Shut 7/0/Park"},
    {"unused-column", "Position;Wait;Weight\n500;1;7\n", "500/1"},
};

static void test_good_sheet(gconstpointer data)
{
    const Case *good = data;
    g_autoptr(Rd6Import) import = NULL;

    ASSERT_OK((import = import_text(good->text, &error)) != NULL);
    assert_steps(import->program, good->expected);
}

static const Case doubtful_sheets[] = {
    {"grouped-pulses", "Position;Wait\n5;0,5\n1.000;1\n", "a.csv:3: “1.000”"},
    {"grouped-or-decimal", "Position [mm];Wait\n1.500;1\n", "a.csv:2: “1.500” can be read in two"},
    {"other-mark-than-the-rest", "Position [mm];Wait\n1.500;0,5\n", "a.csv:2: “1.500” can be"},
    {"decimal-comma-between-commas", "position,wait\n100,1,5\n", "a.csv:2: This row has more"},
    {"decimal-comma-before-no-name", "position,wait,name\n100,1,5,\n",
     "a.csv:2: This row has more"},
    {"typing-slip", "Position;Wait\n1;1\n1O0;1\n", "a.csv:3: “1O0”"},
    {"typing-slip-in-the-first-row", "1O0\n200\n300\n", "a.csv:1: “1O0”"},
    {"broken-formula", "Position;Wait\n1;1\n#REF!;1\n", "a.csv:3: “#REF!”"},
    {"word-for-a-position", "Position;Wait\n500;1\nHome;\n", "a.csv:3: “Home”"},
    {"wait-without-position", "Position;Wait\n1;1\n;2\n", "a.csv:3: The position is missing"},
    {"numbered-step-without-position", "Step;Name;Position\n1;a;5\n2;b;\n",
     "a.csv:3: The position is missing"},
    {"out-of-order", "Step;Position\n2;5\n1;6\n", "a.csv:3: Step 1 comes after step 2"},
    {"blank-among-yes", "Position;Enabled\n1;yes\n2;\n", "a.csv:3: This row does not say"},
    {"cross-among-ticks", "Position;Enabled\n1;✓\n2;x\n", "a.csv:3: “x” does not say"},
    {"unknown-unit", "Position [cm];Wait\n1;1\n", "a.csv:1: The unit of the positions"},
    {"unit-with-a-factor", "Position [0.1 mm];Wait\n1;1\n", "a.csv:1: The unit of the positions"},
    {"unit-in-some-cells", "Position;Wait\n5 mm;1\n600;1\n", "a.csv:1: The unit of the positions"},
    {"unit-in-a-footnote", "Position;Wait\n500;1\n\nAll in mm\n",
     "a.csv:4: This line names a unit"},
    {"unit-in-a-column", "Position;Wait;Unit\n500;20;ms\n", "a.csv:2: This line names a unit"},
    {"unknown-wait-unit", "Position;Wait [h]\n1;1\n", "a.csv:1: The unit of the waits"},
    {"fraction-of-a-pulse", "Position;Wait\n12,5;1\n", "a.csv:2: “12,5” is not a whole number"},
    {"other-unit-than-the-scale", "Position [deg]\n90\n", "travel per turn"},
    {"header-only", "Position;Wait\n", "No row has a position"},
    {"no-numbers", "a;b\nc;d\n", "No column with positions"},
    {"commas-without-headings", "81,92\n204,8\n", "a.csv:1: The comma could"},
    {"spaces-between-columns", "100 200\n300 400\n", "a.csv:1: “100 200”"},
    {"two-positions", "Position [mm];Position [pulses]\n5;500\n", "a.csv:1: The positions could"},
    {"pos-beside-an-unknown-heading", "Pos.;Höhe\n1;800\n2;900\n", "a.csv:1: The positions could"},
    {"pos-with-gaps", "Pos.;Quota\n1;800\n5;900\n", "a.csv:1: The positions could"},
    {"numbered-in-tens-without-headings", "10;800\n20;900\n", "a.csv:1: The positions could"},
    {"relative-positions", "Relative position [mm]\n5\n", "a.csv:1: It is not clear"},
    {"unknown-wait-heading", "Position;Attente\n500;2\n", "“B: Attente” has the waits"},
    {"two-waits", "Wait before;Position;Wait after\n1;500;2\n", "The waits could"},
    {"timeline", "Time;Position\n0;500\n2;600\n5;0\n", "“A: Time” has the waits"},
    {"waits-or-flags", "500;1\n600;0\n", "“B” has the waits"},
    {"unknown-flag-heading", "Position;Wait;Run\n500;1;1\n600;1;0\n", "“C: Run” says which"},
    {"unknown-flag-words", "Position;Actif\n500;oui\n600;non\n", "“B: Actif” says which"},
    {"two-flags", "Position;Enabled;Skip\n500;yes;x\n", "could say which"},
    {"footer-value", "Name,Position,Wait\na,800,1\nb,900,2\n\nGearbox,4096\n",
     "a.csv:5: An empty row"},
    {"footer-value-without-a-gap", "Name,Position,Wait\na,800,1\nb,900,2\nGearbox,4096\n",
     "a.csv:4: This row has an empty"},
    {"unlabelled-total", "Position;Wait\n100;1\n250;2\n350;3\n",
     "a.csv:4: This row looks like a total"},
    {"total-that-does-not-add-up", "Name;Position\na;100\nTotal;900\n", "a.csv:3: This row looks"},
    {"average", "Name;Position\na;100\nb;200\nMedia;150\n", "a.csv:4: This row looks"},
    {"unnumbered-row", "Step;Position\n1;100\n2;250\n;4096\n", "a.csv:4: This row is not numbered"},
    {"commented-out", "Name;Position\na;100\n# b;250\n", "a.csv:3: This row seems"},
    {"remark-says-not-used", "Position;Note\n100;\n250;do not use\n", "a.csv:3: This row seems"},
    {"second-table", "Position;Wait\n100;1\nWait;Position\n2;250\n",
     "a.csv:3: This row looks like headings"},
    {"headings-sorted-into-the-rows", "100;1\nPosition;Wait\n250;2\n",
     "a.csv:1: This row is above"},
    {"named-step-without-position", "Name;Position\na;100\nb;\nc;300\n",
     "a.csv:3: The position is missing"},
    {"relative-mode", "Mode;Position\nabs;100\nrel;50\n", "a.csv:3: This line mentions relative"},
    {"relative-in-the-title", "Relative moves\nPosition;Wait\n100;1\n",
     "a.csv:1: This line mentions"},
    {"several-axes", "Axis;Position;Wait\n2;100;1\n5;700;1\n",
     "a.csv:3: This row seems to be for a different"},
    {"formulas-filled-down", "Position;Wait\n100;1\n0;0\n0;0\n", "a.csv:3: The last rows"},
    {"under-a-warning", "Step;Position\n1;100\n\nOld values\n2;700\n", "a.csv:5: This row seems"},
    {"enabled-but-not-to-be-used", "Position;Enabled;Note\n100;yes;non usare\n",
     "a.csv:2: This row seems"},
    {"lone-number-below", "Position\n800\n900\n\n4096\n", "a.csv:5: An empty row"},
    {"count-of-the-steps", "Name;Position\na;800\nb;900\nSteps;2\n", "a.csv:4: This row looks"},
    {"unknown-headings-under-a-title-block",
     "Target positions;Line 3\nRev.;2\nCible;Attente\n800;1\n",
     "a.csv:3: This row looks like headings"},
    {"turned-on-its-side", "Position;100\nWait;2\n", "a.csv:1: This row begins with a heading"},
};

static void test_doubtful_sheet(gconstpointer data)
{
    const Case *doubtful = data;

    ASSERT_FAILS(import_text(doubtful->text, &error) != NULL, RD6_ERROR_FILE, doubtful->expected);
}

static void test_choices_settle_a_sheet(void)
{
    g_autoptr(Rd6Sheet) sheet = parse("Title\nPosition;Name\n1.500\n;Note", NULL);
    Rd6Layout layout = rd6_layout_new();
    g_autoptr(Rd6Import) open = rd6_import_new(sheet, &layout, MM, FALSE);

    g_assert_cmpint(open->question.ask, ==, RD6_ASK_POSITION_UNIT);
    layout.unit = RD6_LENGTH_MM;
    layout.decimal_mark = '.';

    g_autoptr(Rd6Import) import = rd6_import_new(sheet, &layout, MM, FALSE);
    g_autofree char *summary = rd6_import_describe(import, sheet);
    ASSERT_OK(rd6_import_check(import, sheet, &error));
    assert_steps(import->program, "150/0");
    g_assert_cmpstr(summary, ==, "1 step was read.\nLines left out: 1, 4");

    layout.decimal_mark = ',';
    g_autoptr(Rd6Import) grouped = rd6_import_new(sheet, &layout, MM, FALSE);
    assert_steps(grouped->program, "150000/0");
}

static void test_limits(void)
{
    g_autoptr(GString) text = g_string_new("Position\n");

    for (int i = 0; i <= RD6_PROGRAM_MAX_STEPS; i++)
        g_string_append(text, "7\n");
    ASSERT_FAILS(import_text(text->str, &error) != NULL, RD6_ERROR_FILE,
                 "a.csv:10002: A program can");
    g_string_append(text, text->str);
    ASSERT_FAILS(import_text(text->str, &error) != NULL, RD6_ERROR_FILE, "at most 20000 rows");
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_cases("/import/reads/", good_sheets, G_N_ELEMENTS(good_sheets), test_good_sheet);
    add_cases("/import/asks/", doubtful_sheets, G_N_ELEMENTS(doubtful_sheets), test_doubtful_sheet);
    g_test_add_func("/import/the-user-settles-unit-and-mark", test_choices_settle_a_sheet);
    g_test_add_func("/import/refuses-too-many-rows", test_limits);
    g_test_add_func("/import/mutated-is-read-or-refused", test_mutated_sheets);
    return g_test_run();
}
