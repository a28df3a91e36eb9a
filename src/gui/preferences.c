#include "gui/preferences.h"

#include "base/error.h"
#include "base/i18n.h"
#include "files/text.h"
#include "files/writer.h"
#include "unit/protocols.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

#define MAX_FILE_BYTES RD6_MIB(1)

static GSettingsSchemaSource *own_source;

void rd6_preferences_set_schema_folder(const char *folder)
{
    g_autofree char *installed = g_build_filename(folder, "../share/rd6-setup", NULL);

    g_clear_pointer(&own_source, g_settings_schema_source_unref);
    own_source = g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
    if (own_source == NULL)
        own_source = g_settings_schema_source_new_from_directory(installed, NULL, FALSE, NULL);
}

static char *get_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "rd6-setup", "settings.ini", NULL);
}

/* A file that does not exist yet is empty. */
static GKeyFile *load_file(const char *path, GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();

    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&file);

    g_autofree char *text = rd6_text_load(path, MAX_FILE_BYTES, error);
    if (text == NULL)
        return NULL;
    if (!g_key_file_load_from_data(file, text, (gsize)-1, G_KEY_FILE_KEEP_COMMENTS, NULL))
        return rd6_file_fail_null(error, path, 0, _("This is not a valid settings file."));
    return g_steal_pointer(&file);
}

gboolean rd6_preferences_check_file(GError **error)
{
    g_autofree char *path = get_path();
    g_autoptr(GError) cause = NULL;
    g_autoptr(GKeyFile) file = load_file(path, &cause);

    return cause == NULL ||
           rd6_fail(error, RD6_ERROR_FILE, "%s %s", cause->message,
                    _("Settings are not saved until you correct or delete this file."));
}

/* NULL if it is not a valid value. Quotes are optional. */
static GVariant *parse_value(GSettingsSchemaKey *key, const char *text)
{
    const GVariantType *type = g_settings_schema_key_get_value_type(key);
    g_autoptr(GVariant) value = g_variant_parse(type, text, NULL, NULL, NULL);

    if (value == NULL && g_variant_type_equal(type, G_VARIANT_TYPE_STRING)) {
        value = g_variant_ref_sink(g_variant_new_string(text));
    } else if (value == NULL) {
        g_autofree char *unquoted = g_strdelimit(g_ascii_strdown(text, -1), "\"'", ' ');
        value = g_variant_parse(type, unquoted, NULL, NULL, NULL);
    }
    return value != NULL && g_settings_schema_key_range_check(key, value) ? g_steal_pointer(&value)
                                                                          : NULL;
}

static void load_value(GSettings *preferences, GSettingsSchema *schema, const char *name,
                       const char *line)
{
    g_autoptr(GSettingsSchemaKey) key = g_settings_schema_get_key(schema, name);
    g_autoptr(GRegex) comment = g_regex_new("\\s+([#;][^'\"]*)?$", 0, 0, NULL);
    g_autofree char *text = g_regex_replace_literal(comment, line, -1, 0, "", 0, NULL);
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_autoptr(GVariant) value = parse_value(key, text);

    if (value == NULL)
        value = parse_value(key, lower);
    if (value != NULL)
        g_settings_set_value(preferences, name, value);
}

static void load_values(GSettings *preferences, GSettingsSchema *schema, const char *group)
{
    g_autofree char *path = get_path();
    g_autoptr(GKeyFile) file = load_file(path, NULL);
    g_auto(GStrv) keys = file != NULL ? g_key_file_get_keys(file, group, NULL, NULL) : NULL;

    for (char **key = keys; key != NULL && *key != NULL; key++) {
        g_autofree char *name = g_ascii_strdown(*key, -1);
        g_autofree char *line = g_key_file_get_value(file, group, *key, NULL);
        if (g_settings_schema_has_key(schema, name))
            load_value(preferences, schema, name, line);
    }
}

/* The file is read again each time, since a second window or an editor may have changed it. One
 * that cannot be read is left alone. */
