/* The page "Message Monitor": the controls and counts around the list of frames. */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/monitor/frame-pane.h"
#include "gui/monitor/monitor.h"
#include "gui/monitor/saving-bar.h"
#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"

/* Frames come faster than anyone reads, and drawing the list is most of the page's cost. */
#define REFRESH_MS 125

G_DECLARE_FINAL_TYPE(Rd6MonitorPage, rd6_monitor_page, RD6, MONITOR_PAGE, Rd6Page)

struct _Rd6MonitorPage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6Monitor *monitor;
    GtkButton *hold;
    GtkCheckButton *hide_polling;
    GtkCheckButton *errors_only;
    GtkEditable *search;
    GtkWidget *copy;
    GtkWidget *clear;
    GtkLabel *transmitted;
    GtkLabel *received;
    GtkLabel *errors;
    Rd6Notice *held_notice;
    Rd6FramePane *pane;
    Rd6SavingBar *saving_bar;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6MonitorPage, rd6_monitor_page, RD6_TYPE_PAGE)

static void show_counts(Rd6MonitorPage *self, const Rd6LineCounts *counts)
{
    guint64 errors = rd6_line_counts_errors(counts);

    rd6_label_set(self->transmitted, rd6_integer_text((gint64)counts->transmitted).text);
    rd6_label_set(self->received, rd6_integer_text((gint64)counts->received).text);
    rd6_label_set(self->errors, rd6_integer_text((gint64)errors).text);
    rd6_widget_set_class(self->errors, "error", errors > 0);
}

static gboolean refresh(gpointer data)
{
    Rd6MonitorPage *self = data;
    gboolean held = rd6_monitor_is_held(self->monitor);
    gboolean any = rd6_frame_ring_count(rd6_monitor_get_kept(self->monitor)) > 0;

    rd6_frame_pane_refresh(self->pane);
    rd6_saving_bar_update(self->saving_bar);
    show_counts(self, rd6_monitor_get_counts(self->monitor));
    rd6_button_set_label(self->hold, held ? _("_View") : _("_Hold"));
    rd6_widget_set_class(self->hold, "suggested-action", held);
    rd6_notice_show(self->held_notice, RD6_NOTICE_INFO,
                    held ? _("The view is held. Messages are still recorded and saved.") : NULL);
    rd6_control_set_reason(self->copy,
                           rd6_frame_pane_is_empty(self->pane) ? _("No message is listed.") : NULL);
    rd6_control_set_reason(self->clear, any ? NULL : _("There are no messages."));
    return G_SOURCE_CONTINUE;
}

static void on_hold(Rd6MonitorPage *self)
{
    rd6_monitor_set_held(self->monitor, !rd6_monitor_is_held(self->monitor));
    if (!rd6_monitor_is_held(self->monitor))
        rd6_frame_pane_follow(self->pane);
    refresh(self);
}

static void on_filter(Rd6MonitorPage *self)
{
    rd6_monitor_set_filter(self->monitor, &(Rd6FrameFilter){
                                              gtk_check_button_get_active(self->hide_polling),
                                              gtk_check_button_get_active(self->errors_only),
                                              gtk_editable_get_text(self->search),
                                          });
}

static gboolean on_find_key(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    return gtk_widget_grab_focus(GTK_WIDGET(RD6_MONITOR_PAGE(widget)->search));
}

static void rd6_monitor_page_class_init(Rd6MonitorPageClass *class)
{
    RD6_SET_TEMPLATE(class, "monitor-page", RD6_TYPE_FRAME_PANE, RD6_TYPE_SAVING_BAR);
    RD6_BIND_CHILDREN(class, Rd6MonitorPage, hold, hide_polling, errors_only, search, copy, clear,
                      transmitted, received, errors, held_notice, pane, saving_bar);
    RD6_BIND_CALLBACKS(class, on_hold);
}

/* Managed by the window, so that it works while the focus is still in the sidebar. */
static void add_find_key(Rd6MonitorPage *self)
{
    GtkShortcutController *keys = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());

    gtk_shortcut_controller_set_scope(keys, GTK_SHORTCUT_SCOPE_MANAGED);
    gtk_shortcut_controller_add_shortcut(
        keys, gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_f, GDK_CONTROL_MASK),
                               gtk_callback_action_new(on_find_key, NULL, NULL)));
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(keys));
}

static void setup(Rd6MonitorPage *self)
{
    self->monitor = rd6_monitor_get(self->context);

    const Rd6FrameFilter *filter = rd6_monitor_get_filter(self->monitor);

    add_find_key(self);
    rd6_widget_repeat(self, REFRESH_MS, refresh);
    gtk_check_button_set_active(self->hide_polling, filter->hide_polling);
    gtk_check_button_set_active(self->errors_only, filter->errors_only);
    gtk_editable_set_text(self->search, filter->search);
    g_signal_connect_swapped(self->hide_polling, "toggled", G_CALLBACK(on_filter), self);
    g_signal_connect_swapped(self->errors_only, "toggled", G_CALLBACK(on_filter), self);
    rd6_signal_connect(self->search, "search-changed", on_filter, self);
    rd6_signal_connect(self->copy, "clicked", rd6_frame_pane_copy, self->pane);
    rd6_signal_connect(self->clear, "clicked", rd6_monitor_clear, self->monitor);
}

const Rd6Feature rd6_monitor_feature = {
    .name = "monitor",
    .title = N_("Message Monitor"),
    .icon_name = "rd6-monitor-symbolic",
    .page_type = rd6_monitor_page_get_type,
    .page_model_type = rd6_monitor_get_type,
};
