#include "gui/machine/model.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/leave.h"
#include "gui/machine/interlock.h"
#include "gui/machine/stations.h"
#include "gui/machine/store.h"
#include "gui/serial/scanner.h"
#include "gui/units.h"

#define TICK_MS 100

struct _Rd6MachineModel {
    GObject parent_instance;
    Rd6Context *home; /* the unit that the window shows without a machine */
    const char *home_port;
    Rd6Settings home_settings;
    Rd6MachineModelState state;
    Rd6MachineView view;
    GPtrArray *stations;
    /* Calls that were under way may still use a context. So it is kept until the next machine. */
    GPtrArray *retired;
    char *saved_text;
    gboolean scanning;
    guint tick;
};

G_DEFINE_FINAL_TYPE(Rd6MachineModel, rd6_machine_model, G_TYPE_OBJECT)

static guint changed_signal;

Rd6MachineModel *rd6_machine_model_get(Rd6Workspace *workspace)
{
    return rd6_context_get_page_model(rd6_workspace_get_units(workspace)->pdata[0],
                                      RD6_TYPE_MACHINE_MODEL);
}

const Rd6MachineModelState *rd6_machine_model_get_state(Rd6MachineModel *self)
{
    return &self->state;
}

Rd6MachineView *rd6_machine_model_get_view(Rd6MachineModel *self)
{
    return &self->view;
}

void rd6_machine_model_tell(Rd6MachineModel *self, Rd6NoticeKind kind, const char *text)
{
    g_free(self->state.message);
    self->state.message = g_strdup(text);
    self->state.message_kind = kind;
    if (text != NULL && g_strcmp0(rd6_workspace_get_page(self->state.workspace), "machine") != 0)
        rd6_workspace_toast(self->state.workspace, text);
    g_signal_emit(self, changed_signal, 0);
}

void rd6_machine_model_tell_error(Rd6MachineModel *self, const GError *error)
{
    rd6_machine_model_tell(self, RD6_NOTICE_ERROR, error != NULL ? error->message : NULL);
}

/* --- The axes --- */

Rd6Station *rd6_machine_model_get_station(Rd6MachineModel *self, guint axis)
{
    return self->stations->pdata[axis];
}

Rd6Context *rd6_machine_model_get_context(Rd6MachineModel *self, guint axis)
{
    return rd6_station_get_state(self->stations->pdata[axis])->context;
}

GPtrArray *rd6_machine_model_list_unused(Rd6MachineModel *self, const Rd6Machine *next)
{
    return rd6_stations_list_unused(self->stations, next);
}

const Rd6Snapshot **rd6_machine_model_look(Rd6MachineModel *self)
{
    return rd6_stations_look(self->stations);
}

guint rd6_machine_model_get_subject(Rd6MachineModel *self)
{
    return rd6_stations_find_present(self->stations,
                                     rd6_workspace_get_subject(self->state.workspace));
}

void rd6_machine_model_set_subject(Rd6MachineModel *self, guint axis)
{
    Rd6Workspace *workspace = self->state.workspace;
    const Rd6StationState *station = rd6_station_get_state(self->stations->pdata[axis]);
    Rd6Context *former = rd6_workspace_get_subject(workspace);
    gboolean demo = rd6_workspace_get_sim(workspace) != NULL;

    if (station->context == former)
        return;
    if (rd6_workspace_get_port_claim(workspace) != NULL) {
        rd6_workspace_toast(workspace, rd6_workspace_get_port_claim(workspace));
        return;
    }
    rd6_session_end_jog(rd6_context_get_session(former));
    for (guint i = 0; i < self->stations->len; i++)
        rd6_station_set_watched(self->stations->pdata[i],
                                self->stations->pdata[i] == self->stations->pdata[axis]);
    rd6_workspace_set_subject(workspace, station->context,
                              demo ? rd6_workspace_get_port(workspace) : station->port,
                              &station->settings);
}

void rd6_machine_model_connect_all(Rd6MachineModel *self)
{
    for (guint axis = 0; axis < self->stations->len && !self->state.quitting; axis++)
        rd6_station_connect(self->stations->pdata[axis]);
}

void rd6_machine_model_forget_backups(Rd6MachineModel *self)
{
    for (guint axis = 0; axis < self->stations->len; axis++)
        rd6_station_forget_backup(self->stations->pdata[axis]);
}

/* --- The file --- */

static void take(Rd6MachineModel *self, Rd6Machine *machine)
{
    g_autoptr(Rd6Machine) former = self->state.machine;

    self->state.machine = machine != NULL ? rd6_machine_ref(machine) : NULL;
}

static void note_saved(Rd6MachineModel *self, const Rd6Machine *machine)
{
    g_free(self->saved_text);
    self->saved_text = machine != NULL ? g_strdup(machine->text) : NULL;
    self->state.unsaved = FALSE;
    if (machine != NULL && rd6_workspace_get_sim(self->state.workspace) == NULL)
        rd6_machine_remember(rd6_workspace_get_preferences(self->state.workspace), machine);
}

