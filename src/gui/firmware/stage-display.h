/* The texts and lights for each stage of the firmware page. `answers`: a unit is online. */
#pragma once

#include "gui/firmware/model.h"
#include "gui/widgets/light.h"

typedef enum {
    RD6_FIRMWARE_STEP_BACKUP,
    RD6_FIRMWARE_STEP_TRANSFER,
    RD6_FIRMWARE_STEP_VERSION,
    RD6_FIRMWARE_STEP_PARAMETERS,
} Rd6FirmwareStep;

const char *rd6_firmware_stage_title(const Rd6FirmwareState *state, gboolean answers);
/* NULL where the error says it all. */
char *rd6_firmware_stage_text(const Rd6FirmwareState *state, gboolean answers);
Rd6LightState rd6_firmware_stage_light(const Rd6FirmwareState *state, Rd6FirmwareStep step);

/* What breaking off a transfer does to the unit. */
const char *rd6_firmware_abort_warning(void);
