/* What is refused before an upgrade, and what the user must confirm. */
#include "firmware/upgrade.h"

#include "base/i18n.h"
#include "port/address.h"

#define MAX_LINKS 8

gboolean rd6_upgrade_check_port(const char *port, GError **error)
{
    return !rd6_port_is_network(port) ||
           rd6_fail(error, RD6_ERROR_INVALID,
                    _("Firmware cannot be sent through a network port. The transfer is not Modbus, "
                      "and a network fault would leave the unit without firmware. Connect the unit "
                      "directly to a serial port of this computer."));
}

gboolean rd6_upgrade_check_settings(const Rd6Settings *settings, GError **error)
{
    const Rd6Settings needed = RD6_SETTINGS_FACTORY;
    g_autofree char *chosen = rd6_settings_describe(settings);

    return (settings->baud == needed.baud && settings->parity == needed.parity &&
            settings->stop_bits == needed.stop_bits) ||
           rd6_fail(error, RD6_ERROR_INVALID, _("An upgrade needs the line at 9600-8E1, not %s."),
                    chosen);
}

gboolean rd6_upgrade_check_standstill(const Rd6Snapshot *snapshot, GError **error)
{
    /* An upgrade writes no register, so it needs the standstill without the PC control. */
    Rd6Snapshot controlled = *snapshot;

    controlled.in_control = TRUE;
    return rd6_snapshot_allows(&controlled, RD6_NEED_STANDSTILL, error);
}

/* Where rd6-sim may be. */
static gboolean is_pseudo_terminal(const char *port)
{
    g_autofree char *path = g_canonicalize_filename(port, NULL);

    for (int links = 0; links < MAX_LINKS; links++) {
        g_autofree char *target = g_file_read_link(path, NULL);
        g_autofree char *folder = g_path_get_dirname(path);
        if (target == NULL)
            break;
        g_free(path);
        path = g_canonicalize_filename(target, folder);
    }
    return g_str_has_prefix(path, "/dev/pts/");
}

static const Rd6Identity *known_unit(const Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot)
{
    if (!upgrade->recovering)
        return &snapshot->identity;
    return upgrade->pending != NULL ? &upgrade->pending->unit : NULL;
}

gboolean rd6_upgrade_check_image(const Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot,
                                 GError **error)
{
    const Rd6Identity *unit = known_unit(upgrade, snapshot);

    if (upgrade->image->is_sample && !upgrade->simulated &&
        !is_pseudo_terminal(rd6_connector_get_name(upgrade->connector))) {
        return rd6_file_fail(error, upgrade->image->path, 0,
                             _("This is the sample image. A real unit cannot run it."));
    }
    return unit == NULL || rd6_image_check_unit(upgrade->image, unit, error);
}

/* Any other device would hear the transfer, and could disturb it. */
static gboolean check_alone(const Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot, GError **error)
{
    if (upgrade->other_node != 0) {
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit must be alone on the line, but the scan found a device at "
                          "node %u. Disconnect all other devices, then scan again."),
                        upgrade->other_node);
    }
    if (snapshot->link == RD6_LINK_CLOSED)
        return TRUE;
    if (*snapshot->conflict != '\0')
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", snapshot->conflict);
    if (snapshot->counts.other_node != 0) {
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit must be alone on the line, but a message of node %u was "
                          "received. Disconnect all other devices, then connect again."),
                        snapshot->counts.other_node);
    }
    return TRUE;
}

gboolean rd6_upgrade_check(const Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot, GError **error)
{
    return rd6_upgrade_check_port(rd6_connector_get_name(upgrade->connector), error) &&
           rd6_upgrade_check_settings(&upgrade->settings, error) &&
           check_alone(upgrade, snapshot, error) &&
           (upgrade->recovering || rd6_upgrade_check_standstill(snapshot, error)) &&
           rd6_upgrade_check_image(upgrade, snapshot, error);
}

static void add_question_on_earlier(const Rd6Upgrade *upgrade, GPtrArray *questions)
{
    const Rd6Pending *earlier = upgrade->pending;

    if (earlier == NULL)
        return;

    g_autofree char *description = rd6_pending_describe(earlier);
    g_autofree char *backup = g_filename_display_basename(earlier->backup_path);
    if (upgrade->recovering) {
        g_ptr_array_add(questions, g_strjoin(" ", description, _("Is this the same unit?"), NULL));
    } else if (g_str_equal(earlier->port, rd6_connector_get_name(upgrade->connector))) {
        g_autofree char *question = g_strdup_printf(
            _("Its backup %s is kept, but will not be offered again. Start a new upgrade?"),
            backup);
        g_ptr_array_add(questions, g_strjoin(" ", description, question, NULL));
    }
}

GPtrArray *rd6_upgrade_review(Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot, GError **error)
{
    gboolean answers = !upgrade->recovering;

    if (!rd6_upgrade_check(upgrade, snapshot, error))
        return NULL;
    if (answers)
        upgrade->reviewed = snapshot->identity;

    GPtrArray *questions = g_ptr_array_new_with_free_func(g_free);
    if (upgrade->image->is_sample && !upgrade->simulated) {
        g_ptr_array_add(questions, g_strdup(_("A real unit would no longer work with the sample "
                                              "image. Is this unit simulated?")));
    }
    add_question_on_earlier(upgrade, questions);
    rd6_image_add_questions(upgrade->image, answers ? &snapshot->identity : NULL, questions);
    g_ptr_array_add(questions, g_strdup(_("Is this the only unit on the line?")));
    g_ptr_array_add(questions,
                    g_strdup(_("Is the machine stopped, and is it safe to switch the unit off?")));
    return questions;
}
