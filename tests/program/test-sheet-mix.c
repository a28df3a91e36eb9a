/* Sheets are generated from known steps, in many styles. Each must give those steps or a question,
 * and the right answers to the questions must lead to those steps. */
#include "program/import.h"

#include <math.h>
#include <string.h>

#define ROUNDS 3000
#define MM ((Rd6Scale){RD6_LENGTH_MM, 0.01})
#define PICK(maker, ...) pick(maker, (const char *[]){__VA_ARGS__, NULL})
/* A column that has nothing to do with the steps. */
#define EXTRA RD6_N_IMPORT_FIELDS
#define MAX_COLUMNS (EXTRA + 1)

typedef struct {
    GRand *rand;
    GString *text;
    guint lines;
    guint64 step_lines; /* a bit for each */
    guint fields[MAX_COLUMNS], width;
    gboolean is_padded, is_grouped;
    const char *yes, *no;
    Rd6SheetOptions options; /* these three are the truth */
    Rd6Layout layout;
    Rd6Program *program;
} Maker;

static gboolean one_in(Maker *maker, int count)
{
    return g_rand_int_range(maker->rand, 0, count) == 0;
}

static const char *pick(Maker *maker, const char **texts)
{
    return texts[g_rand_int_range(maker->rand, 0, (int)g_strv_length((char **)texts))];
}

static gboolean has(const Maker *maker, Rd6ImportField field)
{
    return maker->layout.column[field] != RD6_NO_COLUMN;
}

static void add_row(Maker *maker, const char *const *cells, guint count)
{
    char separator = maker->options.separator;

    for (guint i = 0; i < (maker->is_padded ? MAX(count, maker->width) : count); i++) {
        const char *cell = i < count && cells[i] != NULL ? cells[i] : "";
        const char *quote = strchr(cell, separator) != NULL ? "\"" : "";
        if (i > 0)
            g_string_append_c(maker->text, separator);
        g_string_append_printf(maker->text, "%s%s%s", quote, cell, quote);
    }
    g_string_append_c(maker->text, '\n');
    maker->lines++;
}

static void add_pair(Maker *maker, const char *label, const char *value)
{
    add_row(maker, (const char *[]){label, value}, value != NULL && maker->width > 1 ? 2 : 1);
}

static void add_fields(Maker *maker, const char *by_field[MAX_COLUMNS])
{
    const char *cells[MAX_COLUMNS];

    for (guint i = 0; i < maker->width; i++)
        cells[i] = by_field[maker->fields[i]];
    add_row(maker, cells, maker->width);
}

static Rd6Number write_number(Maker *maker, double value)
{
    Rd6Number number = rd6_decimal_text(value, 3);
    gboolean has_comma = maker->layout.decimal_mark == ',';

    if (maker->is_grouped && value >= 1000 && value < 1e6 && value == floor(value)) {
        g_snprintf(number.text, sizeof number.text, "%d%c%03d", (int)value / 1000,
                   has_comma ? '.' : ',', (int)value % 1000);
        return number;
    }
    if (one_in(maker, 20))
        g_ascii_formatd(number.text, sizeof number.text, "%.7E", value);
    g_strdelimit(number.text, ".", maker->layout.decimal_mark);
    return number;
}

static void choose_style(Maker *maker, gboolean has_headings)
{
    static const guint usual[] = {RD6_IMPORT_NUMBER, RD6_IMPORT_NAME,    RD6_IMPORT_POSITION,
                                  RD6_IMPORT_WAIT,   RD6_IMPORT_ENABLED, EXTRA};
    static const char *const flags[][2] = {
        {"yes", "no"},      {"Y", "N"}, {"sì", "no"},  {"VERO", "FALSO"}, {"ja", "nein"},
        {"WAHR", "FALSCH"}, {"1", "0"}, {"on", "off"}, {"x", ""},         {"TRUE", "FALSE"}};
    int flag = g_rand_int_range(maker->rand, 0, G_N_ELEMENTS(flags));

    for (gsize i = 0; i < G_N_ELEMENTS(usual); i++) {
        if (usual[i] == RD6_IMPORT_POSITION ||
            (usual[i] == EXTRA ? has_headings && one_in(maker, 5) : one_in(maker, 2)))
            maker->fields[maker->width++] = usual[i];
    }
    for (guint i = 1; has_headings && i + 1 < maker->width; i++) {
        guint moved = maker->fields[i];
        guint other = one_in(maker, 4) ? i + 1 : i;
        maker->fields[i] = maker->fields[other];
        maker->fields[other] = moved;
    }
    for (Rd6ImportField field = 0; field < RD6_N_IMPORT_FIELDS; field++) {
        maker->layout.column[field] = RD6_NO_COLUMN;
        for (guint i = 0; i < maker->width; i++)
            maker->layout.column[field] =
                maker->fields[i] == field ? i : maker->layout.column[field];
    }
    maker->yes = flags[flag][0];
    maker->no = flags[flag][1];
    maker->is_padded = one_in(maker, 2);
    maker->is_grouped = one_in(maker, 6);
    maker->options.separator = maker->width > 1 ? *PICK(maker, ",", ";", "\t") : RD6_NO_SEPARATOR;
    maker->layout.decimal_mark = *PICK(maker, ".", ",");
    maker->layout.unit = has_headings && one_in(maker, 3) ? RD6_LENGTH_MM : RD6_LENGTH_PULSES;
    maker->layout.wait_unit_s = has_headings && one_in(maker, 5) ? 0.001 : 1;
}

