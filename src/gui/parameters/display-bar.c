/* The axis's unit of length and its travel per turn. It writes nothing to the unit. */
#include "base/i18n.h"
#include "gui/parameters/view-support.h"

G_DECLARE_FINAL_TYPE(Rd6ParamDisplayBar, rd6_param_display_bar, RD6, PARAM_DISPLAY_BAR, Rd6Page)

struct _Rd6ParamDisplayBar {
    Rd6Page parent_instance;
    Rd6Context *context;
    GtkDropDown *unit;
    GtkWidget *travel_box;
    GtkEditable *travel;

    Rd6Length known; /* the axis's, when it was last looked at */
    Rd6LengthUnit shown_unit;
    double shown_travel;
    Rd6LengthUnit travel_unit; /* which `shown_travel` is in, also while pulses are shown */
    gboolean showing, typed;
};

RD6_DEFINE_WIDGET(Rd6ParamDisplayBar, rd6_param_display_bar, RD6_TYPE_PAGE)

static void show(Rd6ParamDisplayBar *self)
{
    if (self->shown_unit != RD6_LENGTH_PULSES)
        self->travel_unit = self->shown_unit;

    self->showing = TRUE;
    gtk_drop_down_set_selected(self->unit, self->shown_unit);
    rd6_param_show_text(self->travel,
                        self->shown_travel > 0 ? rd6_decimal_text(self->shown_travel, 8).text : "");
    rd6_widget_set_class(self->travel, "error", !(self->shown_travel > 0));
    gtk_widget_set_visible(self->travel_box, self->shown_unit != RD6_LENGTH_PULSES);
    self->showing = self->typed = FALSE;
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParamDisplayBar *self = RD6_PARAM_DISPLAY_BAR(page);
    Rd6Length travel = snapshot->axis.label.travel_per_turn;

    if (rd6_context_get_title(self->context) != NULL)
        rd6_control_set_reason(self, _("The machine file gives the mechanics of this axis."));
    else
        rd6_control_needs(self, snapshot, RD6_NEED_PARAMS);
    if (travel.unit == self->known.unit && travel.value == self->known.value)
        return;
    self->known = travel;
    /* A unit of length that was chosen here stays while its travel is yet to be typed. */
    if (rd6_travel_is_known(travel) || self->shown_travel > 0)
        self->shown_unit = travel.unit;
    if (rd6_travel_is_known(travel))
        self->shown_travel = travel.value;
    show(self);
}

/* 0 where the travel in one unit tells nothing about the other: the window then stays in pulses. */
static double convert(double travel, Rd6LengthUnit from, Rd6LengthUnit to)
{
    Rd6Length length = rd6_length_in((Rd6Length){from, travel}, to);

    return length.unit == to || to == RD6_LENGTH_PULSES ? length.value : 0;
}

static void choose(Rd6ParamDisplayBar *self, Rd6LengthUnit unit, double travel)
{
    self->shown_unit = unit;
    self->shown_travel = travel;
    show(self);
    rd6_context_set_travel(self->context, travel > 0 ? (Rd6Length){unit, travel} : RD6_NO_TRAVEL);
}

static void on_unit_chosen(Rd6ParamDisplayBar *self)
{
    Rd6LengthUnit unit = gtk_drop_down_get_selected(self->unit);

    if (!self->showing) {
        choose(self, unit, convert(self->shown_travel, self->travel_unit, unit));
    }
}

static void on_typed(Rd6ParamDisplayBar *self)
{
    self->typed = TRUE;
}

static void on_travel_entered(Rd6ParamDisplayBar *self)
{
    double travel = 0;

    if (!self->typed || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    if (rd6_parse_decimal(gtk_editable_get_text(self->travel), &travel, NULL) &&
        rd6_travel_check((Rd6Length){self->shown_unit, travel}, NULL)) {
        choose(self, self->shown_unit, travel);
    } else {
        rd6_context_toast(self->context, "%s", _("The travel per turn must be a number above 0."));
        show(self);
    }
}

static void rd6_param_display_bar_class_init(Rd6ParamDisplayBarClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
}

static void add_travel(Rd6ParamDisplayBar *self, GtkWidget *box)
{
    const char *meaning = _("How far the axis travels in one turn of the unit's shaft");
    GtkEventController *focus = gtk_event_controller_focus_new();

    self->travel_box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    gtk_box_append(GTK_BOX(box), self->travel_box);
    rd6_param_add_label(self->travel_box, _("One turn is"), "dim-label", 1, 1);
    self->travel = rd6_param_add_entry(self->travel_box, "travel_per_turn", meaning);
    g_object_set(self->travel, "width-request", 100, "tooltip-text", meaning, NULL);
    gtk_widget_add_controller(GTK_WIDGET(self->travel), focus);
    g_signal_connect_swapped(self->travel, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(self->travel, "activate", G_CALLBACK(on_travel_entered), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_travel_entered), self);
}

static void setup(Rd6ParamDisplayBar *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    const char *symbols[RD6_N_LENGTH_UNITS + 1] = {NULL};
    GtkLabel *title = rd6_param_add_label(box, _("Positions in"), "dim-label", 1, 1);

    gtk_label_set_ellipsize(title, PANGO_ELLIPSIZE_END);
    for (Rd6LengthUnit unit = 0; unit < RD6_N_LENGTH_UNITS; unit++)
        symbols[unit] = rd6_length_unit_symbol(unit);
    self->unit = GTK_DROP_DOWN(gtk_drop_down_new_from_strings(symbols));
    g_object_set(self->unit, "name", "display_unit", "tooltip-text",
                 _("It is kept for this axis. Nothing is written to the unit."), NULL);
    rd6_control_set_name(self->unit, _("Positions in"));
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->unit));
    add_travel(self, box);
    g_object_set(self, "child", box, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
    show(self);
    g_signal_connect_swapped(self->unit, "notify::selected", G_CALLBACK(on_unit_chosen), self);
}
