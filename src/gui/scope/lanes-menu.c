/* The menu that chooses the lanes, and how often the slow values are read. */
#include "gui/scope/page-widgets.h"

#include "base/i18n.h"

#define LANE "rd6-lane"

static guint *get_lanes(Rd6Scope *scope)
{
    Rd6ScopeState *state = rd6_scope_get_state(scope);

    return &state->lanes[state->is_tuning];
}

static guint lane_of(gpointer check)
{
    return GPOINTER_TO_UINT(g_object_get_data(check, LANE));
}

static void on_lane_toggled(GtkCheckButton *check, Rd6Scope *scope)
{
    *get_lanes(scope) &= ~lane_of(check);
    if (gtk_check_button_get_active(check))
        *get_lanes(scope) |= lane_of(check);
    rd6_scope_changed(scope);
}

/* A test move has its own set of lanes, so the ticks are put right each time the menu opens. */
static void on_lane_mapped(GtkCheckButton *check, Rd6Scope *scope)
{
    gtk_check_button_set_active(check, (*get_lanes(scope) & lane_of(check)) != 0);
}

/* They follow the trace in view. */
static void show_available(GtkWidget *menu, Rd6Scope *scope)
{
    GtkWidget *check = gtk_widget_get_first_child(gtk_popover_get_child(GTK_POPOVER(menu)));
    guint available = rd6_scope_get_available_lanes(scope);

    /* What follows the lanes is about the slow values. */
    for (; check != NULL; check = gtk_widget_get_next_sibling(check)) {
        guint lane = lane_of(check) != 0 ? lane_of(check) : 1U << RD6_LANE_CURRENT;
        gtk_widget_set_visible(check, (available & lane) != 0);
    }
}

static void on_whole_toggled(GtkCheckButton *check, Rd6Scope *scope)
{
    rd6_scope_set_reads_whole(scope, gtk_check_button_get_active(check));
}

static void add_lane(Rd6Scope *scope, GtkBox *box, const char *label, guint lane)
{
    GtkWidget *check = gtk_check_button_new_with_label(label);

    g_object_set_data(G_OBJECT(check), LANE, GUINT_TO_POINTER(lane));
    g_signal_connect(check, "toggled", G_CALLBACK(on_lane_toggled), scope);
    g_signal_connect(check, "map", G_CALLBACK(on_lane_mapped), scope);
    gtk_box_append(box, check);
}

GtkWidget *rd6_lanes_menu_new(Rd6Scope *scope)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
    GtkWidget *whole = gtk_check_button_new_with_label(_("Current and voltage at full rate"));

    for (Rd6LaneId id = 0; id < RD6_N_LANES; id++)
        add_lane(scope, box, _(rd6_lane(id)->label), 1U << id);
    add_lane(scope, box, _("States"), RD6_SHOW_STATES);
    add_lane(scope, box, _("More states"), RD6_SHOW_MORE_STATES);
    add_lane(scope, box, _("Alarms"), RD6_SHOW_ALARMS);

    gtk_widget_set_tooltip_text(
        whole, _("Reads current, voltage and temperatures with every reading, instead of once a "
                 "second. This lowers the reading rate by about a quarter."));
    gtk_check_button_set_active(GTK_CHECK_BUTTON(whole), rd6_scope_get_state(scope)->reads_whole);
    g_signal_connect(whole, "toggled", G_CALLBACK(on_whole_toggled), scope);
    gtk_box_append(box, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(box, whole);

    GtkWidget *menu = g_object_new(GTK_TYPE_POPOVER, "child", box, NULL);
    g_signal_connect(menu, "show", G_CALLBACK(show_available), scope);
    show_available(menu, scope);
    return menu;
}
