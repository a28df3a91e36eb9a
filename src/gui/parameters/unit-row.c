#include "gui/parameters/unit-row.h"

#include "base/i18n.h"
#include "gui/parameters/questions.h"
#include "gui/widgets/notice.h"
#include "model/values.h"
#include "parameters/apply.h"

#define VALUE_WIDTH 124
#define UNIT_WIDTH 50
#define MARKS_WIDTH 124
#define FIGURE_WIDTH 56

struct _Rd6ParamUnitRow {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6ParamId id;
    const Rd6Param *param;
    GtkEditable *entry; /* NULL where the value cannot be typed */
    GtkLabel *value;    /* in its place */
    GtkLabel *unit, *state, *remark, *min, *max, *factory;
    GtkWidget *set_zero;
    Rd6Notice *refusal;

    Rd6Number shown; /* the unit's value */
    Rd6LengthUnit shown_unit;
    gboolean showing, typed, expecting;
    gint64 expected;
    int ticks_to_wait;
};

G_DEFINE_FINAL_TYPE(Rd6ParamUnitRow, rd6_param_unit_row, GTK_TYPE_BOX)

static void rd6_param_unit_row_class_init(Rd6ParamUnitRowClass *class)
{
    rd6_signal_new(class, "activate", G_TYPE_NONE);
    rd6_signal_new(class, "edited", G_TYPE_NONE);
}

static void rd6_param_unit_row_init(Rd6ParamUnitRow *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "parameter");
}

static void clear_refusal(Rd6ParamUnitRow *self)
{
    rd6_notice_show_error(self->refusal, NULL);
}

static gboolean scroll_into_view(GtkWidget *row, GdkFrameClock *clock, gpointer unused)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(row, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;

    /* The first tick comes before the layout that it is to follow. */
    if (RD6_PARAM_UNIT_ROW(row)->ticks_to_wait-- > 0)
        return G_SOURCE_CONTINUE;
    if (gtk_widget_compute_bounds(row, gtk_viewport_get_child(GTK_VIEWPORT(viewport)), &bounds)) {
        gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)),
                                  (double)bounds.origin.y,
                                  (double)(bounds.origin.y + bounds.size.height));
    }
    return G_SOURCE_REMOVE;
}

/* A bar or a refusal that appears must not end up hiding the field, or be hidden itself. */
static void keep_in_view(Rd6ParamUnitRow *self)
{
    self->ticks_to_wait = 1;
    gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_into_view, NULL, NULL);
}

static void on_text_changed(Rd6ParamUnitRow *self)
{
    if (self->showing)
        return;
    if (!self->typed)
        keep_in_view(self);
    self->typed = TRUE;
    self->expecting = FALSE;
    clear_refusal(self);
    g_signal_emit_by_name(self, "edited");
}

static void on_activate(Rd6ParamUnitRow *self)
{
    g_signal_emit_by_name(self, "activate");
}

static void on_set_zero(Rd6ParamUnitRow *self)
{
    const Rd6Params *unit = rd6_param_unit_values(self->context);

    if (unit != NULL)
        rd6_param_ask_to_set_zero(self->context, rd6_params_get(unit, RD6_ROLE_PRESET));
}

static GtkWidget *new_line(const char *title, const char *classes)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    rd6_param_add_label(rd6_param_add_column(line), title, classes, 0, 0);
    return line;
}

/* The help has the whole width, since a small window leaves the title only a little. */
static void add_line(gpointer row, GtkWidget *line, const char *help)
{
    gtk_box_append(row, line);
    rd6_param_add_label(row, help, "caption dim-label", 0, 0);
}

static GtkLabel *add_cell(GtkWidget *line, Rd6ParamColumns *columns, Rd6ParamColumn column,
                          const char *text, const char *classes)
{
    gboolean is_unit = column == RD6_PARAM_COLUMN_UNIT;
    GtkLabel *label =
        rd6_param_add_label(line, text, classes, is_unit ? UNIT_WIDTH : FIGURE_WIDTH, !is_unit);
    GtkSizeGroup *group = columns->widths[column];

    /* A group lasts as long as it has widgets. */
    if (group == NULL)
        group = columns->widths[column] = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    else
        g_object_ref(group);
    gtk_size_group_add_widget(group, GTK_WIDGET(label));
    g_object_unref(group);
    return label;
}

GtkWidget *rd6_param_unit_row_new_heading(Rd6ParamColumns *columns, const char *title)
{
    GtkWidget *line = new_line(title, "heading");

    gtk_widget_add_css_class(line, "parameter-heading");
    add_cell(line, columns, RD6_PARAM_COLUMN_MIN, _("Min"), "caption dim-label");
    add_cell(line, columns, RD6_PARAM_COLUMN_MAX, _("Max"), "caption dim-label");
    add_cell(line, columns, RD6_PARAM_COLUMN_DEFAULT, _("Default"), "caption dim-label");
    return line;
}

