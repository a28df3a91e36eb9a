/* The firmware page's card that shows the state of the upgrade and offers the next step. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_FIRMWARE_RUN_CARD (rd6_firmware_run_card_get_type())
G_DECLARE_FINAL_TYPE(Rd6FirmwareRunCard, rd6_firmware_run_card, RD6, FIRMWARE_RUN_CARD, GtkBox)

void rd6_firmware_run_card_update(Rd6FirmwareRunCard *self);
