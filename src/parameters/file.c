#include "parameters/file.h"

#include "base/excerpt.h"
#include "base/i18n.h"
#include "files/file.h"
#include "model/values.h"

Rd6ParamFile *rd6_param_file_new_backup(const Rd6Snapshot *snapshot)
{
    Rd6ParamFile *file = g_new0(Rd6ParamFile, 1);
    const Rd6Interface *bus = rd6_interface_by_code(snapshot->identity.interface_code);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();

    file->values = (Rd6ParamChange){rd6_params_all(snapshot->model) & ~snapshot->params.absent,
                                    snapshot->params};
    file->axis = snapshot->axis.label;
    file->needs_preset = snapshot->axis.needs_preset;
    file->origin[RD6_ORIGIN_DATE] = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S%:z");
    file->origin[RD6_ORIGIN_MODEL] = rd6_identity_model(&snapshot->identity);
    file->origin[RD6_ORIGIN_INTERFACE] = bus != NULL ? g_strdup(bus->key) : NULL;
    if (rd6_identity_has_hardware(&snapshot->identity))
        file->origin[RD6_ORIGIN_HARDWARE] = g_strdup_printf("%u", snapshot->identity.hardware);
    file->origin[RD6_ORIGIN_FIRMWARE] = rd6_identity_firmware(&snapshot->identity);
    file->origin[RD6_ORIGIN_NODE] = g_strdup(rd6_node_text(&snapshot->settings).text);
    file->origin[RD6_ORIGIN_PORT] = g_strdup(snapshot->port);
    return file;
}

Rd6ParamFile *rd6_param_file_new_defaults(const Rd6Model *model)
{
    Rd6ParamFile *file = g_new0(Rd6ParamFile, 1);

    file->values = (Rd6ParamChange){rd6_params_settings(model), rd6_params_factory(model)};
    return file;
}

void rd6_param_file_free(Rd6ParamFile *file)
{
    if (file == NULL)
        return;
    for (Rd6Origin origin = 0; origin < RD6_N_ORIGINS; origin++)
        g_free(file->origin[origin]);
    g_clear_pointer(&file->listing, g_array_unref);
    g_free(file->path);
    g_free(file->text);
    g_free(file);
}

gboolean rd6_param_file_check_model(const char *path, const Rd6Model *model,
                                    const Rd6Model *expected, GError **error)
{
    if (rd6_model_is(model, expected))
        return TRUE;

    g_autofree char *why =
        g_strdup_printf(_("The file holds parameters of the %s. They cannot be used for the %s."),
                        model->name, expected->name);
    return path != NULL ? rd6_file_fail(error, path, 0, "%s", why)
                        : rd6_fail(error, RD6_ERROR_FILE, "%s", why);
}

gboolean rd6_param_file_check(const Rd6ParamFile *file, const Rd6Params *unit, GError **error)
{
    Rd6ParamChange change = rd6_param_file_change(file, TRUE);
    g_autoptr(GError) cause = NULL;
    Rd6ParamId culprit;

    if (unit != NULL &&
        !rd6_param_file_check_model(file->path, change.to.model, unit->model, error))
        return FALSE;
    if (unit != NULL)
        change.keys &= ~unit->absent;
    if (rd6_change_check(&change, unit, &culprit, &cause))
        return TRUE;
    if (file->path == NULL)
        return rd6_fail(error, RD6_ERROR_FILE, "%s", cause->message);
    return rd6_file_fail(error, file->path, file->line[culprit], "%s", cause->message);
}

void rd6_param_file_ignore_held_wrong_values(Rd6ParamFile *file, const Rd6Params *unit)
{
    file->values.keys &= ~rd6_params_invalid(unit) | rd6_change_differences(&file->values, unit);
}

Rd6ParamChange rd6_param_file_change(const Rd6ParamFile *file, gboolean with_preset)
{
    Rd6ParamChange change = file->values;

    change.keys &= rd6_params_settings(file->values.to.model) |
                   (with_preset ? rd6_params_with_role(file->values.to.model, RD6_ROLE_PRESET) : 0);
    return change;
}

