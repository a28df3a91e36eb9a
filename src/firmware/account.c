#include "firmware/account.h"

#include "base/i18n.h"
#include "base/number.h"

const char *rd6_upgrade_limit(void)
{
    return _("Lika does not publish the RD6's upgrade protocol. This program speaks XMODEM, and "
             "nothing shows that a real RD6 does. It sends nothing until a bootloader asks; if "
             "none does, Lika's program must do the transfer.");
}

const char *rd6_upgrade_instruction(void)
{
    return _("Switch the unit off and on now. Once the transfer begins, leave power and cable "
             "alone.");
}

static const char *why_none_asked(const Rd6TransferProgress *progress)
{
    if (progress->heard_bytes > 0) {
        return _("Something was heard, but no XMODEM request. The unit may speak Lika's own "
                 "protocol, or the line has noise or another device on it.");
    }
    return _("The line was silent. The unit may speak Lika's own protocol, or it was not switched "
             "off and on, or the cable is out.");
}

char *rd6_upgrade_advise(const Rd6Upgrade *upgrade, const Rd6TransferProgress *progress)
{
    const char *unchanged = _("Nothing was sent, so the unit's firmware is unchanged.");

    if (upgrade->outcome == RD6_TRANSFER_NOT_BEGUN)
        return g_strdup(unchanged);
    if (upgrade->outcome == RD6_TRANSFER_NO_BOOTLOADER) {
        return g_strjoin("\n", unchanged, why_none_asked(progress),
                         _("The port is now free. Do the transfer with Lika's program, close that, "
                           "and let this program check the unit and its parameters."),
                         NULL);
    }
    return g_strdup(_("The old firmware is probably erased, and the unit will not answer until it "
                      "is recovered:\n"
                      "1. Check the cable and the power supply.\n"
                      "2. Start the recovery on the same port, with the same file.\n"
                      "3. Switch the unit off and on when asked."));
}

static char *describe_time(gint64 left_us)
{
    guint seconds = (guint)((MAX(left_us, 0) + G_USEC_PER_SEC - 1) / G_USEC_PER_SEC);

    return g_strdup_printf("%u:%02u", seconds / 60, seconds % 60);
}

char *rd6_transfer_describe(const Rd6TransferProgress *progress)
{
    g_autofree char *left = describe_time(progress->left_us);
    g_autofree char *done = g_format_size(progress->done_bytes);
    g_autofree char *total = g_format_size(progress->total_bytes);

    if (progress->phase == RD6_TRANSFER_LISTENING)
        return g_strdup_printf(_("Listening for a bootloader, %s left"), left);
    if (progress->retries == 0) {
        /* Translators: two sizes, and minutes and seconds */
        return g_strdup_printf(_("%s of %s, %s left"), done, total, left);
    }
    return g_strdup_printf(_("%s of %s, %s left, repeats: %u"), done, total, left,
                           progress->retries);
}

static const char *describe_parameters(const Rd6Findings *findings)
{
    if (!findings->compared)
        return _("There is no backup to compare the parameters with. Check them before use.");
    if (findings->differences != 0)
        return _("Some parameters differ from the backup.");
    if (findings->restored != 0)
        return _("The parameters were restored from the backup and saved.");
    return findings->zero_changed ? _("Apart from the zero, the parameters match the backup.")
                                  : _("The parameters match the backup.");
}

char *rd6_findings_describe(const Rd6Findings *findings)
{
    g_autofree char *version = rd6_identity_firmware(&findings->identity);
    GString *text = g_string_new(NULL);

    if (findings->confirmed) {
        g_string_append_printf(text, _("The unit answers with firmware %s, as expected."), version);
        g_string_append_c(text, '\n');
    }
    g_string_append(text, describe_parameters(findings));
    if (findings->in_emergency) {
        g_string_append_c(text, '\n');
        g_string_append(text, _("The unit is now in emergency. It will not move until that is "
                                "released and reset."));
    }
    return g_string_free(text, FALSE);
}

char *rd6_findings_warn(const Rd6Findings *findings)
{
    if (!findings->zero_changed)
        return NULL;
    return g_strdup_printf(
        _("The zero is lost, and with it the place of the limit switches. "
          "Restoring does not bring it back. Before the machine runs, bring the "
          "axis to its reference point and set the preset to %s pulses."),
        rd6_integer_text(rd6_params_get(&findings->backup, RD6_ROLE_PRESET)).text);
}
