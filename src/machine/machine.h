/* A machine: its axes, the lines that they are on, and its recipes, as a .rd6m file describes them.
 * A machine never changes, so threads may share it. Each edit (edit.h) gives a new one. */
#pragma once

#include "bus/protocol.h"
#include "unit/snapshot.h"

#define RD6_MACHINE_ENDING ".rd6m"
#define RD6_MACHINE_FORMAT 1
#define RD6_MACHINE_MAX_AXES 128
#define RD6_MACHINE_MAX_RECIPES 2000
#define RD6_NO_AXIS G_MAXUINT

/* One port. The `node` of its settings means nothing. */
typedef struct {
    char *port; /* NULL if neither the file nor the user names one */
    const Rd6Protocol *protocol;
    Rd6Settings settings;
} Rd6MachineLine;

typedef struct {
    char *name;
    guint line; /* a position in the machine's `lines` */
    guint node;
    const Rd6Model *model;
    char *gsd, *module;        /* a path that can be opened, and a name; either may be NULL */
    Rd6Length travel_per_turn; /* see rd6_travel_is_known() */
    gboolean has_order;
    guint order; /* 0 if it has none */
    /* Another axis has the same port and node, so the cable is plugged into one at a time. */
    gboolean is_visited;
    gboolean has_fingerprint;
    Rd6Fingerprint fingerprint;
} Rd6MachineAxis;

typedef struct {
    guint axis;
    char *text; /* "120.5 mm" */
    Rd6Length length;
    /* Of the unit for which it was taught, or else the axis's. */
    gboolean has_fingerprint;
    Rd6Fingerprint fingerprint;
    gboolean is_taught; /* the fingerprint is its own */
} Rd6RecipeTarget;

typedef struct {
    char *name;
    Rd6RecipeTarget *targets;
    guint n_targets;
} Rd6Recipe;

typedef struct {
    char *path;
    char *text; /* the whole file, with the user's comments */
    char *name; /* the file's name if it has none */
    char *backup_folder;
    char *port_override;
    Rd6MachineLine *lines;
    Rd6MachineAxis *axes;
    Rd6Recipe *recipes;
    guint n_lines, n_axes, n_recipes;
} Rd6Machine;

/* `port` replaces that of [machine] without changing the file, and may be NULL. Errors are
 * RD6_ERROR_FILE, with file and line. `text` is from files/text.h. */
Rd6Machine *rd6_machine_load(const char *path, const char *port, GError **error);
Rd6Machine *rd6_machine_parse(const char *path, const char *text, const char *port, GError **error);
/* Atomic, to its `path`. */
gboolean rd6_machine_save(const Rd6Machine *machine, GError **error);

Rd6Machine *rd6_machine_ref(Rd6Machine *machine);
void rd6_machine_unref(Rd6Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Machine, rd6_machine_unref)

/* Whether the file can hold this name. They fail with RD6_ERROR_INVALID. */
gboolean rd6_machine_check_axis_name(const char *name, GError **error);
gboolean rd6_machine_check_recipe_name(const char *name, GError **error);

/* Names match as those of files/ini.h do. These fail with RD6_ERROR_INVALID and the names that
 * exist, and give RD6_NO_AXIS or NULL. */
guint rd6_machine_find_axis(const Rd6Machine *machine, const char *name, GError **error);
const Rd6Recipe *rd6_machine_find_recipe(const Rd6Machine *machine, const char *name,
                                         GError **error);
/* NULL if the recipe leaves the axis out. */
const Rd6RecipeTarget *rd6_recipe_target(const Rd6Recipe *recipe, guint axis);

/* "infeed 120.5 mm · outfeed -400 pulses", translated. */
char *rd6_recipe_describe(const Rd6Machine *machine, const Rd6Recipe *recipe);

/* What can be checked without the unit: an angle does not suit an axis that travels in millimetres.
 */
gboolean rd6_machine_check_target(const Rd6Machine *machine, guint axis, Rd6Length target,
                                  GError **error);

/* The line's settings with the axis's node. */
Rd6Settings rd6_machine_axis_settings(const Rd6Machine *machine, guint axis);
/* How to start an axis on Profibus. It reads the GSD file. An error names the axis. */
gboolean rd6_machine_axis_plan(const Rd6Machine *machine, guint axis, Rd6DpPlan *plan,
                               GError **error);
/* Whether the two have the same port and node. An axis shares its own. */
gboolean rd6_machine_share_cable(const Rd6Machine *machine, guint axis, guint other);
/* Its name and mechanics, for rd6_unit_assume_axis(). */
Rd6AxisLabel rd6_machine_axis_label(const Rd6Machine *machine, guint axis);
/* The axis's own unit of length, at the scaling of the unit in `snapshot`. Mechanics that the file
 * lacks come from the axis's record. */
Rd6Scale rd6_machine_axis_scale(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot);

/* Which of the axes that share the cable of `axis` answers in `snapshot`. RD6_NO_AXIS if none or
 * several have its fingerprint: the user must then say. An axis that is not visited is itself. */
guint rd6_machine_recognize(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot);
/* Fails with RD6_ERROR_REFUSED and what differs if the unit is not the one that the file records.
 */
gboolean rd6_machine_check_unit(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot,
                                GError **error);

/* The same for a target, which may have been taught for another unit or another zero. */
gboolean rd6_recipe_target_check_unit(const Rd6RecipeTarget *target, const Rd6Snapshot *snapshot,
                                      GError **error);

/* Adds "AXIS: cause" to `*all` as a line of its own. A NULL cause adds nothing. */
void rd6_machine_add_problem(const Rd6Machine *machine, guint axis, const GError *cause,
                             GError **all);

/* Many calls take the state of the whole machine: an array with one snapshot for each axis. It
 * holds NULL for an axis that is left out, such as a visited one that is not plugged in. */
typedef const Rd6Snapshot *const *Rd6MachineState;
