/* The view "Unit": every parameter of the connected unit, and writing what is typed. */
#include "base/error.h"
#include "base/i18n.h"
#include "gui/parameters/questions.h"
#include "gui/parameters/unit-row.h"
#include "gui/parameters/writer.h"
#include "parameters/profibus.h"

G_DECLARE_FINAL_TYPE(Rd6ParamUnitView, rd6_param_unit_view, RD6, PARAM_UNIT_VIEW, Rd6Page)

struct _Rd6ParamUnitView {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6ParamColumns columns;
    Rd6ParamWriter *writer;
    const Rd6Model *model;
    GtkStack *unit_stack;
    AdwStatusPage *no_unit;
    GtkWidget *groups, *edits_bar, *write_edits, *back_up, *load_defaults, *undo, *save_parameters;
    GtkLabel *edits_count, *unsaved_count;
    Rd6Notice *profibus_notice;

    Rd6ParamUnitRow *rows[RD6_MAX_PARAMS];
    GtkLabel *limit[2], *limit_unit[2]; /* positive, negative; NULL without deltas */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6ParamUnitView, rd6_param_unit_view, RD6_TYPE_PAGE)

static Rd6ParamSet get_edited(Rd6ParamUnitView *self)
{
    Rd6ParamSet edited = 0;

    for (Rd6ParamId id = 0; id < self->model->n_params; id++) {
        if (rd6_param_unit_row_is_edited(self->rows[id]))
            edited |= RD6_PARAM_BIT(id);
    }
    return edited;
}

/* --- Writing --- */

/* The scaling comes first, so each later value is read and checked under the new one. */
static gboolean read_field(Rd6ParamUnitView *self, Rd6ParamId id, const Rd6Params *unit,
                           Rd6ParamChange *change, GError **error)
{
    Rd6Params after = rd6_change_merge(change, unit);
    gint64 value = 0;

    if (!rd6_param_unit_row_parse(self->rows[id], &after, &value, error))
        return FALSE;
    if (rd6_param_check(id, value, &after, NULL)) {
        rd6_change_set(change, id, value);
        return TRUE;
    }

    Rd6Scale scale = rd6_param_scale(self->context, id, &after);
    g_autofree char *max =
        rd6_param_describe(rd6_param(unit->model, id), rd6_param_max(id, &after), scale);
    return rd6_fail(
        error, RD6_ERROR_INVALID, _("The range is %s to %s. Nothing was written."),
        rd6_param_figure(rd6_param(unit->model, id), rd6_param(unit->model, id)->min, scale).text,
        max);
}

static void offer_to_lower_deltas(Rd6ParamUnitView *self, const Rd6ParamChange *fitted)
{
    g_autofree char *body = g_strdup_printf(
        _("At %s pulses per revolution the range of the deltas is 0 to %s. These new deltas keep "
          "the same travel."),
        rd6_integer_text(rd6_params_get(&fitted->to, RD6_ROLE_SCALING)).text,
        rd6_integer_text(
            rd6_param_max(rd6_param_id(self->model, RD6_ROLE_POSITIVE_DELTA), &fitted->to))
            .text);

    rd6_param_ask_to_write(self->context, _("Lower the Deltas Too?"), body, _("_Write Together"),
                           fitted, NULL);
}

static void write_fields(Rd6ParamUnitView *self, Rd6ParamSet keys)
{
    const Rd6Params *unit = rd6_param_unit_values(self->context);
    Rd6ParamChange change = rd6_change_new(self->model);

    for (Rd6ParamId id = 0; unit != NULL && id < self->model->n_params; id++) {
        g_autoptr(GError) error = NULL;
        if (rd6_params_has(keys, id) && !read_field(self, id, unit, &change, &error)) {
            rd6_param_unit_row_refuse(self->rows[id], error->message);
            return;
        }
    }
    for (Rd6ParamId id = 0; rd6_params_next(change.keys, &id); id++)
        rd6_param_unit_row_expect(self->rows[id], change.to.value[id]);
    if (change.keys == 0)
        return;
    if (rd6_change_fit_deltas(&change, unit))
        offer_to_lower_deltas(self, &change);
    else
        rd6_param_writer_write(self->writer, &change, NULL);
}

