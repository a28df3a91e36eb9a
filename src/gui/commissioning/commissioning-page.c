/* The page "Commissioning": the list of steps, and the step in view. */
#include "base/i18n.h"
#include "gui/commissioning/stages.h"
#include "gui/feature.h"
#include "gui/keys.h"
#include "gui/page.h"
#include "gui/widgets/light.h"

G_DECLARE_FINAL_TYPE(Rd6CommissioningPage, rd6_commissioning_page, RD6, COMMISSIONING_PAGE, Rd6Page)

/* What a form was filled for. */
typedef struct {
    Rd6Stage stage;
    guint revision;
    gboolean allowed;
    Rd6Scale scale;
} Filling;

struct _Rd6CommissioningPage {
    Rd6Page parent_instance;
    Rd6Context *context;
    GtkListBox *stages;
    AdwClamp *stage;

    Rd6Commissioning *model;
    Rd6Light *lights[RD6_N_STAGES];
    Rd6StageForm *form; /* NULL while the page is out of view, where values may change unseen */
    Filling filling;
};

G_DEFINE_FINAL_TYPE(Rd6CommissioningPage, rd6_commissioning_page, RD6_TYPE_PAGE)

static gboolean is_same(Filling a, Filling b)
{
    return a.stage == b.stage && a.revision == b.revision && a.allowed == b.allowed &&
           a.scale.unit == b.scale.unit && a.scale.per_pulse == b.scale.per_pulse;
}

static void make_form(Rd6CommissioningPage *self)
{
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->stages, (int)self->filling.stage);
    GtkWidget *focus = gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(self)));

    /* GTK would hand the focus on to the new form, perhaps to a jog button. */
    if (self->form != NULL && (focus == NULL || gtk_widget_is_ancestor(focus, GTK_WIDGET(self))))
        gtk_widget_grab_focus(GTK_WIDGET(row));
    self->form = rd6_stage_form_new(self->context, self->filling.stage);
    if (self->filling.allowed)
        rd6_stage_fill(self->form, self->filling.stage);
    adw_clamp_set_child(self->stage, GTK_WIDGET(self->form));
    gtk_list_box_select_row(self->stages, row);
}

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6CommissioningPage *self = RD6_COMMISSIONING_PAGE(page);
    const Rd6CommissioningState *state = rd6_commissioning_get_state(self->model);
    Filling filling = {state->stage, state->revision,
                       rd6_progress_allows(&state->progress, snapshot, state->stage, NULL),
                       rd6_snapshot_scale(snapshot)};

    if (!rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL))
        return;
    for (Rd6Stage stage = 0; stage < RD6_N_STAGES; stage++) {
        gboolean done = rd6_progress_is_done(&state->progress, snapshot, stage);
        rd6_light_show(self->lights[stage], done ? RD6_LIGHT_ON : RD6_LIGHT_OFF, NULL);
    }
    if (self->form == NULL || (!state->busy && !is_same(filling, self->filling))) {
        self->filling = filling;
        make_form(self);
    }
    rd6_stage_form_update(self->form);
}

static void on_stage_chosen(Rd6CommissioningPage *self, GtkListBoxRow *row)
{
    Rd6Stage stage = row != NULL ? (Rd6Stage)gtk_list_box_row_get_index(row) : RD6_N_STAGES;

    if (stage < RD6_N_STAGES && stage != rd6_commissioning_get_state(self->model)->stage)
        rd6_commissioning_choose_stage(self->model, stage);
}

static void rd6_commissioning_page_unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(rd6_commissioning_page_parent_class)->unmap(widget);
    RD6_COMMISSIONING_PAGE(widget)->form = NULL;
}

static void rd6_commissioning_page_class_init(Rd6CommissioningPageClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    GTK_WIDGET_CLASS(class)->unmap = rd6_commissioning_page_unmap;
    RD6_SET_TEMPLATE(class, "commissioning-page");
    RD6_BIND_CHILDREN(class, Rd6CommissioningPage, stages, stage);
}

static void setup(Rd6CommissioningPage *self)
{
    self->model = rd6_commissioning_get(self->context);
    for (Rd6Stage stage = 0; stage < RD6_N_STAGES; stage++) {
        g_autofree char *title = g_strdup_printf("%u. %s", stage + 1, rd6_stage_title(stage));
        g_autofree char *name = g_strdup_printf("stage_%u", stage + 1);

        self->lights[stage] = RD6_LIGHT(rd6_light_new(title));
        gtk_widget_set_name(GTK_WIDGET(self->lights[stage]), name);
        gtk_list_box_append(self->stages, GTK_WIDGET(self->lights[stage]));
    }
    rd6_signal_connect(self->stages, "row-selected", on_stage_chosen, self);
    rd6_signal_connect(self->model, "changed", rd6_page_update, self);
}

static void rd6_commissioning_page_init(Rd6CommissioningPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    rd6_keys_ignore_repeats(GTK_WIDGET(self));
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

const Rd6Feature rd6_commissioning_feature = {
    .name = "commissioning",
    .title = N_("Commissioning"),
    .icon_name = "rd6-commissioning-symbolic",
    .abilities = RD6_CAN_MOVE | RD6_CAN_PRESET,
    .page_type = rd6_commissioning_page_get_type,
    .page_model_type = rd6_commissioning_get_type,
};