static void save_value(GSettings *preferences, const char *key, const char *group)
{
    g_autofree char *path = get_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GKeyFile) file = load_file(path, NULL);

    if (file == NULL || g_mkdir_with_parents(folder, 0700) != 0)
        return;

    g_autoptr(GVariant) value = g_settings_get_value(preferences, key);
    g_autofree char *text = g_variant_print(value, TRUE);
    g_autofree char *saved = g_key_file_get_value(file, group, key, NULL);
    if (g_strcmp0(text, saved) == 0)
        return;
    g_key_file_set_value(file, group, key, text);

    g_autofree char *contents = g_key_file_to_data(file, NULL, NULL);
    rd6_file_save(path, contents, -1, NULL);
}

/* GLib's own key file backend ignores a file that it cannot parse, and then overwrites it. */
static GSettings *open_in_file(GSettingsSchema *schema)
{
    g_autoptr(GSettingsBackend) memory = g_memory_settings_backend_new();
    GSettings *preferences = g_settings_new_full(schema, memory, NULL);
    const char *id = g_settings_schema_get_id(schema);
    const char *group =
        g_intern_string(g_str_equal(id, APP_ID) ? "rd6-setup" : id + strlen(APP_ID "."));

    load_values(preferences, schema, group);
    g_signal_connect(preferences, "changed", G_CALLBACK(save_value), (gpointer)group);
    return preferences;
}

static GSettingsSchema *look_up(GSettingsSchemaSource *source, const char *schema_id)
{
    return source != NULL ? g_settings_schema_source_lookup(source, schema_id, TRUE) : NULL;
}

GSettings *rd6_preferences_open(const char *schema_id, GError **error)
{
    g_autoptr(GSettingsSchema) schema = look_up(own_source, schema_id);

    if (schema == NULL)
        schema = look_up(g_settings_schema_source_get_default(), schema_id);
    if (schema == NULL)
        return rd6_fail_null(error, RD6_ERROR_FILE,
                             _("The settings schema %s is missing. Install the program again."),
                             schema_id);
    /* A file needs no D-Bus session and no registry. */
    return g_getenv("GSETTINGS_BACKEND") == NULL ? open_in_file(schema)
                                                 : g_settings_new_full(schema, NULL, NULL);
}

Rd6Settings rd6_preferences_get_line(GSettings *preferences)
{
    g_autofree char *parity = g_settings_get_string(preferences, "parity");
    g_autofree char *key = g_settings_get_string(preferences, "protocol");
    const Rd6Protocol *protocol = rd6_protocol_by_key(key);
    Rd6Settings settings = {
        .baud = g_settings_get_uint(preferences, "baud"),
        .stop_bits = g_settings_get_uint(preferences, "stop-bits"),
        .node = g_settings_get_uint(preferences, "node"),
        .timeout_ms = g_settings_get_uint(preferences, "timeout-ms"),
        .interval_ms = g_settings_get_uint(preferences, "interval-ms"),
        .protocol = protocol != NULL ? protocol->id : RD6_PROTOCOL_MODBUS,
    };

    if (!rd6_parity_by_key(parity, &settings.parity, NULL) || !rd6_settings_check(&settings, NULL))
        return RD6_SETTINGS_FACTORY;
    return settings;
}

void rd6_preferences_set_line(GSettings *preferences, const char *port, const Rd6Settings *settings)
{
    if (g_utf8_validate(port, -1, NULL))
        g_settings_set_string(preferences, "port", port);
    g_settings_set_string(preferences, "protocol", rd6_protocol(settings->protocol)->key);
    g_settings_set_uint(preferences, "baud", settings->baud);
    g_settings_set_string(preferences, "parity", rd6_parity_key(settings->parity));
    g_settings_set_uint(preferences, "stop-bits", settings->stop_bits);
    g_settings_set_uint(preferences, "node", settings->node);
    g_settings_set_uint(preferences, "timeout-ms", settings->timeout_ms);
    g_settings_set_uint(preferences, "interval-ms", settings->interval_ms);
}

Rd6LengthUnit rd6_preferences_get_unit(GSettings *preferences)
{
    g_autofree char *key = g_settings_get_string(preferences, "display-unit");

    for (Rd6LengthUnit unit = 0; unit < RD6_N_LENGTH_UNITS; unit++) {
        if (g_str_equal(key, rd6_length_unit_key(unit)))
            return unit;
    }
    return RD6_LENGTH_PULSES;
}
