#include "gui/widgets/operative-link.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/feature.h"

struct _Rd6OperativeLink {
    GtkButton parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6OperativeLink, rd6_operative_link, GTK_TYPE_BUTTON)

static void update(GtkWidget *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(rd6_context_get());

    gtk_widget_set_visible(self, rd6_snapshot_allows(snapshot, RD6_NEED_RD6, NULL) &&
                                     (!snapshot->in_control || snapshot->reading.alarms != 0));
}

static void rd6_operative_link_clicked(GtkButton *button)
{
    rd6_context_show_page(rd6_context_get(), rd6_operative_feature.name);
}

static void rd6_operative_link_class_init(Rd6OperativeLinkClass *class)
{
    GTK_BUTTON_CLASS(class)->clicked = rd6_operative_link_clicked;
}

static void rd6_operative_link_init(Rd6OperativeLink *self)
{
    gtk_button_set_label(GTK_BUTTON(self), _("Go to Operative Mode"));
    g_signal_connect_object(rd6_context_get(), "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(GTK_WIDGET(self));
}
