/* The page "Program". */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"

G_DECLARE_FINAL_TYPE(Rd6ProgramPage, rd6_program_page, RD6, PROGRAM_PAGE, Rd6Page)

struct _Rd6ProgramPage {
    Rd6Page parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6ProgramPage, rd6_program_page, RD6_TYPE_PAGE)

static void rd6_program_page_class_init(Rd6ProgramPageClass *class)
{
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), RD6_UI("program-page"));
}

static void rd6_program_page_init(Rd6ProgramPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

const Rd6Feature rd6_program_feature = {
    .name = "program",
    .title = N_("Program"),
    .icon_name = "rd6-program-symbolic",
    .page_type = rd6_program_page_get_type,
};
