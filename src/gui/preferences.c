#include "gui/preferences.h"

#include "base/error.h"
#include "base/i18n.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

static GSettingsSchemaSource *own_source;

void rd6_preferences_set_schema_folder(const char *folder)
{
    g_autofree char *installed = g_build_filename(folder, "../share/rd6-setup", NULL);

    g_clear_pointer(&own_source, g_settings_schema_source_unref);
    own_source = g_settings_schema_source_new_from_directory(folder, NULL, FALSE, NULL);
    if (own_source == NULL)
        own_source = g_settings_schema_source_new_from_directory(installed, NULL, FALSE, NULL);
}

/* A key file needs no D-Bus session and no registry. NULL leaves it to GSETTINGS_BACKEND. */
static GSettingsBackend *get_backend(void)
{
    static GSettingsBackend *backend;

    if (backend == NULL && g_getenv("GSETTINGS_BACKEND") == NULL) {
        g_autofree char *path =
            g_build_filename(g_get_user_config_dir(), "rd6-setup", "settings.ini", NULL);
        backend = g_keyfile_settings_backend_new(path, "/org/rd6setup/RD6Setup/", "rd6-setup");
    }
    return backend;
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
    if (schema == NULL) {
        rd6_set_error(error, RD6_ERROR_FILE,
                      _("The settings schema %s is missing. Install the program again."),
                      schema_id);
        return NULL;
    }
    return g_settings_new_full(schema, get_backend(), NULL);
}

Rd6Settings rd6_preferences_get_line(GSettings *preferences)
{
    g_autofree char *parity = g_settings_get_string(preferences, "parity");
    Rd6Settings settings = {
        .baud = g_settings_get_uint(preferences, "baud"),
        .stop_bits = g_settings_get_uint(preferences, "stop-bits"),
        .node = g_settings_get_uint(preferences, "node"),
        .timeout_ms = g_settings_get_uint(preferences, "timeout-ms"),
    };

    if (!rd6_parity_by_key(parity, &settings.parity, NULL) || !rd6_settings_check(&settings, NULL))
        return RD6_SETTINGS_FACTORY;
    return settings;
}

void rd6_preferences_set_line(GSettings *preferences, const char *port, const Rd6Settings *settings)
{
    if (g_utf8_validate(port, -1, NULL))
        g_settings_set_string(preferences, "port", port);
    g_settings_set_uint(preferences, "baud", settings->baud);
    g_settings_set_string(preferences, "parity", rd6_parity_key(settings->parity));
    g_settings_set_uint(preferences, "stop-bits", settings->stop_bits);
    g_settings_set_uint(preferences, "node", settings->node);
    g_settings_set_uint(preferences, "timeout-ms", settings->timeout_ms);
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
