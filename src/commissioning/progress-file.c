#include "commissioning/progress-file.h"

#include "base/i18n.h"
#include "files/ini-write.h"
#include "files/ini.h"
#include "files/writer.h"

#include <errno.h>

#define FORMAT 1
#define LARGEST ((gint64)1 << 50)

#define FIELD(key, member, min, max)                                                               \
    {                                                                                              \
        key, G_STRUCT_OFFSET(Rd6Progress, member), min, max                                        \
    }
#define COORDINATES(stem, member)                                                                  \
    FIELD(stem "-scaling", member.scaling, 0, G_MAXINT32),                                         \
        FIELD(stem "-direction", member.direction, 0, G_MAXINT32),                                 \
        FIELD(stem "-offset", member.offset, G_MININT32, G_MAXUINT32),                             \
        FIELD(stem "-travel", member.travel, 0, LARGEST)

/* A limit that is not set is left out. */
static const struct {
    const char *key;
    glong offset;
    gint64 min, max;
} fields[] = {
    COORDINATES("checked", direction_checked),
    COORDINATES("scaled", scaled),
    COORDINATES("zero", zeroed),
    COORDINATES("limits", limits_in),
    FIELD("limit-negative", limits.negative, -LARGEST, LARGEST),
    FIELD("limit-positive", limits.positive, -LARGEST, LARGEST),
    FIELD("limits-confirmed", limits_confirmed, 0, 1),
    FIELD("reached-negative", reached_negative, 0, 1),
    FIELD("reached-positive", reached_positive, 0, 1),
    FIELD("jog-speed", jog_speed, 0, G_MAXUINT16),
    FIELD("work-speed", work_speed, 0, G_MAXUINT16),
    FIELD("speeds-confirmed", speeds_confirmed, 0, 1),
    FIELD("reported", reported, 0, 1),
};

char *rd6_progress_path(const Rd6AxisState *axis)
{
    g_autofree char *name = g_strconcat(axis->id, ".ini", NULL);

    return g_build_filename(g_get_user_data_dir(), GETTEXT_PACKAGE, "commissioning", name, NULL);
}

static gboolean read_values(const Rd6IniSection *section, const Rd6Model *model,
                            Rd6ParamChange *values, GError **error)
{
    *values = (Rd6ParamChange){.to = rd6_params_factory(model)};
    for (Rd6ParamId id = 0; id < model->n_params; id++) {
        const Rd6IniEntry *entry = rd6_ini_entry(section, rd6_param(model, id)->key);
        if (!rd6_ini_integer(entry, G_MININT32, G_MAXUINT32, &values->to.value[id], error))
            return FALSE;
        values->keys |= entry != NULL ? RD6_PARAM_BIT(id) : 0;
    }
    return TRUE;
}

static gboolean read_progress(const Rd6Ini *ini, const Rd6Model *model, Rd6Progress *self,
                              GError **error)
{
    const Rd6IniSection *section = rd6_ini_section(ini, "commissioning");

    if (section == NULL)
        return rd6_file_fail(error, ini->path, 0, _("The section [commissioning] is missing."));
    if (!rd6_ini_check_format(section, FORMAT, NULL, error))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (!rd6_ini_integer(rd6_ini_entry(section, fields[i].key), fields[i].min, fields[i].max,
                             G_STRUCT_MEMBER_P(self, fields[i].offset), error))
            return FALSE;
    }
    return read_values(rd6_ini_section(ini, "backup"), model, &self->backup, error) &&
           read_values(rd6_ini_section(ini, "saved"), model, &self->saved, error);
}

gboolean rd6_progress_load(Rd6Progress *self, const Rd6Model *model, const char *path,
                           GError **error)
{
    Rd6Progress loaded = {.limits = RD6_NO_LIMITS};

    *self = (Rd6Progress){0};
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return TRUE;

    g_autoptr(Rd6Ini) ini = rd6_ini_load(path, error);
    if (ini == NULL || !read_progress(ini, model, &loaded, error))
        return FALSE;
    *self = loaded;
    return TRUE;
}

static void add_values(GString *ini, const char *section, const Rd6ParamChange *values)
{
    if (values->keys != 0)
        rd6_ini_add_section(ini, "%s", section);
    for (Rd6ParamId id = 0; rd6_params_next(values->keys, &id); id++)
        rd6_ini_add_integer(ini, rd6_param(values->to.model, id)->key, values->to.value[id]);
}

gboolean rd6_progress_save(const Rd6Progress *self, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GString) ini = g_string_new(NULL);

    rd6_ini_add_section(ini, "commissioning");
    rd6_ini_add_integer(ini, "format", FORMAT);
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        gint64 value = G_STRUCT_MEMBER(gint64, self, fields[i].offset);
        if (rd6_limit_is_set(value))
            rd6_ini_add_integer(ini, fields[i].key, value);
    }
    add_values(ini, "backup", &self->backup);
    add_values(ini, "saved", &self->saved);
    if (g_mkdir_with_parents(folder, 0755) != 0) {
        const char *why = g_strerror(errno);
        return rd6_file_fail(error, folder, 0, _("The folder cannot be created: %s."), why);
    }
    return rd6_file_save(path, ini->str, -1, error);
}
