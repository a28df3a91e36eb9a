#include "gui/program/step-row.h"

#include "base/i18n.h"
#include "gui/program/edits.h"
#include "gui/program/run.h"
#include "gui/widgets/controls.h"

typedef enum {
    MARK_NONE,
    MARK_ACTIVE,
    MARK_DONE,
    MARK_HALTED,
    MARK_WRONG,
    N_MARKS
} Mark;

static const struct {
    const char *css_class, *icon_name, *meaning;
} marks[N_MARKS] = {
    [MARK_NONE] = {"mark-none", NULL, NULL},
    [MARK_ACTIVE] = {"mark-active", "rd6-step-active-symbolic", N_("In progress")},
    [MARK_DONE] = {"mark-done", "rd6-check-symbolic", N_("Done")},
    [MARK_HALTED] = {"mark-halted", "rd6-stop-symbolic", N_("Interrupted")},
    [MARK_WRONG] = {"mark-wrong", "rd6-warning-symbolic", N_("Beyond a limit switch")},
};

/* A box around a GtkText: a list makes two hundred rows, and a GtkEntry costs far more. */
typedef struct {
    GtkWidget *box;
    GtkImage *icon;
    GtkEditable *text;
    Mark mark;
} Cell;

struct _Rd6StepRow {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6ProgramModel *model;
    guint index, last_index;
    gboolean refreshing;
    GtkLabel *number;
    Cell cells[RD6_N_FIELDS];
    GtkCheckButton *enabled;
};

RD6_DEFINE_WIDGET(Rd6StepRow, rd6_step_row, GTK_TYPE_BOX)

static gboolean has_step(Rd6StepRow *self)
{
    return self->index < rd6_program_model_count(self->model);
}

static void set_mark(Cell *cell, Mark mark)
{
    if (mark == cell->mark)
        return;
    gtk_widget_remove_css_class(cell->box, marks[cell->mark].css_class);
    gtk_widget_add_css_class(cell->box, marks[mark].css_class);
    gtk_image_set_from_icon_name(cell->icon, marks[mark].icon_name);

    const char *meaning = mark != MARK_NONE ? _(marks[mark].meaning) : NULL;
    gtk_widget_set_tooltip_text(cell->box, meaning);
    gtk_accessible_update_property(GTK_ACCESSIBLE(cell->text), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   meaning != NULL ? meaning : "", -1);
    cell->mark = mark;
}

/* For the part of the step that is under way in `phase`. */
static Mark get_run_mark(Rd6StepRow *self, const Rd6Step *step, Rd6Phase phase)
{
    Rd6ProgramRun *run = rd6_program_run_get(self->context);
    const Rd6Progress *progress = rd6_program_run_get_progress(run);

    if (!step->enabled || progress->phase == RD6_PHASE_NOT_BEGUN || self->index > progress->step)
        return MARK_NONE;
    if (self->index < progress->step || progress->phase > phase)
        return MARK_DONE;
    if (progress->phase < phase)
        return MARK_NONE;
    return rd6_program_run_is_running(run) ? MARK_ACTIVE : MARK_HALTED;
}

static gboolean is_past_a_limit(Rd6StepRow *self, Rd6ProgramModel *model, const Rd6Step *step)
{
    const Rd6Snapshot *unit = rd6_edit_get_unit(self->context);

    return step->enabled && unit != NULL && !rd6_edit_scaling_differs(model) &&
           !rd6_snapshot_check_target(unit, step->position, NULL);
}

static void show_field(Rd6StepRow *self, Rd6ProgramModel *model, Rd6StepField field,
                       const char *value)
{
    Cell *cell = &self->cells[field];
    gboolean refused = FALSE;
    const char *typed = rd6_program_model_get_typed(model, self->index, field, &refused);
    const char *text = typed != NULL ? typed : value;

    if (!g_str_equal(gtk_editable_get_text(cell->text), text))
        gtk_editable_set_text(cell->text, text);
    gtk_editable_set_editable(cell->text, rd6_program_model_get_lock_reason(model) == NULL);
    rd6_widget_set_class(cell->box, "refused", refused);
}

void rd6_step_row_refresh(Rd6StepRow *self)
{
    if (self->refreshing || !has_step(self))
        return;

    const Rd6Step *step = rd6_program_step(rd6_program_model_get_program(self->model), self->index);
    self->refreshing = TRUE;
    show_field(self, self->model, RD6_FIELD_NAME, step->name);
    show_field(self, self->model, RD6_FIELD_POSITION,
               rd6_scale_text(rd6_program_model_get_scale(self->model), step->position).text);
    show_field(self, self->model, RD6_FIELD_WAIT,
               rd6_decimal_text(rd6_step_wait_s(step), RD6_WAIT_DECIMALS).text);
    set_mark(&self->cells[RD6_FIELD_POSITION], is_past_a_limit(self, self->model, step)
                                                   ? MARK_WRONG
                                                   : get_run_mark(self, step, RD6_PHASE_MOVING));
    set_mark(&self->cells[RD6_FIELD_WAIT], get_run_mark(self, step, RD6_PHASE_WAITING));
    gtk_check_button_set_active(self->enabled, step->enabled);
    rd6_control_set_reason(self->enabled, rd6_program_model_get_lock_reason(self->model));
    rd6_widget_set_class(self, "skipped", !step->enabled);
    self->refreshing = FALSE;
}

