#include "gui/machine/recall.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/speeds.h"
#include "gui/machine/form.h"
#include "gui/machine/round.h"
#include "gui/operative/speed-check.h"
#include "gui/widgets/dialogs.h"
#include "machine/mechanics.h"
#include "port/address.h"

typedef struct {
    Rd6MachineModel *model;
    Rd6Plan *plan;
} Question;

const Rd6Recipe *rd6_machine_get_shown_recipe(Rd6MachineModel *model)
{
    const Rd6Machine *machine = rd6_machine_model_get_state(model)->machine;
    Rd6MachineView *view = rd6_machine_model_get_view(model);

    if (machine == NULL || machine->n_recipes == 0)
        return NULL;
    for (guint i = 0; i < machine->n_recipes; i++) {
        if (g_strcmp0(machine->recipes[i].name, view->recipe) == 0)
            return &machine->recipes[i];
    }
    g_free(view->recipe);
    view->recipe = g_strdup(machine->recipes[0].name);
    return &machine->recipes[0];
}

/* --- The run --- */

static gboolean takes_part(guint axis, gpointer changeover)
{
    return rd6_changeover_has_axis(changeover, axis);
}

static Rd6JobResult work(const Rd6Machine *machine, guint axis, Rd6Unit *unit, gpointer changeover,
                         GError **error)
{
    return rd6_changeover_work(changeover, axis, unit, error);
}

static void on_ended(Rd6MachineModel *model, guint count, const char *failures, gpointer changeover)
{
    const Rd6Plan *plan = rd6_machine_model_get_state(model)->plan;
    g_autoptr(GError) error = NULL;
    g_autofree char *done =
        plan->n_moves == 1
            ? g_strdup_printf(_("“%s” is at its target."),
                              plan->machine->axes[plan->moves->axis].name)
            : g_strdup_printf(_("All axes are at the targets of “%s”."), plan->recipe->name);

    rd6_machine_model_end_run(model);
    if (rd6_changeover_finish(changeover, &error)) {
        rd6_machine_model_tell(model, RD6_NOTICE_INFO, done);
        return;
    }
    rd6_error_add_line(error, _("The recipe is not complete, and does not resume by itself."));
    if (error->code == RD6_ERROR_ALARM)
        rd6_error_add_line(
            error, _("To reset the alarm, click the axis and go to the Operative Mode page."));
    rd6_machine_model_tell_error(model, error);
}

static void start(Rd6MachineModel *model, Rd6Plan *plan, gboolean slowly)
{
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);
    g_autoptr(GError) error = NULL;
    Rd6Changeover *changeover = rd6_changeover_new(plan, state, &error);

    if (changeover == NULL) {
        rd6_machine_model_tell_error(model, error);
        return;
    }
    rd6_changeover_keep_halted_axes(changeover);
    if (slowly)
        rd6_changeover_move_slowly(changeover);
    rd6_machine_model_set_run(model, plan, changeover);
    rd6_round_start(model,
                    &(Rd6Round){N_("A recipe is running."), takes_part, work, on_ended,
                                (GDestroyNotify)rd6_changeover_unref},
                    changeover);
}

/* --- The plan --- */

static void on_answer(const char *response, gpointer data)
{
    g_autofree Question *question = data;
    g_autoptr(Rd6Plan) plan = question->plan;

    if (g_str_equal(response, "accept") || g_str_equal(response, "slow"))
        start(question->model, plan, g_str_equal(response, "slow"));
}

static void put(GtkGrid *grid, int column, int row, const char *text, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", column > 1 ? 1.0 : 0.0,
                                    "hexpand", column == 1, "ellipsize",
                                    column == 1 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL);

    gtk_widget_add_css_class(label, css_class);
    gtk_grid_attach(grid, label, column, row, 1, 1);
}

/* What speaks for caution, a line each; empty if nothing. Axes with the same reason share a line.
 */
static char *list_cautions(Rd6MachineModel *model, const Rd6Plan *plan, gboolean *is_fast)
{
    GString *text = g_string_new(NULL);
    const char *network = NULL;
    const char *previous = NULL;

    for (guint i = 0; i < plan->n_moves; i++) {
        const Rd6PlanMove *move = &plan->moves[i];
        Rd6Context *context = rd6_machine_model_get_context(model, move->axis);
        const char *reason = move->is_there ? NULL : rd6_speed_check_explain(context);
        if (network == NULL)
            network = rd6_port_motion_warning(rd6_context_get_snapshot(context)->port);
        if (reason == NULL)
            continue;
        if (previous != NULL && reason != previous)
            g_string_append_printf(text, ": %s\n", previous);
        g_string_append_printf(text, "%s%s", reason == previous ? ", " : "",
                               plan->machine->axes[move->axis].name);
        previous = reason;
    }
    *is_fast = previous != NULL;
    if (previous != NULL)
        g_string_append_printf(text, ": %s\n%s\n", previous,
                               _("“Move Slowly” slows down all axes, for this run only."));
    for (const Rd6PlanMove *move = plan->moves; move < plan->moves + plan->n_moves; move++) {
        g_autofree char *mechanics = rd6_machine_explain_mechanics(
            plan->machine, move->axis,
            rd6_context_get_snapshot(rd6_machine_model_get_context(model, move->axis)));
        if (mechanics != NULL)
            g_string_append_printf(text, "%s: %s\n", plan->machine->axes[move->axis].name,
                                   mechanics);
    }
    g_string_append(text, network != NULL ? network : "");
    return g_strchomp(g_string_free(text, FALSE));
}

