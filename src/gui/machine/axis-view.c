#include "gui/machine/axis-view.h"

#include "base/i18n.h"
#include "gui/machine/model.h"
#include "gui/machine/table.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"
#include "machine/mechanics.h"
#include "machine/overview.h"

/* On a shared bus, an axis that is neither moving nor on the screen is read every two seconds. */
#define OLD_US RD6_MS(2500)

enum {
    NAME,
    NODE,
    POSITION,
    STATE,
    ZERO,
    BACKUP
};

/* What was last seen of a visited axis comes from the disk, so it is not read on each update. */
typedef struct {
    Rd6AxisOverview overview;
    guint sightings;
} Seen;

struct _Rd6AxisView {
    AdwBin parent_instance;
    Rd6Context *context;
    Rd6MachineModel *model;
    Rd6Table *table;
    Rd6Machine *machine; /* that `seen` is for */
    GArray *seen;
};

G_DEFINE_FINAL_TYPE(Rd6AxisView, rd6_axis_view, ADW_TYPE_BIN)

static GtkWidget *new_light(guint row, gpointer data)
{
    GtkWidget *light = rd6_light_new("");
    GtkLabel *label = GTK_LABEL(gtk_widget_get_last_child(light));

    gtk_label_set_ellipsize(label, PANGO_ELLIPSIZE_END);
    gtk_label_set_max_width_chars(label, 1);
    gtk_widget_set_hexpand(GTK_WIDGET(label), TRUE);
    return light;
}

static GtkWidget *new_menu_button(guint row, gpointer data)
{
    const char *const items[][2] = {{_("_Edit Axis…"), "machine.edit-axis"},
                                    {_("_Confirm the Unit…"), "machine.confirm-unit"},
                                    {_("_Remove Axis…"), "machine.remove-axis"}};
    g_autoptr(GMenu) menu = g_menu_new();
    g_autofree char *id = g_strdup_printf("axis_menu_%u", row + 1);

    for (gsize i = 0; i < G_N_ELEMENTS(items); i++) {
        g_autoptr(GMenuItem) item = g_menu_item_new(items[i][0], NULL);
        g_menu_item_set_action_and_target(item, items[i][1], "u", row);
        g_menu_append_item(menu, item);
    }
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "name", id, "icon-name", "view-more-symbolic",
                     "menu-model", menu, "has-frame", FALSE, NULL);
    rd6_control_set_name(button, _("Axis Menu"));
    return button;
}

static const Rd6Column columns[] = {
    {N_("Axis")},
    {N_("Node"), 36, 1},
    {N_("Position"), 104, 1},
    {N_("State"), 150, 0, new_light},
    {N_("Zero"), 70},
    {N_("Backup"), 70},
    {"", 34, 0, new_menu_button},
    {NULL},
};

static gboolean is_current(const Rd6Snapshot *snapshot)
{
    return snapshot->link == RD6_LINK_ONLINE && snapshot->has_reading &&
           rd6_clock_now_us(rd6_clock_real()) - snapshot->reading.time_us < OLD_US;
}

static void show_state(Rd6Light *light, const Rd6StationState *station, const Rd6Snapshot *snapshot)
{
    const struct {
        gboolean holds;
        Rd6LightState state;
        const char *label;
    } states[] = {
        {station->connecting, RD6_LIGHT_UNKNOWN, _("Connecting…")},
        {snapshot->link == RD6_LINK_CLOSED, RD6_LIGHT_OFF, _("Not connected")},
        {snapshot->link == RD6_LINK_PORT_GONE, RD6_LIGHT_ALARM, _("Port not available")},
        {snapshot->link == RD6_LINK_SILENT, RD6_LIGHT_ALARM, _("No reply")},
        {*snapshot->conflict != '\0', RD6_LIGHT_ALARM, _("Line conflict")},
        {!is_current(snapshot) || !snapshot->fits_model, RD6_LIGHT_UNKNOWN, _("State unknown")},
        {snapshot->reading.alarms == RD6_ALARM_EMERGENCY, RD6_LIGHT_ALARM, _("In emergency")},
        {snapshot->reading.alarms != 0, RD6_LIGHT_ALARM, _("Alarm")},
        {snapshot->moving, RD6_LIGHT_WARNING, _("Moving")},
        {snapshot->stalled, RD6_LIGHT_ALARM, _("Stalled")},
        {snapshot->in_control, RD6_LIGHT_ON, _("Under PC control")},
        {TRUE, RD6_LIGHT_ON, _("Standstill")},
    };
    gsize first = 0;

    while (!states[first].holds)
        first++;
    rd6_light_show(light, states[first].state, states[first].label);
}

