/* Text decoding, INI and CSV, on examples and on seeded random input. */
#include "expect.h"
#include "files/csv.h"
#include "files/ini-write.h"
#include "files/ini.h"

#include <string.h>

#define BYTES(literal) literal, sizeof literal - 1

static void expect_text(const char *bytes, gsize size, const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = rd6_text_decode("f", bytes, size, &error);

    g_assert_no_error(error);
    g_assert_cmpstr(text, ==, expected);
}

static void expect_no_text(const char *bytes, gsize size, const char *pattern)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(rd6_text_decode("f", bytes, size, &error));
    expect_file_error(&error, pattern);
}

/* The system's iconv is the independent encoder. */
static void expect_encoding(const char *encoding, const char *mark, const char *text)
{
    g_autofree char *marked = g_strconcat(mark, text, NULL);
    gsize size = 0;
    g_autofree char *bytes = g_convert(marked, -1, encoding, "UTF-8", NULL, &size, NULL);

    g_assert_nonnull(bytes);
    expect_text(bytes, size, text);
}

static void text_encodings(void)
{
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};

    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        expect_encoding(encodings[i], "", "name=Velocità 一 😀\n");
        expect_encoding(encodings[i], "\uFEFF", "name=Velocità 一 😀\n");
        expect_encoding(encodings[i], "\uFEFF", "");
    }
    expect_encoding("WINDOWS-1252", "", "à ÿ €‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ");
    expect_encoding("WINDOWS-1252", "", "“PIÙ”");
    expect_encoding("CP850", "", "Zurück, sì, più, già");
    expect_encoding("CP850", "", "Größe");
    expect_text(BYTES("più già\npi\xF9"), "più già\npiù");
}

static void text_is_cleaned(void)
{
    expect_text(BYTES("a\r\nb\rc\nd\r\r\ne\r\r"), "a\nb\nc\nd\ne\n\n");
    expect_text(BYTES("a\u00A0=\u202F1\u200B\n\uFEFFb"), "a = 1\nb");
    expect_text(BYTES("a\xA0z"), "a z");
    expect_text(BYTES("a\r\n\x1A\x1A\r\n"), "a\n");
    expect_text(BYTES(""), "");
}

static void text_refuses_other_data(void)
{
    expect_no_text(BYTES("PK\x03\x04\x14\0\0\0"), "f: This is not a text file.");
    expect_no_text(BYTES("\0\0\0\0"), "f: This is not a text file.");
    expect_no_text(BYTES("\x01\0\x02\0\x03\0"), "f: This is not a text file.");
    expect_no_text(BYTES("a=1\nb=2\0\0\0\0"), "f:2: This line is not text*");
    expect_no_text(BYTES("a=1\nb=2\x1Ahidden"), "f:2: *");
    expect_no_text(BYTES("\uFEFFa\nb\xE0"), "f:2: *");
    expect_no_text(BYTES("\xFF\xFEx\0\n\0\x00\xD8"), "f:2: *");
    expect_no_text(BYTES("\xFF\xFEx\0\n\0y"), "f:2: *");
}

static void ini_is_tolerant(void)
{
    g_autoptr(Rd6Ini) ini =
        rd6_ini_parse("f", "# a\n ; b\n\n [ Step_01 ] ; c\n\tWork _Speed = 12 # d\n[RD6]", NULL);
    const Rd6IniSection *step = rd6_ini_section(ini, "step 1");
    gint64 number = 0;

    g_assert_cmpuint(ini->count, ==, 2);
    g_assert_cmpuint(step->line, ==, 4);
    g_assert_true(rd6_ini_section_number(step, "step", &number));
    g_assert_cmpint(number, ==, 1);
    g_assert_false(rd6_ini_section_number(rd6_ini_section(ini, "rd6"), "step", &number));
    g_assert_cmpstr(rd6_ini_entry(step, "work-speed")->value, ==, "12");
    g_assert_cmpuint(rd6_ini_entry(step, "work-speed")->line, ==, 5);
    g_assert_null(rd6_ini_entry(rd6_ini_section(ini, "absent"), "work-speed"));
}

