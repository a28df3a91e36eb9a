/* The firmware page's card for choosing the file and showing what it is. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_FIRMWARE_FILE_CARD (rd6_firmware_file_card_get_type())
G_DECLARE_FINAL_TYPE(Rd6FirmwareFileCard, rd6_firmware_file_card, RD6, FIRMWARE_FILE_CARD, GtkBox)

void rd6_firmware_file_card_update(Rd6FirmwareFileCard *self);