GtkWidget *rd6_param_unit_row_new_figure(Rd6ParamColumns *columns, const char *title,
                                         const char *help, GtkLabel **value, GtkLabel **unit)
{
    GtkWidget *line = new_line(title, "");
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    gtk_widget_add_css_class(row, "parameter");
    *value = rd6_param_add_label(line, "", "figure fixed-value", VALUE_WIDTH, 1);
    *unit = add_cell(line, columns, RD6_PARAM_COLUMN_UNIT, "", "dim-label");
    rd6_param_add_label(line, "", "", MARKS_WIDTH, 0);
    for (Rd6ParamColumn column = RD6_PARAM_COLUMN_MIN; column < RD6_N_PARAM_COLUMNS; column++)
        add_cell(line, columns, column, "", "caption");
    add_line(row, line, help);
    return row;
}

static void add_value(Rd6ParamUnitRow *self, GtkWidget *line)
{
    const Rd6Param *param = self->param;

    if (!rd6_params_has(rd6_params_settings(rd6_context_get_snapshot(self->context)->model),
                        self->id)) {
        self->value = rd6_param_add_label(line, "", "figure fixed-value", VALUE_WIDTH, 1);
        gtk_widget_set_name(GTK_WIDGET(self->value), param->key);
        return;
    }
    self->entry = rd6_param_add_entry(line, param->key, _(param->label));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->entry), _("Enter writes the value to the unit"));
    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_text_changed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_activate), self);
}

static void add_marks(Rd6ParamUnitRow *self, GtkWidget *line)
{
    GtkWidget *marks = rd6_param_add_column(line);

    g_object_set(marks, "hexpand", FALSE, "width-request", MARKS_WIDTH, NULL);
    if (self->param->role == RD6_ROLE_PRESET) {
        self->set_zero = gtk_button_new_with_label(_("Set Zero…"));
        gtk_widget_set_name(self->set_zero, "set_zero");
        g_signal_connect_swapped(self->set_zero, "clicked", G_CALLBACK(on_set_zero), self);
        gtk_box_append(GTK_BOX(marks), self->set_zero);
    }
    self->state = rd6_param_add_label(marks, "", "caption-heading", 0, 0);
    self->remark = rd6_param_add_label(marks, "", "caption dim-label", 0, 0);
    /* They wrap, since a wider column would move the field while it is edited. */
    gtk_label_set_max_width_chars(self->state, 1);
    gtk_label_set_max_width_chars(self->remark, 1);
}

Rd6ParamUnitRow *rd6_param_unit_row_new(Rd6Context *context, Rd6ParamColumns *columns,
                                        Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(rd6_context_get_snapshot(context)->model, id);
    g_autofree char *name = g_strconcat("row-", param->key, NULL);
    g_autofree char *title = rd6_param_title(rd6_context_get_snapshot(context)->model, id);
    Rd6ParamUnitRow *self = g_object_new(RD6_TYPE_PARAM_UNIT_ROW, "name", name, NULL);
    GtkWidget *line = new_line(title, "");

    self->context = context;
    self->id = id;
    self->param = param;
    add_value(self, line);
    self->unit = add_cell(line, columns, RD6_PARAM_COLUMN_UNIT, "", "dim-label");
    add_marks(self, line);
    self->min = add_cell(line, columns, RD6_PARAM_COLUMN_MIN, "", "figure caption");
    self->max = add_cell(line, columns, RD6_PARAM_COLUMN_MAX, "", "figure caption");
    self->factory = add_cell(line, columns, RD6_PARAM_COLUMN_DEFAULT, "", "figure caption");
    self->refusal = g_object_new(RD6_TYPE_NOTICE, "margin-top", 4, "margin-bottom", 4, NULL);
    add_line(self, line, _(param->help));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->refusal));
    return self;
}

Rd6ParamId rd6_param_unit_row_get_id(Rd6ParamUnitRow *self)
{
    return self->id;
}

gboolean rd6_param_unit_row_is_edited(Rd6ParamUnitRow *self)
{
    return self->typed && !g_str_equal(gtk_editable_get_text(self->entry), self->shown.text);
}

void rd6_param_unit_row_discard(Rd6ParamUnitRow *self)
{
    self->typed = self->expecting = FALSE;
    clear_refusal(self);
}

static gboolean has_cursor(Rd6ParamUnitRow *self)
{
    return gtk_widget_get_focus_child(GTK_WIDGET(self->entry)) != NULL;
}

