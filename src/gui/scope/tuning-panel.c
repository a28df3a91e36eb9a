/* The gains, speed and ramps, and the test move. */
#include "gui/scope/page-widgets.h"

#include "base/error.h"
#include "base/i18n.h"
#include "gui/keys.h"
#include "gui/operative/speed-check.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"
#include "gui/widgets/operative-link.h"
#include "gui/widgets/position-entry.h"

struct _Rd6TuningPanel {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Scope *scope;
    Rd6ScopeState *state; /* the scope's */
    const Rd6Model *model;
    GtkGrid *fields;
    GtkLabel *hint, *obstacle;
    Rd6PositionEntry *distance;
    GtkCheckButton *there_and_back;
    GtkWidget *test_move, *save_tuning, *demo_note;
    Rd6Notice *tuning_notice;

    GtkEditable *entries[RD6_N_TUNING_PARAMS];
    GtkLabel *held[RD6_N_TUNING_PARAMS]; /* the unit's value, while another one is typed */
    Rd6ParamSet edited;                  /* typed, and not yet the unit's */
    gboolean is_filling, has_own_distance;
    gint64 offered_distance;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6TuningPanel, rd6_tuning_panel, GTK_TYPE_BOX)

static void show_field(Rd6TuningPanel *self, int index, const Rd6Snapshot *snapshot)
{
    Rd6ParamId id = rd6_param_id(snapshot->model, rd6_tuning_roles[index]);
    GtkEditable *entry = self->entries[index];
    gboolean is_known = snapshot->has_params && snapshot->link != RD6_LINK_CLOSED;
    Rd6Number held = is_known ? rd6_integer_text(snapshot->params.value[id]) : (Rd6Number){""};
    gint64 typed;

    /* An edit must not lie in wait for another unit, or for the next time in control. */
    if (!rd6_control_needs(entry, snapshot, RD6_NEED_CONTROL) ||
        (rd6_parse_integer(gtk_editable_get_text(entry), &typed, NULL) &&
         typed == snapshot->params.value[id]))
        self->edited &= ~RD6_PARAM_BIT(id);

    gboolean is_edited = (self->edited & RD6_PARAM_BIT(id)) != 0;
    rd6_widget_set_class(entry, "edited", is_edited);
    g_autofree char *remark = g_strdup_printf(_("In the unit: %s"), held.text);
    rd6_label_show(self->held[index], is_edited ? remark : NULL);
    if (!is_edited && !g_str_equal(gtk_editable_get_text(entry), held.text)) {
        self->is_filling = TRUE;
        gtk_editable_set_text(entry, held.text);
        self->is_filling = FALSE;
    }
}

static const char *choose_hint(Rd6TuningPanel *self, const Rd6Snapshot *snapshot)
{
    if (self->edited != 0)
        return _("Not written yet. Press Enter or Test Move to write it.");
    for (int i = 0; i < RD6_N_TUNING_PARAMS; i++) {
        if (snapshot->unsaved & RD6_PARAM_BIT(rd6_param_id(snapshot->model, rd6_tuning_roles[i])))
            return _("Written, but not saved. Save the parameters before power-off.");
    }
    return _("Enter writes a value to the unit.");
}

/* One turn, whatever the scaling, until the user says otherwise. */
static void offer_distance(Rd6TuningPanel *self, const Rd6Snapshot *snapshot)
{
    gint64 turn = rd6_params_get(&snapshot->params, RD6_ROLE_SCALING);

    if (self->has_own_distance || !snapshot->has_params || turn == self->offered_distance)
        return;
    self->offered_distance = turn;
    rd6_position_entry_set_pulses(self->distance, turn);
}

