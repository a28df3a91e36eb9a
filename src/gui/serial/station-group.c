#include "gui/serial/station-group.h"

#include "base/i18n.h"
#include "gui/page.h"
#include "gui/serial/connection.h"
#include "gui/serial/survey.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"
#include "monitor/profibus.h"
#include "profibus/describe.h"

typedef struct {
    GtkWidget *row; /* NULL while the station is not listed */
    GtkLabel *title, *details, *data;
    Rd6Notice *comparison;
    GtkWidget *connect, *change_address;
} Row;

struct _Rd6StationGroup {
    AdwPreferencesGroup parent_instance;
    Rd6Context *context;
    Rd6Survey *survey;
    GtkWidget *listen, *scan_bus, *end_survey;
    GtkLabel *backup_name;
    GtkProgressBar *survey_progress;
    Rd6Notice *survey_notice;
    GtkListBox *stations;
    Row rows[RD6_DP_BROADCAST];
    guint asked_address;
    GtkSpinButton *new_address; /* in the open question */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6StationGroup, rd6_station_group, ADW_TYPE_PREFERENCES_GROUP)

static const Rd6SurveyState *state_of(Rd6StationGroup *self)
{
    return rd6_survey_get_state(self->survey);
}

static guint address_of(GtkWidget *button)
{
    return GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(button), "address"));
}

static void on_connect(Rd6StationGroup *self, GtkWidget *button)
{
    Rd6Connection *connection = rd6_connection_get(self->context);
    Rd6Settings settings =
        *rd6_workspace_get_line_settings(rd6_context_get_workspace(self->context));

    settings.node = address_of(button);
    rd6_connection_choose_model(connection, state_of(self)->models[settings.node],
                                RD6_PROTOCOL_PROFIBUS);
    rd6_connection_connect(connection, &settings);
}

static void on_address_answer(gboolean accepted, gpointer data)
{
    Rd6StationGroup *self = data;

    gtk_spin_button_update(self->new_address);
    if (accepted)
        rd6_survey_set_address(self->survey, self->asked_address,
                               (guint)gtk_spin_button_get_value_as_int(self->new_address));
    g_clear_object(&self->new_address);
}

static void on_change_address(Rd6StationGroup *self, GtkWidget *button)
{
    if (self->new_address != NULL)
        return;

    GtkWidget *entry = gtk_spin_button_new_with_range(0, RD6_DP_UNASSIGNED - 1, 1);
    self->asked_address = address_of(button);
    self->new_address = g_object_ref(GTK_SPIN_BUTTON(entry));
    gtk_spin_button_set_value(self->new_address, self->asked_address);
    gtk_widget_set_name(entry, "new_address");
    rd6_control_set_name(entry, _("Node address"));

    /* The encoder may not be the axis in view, so it is named as in the list. */
    g_autofree char *heading =
        g_strdup_printf(_("Change the Address of Node %u?"), self->asked_address);
    adw_message_dialog_set_extra_child(
        rd6_confirm(heading,
                    _("This works only while its address switches are set to 126. The PLC project "
                      "must have the same address."),
                    _("Change _Address"), FALSE, on_address_answer, self),
        entry);
}

static GtkLabel *add_label(GtkWidget *box, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);

    gtk_widget_add_css_class(label, css_class);
    gtk_box_append(GTK_BOX(box), label);
    return GTK_LABEL(label);
}

static GtkWidget *add_button(Rd6StationGroup *self, GtkWidget *box, guint address, const char *id,
                             const char *label, GCallback handler)
{
    g_autofree char *name = g_strdup_printf("%s_%u", id, address);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "name", name, "valign",
                                     GTK_ALIGN_CENTER, NULL);

    g_object_set_data(G_OBJECT(button), "address", GUINT_TO_POINTER(address));
    g_signal_connect_swapped(button, "clicked", handler, self);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