static void on_enter(Rd6ParamUnitView *self, Rd6ParamUnitRow *row)
{
    Rd6ParamSet scaling = rd6_params_with_role(self->model, RD6_ROLE_SCALING);
    Rd6ParamSet bound = scaling | rd6_params_deltas(self->model);
    Rd6ParamSet edited = get_edited(self);
    Rd6ParamSet own = RD6_PARAM_BIT(rd6_param_unit_row_get_id(row));

    /* A new scaling and the deltas typed for it make sense only together. */
    write_fields(self, edited & ((own & bound) && (edited & scaling) ? bound : own));
    rd6_page_update(RD6_PAGE(self));
}

static void on_write_edits(Rd6ParamUnitView *self)
{
    write_fields(self, get_edited(self));
    rd6_page_update(RD6_PAGE(self));
}

static void discard_edits(Rd6ParamUnitView *self)
{
    for (Rd6ParamId id = 0; id < self->model->n_params; id++)
        rd6_param_unit_row_discard(self->rows[id]);
}

static void on_discard(Rd6ParamUnitView *self)
{
    discard_edits(self);
    rd6_page_update(RD6_PAGE(self));
}

static void on_event(Rd6ParamUnitView *self, const Rd6Event *event)
{
    if (event->kind == RD6_EVENT_CONNECTED || event->kind == RD6_EVENT_DEFAULTS)
        discard_edits(self);
}

static void on_open(Rd6ParamUnitView *self)
{
    rd6_param_ask_to_open(self->context);
}

static void on_save(Rd6ParamUnitView *self)
{
    rd6_param_writer_save(self->writer, NULL);
}

/* --- Showing --- */

static void show_limits(Rd6ParamUnitView *self, const Rd6Params *params)
{
    Rd6Limits limits = rd6_params_limits(params);
    Rd6Scale scale =
        rd6_param_scale(self->context, rd6_param_id(params->model, RD6_ROLE_PRESET), params);

    for (int i = 0; i < 2; i++) {
        rd6_label_set(self->limit[i],
                      rd6_scale_text(scale, i == 0 ? limits.positive : limits.negative).text);
        rd6_label_set(self->limit_unit[i], rd6_length_unit_symbol(scale.unit));
    }
}

static void show_undo(Rd6ParamUnitView *self, const Rd6Params *unit)
{
    const Rd6ParamChange *undo = &rd6_param_writer_get_state(self->writer)->undo;
    g_autofree char *values = rd6_params_list(undo->keys, &undo->to);
    g_autofree char *tooltip = g_strdup_printf(_("Back to %s"), values);

    if (rd6_change_differences(undo, unit) == 0)
        rd6_control_set_reason(self->undo, _("There is no change to undo."));
    else if (!rd6_change_check(undo, unit, NULL, NULL))
        rd6_control_set_reason(self->undo, _("The previous values were out of range."));
    else if (rd6_control_needs(self->undo, rd6_context_get_snapshot(self->context),
                               rd6_change_need(unit->model, undo->keys, 0)) &&
             g_strcmp0(gtk_widget_get_tooltip_text(self->undo), tooltip) != 0)
        gtk_widget_set_tooltip_text(self->undo, tooltip);
}

static void show_bars(Rd6ParamUnitView *self, const Rd6Snapshot *snapshot)
{
    Rd6ParamSet edits = get_edited(self);
    guint edited = (guint)__builtin_popcountll(edits);
    guint unsaved = (guint)__builtin_popcountll(snapshot->unsaved);
    g_autofree char *edited_text =
        g_strdup_printf(rd6_ngettext("%u value is typed but not written",
                                     "%u values are typed but not written", edited),
                        edited);
    g_autofree char *unsaved_text = g_strdup_printf(
        rd6_ngettext("%u value is not saved", "%u values are not saved", unsaved), unsaved);

    gtk_widget_set_visible(self->edits_bar, edited > 0);
    rd6_label_set(self->edits_count, edited_text);
    rd6_label_set(self->unsaved_count, unsaved > 0 ? unsaved_text : "");
    rd6_control_needs(self->write_edits, snapshot, rd6_change_need(snapshot->model, edits, 0));
    rd6_control_needs(self->back_up, snapshot, RD6_NEED_PARAMS);
    rd6_control_needs(self->load_defaults, snapshot, RD6_NEED_STANDSTILL);
    if (edited > 0)
        rd6_control_set_reason(self->save_parameters,
                               _("Write or discard the typed values first."));
    else
        rd6_control_needs(self->save_parameters, snapshot, RD6_NEED_STANDSTILL);
    rd6_widget_set_class(self->save_parameters, "suggested-action", unsaved > 0 && edited == 0);
    show_undo(self, &snapshot->params);
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParamUnitView *self = RD6_PARAM_UNIT_VIEW(page);
    gboolean has_values = rd6_param_unit_values(self->context) != NULL;
    gboolean online = snapshot->link == RD6_LINK_ONLINE;

    gtk_stack_set_visible_child_name(self->unit_stack, has_values ? "values" : "empty");
    if (!has_values) {
        adw_status_page_set_title(self->no_unit, online ? _("This Device Is Not Supported")
                                                        : _("No Unit Is Connected"));
        return;
    }

    for (Rd6ParamId id = 0; id < snapshot->model->n_params; id++)
        rd6_param_unit_row_update(self->rows[id], snapshot);
    if (self->limit[0] != NULL)
        show_limits(self, &snapshot->params);
    show_bars(self, snapshot);
    rd6_widget_set_stale(self->groups, !online);
    rd6_notice_show(self->profibus_notice, RD6_NOTICE_INFO,
                    rd6_profibus_applies(&snapshot->identity) &&
                            rd6_param_has_profibus_values(snapshot->model)
                        ? rd6_profibus_warning(snapshot->model)
                        : NULL);
}

