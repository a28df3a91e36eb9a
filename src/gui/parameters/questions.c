#include "gui/parameters/questions.h"

#include "base/i18n.h"
#include "commissioning/limits.h"
#include "gui/operative/jog-pad.h"
#include "gui/operative/operation.h"
#include "gui/parameters/document.h"
#include "gui/parameters/long-reading.h"
#include "gui/parameters/view-support.h"
#include "gui/parameters/writer.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/position-entry.h"
#include "model/values.h"
#include "parameters/backup.h"

/* With these, a list of differences fits the smallest window. */
#define MAX_UNSCROLLED_ROWS 11
#define SCROLLED_HEIGHT 240

/* --- Writing several values --- */

typedef struct {
    Rd6Context *context;
    Rd6ParamChange change;
    Rd6AxisLabel label;
} WriteQuestion;

static void on_write_answer(gboolean accepted, gpointer data)
{
    g_autofree WriteQuestion *question = data;

    if (accepted)
        rd6_param_writer_write(rd6_param_writer_get(question->context), &question->change,
                               &question->label);
}

static void add_cell(GtkGrid *grid, int column, int row, const char *text, const char *css_class)
{
    gtk_grid_attach(grid, rd6_label_new(text, css_class, column == 1 || column == 2), column, row,
                    1, 1);
}

/* NULL if nothing differs. */
static GtkWidget *new_differences(const Rd6ParamChange *change, const Rd6Snapshot *now)
{
    const Rd6Params *unit = &now->params;
    Rd6Params after = rd6_change_merge(change, unit);
    Rd6Length travel = now->axis.label.travel_per_turn;
    Rd6ParamSet differences = rd6_change_differences(change, unit);

    if (differences == 0)
        return NULL;

    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "name", "differences", "column-spacing", 14,
                                 "row-spacing", 2, "halign", GTK_ALIGN_CENTER, NULL);
    int row = 0;
    add_cell(grid, 1, row, _("Now"), "dim-label");
    add_cell(grid, 2, row, _("New"), "dim-label");
    for (Rd6ParamId id = 0; rd6_params_next(differences, &id); id++) {
        const Rd6Param *param = rd6_param(unit->model, id);
        g_autofree char *title = rd6_param_title(unit->model, id);
        add_cell(grid, 0, ++row, title, "figure");
        add_cell(grid, 1, row, rd6_travel_param_text(travel, unit, id).text, "figure");
        add_cell(grid, 2, row, rd6_travel_param_text(travel, &after, id).text, "heading");
        if (param->unit != NULL &&
            !(rd6_travel_is_known(travel) && rd6_param_is_on_axis(unit->model, id)))
            add_cell(grid, 3, row, _(param->unit), "dim-label");
    }
    if (row <= MAX_UNSCROLLED_ROWS)
        return GTK_WIDGET(grid);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", grid, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "vscrollbar-policy", GTK_POLICY_ALWAYS,
                        "overlay-scrolling", FALSE, "min-content-height", SCROLLED_HEIGHT, NULL);
}

void rd6_param_ask_to_write(Rd6Context *context, const char *heading, const char *body,
                            const char *accept_label, const Rd6ParamChange *change,
                            const Rd6AxisLabel *label)
{
    WriteQuestion question = {context, *change,
                              label != NULL ? *label : (Rd6AxisLabel){.name = ""}};
    AdwMessageDialog *dialog =
        rd6_confirm_on_axis(context, heading, body, accept_label, FALSE, on_write_answer,
                            g_memdup2(&question, sizeof question));

    adw_message_dialog_set_extra_child(dialog,
                                       new_differences(change, rd6_context_get_snapshot(context)));
}

/* --- Setting the zero --- */

typedef struct {
    Rd6Context *context;
    AdwMessageDialog *dialog;
    Rd6PositionEntry *entry;
    GtkLabel *effect;
    GtkCheckButton *keep_limits;
    Rd6ParamChange change;
} ZeroQuestion;

