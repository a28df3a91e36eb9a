/* Parameters for all axes: backups in a folder, and restoring or copying with the differences
 * first. The preset and the offset are never written, so a zero is never copied. */
#pragma once

#include "machine/machine.h"
#include "parameters/apply.h"

/* FOLDER/NAME.rd6 */
char *rd6_machine_backup_path(const Rd6Machine *machine, guint axis, const char *folder);

/* On the unit's thread. Reads it afresh, and creates the folder if need be. A backup with other
 * values that it replaces is kept in rd6_backup_folder(). */
gboolean rd6_machine_back_up(const Rd6Machine *machine, guint axis, Rd6Unit *unit,
                             const char *folder, GError **error);

/* New values for one axis, beside those that it holds. */
typedef struct {
    guint axis;
    Rd6ParamChange change; /* the user may take keys out of it */
    Rd6Params held;
    Rd6ParamSet differences;
    gboolean moves_zero;   /* writing them changes the scaling or direction: warn */
    gboolean zero_differs; /* the backup has another preset or offset, which is not restored */
    char *caution;         /* see rd6_param_file_explain_axis(); may be NULL */
    GError *problem;       /* no backup, offline, or values that the unit cannot take */
    Rd6Applied applied;    /* after rd6_axis_transfer_apply() */
} Rd6AxisTransfer;

/* These give an Rd6AxisTransfer for each axis in `state`, except the source of a copy, and write
 * nothing. The array frees them. */
GPtrArray *rd6_machine_compare(const Rd6Machine *machine, Rd6MachineState state,
                               const char *folder);
GPtrArray *rd6_machine_plan_copy(const Rd6Machine *machine, Rd6MachineState state,
                                 const Rd6Params *source, guint source_axis);

/* Leaves out all parameters but `keys`. */
void rd6_axis_transfer_limit(Rd6AxisTransfer *transfer, Rd6ParamSet keys);

/* Fails with each one's problem and its axis's name. Call it before the first is applied. */
gboolean rd6_machine_check_transfers(const Rd6Machine *machine, const GPtrArray *transfers,
                                     GError **error);

/* On the unit's thread. Refuses a moving axis, and a unit whose values are no longer those that
 * were shown. It takes PC control if there is something to do, and then returns it. */
gboolean rd6_axis_transfer_apply(Rd6AxisTransfer *transfer, Rd6Unit *unit, Rd6ApplyFlags flags,
                                 GError **error);
