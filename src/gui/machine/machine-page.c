/* The page "Machine": its actions, above the axes or the recipes. Without a machine, the ways to
 * get one. */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/machine/axis-view.h"
#include "gui/machine/backups.h"
#include "gui/machine/documents.h"
#include "gui/machine/edits.h"
#include "gui/machine/masters.h"
#include "gui/machine/opening.h"
#include "gui/machine/recall.h"
#include "gui/machine/recipe-list.h"
#include "gui/machine/round.h"
#include "gui/machine/store.h"
#include "gui/machine/target-view.h"
#include "gui/operative/jog-pad.h"
#include "gui/serial/scan-group.h"
#include "gui/units.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"

G_DECLARE_FINAL_TYPE(Rd6MachinePage, rd6_machine_page, RD6, MACHINE_PAGE, Rd6Page)

struct _Rd6MachinePage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6MachineModel *model;
    const Rd6MachineModelState *state;
    Rd6Notice *machine_notice;
    GtkWidget *notice_room;
    GtkWidget *top_bar;
    GtkLabel *machine_name;
    GtkToggleButton *show_recipes;
    GtkWidget *connect_all, *return_all;
    GtkStack *views;
    Rd6ScanGroup *scanning;
    GtkWidget *new_machine, *reopen_machine;
    Rd6AxisView *axes;
    GtkWidget *back_up_all, *compare_all, *restore, *copy;
    Rd6RecipeList *recipes;
    Rd6TargetView *targets;
    GtkWidget *teach, *recall;
    GtkToggleButton *show_jog;
    AdwBin *jog_room;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6MachinePage, rd6_machine_page, RD6_TYPE_PAGE)

/* --- Actions --- */

static void recall_all(Rd6MachineModel *model)
{
    rd6_machine_ask_recall(model, RD6_NO_AXIS);
}

static char *get_last_path(Rd6MachineModel *model)
{
    return rd6_machine_get_remembered(
        rd6_workspace_get_preferences(rd6_machine_model_get_state(model)->workspace));
}

static void reopen(Rd6MachineModel *model)
{
    g_autofree char *path = get_last_path(model);

    rd6_machine_open(model, path, NULL);
}

static void show_recipe(Rd6MachineModel *model, guint recipe)
{
    Rd6MachineView *view = rd6_machine_model_get_view(model);

    g_free(view->recipe);
    view->recipe = g_strdup(rd6_machine_model_get_state(model)->machine->recipes[recipe].name);
}

static void recall_recipe(Rd6MachineModel *model, guint recipe)
{
    show_recipe(model, recipe);
    recall_all(model);
}

static void choose_axis(Rd6MachineModel *model, guint axis)
{
    const Rd6MachineAxis *chosen = &rd6_machine_model_get_state(model)->machine->axes[axis];
    const Rd6StationState *station =
        rd6_station_get_state(rd6_machine_model_get_station(model, axis));
    Rd6LinkState link = rd6_context_get_snapshot(station->context)->link;

    if (station->present == axis || link == RD6_LINK_CLOSED)
        rd6_machine_model_set_subject(model, axis);
    else if (station->present != RD6_NO_AXIS || link != RD6_LINK_ONLINE)
        rd6_context_toast(station->context, _("Plug the cable into “%s” first."), chosen->name);
    else if (rd6_machine_model_get_obstacle(model) == NULL)
        rd6_machine_ask_confirm_unit(model, axis);
}

typedef enum {
    NEEDS_NOTHING,
    NEEDS_LEISURE, /* no task and no claim on the port */
    NEEDS_TARGETS, /* and every typed target valid */
} Need;

