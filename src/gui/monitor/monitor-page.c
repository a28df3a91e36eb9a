/* The page "Message Monitor". */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"

G_DECLARE_FINAL_TYPE(Rd6MonitorPage, rd6_monitor_page, RD6, MONITOR_PAGE, Rd6Page)

struct _Rd6MonitorPage {
    Rd6Page parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6MonitorPage, rd6_monitor_page, RD6_TYPE_PAGE)

static void rd6_monitor_page_class_init(Rd6MonitorPageClass *class)
{
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), RD6_UI("monitor-page"));
}

static void rd6_monitor_page_init(Rd6MonitorPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

const Rd6Feature rd6_monitor_feature = {
    .name = "monitor",
    .title = N_("Message Monitor"),
    .icon_name = "rd6-monitor-symbolic",
    .page_type = rd6_monitor_page_get_type,
};
