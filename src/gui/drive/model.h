/* What the page "Drive" asks of the unit: the parameters to watch, and the actions.
 * Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "gui/widgets/notice.h"

G_DECLARE_FINAL_TYPE(Rd6DriveModel, rd6_drive_model, RD6, DRIVE_MODEL, GObject)

typedef struct {
    Rd6Chosen chosen;
    gboolean is_busy; /* with an action */
    char *message;    /* about the latest action; NULL if there is nothing to tell */
    Rd6NoticeKind message_kind;
} Rd6DriveState;

Rd6DriveModel *rd6_drive_model_get(Rd6Context *context);
const Rd6DriveState *rd6_drive_model_get_state(Rd6DriveModel *self);

void rd6_drive_model_choose(Rd6DriveModel *self, const Rd6Chosen *chosen);
/* Checks `text` as the value of an action, asks the user, and runs it. It ends in the message. */
void rd6_drive_model_ask(Rd6DriveModel *self, Rd6ParamId id, const char *text);
