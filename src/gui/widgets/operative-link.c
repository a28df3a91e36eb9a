#include "gui/widgets/operative-link.h"

#include "base/i18n.h"
#include "gui/context.h"

struct _Rd6OperativeLink {
    GtkButton parent_instance;
    Rd6Context *context;
};

RD6_DEFINE_PLAIN_WIDGET(Rd6OperativeLink, rd6_operative_link, GTK_TYPE_BUTTON)

static void update(Rd6OperativeLink *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);

    gtk_widget_set_visible(GTK_WIDGET(self),
                           rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, NULL) &&
                               (!snapshot->in_control || snapshot->reading.alarms != 0));
}

static void setup(Rd6OperativeLink *self)
{
    gtk_button_set_label(GTK_BUTTON(self), _("Go to Operative Mode"));
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(self), "app.page::operative");
    rd6_signal_connect(self->context, "changed", update, self);
    update(self);
}
