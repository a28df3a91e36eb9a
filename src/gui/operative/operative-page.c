/* The page "Operative Mode". */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"

G_DECLARE_FINAL_TYPE(Rd6OperativePage, rd6_operative_page, RD6, OPERATIVE_PAGE, Rd6Page)

struct _Rd6OperativePage {
    Rd6Page parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6OperativePage, rd6_operative_page, RD6_TYPE_PAGE)

static void rd6_operative_page_class_init(Rd6OperativePageClass *class)
{
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), RD6_UI("operative-page"));
}

static void rd6_operative_page_init(Rd6OperativePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

const Rd6Feature rd6_operative_feature = {
    .name = "operative",
    .title = N_("Operative Mode"),
    .icon_name = "rd6-operative-symbolic",
    .page_type = rd6_operative_page_get_type,
};