static char *describe_speed(const Rd6Snapshot *snapshot)
{
    gint64 speed = rd6_params_get(&snapshot->params, RD6_ROLE_WORK_SPEED);
    Rd6LengthText on_axis = rd6_speed_on_axis(snapshot, speed);

    return *on_axis.text != '\0' ? g_strdup(on_axis.text) : rd6_speed_describe(snapshot, speed);
}

static GtkWidget *new_plan_table(Rd6MachineModel *model, const Rd6Plan *plan, const char *warning)
{
    const char *const headings[] = {_("Order"), _("Axis"), _("Position"), _("Target"), _("Speed")};
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "name", "plan", "column-spacing", 14, "row-spacing",
                                 3, "margin-end", 6, NULL);

    for (int column = 0; column < (int)G_N_ELEMENTS(headings); column++)
        put(grid, column, 0, headings[column], "heading");
    for (int row = 1; row <= (int)plan->n_moves; row++) {
        const Rd6PlanMove *move = &plan->moves[row - 1];
        const char *look = move->is_there ? "dim-label" : "figure";
        put(grid, 0, row, rd6_integer_text(move->stage).text, look);
        put(grid, 1, row, plan->machine->axes[move->axis].name, look);
        put(grid, 2, row, rd6_scale_format(move->scale, move->from).text, look);
        put(grid, 3, row,
            move->is_there ? _("At the target") : rd6_scale_format(move->scale, move->to).text,
            look);
        const Rd6Snapshot *snapshot =
            rd6_context_get_snapshot(rd6_machine_model_get_context(model, move->axis));
        g_autofree char *speed = describe_speed(snapshot);
        put(grid, 4, row, move->is_there ? "" : speed, look);
    }
    if (*warning != '\0') {
        Rd6Notice *notice = g_object_new(RD6_TYPE_NOTICE, NULL);
        rd6_notice_show(notice, RD6_NOTICE_WARNING, warning);
        gtk_grid_attach(grid, GTK_WIDGET(notice), 0, -1, G_N_ELEMENTS(headings), 1);
    }
    return GTK_WIDGET(grid);
}

void rd6_machine_ask_recall(Rd6MachineModel *model, guint only)
{
    const Rd6Recipe *recipe = rd6_machine_get_shown_recipe(model);
    g_autofree const Rd6Snapshot **state = rd6_machine_model_look(model);
    g_autoptr(Rd6Plan) plan =
        rd6_plan_new(rd6_machine_model_get_state(model)->machine, recipe, only, state);
    g_autoptr(GError) error = NULL;

    if (!rd6_plan_check(plan, &error)) {
        AdwMessageDialog *dialog =
            rd6_ask(_("The Recipe Cannot Be Recalled"),
                    _("Nothing was written, and nothing moves."), NULL, NULL);
        GtkWidget *causes = g_object_new(GTK_TYPE_LABEL, "name", "plan", "label", error->message,
                                         "wrap", TRUE, "xalign", 0.0, "yalign", 0.0, NULL);
        adw_message_dialog_set_response_label(dialog, "cancel", _("_Close"));
        adw_message_dialog_set_extra_child(dialog, rd6_dialog_list_new(causes));
        return;
    }

    gboolean is_fast = FALSE;
    g_autofree char *cautions = list_cautions(model, plan, &is_fast);
    g_autofree char *heading =
        plan->n_moves == 1
            /* Translators: an axis and a recipe */
            ? g_strdup_printf(_("Move “%s” to “%s”?"), plan->machine->axes[plan->moves->axis].name,
                              recipe->name)
            : g_strdup_printf(_("Move the Axes to “%s”?"), recipe->name);
    AdwMessageDialog *dialog =
        rd6_ask(heading,
                _("PC control is taken from the PLC, an emergency is released, and the axes "
                  "move in this order. Make sure that they are free to move. When they have "
                  "arrived, the PC control that was taken is returned."),
                on_answer, g_memdup2(&(Question){model, rd6_plan_ref(plan)}, sizeof(Question)));
    adw_message_dialog_add_response(dialog, "accept", _("_Move"));
    adw_message_dialog_set_response_appearance(
        dialog, "accept", *cautions != '\0' ? ADW_RESPONSE_DESTRUCTIVE : ADW_RESPONSE_SUGGESTED);
    if (is_fast) {
        adw_message_dialog_add_response(dialog, "slow", _("Move _Slowly"));
        adw_message_dialog_set_response_appearance(dialog, "slow", ADW_RESPONSE_SUGGESTED);
    }
    adw_message_dialog_set_extra_child(dialog,
                                       rd6_dialog_list_new(new_plan_table(model, plan, cautions)));
}
