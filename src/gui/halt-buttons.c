#include "gui/halt-buttons.h"

#include "gui/units.h"

struct _Rd6HaltButtons {
    GtkBox parent_instance;
    Rd6Context *context;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6HaltButtons, rd6_halt_buttons, GTK_TYPE_BOX)

static void halt(Rd6HaltButtons *self, gboolean emergency)
{
    g_autoptr(GError) error = NULL;

    if (!rd6_context_halt(self->context, emergency, &error))
        rd6_context_toast(self->context, "%s", error->message);
}

static void on_stop(Rd6HaltButtons *self)
{
    halt(self, FALSE);
}

static void on_emergency(Rd6HaltButtons *self)
{
    halt(self, TRUE);
}

/* The press has already acted, so the button must not act again on the release. */
static void on_pressed(GtkGesture *gesture)
{
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
}

static void rd6_halt_buttons_class_init(Rd6HaltButtonsClass *class)
{
    RD6_SET_TEMPLATE(class, "halt-buttons");
    RD6_BIND_CALLBACKS(class, on_stop, on_emergency);
}

static void setup(Rd6HaltButtons *self)
{
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());

    gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
    g_signal_connect(click, "pressed", G_CALLBACK(on_pressed), NULL);
    gtk_widget_add_controller(GTK_WIDGET(self), click);
}

static void show_while_connected(Rd6HaltButtons *self)
{
    Rd6Workspace *workspace = rd6_context_get_workspace(self->context);

    gtk_widget_set_visible(GTK_WIDGET(self),
                           rd6_units_any_connected(workspace) && rd6_units_any_axis(workspace));
}

GtkWidget *rd6_halt_buttons_new_for_dialog(Rd6Context *context)
{
    /* Without the focus, so that Enter and Tab stay the dialog's. Esc and F12 work there too. */
    Rd6HaltButtons *self =
        g_object_new(RD6_TYPE_HALT_BUTTONS, "can-focus", FALSE, "halign", GTK_ALIGN_START, NULL);

    rd6_context_give(context, self);
    rd6_signal_connect(rd6_context_get_workspace(context), "unit-changed", show_while_connected,
                       self);
    show_while_connected(self);
    return GTK_WIDGET(self);
}
