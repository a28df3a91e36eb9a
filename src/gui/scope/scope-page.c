/* The page "Scope". */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"
#include "gui/scope/scope.h"

G_DECLARE_FINAL_TYPE(Rd6ScopePage, rd6_scope_page, RD6, SCOPE_PAGE, Rd6Page)

struct _Rd6ScopePage {
    Rd6Page parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6ScopePage, rd6_scope_page, RD6_TYPE_PAGE)

static void rd6_scope_page_class_init(Rd6ScopePageClass *class)
{
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), RD6_UI("scope-page"));
}

static void rd6_scope_page_init(Rd6ScopePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

const Rd6Feature rd6_scope_feature = {
    .name = "scope",
    .title = N_("Scope"),
    .icon_name = "rd6-scope-symbolic",
    .page_type = rd6_scope_page_get_type,
    .model_type = rd6_scope_get_type,
};
