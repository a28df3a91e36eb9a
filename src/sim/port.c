/* The simulated line as a port in this process. */
#include "base/error.h"
#include "base/i18n.h"
#include "sim/sim-private.h"

/* How soon a waiting read notices that another thread has pulled the adapter. */
#define LOOK_AGAIN_US RD6_MS(50)

typedef struct {
    Rd6Port parent;
    Rd6Sim *sim;
    Rd6SimMaster master;
    guint unpluggings;
} SimPort;

static gboolean fail_unplugged(GError **error)
{
    return rd6_fail(error, RD6_ERROR_PORT, _("The simulated adapter is unplugged."));
}

static gboolean port_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    SimPort *self = (SimPort *)port;
    gint64 now_us = rd6_sim_lock(self->sim);
    gboolean plugged = self->unpluggings == self->sim->unpluggings;

    if (plugged)
        rd6_sim_wire_send(&self->sim->wire, &self->master, bytes, count, now_us);
    rd6_sim_unlock(self->sim);
    return plugged || fail_unplugged(error);
}

static gssize port_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                        GError **error)
{
    SimPort *self = (SimPort *)port;
    Rd6Sim *sim = self->sim;

    while (TRUE) {
        gint64 now_us = rd6_sim_lock(sim);
        gboolean plugged = self->unpluggings == sim->unpluggings;
        gsize count = plugged ? rd6_sim_adapter_take(&sim->wire.adapter, bytes, room, now_us) : 0;
        gint64 wake_us = MIN(rd6_sim_wire_next_us(&sim->wire), deadline_us);
        rd6_sim_unlock(sim);

        if (!plugged) {
            fail_unplugged(error);
            return -1;
        }
        if (count > 0 || room == 0 || now_us >= deadline_us)
            return (gssize)count;
        if (sim->clock == rd6_clock_real())
            wake_us = MIN(wake_us, now_us + LOOK_AGAIN_US);
        rd6_clock_sleep_until(sim->clock, wake_us);
    }
}

static void port_close(Rd6Port *port)
{
    rd6_sim_unref(((SimPort *)port)->sim);
    g_free(port);
}

static Rd6Port *port_open(gpointer data, const Rd6Settings *settings, GError **error)
{
    static const Rd6PortOps ops = {.write = port_write, .read = port_read, .close = port_close};
    Rd6Sim *sim = data;
    gint64 now_us = rd6_sim_lock(sim);
    gboolean plugged = !sim->adapter_out;
    guint unpluggings = sim->unpluggings;
    guint8 missed[64];

    Rd6SimMaster master = {settings->baud, RD6_SIM_PARITY_BIT(settings->parity),
                           settings->stop_bits};
    if (settings->protocol == RD6_PROTOCOL_PROFIBUS)
        rd6_sim_wire_set_master(&sim->wire, &master);
    while (rd6_sim_adapter_take(&sim->wire.adapter, missed, sizeof missed, now_us) > 0)
        continue;
    rd6_sim_unlock(sim);
    if (!plugged) {
        fail_unplugged(error);
        return NULL;
    }

    SimPort *self = g_new(SimPort, 1);
    *self = (SimPort){
        .parent.ops = &ops,
        .sim = rd6_sim_ref(sim),
        .master = master,
        .unpluggings = unpluggings,
    };
    return &self->parent;
}

Rd6Connector *rd6_sim_connector_new(Rd6Sim *sim)
{
    return rd6_connector_new(_("Simulator"), sim->clock, port_open, rd6_sim_ref(sim),
                             (GDestroyNotify)rd6_sim_unref);
}
