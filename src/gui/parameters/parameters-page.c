/* The page "Parameters". */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"

G_DECLARE_FINAL_TYPE(Rd6ParametersPage, rd6_parameters_page, RD6, PARAMETERS_PAGE, Rd6Page)

struct _Rd6ParametersPage {
    Rd6Page parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6ParametersPage, rd6_parameters_page, RD6_TYPE_PAGE)

static void rd6_parameters_page_class_init(Rd6ParametersPageClass *class)
{
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), RD6_UI("parameters-page"));
}

static void rd6_parameters_page_init(Rd6ParametersPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

const Rd6Feature rd6_parameters_feature = {
    .name = "parameters",
    .title = N_("Parameters"),
    .icon_name = "rd6-parameters-symbolic",
    .page_type = rd6_parameters_page_get_type,
};