static void save(Rd6MachineModel *self)
{
    g_autoptr(GError) error = NULL;

    if (rd6_machine_store(self->state.machine, self->saved_text, &error)) {
        note_saved(self, self->state.machine);
        return;
    }
    self->state.unsaved = TRUE;
    rd6_error_add_line(error, _("Your changes are not saved. Use Save As to keep them."));
    rd6_machine_model_tell_error(self, error);
}

gboolean rd6_machine_model_save_as(Rd6MachineModel *self, const char *path, GError **error)
{
    g_autoptr(Rd6Machine) moved = rd6_machine_store_as(self->state.machine, path, error);

    if (moved == NULL)
        return FALSE;
    take(self, moved);
    note_saved(self, moved);
    rd6_machine_model_forget_backups(self);
    return TRUE;
}

/* --- Keeping up --- */

static void show_activity(Rd6MachineModel *self)
{
    g_autofree char *others = rd6_interlock_describe_others(self->state.workspace);
    g_autofree char *recall =
        self->state.recalling
            ? g_strdup_printf(_("The recipe “%s” is running. The axes move by themselves."),
                              self->state.plan->recipe->name)
            : NULL;
    g_autofree char *both = recall != NULL ? g_strjoin("\n", recall, others, NULL) : NULL;

    rd6_workspace_set_activity(self->state.workspace, both != NULL ? both : others,
                               self->state.recalling);
}

static gboolean keep_up(gpointer data)
{
    Rd6MachineModel *self = data;
    Rd6Machine *machine = self->state.machine;
    g_autoptr(Rd6Machine) followed = machine != NULL ? rd6_machine_ref(machine) : NULL;

    for (guint axis = 0; axis < self->stations->len; axis++) {
        if (rd6_stations_is_first(self->stations, axis))
            rd6_station_follow(self->stations->pdata[axis], &followed, axis);
    }
    if (followed != machine) {
        rd6_machine_move_backups(machine, followed);
        take(self, followed);
        save(self);
    }
    show_activity(self);
    g_signal_emit(self, changed_signal, 0);
    return G_SOURCE_CONTINUE;
}

static gboolean takes_part(Rd6MachineModel *self, Rd6Context *unit)
{
    guint axis = rd6_stations_find_present(self->stations, unit);

    return self->state.recalling && axis != RD6_NO_AXIS &&
           rd6_changeover_has_axis(self->state.changeover, axis);
}

static gboolean are_coupled(Rd6Context *unit, Rd6Context *other, gpointer self)
{
    return takes_part(self, unit) && takes_part(self, other);
}

static void on_retired(const GError *error, gpointer data)
{
    g_autoptr(GPtrArray) contexts = data;

    for (guint i = 0; i < contexts->len; i++)
        rd6_workspace_remove_unit(rd6_context_get_workspace(contexts->pdata[i]),
                                  contexts->pdata[i]);
    if (error != NULL)
        rd6_warn_control_not_returned(error, NULL, NULL);
}

/* A station names its axis by its position, so a visit ends when the axes change places. */
static void arrange(Rd6MachineModel *self, Rd6Machine *machine, gboolean adopt)
{
    g_autoptr(GPtrArray) old = self->stations;
    g_autoptr(GPtrArray) unused = rd6_stations_list_unused(old, machine);
    Rd6Context *subject = rd6_workspace_get_subject(self->state.workspace);

    if (machine == NULL || machine->n_axes < old->len || unused->len > 0)
        rd6_stations_end_visits(self->stations, self->state.machine);
    for (guint i = 0; i < unused->len; i++)
        g_ptr_array_add(self->retired, g_object_ref(unused->pdata[i]));
    if (unused->len > 0)
        rd6_units_disconnect(unused, on_retired, g_ptr_array_ref(unused));

    take(self, machine);
    self->stations = rd6_stations_new(self->state.workspace, machine, old, adopt);
    for (guint axis = 0; axis < self->stations->len; axis++) {
        Rd6Station *station = self->stations->pdata[axis];
        if (g_ptr_array_find(old, station, NULL) || !rd6_stations_is_first(self->stations, axis))
            continue;
        rd6_interlock_watch(rd6_station_get_state(station)->context, are_coupled, self);
        rd6_station_connect(station);
    }
    if (machine != NULL && rd6_stations_find(self->stations, subject) == RD6_NO_AXIS)
        rd6_machine_model_set_subject(self, 0);
    rd6_machine_model_forget_backups(self);
}

static void forget_run(Rd6MachineModel *self)
{
    g_clear_pointer(&self->state.plan, rd6_plan_unref);
    g_clear_pointer(&self->state.changeover, rd6_changeover_unref);
}

