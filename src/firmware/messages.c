#include "firmware/messages.h"

#include "base/i18n.h"

const char *rd6_upgrade_protocol_notice(void)
{
    return _(
        "Lika does not publish the upgrade protocol of the RD6. This program uses XMODEM, and it "
        "is not known whether a real RD6 accepts it. Nothing is sent until a bootloader requests "
        "the file. If there is no request, you must use Lika's program for the transfer.");
}

const char *rd6_upgrade_instruction(void)
{
    return _("Switch the unit off and on now. After the transfer has begun, do not switch off the "
             "power or unplug the cable.");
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
        return g_strdup_printf(_("Waiting for a bootloader, %s left"), left);
    if (progress->retries == 0) {
        /* Translators: two sizes, and minutes and seconds */
        return g_strdup_printf(_("%s of %s, %s left"), done, total, left);
    }
    return g_strdup_printf(_("%s of %s, %s left, retries: %u"), done, total, left,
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
        g_string_append(text, _("The unit is now in emergency. The axis will not move until you "
                                "release the emergency and reset the alarm."));
    }
    return g_string_free(text, FALSE);
}

char *rd6_findings_warn(const Rd6Findings *findings)
{
    if (!findings->zero_changed)
        return NULL;
    return g_strdup_printf(
        _("The zero is no longer valid, so the limit switches are not in their correct positions. "
          "Restoring the parameters does not restore the zero. Before the machine runs, move the "
          "axis to its reference position and set the preset to %s."),
        rd6_scale_format(findings->scale, rd6_params_get(&findings->backup, RD6_ROLE_PRESET)).text);
}