static void add_row(Rd6StationGroup *self, guint address, int position)
{
    Row *row = &self->rows[address];
    g_autofree char *name = g_strdup_printf("station_%u", address);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 4);
    GtkWidget *head = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    gtk_widget_add_css_class(box, "padded");
    gtk_box_append(GTK_BOX(box), head);
    row->title = add_label(head, "heading");
    row->change_address = add_button(self, head, address, "change_address", _("Address…"),
                                     G_CALLBACK(on_change_address));
    row->connect = add_button(self, head, address, "connect", _("Connect"), G_CALLBACK(on_connect));
    row->comparison = g_object_new(RD6_TYPE_NOTICE, NULL);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(row->comparison));
    row->details = add_label(box, "caption");
    row->data = add_label(box, "numeric");
    row->row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, "focusable",
                            FALSE, "name", name, NULL);
    gtk_list_box_insert(self->stations, row->row, position);
}

static void show_text(GtkLabel *label, const char *text)
{
    rd6_label_set(label, text);
    gtk_widget_set_visible(GTK_WIDGET(label), *text != '\0');
}

static void show_comparison(Row *row, const Rd6Station *station, const Rd6Model *model,
                            const Rd6ParamFile *backup)
{
    if (backup == NULL || model == NULL || !rd6_model_is(model, backup->values.to.model)) {
        rd6_notice_show(row->comparison, RD6_NOTICE_INFO, NULL);
    } else if (station->prm.length == 0) {
        rd6_notice_show(row->comparison, RD6_NOTICE_INFO,
                        _("Nothing was compared. A PLC sends the parameters only when it starts "
                          "the unit, so switch the unit off and on while listening."));
    } else {
        g_autofree char *loss = rd6_station_compare(station, &backup->values);
        g_autofree char *kept = g_strdup_printf(
            _("The PLC has started node %u without changing a value of the backup."),
            station->address);
        rd6_notice_show(row->comparison, loss != NULL ? RD6_NOTICE_WARNING : RD6_NOTICE_INFO,
                        loss != NULL ? loss : kept);
    }
}

static void add_line(GString *lines, const char *label, const char *text)
{
    if (*text != '\0')
        g_string_append_printf(lines, "%s%s%s%s", lines->len > 0 ? "\n" : "", label,
                               *label != '\0' ? ": " : "", text);
}

static void show_row(Rd6StationGroup *self, guint address, const char *obstacle)
{
    const Rd6SurveyState *state = state_of(self);
    const Rd6Station *station = &state->stations.at[address];
    const Rd6Model *model = state->models[address];
    Row *row = &self->rows[address];
    g_autofree char *type = rd6_station_describe_type(station, model);
    g_autofree char *title =
        g_strdup_printf(_("Node %u: %s%s%s"), address, type, *type != '\0' ? ", " : "",
                        rd6_station_state_label(station->state));
    g_autofree char *cfg = rd6_dp_cfg_describe(&station->cfg);
    g_autofree char *diagnosis = rd6_station_describe_diagnosis(station, model);
    g_autofree char *parameters = rd6_station_describe_parameters(station, model);
    g_autofree char *data = rd6_station_describe_data(station, model);
    g_autoptr(GString) details = g_string_new(NULL);
    gboolean is_free = model != NULL && state->latest == RD6_SURVEY_SCAN;

    add_line(details, _("Configuration"), station->cfg.length > 0 ? cfg : "");
    add_line(details, _("Diagnosis"), diagnosis);
    add_line(details, "", parameters);
    rd6_label_set(row->title, title);
    show_text(row->details, details->str);
    show_text(row->data, data);
    rd6_widget_set_stale(row->data, state->running != RD6_SURVEY_LISTEN ||
                                        station->state != RD6_STATION_EXCHANGING ||
                                        state->is_silent);
    show_comparison(row, station, model, state->latest == RD6_SURVEY_LISTEN ? state->backup : NULL);
    gtk_widget_set_visible(row->connect, is_free);
    gtk_widget_set_visible(row->change_address,
                           is_free && rd6_model_can(model, RD6_CAN_SET_ADDRESS, NULL));
    rd6_control_set_reason(row->connect, obstacle);
    rd6_control_set_reason(row->change_address, obstacle);
}

static int show_rows(Rd6StationGroup *self, const char *obstacle)
{
    int count = 0;

    for (guint address = 0; address < RD6_DP_BROADCAST; address++) {
        Row *row = &self->rows[address];

        if (state_of(self)->stations.at[address].state != RD6_STATION_UNKNOWN) {
            if (row->row == NULL)
                add_row(self, address, count);
            show_row(self, address, obstacle);
            count++;
        } else if (row->row != NULL) {
            gtk_list_box_remove(self->stations, g_steal_pointer(&row->row));
        }
    }
    gtk_widget_set_visible(GTK_WIDGET(self->stations), count > 0);
    return count;
}

