/* Backups that the programs make by themselves before they overwrite a unit's parameters. */
#pragma once

#include "parameters/file.h"
#include "unit/unit.h"

#define RD6_BACKUP_BEFORE_DEFAULTS "before-defaults"

/* rd6-setup/backups in the user's data folder. It may not exist yet. */
char *rd6_backup_folder(void);

/* "rd6-pb-node1-2026-03-02-140559-REASON.rd6". `reason` is a word for a file name, such as
 * "before-firmware", or NULL. */
char *rd6_backup_name(const Rd6Snapshot *snapshot, const char *reason);

/* Saves the snapshot's parameters under that name in that folder, never over another file, and
 * returns the path. */
char *rd6_backup_keep(const Rd6Snapshot *snapshot, const char *reason, GError **error);

/* Reads the unit afresh and saves its parameters: to `path`, or with NULL as above. It needs no PC
 * control. Returns the path. */
char *rd6_backup_unit(Rd6Unit *unit, const char *path, const char *reason, GError **error);

/* For a unit that takes the backup's place in the machine. It gets the backup's name and mechanics
 * if it has neither; TRUE if so. A record that cannot be kept shows in the snapshot. */
gboolean rd6_backup_pass_on_label(const Rd6AxisLabel *label, Rd6Unit *unit);

/* Reads every parameter afresh, also those beyond the table; see rd6_listing_read(). The backup is
 * not saved yet. */
Rd6ParamFile *rd6_backup_read(Rd6Unit *unit, const Rd6ListingProgress *progress, GError **error);
