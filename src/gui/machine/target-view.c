#include "gui/machine/target-view.h"

#include "base/i18n.h"
#include "gui/machine/recall.h"
#include "gui/machine/table.h"
#include "gui/widgets/controls.h"
#include "machine/edit.h"

enum {
    NAME,
    POSITION,
    TARGET,
    PROGRESS,
    MOVE
};

typedef struct {
    gboolean typed; /* the field differs from the recipe */
    GError *error;
} Field;

struct _Rd6TargetView {
    AdwBin parent_instance;
    Rd6Context *context;
    Rd6MachineModel *model;
    Rd6Table *table;
    char *recipe; /* whose targets the fields hold */
    Field fields[RD6_MACHINE_MAX_AXES];
    gboolean filling;
};

G_DEFINE_FINAL_TYPE(Rd6TargetView, rd6_target_view, ADW_TYPE_BIN)

static void forget_typing(Rd6TargetView *self)
{
    for (guint axis = 0; axis < RD6_MACHINE_MAX_AXES; axis++) {
        self->fields[axis].typed = FALSE;
        g_clear_error(&self->fields[axis].error);
    }
}

/* As in the other fields of the window, a bare number is in the unit that the position is in. */
static char *with_unit(Rd6TargetView *self, guint axis, const char *text)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(self->model)->machine;
    Rd6LengthUnit unit = machine->axes[axis].travel_per_turn.unit;
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(self->model);
    char *trimmed = g_strstrip(g_strdup(text));
    gsize length = strlen(trimmed);

    if (state[axis] != NULL && state[axis]->has_params)
        unit = rd6_machine_axis_scale(machine, axis, state[axis]).unit;
    if (unit == RD6_LENGTH_PULSES || length == 0 || !g_ascii_isdigit(trimmed[length - 1]))
        return trimmed;

    g_autofree char *number = trimmed;
    return g_strconcat(number, strchr(rd6_length_text((Rd6Length){unit, 1}).text, ' '), NULL);
}

gboolean rd6_target_view_enter(Rd6TargetView *self)
{
    Rd6Machine *before = rd6_machine_model_get_state(self->model)->machine;
    gboolean valid = TRUE;

    if (before == NULL || self->recipe == NULL ||
        rd6_machine_model_get_obstacle(self->model) != NULL ||
        rd6_machine_find_recipe(before, self->recipe, NULL) == NULL)
        return TRUE;

    g_autoptr(Rd6Machine) machine = rd6_machine_ref(before);
    for (guint axis = 0; axis < before->n_axes; axis++) {
        Field *field = &self->fields[axis];
        if (!field->typed)
            continue;
        g_autofree char *text = with_unit(
            self, axis, gtk_editable_get_text(rd6_table_get_cell(self->table, axis, TARGET)));
        g_clear_error(&field->error);
        field->typed = !rd6_machine_set_target(&machine, self->recipe, axis, text, &field->error);
        valid &= !field->typed;
    }
    if (machine != before)
        rd6_machine_model_commit(self->model, machine);
    return valid;
}

static void on_typed(Rd6TargetView *self, GtkWidget *entry)
{
    GtkWidget *row = gtk_widget_get_ancestor(entry, GTK_TYPE_LIST_BOX_ROW);

    if (!self->filling)
        self->fields[gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row))].typed = TRUE;
}

static GtkWidget *new_entry(guint row, gpointer self)
{
    g_autofree char *id = g_strdup_printf("target_field_%u", row + 1);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", id, "xalign", 1.0, "width-chars", 4,
                                    "max-width-chars", 4, "placeholder-text", _("Left out"), NULL);
    GtkEventController *focus = gtk_event_controller_focus_new();

    gtk_widget_add_css_class(entry, "figure");
    rd6_control_set_name(entry, _("Target"));
    rd6_signal_connect(entry, "changed", on_typed, self);
    rd6_signal_connect(entry, "activate", rd6_target_view_enter, self);
    rd6_signal_connect(focus, "leave", rd6_target_view_enter, self);
    gtk_widget_add_controller(entry, focus);
    return entry;
}

static GtkWidget *new_progress(guint row, gpointer self)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 1));
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
    GtkWidget *bar = gtk_progress_bar_new();

    gtk_widget_add_css_class(label, "phase");
    rd6_control_set_name(bar, _("Progress"));
    gtk_box_append(box, label);
    gtk_box_append(box, bar);
    return GTK_WIDGET(box);
}

static GtkWidget *new_move_button(guint row, gpointer self)
{
    g_autofree char *id = g_strdup_printf("move_axis_%u", row + 1);
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "name", id, "icon-name", "rd6-step-active-symbolic",
                     "has-frame", FALSE, "tooltip-text", _("Move Only This Axis…"), NULL);

    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", row);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "machine.recall-axis");
    rd6_control_set_name(button, _("Move Only This Axis…"));
    return button;
}

static const Rd6Column columns[] = {
    {N_("Axis")},
    {N_("Position"), 96, 1},
    {N_("Target"), 140, 1, new_entry},
    {N_("Progress"), 106, 0.5F, new_progress},
    {"", 34, 0, new_move_button},
    {NULL},
};