static void show_progress(Rd6StationGroup *self, const Rd6SurveyState *state)
{
    g_autofree char *line = rd6_settings_describe(
        rd6_workspace_get_line_settings(rd6_context_get_workspace(self->context)));
    g_autofree char *text = g_strdup_printf(_("Trying node %u at %s"), state->address, line);

    gtk_widget_set_visible(GTK_WIDGET(self->survey_progress), state->running > RD6_SURVEY_LISTEN);
    gtk_progress_bar_set_text(self->survey_progress,
                              state->done > 0 ? text : _("Listening for other masters"));
    gtk_progress_bar_set_fraction(self->survey_progress,
                                  (double)state->done / MAX(state->total, 1));
}

static void show_notice(Rd6StationGroup *self, const Rd6SurveyState *state, int count)
{
    gboolean listening = state->running == RD6_SURVEY_LISTEN;
    const char *warning = NULL;

    if (listening)
        warning = rd6_dp_listening_advice(state->is_silent ? 0 : state->telegrams,
                                          state->is_silent ? 0 : state->stray_bytes);
    if (listening && state->telegrams + state->stray_bytes == 0 && !state->is_silent)
        warning = NULL;
    if (state->completed && state->latest == RD6_SURVEY_SCAN && count == 0)
        warning = _("No Profibus unit answered. Check its power, the termination, and that the "
                    "wires A and B are not swapped.");
    if (state->error != NULL)
        rd6_notice_show_error(self->survey_notice, state->error);
    else
        rd6_notice_show(self->survey_notice, RD6_NOTICE_WARNING, warning);
}

void rd6_station_group_update(Rd6StationGroup *self)
{
    const Rd6SurveyState *state = state_of(self);
    const char *obstacle = rd6_connection_get_obstacle(rd6_connection_get(self->context));
    gboolean running = state->running != RD6_SURVEY_NONE;
    g_autofree char *backup =
        state->backup != NULL ? g_filename_display_basename(state->backup->path) : NULL;

    if (rd6_workspace_get_connector(rd6_context_get_workspace(self->context)) == NULL)
        obstacle = _("Choose a port, or type its path.");
    if (rd6_workspace_has_machine(rd6_context_get_workspace(self->context)))
        obstacle = _("Close the machine first.");
    gtk_widget_set_visible(self->listen, !running);
    gtk_widget_set_visible(self->scan_bus, !running);
    gtk_widget_set_visible(self->end_survey, running);
    rd6_control_set_reason(self->listen, obstacle);
    rd6_control_set_reason(self->scan_bus, obstacle);
    show_text(self->backup_name, backup != NULL ? backup : "");
    show_progress(self, state);
    show_notice(self, state,
                show_rows(self, obstacle != NULL ? obstacle
                                                 : rd6_connection_get_settings_lock(
                                                       rd6_connection_get(self->context))));
}

static void on_compare(Rd6StationGroup *self)
{
    Rd6FileRequest request = {_("Compare With a Backup"), _("Parameter files"),
                              RD6_PARAM_FILE_ENDING};

    rd6_choose_file_for(&request, G_CALLBACK(rd6_survey_compare_with), self->survey);
}

static void rd6_station_group_class_init(Rd6StationGroupClass *class)
{
    RD6_SET_TEMPLATE(class, "station-group");
    RD6_BIND_CHILDREN(class, Rd6StationGroup, listen, scan_bus, end_survey, backup_name,
                      survey_progress, survey_notice, stations);
    RD6_BIND_CALLBACKS(class, on_compare);
}

static void setup(Rd6StationGroup *self)
{
    self->survey = rd6_survey_get(self->context);
    rd6_signal_connect(self->survey, "changed", rd6_station_group_update, self);
    rd6_signal_connect(self->listen, "clicked", rd6_survey_listen, self->survey);
    rd6_signal_connect(self->scan_bus, "clicked", rd6_survey_scan, self->survey);
    rd6_signal_connect(self->end_survey, "clicked", rd6_survey_cancel, self->survey);
}
