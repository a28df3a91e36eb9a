#include "gui/widgets/notice.h"

#include "gui/widgets/controls.h"

#define MIN_WIDTH_CHARS 16

struct _Rd6Notice {
    GtkBox parent_instance;
    GtkImage *icon;
    GtkLabel *label;
};

G_DEFINE_FINAL_TYPE(Rd6Notice, rd6_notice, GTK_TYPE_BOX)

static const struct {
    const char *css_class, *icon_name;
} looks[] = {
    [RD6_NOTICE_INFO] = {"notice-info", "rd6-info-symbolic"},
    [RD6_NOTICE_WARNING] = {"notice-warning", "rd6-warning-symbolic"},
    [RD6_NOTICE_ERROR] = {"notice-error", "rd6-emergency-symbolic"},
};

static void rd6_notice_class_init(Rd6NoticeClass *class)
{
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "notice");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_ALERT);
}

static void rd6_notice_init(Rd6Notice *self)
{
    /* GTK 4.8 miscounts the height of an image that is directly beside a wrapping label. */
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    self->icon = GTK_IMAGE(gtk_image_new());
    /* Selectable, since a remedy may hold a command to copy. */
    self->label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "wrap", TRUE,
                               "wrap-mode", PANGO_WRAP_WORD_CHAR, "selectable", TRUE, NULL);
    /* Else GTK measures the text at one letter a line, which is slow for a long message. */
    gtk_label_set_width_chars(self->label, MIN_WIDTH_CHARS);
    /* With "focusable" off in its place, Tab would never get past a selectable label. */
    gtk_widget_set_can_focus(GTK_WIDGET(self->label), FALSE);
    gtk_box_append(GTK_BOX(column), GTK_WIDGET(self->icon));
    gtk_box_append(GTK_BOX(self), column);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->label));
    gtk_widget_set_hexpand(GTK_WIDGET(self), FALSE);
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

void rd6_notice_show(Rd6Notice *self, Rd6NoticeKind kind, const char *text)
{
    gboolean shown = text != NULL && *text != '\0';

    gtk_widget_set_visible(GTK_WIDGET(self), shown);
    rd6_label_set(self->label, shown ? text : "");
    if (!shown || gtk_widget_has_css_class(GTK_WIDGET(self), looks[kind].css_class))
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(looks); i++)
        rd6_widget_set_class(self, looks[i].css_class, i == kind);
    gtk_image_set_from_icon_name(self->icon, looks[kind].icon_name);
}

void rd6_notice_show_error(Rd6Notice *self, const GError *error)
{
    rd6_notice_show(self, RD6_NOTICE_ERROR, error != NULL ? error->message : NULL);
}
