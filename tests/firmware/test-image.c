/* Firmware files: their names, their content, and what is asked about them. */
#include "firmware/image.h"
#include "model/rd6.h"
#include "support/rig.h"

#include <string.h>

static const Rd6Identity unit = {&rd6_model_rd6, 0x11, 1, 1, 2};

static Rd6Image *make(const char *name, const char *data, gsize size, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);

    return rd6_image_new(name, bytes, error);
}

static Rd6Image *named(const char *name)
{
    return make(name, "\xD3\x01\x02", 3, NULL);
}

static void test_the_guides_name_is_read(void)
{
    static const char *const names[] = {
        "RD6_157_MB_H1S1.0.BIN",        "rd6_157_mb_h1s1.0.bin",
        "RD6_157_MB_H1S1.0 (1).BIN",    "RD6_157_MB_H1S1.0(12).Bin",
        "RD6_157_MB_H1S1.0 - Copy.BIN", "Copia di RD6_157_MB_H1S1.0.BIN",
        "RD6_157_MB_H1S1.0.BIN.1",      "RD6_250_PB_H2S9.9/RD6_157_MB_H1S1.0.BIN",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(Rd6Image) image = named(names[i]);
        g_autofree char *version = rd6_image_version(image);
        g_assert_cmpstr(version, ==, "1.0");
        g_assert_cmpuint(image->name.motor, ==, 157);
        g_assert_cmpstr(image->name.variant->name, ==, "Modbus");
        g_assert_cmpuint(image->name.hardware, ==, 1);
        /* From sha256sum. */
        g_assert_cmpstr(image->sha256, ==,
                        "3b6de60f6798c52b285a0035d2afc44736a259760604dd881979f5720569fc3d");
    }
}

static void test_a_doubtful_name_is_not_guessed_at(void)
{
    static const char *const names[] = {
        "firmware.bin",           "RD6_157_MB_H1S1.BIN",      "RD6_157_MB_H1S1.0.3.BIN",
        "RD6_157_MB_H1S1.0b.BIN", "RD6_157_MB_H1S1.1000.BIN", "\xFF\xFE.bin"};

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(Rd6Image) image = named(names[i]);
        g_assert_false(image->is_named);
    }
}

static void test_other_products_are_refused(void)
{
    ASSERT_FAILS(make("RD5_MB_H1S1.0.BIN", "\1\2", 2, &error) != NULL, RD6_ERROR_FILE, "an RD5");
    ASSERT_FAILS(make("RD6_157_PT_H1S1.0.BIN", "\1\2", 2, &error) != NULL, RD6_ERROR_FILE, "PT");
}

static void test_another_interface_or_hardware_is_refused(void)
{
    g_autoptr(Rd6Image) modbus = named("RD6_157_MB_H1S1.3.BIN");
    g_autoptr(Rd6Image) second = named("RD6_157_PB_H2S1.3.BIN");
    g_autoptr(Rd6Image) right = named("RD6_250_PB_H1S1.3.BIN");

    ASSERT_FAILS(rd6_image_check_unit(modbus, &unit, &error), RD6_ERROR_FILE, "Modbus interface");
    ASSERT_FAILS(rd6_image_check_unit(second, &unit, &error), RD6_ERROR_FILE, "version 2");
    ASSERT_OK(rd6_image_check_unit(right, &unit, &error));
}

#define CONTENT(text, words)                                                                       \
    {                                                                                              \
        text, sizeof(text) - 1, words                                                              \
    }

