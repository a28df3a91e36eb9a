/* What the user must agree to before a real port is opened: the model's warning, and on Profibus
 * the plan by which we become the unit's master. The demo asks nothing. */
#pragma once

#include "gui/context.h"
#include "gui/widgets/dialogs.h"

typedef struct {
    char *path;    /* NULL for no file */
    char *module;  /* NULL for the first that fits */
    GStrv modules; /* those that fit; NULL if the file could not be read */
} Rd6GsdChoice;

/* Starts as all zero. It must outlive its question. */
typedef struct {
    Rd6GsdChoice gsd;
    Rd6DpPlan plan;
    gboolean was_warned;
} Rd6Consent;

/* Takes the file and the module even if it fails, because the file cannot be read or does not fit.
 * Both may be NULL, which frees all that was held. */
gboolean rd6_gsd_choice_set(Rd6GsdChoice *self, const Rd6Model *model, const char *path,
                            const char *module, GError **error);

/* Makes the plan, if the model needs one. */
gboolean rd6_consent_prepare(Rd6Consent *self, Rd6Workspace *workspace, const Rd6Model *model,
                             GError **error);

/* Shows the model's warning, until it has been accepted once. `func` is always called. */
void rd6_consent_warn(Rd6Consent *self, Rd6Workspace *workspace, const Rd6Model *model,
                      Rd6ConfirmFunc func, gpointer data);
/* The same for all that a connection needs, once it is prepared. */
void rd6_consent_ask(Rd6Consent *self, Rd6Context *context, const Rd6Model *model,
                     Rd6ConfirmFunc func, gpointer data);

/* Gives the unit a plan that was agreed to. */
void rd6_plan_give(const Rd6DpPlan *plan, Rd6Session *session);
