/* What the window remembers between launches, kept by GSettings in a key file. */
#pragma once

#include "model/scale.h"
#include "port/settings.h"

#include <gio/gio.h>

/* The program's folder. Schemas compiled there or installed with it come before the system's. */
void rd6_preferences_set_schema_folder(const char *folder);

/* APP_ID is the application's own schema. A feature with keys of its own adds a schema to
 * `gui_schemas`, with an id and a path below the application's, and opens it here. Fails if the
 * schema is missing, which cannot happen to a feature once the window has started. */
GSettings *rd6_preferences_open(const char *schema_id, GError **error);

/* Fails if the settings file exists and cannot be read. Such a file is never overwritten. */
gboolean rd6_preferences_check_file(GError **error);

/* The factory's settings if the stored ones are unusable. */
Rd6Settings rd6_preferences_get_line(GSettings *preferences);
void rd6_preferences_set_line(GSettings *preferences, const char *port,
                              const Rd6Settings *settings);

Rd6LengthUnit rd6_preferences_get_unit(GSettings *preferences);
