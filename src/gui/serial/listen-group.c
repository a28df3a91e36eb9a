#include "gui/serial/listen-group.h"

#include "base/i18n.h"
#include "gui/page.h"
#include "gui/serial/connection.h"
#include "gui/serial/listening.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"

struct _Rd6ListenGroup {
    AdwPreferencesGroup parent_instance;
    Rd6Context *context;
    Rd6Listening *listening;
    GtkButton *listen_only;
    Rd6Notice *listen_notice;
    GtkListBox *heard_nodes;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ListenGroup, rd6_listen_group, ADW_TYPE_PREFERENCES_GROUP)

static void show_node(Rd6ListenGroup *self, int index, const Rd6HeardNode *node)
{
    gint64 now_us = rd6_clock_now_us(rd6_clock_real());
    gpointer row = gtk_list_box_get_row_at_index(self->heard_nodes, index);
    g_autofree char *title = rd6_heard_node_title(node, now_us);
    g_autofree char *values = rd6_heard_node_describe(node, "\n");
    g_autofree char *subtitle = g_markup_escape_text(values, -1);

    if (row == NULL) {
        row = g_object_new(ADW_TYPE_ACTION_ROW, "focusable", FALSE, NULL);
        gtk_list_box_append(self->heard_nodes, row);
    }
    adw_preferences_row_set_title(row, title);
    adw_action_row_set_subtitle(row, subtitle);
    rd6_widget_set_stale(row, !rd6_heard_node_is_current(node, now_us));
}

static void show_nodes(Rd6ListenGroup *self, Rd6Listener *listener)
{
    int count = 0;

    for (guint address = 1; listener != NULL && address <= RD6_MAX_NODE; address++) {
        if (rd6_listener_get_node(listener, address) != NULL)
            show_node(self, count++, rd6_listener_get_node(listener, address));
    }
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->heard_nodes, count));)
        gtk_list_box_remove(self->heard_nodes, GTK_WIDGET(row));
    gtk_widget_set_visible(GTK_WIDGET(self->heard_nodes), count > 0);
}

void rd6_listen_group_update(Rd6ListenGroup *self)
{
    Rd6Listener *listener = rd6_listening_get_listener(self->listening);
    const char *obstacle = rd6_connection_get_obstacle(rd6_connection_get(self->context));

    if (rd6_workspace_get_connector(rd6_context_get_workspace(self->context)) == NULL)
        obstacle = _("Choose a port, or type its path.");
    /* Its other axes would stay connected, and might be moving. */
    if (rd6_workspace_has_machine(rd6_context_get_workspace(self->context)))
        obstacle = _("Close the machine first.");
    rd6_button_set_label(self->listen_only, listener != NULL ? _("Finish") : _("Listen"));
    rd6_control_set_reason(self->listen_only, listener != NULL ? NULL : obstacle);
    rd6_notice_show(self->listen_notice, listener != NULL ? RD6_NOTICE_WARNING : RD6_NOTICE_ERROR,
                    rd6_listening_get_problem(self->listening));
    show_nodes(self, listener);
}

static void on_listen(Rd6ListenGroup *self)
{
    if (rd6_listening_get_listener(self->listening) != NULL)
        rd6_listening_end(self->listening);
    else
        rd6_listening_begin(self->listening);
}

static void rd6_listen_group_class_init(Rd6ListenGroupClass *class)
{
    RD6_SET_TEMPLATE(class, "listen-group", RD6_TYPE_NOTICE);
    RD6_BIND_CHILDREN(class, Rd6ListenGroup, listen_only, listen_notice, heard_nodes);
    RD6_BIND_CALLBACKS(class, on_listen);
}

static void setup(Rd6ListenGroup *self)
{
    self->listening = rd6_listening_get(self->context);
}
