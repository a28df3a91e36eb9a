#include "machine/fleet.h"

#include "base/error.h"
#include "base/i18n.h"
#include "journal/journal.h"
#include "machine/halt.h"
#include "machine/lanes.h"

#include <stdatomic.h>

/* One node of one line. */
typedef struct {
    Rd6Fleet *fleet;
    guint home; /* the first wanted axis at this node */
    gboolean is_named;
    Rd6Unit *unit;
    Rd6Journal *journal; /* may be NULL */
    guint job_axis;      /* for which the present job runs */
    gboolean working;
    GError *error;
} Slot;

typedef Rd6JobResult (*SlotJob)(Slot *slot, gpointer data, GError **error);

typedef struct {
    Rd6Fleet *fleet;
    Rd6Bus *bus;
    Rd6Clock *clock;
    GPtrArray *slots;
} Port;

struct Rd6Fleet {
    Rd6Machine *machine;
    Port *ports;
    Slot *slots;
    guint n_slots;
    const Rd6Snapshot **state;
    Rd6FleetObserver observer;
    GMutex observer_mutex;
    atomic_bool stopped;
    SlotJob job;
    gpointer job_data;
};

static guint axis_of(const Slot *slot)
{
    const Rd6Machine *machine = slot->fleet->machine;
    guint recognized =
        rd6_machine_recognize(machine, slot->home, rd6_unit_get_snapshot(slot->unit));

    if (!slot->is_named)
        return recognized;
    /* The user's word does not count against the fingerprint of another axis. */
    return recognized == RD6_NO_AXIS || recognized == slot->home ? slot->home : RD6_NO_AXIS;
}

#define PASS_ON(name, Type)                                                                        \
    static void on_##name(const Type *news, gpointer data)                                         \
    {                                                                                              \
        Rd6Fleet *fleet = ((Slot *)data)->fleet;                                                   \
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fleet->observer_mutex);               \
                                                                                                   \
        if (fleet->observer.name != NULL)                                                          \
            fleet->observer.name(axis_of(data), news, fleet->observer.data);                       \
    }

PASS_ON(frame, Rd6Frame)
PASS_ON(reading, Rd6Snapshot)
PASS_ON(event, Rd6Event)
PASS_ON(changed, Rd6Snapshot)

static void keep_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    const Slot *slot = data;

    if (slot->journal != NULL)
        rd6_journal_add_reading(slot->journal, snapshot);
    on_reading(snapshot, data);
}

static void keep_event(const Rd6Event *event, gpointer data)
{
    const Slot *slot = data;

    if (slot->journal != NULL)
        rd6_journal_add_event(slot->journal, event);
    on_event(event, data);
}

void rd6_fleet_keep_journals(Rd6Fleet *fleet, const char *folder)
{
    for (Slot *slot = fleet->slots; slot < fleet->slots + fleet->n_slots; slot++)
        slot->journal = rd6_journal_new(folder, rd6_unit_get_clock(slot->unit));
}

gboolean rd6_fleet_check_journals(Rd6Fleet *fleet, gboolean wait, GError **error)
{
    gboolean is_well = TRUE;

    for (Slot *slot = fleet->slots; slot < fleet->slots + fleet->n_slots; slot++) {
        if (slot->journal != NULL)
            is_well &= rd6_journal_check(slot->journal, wait, is_well ? error : NULL);
    }
    return is_well;
}

static void add_axis(Rd6Fleet *fleet, guint axis, gboolean may_be_named)
{
    const Rd6MachineAxis *described = &fleet->machine->axes[axis];

    for (guint i = 0; i < fleet->n_slots; i++) {
        if (rd6_machine_share_cable(fleet->machine, fleet->slots[i].home, axis)) {
            fleet->slots[i].is_named = FALSE;
            return;
        }
    }

    Slot *slot = &fleet->slots[fleet->n_slots++];
    *slot = (Slot){fleet, axis, may_be_named};
    slot->unit = rd6_unit_new(fleet->ports[described->line].clock,
                              &(Rd6Observer){on_frame, keep_reading, keep_event, on_changed, slot});
    rd6_unit_set_model(slot->unit, described->model,
                       fleet->machine->lines[described->line].protocol);
    g_ptr_array_add(fleet->ports[described->line].slots, slot);
}