static const struct {
    const char *name;
    Need need;
    void (*run)(Rd6MachineModel *model);
    void (*run_on)(Rd6MachineModel *model, guint position);
} actions[] = {
    {"machine.open", NEEDS_LEISURE, rd6_machine_choose_and_open},
    {"machine.reopen", NEEDS_LEISURE, reopen},
    {"machine.demo", NEEDS_LEISURE, rd6_machine_start_demo},
    {"machine.save-as", NEEDS_LEISURE, rd6_machine_choose_and_save},
    {"machine.close", NEEDS_LEISURE, rd6_machine_close},
    {"machine.edit", NEEDS_LEISURE, rd6_machine_ask_edit},
    {"machine.connect", NEEDS_LEISURE, rd6_machine_ask_and_connect},
    {"machine.return", NEEDS_LEISURE, rd6_round_return_control},
    {"machine.report", NEEDS_LEISURE, rd6_machine_ask_report},
    {"machine.back-up", NEEDS_LEISURE, rd6_machine_back_up_all},
    {"machine.compare", NEEDS_LEISURE, rd6_machine_compare_all},
    {"machine.restore", NEEDS_LEISURE, rd6_machine_ask_restore},
    {"machine.copy", NEEDS_LEISURE, rd6_machine_ask_copy},
    {"machine.choose-axis", NEEDS_NOTHING, NULL, choose_axis},
    {"machine.add-axis", NEEDS_LEISURE, rd6_machine_ask_add_axis},
    {"machine.edit-axis", NEEDS_LEISURE, NULL, rd6_machine_ask_edit_axis},
    {"machine.confirm-unit", NEEDS_LEISURE, NULL, rd6_machine_ask_confirm_unit},
    {"machine.remove-axis", NEEDS_LEISURE, NULL, rd6_machine_ask_remove_axis},
    {"machine.teach", NEEDS_LEISURE, rd6_machine_ask_teach_new},
    {"machine.teach-again", NEEDS_LEISURE, rd6_machine_ask_teach_again},
    {"machine.rename-recipe", NEEDS_LEISURE, rd6_machine_ask_rename_recipe},
    {"machine.remove-recipe", NEEDS_LEISURE, rd6_machine_ask_remove_recipe},
    {"machine.import", NEEDS_LEISURE, rd6_machine_ask_import},
    {"machine.export", NEEDS_TARGETS, rd6_machine_ask_export},
    {"machine.show-recipe", NEEDS_NOTHING, NULL, show_recipe},
    {"machine.recall", NEEDS_TARGETS, recall_all},
    {"machine.recall-recipe", NEEDS_TARGETS, NULL, recall_recipe},
    {"machine.recall-axis", NEEDS_TARGETS, NULL, rd6_machine_ask_recall},
};

static void on_action(GtkWidget *widget, const char *name, GVariant *position)
{
    Rd6MachinePage *self = RD6_MACHINE_PAGE(widget);
    gboolean targets_valid = rd6_target_view_enter(self->targets);
    gsize i = 0;

    while (!g_str_equal(actions[i].name, name))
        i++;
    if (actions[i].need == NEEDS_TARGETS && !targets_valid)
        rd6_context_toast(self->context, "%s", _("Correct the marked target first."));
    else if (actions[i].run != NULL)
        actions[i].run(self->model);
    else
        actions[i].run_on(self->model, g_variant_get_uint32(position));
    rd6_page_update(RD6_PAGE(self));
}

static void enable_actions(Rd6MachinePage *self)
{
    const char *obstacle = rd6_machine_model_get_obstacle(self->model);
    GtkWidget *const buttons[] = {self->connect_all, self->return_all, self->back_up_all,
                                  self->compare_all, self->restore,    self->copy,
                                  self->teach,       self->recall};

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i].name,
                                      actions[i].need == NEEDS_NOTHING || obstacle == NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(buttons); i++)
        rd6_control_set_reason(buttons[i], obstacle);
}

/* --- Showing --- */

static gboolean has_closed_port(Rd6MachinePage *self)
{
    for (guint axis = 0; axis < self->state->machine->n_axes; axis++) {
        const Rd6StationState *station =
            rd6_station_get_state(rd6_machine_model_get_station(self->model, axis));
        if (!station->connecting &&
            rd6_context_get_snapshot(station->context)->link == RD6_LINK_CLOSED)
            return TRUE;
    }
    return FALSE;
}

