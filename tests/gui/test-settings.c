/* Settings that a release has saved open in every later one. */
#include "config.h"
#include "gui/harness/harness.h"
#include "gui/preferences.h"
#include "support/rig.h"

static char *read_text(const char *path)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static char *read_sample(void)
{
    return read_text(RD6_SOURCE_ROOT "/tests/gui/samples/settings-1.0.ini");
}

/* Returns its path. */
static char *install(const char *contents, gssize size)
{
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "rd6-setup", NULL);
    char *path = g_build_filename(folder, "settings.ini", NULL);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, contents, size, NULL));
    return path;
}

/* The harness asks for settings in memory; a user has the file. */
static GSettings *open_from_file(const char *schema_id)
{
    g_unsetenv("GSETTINGS_BACKEND");
    GSettings *preferences = rd6_preferences_open(schema_id, NULL);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    return preferences;
}

static void assert_text(GSettings *preferences, const char *key, const char *expected)
{
    g_autofree char *text = g_settings_get_string(preferences, key);

    g_assert_cmpstr(text, ==, expected);
}

static void test_settings_of_1_0_open(void)
{
    int width = 0;
    int height = 0;
    g_autofree char *sample = read_sample();
    g_autofree char *path = install(sample, -1);
    g_autoptr(GSettings) preferences = open_from_file(APP_ID);
    g_autoptr(GSettings) report = open_from_file(APP_ID ".report");

    Rd6Settings line = rd6_preferences_get_line(preferences);
    assert_text(preferences, "port", "/dev/ttyUSB7");
    g_assert_cmpuint(line.baud, ==, 19200);
    g_assert_cmpint(line.parity, ==, RD6_PARITY_ODD);
    g_assert_cmpuint(line.stop_bits, ==, 2);
    g_assert_cmpuint(line.node, ==, 42);
    g_assert_cmpuint(line.timeout_ms, ==, 350);

    g_assert_cmpint(rd6_preferences_get_unit(preferences), ==, RD6_LENGTH_MM);
    g_assert_cmpfloat(g_settings_get_double(preferences, "travel-per-turn"), ==, 2.5);
    assert_text(preferences, "language", "it");
    assert_text(preferences, "last-folder", "/home/tecnico/Città");
    g_settings_get(preferences, "window-size", "(ii)", &width, &height);
    g_assert_cmpint(width, ==, 1100);
    g_assert_cmpint(height, ==, 640);
    g_assert_true(g_settings_get_boolean(preferences, "window-maximized"));
    assert_text(report, "technician", "Qualità");
}

static void test_other_encodings_are_read_and_kept(void)
{
    static const struct {
        const char *encoding, *mark;
    } kinds[] = {
        {"UTF-8", "\uFEFF"}, {"UTF-16LE", "\uFEFF"}, {"UTF-16BE", "\uFEFF"},
        {"UTF-16LE", ""},    {"WINDOWS-1252", ""},
    };
    g_autofree char *sample = read_sample();
    g_auto(GStrv) lines = g_strsplit(sample, "\n", -1);
    g_autofree char *windows_text = g_strjoinv("\r\n", lines);

    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        gsize size = 0;
        g_autofree char *text = g_strconcat(kinds[i].mark, windows_text, NULL);
        g_autofree char *bytes = g_convert(text, -1, kinds[i].encoding, "UTF-8", NULL, &size, NULL);
        g_autofree char *path = install(bytes, (gssize)size);
        g_autoptr(GSettings) preferences = open_from_file(APP_ID);

        assert_text(preferences, "last-folder", "/home/tecnico/Città");
        g_settings_set_uint(preferences, "node", 7);

        g_autoptr(GString) expected = g_string_new(sample);
        g_autofree char *saved = read_text(path);
        g_string_replace(expected, "uint32 42", "uint32 7", 1);
        g_assert_cmpstr(saved, ==, expected->str);
    }
}

static void test_values_may_be_typed_by_hand(void)
{
    g_autofree char *path = install("[rd6-setup]\nPort = COM4  # left\nbaud=\"19200\"\nparity=Odd\n"
                                    "window-maximized=TRUE\nlast-folder='Line #3'\nnode=many\n",
                                    -1);
    g_autoptr(GSettings) preferences = open_from_file(APP_ID);

    assert_text(preferences, "port", "COM4");
    assert_text(preferences, "parity", "odd");
    assert_text(preferences, "last-folder", "Line #3");
    g_assert_cmpuint(g_settings_get_uint(preferences, "baud"), ==, 19200);
    g_assert_cmpuint(g_settings_get_uint(preferences, "node"), ==, 1);
    g_assert_true(g_settings_get_boolean(preferences, "window-maximized"));
}

static void test_an_unreadable_file_is_never_overwritten(void)
{
    static const char *const damaged[] = {"[rd6-setup\nnode=3\n", "node=3\n", "\1\2\3"};
    g_autofree char *sample = read_sample();

    for (gsize i = 0; i < G_N_ELEMENTS(damaged); i++) {
        g_free(install(sample, -1));
        g_autoptr(GSettings) running = open_from_file(APP_ID);
        g_autofree char *path = install(damaged[i], -1);
        g_autoptr(GSettings) started_later = open_from_file(APP_ID);

        ASSERT_FAILS(rd6_preferences_check_file(&error), RD6_ERROR_FILE, path);
        g_settings_set_uint(running, "node", 7);
        g_settings_set_uint(started_later, "node", 8);
        g_assert_cmpuint(g_settings_get_uint(started_later, "node"), ==, 8);

        g_autofree char *kept = read_text(path);
        g_assert_cmpstr(kept, ==, damaged[i]);
    }
}

static char *damage_the_file(GSettings *preferences)
{
    g_free(install("node=3\n", -1));
    return g_strdup("");
}

static void test_the_window_names_an_unreadable_file(void)
{
    rd6_gui_wait_text("toast", "Settings are not saved until");
}

RD6_GUI_TESTS(settings)
{
    g_test_add_func("/settings/other-encodings-are-read-and-kept",
                    test_other_encodings_are_read_and_kept);
    g_test_add_func("/settings/values-may-be-typed-by-hand", test_values_may_be_typed_by_hand);
    g_test_add_func("/settings/an-unreadable-file-is-never-overwritten",
                    test_an_unreadable_file_is_never_overwritten);
    rd6_gui_add_prepared("/settings/the-window-names-an-unreadable-file", damage_the_file,
                         test_the_window_names_an_unreadable_file);
    g_test_add_func("/settings/settings-of-1.0-open", test_settings_of_1_0_open);
}
