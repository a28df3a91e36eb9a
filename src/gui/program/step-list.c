/* The list's items are mere places, which come and go at its end only. So an edit keeps the rows,
 * the scrolling and the keyboard where they are, and only what the rows show changes. */
#include "gui/program/step-list.h"

#include "gui/program/edits.h"
#include "gui/program/run.h"
#include "gui/program/step-row.h"

#define PAGE_STEPS 10

/* What the rows show that is not the model's. They are refreshed only if it changes. */
typedef struct {
    gint64 step, phase, running, scaling;
    Rd6Limits limits;
} RowInputs;

struct _Rd6StepList {
    AdwBin parent_instance;
    Rd6Context *context;
    Rd6ProgramModel *model;
    Rd6ProgramRun *run;
    GtkWidget *view;
    GtkStringList *places;
    GtkSingleSelection *selection;
    GPtrArray *rows; /* those that have a step */
    RowInputs shown;
    gboolean following_model;
};

RD6_DEFINE_WIDGET(Rd6StepList, rd6_step_list, ADW_TYPE_BIN)

static Rd6StepRow *find_row(Rd6StepList *self, guint index)
{
    for (guint i = 0; i < self->rows->len; i++) {
        if (rd6_step_row_get_index(self->rows->pdata[i]) == index)
            return self->rows->pdata[i];
    }
    return NULL;
}

static Rd6StepRow *get_focused_row(Rd6StepList *self)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;

    return focus != NULL ? RD6_STEP_ROW(gtk_widget_get_ancestor(focus, RD6_TYPE_STEP_ROW)) : NULL;
}

static void refresh_rows(Rd6StepList *self)
{
    for (guint i = 0; i < self->rows->len; i++)
        rd6_step_row_refresh(self->rows->pdata[i]);
}

static void scroll_to(Rd6StepList *self, guint index)
{
    if (index < rd6_program_model_count(self->model))
        gtk_widget_activate_action(self->view, "list.scroll-to-item", "u", index);
}

static void on_model_changed(Rd6StepList *self)
{
    guint before = g_list_model_get_n_items(G_LIST_MODEL(self->places));
    guint count = rd6_program_model_count(self->model);

    self->following_model = TRUE;
    if (count != before) {
        guint kept = MIN(before, count);
        g_autofree const char **added = g_new0(const char *, count - kept + 1);
        for (guint i = 0; i < count - kept; i++)
            added[i] = "";
        gtk_string_list_splice(self->places, kept, before - kept, added);
    }
    gtk_single_selection_set_selected(self->selection, rd6_program_model_get_selected(self->model));
    self->following_model = FALSE;
    refresh_rows(self);
}

static void on_row_inputs_changed(Rd6StepList *self)
{
    const Rd6Progress *progress = rd6_program_run_get_progress(self->run);
    const Rd6Snapshot *unit = rd6_edit_get_unit(self->context);
    RowInputs now = {progress->step, progress->phase, rd6_program_run_is_running(self->run)};

    if (unit != NULL) {
        now.scaling = rd6_params_get(&unit->params, RD6_ROLE_SCALING);
        now.limits = rd6_params_limits(&unit->params);
    }
    if (memcmp(&now, &self->shown, sizeof now) == 0)
        return;
    if (now.running && (now.step != self->shown.step || !self->shown.running))
        scroll_to(self, progress->step);
    self->shown = now;
    refresh_rows(self);
}

static gboolean focus_selected(Rd6StepList *self, guint control)
{
    Rd6StepRow *row = find_row(self, rd6_program_model_get_selected(self->model));

    return row != NULL && rd6_step_row_focus(row, control);
}

static void on_reveal(Rd6StepList *self, guint field)
{
    Rd6StepRow *focused = get_focused_row(self);
    guint control = field < RD6_N_FIELDS ? field : RD6_ROW_CONTROLS;

    /* A keyboard that is in the list goes with the selection. */
    if (control == RD6_ROW_CONTROLS && focused != NULL)
        control = rd6_step_row_get_focus(focused);
    scroll_to(self, rd6_program_model_get_selected(self->model));
    if (control != RD6_ROW_CONTROLS)
        focus_selected(self, control);
}

static void on_selected(Rd6StepList *self)
{
    if (!self->following_model)
        rd6_program_model_select(self->model, gtk_single_selection_get_selected(self->selection));
}

/* Leaving a field accepts what was typed in it, and entering one selects its step. */
static void on_focus_moved(Rd6StepList *self)
{
    if (self->following_model)
        return;
    rd6_program_model_commit(self->model);

    Rd6StepRow *row = get_focused_row(self);
    if (row != NULL)
        rd6_program_model_select(self->model, rd6_step_row_get_index(row));
}

