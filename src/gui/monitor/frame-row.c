#include "gui/monitor/frame-row.h"

#include "base/i18n.h"
#include "gui/monitor/frame-list.h"
#include "gui/widgets/controls.h"
#include "monitor/line.h"
#include "monitor/meaning.h"

typedef enum {
    TIME,
    DIRECTION,
    REPLY_TIME,
    BYTES,
    WORDS,
    N_COLUMNS,
} Column;

/* A list keeps some 200 rows ready. An inscription, unlike a label, lays its text out only when it
 * is in view, and its size does not follow its text. */
static const struct {
    const char *heading;
    const char *css_class;
    guint min_chars, natural_chars;
} columns[N_COLUMNS] = {
    [TIME] = {N_("Time"), "frame-code", 12, 12},      [DIRECTION] = {"", "frame-code", 4, 4},
    [REPLY_TIME] = {N_("Reply"), "frame-code", 9, 9}, [BYTES] = {N_("Bytes"), "frame-code", 24, 57},
    [WORDS] = {N_("Meaning"), "frame-words", 24, 24},
};

static GtkWidget *new_row(void)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);

    gtk_widget_add_css_class(row, "frame-row");
    for (Column column = 0; column < N_COLUMNS; column++) {
        GtkInscription *cell = GTK_INSCRIPTION(gtk_inscription_new(NULL));
        gtk_inscription_set_min_chars(cell, columns[column].min_chars);
        gtk_inscription_set_nat_chars(cell, columns[column].natural_chars);
        gtk_inscription_set_xalign(cell, column == REPLY_TIME ? 1 : 0);
        gtk_inscription_set_text_overflow(cell, GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END);
        gtk_widget_set_hexpand(GTK_WIDGET(cell), column == WORDS);
        gtk_widget_add_css_class(GTK_WIDGET(cell), columns[column].css_class);
        gtk_box_append(GTK_BOX(row), GTK_WIDGET(cell));
    }
    return row;
}

static void append_cell(GString *text, const Rd6Frame *frame, Column column)
{
    g_autoptr(GString) number = NULL;

    switch (column) {
    case TIME:
        rd6_frame_append_time_of_day(text, frame, rd6_clock_real());
        break;
    case DIRECTION:
        g_string_append(text, rd6_frame_direction(frame));
        g_string_append(text, rd6_frame_is_error(frame) ? " !" : "");
        break;
    case REPLY_TIME:
        number = g_string_new(NULL);
        if (rd6_frame_append_reply_time(number, frame))
            g_string_append_printf(text, _("%s ms"), number->str);
        break;
    case BYTES:
        rd6_frame_append_bytes(text, frame);
        break;
    default:
        rd6_frame_append_meaning(text, frame, RD6_MEANING_FOR_WINDOW);
    }
}

static gboolean on_query_tooltip(GtkWidget *row, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip)
{
    const char *words = gtk_inscription_get_text(GTK_INSCRIPTION(gtk_widget_get_last_child(row)));

    gtk_tooltip_set_text(tooltip, words);
    return words != NULL && *words != '\0';
}

static void on_setup(GtkSignalListItemFactory *factory, GtkListItem *item)
{
    GtkWidget *row = new_row();

    /* Only when it is wanted, since the rows change many times a second. */
    gtk_widget_set_has_tooltip(row, TRUE);
    g_signal_connect(row, "query-tooltip", G_CALLBACK(on_query_tooltip), NULL);
    gtk_list_item_set_activatable(item, FALSE);
    gtk_list_item_set_child(item, row);
}

static void on_bind(GtkSignalListItemFactory *factory, GtkListItem *item)
{
    const Rd6Frame *frame = rd6_frame_item_get_frame(gtk_list_item_get_item(item));
    GtkWidget *row = gtk_list_item_get_child(item);
    GtkWidget *cell = gtk_widget_get_first_child(row);
    g_autoptr(GString) text = g_string_new(NULL);

    for (Column column = 0; column < N_COLUMNS; column++) {
        g_string_truncate(text, 0);
        if (frame != NULL)
            append_cell(text, frame, column);
        gtk_inscription_set_text(GTK_INSCRIPTION(cell), text->str);
        cell = gtk_widget_get_next_sibling(cell);
    }
    /* The last text is the words. */
    rd6_control_set_name(gtk_widget_get_parent(row), text->str);
    rd6_widget_set_class(row, "frame-error", frame != NULL && rd6_frame_is_error(frame));
    rd6_widget_set_class(row, "frame-write", frame != NULL && rd6_frame_is_write(frame));
}

GtkListItemFactory *rd6_frame_row_factory_new(void)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    g_signal_connect(factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    return factory;
}

GtkWidget *rd6_frame_row_new_headings(void)
{
    GtkWidget *row = new_row();
    GtkWidget *cell = gtk_widget_get_first_child(row);

    gtk_widget_add_css_class(row, "frame-headings");
    for (Column column = 0; column < N_COLUMNS; column++) {
        if (*columns[column].heading != '\0')
            gtk_inscription_set_text(GTK_INSCRIPTION(cell), _(columns[column].heading));
        cell = gtk_widget_get_next_sibling(cell);
    }
    return row;
}
