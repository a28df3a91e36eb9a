#include "sim/dp-slave.h"
#include "sim/sim-private.h"

Rd6Sim *rd6_sim_new(Rd6Clock *clock, const guint8 *nodes, gsize count, Rd6InterfaceCode code)
{
    g_return_val_if_fail(count > 0, NULL);

    Rd6Sim *sim = g_atomic_rc_box_new0(Rd6Sim);
    sim->clock = clock;
    g_mutex_init(&sim->mutex);
    rd6_sim_wire_init(&sim->wire, nodes, count, code, rd6_clock_now_us(clock));
    return sim;
}

Rd6Sim *rd6_sim_new_demo(Rd6Clock *clock)
{
    Rd6Sim *sim = rd6_sim_new(clock, (const guint8[]){1}, 1, RD6_INTERFACE_PROFIBUS);

    sim->wire.units[0].boot.fitted = sim->wire.units[0].boot.loses_params = TRUE;
    return sim;
}

Rd6Sim *rd6_sim_ref(Rd6Sim *sim)
{
    return g_atomic_rc_box_acquire(sim);
}

static void sim_clear(gpointer data)
{
    Rd6Sim *sim = data;

    rd6_sim_wire_clear(&sim->wire);
    g_mutex_clear(&sim->mutex);
}

void rd6_sim_unref(Rd6Sim *sim)
{
    g_atomic_rc_box_release_full(sim, sim_clear);
}

gint64 rd6_sim_lock(Rd6Sim *sim)
{
    g_mutex_lock(&sim->mutex);

    gint64 now_us = rd6_clock_now_us(sim->clock);
    rd6_sim_wire_advance(&sim->wire, now_us);
    return now_us;
}

void rd6_sim_unlock(Rd6Sim *sim)
{
    g_mutex_unlock(&sim->mutex);
}

gboolean rd6_sim_has_node(Rd6Sim *sim, guint node)
{
    rd6_sim_lock(sim);

    gboolean found = rd6_sim_wire_find(&sim->wire, node) != NULL;
    rd6_sim_unlock(sim);
    return found;
}

Rd6SimTruth rd6_sim_inspect(Rd6Sim *sim, guint node)
{
    g_return_val_if_fail(rd6_sim_has_node(sim, node), (Rd6SimTruth){0});

    gint64 now_us = rd6_sim_lock(sim);
    Rd6SimUnit *unit = rd6_sim_wire_find(&sim->wire, node);
    rd6_sim_advance(unit, now_us);

    Rd6SimTruth truth = rd6_sim_unit_truth(unit);
    rd6_sim_unlock(sim);
    return truth;
}

GBytes *rd6_sim_copy_image(Rd6Sim *sim, guint node)
{
    g_return_val_if_fail(rd6_sim_has_node(sim, node), NULL);
    rd6_sim_lock(sim);

    const GByteArray *flash = rd6_sim_wire_find(&sim->wire, node)->boot.flash;
    GBytes *image = g_bytes_new(flash->data, flash->len);
    rd6_sim_unlock(sim);
    return image;
}
