#include "gui/operative/readings.h"

#include "base/i18n.h"
#include "gui/context.h"
#include "gui/widgets/controls.h"

/* At the rate of the line the counts are a blur, and have a still window redrawn all the time. */
#define COUNT_INTERVAL_US RD6_MS(500)

typedef struct {
    GtkLabel *value, *unit;
} Row;

struct _Rd6Readings {
    GtkGrid parent_instance;
    Rd6Context *context;
    Row quantities[RD6_MAX_QUANTITIES];
    Row transmitted, received, errors;
    int row_count;
    gint64 counted_us;
};

RD6_DEFINE_PLAIN_WIDGET(Rd6Readings, rd6_readings, GTK_TYPE_GRID)

static GtkLabel *attach_label(Rd6Readings *self, int column, const char *text, const char *classes)
{
    GtkWidget *label = rd6_label_new(text, classes, 0);

    gtk_grid_attach(GTK_GRID(self), label, column, self->row_count, 1, 1);
    return GTK_LABEL(label);
}

static Row append_row(Rd6Readings *self, const char *id, const char *title, const char *unit)
{
    GtkLabel *heading = attach_label(self, 0, title, "");
    Row row = {attach_label(self, 1, "", "heading figure"),
               attach_label(self, 2, unit, "dim-label")};

    g_object_set(heading, "hexpand", TRUE, "vexpand", TRUE, NULL);
    g_object_set(row.value, "name", id, "xalign", 1.0, "width-chars", 8, NULL);
    self->row_count++;
    return row;
}

static void show_quantity(Rd6Readings *self, Row row, const Rd6Quantity *quantity,
                          const Rd6Snapshot *snapshot)
{
    Rd6Scale scale = rd6_context_get_scale(self->context);
    gint64 now_us = rd6_clock_now_us(rd6_clock_real());
    gint64 value = rd6_reading_get(&snapshot->reading, quantity->id);
    gboolean fresh = quantity->is_slow ? rd6_snapshot_slow_is_fresh(snapshot, now_us)
                                       : rd6_snapshot_is_fresh(snapshot, now_us);
    Rd6Number number = quantity->is_length
                           ? rd6_scale_text(scale, value)
                           : rd6_fixed_text((double)value / quantity->divisor, quantity->decimals);

    rd6_label_set(row.value, snapshot->has_reading ? number.text : "—");
    rd6_label_set(row.unit,
                  quantity->is_length ? rd6_length_unit_symbol(scale.unit) : _(quantity->unit));
    rd6_widget_set_stale(row.value, snapshot->has_reading && !fresh);
}

static void show_count(Row row, guint64 count)
{
    rd6_label_set(row.value, rd6_integer_text((gint64)count).text);
}

void rd6_readings_update(Rd6Readings *self, const Rd6Snapshot *snapshot)
{
    for (const Rd6Quantity *each = snapshot->model->quantities; each->key != NULL; each++) {
        if (self->quantities[each->id].value != NULL)
            show_quantity(self, self->quantities[each->id], each, snapshot);
    }
    show_count(self->errors, rd6_line_counts_errors(&snapshot->counts));

    gint64 now_us = rd6_clock_now_us(rd6_clock_real());
    if (snapshot->link == RD6_LINK_ONLINE && now_us - self->counted_us < COUNT_INTERVAL_US)
        return;
    self->counted_us = now_us;
    show_count(self->transmitted, snapshot->counts.transmitted);
    show_count(self->received, snapshot->counts.received);
}

static void setup(Rd6Readings *self)
{
    const Rd6Model *model = rd6_context_get_snapshot(self->context)->model;
    GtkGrid *grid = GTK_GRID(self);

    gtk_grid_set_column_spacing(GTK_GRID(self), 6);
    gtk_grid_set_row_spacing(GTK_GRID(self), 4);
    for (const Rd6Quantity *each = model->quantities; each->key != NULL; each++) {
        /* An axis's position is shown between the jog buttons. */
        if (each->id != RD6_QUANTITY_POSITION || !rd6_model_can(model, RD6_CAN_MOVE, NULL))
            self->quantities[each->id] = append_row(self, each->key, _(each->label), "");
        if (each->id == RD6_QUANTITY_VELOCITY && rd6_model_can(model, RD6_CAN_MOVE, NULL) &&
            !model->derives_speed)
            gtk_widget_set_tooltip_text(GTK_WIDGET(self->quantities[each->id].value),
                                        _("The unit measures its speed once a second."));
    }
    if (self->quantities[RD6_QUANTITY_POSITION].value != NULL)
        gtk_widget_set_css_classes(GTK_WIDGET(self->quantities[RD6_QUANTITY_POSITION].value),
                                   (const char *[]){"title-1", "figure", NULL});
    gtk_grid_attach(grid, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL), 0, self->row_count++, 3,
                    1);
    self->transmitted = append_row(self, "transmitted", _("Messages transmitted"), "");
    self->received = append_row(self, "received", _("Messages received"), "");
    self->errors = append_row(self, "errors", _("Errors"), "");
}
