#include "gui/widgets/controls.h"

#include "base/clock.h"

#define REASON "rd6-reason"
#define OWN_TOOLTIP "rd6-own-tooltip"
#define HAD_FOCUS "rd6-had-focus"

/* GTK drops the focus of a control that it disables. One that was only waiting gets it back. */
static void set_sensitive(gpointer widget, gboolean sensitive)
{
    GtkRoot *root = gtk_widget_get_root(widget);

    if (!sensitive && gtk_widget_is_focus(widget))
        g_object_set_data(widget, HAD_FOCUS, widget);
    gtk_widget_set_sensitive(widget, sensitive);
    if (sensitive && g_object_steal_data(widget, HAD_FOCUS) != NULL && root != NULL &&
        gtk_root_get_focus(root) == NULL)
        gtk_widget_grab_focus(widget);
}

void rd6_control_set_reason(gpointer widget, const char *reason)
{
    const char *before = g_object_get_data(widget, REASON);

    if (g_strcmp0(before, reason) == 0)
        return;
    if (before == NULL) {
        g_object_set_data_full(widget, OWN_TOOLTIP, g_strdup(gtk_widget_get_tooltip_text(widget)),
                               g_free);
    }
    g_object_set_data_full(widget, REASON, g_strdup(reason), g_free);

    const char *tooltip = reason != NULL ? reason : g_object_get_data(widget, OWN_TOOLTIP);
    gtk_widget_set_tooltip_text(widget, tooltip);
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   tooltip != NULL ? tooltip : "", -1);
    set_sensitive(widget, reason == NULL);
}

gboolean rd6_control_needs(gpointer widget, const Rd6Snapshot *snapshot, Rd6Need need)
{
    g_autoptr(GError) error = NULL;
    gboolean allowed = rd6_snapshot_allows(snapshot, need, &error);

    rd6_control_set_reason(widget, allowed ? NULL : error->message);
    return allowed;
}

void rd6_control_set_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

gboolean rd6_is_fresh(const Rd6Snapshot *snapshot)
{
    return rd6_snapshot_is_fresh(snapshot, rd6_clock_now_us(rd6_clock_real()));
}

void rd6_widget_set_stale(gpointer widget, gboolean stale)
{
    rd6_widget_set_class(widget, "stale", stale);
}

void rd6_widget_set_class(gpointer widget, const char *css_class, gboolean set)
{
    if (set && !gtk_widget_has_css_class(widget, css_class))
        gtk_widget_add_css_class(widget, css_class);
    else if (!set && gtk_widget_has_css_class(widget, css_class))
        gtk_widget_remove_css_class(widget, css_class);
}

GtkWidget *rd6_label_new(const char *text, const char *classes, float xalign)
{
    g_auto(GStrv) names = g_strsplit(classes, " ", -1);

    return g_object_new(GTK_TYPE_LABEL, "label", text != NULL ? text : "", "css-classes", names,
                        "xalign", (double)xalign, NULL);
}

void rd6_label_set(GtkLabel *label, const char *text)
{
    if (g_strcmp0(gtk_label_get_text(label), text) != 0)
        gtk_label_set_text(label, text);
}

void rd6_label_show(GtkLabel *label, const char *text)
{
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
    rd6_label_set(label, text != NULL ? text : "");
}

void rd6_button_set_label(GtkButton *button, const char *label)
{
    if (g_strcmp0(gtk_button_get_label(button), label) != 0)
        gtk_button_set_label(button, label);
}

typedef struct {
    GSourceFunc func;
    guint interval_ms, timer;
} Repetition;

static void start_repeating(GtkWidget *widget, Repetition *repetition)
{
    repetition->func(widget);
    repetition->timer = g_timeout_add(repetition->interval_ms, repetition->func, widget);
}

static void stop_repeating(GtkWidget *widget, Repetition *repetition)
{
    g_clear_handle_id(&repetition->timer, g_source_remove);
}

void rd6_widget_repeat(gpointer widget, guint interval_ms, GSourceFunc func)
{
    Repetition *repetition = g_memdup2(&(Repetition){func, interval_ms}, sizeof *repetition);

    g_object_set_data_full(widget, "rd6-repetition", repetition, g_free);
    g_signal_connect(widget, "map", G_CALLBACK(start_repeating), repetition);
    g_signal_connect(widget, "unmap", G_CALLBACK(stop_repeating), repetition);
}
