/* Parameter files (.rd6): reading and saving them, and what of one goes into a unit. */
#pragma once

#include "parameters/change.h"
#include "parameters/listing.h"
#include "unit/snapshot.h"

#define RD6_PARAM_FILE_ENDING ".rd6"
/* The newest. Format 2 added `device`, `axis`, `travel-per-turn` and `needs-preset`; a file that
 * needs none of them is saved as format 1. */
#define RD6_PARAM_FILE_FORMAT 2

/* What [rd6] tells of a backup. It is only shown to people. */
typedef enum {
    RD6_ORIGIN_DATE, /* ISO 8601 */
    RD6_ORIGIN_MODEL,
    RD6_ORIGIN_INTERFACE,
    RD6_ORIGIN_HARDWARE,
    RD6_ORIGIN_FIRMWARE,
    RD6_ORIGIN_NODE,
    RD6_ORIGIN_PORT,
    RD6_ORIGIN_NOTE,
    RD6_N_ORIGINS,
} Rd6Origin;

typedef struct {
    Rd6ParamChange values;       /* may be edited; with the model, preset and offset */
    char *origin[RD6_N_ORIGINS]; /* NULL where the file does not say */
    Rd6AxisLabel axis;
    gboolean needs_preset;      /* the zero was not valid when the backup was made */
    char *path;                 /* NULL until it is read or saved */
    char *text;                 /* as last read or saved */
    guint line[RD6_MAX_PARAMS]; /* in `text`; 0 if absent */
    guint section_line;         /* of [parameters] */
    GArray *listing; /* Rd6Listed: those beyond the table, of a model with menus; else NULL */
} Rd6ParamFile;

/* Every parameter of a snapshot that has them, with the unit's identity and the present date. */
Rd6ParamFile *rd6_param_file_new_backup(const Rd6Snapshot *snapshot);
/* The factory's settings, from no unit. */
Rd6ParamFile *rd6_param_file_new_defaults(const Rd6Model *model);
void rd6_param_file_free(Rd6ParamFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6ParamFile, rd6_param_file_free)

/* A file for another model than `model` is refused; NULL takes any model that we know. Errors are
 * RD6_ERROR_FILE, with file, line, key and range. */
Rd6ParamFile *rd6_param_file_load(const Rd6Model *model, const char *path, GError **error);
/* The same, but values out of range are kept, for an editor to correct. */
Rd6ParamFile *rd6_param_file_load_unchecked(const Rd6Model *model, const char *path,
                                            GError **error);

/* What saving would write. */
char *rd6_param_file_to_text(const Rd6ParamFile *file);
/* Atomic. A file that was read keeps its comments and order. */
gboolean rd6_param_file_save(Rd6ParamFile *file, const char *path, GError **error);

/* Whether a file for `model` can be used for `expected`. `path` is for the error, and may be NULL.
 */
gboolean rd6_param_file_check_model(const char *path, const Rd6Model *model,
                                    const Rd6Model *expected, GError **error);

/* rd6_change_check() of all its values, with the line in the error. `unit` may be NULL; one
 * of another model is refused. */
gboolean rd6_param_file_check(const Rd6ParamFile *file, const Rd6Params *unit, GError **error);

/* Leaves out the values that are out of range, but that the unit holds too. With them, a unit's own
 * backup could not be compared with it. */
void rd6_param_file_ignore_held_wrong_values(Rd6ParamFile *file, const Rd6Params *unit);

/* What restoring gives to rd6_change_apply(): never the offset, and the preset only on request. */
Rd6ParamChange rd6_param_file_change(const Rd6ParamFile *file, gboolean with_preset);

/* Its differences from the unit that restoring leaves: those in `listing`, which are read now, the
 * actions, and what the unit lacks. An array of Rd6ListedDifference in the order of their numbers,
 * which is empty for a model without menus. */
GArray *rd6_param_file_compare_rest(const Rd6ParamFile *file, Rd6Unit *unit,
                                    const Rd6ListingProgress *progress, GError **error);

/* If the file's preset is not the unit's, sentences that say what follows from it; else NULL. */
char *rd6_param_file_explain_preset(const Rd6ParamFile *file, const Rd6Snapshot *unit);
/* A warning if the file is from another axis, or from one whose zero was not valid; else NULL. */
char *rd6_param_file_explain_axis(const Rd6ParamFile *file, const Rd6Snapshot *unit);

/* "Infeed · RD6 Profibus · firmware 1.2 · node 1 · 2026-03-02 14:05", or as much as the file tells.
 */
char *rd6_param_file_describe(const Rd6ParamFile *file);
