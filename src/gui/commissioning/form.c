#include "gui/commissioning/form.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/outcome.h"
#include "gui/operative/jog-pad.h"
#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"

#define MAX_FIELDS 8
#define MAX_ACTIONS 3

typedef struct {
    const char *id;
    GtkLabel *label;
    GtkEditable *entry;
    GtkWidget *beside;
} Field;

typedef struct {
    GtkButton *button;
    Rd6StageActionKind kind;
    Rd6StageReader read;
} Offer;

struct _Rd6StageForm {
    GtkBox parent_instance;
    Rd6Context *context;
    GtkLabel *stage_title, *stage_text;
    GtkWidget *jog_card;
    GtkGrid *stage_fields;
    Rd6Notice *outcome, *stage_failure;
    GtkBox *stage_buttons;

    Rd6Commissioning *model;
    Rd6Stage stage;
    guint epoch;
    Rd6StageTeller teller;
    Field fields[MAX_FIELDS];
    Offer offers[MAX_ACTIONS];
    int n_fields, n_offers;
};

G_DEFINE_FINAL_TYPE(Rd6StageForm, rd6_stage_form, GTK_TYPE_BOX)

static gboolean read_action(Rd6StageForm *self, const Offer *offer, Rd6StageAction *action,
                            GError **error)
{
    *action = (Rd6StageAction){.kind = offer->kind, .epoch = self->epoch};
    return offer->read == NULL || offer->read(self, action, error);
}

static void show_offer(Rd6StageForm *self, const Offer *offer, gboolean with_outcome)
{
    const Rd6CommissioningState *state = rd6_commissioning_get_state(self->model);
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    g_autoptr(GError) error = NULL;
    Rd6ParamChange change;
    Rd6StageAction action;

    if (!read_action(self, offer, &action, &error) ||
        !rd6_stage_action_plan(&action, &state->progress, snapshot, &change, &error)) {
        rd6_control_set_reason(offer->button, error->message);
        if (with_outcome)
            rd6_notice_show(self->outcome,
                            error->code == RD6_ERROR_REFUSED ? RD6_NOTICE_INFO : RD6_NOTICE_ERROR,
                            error->message);
        return;
    }
    if (snapshot->in_control)
        rd6_control_needs(offer->button, snapshot, RD6_NEED_STANDSTILL);
    else
        rd6_control_set_reason(offer->button, NULL);
    if (with_outcome) {
        g_autofree char *text = rd6_outcome_describe(&action, &state->progress, snapshot, &change);
        g_autofree char *warning = rd6_outcome_warn(&action, snapshot, &change);
        rd6_notice_show(self->outcome, warning != NULL ? RD6_NOTICE_WARNING : RD6_NOTICE_INFO,
                        text);
    }
}

void rd6_stage_form_update(Rd6StageForm *self)
{
    const Rd6CommissioningState *state = rd6_commissioning_get_state(self->model);
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    g_autoptr(GError) obstacle = NULL;

    rd6_notice_show_error(self->stage_failure, state->error);
    gtk_widget_set_sensitive(GTK_WIDGET(self), !state->busy);
    if (state->busy)
        return;
    for (int i = 0; i < self->n_offers; i++)
        show_offer(self, &self->offers[i], i == 0);
    if (!rd6_progress_allows(&state->progress, snapshot, self->stage, &obstacle)) {
        rd6_notice_show(self->outcome, RD6_NOTICE_INFO, obstacle->message);
    } else if (self->teller != NULL) {
        g_autofree char *text = self->teller(&state->progress, snapshot);
        rd6_notice_show(self->outcome, RD6_NOTICE_INFO, text);
    }
}

static void on_offer_clicked(Rd6StageForm *self, GtkButton *button)
{
    Rd6StageAction action;

    for (int i = 0; i < self->n_offers; i++) {
        if (self->offers[i].button == button &&
            read_action(self, &self->offers[i], &action, NULL)) {
            g_autofree char *label = g_strdup(gtk_button_get_label(button));
            if (g_str_has_suffix(label, "…"))
                label[strlen(label) - strlen("…")] = '\0';
            rd6_commissioning_run(self->model, &action, label);
            return;
        }
    }
}

static void rd6_stage_form_class_init(Rd6StageFormClass *class)
{
    RD6_SET_TEMPLATE(class, "commissioning-form", RD6_TYPE_JOG_PAD, RD6_TYPE_NOTICE);
    RD6_BIND_CHILDREN(class, Rd6StageForm, stage_title, stage_text, jog_card, stage_fields, outcome,
                      stage_failure, stage_buttons);
}

static void rd6_stage_form_init(Rd6StageForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rd6_context_request(self, &self->context, NULL);
}

Rd6StageForm *rd6_stage_form_new(Rd6Context *context, Rd6Stage stage)
{
    const Rd6AxisState *axis = &rd6_context_get_snapshot(context)->axis;
    Rd6StageForm *self = rd6_context_give(context, g_object_new(RD6_TYPE_STAGE_FORM, NULL));
    g_autofree char *title =
        g_strjoin(" · ", rd6_stage_title(stage), *axis->label.name ? axis->label.name : NULL, NULL);

    self->model = rd6_commissioning_get(context);
    self->stage = stage;
    self->epoch = axis->epoch;
    gtk_label_set_text(self->stage_title, title);
    return self;
}

