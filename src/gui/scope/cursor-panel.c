/* The values at the two cursors, and their differences. */
#include "gui/scope/page-widgets.h"

#include "base/i18n.h"
#include "gui/widgets/controls.h"

#define CELLS 3 /* A, B, and B less A */
#define NO_VALUE "—"

typedef struct {
    GtkLabel *name, *cells[CELLS];
} Row;

struct _Rd6CursorPanel {
    GtkBox parent_instance;
    Rd6Context *context;
    Rd6Scope *scope;
    GtkGrid *readout;
    GtkWidget *no_cursors;
    GtkLabel *bits[2];
    Row time, channels[RD6_N_CHANNELS];
    int next_row;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6CursorPanel, rd6_cursor_panel, GTK_TYPE_BOX)

static void show_channel(Rd6Scope *scope, const Row *row, Rd6Channel channel,
                         const Rd6Sample *const *samples, Rd6Scale scale)
{
    const Rd6Legend *legend = rd6_scope_get_legend(scope);
    gboolean applies = rd6_scope_has_channel(scope, legend, channel);
    Rd6ChannelFormat format = rd6_channel_format(legend, channel, scale);
    g_autofree char *name = *format.unit != '\0'
                                ? g_strdup_printf("%s [%s]", format.label, format.unit)
                                : g_strdup(format.label);
    gboolean has[CELLS];
    double values[CELLS];

    for (int i = 0; i < 2; i++) {
        has[i] = samples[i] != NULL && rd6_sample_has(samples[i], channel);
        values[i] = has[i] ? samples[i]->value[channel] : 0;
    }
    has[2] = has[0] && has[1];
    values[2] = values[1] - values[0];
    rd6_label_set(row->name, name);
    gtk_widget_set_visible(GTK_WIDGET(row->name), applies);
    for (int i = 0; i < CELLS; i++) {
        gtk_widget_set_visible(GTK_WIDGET(row->cells[i]), applies);
        rd6_label_set(row->cells[i],
                      has[i] ? rd6_channel_text(legend, channel, scale, values[i]).text : NO_VALUE);
    }
}

static void show_bits(GtkLabel *label, const Rd6Model *model, const char *cursor,
                      const Rd6Sample *sample)
{
    g_autofree char *alarms = rd6_bits_describe(model->alarms, sample ? sample->alarms : 0);
    g_autofree char *states = rd6_bits_describe(model->states, sample ? sample->states : 0);
    g_autofree char *text = g_strdup_printf("%s: %s%s%s", cursor, alarms,
                                            *alarms != '\0' && *states != '\0' ? "; " : "",
                                            sample != NULL ? states : _("No readings"));

    rd6_label_set(label, text);
}

void rd6_cursor_panel_update(Rd6CursorPanel *self)
{
    const Rd6ScopeState *state = rd6_scope_get_state(self->scope);
    const Rd6View *view = &state->view;
    const Rd6Trace *trace = rd6_scope_get_trace(self->scope);
    const Rd6Scene scene = {trace, *view, .capture = state->shown};
    const Rd6Sample *samples[2];

    gtk_widget_set_visible(self->no_cursors, !view->has_cursors);
    gtk_widget_set_visible(GTK_WIDGET(self->readout), view->has_cursors);
    if (!view->has_cursors)
        return;

    for (int i = 0; i < 2; i++) {
        g_autofree char *time = rd6_scene_time_text(&scene, view->cursor_us[i]);
        samples[i] = rd6_trace_get_at(trace, view->cursor_us[i]);
        rd6_label_set(self->time.cells[i], time);
        show_bits(self->bits[i], rd6_scope_get_model(self->scope), i == 0 ? "A" : "B", samples[i]);
    }
    double between_s = (double)(view->cursor_us[1] - view->cursor_us[0]) / G_USEC_PER_SEC;
    g_autofree char *between = g_strconcat(rd6_fixed_text(between_s, 3).text, " s", NULL);
    rd6_label_set(self->time.cells[2], between);
    for (Rd6Channel channel = 0; channel < RD6_N_CHANNELS; channel++)
        show_channel(self->scope, &self->channels[channel], channel, samples,
                     rd6_scope_get_scale(self->scope, trace));
}

static GtkLabel *add_label(Rd6CursorPanel *self, int column, int width, const char *css_class)
{
    GtkWidget *label = rd6_label_new("", css_class, width == 1);

    g_object_set(label, "hexpand", TRUE, "wrap", width > 1, NULL);
    gtk_grid_attach(self->readout, label, column, self->next_row, width, 1);
    self->next_row += column + width == CELLS;
    return GTK_LABEL(label);
}

static void add_row(Rd6CursorPanel *self, Row *row)
{
    row->name = add_label(self, 0, CELLS, "unit");
    for (int i = 0; i < CELLS; i++)
        row->cells[i] = add_label(self, i, 1, i == 2 ? "now" : "figure");
}

static void rd6_cursor_panel_class_init(Rd6CursorPanelClass *class)
{
    RD6_SET_TEMPLATE(class, "scope-cursors");
    RD6_BIND_CHILDREN(class, Rd6CursorPanel, readout, no_cursors);
}

static void setup(Rd6CursorPanel *self)
{
    self->scope = rd6_scope_get(self->context);
    static const char *const headings[CELLS] = {"A", "B", "B − A"};

    for (int i = 0; i < CELLS; i++)
        gtk_label_set_text(add_label(self, i, 1, "heading"), headings[i]);
    add_row(self, &self->time);
    gtk_label_set_text(self->time.name, _("Time"));
    /* These hold every channel once. */
    for (Rd6LaneId id = 0; id < RD6_LANE_ANALOG_INPUT; id++) {
        for (int i = 0; i < rd6_lane(id)->count; i++)
            add_row(self, &self->channels[rd6_lane(id)->channels[i]]);
    }
    for (int i = 0; i < 2; i++)
        self->bits[i] = add_label(self, 0, CELLS, "unit");
}