Rd6Fleet *rd6_fleet_new(Rd6Machine *machine, const Rd6FleetLine *lines, const gboolean *wanted,
                        const Rd6FleetObserver *observer)
{
    Rd6Fleet *fleet = g_new0(Rd6Fleet, 1);

    fleet->machine = rd6_machine_ref(machine);
    fleet->ports = g_new(Port, machine->n_lines);
    fleet->slots = g_new(Slot, machine->n_axes);
    fleet->state = g_new(const Rd6Snapshot *, machine->n_axes);
    if (observer != NULL)
        fleet->observer = *observer;
    g_mutex_init(&fleet->observer_mutex);
    for (guint i = 0; i < machine->n_lines; i++)
        fleet->ports[i] = (Port){
            fleet, rd6_bus_new(machine->lines[i].protocol, lines[i].connector, &lines[i].settings),
            rd6_connector_get_clock(lines[i].connector), .slots = g_ptr_array_new()};
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (wanted == NULL || wanted[axis])
            add_axis(fleet, axis, wanted != NULL);
    }
    return fleet;
}

Rd6Unit *rd6_fleet_get_unit(Rd6Fleet *fleet, guint axis)
{
    for (guint i = 0; i < fleet->n_slots; i++) {
        if (rd6_machine_share_cable(fleet->machine, fleet->slots[i].home, axis))
            return fleet->slots[i].unit;
    }
    return NULL;
}

void rd6_fleet_free(Rd6Fleet *fleet)
{
    rd6_fleet_request_stop(fleet);
    for (guint i = 0; i < fleet->n_slots; i++)
        rd6_unit_free(fleet->slots[i].unit);
    for (guint i = 0; i < fleet->n_slots; i++)
        g_clear_pointer(&fleet->slots[i].journal, rd6_journal_free);
    for (guint i = 0; i < fleet->machine->n_lines; i++) {
        rd6_bus_unref(fleet->ports[i].bus);
        g_ptr_array_unref(fleet->ports[i].slots);
    }
    g_mutex_clear(&fleet->observer_mutex);
    rd6_machine_unref(fleet->machine);
    g_free(fleet->state);
    g_free(fleet->slots);
    g_free(fleet->ports);
    g_free(fleet);
}

Rd6MachineState rd6_fleet_get_state(Rd6Fleet *fleet)
{
    for (guint axis = 0; axis < fleet->machine->n_axes; axis++)
        fleet->state[axis] = NULL;
    for (guint i = 0; i < fleet->n_slots; i++) {
        guint axis = axis_of(&fleet->slots[i]);
        if (axis != RD6_NO_AXIS)
            fleet->state[axis] = rd6_unit_get_snapshot(fleet->slots[i].unit);
    }
    return fleet->state;
}

void rd6_fleet_request_stop(Rd6Fleet *fleet)
{
    atomic_store(&fleet->stopped, TRUE);
    for (guint i = 0; i < fleet->n_slots; i++)
        rd6_unit_request_stop(fleet->slots[i].unit);
}

/* --- Running a job on every port --- */

/* Gives each job a turn. TRUE if any wants another. */
static gboolean turn_jobs(Port *port)
{
    gboolean working = FALSE;

    for (guint i = 0; i < port->slots->len; i++) {
        Slot *slot = port->slots->pdata[i];
        slot->working = slot->working && port->fleet->job(slot, port->fleet->job_data,
                                                          &slot->error) == RD6_JOB_AGAIN;
        working |= slot->working;
    }
    return working;
}

static gboolean turn_port(gpointer data)
{
    Port *port = data;
    gboolean working = turn_jobs(port);

    if (working)
        rd6_bus_poll(port->bus);
    return working;
}

typedef struct {
    Rd6HaltOrder order;
    gboolean *confirmed;
} Halt;

static gboolean halt_port(gpointer data)
{
    const Port *port = data;
    const Halt *halt = port->fleet->job_data;
    Rd6HaltTarget targets[RD6_MACHINE_MAX_AXES];
    Slot *slots[RD6_MACHINE_MAX_AXES];
    guint count = 0;

    for (guint i = 0; i < port->slots->len; i++) {
        Slot *slot = port->slots->pdata[i];
        const Rd6MachineAxis *axis = &port->fleet->machine->axes[slot->home];

        if (!rd6_model_can(axis->model, RD6_CAN_MOVE, NULL))
            continue;
        targets[count] = (Rd6HaltTarget){slot->unit, axis->node};
        slots[count++] = slot;
    }
    if (count > 0)
        rd6_halt_bus(port->bus, halt->order, targets, count);
    for (guint i = 0; i < count; i++) {
        slots[i]->error = targets[i].error;
        if (axis_of(slots[i]) != RD6_NO_AXIS)
            halt->confirmed[axis_of(slots[i])] = targets[i].confirmed;
    }
    return FALSE;
}