static void add_headings(Maker *maker)
{
    const char *mm =
        maker->layout.unit == RD6_LENGTH_MM ? PICK(maker, " [mm]", " (mm)", " in mm", "") : "";
    const char *ms =
        maker->layout.wait_unit_s < 1 ? PICK(maker, " [ms]", "/ms") : PICK(maker, "", " [s]");
    g_autofree char *position = g_strconcat(PICK(maker, "Position", "POSITION", "Target",
                                                 "Posizione", "Quota", "Sollposition", "Cible"),
                                            mm, NULL);
    g_autofree char *wait = g_strconcat(
        PICK(maker, "Wait", "dwell", "Attesa", "Tempo", "Wartezeit", "Pause", "Attente"), ms, NULL);

    if (one_in(maker, 3))
        add_pair(maker, PICK(maker, "Target positions", "Cambio formato", "Line 3, left guide"),
                 one_in(maker, 2) ? "Line 3" : NULL);
    if (one_in(maker, 4))
        add_pair(maker, PICK(maker, "Rev.", "Machine", "Datum"), PICK(maker, "2", "12.03.2024"));
    if (maker->layout.unit == RD6_LENGTH_MM && *mm == '\0')
        add_pair(maker, PICK(maker, "All values in mm", "Misure in millimetri"), NULL);
    if (one_in(maker, 4))
        add_pair(maker, "", NULL);
    add_fields(
        maker,
        (const char *[MAX_COLUMNS]){
            [RD6_IMPORT_POSITION] = position,
            [RD6_IMPORT_WAIT] = wait,
            [RD6_IMPORT_ENABLED] =
                PICK(maker, "Enabled", "Enabled?", "Abilitata", "Attivato", "Aktiv", "Run", "OK"),
            [RD6_IMPORT_NAME] = PICK(maker, "Name", "Descrizione", "Bezeichnung", "Article"),
            [RD6_IMPORT_NUMBER] = PICK(maker, "Step", "No.", "#", "N°", "Pos.", "Schritt", "Etape"),
            [EXTRA] = PICK(maker, "Weight", "Peso [kg]", "Drawing")});
    maker->options.header_line = maker->lines;
}

static void add_step(Maker *maker, guint index, guint stride)
{
    static const double waits_s[] = {0.5, 1.5, 2, 0.25, 10, 1.125};
    g_autofree char *name =
        g_strdup_printf("%s %u", PICK(maker, "Carton", "Giù, piano", "Größe"), index);
    Rd6Step step = {g_rand_int_range(maker->rand, 100, 300000) * (one_in(maker, 5) ? -1 : 1),
                    .enabled = TRUE};

    /* An enabled step comes first, since a column without any mark says nothing. */
    if (has(maker, RD6_IMPORT_ENABLED) && index > 0)
        step.enabled = one_in(maker, 2);
    if (has(maker, RD6_IMPORT_WAIT))
        rd6_step_set_wait(&step, waits_s[g_rand_int_range(maker->rand, 0, G_N_ELEMENTS(waits_s))],
                          NULL);
    step.name = has(maker, RD6_IMPORT_NAME) ? name : "";
    rd6_program_append(maker->program, &step);

    Rd6Number position =
        write_number(maker, step.position / (maker->layout.unit == RD6_LENGTH_MM ? 100.0 : 1));
    Rd6Number wait = write_number(
        maker, round(rd6_step_wait_s(&step) / maker->layout.wait_unit_s * 1000) / 1000);
    Rd6Number number = rd6_integer_text((gint64)(index + 1) * stride);
    add_fields(maker, (const char *[MAX_COLUMNS]){position.text, wait.text,
                                                  step.enabled ? maker->yes : maker->no, name,
                                                  number.text, PICK(maker, "7", "12", "340")});
    maker->step_lines |= G_GUINT64_CONSTANT(1) << maker->lines;
}