static int by_number(gconstpointer a, gconstpointer b)
{
    return (int)((const Rd6ListedDifference *)a)->number -
           (int)((const Rd6ListedDifference *)b)->number;
}

GArray *rd6_param_file_compare_rest(const Rd6ParamFile *file, Rd6Unit *unit,
                                    const Rd6ListingProgress *progress, GError **error)
{
    const Rd6Params *held = &rd6_unit_get_snapshot(unit)->params;
    GArray *differences = rd6_listing_compare(unit, file->listing, progress, error);
    Rd6ParamSet left = rd6_change_differences(&file->values, held) &
                       (held->absent | rd6_params_with_flag(held->model, RD6_PARAM_IS_ACTION));

    if (differences == NULL)
        return NULL;
    for (Rd6ParamId id = 0; rd6_params_next(left, &id); id++) {
        Rd6ListedDifference difference = {rd6_param_number(held->model, id),
                                          rd6_params_exact(&file->values.to, id),
                                          rd6_params_exact(held, id)};
        g_array_append_val(differences, difference);
    }
    g_array_sort(differences, by_number);
    return differences;
}

char *rd6_param_file_explain_preset(const Rd6ParamFile *file, const Rd6Snapshot *unit)
{
    Rd6Params merged = rd6_change_merge(&file->values, &unit->params);
    Rd6Scale scale = rd6_travel_scale(file->axis.travel_per_turn, &merged);

    if (!rd6_params_has(rd6_change_differences(&file->values, &unit->params),
                        rd6_param_id(unit->model, RD6_ROLE_PRESET)))
        return NULL;
    return g_strdup_printf(
        _("The preset differs: %s in the file, %s in the unit. Both limit switches are "
          "measured from the preset, so they also differ until you set the zero."),
        rd6_scale_format(scale, rd6_params_get(&merged, RD6_ROLE_PRESET)).text,
        rd6_snapshot_brief(unit, rd6_params_get(&unit->params, RD6_ROLE_PRESET)).text);
}

char *rd6_param_file_explain_axis(const Rd6ParamFile *file, const Rd6Snapshot *unit)
{
    GString *text = g_string_new(NULL);

    if (rd6_axis_labels_conflict(&file->axis, &unit->axis.label))
        g_string_printf(text, _("The file is from the axis %s, but this is the axis %s."),
                        rd6_axis_label_describe(&file->axis).text,
                        rd6_axis_label_describe(&unit->axis.label).text);
    if (file->needs_preset)
        g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "",
                               _("The zero was not valid when this backup was made. Check its "
                                 "preset and its limit switches."));
    return g_string_free(text, text->len == 0);
}

static char *describe_origin(Rd6Origin origin, const char *value)
{
    g_autofree char *shown = g_strdup(rd6_excerpt(value).text);

    if (origin == RD6_ORIGIN_FIRMWARE)
        return g_strdup_printf(_("firmware %s"), shown);
    if (origin == RD6_ORIGIN_NODE)
        return g_strdup_printf(_("node %s"), shown);

    g_autoptr(GDateTime) date =
        origin == RD6_ORIGIN_DATE ? g_date_time_new_from_iso8601(value, NULL) : NULL;
    return date != NULL ? g_date_time_format(date, "%Y-%m-%d %H:%M") : g_steal_pointer(&shown);
}

char *rd6_param_file_describe(const Rd6ParamFile *file)
{
    static const Rd6Origin shown[] = {RD6_ORIGIN_MODEL, RD6_ORIGIN_FIRMWARE, RD6_ORIGIN_PORT,
                                      RD6_ORIGIN_NODE,  RD6_ORIGIN_DATE,     RD6_ORIGIN_NOTE};
    GString *text = g_string_new(file->axis.name);

    for (gsize i = 0; i < G_N_ELEMENTS(shown); i++) {
        const char *value = file->origin[shown[i]];
        if (value == NULL || *value == '\0')
            continue;

        g_autofree char *part = describe_origin(shown[i], value);
        g_string_append_printf(text, "%s%s", text->len > 0 ? " · " : "", part);
    }
    return g_string_free(text, FALSE);
}
