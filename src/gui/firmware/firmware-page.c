/* The page "Upgrade Firmware", and how it plugs into the window. */
#include "base/i18n.h"
#include "firmware/messages.h"
#include "gui/feature.h"
#include "gui/firmware/file-card.h"
#include "gui/firmware/run-card.h"
#include "gui/firmware/stage-display.h"
#include "gui/page.h"
#include "gui/widgets/notice.h"

G_DECLARE_FINAL_TYPE(Rd6FirmwarePage, rd6_firmware_page, RD6, FIRMWARE_PAGE, Rd6Page)

struct _Rd6FirmwarePage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6Notice *firmware_limit;
    Rd6FirmwareFileCard *file_card;
    Rd6FirmwareRunCard *run_card;
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6FirmwarePage, rd6_firmware_page, RD6_TYPE_PAGE)

static void update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    rd6_firmware_file_card_update(RD6_FIRMWARE_PAGE(page)->file_card);
    rd6_firmware_run_card_update(RD6_FIRMWARE_PAGE(page)->run_card);
}

static void rd6_firmware_page_class_init(Rd6FirmwarePageClass *class)
{
    RD6_PAGE_CLASS(class)->update = update;
    RD6_SET_TEMPLATE(class, "firmware-page", RD6_TYPE_FIRMWARE_FILE_CARD,
                     RD6_TYPE_FIRMWARE_RUN_CARD);
    RD6_BIND_CHILDREN(class, Rd6FirmwarePage, firmware_limit, file_card, run_card);
}

static void setup(Rd6FirmwarePage *self)
{
    rd6_notice_show(self->firmware_limit, RD6_NOTICE_INFO, rd6_upgrade_protocol_notice());
    rd6_signal_connect(rd6_firmware_model_get(self->context), "changed", rd6_page_update, self);
}

static char *would_lose(gpointer model, Rd6Leaving leaving)
{
    if (rd6_firmware_model_get_state(model)->stage == RD6_FIRMWARE_SENDING)
        return g_strdup(rd6_firmware_abort_warning());
    return rd6_firmware_model_is_busy(model) ? g_strdup(_("A firmware upgrade is in progress."))
                                             : NULL;
}

const Rd6Feature rd6_firmware_feature = {
    .name = "firmware",
    .title = N_("Upgrade Firmware"),
    .icon_name = "rd6-firmware-symbolic",
    .abilities = RD6_CAN_UPGRADE,
    .page_type = rd6_firmware_page_get_type,
    .page_model_type = rd6_firmware_model_get_type,
    .file_endings = (const char *const[]){".bin", NULL},
    .open_file = (Rd6OpenFileFunc)rd6_firmware_model_open,
    .would_lose = would_lose,
    .quitting = (Rd6QuitFunc)rd6_firmware_model_quit,
};
