/* The page "Drive": the state of a drive with menus, any of its parameters, and its actions. */
#include "base/i18n.h"
#include "gui/drive/model.h"
#include "gui/feature.h"
#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/light.h"
#include "model/values.h"

#define NO_VALUE "—"

G_DECLARE_FINAL_TYPE(Rd6DrivePage, rd6_drive_page, RD6, DRIVE_PAGE, Rd6Page)

typedef struct {
    AdwActionRow *row;
    GtkLabel *value;
} ValueRow;

struct _Rd6DrivePage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6DriveModel *drive;
    const Rd6Model *model;
    AdwPreferencesGroup *state_group, *watch_group, *action_group;
    GtkBox *lights;
    GtkEditable *watch_numbers;
    Rd6Notice *trip_notice, *watch_notice, *action_notice;

    ValueRow values[RD6_MAX_QUANTITIES];
    GtkEditable *fields[RD6_MAX_PARAMS]; /* of the actions that take a value */
    GtkWidget *buttons[RD6_MAX_PARAMS];  /* of all actions */
    Rd6Number held[RD6_MAX_PARAMS];      /* what each field was last filled with */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6DrivePage, rd6_drive_page, RD6_TYPE_PAGE)

/* --- Showing --- */

static Rd6LightState light_of(const Rd6Snapshot *snapshot, guint state)
{
    if (!rd6_is_fresh(snapshot) || !snapshot->fits_model ||
        (snapshot->reading.unknown_states & state))
        return RD6_LIGHT_UNKNOWN;
    if (state == RD6_STATE_HEALTHY)
        return snapshot->reading.states & state ? RD6_LIGHT_ON : RD6_LIGHT_ALARM;
    return snapshot->reading.states & state ? RD6_LIGHT_WARNING : RD6_LIGHT_OFF;
}

static void show_value(Rd6DrivePage *self, const Rd6Snapshot *snapshot, Rd6QuantityId id,
                       const char *unit)
{
    Rd6Decimal value = snapshot->reading.value[id];
    g_autofree char *text = g_strjoin(" ", rd6_decimal_exact_text(value).text, unit, NULL);

    if (!snapshot->has_reading)
        rd6_label_set(self->values[id].value, NO_VALUE);
    else
        rd6_label_set(self->values[id].value, value != RD6_NO_VALUE ? text : _("Not available"));
    rd6_widget_set_stale(self->values[id].value, snapshot->has_reading && !rd6_is_fresh(snapshot));
}

static void show_chosen(Rd6DrivePage *self, const Rd6Snapshot *snapshot)
{
    const Rd6Chosen *chosen = &snapshot->reading.chosen;

    for (guint i = 0; i < RD6_MAX_CHOSEN; i++) {
        AdwActionRow *row = self->values[RD6_QUANTITY_CHOSEN + i].row;

        gtk_widget_set_visible(GTK_WIDGET(row), i < chosen->count);
        if (i >= chosen->count)
            continue;

        const char *label = rd6_number_label(self->model, chosen->numbers[i]);
        g_autofree char *title = g_strjoin(" ", rd6_menu_text(chosen->numbers[i]).text,
                                           label != NULL ? _(label) : NULL, NULL);
        adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), title);
        show_value(self, snapshot, RD6_QUANTITY_CHOSEN + i, NULL);
    }
}

static void show_action(Rd6DrivePage *self, const Rd6Snapshot *snapshot, Rd6ParamId id)
{
    const char *claim = rd6_workspace_get_port_claim(rd6_context_get_workspace(self->context));
    Rd6Number held =
        snapshot->has_params ? rd6_params_text(&snapshot->params, id) : (Rd6Number){""};

    if (claim != NULL)
        rd6_control_set_reason(self->buttons[id], claim);
    else
        rd6_control_needs(self->buttons[id], snapshot, RD6_NEED_STANDSTILL);
    /* Only on a change, so as not to overwrite what is being typed. */
    if (self->fields[id] != NULL && !g_str_equal(held.text, self->held[id].text))
        gtk_editable_set_text(self->fields[id], held.text);
    self->held[id] = held;
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6DrivePage *self = RD6_DRIVE_PAGE(page);
    const Rd6DriveState *state = rd6_drive_model_get_state(self->drive);
    GtkWidget *light = gtk_widget_get_first_child(GTK_WIDGET(self->lights));
    g_autofree char *trip = rd6_alarms_explain(self->model->alarms, snapshot->reading.alarms);

    for (const Rd6Bit *bit = self->model->states; bit->mask != 0; bit++) {
        rd6_light_show(RD6_LIGHT(light), light_of(snapshot, bit->mask), NULL);
        light = gtk_widget_get_next_sibling(light);
    }
    rd6_notice_show(self->trip_notice, RD6_NOTICE_ERROR,
                    snapshot->link == RD6_LINK_ONLINE && snapshot->fits_model ? trip : NULL);
    for (const Rd6Quantity *each = self->model->quantities; each->key != NULL; each++)
        show_value(self, snapshot, each->id, each->is_slow ? NULL : _(each->unit));
    show_chosen(self, snapshot);
    for (Rd6ParamId id = 0; id < self->model->n_params; id++) {
        if (self->buttons[id] != NULL)
            show_action(self, snapshot, id);
    }
    rd6_notice_show(self->action_notice, state->message_kind, state->message);
}