static void take_name(gpointer control, char *name)
{
    rd6_control_set_name(control, name);
    g_free(name);
}

static void name_controls(Rd6StepRow *self, guint number)
{
    take_name(self->cells[RD6_FIELD_NAME].text, g_strdup_printf(_("Name of step %u"), number));
    take_name(self->cells[RD6_FIELD_POSITION].text,
              g_strdup_printf(_("Position of step %u"), number));
    take_name(self->cells[RD6_FIELD_WAIT].text, g_strdup_printf(_("Wait of step %u"), number));
    take_name(self->enabled, g_strdup_printf(_("Step %u is enabled"), number));
}

void rd6_step_row_set_index(Rd6StepRow *self, guint index)
{
    self->index = index;
    if (index == RD6_NO_STEP)
        return;

    /* GTK 4.8 also gives a row the same step again, whenever the selection changes. */
    if (index != self->last_index) {
        self->last_index = index;
        rd6_label_set(self->number, rd6_integer_text(index + 1).text);
        name_controls(self, index + 1);
        /* Keys that were meant for one step must never reach the next that this row is given. */
        if (rd6_step_row_get_focus(self) != RD6_ROW_CONTROLS)
            gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(self)), NULL);
    }
    rd6_step_row_refresh(self);
}

guint rd6_step_row_get_index(Rd6StepRow *self)
{
    return self->index;
}

static GtkWidget *get_control(Rd6StepRow *self, guint control)
{
    return control < RD6_N_FIELDS ? GTK_WIDGET(self->cells[control].text)
                                  : GTK_WIDGET(self->enabled);
}

gboolean rd6_step_row_focus(Rd6StepRow *self, guint control)
{
    return gtk_widget_grab_focus(get_control(self, control));
}

guint rd6_step_row_get_focus(Rd6StepRow *self)
{
    guint control = 0;

    while (control < RD6_ROW_CONTROLS && !gtk_widget_is_focus(get_control(self, control)))
        control++;
    return control;
}

static void on_typed(Rd6StepRow *self, GtkEditable *text)
{
    for (Rd6StepField field = 0; field < RD6_N_FIELDS; field++) {
        if (self->refreshing || self->cells[field].text != text || !has_step(self))
            continue;
        self->refreshing = TRUE;
        rd6_program_model_type(self->model, self->index, field, gtk_editable_get_text(text));
        rd6_widget_set_class(self->cells[field].box, "refused", FALSE);
        self->refreshing = FALSE;
    }
}

static void commit(Rd6StepRow *self)
{
    rd6_program_model_commit(self->model);
}

static void on_toggled(Rd6StepRow *self)
{
    if (!self->refreshing && has_step(self))
        rd6_edit_set_enabled(self->model, self->index, gtk_check_button_get_active(self->enabled));
}

static void rd6_step_row_class_init(Rd6StepRowClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "step");
}

/* A file that is dropped on a field is for the window to open, not a text to insert. */
static void refuse_drops(GtkWidget *text)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(text);

    for (guint i = g_list_model_get_n_items(controllers); i > 0; i--) {
        g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i - 1);
        if (GTK_IS_DROP_TARGET(controller))
            gtk_widget_remove_controller(text, controller);
    }
}

static void add_cell(Rd6StepRow *self, Rd6StepField field, const char *css_class)
{
    Cell *cell = &self->cells[field];
    gboolean is_name = field == RD6_FIELD_NAME;

    cell->box = g_object_new(GTK_TYPE_BOX, "hexpand", is_name, NULL);
    cell->text = g_object_new(GTK_TYPE_TEXT, "hexpand", TRUE, "xalign", is_name ? 0.0 : 1.0,
                              "width-chars", 3, "max-width-chars", 3, "enable-undo", FALSE,
                              "truncate-multiline", TRUE, NULL);
    refuse_drops(GTK_WIDGET(cell->text));
    gtk_widget_add_css_class(cell->box, "cell");
    gtk_widget_add_css_class(cell->box, css_class);
    if (!is_name) {
        cell->icon = GTK_IMAGE(gtk_image_new());
        gtk_box_append(GTK_BOX(cell->box), GTK_WIDGET(cell->icon));
    }
    gtk_box_append(GTK_BOX(cell->box), GTK_WIDGET(cell->text));
    gtk_box_append(GTK_BOX(self), cell->box);
    g_signal_connect_swapped(cell->text, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(cell->text, "activate", G_CALLBACK(commit), self);
}

static void setup(Rd6StepRow *self)
{
    self->model = rd6_program_model_get(self->context);
    self->index = self->last_index = RD6_NO_STEP;
    self->number = GTK_LABEL(rd6_label_new("", "step-number", 1));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->number));
    add_cell(self, RD6_FIELD_NAME, "step-name");
    add_cell(self, RD6_FIELD_POSITION, "step-position");
    add_cell(self, RD6_FIELD_WAIT, "step-wait");
    self->enabled = GTK_CHECK_BUTTON(gtk_check_button_new());
    gtk_widget_add_css_class(GTK_WIDGET(self->enabled), "step-enabled");
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->enabled));
    g_signal_connect_swapped(self->enabled, "toggled", G_CALLBACK(on_toggled), self);
}