void rd6_machine_model_replace(Rd6MachineModel *self, Rd6Machine *machine, gboolean is_new)
{
    Rd6Workspace *workspace = self->state.workspace;

    g_clear_handle_id(&self->tick, g_source_remove);
    if (self->state.machine != NULL) {
        g_ptr_array_set_size(self->retired, 0);
        rd6_workspace_set_subject(workspace, self->home, self->home_port, &self->home_settings);
        arrange(self, NULL, FALSE);
    }
    forget_run(self);
    g_free(self->view.recipe);
    self->view = (Rd6MachineView){0};
    note_saved(self, machine);
    if (machine != NULL) {
        self->home_port = g_intern_string(rd6_workspace_get_port(workspace));
        self->home_settings = *rd6_workspace_get_line_settings(workspace);
        arrange(self, machine, is_new);
        self->tick = g_timeout_add(TICK_MS, keep_up, self);
    }
    if (is_new)
        save(self);
    keep_up(self);
}

void rd6_machine_model_commit(Rd6MachineModel *self, Rd6Machine *machine)
{
    forget_run(self);
    rd6_machine_model_tell_error(self, NULL);
    rd6_machine_move_backups(self->state.machine, machine);
    arrange(self, machine, TRUE);
    save(self);
    keep_up(self);
}

/* --- What it is doing --- */

const char *rd6_machine_model_get_obstacle(Rd6MachineModel *self)
{
    if (self->state.task != NULL)
        return _(self->state.task);
    return rd6_workspace_get_port_claim(self->state.workspace);
}

void rd6_machine_model_set_task(Rd6MachineModel *self, const char *task)
{
    self->state.task = task;
    keep_up(self);
}

void rd6_machine_model_set_run(Rd6MachineModel *self, Rd6Plan *plan, Rd6Changeover *changeover)
{
    forget_run(self);
    self->state.plan = rd6_plan_ref(plan);
    self->state.changeover = rd6_changeover_ref(changeover);
    self->state.recalling = TRUE;
}

void rd6_machine_model_end_run(Rd6MachineModel *self)
{
    self->state.recalling = FALSE;
    keep_up(self);
}

static void on_halted(Rd6MachineModel *self, gboolean emergency)
{
    if (self->state.recalling)
        rd6_changeover_stop(self->state.changeover, emergency);
}

void rd6_machine_model_quit(Rd6MachineModel *self)
{
    self->state.quitting = TRUE;
    g_clear_handle_id(&self->tick, g_source_remove);
    if (!self->state.recalling)
        rd6_stations_end_visits(self->stations, self->state.machine);
}

/* A scan has disconnected the axes. They come back for watching only. */
static void on_workspace_changed(Rd6MachineModel *self)
{
    Rd6Context *subject = rd6_workspace_get_subject(self->state.workspace);
    gboolean was_scanning = self->scanning;

    self->scanning = rd6_scanner_get_state(rd6_scanner_get(subject))->running;
    if (was_scanning && !self->scanning)
        rd6_machine_model_connect_all(self);
}

/* --- The object --- */

static void rd6_machine_model_dispose(GObject *object)
{
    Rd6MachineModel *self = RD6_MACHINE_MODEL(object);

    g_clear_handle_id(&self->tick, g_source_remove);
    g_ptr_array_set_size(self->stations, 0);
    g_ptr_array_set_size(self->retired, 0);
    G_OBJECT_CLASS(rd6_machine_model_parent_class)->dispose(object);
}

static void rd6_machine_model_finalize(GObject *object)
{
    Rd6MachineModel *self = RD6_MACHINE_MODEL(object);

    forget_run(self);
    take(self, NULL);
    g_ptr_array_unref(self->stations);
    g_ptr_array_unref(self->retired);
    g_free(self->state.message);
    g_free(self->view.recipe);
    g_free(self->saved_text);
    G_OBJECT_CLASS(rd6_machine_model_parent_class)->finalize(object);
}

static void rd6_machine_model_class_init(Rd6MachineModelClass *class)
{
    G_OBJECT_CLASS(class)->dispose = rd6_machine_model_dispose;
    G_OBJECT_CLASS(class)->finalize = rd6_machine_model_finalize;
    changed_signal = rd6_signal_new(class, "changed", G_TYPE_NONE);
}

static void setup(Rd6MachineModel *self)
{
    self->state.workspace = rd6_context_get_workspace(self->home);
    rd6_signal_connect(self->state.workspace, "changed", on_workspace_changed, self);
    /* After the axes, so that no Stop goes before their Emergency. */
    g_signal_connect_object(self->state.workspace, "halt", G_CALLBACK(on_halted), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void rd6_machine_model_init(Rd6MachineModel *self)
{
    self->stations = g_ptr_array_new_with_free_func(g_object_unref);
    self->retired = g_ptr_array_new_with_free_func(g_object_unref);
    rd6_context_request(self, &self->home, G_CALLBACK(setup));
}
