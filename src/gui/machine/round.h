/* One job on each of several axes, which keeps the machine busy until all have ended. */
#pragma once

#include "gui/machine/model.h"

/* `failures` has a line for each axis that failed, or is empty. */
typedef void (*Rd6RoundFunc)(Rd6MachineModel *model, guint succeeded, const char *failures,
                             gpointer data);

typedef struct {
    const char *task; /* see rd6_machine_model_set_task() */
    /* On the main loop. NULL takes every axis that the cable reaches. */
    gboolean (*takes)(guint axis, gpointer data);
    /* An Rd6Job, on the thread of that axis. */
    Rd6JobResult (*work)(const Rd6Machine *machine, guint axis, Rd6Unit *unit, gpointer data,
                         GError **error);
    Rd6RoundFunc done;      /* not called at exit */
    GDestroyNotify destroy; /* of `data`; may be NULL */
} Rd6Round;

void rd6_round_start(Rd6MachineModel *model, const Rd6Round *round, gpointer data);

/* Tells `summary` (may be NULL) and the failures below it. */
void rd6_round_tell(Rd6MachineModel *model, const char *summary, const char *failures);

/* Stops every axis, and returns to the PLC those that we control. They stay connected. */
void rd6_round_return_control(Rd6MachineModel *model);