static void show_machine(Rd6MachinePage *self)
{
    const Rd6MachineModelState *state = self->state;
    gboolean recipes = rd6_machine_model_get_view(self->model)->shows_recipes;

    rd6_label_set(self->machine_name, state->machine->name);
    gtk_widget_set_visible(self->connect_all, has_closed_port(self));
    gtk_widget_set_visible(self->return_all,
                           state->task == NULL && rd6_units_any_in_control(state->workspace));
    if (!recipes) {
        gtk_stack_set_visible_child_name(self->views, "axes");
        rd6_axis_view_update(self->axes);
    } else if (state->machine->n_recipes == 0) {
        gtk_stack_set_visible_child_name(self->views, "no-recipes");
    } else {
        gtk_stack_set_visible_child_name(self->views, "recipes");
        rd6_recipe_list_update(self->recipes);
        rd6_target_view_update(self->targets);
    }
}

/* A scrolled window measures its text unwrapped, and would hide the last lines. */
static void fit_notice(Rd6MachinePage *self)
{
    GtkScrolledWindow *room = GTK_SCROLLED_WINDOW(self->notice_room);
    GtkWidget *notice = GTK_WIDGET(self->machine_notice);
    int narrowest = 0, height = 0;

    gtk_widget_measure(notice, GTK_ORIENTATION_HORIZONTAL, -1, &narrowest, NULL, NULL, NULL);
    if (gtk_widget_get_width(self->notice_room) >= narrowest)
        gtk_widget_measure(notice, GTK_ORIENTATION_VERTICAL,
                           gtk_widget_get_width(self->notice_room), &height, NULL, NULL, NULL);
    gtk_scrolled_window_set_min_content_height(
        room, MIN(height, gtk_scrolled_window_get_max_content_height(room)));
}

static void show_notice(Rd6MachinePage *self)
{
    const Rd6MachineModelState *state = self->state;

    /* A recipe has the banner of every page. */
    if (state->task != NULL && !state->recalling)
        rd6_notice_show(self->machine_notice, RD6_NOTICE_INFO, _(state->task));
    else
        rd6_notice_show(self->machine_notice, state->message_kind, state->message);
    gtk_widget_set_visible(self->notice_room,
                           gtk_widget_get_visible(GTK_WIDGET(self->machine_notice)));
    fit_notice(self);
}

static void rd6_machine_page_update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6MachinePage *self = RD6_MACHINE_PAGE(page);

    show_notice(self);
    enable_actions(self);
    gtk_widget_set_visible(self->top_bar, self->state->machine != NULL);
    if (self->state->machine != NULL) {
        show_machine(self);
        return;
    }
    gtk_stack_set_visible_child_name(self->views, "empty");
    rd6_scan_group_update(self->scanning);

    g_autofree char *last = get_last_path(self->model);
    gtk_widget_set_visible(self->reopen_machine, last != NULL);
    gtk_widget_set_tooltip_text(self->reopen_machine, last);
    rd6_control_set_reason(self->new_machine, rd6_machine_get_make_obstacle(self->model));
}

static void on_view_toggled(Rd6MachinePage *self)
{
    rd6_machine_model_get_view(self->model)->shows_recipes =
        gtk_toggle_button_get_active(self->show_recipes);
    rd6_page_update(RD6_PAGE(self));
}

/* The pad is there only while it is wanted, since its keys move the axis. */
static void on_jog_toggled(Rd6MachinePage *self)
{
    gboolean shown = gtk_toggle_button_get_active(self->show_jog);

    rd6_machine_model_get_view(self->model)->shows_jog = shown;
    gtk_widget_set_visible(GTK_WIDGET(self->jog_room), shown);
    adw_bin_set_child(self->jog_room,
                      shown ? rd6_context_give(self->context, g_object_new(RD6_TYPE_JOG_PAD,
                                                                           "compact", TRUE, NULL))
                            : NULL);
}

