#include "gui/options.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "gui/feature-list.h"
#include "model/registry.h"
#include "port/settings.h"
#include "unit/protocols.h"

static gboolean take_node(Rd6Options *options, const char *text, GError **error)
{
    Rd6Settings settings = rd6_protocol(options->protocol)->default_settings;

    if (options->port == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("--node needs --port."));
    if (settings.protocol == RD6_PROTOCOL_MODBUS && !rd6_node_parse(text, &settings, NULL))
        return rd6_fail(error, RD6_ERROR_INVALID, _("The node address must be from 1 to %d."),
                        RD6_MAX_NODE);
    if (!rd6_node_parse(text, &settings, error))
        return FALSE;
    options->node = settings.node;
    return TRUE;
}

static gboolean take_model(Rd6Options *options, const char *model, const char *key, GError **error)
{
    const Rd6Protocol *named = key != NULL ? rd6_protocol_by_key(key) : NULL;

    options->model = model != NULL   ? rd6_model_by_key(model)
                     : named != NULL ? rd6_model_default_on(named->id)
                                     : rd6_model_default();
    if (options->model == NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a model. Try --help."),
                        rd6_excerpt(model).text);

    const Rd6Protocol *protocol = rd6_protocol_for(options->model, key, error);
    if (protocol == NULL)
        return FALSE;
    options->protocol = protocol->id;
    options->model = rd6_model_on(options->model, protocol->id);
    return TRUE;
}

static gboolean take_file(Rd6Options *options, char **files, GError **error)
{
    if (files[1] != NULL)
        return rd6_fail(error, RD6_ERROR_INVALID, _("Only one file can be opened."));

    g_autoptr(GFile) file = g_file_new_for_commandline_arg(files[0]);
    options->file = g_file_get_path(file);
    if (options->file == NULL || !g_file_test(options->file, G_FILE_TEST_IS_REGULAR)) {
        g_autofree char *name = g_filename_display_name(files[0]);
        return rd6_fail(error, RD6_ERROR_FILE, _("The file “%s” does not exist."),
                        rd6_path_excerpt(name).text);
    }
    return rd6_feature_for_file(options->file, error) != NULL;
}

static gboolean check_line(const Rd6Options *options, GError **error)
{
    if (options->port == NULL)
        return TRUE;
    if (options->demo || options->demo_machine)
        return rd6_fail(error, RD6_ERROR_INVALID, _("Use --demo or --port, not both."));
    if (*options->port == '\0' || !g_utf8_validate(options->port, -1, NULL))
        return rd6_fail(error, RD6_ERROR_INVALID, _("--port needs the name of a serial port."));
    return TRUE;
}

gboolean rd6_options_parse(Rd6Options *options, char **arguments, GError **error)
{
    g_autofree char *node = NULL;
    g_autofree char *page = NULL;
    g_autofree char *model = NULL;
    g_autofree char *protocol = NULL;
    g_auto(GStrv) files = NULL;
    g_auto(GStrv) rest = g_strdupv(arguments);
    const GOptionEntry entries[] = {
        {"demo", 0, 0, G_OPTION_ARG_NONE, &options->demo, N_("Connect to a simulated unit"), NULL},
        {"demo-machine", 0, 0, G_OPTION_ARG_NONE, &options->demo_machine,
         N_("Connect to a simulated machine with six axes"), NULL},
        {"port", 0, 0, G_OPTION_ARG_FILENAME, &options->port, N_("Connect to this serial port"),
         N_("PATH")},
        {"node", 0, 0, G_OPTION_ARG_STRING, &node, N_("The unit’s node address, 1 to 247"), "N"},
        {"model", 0, 0, G_OPTION_ARG_STRING, &model, N_("The type of unit"),
         "rd6|rd5|hx58|mem-bus|ud78"},
        {"protocol", 0, 0, G_OPTION_ARG_STRING, &protocol, N_("The protocol on the line"),
         "modbus|profibus|ansi"},
        {"page", 0, 0, G_OPTION_ARG_STRING, &page, N_("Open on this page"), N_("NAME")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, N_("Print the version"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files, NULL, N_("[FILE]")},
        {0},
    };
    g_autoptr(GOptionContext) parser = g_option_context_new(NULL);
    g_autoptr(GString) pages = g_string_new(_("Pages:"));

    for (const Rd6Feature *const *feature = rd6_features; *feature != NULL; feature++)
        g_string_append_printf(pages, " %s", (*feature)->name);
    g_string_append_c(pages, '\n');
    g_option_context_set_summary(parser, _("Set up, move and watch a Lika RD6 rotary actuator."));
    g_option_context_set_description(parser, pages->str);
    g_option_context_add_main_entries(parser, entries, GETTEXT_PACKAGE);

    if (!g_option_context_parse_strv(parser, &rest, error) || !check_line(options, error))
        return FALSE;
    if ((model != NULL || protocol != NULL) && !take_model(options, model, protocol, error))
        return FALSE;
    if (node != NULL && !take_node(options, node, error))
        return FALSE;
    if (page != NULL) {
        options->page = rd6_feature_by_name(page, error);
        if (options->page == NULL)
            return FALSE;
    }
    return files == NULL || take_file(options, files, error);
}

void rd6_options_clear(Rd6Options *options)
{
    g_clear_pointer(&options->port, g_free);
    g_clear_pointer(&options->file, g_free);
}