/* --- Building --- */

static void add_limits(Rd6ParamUnitView *self, GtkBox *card)
{
    gtk_box_append(card, rd6_param_unit_row_new_figure(&self->columns, _("Limit switch +"),
                                                       _("The preset plus the positive delta."),
                                                       &self->limit[0], &self->limit_unit[0]));
    gtk_box_append(card, rd6_param_unit_row_new_figure(&self->columns, _("Limit switch −"),
                                                       _("The preset minus the negative delta."),
                                                       &self->limit[1], &self->limit_unit[1]));
    gtk_widget_set_name(GTK_WIDGET(self->limit[0]), "limit_positive");
    gtk_widget_set_name(GTK_WIDGET(self->limit[1]), "limit_negative");
}

static void add_group(Rd6ParamUnitView *self, guint group)
{
    GtkBox *card = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gboolean has_delta = FALSE;

    gtk_widget_add_css_class(GTK_WIDGET(card), "card");
    gtk_box_append(GTK_BOX(self->groups),
                   rd6_param_unit_row_new_heading(&self->columns, _(self->model->groups[group])));
    gtk_box_append(GTK_BOX(self->groups), GTK_WIDGET(card));
    for (Rd6ParamId id = 0; id < self->model->n_params; id++) {
        if (rd6_param(self->model, id)->group != group)
            continue;
        has_delta |= rd6_params_has(rd6_params_deltas(self->model), id);
        self->rows[id] = rd6_param_unit_row_new(self->context, &self->columns, id);
        g_signal_connect_swapped(self->rows[id], "activate", G_CALLBACK(on_enter), self);
        g_signal_connect_swapped(self->rows[id], "edited", G_CALLBACK(rd6_page_update), self);
        gtk_box_append(card, GTK_WIDGET(self->rows[id]));
    }
    if (has_delta)
        add_limits(self, card);
}

static void rd6_param_unit_view_class_init(Rd6ParamUnitViewClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    RD6_SET_TEMPLATE(class, "parameters-unit");
    RD6_BIND_CHILDREN(class, Rd6ParamUnitView, unit_stack, no_unit, groups, edits_bar, write_edits,
                      back_up, load_defaults, undo, save_parameters, edits_count, unsaved_count,
                      profibus_notice);
    RD6_BIND_CALLBACKS(class, on_write_edits, on_discard, on_save, on_open);
}

static void setup(Rd6ParamUnitView *self)
{
    self->writer = rd6_param_writer_get(self->context);
    self->model = rd6_context_get_snapshot(self->context)->model;
    for (guint group = 0; group < self->model->n_groups; group++)
        add_group(self, group);
    gtk_widget_set_visible(self->load_defaults,
                           rd6_model_can(self->model, RD6_CAN_LOAD_DEFAULTS, NULL));
    gtk_widget_set_visible(self->save_parameters, rd6_model_can(self->model, RD6_CAN_SAVE, NULL));
    gtk_widget_set_visible(GTK_WIDGET(self->unsaved_count),
                           rd6_model_can(self->model, RD6_CAN_SAVE, NULL));
    rd6_param_view_watch(self->context, self);
    rd6_signal_connect(rd6_context_get_session(self->context), "event", on_event, self);
    rd6_signal_connect(self->undo, "clicked", rd6_param_writer_undo, self->writer);
    rd6_signal_connect(self->back_up, "clicked", rd6_param_ask_to_back_up, self->context);
    rd6_signal_connect(self->load_defaults, "clicked", rd6_param_ask_to_load_defaults,
                       self->context);
}
