#include "unit/worker.h"

#include "base/error.h"
#include "base/i18n.h"
#include "unit/unit-private.h"

#define IDLE_US RD6_MS(10)

typedef struct {
    Rd6Work work; /* NULL ends the thread */
    gpointer data;
} Item;

struct Rd6Worker {
    GThread *thread;
    GAsyncQueue *items;
    GPtrArray *units; /* the thread's */
};

static Rd6Bus *find_bus(Rd6Worker *worker)
{
    for (guint i = 0; i < worker->units->len; i++) {
        const Rd6Unit *unit = worker->units->pdata[i];
        if (unit->channel.bus != NULL)
            return unit->channel.bus;
    }
    return NULL;
}

static void turn(Item *item, GQueue *waiting)
{
    if (item->work(item->data))
        g_queue_push_tail(waiting, item);
    else
        g_free(item);
}

static gpointer run_thread(gpointer data)
{
    Rd6Worker *worker = data;
    GQueue waiting = G_QUEUE_INIT;

    for (;;) {
        gboolean idle = find_bus(worker) == NULL && g_queue_is_empty(&waiting);
        Item *next = idle ? g_async_queue_pop(worker->items) : g_async_queue_try_pop(worker->items);
        if (next != NULL && next->work == NULL) {
            g_free(next);
            return NULL;
        }

        /* Those that wait learn of an ending before new work can change the state again. */
        for (guint count = waiting.length; count > 0; count--)
            turn(g_queue_pop_head(&waiting), &waiting);
        if (next != NULL)
            turn(next, &waiting);
        if (find_bus(worker) != NULL)
            rd6_bus_poll(find_bus(worker));
        else if (!g_queue_is_empty(&waiting))
            g_usleep(IDLE_US);
    }
}

Rd6Worker *rd6_worker_new(void)
{
    Rd6Worker *worker = g_atomic_rc_box_new(Rd6Worker);

    worker->items = g_async_queue_new();
    worker->units = g_ptr_array_new();
    worker->thread = g_thread_new("rd6-bus", run_thread, worker);
    return worker;
}

Rd6Worker *rd6_worker_ref(Rd6Worker *worker)
{
    return g_atomic_rc_box_acquire(worker);
}

static void worker_clear(gpointer data)
{
    Rd6Worker *worker = data;

    rd6_worker_push(worker, NULL, NULL);
    g_thread_join(worker->thread);
    g_async_queue_unref(worker->items);
    g_ptr_array_unref(worker->units);
}

void rd6_worker_unref(Rd6Worker *worker)
{
    g_atomic_rc_box_release_full(worker, worker_clear);
}

void rd6_worker_push(Rd6Worker *worker, Rd6Work work, gpointer data)
{
    g_async_queue_push(worker->items, g_memdup2(&(Item){work, data}, sizeof(Item)));
}

typedef struct {
    Rd6Worker *worker;
    Rd6Unit *unit;
    GAsyncQueue *done; /* of a removal */
} Change;

static gboolean change_units(gpointer data)
{
    g_autofree Change *change = data;

    if (change->done == NULL) {
        g_ptr_array_add(change->worker->units, change->unit);
        return FALSE;
    }
    rd6_unit_disconnect(change->unit, NULL);
    g_ptr_array_remove(change->worker->units, change->unit);
    g_async_queue_push(change->done, change->unit);
    g_async_queue_unref(change->done);
    return FALSE;
}

void rd6_worker_add(Rd6Worker *worker, Rd6Unit *unit)
{
    rd6_worker_push(worker, change_units, g_memdup2(&(Change){worker, unit}, sizeof(Change)));
}

void rd6_worker_remove(Rd6Worker *worker, Rd6Unit *unit)
{
    g_autoptr(GAsyncQueue) done = g_async_queue_new();
    Change change = {worker, unit, g_async_queue_ref(done)};

    rd6_worker_push(worker, change_units, g_memdup2(&change, sizeof change));
    g_async_queue_pop(done);
}

gboolean rd6_worker_connect(Rd6Worker *worker, Rd6Unit *unit, Rd6Connector *connector,
                            const Rd6Settings *settings, GError **error)
{
    rd6_unit_disconnect(unit, NULL);

    Rd6Bus *bus = find_bus(worker);
    if (bus == NULL)
        return rd6_unit_connect(unit, connector, settings, error);

    g_autofree char *used = rd6_settings_describe(rd6_bus_get_settings(bus));
    g_autofree char *wanted = rd6_settings_describe(settings);
    if (g_str_equal(rd6_bus_get_port(bus), rd6_connector_get_name(connector)) &&
        g_str_equal(used, wanted))
        return rd6_unit_join(unit, bus, settings->node, error);
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("Other axes are connected on %s at %s. Disconnect them before you choose "
                      "another port or other settings."),
                    rd6_bus_get_port(bus), used);
}

void rd6_worker_disconnect_all(Rd6Worker *worker)
{
    for (guint i = 0; i < worker->units->len; i++)
        rd6_unit_request_stop(worker->units->pdata[i]);
    for (guint i = 0; i < worker->units->len; i++)
        rd6_unit_disconnect(worker->units->pdata[i], NULL);
}
