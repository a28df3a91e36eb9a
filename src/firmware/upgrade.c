#include "firmware/upgrade.h"

#include "base/i18n.h"
#include "parameters/apply.h"
#include "parameters/backup.h"
#include "unit/scan.h"

#define START_UP_US RD6_MS(20000)

Rd6Upgrade *rd6_upgrade_new(Rd6Image *image, Rd6Connector *connector, const Rd6Settings *settings)
{
    Rd6Upgrade *upgrade = g_new(Rd6Upgrade, 1);

    *upgrade = (Rd6Upgrade){
        .image = rd6_image_ref(image),
        .connector = rd6_connector_ref(connector),
        .settings = *settings,
        .protocol = &rd6_xmodem,
        .wait_us = RD6_UPGRADE_WAIT_US,
        .end_wait = g_cancellable_new(),
    };
    return upgrade;
}

void rd6_upgrade_free(Rd6Upgrade *upgrade)
{
    rd6_image_unref(upgrade->image);
    rd6_connector_unref(upgrade->connector);
    g_clear_pointer(&upgrade->pending, rd6_pending_unref);
    g_object_unref(upgrade->end_wait);
    g_free(upgrade);
}

static gboolean fail_with_advice(GError **error, const GError *cause, const char *advice)
{
    return rd6_fail(error, (Rd6Error)cause->code, "%s\n%s", cause->message, advice);
}

/* --- Prepare --- */

static gboolean is_same_model(const Rd6Identity *one, const Rd6Identity *other)
{
    return one->interface_code == other->interface_code && one->hardware == other->hardware;
}

typedef struct {
    Rd6Upgrade *upgrade;
    GCancellable *interrupt, *end;
} LineScan;

static void on_found(const Rd6Found *found, gpointer data)
{
    LineScan *scan = data;

    if (found->settings.node != scan->upgrade->settings.node)
        scan->upgrade->other_node = found->settings.node;
}

static void on_node_tried(const Rd6ScanProgress *progress, gpointer data)
{
    LineScan *scan = data;

    if (scan->upgrade->other_node != 0 || g_cancellable_is_cancelled(scan->interrupt))
        g_cancellable_cancel(scan->end);
}

gboolean rd6_upgrade_scan_line(Rd6Upgrade *upgrade, Rd6Unit *unit, GCancellable *cancellable,
                               GError **error)
{
    g_autoptr(GCancellable) end = g_cancellable_new();
    g_autoptr(GError) cause = NULL;
    LineScan scan = {upgrade, cancellable, end};
    Rd6ScanObserver observer = {.found = on_found, .progress = on_node_tried, .data = &scan};

    if (!rd6_unit_disconnect(unit, error))
        return FALSE;
    if (!rd6_scan(upgrade->connector, &upgrade->settings, FALSE, &observer, end, &cause) &&
        upgrade->other_node == 0)
        return rd6_fail_with(error, &cause);
    return rd6_unit_connect(unit, upgrade->connector, &upgrade->settings, error);
}

/* The questions may have been open for minutes. */
static gboolean check_again(Rd6Upgrade *upgrade, Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);

    if (!rd6_unit_check_standstill(unit, error))
        return FALSE;
    if (!is_same_model(&now->identity, &upgrade->reviewed) ||
        now->identity.firmware_major != upgrade->reviewed.firmware_major ||
        now->identity.firmware_minor != upgrade->reviewed.firmware_minor)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("A different unit is now answering. Start again."));
    return rd6_upgrade_check(upgrade, now, error);
}

gboolean rd6_upgrade_prepare(Rd6Upgrade *upgrade, Rd6Unit *unit, GError **error)
{
    if (upgrade->recovering)
        return TRUE;
    if (!check_again(upgrade, unit, error))
        return FALSE;

    g_autofree char *path =
        rd6_backup_unit(unit, NULL, upgrade->simulated ? "demo" : "before-firmware", error);
    if (path == NULL)
        return FALSE;

    g_autoptr(Rd6Pending) pending =
        rd6_pending_new(rd6_unit_get_snapshot(unit), path, upgrade->image->path);
    if (!upgrade->simulated && !rd6_pending_save(pending, error))
        return FALSE;
    g_clear_pointer(&upgrade->pending, rd6_pending_unref);
    upgrade->pending = g_steal_pointer(&pending);
    return TRUE;
}

/* --- Transfer --- */