static Rd6Ini *ini_with(const char *key, const char *value)
{
    g_autofree char *text = g_strdup_printf("[s]\n%s=%s\n", key, value);
    Rd6Ini *ini = rd6_ini_parse("f", text, NULL);

    g_assert_nonnull(ini);
    return ini;
}

static void ini_text_values(void)
{
    const char *const cases[][2] = {
        {"", ""},
        {"; none", ""},
        {"Guide #2 # the rear one", "Guide #2"},
        {"a;b=c#d", "a;b=c#d"},
        {"\" a # b \" ; c", " a # b "},
        {"'12'", "12"},
        {"“12”", "12"},
        {"\"A\" side", "\"A\" side"},
        {"\"C:\\data\\users\"", "C:\\data\\users"},
        {"\"a\\\"\\n\\u00e0\"", "a\"\nà"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rd6Ini) ini = ini_with("k", cases[i][0]);
        g_assert_cmpstr(ini->sections->entries->value, ==, cases[i][1]);
    }
}

static void ini_refuses_what_is_unclear(void)
{
    const char *const cases[][2] = {
        {"[a]\nk-1=1\n\nK_1=1", "f:4: k-1 is given twice, first on line 2."},
        {"[step 1]\n[step 10]\n[STEP01]", "f:3: [STEP01] is given twice, first on line 1."},
        {"k=1", "f:1: The key k must come after a [section]*"},
        {"[a]\nwork speed 12", "f:2: “work speed 12” is neither*"},
        {"[a\n", "f:1: “[a” is neither*"},
        {"[a] k=1", "f:1: *is neither*"},
        {"[a]\n=1", "f:2: *is neither*"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(rd6_ini_parse("f", cases[i][0], &error));
        expect_file_error(&error, cases[i][1]);
    }
    g_assert_true(rd6_ini_text_has_section("junk\n [Program] # x\n", "program"));
    g_assert_false(rd6_ini_text_has_section("# [program]\n[programs]", "program"));
}

static void ini_typed_values(void)
{
    g_autoptr(Rd6Ini) ini =
        rd6_ini_parse("f", "[s]\na=-12;c\nb=1,5 #2\nc=YES\nd=1.500\ne=1;5\nf=Off", NULL);
    const Rd6IniEntry *entries = ini->sections->entries;
    g_autoptr(GError) error = NULL;
    gint64 integer = 0;
    double decimal = 0;
    gboolean flag = FALSE;

    g_assert_true(rd6_ini_integer(&entries[0], -12, -12, &integer, NULL));
    g_assert_true(rd6_ini_integer(NULL, 0, 1, &integer, NULL));
    g_assert_cmpint(integer, ==, -12);
    g_assert_true(rd6_ini_decimal(&entries[1], 0, 9, &decimal, NULL));
    g_assert_cmpfloat(decimal, ==, 1.5);
    g_assert_true(rd6_ini_boolean(&entries[2], &flag, NULL) && flag);
    g_assert_true(rd6_ini_boolean(&entries[5], &flag, NULL) && !flag);

    g_assert_false(rd6_ini_integer(&entries[0], 1, 500, &integer, &error));
    expect_file_error(&error, "f:2: a cannot be -12: the range is 1 to 500.");
    g_assert_false(rd6_ini_decimal(&entries[1], 0, 0.5, &decimal, &error));
    expect_file_error(&error, "f:3: b cannot be 1.5: the range is 0 to 0.5.");
    g_assert_false(rd6_ini_integer(&entries[3], 0, 9999, &integer, &error));
    expect_file_error(&error, "f:5: d: “1.500” is not a whole number*");
    g_assert_false(rd6_ini_decimal(&entries[4], 0, 9, &decimal, &error));
    expect_file_error(&error, "f:6: e: “1;5” is not a number*");
    g_assert_false(rd6_ini_boolean(&entries[0], &flag, &error));
    expect_file_error(&error, "f:2: a: “-12” is neither true nor false.");
}

static void ini_keys_and_format(void)
{
    g_autoptr(Rd6Ini) ini = ini_with("format", "2");
    g_autoptr(Rd6Ini) zero = ini_with("format", "0");
    g_autoptr(GError) error = NULL;
    guint format = 0;

    g_assert_true(rd6_ini_check_format(ini->sections, 2, &format, NULL));
    g_assert_cmpuint(format, ==, 2);
    g_assert_true(rd6_ini_check_format(NULL, 2, &format, NULL));
    g_assert_cmpuint(format, ==, 1);
    g_assert_false(rd6_ini_check_format(zero->sections, 2, NULL, NULL));
    g_assert_false(rd6_ini_check_format(ini->sections, 1, NULL, &error));
    expect_file_error(&error, "f:2: The file has format 2, *newer RD6 Setup.");

    g_assert_true(rd6_ini_check_keys(ini->sections, (const char *[]){"a", "format", NULL}, NULL));
    g_assert_false(rd6_ini_check_keys(ini->sections, (const char *[]){"a", "b", NULL}, &error));
    expect_file_error(&error, "f:2: “format” is not a key of [s]. Use one of a, b.");
    g_assert_null(rd6_ini_require(ini->sections, "position", &error));
    expect_file_error(&error, "f:1: [s] needs a line position=*");
}

static void ini_is_written_plainly(void)
{
    g_autoptr(GString) text = g_string_new(NULL);

    rd6_ini_add_comment(text, "one\ntwo");
    rd6_ini_add_section(text, "step %d", 1);
    rd6_ini_add_integer(text, "position", -8192);
    rd6_ini_add_decimal(text, "wait", 1.5, 3);
    rd6_ini_add_boolean(text, "enabled", FALSE);
    rd6_ini_add_text(text, "name", "Rear guide");
    g_assert_cmpstr(text->str, ==,
                    "# one\n# two\n\n[step 1]\nposition=-8192\nwait=1.5\nenabled=false\n"
                    "name=Rear guide\n");
}

static char *random_text(GRand *random, int max_pieces)
{
    static const char *const pieces[] = {
        " ", " ",  "\t", "\n", "\r", "\"", "\"",     "'",      "“",      "”",    "‘",
        "’", "\\", "n",  "u",  "#",  ";",  ",",      "=",      "[",      "]",    "00e0",
        "a", "1",  "à",  "😀",  "\f", "\v", "\u00A0", "\uFEFF", "\u200B", "\x1A", "\u2028",
    };
    GString *text = g_string_new(NULL);

    for (int left = g_rand_int_range(random, 0, max_pieces + 1); left > 0; left--)
        g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    return g_string_free(text, FALSE);
}

static void ini_round_trips_any_text(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) file = g_string_new(NULL);

    for (guint i = 0; i < 10000; i++) {
        g_ptr_array_add(names, random_text(random, 6));
        rd6_ini_add_section(file, "step %u", i + 1);
        rd6_ini_add_comment(file, names->pdata[i]);
        rd6_ini_add_text(file, "name", names->pdata[i]);
    }

    g_autofree char *text = rd6_text_decode("f", file->str, file->len, NULL);
    g_autoptr(Rd6Ini) ini = rd6_ini_parse("f", text, NULL);
    g_assert_cmpuint(ini->count, ==, names->len);
    for (guint i = 0; i < names->len; i++) {
        g_assert_cmpuint(ini->sections[i].count, ==, 1);
        g_assert_cmpstr(ini->sections[i].entries->value, ==, names->pdata[i]);
    }
}

