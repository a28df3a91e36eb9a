/* The steps of a firmware upgrade, in their order: review, prepare, transfer, verify, restore.
 *
 * Those that take a unit block, and run on its thread, which has the upgrade meanwhile. */
#pragma once

#include "firmware/image.h"
#include "firmware/pending.h"
#include "firmware/transfer.h"
#include "parameters/file.h"
#include "unit/unit.h"

#define RD6_UPGRADE_WAIT_US RD6_MS(60000)

/* What the unit said when it was verified, beside the backup. */
typedef struct {
    gboolean answered;
    gboolean confirmed; /* it has the version in the image's name */
    Rd6Identity identity;
    gboolean in_emergency;
    gboolean compared;
    Rd6Params backup, unit;
    Rd6Scale scale;          /* of the backup */
    Rd6ParamSet differences; /* that restoring would mend */
    Rd6ParamSet restored;
    gboolean zero_changed; /* restoring does not mend that */
} Rd6Findings;

typedef struct {
    Rd6Image *image;
    Rd6Connector *connector;
    Rd6Settings settings;

    /* The caller may set these before the review. */
    gboolean recovering; /* the unit does not answer, and is not asked */
    gboolean simulated;  /* the demo: the sample fits, and no note is left on disk */
    guint other_node;    /* another device that a scan has found on the line; 0 if none */
    Rd6Pending *pending; /* owned; an earlier attempt's, until the unit is backed up anew */
    const Rd6UploadProtocol *protocol;
    gint64 wait_us; /* for a bootloader */
    Rd6TransferFunc func;
    gpointer data;

    GCancellable *end_wait;
    Rd6Identity reviewed;
    Rd6TransferOutcome outcome;
    guint retries;
    Rd6Findings findings;
} Rd6Upgrade;

Rd6Upgrade *rd6_upgrade_new(Rd6Image *image, Rd6Connector *connector, const Rd6Settings *settings);
void rd6_upgrade_free(Rd6Upgrade *upgrade);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Upgrade, rd6_upgrade_free)

/* --- Review. No I/O on the line. --- */

/* The conditions one by one, and all of them. */
gboolean rd6_upgrade_check_settings(const Rd6Settings *settings, GError **error);
gboolean rd6_upgrade_check_port(const char *port, GError **error);
gboolean rd6_upgrade_check_standstill(const Rd6Snapshot *snapshot, GError **error);
gboolean rd6_upgrade_check_image(const Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot,
                                 GError **error);
gboolean rd6_upgrade_check(const Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot, GError **error);

/* Fails with a refusal, which nothing overrides. Else gives the questions (char *) that the user
 * must all answer with yes. */
GPtrArray *rd6_upgrade_review(Rd6Upgrade *upgrade, const Rd6Snapshot *snapshot, GError **error);

/* --- On the unit --- */

/* Scans the line, sets `other_node` and connects again. Blocks for up to 20 s. Only a unit on
 * RS-485 needs it, since a service port serves one unit. */
gboolean rd6_upgrade_scan_line(Rd6Upgrade *upgrade, Rd6Unit *unit, GCancellable *cancellable,
                               GError **error);

/* Checks again on a fresh reading, and backs the parameters up: see `pending->backup_path`. It
 * writes nothing to the unit, and does nothing in a recovery. */
gboolean rd6_upgrade_prepare(Rd6Upgrade *upgrade, Rd6Unit *unit, GError **error);

/* Disconnects, listens for a bootloader and sends. The port is closed afterwards. An error says
 * what became of the unit and what to do; `outcome` says the same for programs. */
gboolean rd6_upgrade_transfer(Rd6Upgrade *upgrade, Rd6Unit *unit, GCancellable *cancellable,
                              GError **error);

/* From any thread: stops listening, as if the time were up. A transfer that has begun continues. */
void rd6_upgrade_end_wait(Rd6Upgrade *upgrade);

/* Connects, and succeeds only if the unit answers with the expected version. It fills `findings`
 * whenever the unit answers. It may follow a transfer by another program. */
gboolean rd6_upgrade_verify(Rd6Upgrade *upgrade, Rd6Unit *unit, GCancellable *cancellable,
                            GError **error);

/* Writes and saves the backup's settings under PC control, which it hands back if it took it. It
 * never sets the zero. */
gboolean rd6_upgrade_restore(Rd6Upgrade *upgrade, Rd6Unit *unit, GError **error);

/* Whether the version is confirmed and nothing is left to restore. The note of the unfinished
 * upgrade has then been removed. */
gboolean rd6_findings_are_final(const Rd6Findings *findings);