/* Without this they keep their distance from the preset, and so move with the axis. */
static gboolean keep_limits(ZeroQuestion *question, gint64 preset, GError **error)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(question->context);

    return !gtk_check_button_get_active(question->keep_limits) ||
           rd6_change_set_limits(&question->change, snapshot,
                                 rd6_limits_carry(rd6_limits_of(&snapshot->params),
                                                  snapshot->reading.position, preset, 1),
                                 error);
}

static void add_axis_controls(ZeroQuestion *question, GtkBox *box)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(question->context);
    gboolean is_axis = rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL);
    gboolean has_limits = is_axis && !snapshot->axis.needs_preset &&
                          !rd6_limits_equal(rd6_limits_of(&snapshot->params), RD6_NO_LIMITS);

    question->keep_limits =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "name", "keep_limits", "label",
                     _("Keep the limit switches in their places"), "halign", GTK_ALIGN_CENTER,
                     "active", has_limits, "visible", has_limits, NULL);
    gtk_box_append(box, GTK_WIDGET(question->keep_limits));
    if (is_axis)
        gtk_box_prepend(box,
                        rd6_context_give(question->context,
                                         g_object_new(RD6_TYPE_JOG_PAD, "compact", TRUE, NULL)));
}

static char *describe_zero(ZeroQuestion *question, GError **error)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(question->context);
    Rd6Scale scale = rd6_context_get_scale(question->context);
    gint64 *preset = &question->change.to.value[rd6_param_id(snapshot->model, RD6_ROLE_PRESET)];

    question->change.keys = rd6_params_with_role(snapshot->model, RD6_ROLE_PRESET);
    if (!rd6_snapshot_allows(snapshot, RD6_NEED_STANDSTILL, error) ||
        !rd6_position_entry_get_pulses(question->entry, preset, error) ||
        !keep_limits(question, *preset, error) ||
        !rd6_change_check(&question->change, &snapshot->params, NULL, error))
        return NULL;

    Rd6Params after = rd6_change_merge(&question->change, &snapshot->params);
    Rd6Limits limits = rd6_params_limits(&after);
    g_autofree char *from = rd6_scale_describe(scale, snapshot->reading.position);
    g_autofree char *to = rd6_scale_describe(scale, *preset);
    if (!rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL))
        return g_strdup_printf(_("The present position, %s, becomes %s."), from, to);
    return g_strdup_printf(_("The present position, %s, becomes %s.\n"
                             "The limit switches will be at %s and %s %s."),
                           from, to, rd6_scale_text(scale, limits.negative).text,
                           rd6_scale_text(scale, limits.positive).text,
                           rd6_length_unit_symbol(scale.unit));
}

static void update_zero(ZeroQuestion *question)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *effect = describe_zero(question, &error);

    rd6_label_set(question->effect, effect != NULL ? effect : error->message);
    rd6_widget_set_class(question->effect, "error", effect == NULL);
    adw_message_dialog_set_response_enabled(question->dialog, "accept", effect != NULL);
}

static void on_zero_answer(gboolean accepted, gpointer data)
{
    g_autofree ZeroQuestion *question = data;

    g_signal_handlers_disconnect_by_data(question->context, question);
    g_signal_handlers_disconnect_by_data(question->entry, question);
    g_signal_handlers_disconnect_by_data(question->keep_limits, question);
    if (accepted)
        rd6_param_writer_write(rd6_param_writer_get(question->context), &question->change, NULL);
}