Rd6Context *rd6_stage_form_get_context(Rd6StageForm *self)
{
    return self->context;
}

void rd6_stage_form_set_text(Rd6StageForm *self, const char *text)
{
    gtk_label_set_text(self->stage_text, text);
    gtk_widget_set_visible(GTK_WIDGET(self->stage_text), TRUE);
}

void rd6_stage_form_show_jog_pad(Rd6StageForm *self)
{
    gtk_widget_set_visible(self->jog_card, TRUE);
}

void rd6_stage_form_set_teller(Rd6StageForm *self, Rd6StageTeller teller)
{
    self->teller = teller;
}

GtkEditable *rd6_stage_form_add_field(Rd6StageForm *self, const char *id, const char *label,
                                      const char *text, const char *unit, GtkWidget *beside)
{
    int row = self->n_fields++;
    Field *field = &self->fields[row];
    GtkWidget *unit_label = g_object_new(GTK_TYPE_LABEL, "label", unit, "xalign", 0.0, NULL);

    g_assert(row < MAX_FIELDS);
    *field =
        (Field){id, g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "wrap", TRUE, NULL),
                g_object_new(GTK_TYPE_ENTRY, "name", id, "text", text, "xalign", 1.0, "width-chars",
                             9, "max-width-chars", 14, "valign", GTK_ALIGN_CENTER, NULL),
                beside};
    rd6_control_set_name(field->entry, label);
    gtk_widget_add_css_class(unit_label, "dim-label");
    gtk_grid_attach(self->stage_fields, GTK_WIDGET(field->label), 0, row, 1, 1);
    gtk_grid_attach(self->stage_fields, GTK_WIDGET(field->entry), 1, row, 1, 1);
    gtk_grid_attach(self->stage_fields, unit_label, 2, row, 1, 1);
    if (beside != NULL)
        gtk_grid_attach(self->stage_fields, beside, 3, row, 1, 1);
    gtk_widget_set_visible(GTK_WIDGET(self->stage_fields), TRUE);
    rd6_signal_connect(field->entry, "changed", rd6_stage_form_update, self);
    return field->entry;
}

static GtkWidget *append_button(Rd6StageForm *self, const char *id, const char *label)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "name", id, "label", label, NULL);

    gtk_label_set_ellipsize(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(button))),
                            PANGO_ELLIPSIZE_END);
    rd6_widget_set_class(button, "suggested-action",
                         gtk_widget_get_first_child(GTK_WIDGET(self->stage_buttons)) == NULL);
    gtk_box_append(self->stage_buttons, button);
    return button;
}

void rd6_stage_form_add_action(Rd6StageForm *self, const char *id, const char *label,
                               Rd6StageActionKind kind, Rd6StageReader read)
{
    GtkWidget *button = append_button(self, id, label);

    g_assert(self->n_offers < MAX_ACTIONS);
    self->offers[self->n_offers++] = (Offer){GTK_BUTTON(button), kind, read};
    rd6_signal_connect(button, "clicked", on_offer_clicked, self);
}

GtkWidget *rd6_stage_form_add_button(Rd6StageForm *self, const char *id, const char *label,
                                     void (*clicked)(Rd6Context *context))
{
    GtkWidget *button = append_button(self, id, label);

    rd6_signal_connect(button, "clicked", clicked, self->context);
    return button;
}

static const Field *find_field(Rd6StageForm *self, const char *id)
{
    const Field *field = self->fields;

    while (!g_str_equal(field->id, id))
        field++;
    return field;
}

const char *rd6_stage_form_get_text(Rd6StageForm *self, const char *id)
{
    return gtk_editable_get_text(find_field(self, id)->entry);
}

GtkWidget *rd6_stage_form_get_beside(Rd6StageForm *self, const char *id)
{
    return find_field(self, id)->beside;
}

static gboolean blame(Rd6StageForm *self, const char *id, GError **error)
{
    const char *label = gtk_label_get_text(find_field(self, id)->label);

    if (*rd6_stage_form_get_text(self, id) != '\0') {
        g_prefix_error(error, "%s: ", label);
        return FALSE;
    }
    g_clear_error(error);
    return rd6_fail(error, RD6_ERROR_REFUSED, _("Fill in “%s”."), label);
}

gboolean rd6_stage_form_read_decimal(Rd6StageForm *self, const char *id, double *value,
                                     GError **error)
{
    return rd6_parse_decimal(rd6_stage_form_get_text(self, id), value, error) ||
           blame(self, id, error);
}

gboolean rd6_stage_form_read_pulses(Rd6StageForm *self, const char *id, Rd6Scale scale,
                                    gint64 *pulses, GError **error)
{
    return rd6_scale_parse(scale, rd6_stage_form_get_text(self, id), pulses, error) ||
           blame(self, id, error);
}