/* --- Acting --- */

static void on_watch(Rd6DrivePage *self)
{
    g_autoptr(GError) error = NULL;
    Rd6Chosen chosen;

    if (rd6_chosen_parse(self->model, gtk_editable_get_text(self->watch_numbers), &chosen, &error))
        rd6_drive_model_choose(self->drive, &chosen);
    rd6_notice_show_error(self->watch_notice, error);
}

static void on_action(Rd6DrivePage *self, GtkWidget *button)
{
    for (Rd6ParamId id = 0; id < self->model->n_params; id++) {
        if (self->buttons[id] == button)
            rd6_drive_model_ask(self->drive, id,
                                self->fields[id] != NULL ? gtk_editable_get_text(self->fields[id])
                                                         : "1");
    }
}

/* --- Building --- */

static AdwActionRow *add_row(AdwPreferencesGroup *group, const char *title, const char *subtitle)
{
    AdwActionRow *row =
        g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "focusable", FALSE, NULL);

    g_object_set(row, "title", title, "subtitle", subtitle, NULL);
    adw_preferences_group_add(group, GTK_WIDGET(row));
    return row;
}

static void add_value(Rd6DrivePage *self, AdwPreferencesGroup *group, Rd6QuantityId id,
                      const char *name, const char *title)
{
    GtkWidget *value = g_object_new(GTK_TYPE_LABEL, "name", name, NULL);

    gtk_widget_add_css_class(value, "figure");
    gtk_widget_add_css_class(value, "title-3");
    self->values[id] = (ValueRow){add_row(group, title, ""), GTK_LABEL(value)};
    adw_action_row_add_suffix(self->values[id].row, value);
}

static void add_action(Rd6DrivePage *self, Rd6ParamId id)
{
    const Rd6Param *param = rd6_param(self->model, id);
    gboolean calibrates = param->role == RD6_ROLE_CALIBRATION;
    g_autofree char *title = rd6_param_title(self->model, id);
    g_autofree char *name = g_strconcat("action_", param->key, NULL);
    AdwActionRow *row = add_row(self->action_group, title, _(param->help));

    if (!calibrates) {
        self->fields[id] =
            g_object_new(GTK_TYPE_ENTRY, "name", param->key, "xalign", 1.0, "width-chars", 4,
                         "max-width-chars", 4, "valign", GTK_ALIGN_CENTER, NULL);
        rd6_control_set_name(self->fields[id], title);
        adw_action_row_add_suffix(row, GTK_WIDGET(self->fields[id]));
    }
    self->buttons[id] = g_object_new(GTK_TYPE_BUTTON, "name", name, "valign", GTK_ALIGN_CENTER,
                                     "label", calibrates ? _("Calibrate…") : _("Change…"), NULL);
    g_signal_connect_swapped(self->buttons[id], "clicked", G_CALLBACK(on_action), self);
    adw_action_row_add_suffix(row, self->buttons[id]);
}

static void add_chosen(Rd6DrivePage *self)
{
    const Rd6Chosen *chosen = &rd6_drive_model_get_state(self->drive)->chosen;
    g_autoptr(GString) numbers = g_string_new(NULL);

    for (guint i = 0; i < RD6_MAX_CHOSEN; i++) {
        g_autofree char *name = g_strdup_printf("chosen_%u", i);

        add_value(self, self->watch_group, RD6_QUANTITY_CHOSEN + i, name, "");
        if (i < chosen->count)
            g_string_append_printf(numbers, "%s%s", i > 0 ? ", " : "",
                                   rd6_menu_text(chosen->numbers[i]).text);
    }
    gtk_editable_set_text(self->watch_numbers, numbers->str);
}

static void setup(Rd6DrivePage *self)
{
    self->drive = rd6_drive_model_get(self->context);
    self->model = rd6_context_get_snapshot(self->context)->model;
    for (const Rd6Bit *bit = self->model->states; bit->mask != 0; bit++) {
        GtkWidget *light = rd6_light_new(_(bit->label));

        gtk_widget_set_name(light, bit->key);
        gtk_box_append(self->lights, light);
    }
    for (const Rd6Quantity *each = self->model->quantities; each->key != NULL; each++) {
        g_autofree char *title = g_strjoin(" ", each->key, _(each->label), NULL);
        add_value(self, self->state_group, each->id, each->key, title);
    }
    add_chosen(self);
    for (Rd6ParamId id = 0; id < self->model->n_params; id++) {
        if (rd6_param(self->model, id)->flags & RD6_PARAM_IS_ACTION)
            add_action(self, id);
    }
    rd6_signal_connect(self->drive, "changed", rd6_page_update, self);
}

static void rd6_drive_page_class_init(Rd6DrivePageClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    RD6_SET_TEMPLATE(class, "drive-page", RD6_TYPE_NOTICE);
    RD6_BIND_CHILDREN(class, Rd6DrivePage, state_group, watch_group, action_group, lights,
                      watch_numbers, trip_notice, watch_notice, action_notice);
    RD6_BIND_CALLBACKS(class, on_watch);
}

const Rd6Feature rd6_drive_feature = {
    .name = "operative",
    .title = N_("Drive"),
    .icon_name = "rd6-operative-symbolic",
    .abilities = RD6_CAN_BROWSE,
    .page_type = rd6_drive_page_get_type,
};