/* Each row as "LINE:field|field ". */
static char *read_csv(const char *text, GError **error)
{
    g_autoptr(Rd6Csv) csv = rd6_csv_new("f", text, 0);
    GString *rows = g_string_new(NULL);
    Rd6CsvRow row;

    while (rd6_csv_next(csv, &row, error)) {
        g_string_append_printf(rows, "%u:", row.line);
        for (guint i = 0; i < row.count; i++)
            g_string_append_printf(rows, "%s%c", row.fields[i], i + 1 < row.count ? '|' : ' ');
        g_assert_cmpstr(rd6_csv_field(&row, row.count), ==, "");
    }
    return g_strchomp(g_string_free(rows, FALSE));
}

static void csv_as_spreadsheets_save_it(void)
{
    const char *const cases[][2] = {
        {"", ""},
        {"a,b\n1,2.5", "1:a|b 2:1|2.5"},
        {"100;1,5\n200;2,5\n", "1:100|1,5 2:200|2,5"},
        {"100\t1,5\n200\t\t2\n", "1:100|1,5 2:200||2"},
        {"Steps, line 2\n100;1,5\n", "1:Steps, line 2 2:100|1,5"},
        {"Steps; line 2\n100,1\n", "1:Steps; line 2 2:100|1"},
        {"1,\t2\t\n3,\t4\t\n", "1:1|2 2:3|4"},
        {"\"a;b\",1\n\"c\"\";d\",2", "1:a;b|1 2:c\";d|2"},
        {"sep=;\n1,5\n2,5", "2:1,5 3:2,5"},
        {"sep=|\n1|2", "2:1|2"},
        {"\n;;\n 1 ; \" 2 \" ;;\n  \n;3", "3:1| 2  5:|3"},
        {"\"two\nlines\",1\n5\" pipe,2", "1:two\nlines|1 3:5\" pipe|2"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *rows = read_csv(cases[i][0], &error);
        g_assert_no_error(error);
        g_assert_cmpstr(rows, ==, cases[i][1]);
    }
}

static void csv_refuses_broken_rows(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *wide = g_strnfill(20000, ',');

    g_free(read_csv("1,2\n3,\"4\n5,6\n", &error));
    expect_file_error(&error, "f:2: A quotation mark opens here and is never closed.");
    g_free(read_csv(wide, &error));
    expect_file_error(&error, "f:1: This row has more than 16384 columns.");
}

static void csv_text_stays_text(void)
{
    g_autoptr(GString) file = g_string_new(NULL);

    rd6_csv_add_text(file, "a,\"b\"");
    rd6_csv_add_text(g_string_append_c(file, ','), "=1+1");
    g_assert_cmpstr(file->str, ==, "\"a,\"\"b\"\"\",\"'=1+1\"");
}

static void read_in_every_way(const GString *bytes)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = rd6_text_decode("f", bytes->str, bytes->len, &error);

    if (text == NULL) {
        expect_file_error(&error, "f:*");
        return;
    }
    g_assert_true(g_utf8_validate(text, -1, NULL));

    g_autofree char *rows = read_csv(text, NULL);
    g_autoptr(Rd6Ini) ini = rd6_ini_parse("f", text, &error);
    g_assert_true(g_utf8_validate(rows, -1, NULL));
    if (ini == NULL)
        expect_file_error(&error, "f:*: *");
}