void rd6_param_ask_to_set_zero(Rd6Context *context, gint64 preset)
{
    const Rd6Model *model = rd6_context_get_snapshot(context)->model;
    ZeroQuestion *question = g_new0(ZeroQuestion, 1);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkBox *line = g_object_new(GTK_TYPE_BOX, "spacing", 10, "halign", GTK_ALIGN_CENTER, NULL);

    question->context = context;
    question->change = rd6_change_new(model);
    question->entry = g_object_new(RD6_TYPE_POSITION_ENTRY, "name", "zero_value", "label",
                                   _("Preset"), "halign", GTK_ALIGN_CENTER, NULL);
    rd6_context_give(context, question->entry);
    rd6_position_entry_set_pulses(question->entry, preset);
    gtk_box_append(line, gtk_label_new(_("Preset")));
    gtk_box_append(line, GTK_WIDGET(question->entry));
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(line));
    add_axis_controls(question, GTK_BOX(box));
    question->effect = rd6_param_add_label(box, "", "figure", 0, 0.5F);
    g_object_set(question->effect, "name", "zero_effect", "justify", GTK_JUSTIFY_CENTER,
                 "max-width-chars", 44, NULL);

    question->dialog = rd6_confirm_on_axis(
        context, _("Set the Zero Here?"),
        _("The axis must be stopped at the machine's reference position. You cannot "
          "undo this. The unit may also save all its parameters when the zero is set."),
        _("Set _Zero"), TRUE, on_zero_answer, question);
    adw_message_dialog_set_extra_child(question->dialog, box);
    g_signal_connect_swapped(question->context, "changed", G_CALLBACK(update_zero), question);
    g_signal_connect_swapped(question->entry, "changed", G_CALLBACK(update_zero), question);
    g_signal_connect_swapped(question->keep_limits, "toggled", G_CALLBACK(update_zero), question);
    update_zero(question);
}

/* --- Defaults and PC control --- */

void rd6_param_ask_to_load_defaults(Rd6Context *context)
{
    AdwMessageDialog *dialog = rd6_confirm_on_axis(
        context, _("Load the Defaults?"),
        _("This resets the preset and the limit switches, so the zero will no longer be valid. The "
          "unit may save the defaults immediately. The present parameters are backed up first."),
        _("_Load Defaults"), TRUE, NULL, NULL);
    rd6_signal_connect(dialog, "response::accept", rd6_param_writer_load_defaults,
                       rd6_param_writer_get(context));
}

static void take_control(Rd6Context *context)
{
    rd6_param_writer_call(rd6_param_writer_get(context), rd6_unit_take_control);
}

void rd6_param_ask_to_take_control(Rd6Context *context)
{
    rd6_operation_ask_for_control(rd6_operation_get(context), G_CALLBACK(take_control), context);
}

/* --- Files --- */

static Rd6FileRequest request(const char *title, const char *suggested_name)
{
    return (Rd6FileRequest){title, _("Parameter files"), RD6_PARAM_FILE_ENDING, suggested_name};
}

void rd6_param_ask_to_back_up(Rd6Context *context)
{
    g_autofree char *name = rd6_backup_name(rd6_context_get_snapshot(context), NULL);
    Rd6FileRequest backup = request(_("Back Up the Unit"), name);

    rd6_choose_file_for(&backup, G_CALLBACK(rd6_long_reading_back_up),
                        rd6_long_reading_get(context));
}

void rd6_param_ask_to_open(Rd6Context *context)
{
    Rd6FileRequest open = request(_("Open a Parameter File"), NULL);

    rd6_choose_file_for(&open, G_CALLBACK(rd6_param_document_open),
                        rd6_param_document_get(context));
}

static void on_save_chosen(Rd6Context *context, const char *path)
{
    g_autoptr(GError) error = NULL;

    rd6_param_document_save(rd6_param_document_get(context), path, &error);
    rd6_param_writer_report(rd6_param_writer_get(context), error);
}

void rd6_param_ask_to_save_as(Rd6Context *context)
{
    const char *path = rd6_param_document_get_file(rd6_param_document_get(context))->path;
    Rd6FileRequest save = request(_("Save the Parameter File"),
                                  path != NULL ? path : "parameters" RD6_PARAM_FILE_ENDING);

    rd6_choose_file_for(&save, G_CALLBACK(on_save_chosen), context);
}