static void test_other_kinds_of_file_are_refused(void)
{
    static const struct {
        const char *data;
        gsize size;
        const char *words;
    } files[] = {
        CONTENT("", "empty"),
        CONTENT("PK\3\4\24\0", "ZIP"),
        CONTENT("PK\5\6\0\0", "ZIP"),
        CONTENT("7z\xBC\xAF\x27\x1C", "archive"),
        CONTENT("%PDF-1.7\n", "PDF"),
        CONTENT(":020000040800F2\r\n", "HEX"),
        CONTENT("\xEF\xBB\xBF\r\n:020000040800f2\n", "HEX"),
        CONTENT("\xFF\xFE:\0"
                "0\0"
                "0\0"
                "0\0"
                "0\0"
                "0\0"
                "0\0"
                "0\0"
                "1\0"
                "F\0"
                "F\0",
                "HEX"),
        CONTENT("S00F000068656C6C6F", "HEX"),
        CONTENT("<!DOCTYPE html>", "web page"),
        CONTENT("\xEF\xBB\xBF<?xml version=\"1.0\"?>", "XML"),
        CONTENT("\x7F"
                "ELF\1\1\1\0",
                "executable"),
        CONTENT("MZ\x90\0\3\0", "executable"),
        CONTENT("\x89PNG\r\n\x1A\n", "picture"),
        CONTENT("\xD0\xCF\x11\xE0\xA1\xB1", "office document"),
        CONTENT("\0\0\0\0", "All bytes"),
        CONTENT("\xFF\xFF\xFF\xFF", "All bytes"),
        CONTENT("Release notes, in \x1B[1mbold\n\0\0\0\0", "text file"),
        CONTENT("Прошивка для привода\n", "text file"),
    };

    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        ASSERT_FAILS(make("RD6_157_PB_H1S1.3.BIN", files[i].data, files[i].size, &error) != NULL,
                     RD6_ERROR_FILE, files[i].words);
    }

    g_autoptr(Rd6Image) colon = make("a.bin", ":\x20\x01\x08PK", 6, NULL);
    g_assert_nonnull(colon);
}

static char *questions_on(const char *name, const Rd6Identity *identity)
{
    g_autoptr(Rd6Image) image = named(name);
    g_autoptr(GPtrArray) questions = g_ptr_array_new_with_free_func(g_free);

    rd6_image_add_questions(image, identity, questions);
    g_ptr_array_add(questions, NULL);
    return g_strjoinv("\n", (char **)questions->pdata);
}

static void test_what_is_unusual_is_asked(void)
{
    g_autofree char *newer = questions_on("RD6_250_PB_H1S1.10.BIN", &unit);
    g_autofree char *same = questions_on("RD6_157_PB_H1S1.2.BIN", &unit);
    g_autofree char *older = questions_on("RD6_157_PB_H1S0.9.BIN", &unit);
    g_autofree char *nameless = questions_on("new.bin", &unit);
    g_autofree char *silent = questions_on("RD6_157_PB_H1S1.3.BIN", NULL);

    g_assert_cmpstr(newer, ==, "The unit does not report its motor size. Does its label say 250?");
    ASSERT_HOLDS(same, "already has firmware 1.2");
    ASSERT_HOLDS(older, "0.9 is older than the unit's 1.2");
    ASSERT_HOLDS(nameless, "name does not say");
    ASSERT_HOLDS(nameless, "157 or 250");
    ASSERT_HOLDS(silent, "Profibus interface and hardware version 1");
}

static void test_the_sample_is_known_under_any_name(void)
{
    g_autoptr(Rd6Image) sample = rd6_image_new_sample(RD6_INTERFACE_PROFIBUS);
    g_autoptr(Rd6Image) renamed = rd6_image_new("RD6_157_PB_H1S2.0.BIN", sample->bytes, NULL);
    g_autoptr(Rd6Image) other = named(sample->path);

    g_assert_true(renamed->is_sample);
    g_assert_false(other->is_sample);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/image/the-guides-name-is-read", test_the_guides_name_is_read);
    g_test_add_func("/image/a-doubtful-name-is-not-guessed-at",
                    test_a_doubtful_name_is_not_guessed_at);
    g_test_add_func("/image/other-products-are-refused", test_other_products_are_refused);
    g_test_add_func("/image/another-interface-or-hardware-is-refused",
                    test_another_interface_or_hardware_is_refused);
    g_test_add_func("/image/other-kinds-of-file-are-refused", test_other_kinds_of_file_are_refused);
    g_test_add_func("/image/what-is-unusual-is-asked", test_what_is_unusual_is_asked);
    g_test_add_func("/image/the-sample-is-known-under-any-name",
                    test_the_sample_is_known_under_any_name);
    return g_test_run();
}