void rd6_tuning_panel_update(Rd6TuningPanel *self, const Rd6Snapshot *snapshot)
{
    const Rd6ScopeState *state = self->state;
    g_autoptr(GError) obstacle = NULL;

    for (int i = 0; i < RD6_N_TUNING_PARAMS; i++)
        show_field(self, i, snapshot);
    rd6_label_set(self->hint, choose_hint(self, snapshot));
    if (self->edited != 0)
        rd6_control_set_reason(self->save_tuning, _("Write or discard the typed values first."));
    else
        rd6_control_needs(self->save_tuning, snapshot, RD6_NEED_STANDSTILL);
    offer_distance(self, snapshot);

    if (state->is_testing)
        rd6_set_error(&obstacle, RD6_ERROR_REFUSED,
                      _("The test move is running. Stop cancels it."));
    else
        rd6_snapshot_allows(snapshot, RD6_NEED_READY, &obstacle);
    /* Left enabled while it runs, so that the focus stays for the next one. */
    rd6_control_set_reason(self->test_move,
                           obstacle != NULL && !state->is_testing ? obstacle->message : NULL);
    rd6_widget_set_class(self->test_move, "suggested-action", obstacle == NULL);
    rd6_label_set(self->obstacle, obstacle != NULL ? obstacle->message : "");

    const GError *error = state->tuning_error;
    gboolean is_told =
        error != NULL && g_str_equal(error->message, gtk_label_get_text(self->obstacle));
    gtk_widget_set_visible(GTK_WIDGET(self->obstacle), obstacle != NULL && !is_told);
    if (error != NULL && error->code == RD6_ERROR_STOPPED)
        rd6_notice_show(self->tuning_notice, RD6_NOTICE_INFO, error->message);
    else
        rd6_notice_show_error(self->tuning_notice, error);
    gtk_widget_set_visible(self->demo_note,
                           rd6_workspace_get_sim(rd6_context_get_workspace(self->context)) != NULL);
}

static gboolean read_fields(Rd6TuningPanel *self, Rd6Tuning *tuning, GError **error)
{
    const Rd6Params *unit = &rd6_context_get_snapshot(self->context)->params;

    tuning->changes = self->edited;
    for (int i = 0; i < RD6_N_TUNING_PARAMS; i++) {
        Rd6ParamId id = rd6_param_id(self->model, rd6_tuning_roles[i]);
        gint64 *value = &tuning->params.value[id];

        if ((self->edited & RD6_PARAM_BIT(id)) &&
            !(rd6_parse_integer(gtk_editable_get_text(self->entries[i]), value, error) &&
              rd6_param_check(id, *value, unit, error))) {
            rd6_widget_set_class(self->entries[i], "error", TRUE);
            gtk_widget_grab_focus(GTK_WIDGET(self->entries[i]));
            return FALSE;
        }
    }
    return TRUE;
}

static GError **fresh_error(Rd6TuningPanel *self)
{
    g_clear_error(&self->state->tuning_error);
    return &self->state->tuning_error;
}

static void on_field_activated(Rd6TuningPanel *self)
{
    Rd6Tuning tuning = {0};

    if (read_fields(self, &tuning, fresh_error(self)) && tuning.changes != 0)
        rd6_scope_write_tuning(self->scope, &tuning);
    rd6_scope_changed(self->scope);
}

static void on_field_changed(Rd6TuningPanel *self, GtkEditable *entry)
{
    rd6_widget_set_class(entry, "error", FALSE);
    for (int i = 0; i < RD6_N_TUNING_PARAMS && !self->is_filling; i++) {
        if (entry == self->entries[i])
            self->edited |= RD6_PARAM_BIT(rd6_param_id(self->model, rd6_tuning_roles[i]));
    }
}

static void on_test_move(Rd6TuningPanel *self)
{
    Rd6Tuning tuning = {.there_and_back = self->state->there_and_back};
    Rd6ParamId speed = rd6_param_id(self->model, RD6_ROLE_WORK_SPEED);
    GError **error = fresh_error(self);

    if (!rd6_position_entry_get_pulses(self->distance, &tuning.distance, error))
        rd6_position_entry_mark_wrong(self->distance);
    else if (read_fields(self, &tuning, error) &&
             (!rd6_params_has(tuning.changes, speed) ||
              rd6_speed_check_typed(self->context, tuning.params.value[speed], error)) &&
             rd6_speed_check(self->context))
        rd6_scope_start_test(self->scope, &tuning);
    rd6_scope_changed(self->scope);
}

