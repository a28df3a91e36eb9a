#include "gui/machine/demo-machine.h"

#include "base/i18n.h"

static const char *const formats[] = {N_("Small carton"), N_("Medium carton"), N_("Large carton")};

static const struct {
    const char *name, *travel_per_turn;
    guint order;
    const char *targets[G_N_ELEMENTS(formats)];
} axes[] = {
    {N_("Left guide"), "5 mm", 1, {"20 mm", "45 mm", "80 mm"}},
    {N_("Right guide"), "5 mm", 1, {"-20 mm", "-45 mm", "-80 mm"}},
    {N_("Top belt"), "4 mm", 2, {"12.5 mm", "40 mm", "62.5 mm"}},
    {N_("End stop"), "10 mm", 2, {"35 mm", "90 mm", "150 mm"}},
    {N_("Glue head"), "2 mm", 3, {"8 mm", "18 mm", "30 mm"}},
    {N_("Label arm"), "18 deg", 3, {"45 deg", "90 deg", "135 deg"}},
};

Rd6Machine *rd6_demo_machine_new(const char *path)
{
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "[machine]\nformat=%d\nname=%s\nbaud=115200\n", RD6_MACHINE_FORMAT,
                    _("Carton packer"));
    for (guint i = 0; i < G_N_ELEMENTS(axes); i++) {
        g_string_append_printf(text, "\n[axis %s]\nnode=%u\ntravel-per-turn=%s\norder=%u\n",
                               _(axes[i].name), i + 1, axes[i].travel_per_turn, axes[i].order);
    }
    for (guint format = 0; format < G_N_ELEMENTS(formats); format++) {
        g_string_append_printf(text, "\n[recipe %s]\n", _(formats[format]));
        for (guint i = 0; i < G_N_ELEMENTS(axes); i++)
            g_string_append_printf(text, "%s=%s\n", _(axes[i].name), axes[i].targets[format]);
    }
    return rd6_machine_parse(path, text->str, NULL, NULL);
}

Rd6Sim *rd6_demo_machine_new_sim(const Rd6Machine *machine)
{
    guint8 nodes[G_N_ELEMENTS(axes)];

    for (guint i = 0; i < G_N_ELEMENTS(nodes); i++)
        nodes[i] = (guint8)machine->axes[i].node;

    Rd6Sim *sim = rd6_sim_new(rd6_clock_real(), nodes, G_N_ELEMENTS(nodes), RD6_INTERFACE_MODBUS);
    rd6_sim_command(sim, "line 115200 even", NULL);
    rd6_sim_command(sim, "parameter positive-delta 8192000", NULL);
    rd6_sim_command(sim, "parameter negative-delta 8192000", NULL);
    /* Slowly enough to watch. */
    rd6_sim_command(sim, "parameter work-speed 500", NULL);
    return sim;
}