static void rd6_machine_page_class_init(Rd6MachinePageClass *class)
{
    RD6_PAGE_CLASS(class)->update = rd6_machine_page_update;
    RD6_SET_TEMPLATE(class, "machine-page", RD6_TYPE_AXIS_VIEW, RD6_TYPE_RECIPE_LIST,
                     RD6_TYPE_SCAN_GROUP, RD6_TYPE_TARGET_VIEW);
    RD6_BIND_CHILDREN(class, Rd6MachinePage, machine_notice, notice_room, top_bar, machine_name,
                      show_recipes, connect_all, return_all, views, scanning, new_machine,
                      reopen_machine, axes, back_up_all, compare_all, restore, copy, recipes,
                      targets, teach, recall, show_jog, jog_room);
    RD6_BIND_CALLBACKS(class, on_jog_toggled, on_view_toggled);
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), actions[i].name,
                                        actions[i].run == NULL ? "u" : NULL, on_action);
}

static void setup(Rd6MachinePage *self)
{
    self->model = rd6_machine_model_get(rd6_context_get_workspace(self->context));
    self->state = rd6_machine_model_get_state(self->model);
    if (rd6_machine_model_get_view(self->model)->shows_recipes)
        gtk_toggle_button_set_active(self->show_recipes, TRUE);
    gtk_widget_set_visible(
        GTK_WIDGET(self->show_jog),
        rd6_model_can(rd6_context_get_snapshot(self->context)->model, RD6_CAN_MOVE, NULL));
    gtk_toggle_button_set_active(self->show_jog,
                                 rd6_machine_model_get_view(self->model)->shows_jog &&
                                     gtk_widget_get_visible(GTK_WIDGET(self->show_jog)));
    rd6_signal_connect(self->model, "changed", rd6_page_update, self);
    rd6_signal_connect(self->new_machine, "clicked", rd6_machine_make, self->model);
}

/* --- The feature --- */

static void open_file(gpointer model, const char *path)
{
    rd6_machine_open(model, path, NULL);
}

static char *would_lose(gpointer model, Rd6Leaving leaving)
{
    const Rd6MachineModelState *state = rd6_machine_model_get_state(model);

    if (state->recalling)
        return g_strdup(
            _("A recipe is running. If you continue, it ends and Stop is sent to all axes."));
    if (state->unsaved && leaving == RD6_LEAVING_APPLICATION)
        return g_strdup(_("The changes to the machine are not saved."));
    return NULL;
}

static void on_leave_answer(gboolean accepted, gpointer data)
{
    g_autoptr(GTask) task = data;
    const Rd6MachineModelState *state = rd6_machine_model_get_state(g_task_get_source_object(task));

    /* The user has agreed to the stop; it does not wait for the questions that may follow. */
    if (accepted && state->recalling)
        rd6_workspace_halt(state->workspace, FALSE);
    g_task_return_boolean(task, accepted);
}

static void ask_first(gpointer model, Rd6Leaving leaving, GTask *task)
{
    g_autofree char *loss = would_lose(model, leaving);

    if (leaving == RD6_LEAVING_UNIT)
        rd6_confirm(_("Disconnect From the Unit?"), loss, _("_Disconnect"), TRUE, on_leave_answer,
                    task);
    else
        rd6_confirm(_("Quit RD6 Setup?"), loss, _("_Quit"), TRUE, on_leave_answer, task);
}

static void on_quitting(gpointer model)
{
    rd6_machine_model_quit(model);
}

const Rd6Feature rd6_machine_feature = {
    .name = "machine",
    .title = N_("Machine"),
    .icon_name = "rd6-machine-symbolic",
    .is_shared = TRUE,
    .page_type = rd6_machine_page_get_type,
    .page_model_type = rd6_machine_model_get_type,
    .file_endings = (const char *const[]){RD6_MACHINE_ENDING, NULL},
    .open_file = open_file,
    .would_lose = would_lose,
    .ask_first = ask_first,
    .quitting = on_quitting,
};
