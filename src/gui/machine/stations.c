#include "gui/machine/stations.h"

typedef gboolean (*Match)(Rd6Station *station, const Rd6Machine *machine, guint axis);

static Rd6Station *find(const GPtrArray *const lists[2], Match match, const Rd6Machine *machine,
                        guint axis)
{
    for (guint list = 0; list < 2; list++) {
        for (guint i = 0; i < lists[list]->len; i++) {
            if (match(lists[list]->pdata[i], machine, axis))
                return lists[list]->pdata[i];
        }
    }
    return NULL;
}

GPtrArray *rd6_stations_new(Rd6Workspace *workspace, const Rd6Machine *machine,
                            const GPtrArray *old, gboolean adopt)
{
    GPtrArray *stations = g_ptr_array_new_with_free_func(g_object_unref);
    const GPtrArray *const lists[2] = {old, stations};

    for (guint axis = 0; machine != NULL && axis < machine->n_axes; axis++) {
        Rd6Station *same = find(lists, rd6_station_serves, machine, axis);
        Rd6Station *beside = find(lists, rd6_station_is_on_port, machine, axis);
        gboolean adopts = adopt && !machine->axes[axis].has_fingerprint;
        g_ptr_array_add(stations, same != NULL
                                      ? g_object_ref(same)
                                      : rd6_station_new(workspace, machine, axis, beside, adopts));
    }
    return stations;
}

gboolean rd6_stations_is_first(const GPtrArray *stations, guint axis)
{
    guint first = 0;

    while (stations->pdata[first] != stations->pdata[axis])
        first++;
    return first == axis;
}

GPtrArray *rd6_stations_list_unused(const GPtrArray *stations, const Rd6Machine *machine)
{
    GPtrArray *contexts = g_ptr_array_new();

    for (guint i = 0; i < stations->len; i++) {
        gboolean serves = FALSE;
        for (guint axis = 0; machine != NULL && axis < machine->n_axes; axis++)
            serves |= rd6_station_serves(stations->pdata[i], machine, axis);
        if (!serves && rd6_stations_is_first(stations, i))
            g_ptr_array_add(contexts, rd6_station_get_state(stations->pdata[i])->context);
    }
    return contexts;
}

guint rd6_stations_find(const GPtrArray *stations, Rd6Context *context)
{
    for (guint axis = 0; axis < stations->len; axis++) {
        if (rd6_station_get_state(stations->pdata[axis])->context == context)
            return axis;
    }
    return RD6_NO_AXIS;
}

guint rd6_stations_find_present(const GPtrArray *stations, Rd6Context *context)
{
    guint axis = rd6_stations_find(stations, context);

    return axis != RD6_NO_AXIS ? rd6_station_get_state(stations->pdata[axis])->present : axis;
}

const Rd6Snapshot **rd6_stations_look(const GPtrArray *stations)
{
    const Rd6Snapshot **state = g_new0(const Rd6Snapshot *, stations->len + 1);

    for (guint axis = 0; axis < stations->len; axis++) {
        const Rd6StationState *station = rd6_station_get_state(stations->pdata[axis]);
        if (station->present == axis)
            state[axis] = rd6_context_get_snapshot(station->context);
    }
    return state;
}

void rd6_stations_end_visits(const GPtrArray *stations, const Rd6Machine *machine)
{
    for (guint axis = 0; axis < stations->len; axis++)
        rd6_station_end_visit(stations->pdata[axis], machine);
}
