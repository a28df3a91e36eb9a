/* Two small views for a drive with menus: the progress of a long reading, and the differences that
 * restoring a file leaves. */
#include "base/i18n.h"
#include "gui/parameters/long-reading.h"
#include "gui/parameters/view-support.h"
#include "model/values.h"

#define VALUE_WIDTH 110

/* --- Progress --- */

G_DECLARE_FINAL_TYPE(Rd6ParamProgressView, rd6_param_progress_view, RD6, PARAM_PROGRESS_VIEW,
                     Rd6Page)

struct _Rd6ParamProgressView {
    Rd6Page parent_instance;
    Rd6Context *context;
    GtkProgressBar *bar;
};

G_DEFINE_FINAL_TYPE(Rd6ParamProgressView, rd6_param_progress_view, RD6_TYPE_PAGE)

static void update_progress(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6ParamProgressView *self = RD6_PARAM_PROGRESS_VIEW(page);
    guint done = 0, total = 0;
    gboolean runs =
        rd6_long_reading_get_progress(rd6_long_reading_get(self->context), &done, &total);
    g_autofree char *text = g_strdup_printf(_("Reading parameter %u of %u"), done + 1, total);

    gtk_widget_set_visible(adw_bin_get_child(ADW_BIN(self)), runs);
    gtk_progress_bar_set_text(self->bar, total > 0 ? text : "");
    gtk_progress_bar_set_fraction(self->bar, (double)done / MAX(total, 1));
}

static void rd6_param_progress_view_class_init(Rd6ParamProgressViewClass *class)
{
    RD6_PAGE_CLASS(class)->update = update_progress;
}

static void setup_progress(Rd6ParamProgressView *self)
{
    Rd6LongReading *reading = rd6_long_reading_get(self->context);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "spacing", 8, "visible", FALSE, NULL);
    GtkWidget *cancel =
        g_object_new(GTK_TYPE_BUTTON, "name", "cancel_reading", "label", _("Cancel"), NULL);

    self->bar = g_object_new(GTK_TYPE_PROGRESS_BAR, "name", "reading_progress", "show-text", TRUE,
                             "hexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->bar));
    gtk_box_append(GTK_BOX(box), cancel);
    adw_bin_set_child(ADW_BIN(self), box);
    rd6_signal_connect(cancel, "clicked", rd6_long_reading_cancel, reading);
    rd6_signal_connect(reading, "changed", rd6_page_update, self);
}

static void rd6_param_progress_view_init(Rd6ParamProgressView *self)
{
    gtk_widget_set_hexpand(GTK_WIDGET(self), TRUE);
    rd6_context_request(self, &self->context, G_CALLBACK(setup_progress));
}

/* --- The other differences --- */

G_DECLARE_FINAL_TYPE(Rd6ParamRestView, rd6_param_rest_view, RD6, PARAM_REST_VIEW, Rd6Page)

struct _Rd6ParamRestView {
    Rd6Page parent_instance;
    Rd6Context *context;
    GtkWidget *compare;
    GtkLabel *summary;
    AdwBin *table;
};

G_DEFINE_FINAL_TYPE(Rd6ParamRestView, rd6_param_rest_view, RD6_TYPE_PAGE)

static void add_line(GtkWidget *card, const char *title, const char *wanted, const char *held,
                     const char *classes)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    gtk_widget_add_css_class(line, "parameter");
    rd6_param_add_label(rd6_param_add_column(line), title, "", 0, 0);
    rd6_param_add_label(line, wanted, classes, VALUE_WIDTH, 1);
    rd6_param_add_label(line, held, classes, VALUE_WIDTH, 1);
    gtk_box_append(GTK_BOX(card), line);
}

static GtkWidget *new_table(const Rd6Model *model, const GArray *rest)
{
    GtkWidget *card = g_object_new(GTK_TYPE_BOX, "name", "other_differences", "orientation",
                                   GTK_ORIENTATION_VERTICAL, NULL);

    gtk_widget_add_css_class(card, "card");
    add_line(card, "", _("In the file"), _("In the unit"), "heading");
    for (guint i = 0; i < rest->len; i++) {
        Rd6ListedDifference each = g_array_index(rest, Rd6ListedDifference, i);
        const char *label = rd6_number_label(model, each.number);
        g_autofree char *title =
            g_strjoin(" ", rd6_menu_text(each.number).text, label != NULL ? _(label) : NULL, NULL);

        add_line(card, title, rd6_decimal_exact_text(each.wanted).text,
                 rd6_decimal_exact_text(each.held).text, "figure");
    }
    return card;
}

static void show_rest(Rd6ParamRestView *self)
{
    const GArray *rest = rd6_long_reading_get_rest(rd6_long_reading_get(self->context));
    gboolean differs = rest != NULL && rest->len > 0;

    adw_bin_set_child(self->table,
                      differs ? new_table(rd6_context_get_snapshot(self->context)->model, rest)
                              : NULL);
    if (differs)
        rd6_label_set(self->summary,
                      _("These differences are not restored. Set them at the drive's keypad. Some "
                        "may be measurements, which change by themselves."));
    else
        rd6_label_set(self->summary, rest != NULL
                                         ? _("The drive's other parameters are as in the file.")
                                         : _("The drive's other parameters are not compared yet."));
}

static void update_rest(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    rd6_control_needs(RD6_PARAM_REST_VIEW(page)->compare, snapshot, RD6_NEED_PARAMS);
}

static void on_compare(Rd6ParamRestView *self)
{
    rd6_long_reading_compare(rd6_long_reading_get(self->context), NULL);
}

static void rd6_param_rest_view_class_init(Rd6ParamRestViewClass *class)
{
    RD6_PAGE_CLASS(class)->update = update_rest;
}

static void setup_rest(Rd6ParamRestView *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    GtkWidget *head = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

    self->summary = rd6_param_add_label(rd6_param_add_column(head), "", "", 0, 0);
    self->compare = g_object_new(GTK_TYPE_BUTTON, "name", "compare_rest", "label", _("Compare All"),
                                 "valign", GTK_ALIGN_CENTER, NULL);
    self->table = ADW_BIN(adw_bin_new());
    gtk_box_append(GTK_BOX(head), self->compare);
    gtk_box_append(GTK_BOX(box), head);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->table));
    adw_bin_set_child(ADW_BIN(self), box);
    rd6_signal_connect(self->compare, "clicked", on_compare, self);
    rd6_signal_connect(rd6_long_reading_get(self->context), "changed", show_rest, self);
    show_rest(self);
}

static void rd6_param_rest_view_init(Rd6ParamRestView *self)
{
    gtk_widget_set_margin_top(GTK_WIDGET(self), 8);
    rd6_context_request(self, &self->context, G_CALLBACK(setup_rest));
}