static const char *backup_text(Rd6BackupState backup)
{
    const char *const texts[] = {
        [RD6_BACKUP_UNKNOWN] = "—",
        [RD6_BACKUP_MISSING] = C_("backup", "None"),
        [RD6_BACKUP_UNUSABLE] = C_("backup", "Unusable"),
        [RD6_BACKUP_EQUAL] = C_("backup", "Equal"),
        [RD6_BACKUP_DIFFERS] = C_("backup", "Differs"),
    };

    return texts[backup];
}

static void show_values(Rd6AxisView *self, guint axis, const Rd6AxisOverview *overview,
                        Rd6BackupState backup)
{
    rd6_table_set_text(self->table, axis, POSITION,
                       *overview->position != '\0' ? overview->position : "—");
    rd6_table_set_text(self->table, axis, ZERO, *overview->zero != '\0' ? overview->zero : "—");
    rd6_table_set_text(self->table, axis, BACKUP, backup_text(backup));
    rd6_widget_set_class(rd6_table_get_cell(self->table, axis, BACKUP), "warning",
                         backup == RD6_BACKUP_DIFFERS || backup == RD6_BACKUP_UNUSABLE);
}

/* What needs the user's attention; NULL if nothing. */
static char *describe_fault(const Rd6Machine *machine, guint axis, const Rd6StationState *station)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(station->context);
    g_autofree char *problem = rd6_context_describe_problem(station->context);
    guint alarms = snapshot->reading.alarms;
    g_autoptr(GError) error = NULL;

    if (station->error != NULL)
        return g_strdup(station->error->message);
    if (*problem != '\0')
        return g_steal_pointer(&problem);
    if (snapshot->link != RD6_LINK_ONLINE || !snapshot->has_params)
        return NULL;
    if (alarms != 0 && alarms != RD6_ALARM_EMERGENCY)
        return rd6_bits_describe(snapshot->model->alarms, alarms & ~(guint)RD6_ALARM_EMERGENCY);
    if (!rd6_machine_check_unit(machine, axis, snapshot, &error) ||
        !rd6_snapshot_check_zero(snapshot, &error))
        return g_strdup(error->message);
    return rd6_machine_explain_mechanics(machine, axis, snapshot);
}

static void show_present(Rd6AxisView *self, guint axis, const Rd6StationState *station)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(station->context);
    g_auto(Rd6AxisOverview) overview = rd6_axis_overview(self->machine, axis, snapshot);
    g_autofree char *fault = describe_fault(self->machine, axis, station);

    show_values(self, axis, &overview, station->backup);
    show_state(rd6_table_get_cell(self->table, axis, STATE), station, snapshot);
    rd6_widget_set_stale(rd6_table_get_cell(self->table, axis, POSITION),
                         snapshot->link == RD6_LINK_ONLINE && !is_current(snapshot));
    rd6_table_set_detail(self->table, axis, fault, TRUE);
}

