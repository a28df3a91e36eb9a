#include "gui/demo.h"

#include "base/i18n.h"
#include "sim/twins.h"
#include "unit/protocols.h"

typedef struct {
    const char *action;
    const char *label;
    const char *begin, *end; /* the simulator's commands */
    gboolean on_line;
    Rd6Abilities abilities;
} LastingFault;

static const LastingFault lasting_faults[] = {
    {"demo-jam", N_("Jam the Axis"), "jam on", "jam off", FALSE, RD6_CAN_MOVE},
    {"demo-cable", N_("Pull the Cable"), "cable out", "cable in", FALSE},
    {"demo-adapter", N_("Unplug the Adapter"), "adapter out", "adapter in", FALSE},
    {"demo-noise", N_("Noisy Line"), "noise 15", "noise 0", TRUE},
    {"demo-echo", N_("Echoing Adapter"), "echo on", "echo off", TRUE},
    {"demo-bursts", N_("Replies in Bursts"), "bursts 16", "bursts 0", TRUE},
    {"demo-delay", N_("Slow Unit"), "delay 100", "delay 0", TRUE},
};

static const Rd6SimEvent passing_faults[] = {
    {N_("Lost Request"), "fault drop-request"},
    {N_("Lost Reply"), "fault drop-reply"},
    {N_("Late Reply"), "fault late"},
    {N_("Bad CRC"), "fault crc"},
    {N_("Short Reply"), "fault short"},
    {N_("Stray Byte"), "fault stray-before"},
    {N_("Reply From Another Node"), "fault other-node"},
    {N_("Exception Reply"), "fault exception"},
};

static void tell_sim(Rd6Workspace *workspace, const char *command)
{
    Rd6Sim *sim = rd6_workspace_get_sim(workspace);
    g_autoptr(GError) error = NULL;

    if (sim != NULL && !rd6_sim_command(sim, command, &error))
        rd6_workspace_toast(workspace, error->message);
}

/* In a machine, a unit's fault is that of the axis on the screen. The line's take no node. */
static void cause_fault(Rd6Workspace *workspace, const char *command)
{
    Rd6Sim *sim = rd6_workspace_get_sim(workspace);
    g_autofree char *for_subject =
        g_strdup_printf("node %u %s", rd6_workspace_get_line_settings(workspace)->node, command);

    if (sim == NULL || !rd6_workspace_has_machine(workspace) ||
        !rd6_sim_command(sim, for_subject, NULL))
        tell_sim(workspace, command);
}

static void on_toggled(GSimpleAction *action, GVariant *state, gpointer workspace)
{
    const LastingFault *fault = lasting_faults;

    while (!g_str_equal(fault->action, g_action_get_name(G_ACTION(action))))
        fault++;
    g_simple_action_set_state(action, state);
    if (g_variant_get_boolean(state))
        cause_fault(workspace, fault->begin);
    else
        tell_sim(workspace, fault->end);
}

static void on_command(GSimpleAction *action, GVariant *command, gpointer workspace)
{
    cause_fault(workspace, g_variant_get_string(command, NULL));
}

static void on_clear(GSimpleAction *action, GVariant *parameter, gpointer workspace)
{
    rd6_demo_forget_faults();
    tell_sim(workspace, "clear");
}

void rd6_demo_add_actions(GActionMap *application, Rd6Workspace *workspace)
{
    static const GActionEntry actions[] = {{"demo", on_command, "s"}, {"demo-clear", on_clear}};

    g_action_map_add_action_entries(application, actions, G_N_ELEMENTS(actions), workspace);
    for (gsize i = 0; i < G_N_ELEMENTS(lasting_faults); i++) {
        GActionEntry toggle = {lasting_faults[i].action, NULL, NULL, "false", on_toggled};
        g_action_map_add_action_entries(application, &toggle, 1, workspace);
    }
}

void rd6_demo_forget_faults(void)
{
    GActionMap *application = G_ACTION_MAP(g_application_get_default());

    for (gsize i = 0; i < G_N_ELEMENTS(lasting_faults); i++) {
        GAction *action = g_action_map_lookup_action(application, lasting_faults[i].action);
        g_simple_action_set_state(G_SIMPLE_ACTION(action), g_variant_new_boolean(FALSE));
    }
}

static void append_command(GMenu *menu, const char *label, const char *command)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

    g_menu_item_set_action_and_target(item, "app.demo", "s", command);
    g_menu_append_item(menu, item);
}

/* The section belongs to `menu`. */
static GMenu *append_section(GMenu *menu)
{
    g_autoptr(GMenu) section = g_menu_new();

    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
    return section;
}

static void append_lasting_faults(GMenu *menu, gboolean on_line, const Rd6Model *model)
{
    for (gsize i = 0; i < G_N_ELEMENTS(lasting_faults); i++) {
        g_autofree char *action = g_strconcat("app.", lasting_faults[i].action, NULL);
        if (lasting_faults[i].on_line == on_line &&
            rd6_model_can(model, lasting_faults[i].abilities, NULL))
            g_menu_append(menu, _(lasting_faults[i].label), action);
    }
}

static GMenuModel *new_alarm_menu(const Rd6Model *model)
{
    GMenu *menu = g_menu_new();

    for (const Rd6Bit *bit = model->alarms; bit->mask != 0; bit++) {
        g_autofree char *command = g_strconcat("alarm ", bit->key, NULL);
        append_command(menu, _(bit->label), command);
    }
    return G_MENU_MODEL(menu);
}

static GMenuModel *new_line_menu(const Rd6Model *model)
{
    GMenu *menu = g_menu_new();

    append_lasting_faults(append_section(menu), TRUE, model);
    GMenu *once = append_section(menu);
    for (gsize i = 0; i < G_N_ELEMENTS(passing_faults); i++)
        append_command(once, _(passing_faults[i].label), passing_faults[i].command);
    return G_MENU_MODEL(menu);
}

GMenuModel *rd6_demo_new_menu(const Rd6Model *model)
{
    GMenu *menu = g_menu_new();
    const Rd6SimTwin *twin = rd6_sim_twin(rd6_protocol_for(model, NULL, NULL)->id);
    g_autoptr(GMenuModel) alarms = new_alarm_menu(model);
    g_autoptr(GMenuModel) line = new_line_menu(model);

    append_lasting_faults(append_section(menu), FALSE, model);
    GMenu *once = append_section(menu);
    for (const Rd6SimEvent *event = twin->events; event->label != NULL; event++)
        append_command(once, _(event->label), event->command);
    if (twin->takes_alarms)
        g_menu_append_submenu(once, _("Raise an Alarm"), alarms);
    g_menu_append_submenu(once, _("Line Faults"), line);
    g_menu_append(append_section(menu), _("End All Faults"), "app.demo-clear");
    return G_MENU_MODEL(menu);
}
