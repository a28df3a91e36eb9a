#include "gui/machine/station.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/serial/connection.h"
#include "machine/edit.h"
#include "machine/sightings.h"
#include "machine/transfer.h"
#include "port/serial.h"

struct _Rd6Station {
    GObject parent_instance;
    Rd6StationState state;
    gboolean adopts;
    gboolean watched;
    gboolean verified; /* the unit has matched the file since it began to answer */
    guint epoch;
    guint chosen;       /* the axis that the user has last named in this epoch */
    Rd6AxisLabel label; /* as given to the unit */
    gboolean labelled;  /* since it began to answer */
    guint jobs;         /* until they have ended, the snapshot is behind this state */
    Rd6Params compared;
    Rd6Snapshot seen; /* of the present axis */
};

G_DEFINE_FINAL_TYPE(Rd6Station, rd6_station, G_TYPE_OBJECT)

static void rd6_station_finalize(GObject *object)
{
    Rd6Station *self = RD6_STATION(object);

    g_object_unref(self->state.context);
    g_free(self->state.port);
    g_clear_error(&self->state.error);
    G_OBJECT_CLASS(rd6_station_parent_class)->finalize(object);
}

static void rd6_station_class_init(Rd6StationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_station_finalize;
}

static void rd6_station_init(Rd6Station *self)
{
    self->state.present = self->chosen = RD6_NO_AXIS;
}

static void on_job_ended(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Station) self = data;

    self->jobs--;
}

static void push(Rd6Station *self, Rd6Job job, gconstpointer data, gsize size)
{
    self->jobs++;
    rd6_session_run_async(rd6_context_get_session(self->state.context), job, g_memdup2(data, size),
                          g_free, NULL, on_job_ended, g_object_ref(self));
}

typedef struct {
    const Rd6Model *model;
    const Rd6Protocol *protocol;
} Kind;

static Rd6JobResult set_kind(Rd6Unit *unit, gpointer data, GError **error)
{
    const Kind *kind = data;

    rd6_unit_set_model(unit, kind->model, kind->protocol);
    return RD6_JOB_DONE;
}

static const char *port_of(const Rd6Machine *machine, guint axis)
{
    const char *port = machine->lines[machine->axes[axis].line].port;

    return port != NULL ? port : "";
}

Rd6Station *rd6_station_new(Rd6Workspace *workspace, const Rd6Machine *machine, guint axis,
                            Rd6Station *beside, gboolean adopts)
{
    Rd6Station *self = g_object_new(RD6_TYPE_STATION, NULL);
    Kind kind = {machine->axes[axis].model, machine->lines[machine->axes[axis].line].protocol};

    self->adopts = adopts;
    self->state.port = g_strdup(port_of(machine, axis));
    self->state.settings = rd6_machine_axis_settings(machine, axis);
    self->state.context =
        beside != NULL ? rd6_context_new_beside(beside->state.context) : rd6_context_new(workspace);
    rd6_context_set_title(self->state.context, machine->axes[axis].name);
    rd6_context_set_share(self->state.context, machine->n_axes);
    for (const Rd6Feature *const *feature = rd6_workspace_get_features(workspace); *feature != NULL;
         feature++)
        rd6_feature_get_page_model(*feature, self->state.context);
    rd6_connection_preset_gsd(rd6_connection_get(self->state.context), kind.model,
                              machine->axes[axis].gsd, machine->axes[axis].module);
    push(self, set_kind, &kind, sizeof kind);
    return self;
}

const Rd6StationState *rd6_station_get_state(Rd6Station *self)
{
    return &self->state;
}

gboolean rd6_station_is_on_port(Rd6Station *self, const Rd6Machine *machine, guint axis)
{
    return g_str_equal(self->state.port, port_of(machine, axis));
}

gboolean rd6_station_serves(Rd6Station *self, const Rd6Machine *machine, guint axis)
{
    return rd6_station_is_on_port(self, machine, axis) &&
           self->state.settings.node == machine->axes[axis].node;
}

/* --- The connection --- */

static void on_connected(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(Rd6Station) self = data;

    self->state.connecting = FALSE;
    /* While the port is open, the snapshot tells what is wrong. */
    if (rd6_session_get_snapshot(RD6_SESSION(session))->link == RD6_LINK_CLOSED)
        rd6_session_finish(RD6_SESSION(session), result, &self->state.error);
}

static gboolean is_closed(Rd6Station *self)
{
    return !self->state.connecting &&
           rd6_context_get_snapshot(self->state.context)->link == RD6_LINK_CLOSED;
}

gboolean rd6_station_needs_consent(Rd6Station *self)
{
    return is_closed(self) && rd6_line_rules(&self->state.settings)->has_stations &&
           *self->state.port != '\0' &&
           rd6_workspace_get_sim(rd6_context_get_workspace(self->state.context)) == NULL;
}

