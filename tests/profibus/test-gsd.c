/* The reader of GSD files. */
#include "hex.h"
#include "profibus/gsd.h"
#include "support/scratch.h"

#include <string.h>

#define HEAD "#Profibus_DP\nIdent_Number=1\n"
#define MODULE "Module=\"A\" 0x10\nEndModule\n"

static char *sample_text(void)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(
        g_test_get_filename(G_TEST_DIST, "profibus", "sample.gsd", NULL), &text, NULL, NULL));
    return text;
}

static void assert_is_sample(const char *bytes, gsize size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Rd6Gsd) gsd = rd6_gsd_parse("a.gsd", bytes, size, &error);
    guint inputs, outputs;

    g_assert_no_error(error);
    g_assert_cmpstr(gsd->vendor, ==, "Example; Sons");
    g_assert_cmpstr(gsd->model, ==, "Angle 13°");
    g_assert_cmphex(gsd->ident, ==, 0x0A35);
    g_assert_true(gsd->can_set_address);
    g_assert_cmpuint(gsd->rates->len, ==, 4);
    g_assert_true(rd6_gsd_has_rate(gsd, 187500) && rd6_gsd_has_rate(gsd, 1500000));
    g_assert_false(rd6_gsd_has_rate(gsd, 45450));
    g_assert_cmpuint(gsd->modules->len, ==, 3);

    const Rd6GsdModule *module = rd6_gsd_find_module(gsd, "position  AND preset", NULL);
    Rd6Bytes prm = rd6_gsd_user_prm(gsd, module);
    assert_data(&module->cfg, "D1 E1");
    assert_data(&prm, "00 00 00 5B 00 00 20 00 FF FE 00");

    module = gsd->modules->pdata[2];
    g_assert_true(rd6_dp_cfg_lengths(&module->cfg, &inputs, &outputs));
    g_assert_cmpuint(outputs, ==, 8);
    g_assert_cmpuint(inputs, ==, 8);
}

static void test_reads_as_saved(void)
{
    g_autofree char *text = sample_text();
    g_autoptr(GString) dos = g_string_new(text);
    gsize size;

    assert_is_sample(text, strlen(text));
    assert_is_sample(text, strlen(text) - 1);
    g_autofree char *utf16 = g_convert(text, -1, "UTF-16", "UTF-8", NULL, &size, NULL);
    assert_is_sample(utf16, size);

    g_string_replace(dos, "\n", " \r\n", 0);
    g_string_replace(dos, "°", "\xB0", 0);
    g_string_replace(dos, "for the tests", "f\x81r Tests", 0);
    g_string_append_c(dos, '\x1A');
    assert_is_sample(dos->str, dos->len);
}

static void test_older_parameters(void)
{
    const char *text = HEAD "User_Prm_Data_Len=4\nUser_Prm_Data=1,0x02\n" MODULE;
    g_autoptr(Rd6Gsd) gsd = rd6_gsd_parse("a.gsd", text, strlen(text), NULL);
    g_autoptr(GError) error = NULL;

    assert_data(&gsd->prm, "01 02 00 00");
    g_assert_null(rd6_gsd_find_module(gsd, "B", &error));
    g_assert_cmpstr(error->message, ==, "The GSD file has no module “B”. It has: “A”.");
}

static void assert_refused(const char *text, const char *expected)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(rd6_gsd_parse("a.gsd", text, strlen(text), &error));
    g_assert_error(error, RD6_ERROR, RD6_ERROR_FILE);
    if (!g_str_has_prefix(error->message, expected))
        g_assert_cmpstr(error->message, ==, expected);
}

