#include "gui/widgets/tab-stop.h"

struct _Rd6TabStop {
    AdwBin parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6TabStop, rd6_tab_stop, ADW_TYPE_BIN)

/* NULL if the list does not reach that far. */
static GtkWidget *get_middle_row(GtkWidget *self)
{
    GtkWidget *row = gtk_widget_pick(self, gtk_widget_get_width(self) / 2.0,
                                     gtk_widget_get_height(self) / 2.0, GTK_PICK_DEFAULT);

    while (row != NULL && !GTK_IS_LIST_VIEW(gtk_widget_get_parent(row)))
        row = gtk_widget_get_parent(row);
    return row;
}

static gboolean rd6_tab_stop_focus(GtkWidget *self, GtkDirectionType direction)
{
    if (direction == GTK_DIR_TAB_FORWARD || direction == GTK_DIR_TAB_BACKWARD) {
        if (gtk_widget_get_focus_child(self) != NULL)
            return FALSE;
        /* A row in view, so that passing by does not scroll the list. */
        GtkWidget *row = get_middle_row(self);
        if (row != NULL)
            return gtk_widget_grab_focus(row);
    }
    return GTK_WIDGET_CLASS(rd6_tab_stop_parent_class)->focus(self, direction);
}

static void rd6_tab_stop_class_init(Rd6TabStopClass *class)
{
    GTK_WIDGET_CLASS(class)->focus = rd6_tab_stop_focus;
}

static void rd6_tab_stop_init(Rd6TabStop *self)
{
}