static void open_port(Rd6Station *self)
{
    Rd6Context *context = self->state.context;
    Rd6Workspace *workspace = rd6_context_get_workspace(context);
    g_autoptr(Rd6Connector) connector = NULL;

    g_clear_error(&self->state.error);
    if (rd6_workspace_get_sim(workspace) != NULL) {
        connector = rd6_connector_ref(rd6_workspace_get_connector(workspace));
    } else if (*self->state.port != '\0') {
        connector = rd6_serial_connector_new(self->state.port);
    } else {
        rd6_set_error(&self->state.error, RD6_ERROR_INVALID,
                      _("The machine has no port. Enter one with Edit Machine."));
        return;
    }
    self->state.connecting = TRUE;
    rd6_session_connect_async(rd6_context_get_session(context), connector, &self->state.settings,
                              on_connected, g_object_ref(self));
}

void rd6_station_connect(Rd6Station *self)
{
    if (rd6_station_needs_consent(self)) {
        g_clear_error(&self->state.error);
        rd6_set_error(&self->state.error, RD6_ERROR_REFUSED,
                      _("To connect on Profibus, click Connect All."));
    } else if (is_closed(self)) {
        open_port(self);
    }
}

void rd6_station_become_master(Rd6Station *self, const Rd6DpPlan *plan)
{
    if (!rd6_station_needs_consent(self))
        return;
    rd6_plan_give(plan, rd6_context_get_session(self->state.context));
    open_port(self);
}

static Rd6JobResult set_watched(Rd6Unit *unit, gpointer data, GError **error)
{
    rd6_unit_set_watched(unit, *(gboolean *)data);
    return RD6_JOB_DONE;
}

void rd6_station_set_watched(Rd6Station *self, gboolean watched)
{
    if (self->watched != watched)
        push(self, set_watched, &watched, sizeof watched);
    self->watched = watched;
}

/* --- Which axis answers --- */

void rd6_station_end_visit(Rd6Station *self, const Rd6Machine *machine)
{
    guint axis = self->state.present;
    g_autoptr(GError) error = NULL;

    if (axis != RD6_NO_AXIS && machine->axes[axis].is_visited && self->seen.has_reading) {
        if (!rd6_sighting_save(machine, axis, &self->seen, rd6_clock_real(), &error))
            rd6_context_toast(self->state.context, "%s", error->message);
        self->state.sightings++;
    }
    self->seen.has_reading = FALSE;
    self->state.present = RD6_NO_AXIS;
    self->verified = FALSE;
    rd6_station_forget_backup(self);
}

static Rd6JobResult change_axis(Rd6Unit *unit, gpointer data, GError **error)
{
    rd6_unit_change_axis(unit);
    return RD6_JOB_DONE;
}

/* Untouched units look alike, so the unit itself cannot tell that its history is another's. */
void rd6_station_set_present(Rd6Station *self, const Rd6Machine *machine, guint axis)
{
    if (self->chosen != RD6_NO_AXIS && self->chosen != axis) {
        self->epoch++;
        self->labelled = FALSE;
        push(self, change_axis, NULL, 0);
    }
    if (self->state.present != axis)
        rd6_station_end_visit(self, machine);
    self->state.present = self->chosen = axis;
}

static void recognize(Rd6Station *self, const Rd6Machine *machine, guint axis,
                      const Rd6Snapshot *snapshot)
{
    gboolean answers = snapshot->link == RD6_LINK_ONLINE && snapshot->has_params;

    if (snapshot->axis.epoch != self->epoch) {
        self->epoch = snapshot->axis.epoch;
        self->chosen = RD6_NO_AXIS;
        self->labelled = FALSE;
        rd6_station_end_visit(self, machine);
    }
    if (!machine->axes[axis].is_visited) {
        self->state.present = axis;
    } else if (!answers) {
        rd6_station_end_visit(self, machine);
    } else if (self->state.present == RD6_NO_AXIS) {
        self->state.present = rd6_machine_recognize(machine, axis, snapshot);
    }
}

/* A name that the machine has already, or cannot use, is left out. */
static void adopt(Rd6Machine **machine, guint axis, const Rd6Snapshot *snapshot)
{
    const Rd6AxisLabel *known = &snapshot->axis.label;
    g_autofree char *given = g_strdup_printf("axis-%u", snapshot->settings.node);

    if (*known->name != '\0' && g_str_equal((*machine)->axes[axis].name, given))
        rd6_machine_rename_axis(machine, axis, known->name, NULL);
    if (rd6_travel_is_known(known->travel_per_turn) &&
        !rd6_travel_is_known((*machine)->axes[axis].travel_per_turn))
        rd6_machine_set(machine, axis, "travel-per-turn",
                        rd6_length_text(known->travel_per_turn).text, NULL);
    rd6_machine_accept_unit(machine, axis, snapshot, NULL);
}

