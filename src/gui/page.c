#include "gui/page.h"

G_DEFINE_ABSTRACT_TYPE(Rd6Page, rd6_page, ADW_TYPE_BIN)

void rd6_page_update(Rd6Page *self)
{
    Rd6PageClass *class = RD6_PAGE_GET_CLASS(self);

    if (class->update != NULL && gtk_widget_get_mapped(GTK_WIDGET(self)))
        class->update(self, rd6_context_get_snapshot(rd6_context_of(self)));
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

static void follow_context(Rd6Page *self)
{
    rd6_signal_connect(rd6_context_of(self), "changed", rd6_page_update, self);
}

static void rd6_page_init(Rd6Page *self)
{
    g_signal_connect(self, "realize", G_CALLBACK(follow_context), NULL);
}
