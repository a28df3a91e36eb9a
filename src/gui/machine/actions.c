#include "gui/machine/actions.h"

#include "gui/machine/opening.h"

static void on_make(GSimpleAction *action, GVariant *parameter, gpointer workspace)
{
    rd6_machine_make(rd6_machine_model_get(workspace));
}

static void on_close(GSimpleAction *action, GVariant *parameter, gpointer workspace)
{
    rd6_machine_close(rd6_machine_model_get(workspace));
}

static void on_axis(GSimpleAction *action, GVariant *axis, gpointer workspace)
{
    Rd6MachineModel *model = rd6_machine_model_get(workspace);
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;

    if (machine != NULL && g_variant_get_uint32(axis) < machine->n_axes)
        rd6_machine_model_set_subject(model, g_variant_get_uint32(axis));
}

void rd6_machine_add_actions(GActionMap *application, Rd6Workspace *workspace)
{
    static const GActionEntry actions[] = {
        {"machine-make", on_make}, {"machine-close", on_close}, {"machine-axis", on_axis, "u"}};

    g_action_map_add_action_entries(application, actions, G_N_ELEMENTS(actions), workspace);
}

GMenuModel *rd6_machine_new_axis_menu(Rd6Workspace *workspace)
{
    Rd6MachineModel *model = rd6_machine_model_get(workspace);
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);
    GMenu *menu = g_menu_new();

    for (guint axis = 0; machine != NULL && axis < machine->n_axes; axis++) {
        g_autoptr(GString) label = g_string_new(machine->axes[axis].name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "app.machine-axis", "u", axis);
        if (state[axis] != NULL)
            g_menu_append_item(menu, item);
    }
    return G_MENU_MODEL(menu);
}
