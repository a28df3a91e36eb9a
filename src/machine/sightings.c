#include "machine/sightings.h"

#include "base/i18n.h"
#include "files/ini-write.h"
#include "files/ini.h"
#include "files/writer.h"

#define FORMAT 1
#define MAX_UNIX_S G_GINT64_CONSTANT(200000000000) /* within the calendar */

static char *sightings_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), GETTEXT_PACKAGE, "last-seen", NULL);
}

static char *sighting_path(const Rd6Machine *machine, guint axis)
{
    g_autofree char *folder = sightings_folder();
    g_autofree char *file = g_canonicalize_filename(machine->path, NULL);
    g_autofree char *name = rd6_ini_identity(machine->axes[axis].name);
    g_autofree char *both = g_strjoin("\n", file, name, NULL);
    g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, both, -1);
    g_autofree char *base = g_strdup_printf("%.16s.ini", sum);

    return g_build_filename(folder, base, NULL);
}

static gboolean read_number(const Rd6IniSection *section, const char *key, gint64 min, gint64 max,
                            gint64 *value)
{
    const Rd6IniEntry *entry = rd6_ini_entry(section, key);

    return entry != NULL && rd6_ini_integer(entry, min, max, value, NULL);
}

gboolean rd6_sighting_load(const Rd6Machine *machine, guint axis, Rd6Sighting *sighting)
{
    g_autofree char *path = sighting_path(machine, axis);
    g_autoptr(Rd6Ini) ini = rd6_ini_load(path, NULL);
    const Rd6IniSection *section = ini != NULL ? rd6_ini_section(ini, "seen") : NULL;
    Rd6Length travel = machine->axes[axis].travel_per_turn;
    gint64 unix_s = 0, scaling = 0, alarms = 0;

    *sighting = (Rd6Sighting){0};
    if (!rd6_ini_check_format(section, FORMAT, NULL, NULL) ||
        !read_number(section, "time", 0, MAX_UNIX_S, &unix_s) ||
        !read_number(section, "position", G_MININT32, G_MAXUINT32, &sighting->position) ||
        !read_number(section, "scaling", 0, G_MAXINT32, &scaling) ||
        !read_number(section, "alarms", 0, G_MAXUINT32, &alarms))
        return FALSE;
    sighting->unix_us = unix_s * G_USEC_PER_SEC;
    sighting->scale = rd6_scale_make(travel.unit, travel.value, scaling);
    sighting->alarms = (guint)alarms;
    return rd6_ini_boolean(rd6_ini_entry(section, "needs-preset"), &sighting->needs_preset, NULL);
}

gboolean rd6_sighting_save(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot,
                           Rd6Clock *clock, GError **error)
{
    g_autofree char *folder = sightings_folder();
    g_autofree char *path = sighting_path(machine, axis);
    g_autoptr(GString) text = g_string_new(NULL);

    rd6_ini_add_section(text, "seen");
    rd6_ini_add_integer(text, "format", FORMAT);
    rd6_ini_add_integer(text, "time",
                        rd6_clock_to_unix_us(clock, snapshot->reading.time_us) / G_USEC_PER_SEC);
    rd6_ini_add_integer(text, "position", snapshot->reading.position);
    rd6_ini_add_integer(text, "scaling", rd6_params_get(&snapshot->params, RD6_ROLE_SCALING));
    rd6_ini_add_integer(text, "alarms", snapshot->reading.alarms);
    rd6_ini_add_boolean(text, "needs-preset", snapshot->axis.needs_preset);
    /* If this fails, saving tells why. */
    g_mkdir_with_parents(folder, 0755);
    return rd6_file_save(path, text->str, -1, error);
}
