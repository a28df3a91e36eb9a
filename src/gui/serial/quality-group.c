#include "gui/serial/quality-group.h"

#include "base/i18n.h"
#include "base/number.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/notice.h"
#include "port/serial.h"

#define COLUMNS 3

enum {
    POLL_RATE,
    REPLY_TIME,
    TIMEOUTS,
    CRC_ERRORS,
    EXCEPTIONS,
    STRAYS,
    N_FIGURES,
};

static const struct {
    const char *id, *label;
} figures[N_FIGURES] = {
    {"poll_rate", N_("Poll rate")},   {"reply_time", N_("Reply time")},
    {"timeouts", N_("Timeouts")},     {"crc_errors", N_("CRC errors")},
    {"exceptions", N_("Exceptions")}, {"strays", N_("Stray frames")},
};

struct _Rd6QualityGroup {
    AdwPreferencesGroup parent_instance;
    GtkLabel *values[N_FIGURES];
    Rd6Notice *advice, *echo, *pause, *bursts;
};

G_DEFINE_FINAL_TYPE(Rd6QualityGroup, rd6_quality_group, ADW_TYPE_PREFERENCES_GROUP)

static void show_count(GtkLabel *label, guint64 count)
{
    rd6_label_set(label, rd6_integer_text((gint64)count).text);
    rd6_widget_set_class(label, "warning", count > 0);
}

void rd6_quality_group_update(Rd6QualityGroup *self, const Rd6Snapshot *snapshot)
{
    const Rd6LineCounts *counts = &snapshot->counts;
    gboolean online = snapshot->link == RD6_LINK_ONLINE;
    g_autofree char *rate =
        g_strdup_printf(_("%s Hz"), rd6_fixed_text(snapshot->poll_rate_hz, 1).text);
    g_autofree char *reply =
        g_strdup_printf(_("%s ms"), rd6_fixed_text((double)counts->reply_time_us / 1000, 0).text);
    g_autofree char *pause = g_strdup_printf(
        _("The unit or its converter needs a pause of %s ms after each reply. This lowers the poll "
          "rate."),
        rd6_fixed_text((double)counts->pause_us / 1000, 0).text);
    g_autofree char *bursts =
        counts->bursts && online ? rd6_serial_explain_latency(snapshot->port) : NULL;
    /* A conflict is explained at the top of the page. */
    gboolean has_advice = snapshot->line_advice != NULL && snapshot->link != RD6_LINK_CLOSED &&
                          *snapshot->conflict == '\0';

    rd6_label_set(self->values[POLL_RATE], online && snapshot->poll_rate_hz > 0 ? rate : "—");
    rd6_label_set(self->values[REPLY_TIME], online ? reply : "—");
    show_count(self->values[TIMEOUTS], counts->timeouts);
    show_count(self->values[CRC_ERRORS], counts->crc_errors);
    show_count(self->values[EXCEPTIONS], counts->exceptions);
    show_count(self->values[STRAYS], counts->strays);
    rd6_notice_show(self->advice, RD6_NOTICE_WARNING, has_advice ? _(snapshot->line_advice) : NULL);
    rd6_notice_show(
        self->echo, RD6_NOTICE_INFO,
        counts->echo && online ? _("The adapter echoes each request. No action is needed.") : NULL);
    rd6_notice_show(self->pause, RD6_NOTICE_INFO, counts->pause_us > 0 && online ? pause : NULL);
    rd6_notice_show(self->bursts, RD6_NOTICE_INFO, bursts);
}

static Rd6Notice *add_notice(AdwPreferencesGroup *group, const char *id)
{
    GtkWidget *notice = g_object_new(RD6_TYPE_NOTICE, "name", id, "margin-top", 10, NULL);

    adw_preferences_group_add(group, notice);
    return RD6_NOTICE(notice);
}

static void rd6_quality_group_class_init(Rd6QualityGroupClass *class)
{
}

static GtkLabel *attach_figure(GtkGrid *grid, int index)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    GtkWidget *title = rd6_label_new(_(figures[index].label), "caption dim-label", 0);
    GtkWidget *value = rd6_label_new("", "heading figure", 0);

    g_object_set(title, "wrap", TRUE, NULL);
    g_object_set(value, "wrap", TRUE, "name", figures[index].id, NULL);
    gtk_box_append(box, title);
    gtk_box_append(box, value);
    gtk_grid_attach(grid, GTK_WIDGET(box), index % COLUMNS, index / COLUMNS, 1, 1);
    return GTK_LABEL(value);
}

static void rd6_quality_group_init(Rd6QualityGroup *self)
{
    AdwPreferencesGroup *group = ADW_PREFERENCES_GROUP(self);
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "row-spacing", 10,
                                 "column-spacing", 12, NULL);

    gtk_widget_add_css_class(GTK_WIDGET(grid), "card");
    gtk_widget_add_css_class(GTK_WIDGET(grid), "padded");
    for (int i = 0; i < N_FIGURES; i++)
        self->values[i] = attach_figure(grid, i);
    adw_preferences_group_set_title(group, _("Line Quality"));
    adw_preferences_group_add(group, GTK_WIDGET(grid));
    self->advice = add_notice(group, "line_advice");
    self->echo = add_notice(group, "line_echo");
    self->pause = add_notice(group, "line_pause");
    self->bursts = add_notice(group, "line_bursts");
}