static gboolean listen_and_send(Rd6Upgrade *upgrade, Rd6Upload *transfer, GError **error)
{
    g_autoptr(Rd6Port) port = rd6_connector_open(upgrade->connector, &upgrade->settings, error);
    gint64 deadline_us = rd6_clock_now_us(transfer->clock) + upgrade->wait_us;

    transfer->port = port;
    return port != NULL && upgrade->protocol->await_request(transfer, deadline_us, error) &&
           upgrade->protocol->send(transfer, upgrade->image->bytes, error);
}

gboolean rd6_upgrade_transfer(Rd6Upgrade *upgrade, Rd6Unit *unit, GCancellable *cancellable,
                              GError **error)
{
    g_autoptr(GError) cause = NULL;
    Rd6Upload transfer = {
        .clock = rd6_connector_get_clock(upgrade->connector),
        .settings = upgrade->settings,
        .cancellable = cancellable,
        .end_wait = upgrade->end_wait,
        .func = upgrade->func,
        .data = upgrade->data,
        .progress.total_bytes = g_bytes_get_size(upgrade->image->bytes),
    };

    /* A unit without firmware cannot be handed back, and has no need of it. */
    gboolean handed_back = rd6_unit_disconnect(unit, upgrade->recovering ? NULL : &cause);
    gboolean whole =
        (handed_back || upgrade->recovering) && listen_and_send(upgrade, &transfer, &cause);

    upgrade->retries = transfer.progress.retries;
    if (whole)
        upgrade->outcome = RD6_TRANSFER_COMPLETE;
    else if (transfer.progress.phase == RD6_TRANSFER_SENDING)
        upgrade->outcome = RD6_TRANSFER_INTERRUPTED;
    else if (cause->code == RD6_ERROR_NO_ANSWER && transfer.port != NULL)
        upgrade->outcome = RD6_TRANSFER_NO_BOOTLOADER;
    else
        upgrade->outcome = RD6_TRANSFER_NOT_BEGUN;
    if (whole)
        return TRUE;
    if (upgrade->outcome == RD6_TRANSFER_NOT_BEGUN && !upgrade->recovering &&
        upgrade->pending != NULL)
        rd6_pending_remove(upgrade->pending);

    g_autofree char *advice = rd6_transfer_advise(upgrade->outcome, &transfer.progress);
    return fail_with_advice(error, cause, advice);
}

void rd6_upgrade_end_wait(Rd6Upgrade *upgrade)
{
    g_cancellable_cancel(upgrade->end_wait);
}

/* --- Verify and restore --- */

static gboolean reconnect(Rd6Upgrade *upgrade, Rd6Unit *unit, GCancellable *cancellable,
                          GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    Rd6Clock *clock = rd6_unit_get_clock(unit);
    gint64 deadline_us = rd6_clock_now_us(clock) + START_UP_US;
    g_autoptr(GError) cause = NULL;

    if (!rd6_unit_connect(unit, upgrade->connector, &upgrade->settings, &cause) &&
        now->link == RD6_LINK_CLOSED)
        return rd6_fail_with(error, &cause);
    while (now->link != RD6_LINK_ONLINE && rd6_clock_now_us(clock) < deadline_us &&
           !g_cancellable_is_cancelled(cancellable))
        rd6_unit_poll(unit, NULL);
    if (now->link == RD6_LINK_ONLINE)
        return rd6_snapshot_allows(now, RD6_NEED_PARAMS, error);

    /* A bootloader may be listening, and our requests mean nothing to it. */
    rd6_unit_disconnect(unit, NULL);
    if (g_cancellable_is_cancelled(cancellable))
        return rd6_fail(error, RD6_ERROR_STOPPED, _("The check of the unit was cancelled."));
    return rd6_fail(
        error, RD6_ERROR_NO_ANSWER,
        _("The unit does not answer, so the upgrade is not confirmed. Switch it off and on, and "
          "check again. If it still does not answer, recover it with the same file."));
}

static Rd6ParamFile *load_backup(const Rd6Upgrade *upgrade, const Rd6Snapshot *now, GError **error)
{
    const char *path = upgrade->pending->backup_path;

    if (!is_same_model(&upgrade->pending->unit, &now->identity))
        return rd6_file_fail_null(error, path, 0,
                                  _("This backup is from another model of the RD6."));
    /* The unit may have held a wrong value, which must not hide the others. */
    return rd6_param_file_load_unchecked(now->model, path, error);
}

