#include "gui/widgets/page-holder.h"

struct _Rd6PageHolder {
    GtkWidget parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6PageHolder, rd6_page_holder, GTK_TYPE_WIDGET)

static void rd6_page_holder_measure(GtkWidget *holder, GtkOrientation orientation, int for_size,
                                    int *minimum, int *natural, int *minimum_baseline,
                                    int *natural_baseline)
{
    gtk_widget_measure(gtk_widget_get_first_child(holder), orientation,
                       orientation == GTK_ORIENTATION_VERTICAL ? for_size : -1, minimum, natural,
                       NULL, NULL);
}

static void rd6_page_holder_size_allocate(GtkWidget *holder, int width, int height, int baseline)
{
    gtk_widget_allocate(gtk_widget_get_first_child(holder), width, height, baseline, NULL);
}

static GtkSizeRequestMode rd6_page_holder_get_request_mode(GtkWidget *holder)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void rd6_page_holder_dispose(GObject *holder)
{
    GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(holder));

    g_clear_pointer(&child, gtk_widget_unparent);
    G_OBJECT_CLASS(rd6_page_holder_parent_class)->dispose(holder);
}

static void rd6_page_holder_class_init(Rd6PageHolderClass *class)
{
    G_OBJECT_CLASS(class)->dispose = rd6_page_holder_dispose;
    GTK_WIDGET_CLASS(class)->measure = rd6_page_holder_measure;
    GTK_WIDGET_CLASS(class)->size_allocate = rd6_page_holder_size_allocate;
    GTK_WIDGET_CLASS(class)->get_request_mode = rd6_page_holder_get_request_mode;
}

static void rd6_page_holder_init(Rd6PageHolder *self)
{
}
