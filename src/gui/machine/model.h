/* The machine that is open in the window, and the connections of its axes. All units share this
 * one page model. Each edit is saved to the machine's file at once.
 * Signal: "changed" (), also ten times a second while a machine is open. */
#pragma once

#include "gui/machine/station.h"
#include "gui/widgets/notice.h"
#include "machine/changeover.h"

#define RD6_TYPE_MACHINE_MODEL (rd6_machine_model_get_type())
G_DECLARE_FINAL_TYPE(Rd6MachineModel, rd6_machine_model, RD6, MACHINE_MODEL, GObject)

typedef struct {
    Rd6Workspace *workspace;
    Rd6Machine *machine; /* NULL while none is open */
    gboolean unsaved;    /* the file could not be written */
    gboolean quitting;
    const char *task; /* untranslated: what keeps the machine busy, or NULL */
    char *message;    /* the outcome of the latest action */
    Rd6NoticeKind message_kind;

    /* The recipe that runs, or that ran last. */
    Rd6Plan *plan;
    Rd6Changeover *changeover;
    gboolean recalling;
} Rd6MachineModelState;

/* What the page shows. It is kept here, since choosing an axis builds the page again. */
typedef struct {
    gboolean shows_recipes;
    char *recipe;
    gboolean shows_jog;
    double axes_scrolled, targets_scrolled;
} Rd6MachineView;

Rd6MachineModel *rd6_machine_model_get(Rd6Workspace *workspace);
const Rd6MachineModelState *rd6_machine_model_get_state(Rd6MachineModel *self);
Rd6MachineView *rd6_machine_model_get_view(Rd6MachineModel *self);

/* --- The axes --- */

Rd6Station *rd6_machine_model_get_station(Rd6MachineModel *self, guint axis);
Rd6Context *rd6_machine_model_get_context(Rd6MachineModel *self, guint axis);
/* The contexts, not counted, that `next` would no longer need; all if it is NULL. */
GPtrArray *rd6_machine_model_list_unused(Rd6MachineModel *self, const Rd6Machine *next);
/* An Rd6MachineState, to be freed with g_free(). It is valid until the main loop runs. */
const Rd6Snapshot **rd6_machine_model_look(Rd6MachineModel *self);

/* The axis that the pages show; RD6_NO_AXIS if it is not known which of the visited ones that is.
 */
guint rd6_machine_model_get_subject(Rd6MachineModel *self);
/* It is refused while a scan or an upgrade has the port. */
void rd6_machine_model_set_subject(Rd6MachineModel *self, guint axis);
void rd6_machine_model_connect_all(Rd6MachineModel *self);
void rd6_machine_model_forget_backups(Rd6MachineModel *self);

/* --- The machine --- */

/* Why the machine can be neither edited, closed nor worked on now; NULL if it can. */
const char *rd6_machine_model_get_obstacle(Rd6MachineModel *self);

/* Opens `machine` in place of the present one, whose axes are disconnected already. NULL closes.
 * A machine that `is_new` is saved now, and records the units that it meets. */
void rd6_machine_model_replace(Rd6MachineModel *self, Rd6Machine *machine, gboolean is_new);
/* Takes an edited machine and saves it. Axes that it no longer has are returned and disconnected,
 * and new ones are connected. */
void rd6_machine_model_commit(Rd6MachineModel *self, Rd6Machine *machine);
/* Saves it, and goes on with the new file. */
gboolean rd6_machine_model_save_as(Rd6MachineModel *self, const char *path, GError **error);

void rd6_machine_model_set_task(Rd6MachineModel *self, const char *task);
void rd6_machine_model_set_run(Rd6MachineModel *self, Rd6Plan *plan, Rd6Changeover *changeover);
void rd6_machine_model_end_run(Rd6MachineModel *self);
/* On the Machine page, and as a toast while another page is in view. NULL clears it. */
void rd6_machine_model_tell(Rd6MachineModel *self, Rd6NoticeKind kind, const char *text);
void rd6_machine_model_tell_error(Rd6MachineModel *self, const GError *error);
void rd6_machine_model_quit(Rd6MachineModel *self);