static void show_field(Rd6TargetView *self, guint axis, const Rd6RecipeTarget *target)
{
    GtkEditable *entry = rd6_table_get_cell(self->table, axis, TARGET);
    const char *text = target != NULL ? target->text : "";
    g_autofree char *in_pulses =
        target != NULL && target->length.unit == RD6_LENGTH_PULSES
            ? g_strjoin(" ", text, rd6_length_unit_symbol(RD6_LENGTH_PULSES), NULL)
            : NULL;

    if (in_pulses != NULL && g_ascii_isdigit(text[strlen(text) - 1]))
        text = in_pulses;
    self->filling = TRUE;
    if (!self->fields[axis].typed && !g_str_equal(gtk_editable_get_text(entry), text))
        gtk_editable_set_text(entry, text);
    self->filling = FALSE;
    rd6_widget_set_class(entry, "error", self->fields[axis].error != NULL);
    rd6_control_set_reason(entry, rd6_machine_model_get_obstacle(self->model));
}

static void show_progress(Rd6TargetView *self, guint axis, const Rd6PlanMove *move)
{
    const Rd6MachineModelState *state = rd6_machine_model_get_state(self->model);
    GtkWidget *cell = rd6_table_get_cell(self->table, axis, PROGRESS);
    GtkProgressBar *bar = GTK_PROGRESS_BAR(gtk_widget_get_last_child(cell));
    gboolean ran = state->plan != NULL && g_str_equal(state->plan->recipe->name, self->recipe) &&
                   rd6_plan_move(state->plan, axis) != NULL;
    gboolean is_there = move != NULL && move->problem == NULL && move->is_there;
    Rd6AxisProgress progress = {RD6_AXIS_ARRIVED, 0, is_there};
    const char *text = is_there ? _("At the target") : "";

    if (ran)
        progress = rd6_changeover_get_progress(state->changeover, axis);
    /* An axis that has arrived may have been moved since. */
    if (ran && (state->recalling || progress.phase != RD6_AXIS_ARRIVED))
        text = rd6_axis_phase_label(progress.phase);
    else
        progress.fraction = is_there;
    rd6_label_set(GTK_LABEL(gtk_widget_get_first_child(cell)), text);
    if (gtk_progress_bar_get_fraction(bar) != progress.fraction)
        gtk_progress_bar_set_fraction(bar, progress.fraction);
    gtk_widget_set_opacity(GTK_WIDGET(bar), *text != '\0');
}

void rd6_target_view_update(Rd6TargetView *self)
{
    const Rd6MachineModelState *model = rd6_machine_model_get_state(self->model);
    const Rd6Recipe *recipe = rd6_machine_get_shown_recipe(self->model);
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(self->model);
    g_autoptr(Rd6Plan) plan = rd6_plan_new(model->machine, recipe, RD6_NO_AXIS, state);

    if (g_strcmp0(self->recipe, recipe->name) != 0) {
        forget_typing(self);
        g_free(self->recipe);
        self->recipe = g_strdup(recipe->name);
    }
    rd6_table_set_length(self->table, plan->machine->n_axes);
    rd6_table_set_subject(self->table, rd6_machine_model_get_subject(self->model));
    for (guint axis = 0; axis < plan->machine->n_axes; axis++) {
        const Rd6PlanMove *move = rd6_plan_move(plan, axis);
        const Rd6Snapshot *snapshot = state[axis];
        const GError *problem = self->fields[axis].error;
        gboolean known =
            snapshot != NULL && snapshot->link == RD6_LINK_ONLINE && snapshot->has_params;

        if (problem == NULL && move != NULL && model->task == NULL)
            problem = move->problem;
        rd6_table_set_text(self->table, axis, NAME, plan->machine->axes[axis].name);
        rd6_table_set_text(
            self->table, axis, POSITION,
            known ? rd6_scale_format(rd6_machine_axis_scale(plan->machine, axis, snapshot),
                                     snapshot->reading.position)
                        .text
                  : "—");
        show_field(self, axis, rd6_recipe_target(recipe, axis));
        show_progress(self, axis, move);
        gtk_widget_set_child_visible(rd6_table_get_cell(self->table, axis, MOVE), move != NULL);
        rd6_table_set_detail(self->table, axis, problem != NULL ? problem->message : NULL, TRUE);
    }
}

static void on_row_activated(Rd6TargetView *self, GtkListBoxRow *row)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "machine.choose-axis", "u",
                               (guint)gtk_list_box_row_get_index(row));
}

static void rd6_target_view_finalize(GObject *object)
{
    forget_typing(RD6_TARGET_VIEW(object));
    g_free(RD6_TARGET_VIEW(object)->recipe);
    G_OBJECT_CLASS(rd6_target_view_parent_class)->finalize(object);
}

static void rd6_target_view_class_init(Rd6TargetViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_target_view_finalize;
}

static void setup(Rd6TargetView *self)
{
    self->model = rd6_machine_model_get(rd6_context_get_workspace(self->context));
    rd6_table_keep_scrolled(self->table,
                            &rd6_machine_model_get_view(self->model)->targets_scrolled);
}

static void rd6_target_view_init(Rd6TargetView *self)
{
    self->table = g_object_new(RD6_TYPE_TABLE, NULL);
    rd6_table_set_columns(self->table, columns, "target", self);
    rd6_control_set_name(rd6_table_get_list(self->table), _("Targets"));
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->table));
    rd6_signal_connect(rd6_table_get_list(self->table), "row-activated", on_row_activated, self);
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}