static void test_names_the_damage(void)
{
    assert_refused("", "a.gsd: This is not a GSD file");
    assert_refused("[rd6]\nformat=1\n", "a.gsd: This is not a GSD file");
    assert_refused("#Profibus_DP\n" MODULE, "a.gsd: The file has no Ident_Number");
    assert_refused("#Profibus_DP\nIdent_Number=0x10000", "a.gsd:2: A whole number from 0 to 65535");
    assert_refused("#Profibus_DP\nIdent_Number=0x12 34", "a.gsd:2: There is unexpected text");
    assert_refused(HEAD, "a.gsd: The file has no module");
    assert_refused(HEAD "Module=\"A\" 0x10\n", "a.gsd:3: This module has no EndModule");
    assert_refused(HEAD "Module=\"A\" 0x10\n" MODULE, "a.gsd:3: This module has no EndModule");
    assert_refused(HEAD MODULE "EndModule", "a.gsd:5: No module has begun");
    assert_refused(HEAD "Module=\"A 0x10\nEndModule", "a.gsd:3: The character \" is missing");
    assert_refused(HEAD "Module=\"A\" 0x1G\nEndModule", "a.gsd:3: A whole number from 0 to 255");
    assert_refused(HEAD "Module=\"A\" 0x10,\n0x20\nEndModule", "a.gsd:3: A byte is missing");
    assert_refused(HEAD "Module=\"A\" 0xC0,0x01\nEndModule", "a.gsd:3: The module has no valid");
    assert_refused(HEAD "Ext_User_Prm_Data_Ref(0)=7", "a.gsd:3: This parameter has not been");
    assert_refused(HEAD "Ext_User_Prm_Data_Const(236)=1,2", "a.gsd:3: There are more bytes");
    assert_refused(HEAD "ExtUserPrmData=1 \"A\"\n", "a.gsd:3: The file ends in the middle");
    assert_refused(HEAD "ExtUserPrmData=1 \"A\"\nFloat 1", "a.gsd:4: The parameter has no known");
    assert_refused(HEAD "ExtUserPrmData=1 \"A\"\nBit(0) 2 0-1", "a.gsd:4: A whole number");
    assert_refused(HEAD "User_Prm_Data_Len=237\nModule=\"A\" 0x10\nExt_Module_Prm_Data_Len=1\n"
                        "EndModule",
                   "a.gsd: The module “A” has more parameters");
}

static void test_limits(void)
{
    g_autoptr(GString) text = g_string_new(HEAD);
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i <= RD6_GSD_MAX_MODULES; i++)
        g_string_append(text, MODULE);
    assert_refused(text->str, "a.gsd:8195: The file has more than the limit of 4096 modules");

    g_autofree char *huge = g_strnfill(RD6_GSD_MAX_BYTES + 1, ';');
    g_autofree char *path = g_build_filename(scratch_folder(), "huge.gsd", NULL);
    g_assert_true(g_file_set_contents_full(path, huge, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_assert_null(rd6_gsd_load(path, &error));
    g_assert_nonnull(strstr(error->message, "larger than the limit of 4.0"));
}

/* Whatever is done to a file, it is refused with a reason or gives modules that can be sent. */
static void test_any_damage(void)
{
    static const char *const pieces[] = {"\\\n", "\"", ";",   "(",  "-",
                                         ",",    "0x", "999", "\n", "236"};
    g_autoptr(GRand) random = g_rand_new_with_seed(17);
    g_autofree char *sample = sample_text();
    guint accepted = 0, rounds = 3000;

    for (guint round = 0; round < rounds; round++) {
        g_autoptr(GString) text = g_string_new(sample);
        g_autoptr(GError) error = NULL;

        for (gint edits = g_rand_int_range(random, 1, 4); edits > 0 && text->len > 0; edits--) {
            gsize at = (gsize)g_rand_int_range(random, 0, (gint32)text->len);
            guint32 choice = g_rand_int(random);
            if (choice % 8 == 0)
                g_string_truncate(text, at);
            else if (choice % 8 < 3)
                g_string_erase(text, (gssize)at, (gssize)MIN(choice / 8 % 20, text->len - at));
            else if (choice % 8 < 5)
                text->str[at] = (char)(choice >> 8);
            else
                g_string_insert(text, (gssize)at, pieces[choice / 8 % G_N_ELEMENTS(pieces)]);
        }

        g_autoptr(Rd6Gsd) gsd = rd6_gsd_parse("a.gsd", text->str, text->len, &error);
        if (gsd == NULL) {
            g_assert_error(error, RD6_ERROR, RD6_ERROR_FILE);
            g_assert_true(g_utf8_validate(error->message, -1, NULL));
            continue;
        }
        accepted++;
        for (guint i = 0; i < gsd->modules->len; i++) {
            const Rd6GsdModule *module = gsd->modules->pdata[i];
            guint inputs, outputs;
            g_assert_true(g_utf8_validate(module->name, -1, NULL));
            g_assert_true(rd6_dp_cfg_lengths(&module->cfg, &inputs, &outputs));
            g_assert_cmpuint(rd6_gsd_user_prm(gsd, module).length, <=, RD6_DP_MAX_USER_PRM);
        }
    }
    g_assert_cmpuint(accepted, >, rounds / 10);
    g_assert_cmpuint(accepted, <, rounds * 9 / 10);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gsd/reads-as-saved", test_reads_as_saved);
    g_test_add_func("/gsd/older-parameters", test_older_parameters);
    g_test_add_func("/gsd/names-the-damage", test_names_the_damage);
    g_test_add_func("/gsd/limits", test_limits);
    g_test_add_func("/gsd/any-damage", test_any_damage);
    return g_test_run();
}
