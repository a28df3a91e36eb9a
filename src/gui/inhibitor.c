#include "gui/inhibitor.h"

#include "base/awake.h"
#include "base/i18n.h"
#include "gui/units.h"

/* A locked screen would hide Stop and Emergency. */
#define EVERYTHING                                                                                 \
    (GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_IDLE |                              \
     GTK_APPLICATION_INHIBIT_LOGOUT)

struct Rd6Inhibitor {
    GtkApplication *application;
    Rd6Workspace *workspace;
    const char *reason; /* NULL while nothing is inhibited */
    guint cookie;
    Rd6Awake *awake; /* where GTK has nobody to ask, as on Windows */
};

/* The new request comes before the old one ends, so that an idle computer finds no gap. */
static void inhibit(Rd6Inhibitor *self, GtkApplicationInhibitFlags flags, const char *reason)
{
    guint old_cookie = self->cookie;

    if (reason == self->reason)
        return;
    self->reason = reason;
    self->cookie = 0;
    if (reason != NULL)
        self->cookie = gtk_application_inhibit(
            self->application, gtk_application_get_active_window(self->application), flags, reason);
    if (reason == NULL)
        g_clear_pointer(&self->awake, rd6_awake_free);
    else if (self->cookie == 0 && self->awake == NULL)
        self->awake = rd6_awake_new(reason);
    if (old_cookie != 0)
        gtk_application_uninhibit(self->application, old_cookie);
}

static void update(Rd6Inhibitor *self)
{
    const char *claim = rd6_workspace_get_port_claim(self->workspace);

    if (claim != NULL)
        inhibit(self, EVERYTHING, claim);
    else if (rd6_units_any_in_control(self->workspace))
        inhibit(self, EVERYTHING, _("An axis is under PC control."));
    else if (rd6_units_any_connected(self->workspace))
        inhibit(self, GTK_APPLICATION_INHIBIT_SUSPEND, _("A unit is being recorded."));
    else
        inhibit(self, 0, NULL);
}

Rd6Inhibitor *rd6_inhibitor_new(GtkApplication *application, Rd6Workspace *workspace)
{
    Rd6Inhibitor *self = g_memdup2(&(Rd6Inhibitor){application, workspace}, sizeof *self);

    g_signal_connect_swapped(workspace, "changed", G_CALLBACK(update), self);
    g_signal_connect_swapped(workspace, "unit-changed", G_CALLBACK(update), self);
    return self;
}

void rd6_inhibitor_free(Rd6Inhibitor *self)
{
    g_signal_handlers_disconnect_by_data(self->workspace, self);
    inhibit(self, 0, NULL);
    g_free(self);
}