static Rd6JobResult assume_axis(Rd6Unit *unit, gpointer label, GError **error)
{
    rd6_unit_assume_axis(unit, label);
    return RD6_JOB_DONE;
}

/* A unit that may be another axis gets neither the name nor the mechanics. */
static void give_label(Rd6Station *self, const Rd6Machine *machine)
{
    Rd6AxisLabel label =
        self->verified ? rd6_machine_axis_label(machine, self->state.present) : (Rd6AxisLabel){0};

    if (self->labelled && g_str_equal(label.name, self->label.name) &&
        rd6_travel_equal(label.travel_per_turn, self->label.travel_per_turn))
        return;
    self->label = label;
    self->labelled = TRUE;
    push(self, assume_axis, &label, sizeof label);
}

/* The user may give the axis another name or other mechanics on the other pages. */
static void take_label(Rd6Station *self, Rd6Machine **machine, const Rd6AxisLabel *now)
{
    guint axis = self->state.present;
    gboolean renamed = !g_str_equal(now->name, self->label.name);
    gboolean regeared = rd6_travel_is_known(self->label.travel_per_turn) &&
                        !rd6_travel_equal(now->travel_per_turn, self->label.travel_per_turn);
    Rd6LengthText travel = rd6_length_text(now->travel_per_turn);
    g_autoptr(GError) error = NULL;

    if (!self->verified || !self->labelled || *self->label.name == '\0' || (!renamed && !regeared))
        return;
    self->labelled = FALSE;
    if ((renamed && !rd6_machine_rename_axis(machine, axis, now->name, &error)) ||
        (regeared &&
         !rd6_machine_set(machine, axis, "travel-per-turn",
                          rd6_travel_is_known(now->travel_per_turn) ? travel.text : NULL, &error)))
        rd6_context_toast(self->state.context, "%s", error->message);
}

static void give_title(Rd6Station *self, const Rd6Machine *machine)
{
    guint axis = self->state.present;
    const char *title = axis != RD6_NO_AXIS ? machine->axes[axis].name : _("Unknown axis");

    if (!g_str_equal(title, rd6_context_get_title(self->state.context)))
        rd6_context_set_title(self->state.context, title);
}

/* --- The backup --- */

void rd6_station_forget_backup(Rd6Station *self)
{
    self->state.backup = RD6_BACKUP_UNKNOWN;
}

static void compare(Rd6Station *self, const Rd6Machine *machine, const Rd6Snapshot *snapshot)
{
    guint axis = self->state.present;

    if (self->state.backup != RD6_BACKUP_UNKNOWN &&
        rd6_params_differences(&self->compared, &snapshot->params) == 0)
        return;

    g_autofree const Rd6Snapshot **state = g_new0(const Rd6Snapshot *, machine->n_axes);
    state[axis] = snapshot;
    g_autoptr(GPtrArray) transfers = rd6_machine_compare(machine, state, machine->backup_folder);
    g_autofree char *path = rd6_machine_backup_path(machine, axis, machine->backup_folder);
    const Rd6AxisTransfer *transfer = transfers->pdata[0];

    self->compared = snapshot->params;
    if (transfer->differences != 0 || transfer->zero_differs)
        self->state.backup = RD6_BACKUP_DIFFERS;
    else if (transfer->problem == NULL)
        self->state.backup = RD6_BACKUP_EQUAL;
    else
        self->state.backup =
            g_file_test(path, G_FILE_TEST_EXISTS) ? RD6_BACKUP_UNUSABLE : RD6_BACKUP_MISSING;
}

void rd6_station_follow(Rd6Station *self, Rd6Machine **machine, guint axis)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->state.context);

    if (self->jobs > 0 && snapshot->axis.epoch != self->epoch)
        return;
    recognize(self, *machine, axis, snapshot);
    axis = self->state.present;
    if (snapshot->link != RD6_LINK_CLOSED)
        g_clear_error(&self->state.error);
    if (snapshot->link != RD6_LINK_ONLINE) {
        self->labelled = FALSE;
        rd6_station_forget_backup(self);
    }
    if (axis != RD6_NO_AXIS && snapshot->link == RD6_LINK_ONLINE && snapshot->has_params) {
        if (self->adopts)
            adopt(machine, axis, snapshot);
        self->adopts = FALSE;
        /* In one epoch, only our own writes change the fingerprint. */
        if (self->verified && !rd6_machine_check_unit(*machine, axis, snapshot, NULL))
            rd6_machine_follow_unit(machine, axis, snapshot, NULL);
        self->verified = rd6_machine_check_unit(*machine, axis, snapshot, NULL);
        if (self->jobs == 0)
            take_label(self, machine, &snapshot->axis.label);
        self->seen = *snapshot;
        compare(self, *machine, snapshot);
    }
    if (snapshot->link == RD6_LINK_ONLINE)
        give_label(self, *machine);
    give_title(self, *machine);
}
