#include "gui/machine/table.h"

#include "base/i18n.h"
#include "gui/object.h"
#include "gui/widgets/controls.h"

#define SPACING 8
#define NARROWEST 70

struct _Rd6Table {
    GtkBox parent_instance;
    const Rd6Column *columns;
    const char *id;
    gpointer data;
    GtkBox *headings;
    GtkScrolledWindow *scroller;
    GtkListBox *list;
    guint length;
    double *place;
    gboolean laid_out;
};

G_DEFINE_FINAL_TYPE(Rd6Table, rd6_table, GTK_TYPE_BOX)

static void rd6_table_class_init(Rd6TableClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "machine-table");
}

static void rd6_table_init(Rd6Table *self)
{
    self->headings = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING));
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "valign",
                              GTK_ALIGN_START, NULL);
    self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "vexpand", TRUE,
                                  "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self->headings), "headings");
    gtk_widget_add_css_class(GTK_WIDGET(self->list), "boxed-list");
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->headings));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->scroller));
}

/* However long its text is, it asks for no room beyond its column's. */
static GtkWidget *new_label(const Rd6Column *column, const char *text)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", (double)column->xalign,
                                    "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);

    gtk_widget_add_css_class(label, "figure");
    return label;
}

static void add_cell(GtkBox *line, const Rd6Column *column, GtkWidget *cell)
{
    gtk_widget_set_size_request(cell, column->width > 0 ? column->width : NARROWEST, -1);
    gtk_widget_set_hexpand(cell, column->width == 0);
    /* Its text would touch that of a column which is aligned to the right. */
    if (gtk_widget_get_first_child(GTK_WIDGET(line)) != NULL &&
        column[-1].xalign - column->xalign > 0.5F)
        gtk_widget_set_margin_start(cell, SPACING);
    gtk_widget_set_valign(cell, GTK_ALIGN_CENTER);
    gtk_box_append(line, cell);
}

void rd6_table_set_columns(Rd6Table *self, const Rd6Column *columns, const char *id, gpointer data)
{
    self->columns = columns;
    self->id = id;
    self->data = data;
    for (const Rd6Column *column = columns; column->heading != NULL; column++)
        add_cell(self->headings, column,
                 new_label(column, *column->heading != '\0' ? _(column->heading) : ""));
}

GtkListBox *rd6_table_get_list(Rd6Table *self)
{
    return self->list;
}

static void on_scrolled(Rd6Table *self, GtkAdjustment *adjustment)
{
    gboolean is_first = !self->laid_out;

    if (gtk_adjustment_get_page_size(adjustment) == 0 || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->laid_out = TRUE;
    if (is_first)
        gtk_adjustment_set_value(adjustment, *self->place);
    *self->place = gtk_adjustment_get_value(adjustment);
}

void rd6_table_keep_scrolled(Rd6Table *self, double *place)
{
    GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment(self->scroller);

    self->place = place;
    rd6_signal_connect(adjustment, "changed", on_scrolled, self);
    rd6_signal_connect(adjustment, "value-changed", on_scrolled, self);
}

static void add_row(Rd6Table *self)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, SPACING));
    GtkWidget *detail = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                     PANGO_WRAP_WORD_CHAR, "visible", FALSE, NULL);
    g_autofree char *id = g_strdup_printf("%s_%u", self->id, self->length + 1);

    for (const Rd6Column *column = self->columns; column->heading != NULL; column++)
        add_cell(line, column,
                 column->make != NULL ? column->make(self->length, self->data)
                                      : new_label(column, ""));
    gtk_widget_add_css_class(detail, "caption");
    gtk_box_append(box, GTK_WIDGET(line));
    gtk_box_append(box, detail);
    gtk_list_box_append(self->list,
                        g_object_new(GTK_TYPE_LIST_BOX_ROW, "name", id, "child", box, NULL));
    self->length++;
}

void rd6_table_set_length(Rd6Table *self, guint length)
{
    while (self->length < length)
        add_row(self);
    while (self->length > length)
        gtk_list_box_remove(
            self->list, GTK_WIDGET(gtk_list_box_get_row_at_index(self->list, (int)--self->length)));
}

void rd6_table_set_subject(Rd6Table *self, guint subject)
{
    for (guint row = 0; row < self->length; row++)
        rd6_widget_set_class(gtk_list_box_get_row_at_index(self->list, (int)row), "subject",
                             row == subject);
}

static GtkWidget *get_box(Rd6Table *self, guint row)
{
    return gtk_list_box_row_get_child(gtk_list_box_get_row_at_index(self->list, (int)row));
}

gpointer rd6_table_get_cell(Rd6Table *self, guint row, guint column)
{
    GtkWidget *cell = gtk_widget_get_first_child(gtk_widget_get_first_child(get_box(self, row)));

    for (; column > 0; column--)
        cell = gtk_widget_get_next_sibling(cell);
    return cell;
}

void rd6_table_set_text(Rd6Table *self, guint row, guint column, const char *text)
{
    GtkLabel *label = rd6_table_get_cell(self, row, column);

    if (g_str_equal(gtk_label_get_text(label), text))
        return;
    gtk_label_set_text(label, text);
    if (self->columns[column].xalign == 0)
        gtk_widget_set_tooltip_text(GTK_WIDGET(label), text);
}

void rd6_table_set_detail(Rd6Table *self, guint row, const char *text, gboolean is_fault)
{
    GtkWidget *detail = gtk_widget_get_last_child(get_box(self, row));

    gtk_widget_set_visible(detail, text != NULL && *text != '\0');
    rd6_label_set(GTK_LABEL(detail), text != NULL ? text : "");
    rd6_widget_set_class(detail, "error", is_fault);
}
