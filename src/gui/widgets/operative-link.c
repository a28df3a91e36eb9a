#include "gui/widgets/operative-link.h"

#include "base/i18n.h"
#include "gui/context.h"

struct _Rd6OperativeLink {
    GtkButton parent_instance;
    Rd6Context *context;
};

RD6_DEFINE_WIDGET(Rd6OperativeLink, rd6_operative_link, GTK_TYPE_BUTTON)

static void update(Rd6OperativeLink *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);

    gtk_widget_set_visible(GTK_WIDGET(self),
                           rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, NULL) &&
                               (!snapshot->in_control || snapshot->reading.alarms != 0));
}

static void rd6_operative_link_clicked(GtkButton *button)
{
    Rd6OperativeLink *self = RD6_OPERATIVE_LINK(button);

    rd6_workspace_show_page(rd6_context_get_workspace(self->context), "operative");
}

static void rd6_operative_link_class_init(Rd6OperativeLinkClass *class)
{
    GTK_BUTTON_CLASS(class)->clicked = rd6_operative_link_clicked;
}

static void setup(Rd6OperativeLink *self)
{
    gtk_button_set_label(GTK_BUTTON(self), _("Go to Operative Mode"));
    rd6_signal_connect(self->context, "changed", update, self);
    update(self);
}