static void on_saved(GObject *context, GAsyncResult *result, gpointer unused)
{
    const char *message =
        rd6_param_writer_get_state(rd6_param_writer_get(RD6_CONTEXT(context)))->message;

    if (!g_task_propagate_boolean(G_TASK(result), NULL) && message != NULL)
        rd6_context_toast(RD6_CONTEXT(context), "%s", message);
}

static void on_save(Rd6TuningPanel *self)
{
    rd6_param_writer_save(rd6_param_writer_get(self->context),
                          g_task_new(self->context, NULL, on_saved, NULL));
}

static void on_distance_changed(Rd6TuningPanel *self)
{
    self->has_own_distance = TRUE;
    if (!rd6_position_entry_get_pulses(self->distance, &self->state->distance, NULL))
        self->state->distance = 0;
}

static void on_way_toggled(Rd6TuningPanel *self)
{
    self->state->there_and_back = gtk_check_button_get_active(self->there_and_back);
}

static void add_field(Rd6TuningPanel *self, int row)
{
    const Rd6Param *param =
        rd6_param(self->model, rd6_param_id(self->model, rd6_tuning_roles[row]));
    g_autofree char *name = g_strconcat("tune-", param->key, NULL);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", name, "xalign", 1.0, "width-chars", 5,
                                    "max-width-chars", 5, "input-purpose", GTK_INPUT_PURPOSE_DIGITS,
                                    "tooltip-text", _(param->help), NULL);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", _(param->label), "xalign", 0.0,
                                    "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *names = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign",
                                    GTK_ALIGN_CENTER, NULL);
    GtkWidget *unit = rd6_label_new(param->unit ? _(param->unit) : "", "dim-label", 0);

    rd6_control_set_name(entry, _(param->label));
    self->held[row] = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "visible", FALSE, "css-classes",
                                   (const char *[]){"caption-heading", "accent", NULL}, NULL);
    gtk_box_append(GTK_BOX(names), label);
    gtk_box_append(GTK_BOX(names), GTK_WIDGET(self->held[row]));
    gtk_grid_attach(self->fields, names, 0, row, 1, 1);
    gtk_grid_attach(self->fields, entry, 1, row, 1, 1);
    gtk_grid_attach(self->fields, unit, 2, row, 1, 1);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_field_activated), self);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_field_changed), self);
    self->entries[row] = GTK_EDITABLE(entry);
}

static void rd6_tuning_panel_class_init(Rd6TuningPanelClass *class)
{
    RD6_SET_TEMPLATE(class, "scope-tuning", RD6_TYPE_OPERATIVE_LINK);
    RD6_BIND_CHILDREN(class, Rd6TuningPanel, fields, hint, obstacle, distance, there_and_back,
                      test_move, save_tuning, demo_note, tuning_notice);
    RD6_BIND_CALLBACKS(class, on_test_move, on_save, on_distance_changed, on_way_toggled);
}

static void setup(Rd6TuningPanel *self)
{
    self->scope = rd6_scope_get(self->context);
    self->state = rd6_scope_get_state(self->scope);
    self->model = rd6_context_get_snapshot(self->context)->model;

    const Rd6ScopeState *state = self->state;

    if (!rd6_model_can(self->model, RD6_CAN_MOVE, NULL))
        return;
    for (int row = 0; row < RD6_N_TUNING_PARAMS; row++)
        add_field(self, row);
    rd6_keys_ignore_repeats(self->test_move);
    gtk_widget_set_visible(self->save_tuning, rd6_model_can(self->model, RD6_CAN_SAVE, NULL));
    gtk_check_button_set_active(self->there_and_back, state->there_and_back);
    self->has_own_distance = state->distance != 0;
    if (self->has_own_distance)
        rd6_position_entry_set_pulses(self->distance, state->distance);
}
