/* The page "Serial Configuration": the state of the connection, above the groups that set it up. */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"
#include "gui/serial/connection.h"
#include "gui/serial/language-group.h"
#include "gui/serial/line-group.h"
#include "gui/serial/listen-group.h"
#include "gui/serial/listening.h"
#include "gui/serial/port-group.h"
#include "gui/serial/quality-group.h"
#include "gui/serial/scan-group.h"
#include "gui/serial/scanner.h"
#include "gui/serial/station-group.h"
#include "gui/serial/survey.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"
#include "gui/widgets/notice.h"
#include "model/registry.h"

G_DECLARE_FINAL_TYPE(Rd6SerialPage, rd6_serial_page, RD6, SERIAL_PAGE, Rd6Page)

struct _Rd6SerialPage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    Rd6Light *port_light;
    Rd6Light *unit_light;
    GtkWidget *identity;
    GtkLabel *model;
    GtkLabel *hardware;
    GtkLabel *firmware;
    GtkSpinner *spinner;
    GtkButton *demo;
    GtkButton *connect;
    Rd6Notice *connection_notice;
    Rd6PortGroup *ports;
    Rd6LineGroup *line;
    Rd6ScanGroup *scanning;
    Rd6StationGroup *station_group;
    Rd6QualityGroup *quality;
    Rd6ListenGroup *listen_group;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6SerialPage, rd6_serial_page, RD6_TYPE_PAGE)

static void show_lights(Rd6SerialPage *self, const Rd6Snapshot *snapshot)
{
    static const Rd6LightState port[] = {
        [RD6_LINK_CLOSED] = RD6_LIGHT_OFF,
        [RD6_LINK_PORT_GONE] = RD6_LIGHT_ALARM,
        [RD6_LINK_SILENT] = RD6_LIGHT_ON,
        [RD6_LINK_ONLINE] = RD6_LIGHT_ON,
    };
    /* A network port counts as open before its connection has come. */
    Rd6LinkState link = rd6_connection_can_be_abandoned(rd6_connection_get(self->context))
                            ? RD6_LINK_CLOSED
                            : snapshot->link;
    Rd6LightState unit = link == RD6_LINK_SILENT ? RD6_LIGHT_ALARM : RD6_LIGHT_OFF;

    if (snapshot->link == RD6_LINK_ONLINE)
        unit =
            snapshot->fits_model && *snapshot->conflict == '\0' ? RD6_LIGHT_ON : RD6_LIGHT_WARNING;
    rd6_light_show(self->port_light, port[link], NULL);
    rd6_light_show(self->unit_light, unit, NULL);
}

static void show_identity(Rd6SerialPage *self, const Rd6Snapshot *snapshot)
{
    const Rd6Identity *identity = &snapshot->identity;
    gboolean known = snapshot->has_identity && snapshot->link != RD6_LINK_CLOSED;
    gboolean rd6 = known && snapshot->has_params;
    g_autofree char *model = rd6 ? rd6_identity_model(identity) : NULL;
    g_autofree char *firmware = rd6 ? rd6_identity_firmware(identity) : NULL;
    const char *other = rd6_model_other_text(snapshot->model);
    const char *no_model = known || snapshot->link == RD6_LINK_ONLINE ? other : "—";
    Rd6Number hardware = rd6_integer_text(identity->hardware);

    rd6_label_set(self->model, rd6 ? model : no_model);
    rd6_label_set(self->hardware, rd6 && rd6_identity_has_hardware(identity) ? hardware.text : "—");
    rd6_label_set(self->firmware, rd6 ? firmware : "—");
    rd6_widget_set_stale(self->identity, known && snapshot->link != RD6_LINK_ONLINE);
}

static void show_buttons(Rd6SerialPage *self, const Rd6Snapshot *snapshot)
{
    Rd6Connection *connection = rd6_connection_get(self->context);
    const char *obstacle = rd6_connection_get_obstacle(connection);
    gboolean closed = snapshot->link == RD6_LINK_CLOSED;
    gboolean demo = rd6_workspace_get_sim(self->workspace) != NULL;

    rd6_button_set_label(self->connect, closed ? _("_Connect") : _("_Disconnect"));
    rd6_widget_set_class(self->connect, "suggested-action", closed);
    rd6_control_set_reason(self->connect,
                           rd6_connection_can_be_abandoned(connection) ? NULL : obstacle);
    rd6_button_set_label(self->demo, demo ? _("Leave D_emo") : _("Start D_emo"));
    if (!demo && rd6_workspace_has_machine(self->workspace))
        obstacle = _("Close the machine first.");
    rd6_control_set_reason(self->demo, obstacle);
    gtk_spinner_set_spinning(self->spinner, rd6_connection_is_busy(connection));
}

