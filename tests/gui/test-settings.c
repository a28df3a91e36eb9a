/* Settings that a release has saved open in every later one. */
#include "config.h"
#include "gui/harness/harness.h"
#include "gui/preferences.h"

static void install_sample(const char *name)
{
    g_autofree char *sample = g_build_filename(RD6_SOURCE_ROOT, "tests/gui/samples", name, NULL);
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "rd6-setup", NULL);
    g_autofree char *path = g_build_filename(folder, "settings.ini", NULL);
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(sample, &text, NULL, NULL));
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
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

    install_sample("settings-1.0.ini");
    /* The harness asks for settings in memory; a user has the key file. */
    g_unsetenv("GSETTINGS_BACKEND");
    g_autoptr(GSettings) preferences = rd6_preferences_open(APP_ID, NULL);
    g_autoptr(GSettings) report = rd6_preferences_open(APP_ID ".report", NULL);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);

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

RD6_GUI_TESTS(settings)
{
    g_test_add_func("/settings/settings-of-1.0-open", test_settings_of_1_0_open);
}
