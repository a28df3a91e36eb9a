#include "gui/feature-list.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

const Rd6Feature *const rd6_features[] = {
    &rd6_serial_feature,     &rd6_operative_feature,
    &rd6_parameters_feature, &rd6_program_feature,
    &rd6_scope_feature,      &rd6_monitor_feature,
    &rd6_firmware_feature,   &rd6_commissioning_feature,
    &rd6_machine_feature,    NULL,
};

static void append_choice(GString *choices, const char *choice)
{
    g_string_append_printf(choices, "%s%s", choices->len > 0 ? ", " : "", choice);
}

const Rd6Feature *rd6_feature_by_name(const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);

    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
        if (g_ascii_strcasecmp((*feature)->name, name) == 0)
            return *feature;
        append_choice(names, (*feature)->name);
    }
    rd6_set_error(error, RD6_ERROR_INVALID, _("“%s” is not a page. The pages are: %s."),
                  rd6_excerpt(name).text, names->str);
    return NULL;
}

const Rd6Feature *rd6_feature_for_file(const char *path, GError **error)
{
    g_autoptr(GString) endings = g_string_new(NULL);
    g_autofree char *folded = g_ascii_strdown(path, -1);

    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
        for (const char *const *ending = (*feature)->file_endings; ending && *ending; ending++) {
            if (g_str_has_suffix(folded, *ending))
                return *feature;
            append_choice(endings, *ending);
        }
    }
    g_autofree char *name = g_filename_display_basename(path);
    rd6_set_error(error, RD6_ERROR_INVALID,
                  _("“%s” cannot be opened. RD6 Setup opens these kinds of file: %s"), name,
                  endings->str);
    return NULL;
}

void rd6_features_start(Rd6Context *context)
{
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++)
        rd6_feature_get_page_model(*feature, context);
}

void rd6_features_quit(Rd6Context *context)
{
    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++) {
        if ((*feature)->quitting != NULL)
            (*feature)->quitting(rd6_feature_get_page_model(*feature, context));
    }
}

void rd6_features_open_file(Rd6Context *context, const char *path)
{
    g_autoptr(GError) error = NULL;
    const Rd6Feature *feature = rd6_feature_for_file(path, &error);

    if (feature == NULL) {
        rd6_context_toast(context, "%s", error->message);
        return;
    }
    rd6_workspace_show_page(rd6_context_get_workspace(context), feature->name);
    if (rd6_model_can(rd6_context_get_snapshot(context)->model, feature->abilities, NULL))
        feature->open_file(rd6_feature_get_page_model(feature, context), path);
}
