#include "unit/axis.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/ini-write.h"

#define N_FIELDS 6

gboolean rd6_axis_label_set_name(Rd6AxisLabel *label, const char *name, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(name));
    gboolean is_text = g_utf8_validate(trimmed, -1, NULL);

    for (const char *c = trimmed; is_text && *c != '\0'; c = g_utf8_next_char(c))
        is_text = !g_unichar_iscntrl(g_utf8_get_char(c));
    if (!is_text || g_utf8_strlen(trimmed, -1) > RD6_AXIS_NAME_CHARS)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The name of an axis must be one line of at most %d characters."),
                        RD6_AXIS_NAME_CHARS);
    g_strlcpy(label->name, trimmed, sizeof label->name);
    return TRUE;
}

gboolean rd6_axis_label_is_empty(const Rd6AxisLabel *label)
{
    return *label->name == '\0' && !rd6_travel_is_known(label->travel_per_turn);
}

gboolean rd6_axis_labels_conflict(const Rd6AxisLabel *a, const Rd6AxisLabel *b)
{
    return (*a->name != '\0' && *b->name != '\0' && !g_str_equal(a->name, b->name)) ||
           rd6_travels_conflict(a->travel_per_turn, b->travel_per_turn);
}

Rd6AxisText rd6_axis_label_describe(const Rd6AxisLabel *label)
{
    Rd6LengthText travel = rd6_length_text(label->travel_per_turn);
    Rd6AxisText result;

    if (!rd6_travel_is_known(label->travel_per_turn))
        g_snprintf(result.text, sizeof result.text, "“%s”", label->name);
    else if (*label->name == '\0')
        /* Translators: it follows "the axis", as in "the axis with 5 mm per turn". */
        g_snprintf(result.text, sizeof result.text, _("with %s per turn"), travel.text);
    else
        g_snprintf(result.text, sizeof result.text, _("“%s” (%s per turn)"), label->name,
                   travel.text);
    return result;
}

void rd6_axis_label_write(const Rd6AxisLabel *label, GString *ini, const char *name_key)
{
    if (*label->name != '\0')
        rd6_ini_add_text(ini, name_key, label->name);
    if (rd6_travel_is_known(label->travel_per_turn))
        rd6_ini_add_text(ini, "travel-per-turn", rd6_length_text(label->travel_per_turn).text);
}

gboolean rd6_axis_label_read(Rd6AxisLabel *label, const Rd6IniSection *section,
                             const char *name_key, GError **error)
{
    const Rd6IniEntry *name = rd6_ini_entry(section, name_key);
    const Rd6IniEntry *travel = rd6_ini_entry(section, "travel-per-turn");
    g_autoptr(GError) cause = NULL;

    *label = (Rd6AxisLabel){0};
    if (name != NULL && !rd6_axis_label_set_name(label, name->value, &cause))
        return rd6_file_fail(error, name->path, name->line, "%s", cause->message);
    return travel == NULL || rd6_travel_parse(travel->value, &label->travel_per_turn, &cause) ||
           rd6_file_fail(error, travel->path, travel->line, "%s", cause->message);
}

Rd6Fingerprint rd6_fingerprint_make(guint node, const Rd6Identity *identity,
                                    const Rd6Params *params)
{
    return (Rd6Fingerprint){node,
                            (guint)identity->interface_code << 8 | identity->hardware,
                            rd6_params_get(params, RD6_ROLE_OFFSET),
                            rd6_params_get(params, RD6_ROLE_PRESET),
                            rd6_params_get(params, RD6_ROLE_SCALING),
                            rd6_params_get(params, RD6_ROLE_DIRECTION)};
}

gboolean rd6_fingerprint_equal(Rd6Fingerprint a, Rd6Fingerprint b)
{
    return a.node == b.node && a.model_word == b.model_word && a.offset == b.offset &&
           a.preset == b.preset && a.scaling == b.scaling && a.direction == b.direction;
}

gboolean rd6_fingerprint_is_factory(Rd6Fingerprint fingerprint, const Rd6Model *model)
{
    Rd6Params params = rd6_params_factory(model);
    Rd6Fingerprint factory = rd6_fingerprint_make(fingerprint.node, &(Rd6Identity){0}, &params);

    factory.model_word = fingerprint.model_word;
    return rd6_fingerprint_equal(fingerprint, factory);
}

Rd6FingerprintText rd6_fingerprint_text(Rd6Fingerprint fingerprint)
{
    Rd6FingerprintText result;

    g_snprintf(result.text, sizeof result.text, "%u/%u/%s/%s/%s/%s", fingerprint.node,
               fingerprint.model_word, rd6_integer_text(fingerprint.offset).text,
               rd6_integer_text(fingerprint.preset).text,
               rd6_integer_text(fingerprint.scaling).text,
               rd6_integer_text(fingerprint.direction).text);
    return result;
}

gboolean rd6_fingerprint_parse(const char *text, Rd6Fingerprint *fingerprint, GError **error)
{
    g_auto(GStrv) fields = g_strsplit(text, "/", N_FIELDS + 1);
    gboolean good = g_strv_length(fields) == N_FIELDS;
    gint64 v[N_FIELDS];

    for (guint i = 0; good && i < N_FIELDS; i++)
        good = rd6_parse_integer(fields[i], &v[i], NULL) && (i > 1 || v[i] == (guint16)v[i]);
    if (!good)
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not the fingerprint of a unit."),
                        rd6_excerpt(text).text);
    *fingerprint = (Rd6Fingerprint){(guint)v[0], (guint)v[1], v[2], v[3], v[4], v[5]};
    return TRUE;
}