static void mutated_files_are_read_or_refused(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (int round = 0; round < 10000; round++) {
        g_autoptr(GString) bytes = g_string_new("[a]\nk=\"1\\u00e0\" # c\n[step 2]\nn='x',2;3\n");
        g_autofree char *insert = random_text(random, 4);
        g_string_insert(bytes, g_rand_int_range(random, 0, (gint32)bytes->len), insert);
        if (round % 2 == 0)
            bytes->str[g_rand_int_range(random, 0, (gint32)bytes->len)] = (char)g_rand_int(random);
        if (round % 3 == 0)
            g_string_truncate(bytes, g_rand_int_range(random, 0, (gint32)bytes->len));
        if (round % 17 == 0)
            g_string_prepend(bytes, "\xFF\xFE");
        read_in_every_way(bytes);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text/encodings", text_encodings);
    g_test_add_func("/text/is-cleaned", text_is_cleaned);
    g_test_add_func("/text/refuses-other-data", text_refuses_other_data);
    g_test_add_func("/ini/is-tolerant", ini_is_tolerant);
    g_test_add_func("/ini/text-values", ini_text_values);
    g_test_add_func("/ini/typed-values", ini_typed_values);
    g_test_add_func("/ini/refuses-what-is-unclear", ini_refuses_what_is_unclear);
    g_test_add_func("/ini/keys-and-format", ini_keys_and_format);
    g_test_add_func("/ini/is-written-plainly", ini_is_written_plainly);
    g_test_add_func("/ini/round-trips-any-text", ini_round_trips_any_text);
    g_test_add_func("/csv/as-spreadsheets-save-it", csv_as_spreadsheets_save_it);
    g_test_add_func("/csv/refuses-broken-rows", csv_refuses_broken_rows);
    g_test_add_func("/csv/text-stays-text", csv_text_stays_text);
    g_test_add_func("/any/mutated-files-are-read-or-refused", mutated_files_are_read_or_refused);
    return g_test_run();
}
