/* What the user must agree to before a real port is opened: the model's warning, and on Profibus
 * the plan by which we become the unit's master. The demo asks nothing. */
#pragma once

#include "gui/context.h"
#include "gui/widgets/dialogs.h"

/* Starts as all zero. It must outlive its question. */
typedef struct {
    Rd6DpPlan plan;
    gboolean was_warned;
} Rd6Consent;

/* Makes the plan, if the model needs one. `gsd_path` may be NULL. */
gboolean rd6_consent_prepare(Rd6Consent *self, Rd6Workspace *workspace, const Rd6Model *model,
                             const char *gsd_path, GError **error);

/* Shows the model's warning, until it has been accepted once. `func` is always called. */
void rd6_consent_warn(Rd6Consent *self, Rd6Workspace *workspace, const Rd6Model *model,
                      Rd6ConfirmFunc func, gpointer data);
/* The same for all that a connection needs, once it is prepared. */
void rd6_consent_ask(Rd6Consent *self, Rd6Workspace *workspace, const Rd6Model *model,
                     Rd6ConfirmFunc func, gpointer data);

/* Gives the unit the plan that was agreed to, if the model needs one. */
void rd6_consent_give(const Rd6Consent *self, Rd6Session *session, const Rd6Model *model);
