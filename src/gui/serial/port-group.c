#include "gui/serial/port-group.h"

#include "base/i18n.h"
#include "gui/serial/connection.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"
#include "port/address.h"
#include "port/serial.h"

/* rd6_serial_list() examines the ports again only when the devices have changed. */
#define LIST_INTERVAL_MS 1000

struct _Rd6PortGroup {
    AdwPreferencesGroup parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    GtkWidget *port_choice;
    GtkListBox *port_list;
    GtkWidget *no_ports, *network_hint;
    GtkEditable *port_path;
    Rd6Notice *network_notice;

    GPtrArray *ports; /* Rd6PortInfo, a row each; NULL before the first listing */
    gboolean listing;
    gboolean showing;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6PortGroup, rd6_port_group, ADW_TYPE_PREFERENCES_GROUP)

static GPtrArray *(*lister)(void) = rd6_serial_list;

void rd6_port_group_set_lister(GPtrArray *(*list)(void))
{
    lister = list;
}

void rd6_port_group_update(Rd6PortGroup *self)
{
    const char *port = rd6_workspace_get_port(self->workspace);
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(self->port_path)));
    const char *lock = rd6_workspace_get_sim(self->workspace) != NULL
                           ? _("Leave the demo to use a serial port.")
                           : rd6_connection_get_settings_lock(rd6_connection_get(self->context));
    gboolean is_network =
        rd6_workspace_get_sim(self->workspace) == NULL && rd6_port_is_network(port);

    rd6_control_set_reason(self->port_choice, lock);
    /* A network cannot keep the timing of a bus of stations. */
    gtk_widget_set_visible(
        self->network_hint,
        !rd6_line_rules(rd6_workspace_get_line_settings(self->workspace))->has_stations);
    rd6_notice_show(self->network_notice, RD6_NOTICE_INFO,
                    is_network ? _("The gateway holds the line settings. Enter the same baud rate "
                                   "here, so that the timeouts are correct. Modbus has no "
                                   "password: anyone who can reach the gateway can move the axis.")
                               : NULL);
    self->showing = TRUE;
    if (!g_str_equal(typed, port))
        gtk_editable_set_text(self->port_path, port);
    self->showing = FALSE;
    for (guint i = 0; self->ports != NULL && i < self->ports->len; i++) {
        const Rd6PortInfo *info = self->ports->pdata[i];
        gpointer row = gtk_list_box_get_row_at_index(self->port_list, (int)i);
        gtk_widget_set_visible(g_object_get_data(row, "tick"), g_str_equal(info->path, port));
    }
}

static gboolean same_ports(const GPtrArray *a, const GPtrArray *b)
{
    if (a == NULL || a->len != b->len)
        return FALSE;
    for (guint i = 0; i < a->len; i++) {
        const Rd6PortInfo *one = a->pdata[i];
        const Rd6PortInfo *other = b->pdata[i];
        if (!g_str_equal(one->path, other->path) ||
            !g_str_equal(one->description, other->description))
            return FALSE;
    }
    return TRUE;
}

static void insert_row(Rd6PortGroup *self, const Rd6PortInfo *info, int index)
{
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "activatable", TRUE, NULL);
    GtkWidget *tick = gtk_image_new_from_icon_name("rd6-check-symbolic");
    g_autofree char *title = g_markup_escape_text(info->path, -1);
    g_autofree char *description = g_utf8_make_valid(info->description, -1);
    g_autofree char *subtitle = g_markup_escape_text(description, -1);

    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), title);
    adw_action_row_set_subtitle(row, subtitle);
    adw_action_row_add_suffix(row, tick);
    rd6_control_set_name(tick, _("Chosen"));
    g_object_set_data(G_OBJECT(row), "tick", tick);
    gtk_list_box_insert(self->port_list, GTK_WIDGET(row), index);
}

static void show_ports(Rd6PortGroup *self, GPtrArray *ports)
{
    for (guint i = 0; self->ports != NULL && i < self->ports->len; i++)
        gtk_list_box_remove(self->port_list,
                            GTK_WIDGET(gtk_list_box_get_row_at_index(self->port_list, 0)));
    g_clear_pointer(&self->ports, g_ptr_array_unref);
    self->ports = g_ptr_array_ref(ports);
    for (guint i = 0; i < ports->len; i++)
        insert_row(self, ports->pdata[i], (int)i);
    gtk_widget_set_visible(self->no_ports, ports->len == 0);

    /* A built-in port is never suggested: it may lead anywhere. */
    const Rd6PortInfo *first = ports->len > 0 ? ports->pdata[0] : NULL;
    if (first != NULL && first->usb_identity != NULL &&
        *rd6_workspace_get_port(self->workspace) == '\0')
        rd6_workspace_set_port(self->workspace, first->path);
    rd6_port_group_update(self);
}

static void on_listed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6PortGroup) self = data;
    g_autoptr(GPtrArray) ports = g_task_propagate_pointer(G_TASK(result), NULL);

    self->listing = FALSE;
    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && !same_ports(self->ports, ports))
        show_ports(self, ports);
}

static void list_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    g_task_return_pointer(task, lister(), (GDestroyNotify)g_ptr_array_unref);
}

static gboolean list_ports(gpointer data)
{
    Rd6PortGroup *self = data;

    if (self->listing)
        return G_SOURCE_CONTINUE;
    self->listing = TRUE;
    /* No source object, whose last reference the other thread might drop. */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_listed, g_object_ref(self));
    g_task_run_in_thread(task, list_in_thread);
    return G_SOURCE_CONTINUE;
}

static void on_row_activated(Rd6PortGroup *self, GtkListBoxRow *row)
{
    guint index = (guint)gtk_list_box_row_get_index(row);

    if (self->ports != NULL && index < self->ports->len) {
        const Rd6PortInfo *info = self->ports->pdata[index];
        rd6_connection_choose_port(rd6_connection_get(self->context), info->path);
    }
}

static void on_path_changed(Rd6PortGroup *self)
{
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(self->port_path)));

    if (!self->showing)
        rd6_connection_choose_port(rd6_connection_get(self->context), typed);
}

static void on_path_entered(Rd6PortGroup *self)
{
    rd6_connection_connect(rd6_connection_get(self->context),
                           rd6_workspace_get_line_settings(self->workspace));
}

static void rd6_port_group_finalize(GObject *object)
{
    g_clear_pointer(&RD6_PORT_GROUP(object)->ports, g_ptr_array_unref);
    G_OBJECT_CLASS(rd6_port_group_parent_class)->finalize(object);
}

static void rd6_port_group_class_init(Rd6PortGroupClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_port_group_finalize;
    RD6_SET_TEMPLATE(class, "port-group");
    RD6_BIND_CHILDREN(class, Rd6PortGroup, port_choice, port_list, no_ports, port_path,
                      network_hint, network_notice);
    RD6_BIND_CALLBACKS(class, on_row_activated, on_path_changed, on_path_entered);
}

static void setup(Rd6PortGroup *self)
{
    self->workspace = rd6_context_get_workspace(self->context);
    rd6_widget_repeat(self, LIST_INTERVAL_MS, list_ports);
}
