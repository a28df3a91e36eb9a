#include "gui/serial/line-group.h"

#include "base/i18n.h"
#include "gui/serial/connection.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "model/registry.h"
#include "unit/protocols.h"

struct _Rd6LineGroup {
    AdwPreferencesGroup parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    GtkWidget *line_settings;
    AdwComboRow *unit_type;
    AdwActionRow *gsd;
    GtkButton *choose_gsd;
    AdwComboRow *gsd_module;
    GtkStringList *modules;
    GtkSpinButton *node;
    AdwComboRow *baud;
    AdwComboRow *parity;
    AdwComboRow *stop_bits;
    GtkSpinButton *timeout;
    GtkSpinButton *interval;

    Rd6Settings shown;
    gboolean showing;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6LineGroup, rd6_line_group, ADW_TYPE_PREFERENCES_GROUP)

/* Each model with each protocol that it has, in the order of the list. NULL past the last. */
static const Rd6Model *type_at(guint index, Rd6ProtocolId *protocol)
{
    for (const Rd6Model *const *model = rd6_models; *model != NULL; model++) {
        for (*protocol = 0; *protocol < RD6_N_PROTOCOLS; ++*protocol) {
            if (rd6_model_on(*model, *protocol) != NULL && index-- == 0)
                return rd6_model_on(*model, *protocol);
        }
    }
    return NULL;
}

/* The field shows the node 23 as 2.3 where people write it so, with a point in every language. */
static gboolean write_node(Rd6LineGroup *self)
{
    Rd6Settings settings = self->shown;

    settings.node = (guint)gtk_spin_button_get_value_as_int(self->node);
    gtk_editable_set_text(GTK_EDITABLE(self->node), rd6_node_text(&settings).text);
    return TRUE;
}

static int read_node(Rd6LineGroup *self, double *value)
{
    Rd6Settings settings = self->shown;

    if (rd6_line_rules(&settings)->node_decimals == 0)
        return FALSE;
    *value = rd6_node_parse(gtk_editable_get_text(GTK_EDITABLE(self->node)), &settings, NULL)
                 ? settings.node
                 : gtk_spin_button_get_value(self->node);
    return TRUE;
}

static void show_protocol(Rd6LineGroup *self)
{
    g_autoptr(GtkStringList) rates = gtk_string_list_new(NULL);
    const Rd6Protocol *protocol = rd6_protocol(self->shown.protocol);
    const Rd6LineRules *rules = rd6_line_rules(&self->shown);

    for (const guint *rate = rules->rates; *rate != 0; rate++)
        gtk_string_list_append(rates, rd6_integer_text(*rate).text);
    adw_combo_row_set_model(self->baud, G_LIST_MODEL(rates));
    gtk_spin_button_set_numeric(self->node, rules->node_decimals == 0);
    gtk_spin_button_set_range(self->node, protocol->min_node, protocol->max_node);
    gtk_widget_set_visible(GTK_WIDGET(self->gsd), rules->has_stations);
    gtk_widget_set_visible(GTK_WIDGET(self->parity), rules->fixed_framing == NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->stop_bits), rules->fixed_framing == NULL);
    adw_preferences_group_set_description(ADW_PREFERENCES_GROUP(self), _(rules->advice));
}

static void show_modules(Rd6LineGroup *self, const Rd6GsdChoice *gsd)
{
    guint count = gsd->modules != NULL ? g_strv_length(gsd->modules) : 0;
    guint listed = g_list_model_get_n_items(G_LIST_MODEL(self->modules));
    gboolean is_same = count == listed;
    guint chosen = 0;

    for (guint i = 0; i < count; i++) {
        is_same &= g_strcmp0(gsd->modules[i], gtk_string_list_get_string(self->modules, i)) == 0;
        if (g_strcmp0(gsd->modules[i], gsd->module) == 0)
            chosen = i;
    }
    if (!is_same)
        gtk_string_list_splice(self->modules, 0, listed, (const char *const *)gsd->modules);
    if (count > 0)
        adw_combo_row_set_selected(self->gsd_module, chosen);
    gtk_widget_set_visible(GTK_WIDGET(self->gsd_module), count > 0);
}

static void show_type(Rd6LineGroup *self)
{
    Rd6Connection *connection = rd6_connection_get(self->context);
    const char *path = rd6_connection_get_gsd(connection)->path;
    g_autofree char *name = path != NULL ? g_filename_display_basename(path) : NULL;
    g_autofree char *markup =
        g_markup_escape_text(name != NULL ? name : _("None. The maker's file is recommended."), -1);
    Rd6ProtocolId protocol;

    self->showing = TRUE;
    for (guint i = 0; type_at(i, &protocol) != NULL; i++) {
        if (type_at(i, &protocol) == rd6_connection_get_model(connection))
            adw_combo_row_set_selected(self->unit_type, i);
    }
    show_modules(self, rd6_connection_get_gsd(connection));
    self->showing = FALSE;
    if (g_strcmp0(adw_action_row_get_subtitle(self->gsd), markup) != 0)
        adw_action_row_set_subtitle(self->gsd, markup);
    rd6_button_set_label(self->choose_gsd, path != NULL ? _("Remove") : _("Choose…"));
}

