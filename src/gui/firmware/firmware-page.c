/* The page "Upgrade Firmware". */
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/page.h"

G_DECLARE_FINAL_TYPE(Rd6FirmwarePage, rd6_firmware_page, RD6, FIRMWARE_PAGE, Rd6Page)

struct _Rd6FirmwarePage {
    Rd6Page parent_instance;
};

G_DEFINE_FINAL_TYPE(Rd6FirmwarePage, rd6_firmware_page, RD6_TYPE_PAGE)

static void rd6_firmware_page_class_init(Rd6FirmwarePageClass *class)
{
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), RD6_UI("firmware-page"));
}

static void rd6_firmware_page_init(Rd6FirmwarePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

const Rd6Feature rd6_firmware_feature = {
    .name = "firmware",
    .title = N_("Upgrade Firmware"),
    .icon_name = "rd6-firmware-symbolic",
    .page_type = rd6_firmware_page_get_type,
};
