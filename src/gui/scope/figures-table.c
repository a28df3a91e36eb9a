/* The figures of the moves in view, above those of the previous capture. */
#include "gui/scope/page-widgets.h"

#include "base/i18n.h"
#include "gui/widgets/controls.h"

#define MOVES 2 /* of each capture: there and back */
#define COLUMNS RD6_FIGURE_INTERVAL

struct _Rd6FiguresTable {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Scope *scope;
    Rd6ScopeState *state; /* the scope's */
    GtkGrid *figures;
    GtkLabel *sampling;
    GtkCheckButton *overlay, *keep;
    GtkLabel *units[COLUMNS];
    GtkLabel *cells[2 * MOVES][1 + COLUMNS];
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6FiguresTable, rd6_figures_table, GTK_TYPE_BOX)

static const Rd6Figures *move_at(const Rd6Capture *capture, guint index)
{
    if (capture == NULL || index >= capture->moves->len)
        return NULL;
    return &g_array_index(capture->moves, Rd6Figures, index);
}

/* Of a long trace, the table has room only for the first moves in view. */
static guint first_in_view(const Rd6Capture *capture, Rd6Span span)
{
    guint first = 0;

    while (first + MOVES < capture->moves->len && move_at(capture, first)->end_us < span.from_us)
        first++;
    return first;
}

static void show_row(GtkLabel *const *cells, const Rd6Figures *move, const char *name,
                     Rd6Scale scale)
{
    for (int i = 0; i <= COLUMNS; i++)
        gtk_widget_set_visible(GTK_WIDGET(cells[i]), move != NULL);
    if (move == NULL)
        return;
    rd6_label_set(cells[0], name);
    for (Rd6FigureId id = 0; id < COLUMNS; id++)
        rd6_label_set(cells[1 + id], rd6_figure_text(move, id, scale).text);
}

static void show_sampling(Rd6FiguresTable *self, const Rd6Capture *capture, guint first)
{
    Rd6Figures worst = *move_at(capture, first);
    const Rd6Figures *second = move_at(capture, first + 1);

    if (second != NULL) {
        worst.has_gap |= second->has_gap;
        for (Rd6FigureId id = RD6_FIGURE_INTERVAL; id < RD6_N_FIGURES; id++)
            worst.value[id] = MAX(second->value[id], worst.value[id]);
    }
    g_autofree char *text = g_strdup_printf(
        worst.has_gap ? _("Readings were missed: sampled every %s ms, at most %s ms apart.")
                      : _("Sampled every %s ms, at most %s ms apart."),
        rd6_figure_text(&worst, RD6_FIGURE_INTERVAL, RD6_SCALE_PULSES).text,
        rd6_figure_text(&worst, RD6_FIGURE_LONGEST_INTERVAL, RD6_SCALE_PULSES).text);
    rd6_label_set(self->sampling, text);
    rd6_widget_set_class(self->sampling, "warning", worst.has_gap);
}

static void show_switches(Rd6FiguresTable *self, const Rd6ScopeState *state)
{
    const char *reason = state->reference == NULL ? _("There is no previous capture yet.") : NULL;
    gboolean applies = state->shown != NULL && state->shown == state->capture;

    gtk_check_button_set_active(self->overlay, state->overlays);
    gtk_check_button_set_active(self->keep, state->keeps_reference);
    gtk_widget_set_visible(GTK_WIDGET(self->overlay), applies);
    gtk_widget_set_visible(GTK_WIDGET(self->keep), applies);
    rd6_control_set_reason(self->overlay, reason);
    rd6_control_set_reason(self->keep, reason);
}

static void show_moves(Rd6FiguresTable *self, const Rd6Capture *capture, const Rd6Capture *previous,
                       guint first)
{
    Rd6Scale scale = rd6_scope_get_scale(self->scope, capture->trace);

    for (Rd6FigureId id = 0; id < COLUMNS; id++)
        rd6_label_set(self->units[id], rd6_figure_unit(id, scale));
    for (guint i = 0; i < MOVES; i++) {
        g_autofree char *name = g_strdup_printf(_("Move %u"), first + i + 1);
        g_autofree char *previous_name = g_strdup_printf(_("Previous %u"), first + i + 1);
        gboolean is_only = self->state->shown == NULL && capture->moves->len == 1;

        show_row(self->cells[2 * i], move_at(capture, first + i), is_only ? _("Last move") : name,
                 scale);
        show_row(self->cells[2 * i + 1], move_at(previous, first + i), previous_name, scale);
    }
    show_sampling(self, capture, first);
}

void rd6_figures_table_update(Rd6FiguresTable *self)
{
    const Rd6ScopeState *state = self->state;
    gboolean is_live = state->shown == NULL;
    const Rd6Capture *capture = is_live ? state->last_move : state->shown;
    const Rd6Capture *previous = is_live ? NULL : rd6_scope_get_overlay(self->scope);
    gboolean has_moves = move_at(capture, 0) != NULL;

    gtk_widget_set_visible(GTK_WIDGET(self), has_moves || (!is_live && capture == state->capture &&
                                                           state->reference != NULL));
    gtk_widget_set_visible(GTK_WIDGET(self->figures), has_moves);
    show_switches(self, state);
    if (has_moves)
        show_moves(self, capture, previous, is_live ? 0 : first_in_view(capture, state->view.span));
    else
        rd6_label_set(self->sampling,
                      _("This capture has no move that was started from RD6 Setup."));
}

static void on_toggled(Rd6FiguresTable *self, GtkCheckButton *button)
{
    Rd6ScopeState *state = self->state;
    gboolean *setting = button == self->overlay ? &state->overlays : &state->keeps_reference;

    if (*setting == gtk_check_button_get_active(button))
        return;
    *setting = !*setting;
    rd6_scope_changed(self->scope);
}

static GtkLabel *add_cell(Rd6FiguresTable *self, int column, int row, const char *css_class)
{
    GtkWidget *label = rd6_label_new("", css_class, column > 0);

    gtk_widget_set_hexpand(label, column > 0);
    gtk_grid_attach(self->figures, label, column, row, 1, 1);
    return GTK_LABEL(label);
}

static void rd6_figures_table_class_init(Rd6FiguresTableClass *class)
{
    RD6_SET_TEMPLATE(class, "scope-figures");
    RD6_BIND_CHILDREN(class, Rd6FiguresTable, figures, sampling, overlay, keep);
    RD6_BIND_CALLBACKS(class, on_toggled);
}

static void setup(Rd6FiguresTable *self)
{
    self->scope = rd6_scope_get(self->context);
    self->state = rd6_scope_get_state(self->scope);
    for (Rd6FigureId id = 0; id < COLUMNS; id++) {
        g_object_set(add_cell(self, 1 + (int)id, 0, "caption-heading"), "label",
                     rd6_figure_label(id), "tooltip-text", rd6_figure_help(id), "ellipsize",
                     PANGO_ELLIPSIZE_END, NULL);
        self->units[id] = add_cell(self, 1 + (int)id, 1, "unit");
    }
    for (int row = 0; row < 2 * MOVES; row++) {
        for (int column = 0; column <= COLUMNS; column++)
            self->cells[row][column] = add_cell(self, column, 2 + row, row % 2 ? "before" : "now");
    }
}
