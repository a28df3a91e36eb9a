/* The dialog in which the user confirms each question before an upgrade. */
#pragma once

#include "gui/firmware/model.h"

/* Starts the upgrade once every question is ticked and the dialog is accepted. */
void rd6_firmware_ask_and_start(Rd6Context *context);