/* Without a `job`, the ports halt their units. */
static gboolean run(Rd6Fleet *fleet, SlotJob job, gpointer data, GError **error)
{
    g_autoptr(GError) all = NULL;
    Rd6Lane lanes[RD6_MACHINE_MAX_AXES];

    fleet->job = job;
    fleet->job_data = data;
    for (guint i = 0; i < fleet->n_slots; i++) {
        Slot *slot = &fleet->slots[i];
        guint ticket = rd6_unit_take_ticket(slot->unit);
        if (!atomic_load(&fleet->stopped))
            rd6_unit_use_ticket(slot->unit, ticket);
        slot->job_axis = axis_of(slot);
        slot->working = TRUE;
    }
    for (guint i = 0; i < fleet->machine->n_lines; i++)
        lanes[i] =
            (Rd6Lane){fleet->ports[i].clock, job != NULL ? turn_port : halt_port, &fleet->ports[i]};
    rd6_lanes_run(lanes, fleet->machine->n_lines);
    for (guint i = 0; i < fleet->n_slots; i++) {
        Slot *slot = &fleet->slots[i];
        rd6_machine_add_problem(fleet->machine, slot->is_named ? slot->home : axis_of(slot),
                                slot->error, &all);
        g_clear_error(&slot->error);
    }
    return all == NULL || rd6_fail_with(error, &all);
}

static gboolean check_recognized(Slot *slot, GError **error)
{
    const Rd6Machine *machine = slot->fleet->machine;
    const Rd6Snapshot *now = rd6_unit_get_snapshot(slot->unit);
    guint recognized = rd6_machine_recognize(machine, slot->home, now);

    if (axis_of(slot) != RD6_NO_AXIS)
        return TRUE;
    if (recognized != RD6_NO_AXIS)
        return rd6_fail(error, RD6_ERROR_REFUSED, _("The cable is plugged into the axis %s."),
                        machine->axes[recognized].name);
    return rd6_fail(error, RD6_ERROR_REFUSED,
                    _("Several axes share node %u on %s, and the unit that answers is not "
                      "recognized. Choose the axis that the cable is plugged into."),
                    now->settings.node, now->port);
}

static Rd6JobResult connect_slot(Slot *slot, gpointer data, GError **error)
{
    const Rd6MachineAxis *axis = &slot->fleet->machine->axes[slot->home];

    if (atomic_load(&slot->fleet->stopped))
        return RD6_JOB_DONE;
    return rd6_job_result(
        rd6_unit_join(slot->unit, slot->fleet->ports[axis->line].bus, axis->node, error) &&
        check_recognized(slot, error));
}

gboolean rd6_fleet_connect(Rd6Fleet *fleet, GError **error)
{
    return run(fleet, connect_slot, NULL, error);
}

typedef struct {
    Rd6AxisJob job;
    gpointer data;
} Job;

static Rd6JobResult run_axis_job(Slot *slot, gpointer data, GError **error)
{
    const Job *job = data;

    return slot->job_axis != RD6_NO_AXIS ? job->job(slot->job_axis, slot->unit, job->data, error)
                                         : RD6_JOB_DONE;
}

gboolean rd6_fleet_run(Rd6Fleet *fleet, Rd6AxisJob job, gpointer data, GError **error)
{
    return run(fleet, run_axis_job, &(Job){job, data}, error);
}

typedef struct {
    gboolean (*is_over)(gpointer data);
    gpointer data;
} Watch;

static Rd6JobResult watch_slot(Slot *slot, gpointer data, GError **error)
{
    const Watch *watch = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&slot->fleet->observer_mutex);

    return watch->is_over(watch->data) ? RD6_JOB_DONE : RD6_JOB_AGAIN;
}

void rd6_fleet_watch(Rd6Fleet *fleet, gboolean (*is_over)(gpointer data), gpointer data)
{
    run(fleet, watch_slot, &(Watch){is_over, data}, NULL);
}

gboolean rd6_fleet_halt(Rd6Fleet *fleet, gboolean emergency, gboolean assumes_model,
                        gboolean *confirmed, GError **error)
{
    for (guint axis = 0; axis < fleet->machine->n_axes; axis++)
        confirmed[axis] = FALSE;
    return run(fleet, NULL, &(Halt){{emergency, assumes_model}, confirmed}, error);
}