static void add_total(Maker *maker)
{
    double pulses = 0, wait_s = 0;

    for (guint i = 0; i < rd6_program_count(maker->program); i++) {
        pulses += rd6_program_step(maker->program, i)->position;
        wait_s += rd6_step_wait_s(rd6_program_step(maker->program, i));
    }

    Rd6Number position =
        write_number(maker, pulses / (maker->layout.unit == RD6_LENGTH_MM ? 100 : 1));
    Rd6Number wait = write_number(maker, wait_s / maker->layout.wait_unit_s);
    const char *cells[MAX_COLUMNS] = {position.text, wait.text};
    cells[one_in(maker, 2) ? RD6_IMPORT_NAME : RD6_IMPORT_NUMBER] =
        PICK(maker, "Total", "TOTALE", "Summe:", "Somme", "");
    add_fields(maker, cells);
}

static void make_sheet(Maker *maker)
{
    gboolean has_headings = !one_in(maker, 6);
    guint count = g_rand_int_range(maker->rand, 2, 7);
    guint stride = one_in(maker, 5) ? 10 : 1;

    choose_style(maker, has_headings);
    maker->options.header_line = RD6_NO_HEADINGS;
    if (has_headings)
        add_headings(maker);
    for (guint i = 0; i < count; i++) {
        if (i > 0 && one_in(maker, 20))
            add_pair(maker, "", NULL);
        add_step(maker, i, stride);
    }
    if (one_in(maker, 4))
        add_total(maker);
    if (one_in(maker, 4)) {
        add_pair(maker, "", NULL);
        add_pair(maker, PICK(maker, "Pulses per turn", "Encoder", "Checked, cold"),
                 one_in(maker, 2) ? "4096" : NULL);
    }
}

/* As a user who knows the sheet would. */
static void answer(const Maker *maker, const Rd6Question *question, Rd6Sheet **sheet,
                   Rd6Layout *choices)
{
    Rd6SheetOptions options = (*sheet)->options;

    if (question->ask <= RD6_ASK_NUMBER) {
        choices->column[question->ask] = maker->layout.column[question->ask];
    } else if (question->ask == RD6_ASK_POSITION_UNIT) {
        choices->unit = maker->layout.unit;
    } else if (question->ask == RD6_ASK_WAIT_UNIT) {
        choices->wait_unit_s = maker->layout.wait_unit_s;
    } else if (question->ask == RD6_ASK_DECIMAL_MARK) {
        choices->decimal_mark = maker->layout.decimal_mark;
    } else if (question->ask == RD6_ASK_SEPARATOR || question->ask == RD6_ASK_HEADINGS) {
        options.separator = maker->options.separator;
        options.header_line = maker->options.header_line;
        rd6_sheet_free(*sheet);
        *sheet = rd6_sheet_parse("a.csv", maker->text->str, &options, NULL);
    } else {
        for (guint line = question->line; line <= question->last_line; line++)
            rd6_sheet_choose_rows(*sheet, line, line,
                                  maker->step_lines >> line & 1 ? RD6_ROW_KEEP : RD6_ROW_LEAVE_OUT);
    }
}

static gboolean has_same_moves(const Rd6Program *a, const Rd6Program *b)
{
    gboolean same = rd6_program_count(a) == rd6_program_count(b);

    for (guint i = 0; same && i < rd6_program_count(a); i++) {
        const Rd6Step *x = rd6_program_step(a, i), *y = rd6_program_step(b, i);
        same = x->position == y->position && x->wait_us == y->wait_us && x->enabled == y->enabled;
    }
    return same;
}

/* Gives the number of questions. */
static guint import_with_answers(const Maker *maker)
{
    Rd6SheetOptions options = rd6_layout_sheet_options();
    g_autoptr(Rd6Sheet) sheet = rd6_sheet_parse("a.csv", maker->text->str, &options, NULL);
    Rd6Layout choices = rd6_layout_new();

    for (guint questions = 0;; questions++) {
        g_autoptr(Rd6Import) import = rd6_import_new(sheet, &choices, MM, TRUE);
        const char *text = import->question.text;
        if (text == NULL && has_same_moves(import->program, maker->program))
            return questions;
        if (text == NULL || questions > 2 * RD6_ASK_NOTHING) {
            g_test_message("After %u answers: %s\n%s", questions, text != NULL ? text : "misread",
                           maker->text->str);
            g_test_fail();
            return questions;
        }
        answer(maker, &import->question, &sheet, &choices);
    }
}

static void test_no_silent_misread(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(15);
    guint rounds = g_test_thorough() ? 30 * ROUNDS : ROUNDS;
    guint unasked = 0;

    for (guint round = 0; round < rounds; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_autoptr(Rd6Program) program = rd6_program_new();
        Maker maker = {rand, text, .program = program};
        make_sheet(&maker);
        unasked += import_with_answers(&maker) == 0;
    }
    /* Asking about everything would pass too. */
    g_test_message("%u of %u needed no question", unasked, rounds);
    g_assert_cmpuint(unasked, >, rounds / 3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/import/generated-sheets-are-never-misread", test_no_silent_misread);
    return g_test_run();
}
