#include "gui/serial/scan-group.h"

#include "base/i18n.h"
#include "gui/serial/connection.h"
#include "gui/serial/scanner.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"
#include "model/registry.h"
#include "port/address.h"

struct _Rd6ScanGroup {
    AdwPreferencesGroup parent_instance;
    Rd6Context *context;
    GtkWidget *scan;
    GtkWidget *cancel_scan;
    GtkButton *make_machine;
    GtkWidget *nodes_row, *all_settings_row;
    GtkSwitch *all_settings;
    GtkProgressBar *scan_progress;
    GtkListBox *found_units;
    Rd6Notice *scan_notice;
    guint rows; /* of `found_units`; each has the label at its end as its data "action" */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ScanGroup, rd6_scan_group, ADW_TYPE_PREFERENCES_GROUP)

static gboolean is_connected(Rd6ScanGroup *self, const Rd6Found *found)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);

    return snapshot->link == RD6_LINK_ONLINE && snapshot->settings.node == found->settings.node &&
           snapshot->settings.baud == found->settings.baud &&
           snapshot->settings.parity == found->settings.parity;
}

static void show_progress(Rd6ScanGroup *self, const Rd6ScanProgress *progress)
{
    g_autofree char *line = rd6_settings_describe(&progress->settings);
    g_autofree char *text =
        g_strdup_printf(_("Trying node %s at %s"), rd6_node_text(&progress->settings).text, line);

    gtk_progress_bar_set_text(self->scan_progress, text);
    gtk_progress_bar_set_fraction(self->scan_progress,
                                  (double)progress->done / MAX(progress->total, 1));
}

static const Rd6LineRules *get_rules(Rd6ScanGroup *self)
{
    return rd6_line_rules(
        rd6_workspace_get_line_settings(rd6_context_get_workspace(self->context)));
}

static void show_outcome(Rd6ScanGroup *self, const Rd6ScanState *state)
{
    if (state->completed && state->found->len == 0 && !get_rules(self)->has_stations) {
        g_autofree char *text = g_strjoin(
            " ", _("No unit replied. Check the power supply, the baud rate and the parity."),
            _(get_rules(self)->wiring), NULL);
        rd6_notice_show(self->scan_notice, RD6_NOTICE_WARNING, text);
    } else {
        rd6_notice_show_error(self->scan_notice, state->error);
    }
}

/* An axis of a machine must not be connected to another axis's unit. */
static void show_machine_offer(Rd6ScanGroup *self, const Rd6ScanState *state, const char *obstacle)
{
    gboolean has_machine = rd6_context_get_title(self->context) != NULL;
    guint units = 0;

    for (guint i = 0; i < state->found->len; i++)
        units += g_array_index(state->found, Rd6Found, i).fits_model &&
                 rd6_quantity(g_array_index(state->found, Rd6Found, i).identity.model,
                              RD6_QUANTITY_POSITION) != NULL;
    gtk_widget_set_visible(GTK_WIDGET(self->make_machine), units > (has_machine ? 0 : 1));
    rd6_button_set_label(self->make_machine,
                         has_machine ? _("Add to the Machine") : _("Make a Machine"));
    rd6_control_set_reason(self->found_units,
                           has_machine ? _("Choose an axis on the Machine page.") : obstacle);
}

static void show_scope(Rd6ScanGroup *self)
{
    const Rd6LineRules *rules = get_rules(self);

    if (rules->has_stations ||
        g_str_equal(_(rules->scanned_nodes),
                    adw_preferences_row_get_title(ADW_PREFERENCES_ROW(self->nodes_row))))
        return;
    g_object_set(self->nodes_row, "title", _(rules->scanned_nodes), NULL);
    g_object_set(self->all_settings_row, "subtitle", _(rules->scanned_rates), NULL);
}

void rd6_scan_group_update(Rd6ScanGroup *self)
{
    const Rd6ScanState *state = rd6_scanner_get_state(rd6_scanner_get(self->context));
    const char *obstacle = rd6_connection_get_obstacle(rd6_connection_get(self->context));
    Rd6Connector *connector = rd6_workspace_get_connector(rd6_context_get_workspace(self->context));
    gboolean has_line = connector != NULL;
    const char *fixed_line =
        has_line && rd6_port_is_network(rd6_connector_get_name(connector))
            ? _("The baud rate and the parity can be changed only in the gateway.")
            : NULL;

    gtk_widget_set_visible(self->scan, !state->running);
    gtk_widget_set_visible(self->cancel_scan, state->running);
    gtk_widget_set_visible(GTK_WIDGET(self->scan_progress), state->running);
    rd6_control_set_reason(self->scan, has_line ? obstacle : _("Choose a port, or type its path."));
    rd6_control_set_reason(self->all_settings_row, state->running ? obstacle : fixed_line);
    show_machine_offer(self, state, state->running ? NULL : obstacle);
    if (state->running)
        show_progress(self, &state->progress);
    show_scope(self);
    show_outcome(self, state);
    for (guint i = 0; i < MIN(self->rows, state->found->len); i++) {
        GtkLabel *action = g_object_get_data(
            G_OBJECT(gtk_list_box_get_row_at_index(self->found_units, (int)i)), "action");
        gboolean connected = is_connected(self, &g_array_index(state->found, Rd6Found, i));
        rd6_label_set(action, connected ? _("Connected") : _("Connect"));
        rd6_widget_set_class(action, "accent", !connected);
    }
}