static gboolean on_key(Rd6StepList *self, guint key, guint code, GdkModifierType modifiers)
{
    static const struct {
        guint key;
        GdkModifierType modifiers;
        int steps;
    } moves[] = {
        {GDK_KEY_Up, 0, -1},
        {GDK_KEY_Down, 0, 1},
        {GDK_KEY_Page_Up, 0, -PAGE_STEPS},
        {GDK_KEY_Page_Down, 0, PAGE_STEPS},
        {GDK_KEY_Home, GDK_CONTROL_MASK, -RD6_PROGRAM_MAX_STEPS},
        {GDK_KEY_End, GDK_CONTROL_MASK, RD6_PROGRAM_MAX_STEPS},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (key != moves[i].key ||
            (modifiers & gtk_accelerator_get_default_mod_mask()) != moves[i].modifiers)
            continue;
        int index = (int)rd6_program_model_get_selected(self->model) + moves[i].steps;
        rd6_program_model_reveal(self->model,
                                 CLAMP(index, 0, (int)rd6_program_model_count(self->model) - 1),
                                 RD6_N_FIELDS);
        return TRUE;
    }
    return FALSE;
}

/* Tab goes through the selected step and out, not through ten thousand. */
static gboolean rd6_step_list_focus(GtkWidget *widget, GtkDirectionType direction)
{
    Rd6StepList *self = RD6_STEP_LIST(widget);
    Rd6StepRow *row = get_focused_row(self);
    gboolean back = direction == GTK_DIR_TAB_BACKWARD || direction == GTK_DIR_LEFT;

    if (row == NULL) {
        scroll_to(self, rd6_program_model_get_selected(self->model));
        return focus_selected(self, back ? RD6_FIELD_WAIT : RD6_FIELD_NAME);
    }
    guint control = rd6_step_row_get_focus(row) + (back ? -1 : 1);
    return control < RD6_ROW_CONTROLS && rd6_step_row_focus(row, control);
}

static void setup_row(Rd6StepList *self, GtkListItem *item)
{
    gtk_list_item_set_activatable(item, FALSE);
    gtk_list_item_set_child(item,
                            rd6_context_give(self->context, g_object_new(RD6_TYPE_STEP_ROW, NULL)));
}

static void bind_row(Rd6StepList *self, GtkListItem *item)
{
    Rd6StepRow *row = RD6_STEP_ROW(gtk_list_item_get_child(item));

    g_ptr_array_add(self->rows, row);
    rd6_step_row_set_index(row, gtk_list_item_get_position(item));
}

static void unbind_row(Rd6StepList *self, GtkListItem *item)
{
    Rd6StepRow *row = RD6_STEP_ROW(gtk_list_item_get_child(item));

    g_ptr_array_remove_fast(self->rows, row);
    rd6_step_row_set_index(row, RD6_NO_STEP);
}

static void rd6_step_list_root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(rd6_step_list_parent_class)->root(widget);
    g_signal_connect_swapped(gtk_widget_get_root(widget), "notify::focus-widget",
                             G_CALLBACK(on_focus_moved), widget);
}

static void rd6_step_list_unroot(GtkWidget *widget)
{
    g_signal_handlers_disconnect_by_data(gtk_widget_get_root(widget), widget);
    GTK_WIDGET_CLASS(rd6_step_list_parent_class)->unroot(widget);
}

static void rd6_step_list_finalize(GObject *object)
{
    g_ptr_array_unref(RD6_STEP_LIST(object)->rows);
    G_OBJECT_CLASS(rd6_step_list_parent_class)->finalize(object);
}

static void rd6_step_list_class_init(Rd6StepListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = rd6_step_list_finalize;
    GTK_WIDGET_CLASS(class)->focus = rd6_step_list_focus;
    GTK_WIDGET_CLASS(class)->root = rd6_step_list_root;
    GTK_WIDGET_CLASS(class)->unroot = rd6_step_list_unroot;
}

static void setup(Rd6StepList *self)
{
    self->model = rd6_program_model_get(self->context);
    self->run = rd6_program_run_get(self->context);

    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    self->rows = g_ptr_array_new();
    self->places = gtk_string_list_new(NULL);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->places));
    rd6_signal_connect(factory, "setup", setup_row, self);
    rd6_signal_connect(factory, "bind", bind_row, self);
    rd6_signal_connect(factory, "unbind", unbind_row, self);
    self->view = gtk_list_view_new(GTK_SELECTION_MODEL(self->selection), factory);
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view,
                                                  "hscrollbar-policy", GTK_POLICY_NEVER, NULL));

    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    rd6_signal_connect(keys, "key-pressed", on_key, self);
    rd6_signal_connect(self->selection, "notify::selected", on_selected, self);
    rd6_signal_connect(self->model, "changed", on_model_changed, self);
    rd6_signal_connect(self->model, "reveal", on_reveal, self);
    rd6_signal_connect(self->run, "changed", on_row_inputs_changed, self);
    rd6_signal_connect(self->context, "changed", on_row_inputs_changed, self);
    on_model_changed(self);
}