static void show_value(Rd6ParamUnitRow *self, const Rd6Params *params, Rd6Scale scale)
{
    gint64 value = params->value[self->id];

    /* What was typed in millimetres must not be written as pulses. */
    if (scale.unit != self->shown_unit || (self->expecting && value == self->expected) ||
        (self->typed && !rd6_param_unit_row_is_edited(self) && !has_cursor(self)))
        rd6_param_unit_row_discard(self);
    self->shown = scale.unit == RD6_LENGTH_PULSES ? rd6_params_text(params, self->id)
                                                  : rd6_scale_text(scale, value);
    self->shown_unit = scale.unit;

    self->showing = TRUE;
    if (self->entry == NULL)
        rd6_label_set(self->value, self->shown.text);
    else if (!self->typed)
        rd6_param_show_text(self->entry, self->shown.text);
    self->showing = FALSE;
}

static void show_marks(Rd6ParamUnitRow *self, const Rd6Snapshot *snapshot)
{
    gboolean wrong = rd6_params_has(rd6_snapshot_wrong_params(snapshot), self->id);
    gboolean edited = rd6_param_unit_row_is_edited(self);
    gboolean unsaved = rd6_params_has(snapshot->unsaved, self->id);
    gboolean is_default = snapshot->params.value[self->id] == self->param->factory;
    g_autofree char *held = g_strdup_printf(_("In the unit: %s"), self->shown.text);
    const char *state = NULL;

    if (edited)
        state = _("Not written");
    else if (wrong)
        state = _("Wrong value");
    else if (unsaved)
        state = _("Not saved");
    rd6_label_show(self->state, state);
    rd6_widget_set_class(self->state, "accent", edited);
    rd6_widget_set_class(self->state, "error", wrong && !edited);
    rd6_widget_set_class(self->state, "warning", !wrong && !edited);
    rd6_label_show(self->remark, edited ? held : is_default ? NULL : _("Not the default"));
    rd6_widget_set_class(self->remark, "dim-label", !edited);
    if (self->entry != NULL) {
        rd6_widget_set_class(self->entry, "error",
                             (wrong && !edited) ||
                                 gtk_widget_get_visible(GTK_WIDGET(self->refusal)));
    }
}

static void show_range(Rd6ParamUnitRow *self, gint64 max, Rd6Scale scale)
{
    const Rd6Param *param = self->param;
    gboolean fits = param->factory <= max;

    rd6_label_set(self->min, rd6_param_figure(param, param->min, scale).text);
    rd6_label_set(self->max, rd6_param_figure(param, max, scale).text);
    rd6_label_set(self->factory, fits ? rd6_param_figure(param, param->factory, scale).text : "–");
    if (fits == gtk_widget_get_has_tooltip(GTK_WIDGET(self->factory)))
        gtk_widget_set_tooltip_text(GTK_WIDGET(self->factory),
                                    fits ? NULL
                                         : _("The default is out of range at the present scaling"));
}

void rd6_param_unit_row_update(Rd6ParamUnitRow *self, const Rd6Snapshot *snapshot)
{
    const Rd6Param *param = self->param;
    Rd6Scale scale = rd6_param_scale(self->context, self->id, &snapshot->params);
    const char *own_unit = param->unit != NULL ? _(param->unit) : "";

    show_value(self, &snapshot->params, scale);
    rd6_label_set(self->unit,
                  scale.unit != RD6_LENGTH_PULSES ? rd6_length_unit_symbol(scale.unit) : own_unit);
    if (param->flags & RD6_PARAM_IS_READ_ONLY) {
        rd6_label_show(self->remark, NULL);
        return;
    }

    show_marks(self, snapshot);
    show_range(self, rd6_param_max(self->id, &snapshot->params), scale);
    if (self->entry != NULL || self->set_zero != NULL)
        rd6_control_needs(self->entry != NULL ? GTK_WIDGET(self->entry) : self->set_zero, snapshot,
                          rd6_change_need(snapshot->model, RD6_PARAM_BIT(self->id), 0));
}

gboolean rd6_param_unit_row_parse(Rd6ParamUnitRow *self, const Rd6Params *params, gint64 *value,
                                  GError **error)
{
    Rd6Scale scale = self->shown_unit == RD6_LENGTH_PULSES
                         ? RD6_SCALE_PULSES
                         : rd6_param_scale(self->context, self->id, params);

    if (self->param->decimals > 0)
        return rd6_param_parse(self->param, gtk_editable_get_text(self->entry), value, error);
    return rd6_scale_parse(scale, gtk_editable_get_text(self->entry), value, error);
}

void rd6_param_unit_row_expect(Rd6ParamUnitRow *self, gint64 value)
{
    self->expecting = TRUE;
    self->expected = value;
    clear_refusal(self);
}

void rd6_param_unit_row_refuse(Rd6ParamUnitRow *self, const char *why)
{
    rd6_notice_show(self->refusal, RD6_NOTICE_ERROR, why);
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
    keep_in_view(self);
}