static void show_absent(Rd6AxisView *self, guint axis, const Rd6StationState *station)
{
    Seen *seen = &g_array_index(self->seen, Seen, axis);
    gboolean unknown = station->present == RD6_NO_AXIS &&
                       rd6_context_get_snapshot(station->context)->link == RD6_LINK_ONLINE;
    const char *remark = station->error != NULL ? station->error->message : NULL;

    if (seen->overview.state == NULL || seen->sightings != station->sightings) {
        rd6_axis_overview_clear(&seen->overview);
        *seen = (Seen){rd6_axis_overview(self->machine, axis, NULL), station->sightings};
    }
    if (unknown)
        remark = _("If the cable is plugged into this axis, click it.");
    g_autofree char *facts =
        *seen->overview.alarms != '\0'
            /* Translators: "Last seen 2026-03-01 14:05", and a list of alarms */
            ? g_strdup_printf(_("%s. Alarms: %s."), seen->overview.state, seen->overview.alarms)
            : g_strconcat(seen->overview.state, ".", NULL);
    g_autofree char *detail = g_strjoin(" ", facts, remark, NULL);

    show_values(self, axis, &seen->overview, RD6_BACKUP_UNKNOWN);
    rd6_light_show(rd6_table_get_cell(self->table, axis, STATE), RD6_LIGHT_UNKNOWN,
                   unknown ? _("State unknown") : _("Not plugged in"));
    rd6_widget_set_stale(rd6_table_get_cell(self->table, axis, POSITION),
                         *seen->overview.position != '\0');
    rd6_table_set_detail(self->table, axis, detail, station->error != NULL);
}

void rd6_axis_view_update(Rd6AxisView *self)
{
    Rd6Machine *machine = rd6_machine_model_get_state(self->model)->machine;

    if (machine != self->machine) {
        g_clear_pointer(&self->machine, rd6_machine_unref);
        self->machine = rd6_machine_ref(machine);
        g_array_set_size(self->seen, 0);
        g_array_set_size(self->seen, machine->n_axes);
        rd6_table_set_length(self->table, machine->n_axes);
    }
    rd6_table_set_subject(self->table, rd6_machine_model_get_subject(self->model));
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        const Rd6StationState *station =
            rd6_station_get_state(rd6_machine_model_get_station(self->model, axis));
        rd6_table_set_text(self->table, axis, NAME, machine->axes[axis].name);
        rd6_table_set_text(self->table, axis, NODE,
                           rd6_integer_text(machine->axes[axis].node).text);
        if (station->present == axis)
            show_present(self, axis, station);
        else
            show_absent(self, axis, station);
    }
}

static void on_row_activated(Rd6AxisView *self, GtkListBoxRow *row)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "machine.choose-axis", "u",
                               (guint)gtk_list_box_row_get_index(row));
}

static void rd6_axis_view_finalize(GObject *object)
{
    Rd6AxisView *self = RD6_AXIS_VIEW(object);

    g_clear_pointer(&self->machine, rd6_machine_unref);
    g_array_unref(self->seen);
    G_OBJECT_CLASS(rd6_axis_view_parent_class)->finalize(object);
}

static void rd6_axis_view_class_init(Rd6AxisViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_axis_view_finalize;
}

static void setup(Rd6AxisView *self)
{
    self->model = rd6_machine_model_get(rd6_context_get_workspace(self->context));
    rd6_table_keep_scrolled(self->table, &rd6_machine_model_get_view(self->model)->axes_scrolled);
}

static void clear_seen(gpointer seen)
{
    rd6_axis_overview_clear(&((Seen *)seen)->overview);
}

static void rd6_axis_view_init(Rd6AxisView *self)
{
    self->seen = g_array_new(FALSE, TRUE, sizeof(Seen));
    g_array_set_clear_func(self->seen, clear_seen);
    self->table = g_object_new(RD6_TYPE_TABLE, NULL);
    rd6_table_set_columns(self->table, columns, "axis", self);
    rd6_control_set_name(rd6_table_get_list(self->table), _("Axes"));
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->table));
    rd6_signal_connect(rd6_table_get_list(self->table), "row-activated", on_row_activated, self);
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}
