#include "gui/serial/line-group.h"

#include "gui/page.h"
#include "gui/serial/connection.h"
#include "gui/widgets/controls.h"

struct _Rd6LineGroup {
    AdwPreferencesGroup parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    GtkWidget *line_settings;
    GtkSpinButton *node;
    AdwComboRow *baud;
    AdwComboRow *parity;
    AdwComboRow *stop_bits;
    GtkSpinButton *timeout;
    GtkSpinButton *interval;

    Rd6Settings shown;
    gboolean showing;
};

G_DEFINE_FINAL_TYPE(Rd6LineGroup, rd6_line_group, ADW_TYPE_PREFERENCES_GROUP)

static void show_settings(Rd6LineGroup *self, const Rd6Settings *settings)
{
    self->shown = *settings;
    self->showing = TRUE;
    for (guint i = 0; rd6_baud_rates[i] != 0; i++) {
        if (rd6_baud_rates[i] == settings->baud)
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
    rd6_control_set_reason(self->line_settings,
                           rd6_connection_get_settings_lock(rd6_connection_get(self->context)));
}

static void on_edited(Rd6LineGroup *self)
{
    if (self->showing)
        return;
    self->shown = (Rd6Settings){
        .baud = rd6_baud_rates[adw_combo_row_get_selected(self->baud)],
        .parity = (Rd6Parity)adw_combo_row_get_selected(self->parity),
        .stop_bits = adw_combo_row_get_selected(self->stop_bits) + 1,
        .node = (guint)gtk_spin_button_get_value_as_int(self->node),
        .timeout_ms = (guint)gtk_spin_button_get_value_as_int(self->timeout),
        .interval_ms = (guint)gtk_spin_button_get_value_as_int(self->interval),
    };
    rd6_connection_choose_settings(rd6_connection_get(self->context), &self->shown);
}

static void rd6_line_group_class_init(Rd6LineGroupClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

    gtk_widget_class_set_template_from_resource(widget_class, RD6_UI("line-group"));
    gtk_widget_class_bind_template_child(widget_class, Rd6LineGroup, line_settings);
    gtk_widget_class_bind_template_child(widget_class, Rd6LineGroup, node);
    gtk_widget_class_bind_template_child(widget_class, Rd6LineGroup, baud);
    gtk_widget_class_bind_template_child(widget_class, Rd6LineGroup, parity);
    gtk_widget_class_bind_template_child(widget_class, Rd6LineGroup, stop_bits);
    gtk_widget_class_bind_template_child(widget_class, Rd6LineGroup, timeout);
    gtk_widget_class_bind_template_child(widget_class, Rd6LineGroup, interval);
    gtk_widget_class_bind_template_callback(widget_class, on_edited);
}

static void setup(Rd6LineGroup *self)
{
    self->workspace = rd6_context_get_workspace(self->context);
    show_settings(self, rd6_workspace_get_line_settings(self->workspace));
}

static void rd6_line_group_init(Rd6LineGroup *self)
{
    g_autoptr(GtkStringList) rates = gtk_string_list_new(NULL);

    self->showing = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    for (const guint *rate = rd6_baud_rates; *rate != 0; rate++)
        gtk_string_list_append(rates, rd6_integer_text(*rate).text);
    adw_combo_row_set_model(self->baud, G_LIST_MODEL(rates));
    gtk_spin_button_set_range(self->node, 1, RD6_MAX_NODE);
    gtk_spin_button_set_increments(self->node, 1, 10);
    gtk_spin_button_set_range(self->timeout, RD6_MIN_TIMEOUT_MS, RD6_MAX_TIMEOUT_MS);
    gtk_spin_button_set_increments(self->timeout, 50, 500);
    gtk_spin_button_set_range(self->interval, 0, RD6_MAX_INTERVAL_MS);
    gtk_spin_button_set_increments(self->interval, 100, 1000);
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}