static void compare(Rd6Findings *findings, const Rd6ParamFile *backup, const Rd6Params *unit)
{
    findings->compared = TRUE;
    findings->unit = *unit;
    findings->backup = rd6_change_merge(&backup->values, unit);
    findings->scale = rd6_travel_scale(backup->axis.travel_per_turn, &findings->backup);

    Rd6ParamSet all = rd6_params_differences(&findings->backup, unit);
    findings->differences = all & rd6_params_settings(unit->model);
    findings->zero_changed = (all & ~rd6_params_settings(unit->model)) != 0;
}

/* A unit that has lost its zero no longer looks like the axis that it is. */
static void note_lost_zero(const Rd6Findings *findings, const Rd6ParamFile *backup, Rd6Unit *unit)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    Rd6Fingerprint before =
        rd6_fingerprint_make(now->settings.node, &now->identity, &findings->backup);

    if (rd6_fingerprint_equal(before, rd6_snapshot_fingerprint(now)))
        return;
    rd6_unit_lose_zero(unit, before, NULL);
    rd6_backup_pass_on_label(&backup->axis, unit);
}

static gboolean check_version(const Rd6Image *image, const Rd6Identity *unit, GError **error)
{
    g_autofree char *found = rd6_identity_firmware(unit);
    g_autofree char *expected = rd6_image_version(image);

    if (!image->is_named) {
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit answers with firmware %s. The file's name gives no version, so "
                          "the upgrade is not confirmed."),
                        found);
    }
    if (rd6_image_compare_version(image, unit) != 0) {
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit answers with firmware %s, not %s. Either the upgrade failed, "
                          "or the file name gives the wrong version."),
                        found, expected);
    }
    return rd6_image_check_unit(image, unit, error);
}

gboolean rd6_findings_are_final(const Rd6Findings *findings)
{
    return findings->confirmed && findings->differences == 0;
}

static void close_if_finished(Rd6Upgrade *upgrade)
{
    if (upgrade->pending != NULL && rd6_findings_are_final(&upgrade->findings))
        rd6_pending_remove_all(upgrade->pending);
}

gboolean rd6_upgrade_verify(Rd6Upgrade *upgrade, Rd6Unit *unit, GCancellable *cancellable,
                            GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    Rd6Findings *findings = &upgrade->findings;
    g_autoptr(GError) version_error = NULL;

    *findings = (Rd6Findings){0};
    if (!reconnect(upgrade, unit, cancellable, error))
        return FALSE;
    findings->answered = TRUE;
    findings->identity = now->identity;
    findings->in_emergency = (now->reading.alarms & RD6_ALARM_EMERGENCY) != 0;
    findings->confirmed = check_version(upgrade->image, &now->identity, &version_error);

    if (upgrade->pending != NULL) {
        g_autoptr(Rd6ParamFile) backup =
            load_backup(upgrade, now, findings->confirmed ? error : NULL);
        if (backup == NULL)
            return findings->confirmed ? FALSE : rd6_fail_with(error, &version_error);
        compare(findings, backup, &now->params);
        note_lost_zero(findings, backup, unit);
    }
    close_if_finished(upgrade);
    return findings->confirmed || rd6_fail_with(error, &version_error);
}

gboolean rd6_upgrade_restore(Rd6Upgrade *upgrade, Rd6Unit *unit, GError **error)
{
    g_return_val_if_fail(upgrade->findings.compared, FALSE);

    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    gboolean had_control = now->in_control;
    g_autoptr(Rd6ParamFile) backup = NULL;

    /* Taking control would stop an axis that the PLC is moving. */
    if (!rd6_unit_check_standstill(unit, error) ||
        (backup = load_backup(upgrade, now, error)) == NULL)
        return FALSE;

    Rd6ParamChange change = rd6_param_file_change(backup, FALSE);
    Rd6Applied applied = {0};
    gboolean done = (had_control || rd6_unit_take_control(unit, error)) &&
                    rd6_change_apply(unit, &change, RD6_APPLY_SAVE, &applied, error);
    if (done) {
        upgrade->findings.restored = applied.written;
        compare(&upgrade->findings, backup, &now->params);
        close_if_finished(upgrade);
    }
    return (had_control || rd6_unit_release_control(unit, done ? error : NULL)) && done;
}
