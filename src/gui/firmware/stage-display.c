#include "gui/firmware/stage-display.h"

#include "base/i18n.h"
#include "firmware/messages.h"

const char *rd6_firmware_stage_title(const Rd6FirmwareState *state, gboolean answers)
{
    static const char *const titles[] = {
        [RD6_FIRMWARE_PREPARING] = N_("Preparing…"),
        [RD6_FIRMWARE_LISTENING] = N_("Switch the Unit Off and On"),
        [RD6_FIRMWARE_SENDING] = N_("Sending the Firmware…"),
        [RD6_FIRMWARE_HANDED_OVER] = N_("Continue With Lika's Program"),
        [RD6_FIRMWARE_VERIFYING] = N_("Waiting for the Unit…"),
        [RD6_FIRMWARE_RESTORING] = N_("Restoring the Parameters…"),
        [RD6_FIRMWARE_NEEDS_RECOVERY] = N_("The Unit Needs a Recovery"),
    };

    if (state->stage == RD6_FIRMWARE_ANSWERED)
        return state->findings.confirmed ? _("Upgrade Completed") : _("Upgrade Not Confirmed");
    if (state->stage != RD6_FIRMWARE_IDLE)
        return _(titles[state->stage]);
    if (state->pending != NULL)
        return _("Unfinished Upgrade");
    return answers ? _("Upgrade") : _("No Unit Is Connected");
}

static char *idle_text(const Rd6FirmwareState *state, gboolean answers)
{
    if (state->pending != NULL) {
        g_autofree char *description = rd6_pending_describe(state->pending);
        return g_strjoin("\n", description,
                         _("If the transfer was completed, check the unit. If the unit has no "
                           "firmware, recover it."),
                         NULL);
    }
    if (answers) {
        return g_strdup(
            _("The axis must be stopped. The unit must be alone on the line, at 9600-8E1. Its "
              "parameters are backed up first. You are then asked to switch it off and on."));
    }
    return g_strdup(_("To upgrade a unit, connect to it on the Serial Configuration page.\n"
                      "You cannot connect to a unit that has lost its firmware. In that case, "
                      "choose its port on that page and recover the unit here."));
}

char *rd6_firmware_stage_text(const Rd6FirmwareState *state, gboolean answers)
{
    switch (state->stage) {
    case RD6_FIRMWARE_IDLE:
        return idle_text(state, answers);
    case RD6_FIRMWARE_LISTENING:
        return g_strdup(rd6_upgrade_instruction());
    case RD6_FIRMWARE_SENDING:
        return g_strdup(_("Do not switch off the power or unplug the cable. You can use the other "
                          "pages during the transfer."));
    case RD6_FIRMWARE_ANSWERED:
        return rd6_findings_describe(&state->findings);
    default:
        return NULL;
    }
}

static Rd6LightState parameters_light(const Rd6Findings *findings)
{
    if (!findings->compared)
        return RD6_LIGHT_UNKNOWN;
    return findings->differences != 0 || findings->zero_changed ? RD6_LIGHT_WARNING : RD6_LIGHT_ON;
}

static Rd6LightState transfer_light(const Rd6FirmwareState *state)
{
    if (state->stage == RD6_FIRMWARE_NEEDS_RECOVERY)
        return RD6_LIGHT_ALARM;
    if (state->findings.confirmed)
        return RD6_LIGHT_ON;
    return state->stage >= RD6_FIRMWARE_HANDED_OVER ? RD6_LIGHT_UNKNOWN : RD6_LIGHT_OFF;
}

Rd6LightState rd6_firmware_stage_light(const Rd6FirmwareState *state, Rd6FirmwareStep step)
{
    const Rd6Findings *findings = &state->findings;

    if (step == RD6_FIRMWARE_STEP_BACKUP && (state->pending != NULL || findings->compared))
        return RD6_LIGHT_ON;
    if (step == RD6_FIRMWARE_STEP_BACKUP)
        return state->stage > RD6_FIRMWARE_PREPARING ? RD6_LIGHT_UNKNOWN : RD6_LIGHT_OFF;
    if (step == RD6_FIRMWARE_STEP_TRANSFER)
        return transfer_light(state);
    if (!findings->answered)
        return RD6_LIGHT_OFF;
    if (step == RD6_FIRMWARE_STEP_VERSION)
        return findings->confirmed ? RD6_LIGHT_ON : RD6_LIGHT_ALARM;
    return parameters_light(findings);
}

const char *rd6_firmware_abort_warning(void)
{
    return _("The old firmware is probably erased. If the transfer ends now, the unit will not "
             "work until it is recovered.");
}
