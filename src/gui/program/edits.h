/* The commands that change the open program. Each is one step of undo, and a failure becomes the
 * model's error. */
#pragma once

#include "gui/program/model.h"
#include "program/fit.h"

typedef enum {
    RD6_EDIT_ADD,   /* a copy of the selected step, after it */
    RD6_EDIT_TEACH, /* the same at the axis's present position */
    RD6_EDIT_RETEACH,
    RD6_EDIT_UP,
    RD6_EDIT_DOWN,
    RD6_EDIT_DELETE,
    RD6_EDIT_UNDO,
    RD6_EDIT_REDO,
} Rd6Edit;

/* Why it cannot be done now; NULL if it can. */
const char *rd6_edit_get_obstacle(Rd6ProgramModel *model, Rd6Edit edit);
void rd6_edit_apply(Rd6ProgramModel *model, Rd6Edit edit);

void rd6_edit_set_enabled(Rd6ProgramModel *model, guint index, gboolean enabled);
gboolean rd6_edit_set_loop(Rd6ProgramModel *model, gboolean loop);
void rd6_edit_rescale(Rd6ProgramModel *model, Rd6Rescale how);

/* Puts the steps of `steps` after the program's own, or in their place. */
void rd6_edit_import(Rd6ProgramModel *model, const Rd6Program *steps, gboolean append);

/* The connected RD6's parameters, or NULL. */
const Rd6Snapshot *rd6_edit_get_unit(Rd6Context *context);
/* Whether there is one, and the program is meant for another scaling. */
gboolean rd6_edit_scaling_differs(Rd6ProgramModel *model);