static void append_row(Rd6ScanGroup *self, const Rd6Found *found)
{
    gboolean unread = found->fault != NULL && !found->has_identity;
    g_autofree char *model =
        found->fits_model
            ? rd6_identity_model(&found->identity)
            : g_strdup(unread
                           ? _("Not identified")
                           : rd6_model_other_text(rd6_model_default_on(found->settings.protocol)));
    /* Translators: a node address and a model, such as "Node 1: RD6 Profibus" */
    g_autofree char *title =
        g_markup_printf_escaped(_("Node %s: %s"), rd6_node_text(&found->settings).text, model);
    g_autofree char *line = rd6_settings_describe(&found->settings);
    g_autofree char *detail =
        g_strjoin("\n", line, found->fault != NULL ? _(found->fault) : NULL, NULL);
    g_autofree char *subtitle = g_markup_escape_text(detail, -1);
    g_autofree char *id = g_strdup_printf("found_%u", found->settings.node);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                  "activatable", found->answers, "name", id, NULL);
    GtkWidget *action = rd6_label_new("", "heading", 0.5F);

    if (found->fault != NULL)
        adw_action_row_add_prefix(ADW_ACTION_ROW(row),
                                  gtk_image_new_from_icon_name("rd6-warning-symbolic"));
    gtk_widget_set_visible(action, found->answers);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), action);
    g_object_set_data(G_OBJECT(row), "action", action);
    gtk_list_box_append(self->found_units, row);
}

/* Rows are only added or all removed, so none is replaced under a click. */
static void on_found_changed(Rd6ScanGroup *self)
{
    const GArray *found = rd6_scanner_get_state(rd6_scanner_get(self->context))->found;

    for (; self->rows > found->len; self->rows--)
        gtk_list_box_remove(self->found_units,
                            gtk_widget_get_last_child(GTK_WIDGET(self->found_units)));
    for (; self->rows < found->len; self->rows++)
        append_row(self, &g_array_index(found, Rd6Found, self->rows));
    gtk_widget_set_visible(GTK_WIDGET(self->found_units), found->len > 0);
    rd6_scan_group_update(self);
}

static void on_row_activated(Rd6ScanGroup *self, GtkListBoxRow *row)
{
    const GArray *found = rd6_scanner_get_state(rd6_scanner_get(self->context))->found;
    guint index = (guint)gtk_list_box_row_get_index(row);

    if (!is_connected(self, &g_array_index(found, Rd6Found, index)))
        rd6_scanner_connect(rd6_scanner_get(self->context), index);
}

static void on_all_settings(Rd6ScanGroup *self)
{
    rd6_scanner_set_all_settings(rd6_scanner_get(self->context),
                                 gtk_switch_get_active(self->all_settings));
}

static void rd6_scan_group_class_init(Rd6ScanGroupClass *class)
{
    RD6_SET_TEMPLATE(class, "scan-group");
    RD6_BIND_CHILDREN(class, Rd6ScanGroup, scan, cancel_scan, make_machine, nodes_row,
                      all_settings_row, all_settings, scan_progress, found_units, scan_notice);
    RD6_BIND_CALLBACKS(class, on_row_activated, on_all_settings);
}

static void setup(Rd6ScanGroup *self)
{
    Rd6Scanner *scanner = rd6_scanner_get(self->context);

    gtk_switch_set_active(self->all_settings, rd6_scanner_get_state(scanner)->all_settings);
    rd6_signal_connect(scanner, "changed", rd6_scan_group_update, self);
    rd6_signal_connect(scanner, "found-changed", on_found_changed, self);
    on_found_changed(self);
    rd6_signal_connect(self->scan, "clicked", rd6_scanner_start, rd6_scanner_get(self->context));
    rd6_signal_connect(self->cancel_scan, "clicked", rd6_scanner_cancel,
                       rd6_scanner_get(self->context));
}