static void show_notice(Rd6SerialPage *self, const Rd6Snapshot *snapshot)
{
    const GError *error = rd6_connection_get_error(rd6_connection_get(self->context));
    const char *claim = rd6_workspace_get_port_claim(self->workspace);
    g_autofree char *problem = rd6_context_describe_problem(self->context);

    if (claim != NULL && !rd6_scanner_get_state(rd6_scanner_get(self->context))->running)
        rd6_notice_show(self->connection_notice, RD6_NOTICE_INFO, claim);
    else if (snapshot->link == RD6_LINK_CLOSED)
        rd6_notice_show_error(self->connection_notice, error);
    else if (snapshot->link == RD6_LINK_ONLINE)
        rd6_notice_show(self->connection_notice, RD6_NOTICE_WARNING, problem);
    else
        rd6_notice_show(self->connection_notice, RD6_NOTICE_ERROR, problem);
}

static void rd6_serial_page_update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6SerialPage *self = RD6_SERIAL_PAGE(page);

    show_lights(self, snapshot);
    show_identity(self, snapshot);
    show_buttons(self, snapshot);
    show_notice(self, snapshot);
    rd6_port_group_update(self->ports);
    rd6_line_group_update(self->line);
    const Rd6LineRules *rules = rd6_line_rules(rd6_workspace_get_line_settings(self->workspace));
    gtk_widget_set_visible(GTK_WIDGET(self->scanning), !rules->has_stations);
    gtk_widget_set_visible(GTK_WIDGET(self->station_group), rules->has_stations);
    if (rules->has_stations)
        rd6_station_group_update(self->station_group);
    else
        rd6_scan_group_update(self->scanning);
    gtk_widget_set_visible(GTK_WIDGET(self->listen_group), rules->has_listener);
    rd6_listen_group_update(self->listen_group);
    /* It counts only our own requests, and the nodes that are heard need the room. */
    gtk_widget_set_visible(GTK_WIDGET(self->quality),
                           rd6_listening_get_listener(rd6_listening_get(self->context)) == NULL);
    rd6_quality_group_update(self->quality, snapshot);
}

static void on_connect(Rd6SerialPage *self)
{
    /* Leaving a number field enters its number, and a mnemonic does not leave it. */
    gtk_widget_grab_focus(GTK_WIDGET(self->connect));
    if (rd6_context_get_snapshot(self->context)->link == RD6_LINK_CLOSED)
        rd6_connection_connect(rd6_connection_get(self->context),
                               rd6_workspace_get_line_settings(self->workspace));
    else
        rd6_connection_disconnect(rd6_connection_get(self->context));
}

static void on_demo(Rd6SerialPage *self)
{
    if (rd6_workspace_has_machine(self->workspace)) {
        gtk_widget_activate_action(GTK_WIDGET(self), "app.machine-close", NULL);
        return;
    }
    if (rd6_workspace_get_sim(self->workspace) != NULL) {
        rd6_connection_leave_demo(rd6_connection_get(self->context));
        return;
    }
    rd6_connection_start_demo(rd6_connection_get(self->context));
    if (rd6_workspace_get_sim(self->workspace) != NULL)
        rd6_workspace_show_page(self->workspace, rd6_operative_feature.name);
}

static void rd6_serial_page_class_init(Rd6SerialPageClass *class)
{
    RD6_PAGE_CLASS(class)->update = rd6_serial_page_update;
    RD6_SET_TEMPLATE(class, "serial-page", RD6_TYPE_LANGUAGE_GROUP, RD6_TYPE_PORT_GROUP,
                     RD6_TYPE_LINE_GROUP, RD6_TYPE_SCAN_GROUP, RD6_TYPE_STATION_GROUP,
                     RD6_TYPE_QUALITY_GROUP, RD6_TYPE_LISTEN_GROUP);
    RD6_BIND_CHILDREN(class, Rd6SerialPage, port_light, unit_light, identity, model, hardware,
                      firmware, spinner, demo, connect, connection_notice, ports, line, scanning,
                      station_group, quality, listen_group);
    RD6_BIND_CALLBACKS(class, on_connect, on_demo);
}

static void setup(Rd6SerialPage *self)
{
    self->workspace = rd6_context_get_workspace(self->context);
    rd6_signal_connect(rd6_connection_get(self->context), "changed", rd6_page_update, self);
    rd6_signal_connect(rd6_listening_get(self->context), "changed", rd6_page_update, self);
}

static void on_quitting(gpointer connection)
{
    Rd6Context *context = rd6_context_of(connection);

    rd6_scanner_cancel(rd6_scanner_get(context));
    rd6_listening_end(rd6_listening_get(context));
    rd6_survey_cancel(rd6_survey_get(context));
    rd6_connection_remember(connection);
}

const Rd6Feature rd6_serial_feature = {
    .name = "serial",
    .title = N_("Serial Configuration"),
    .icon_name = "rd6-serial-symbolic",
    .page_type = rd6_serial_page_get_type,
    .page_model_type = rd6_connection_get_type,
    .quitting = on_quitting,
};