static void show_settings(Rd6LineGroup *self, const Rd6Settings *settings)
{
    const guint *rates = rd6_line_rules(settings)->rates;
    gboolean is_new = self->shown.baud == 0 || self->shown.protocol != settings->protocol;

    self->showing = TRUE;
    self->shown = *settings;
    if (is_new)
        show_protocol(self);
    for (guint i = 0; rates[i] != 0; i++) {
        if (rates[i] == settings->baud)
            adw_combo_row_set_selected(self->baud, i);
    }
    adw_combo_row_set_selected(self->parity, settings->parity);
    adw_combo_row_set_selected(self->stop_bits, settings->stop_bits - 1);
    gtk_spin_button_set_value(self->node, settings->node);
    gtk_spin_button_set_value(self->timeout, settings->timeout_ms);
    gtk_spin_button_set_value(self->interval, settings->interval_ms);
    self->showing = FALSE;
}

void rd6_line_group_update(Rd6LineGroup *self)
{
    const Rd6Settings *settings = rd6_workspace_get_line_settings(self->workspace);

    /* Only on a change, so as not to overwrite a number that is being typed. */
    if (memcmp(settings, &self->shown, sizeof *settings) != 0)
        show_settings(self, settings);
    show_type(self);
    rd6_control_set_reason(self->line_settings,
                           rd6_connection_get_settings_lock(rd6_connection_get(self->context)));
}

static void on_edited(Rd6LineGroup *self)
{
    guint node = (guint)gtk_spin_button_get_value_as_int(self->node);

    if (self->showing)
        return;
    /* The arrows pass over an address with a 0. */
    if (rd6_line_rules(&self->shown)->node_decimals > 0 && node % 10 == 0) {
        gtk_spin_button_set_value(self->node, node > self->shown.node ? node + 1 : node - 1);
        return;
    }
    self->shown = (Rd6Settings){
        .protocol = self->shown.protocol,
        .baud = rd6_line_rules(&self->shown)->rates[adw_combo_row_get_selected(self->baud)],
        .parity = (Rd6Parity)adw_combo_row_get_selected(self->parity),
        .stop_bits = adw_combo_row_get_selected(self->stop_bits) + 1,
        .node = node,
        .timeout_ms = (guint)gtk_spin_button_get_value_as_int(self->timeout),
        .interval_ms = (guint)gtk_spin_button_get_value_as_int(self->interval),
    };
    rd6_connection_choose_settings(rd6_connection_get(self->context), &self->shown);
}

static void on_type_chosen(Rd6LineGroup *self)
{
    Rd6ProtocolId protocol;
    const Rd6Model *model = type_at(adw_combo_row_get_selected(self->unit_type), &protocol);

    if (!self->showing && model != NULL)
        rd6_connection_choose_model(rd6_connection_get(self->context), model, protocol);
}

static void on_gsd_chosen(const char *path, gpointer connection)
{
    if (path != NULL)
        rd6_connection_choose_gsd(connection, path, NULL);
}

static void on_module_chosen(Rd6LineGroup *self)
{
    const char *module =
        gtk_string_list_get_string(self->modules, adw_combo_row_get_selected(self->gsd_module));

    if (self->showing || module == NULL)
        return;

    Rd6Connection *connection = rd6_connection_get(self->context);
    rd6_connection_choose_gsd(connection, rd6_connection_get_gsd(connection)->path, module);
}

static void on_gsd_clicked(Rd6LineGroup *self)
{
    Rd6Connection *connection = rd6_connection_get(self->context);
    /* The last letter names the language: .gsd, .gse, .gsi. */
    Rd6FileRequest request = {_("Choose the Unit's GSD File"), _("GSD files"), ".gs?"};

    if (rd6_connection_get_gsd(connection)->path != NULL)
        rd6_connection_choose_gsd(connection, NULL, NULL);
    else
        rd6_choose_file_to_open(&request, on_gsd_chosen, connection);
}

static void rd6_line_group_class_init(Rd6LineGroupClass *class)
{
    RD6_SET_TEMPLATE(class, "line-group");
    RD6_BIND_CHILDREN(class, Rd6LineGroup, line_settings, node, baud, parity, stop_bits, timeout,
                      interval, unit_type, gsd, choose_gsd, gsd_module, modules);
    RD6_BIND_CALLBACKS(class, on_type_chosen, on_gsd_clicked, on_module_chosen, on_edited);
}

static void setup(Rd6LineGroup *self)
{
    g_autoptr(GtkStringList) types = gtk_string_list_new(NULL);
    const Rd6Model *model;
    Rd6ProtocolId protocol;

    self->showing = TRUE;
    for (guint i = 0; (model = type_at(i, &protocol)) != NULL; i++)
        gtk_string_list_take(types,
                             g_strdup_printf("%s, %s", model->name, rd6_protocol(protocol)->name));
    adw_combo_row_set_model(self->unit_type, G_LIST_MODEL(types));
    g_signal_connect_swapped(self->node, "output", G_CALLBACK(write_node), self);
    g_signal_connect_swapped(self->node, "input", G_CALLBACK(read_node), self);
    gtk_spin_button_set_increments(self->node, 1, 10);
    gtk_spin_button_set_range(self->timeout, RD6_MIN_TIMEOUT_MS, RD6_MAX_TIMEOUT_MS);
    gtk_spin_button_set_increments(self->timeout, 50, 500);
    gtk_spin_button_set_range(self->interval, 0, RD6_MAX_INTERVAL_MS);
    gtk_spin_button_set_increments(self->interval, 100, 1000);
    self->workspace = rd6_context_get_workspace(self->context);
    show_settings(self, rd6_workspace_get_line_settings(self->workspace));
}
