#include "gui/page.h"

typedef struct {
    Rd6Context *context;
} Rd6PagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(Rd6Page, rd6_page, ADW_TYPE_BIN)

void rd6_page_update(Rd6Page *self)
{
    Rd6PageClass *class = RD6_PAGE_GET_CLASS(self);
    Rd6PagePrivate *private = rd6_page_get_instance_private(self);

    if (class->update != NULL && gtk_widget_get_mapped(GTK_WIDGET(self)))
        class->update(self, rd6_context_get_snapshot(private->context));
}

static void rd6_page_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(rd6_page_parent_class)->map(widget);
    rd6_page_update(RD6_PAGE(widget));
}

static void rd6_page_class_init(Rd6PageClass *class)
{
    GTK_WIDGET_CLASS(class)->map = rd6_page_map;
}

static void setup(Rd6Page *self)
{
    Rd6PagePrivate *private = rd6_page_get_instance_private(self);

    rd6_signal_connect(private->context, "changed", rd6_page_update, self);
}

static void rd6_page_init(Rd6Page *self)
{
    Rd6PagePrivate *private = rd6_page_get_instance_private(self);

    rd6_context_request(self, &private->context, G_CALLBACK(setup));
}
