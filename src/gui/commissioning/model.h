/* The commissioning page's model: the axis's progress, the step in view, and the running of actions
 * with their questions. Signal: "changed" (). */
#pragma once

#include "commissioning/actions.h"
#include "gui/context.h"
#include "parameters/file.h"

G_DECLARE_FINAL_TYPE(Rd6Commissioning, rd6_commissioning, RD6, COMMISSIONING, GObject)

typedef struct {
    Rd6Progress progress;
    Rd6Stage stage; /* in view: the next one to do, unless the user chose another */
    gboolean busy;
    GError *error;

    /* The old actuator's, for step 1 to apply. It has no keys for a new axis. */
    Rd6ParamChange backup;
    Rd6AxisLabel backup_label;
    guint revision; /* rises when the fields must be filled anew */
} Rd6CommissioningState;

Rd6Commissioning *rd6_commissioning_get(Rd6Context *context);
const Rd6CommissioningState *rd6_commissioning_get_state(Rd6Commissioning *self);

void rd6_commissioning_choose_stage(Rd6Commissioning *self, Rd6Stage stage);

/* Each shows step 1, and writes nothing. A NULL `file` ends the replacement. */
void rd6_commissioning_use_backup(Rd6Commissioning *self, const Rd6ParamFile *file);
void rd6_commissioning_ask_for_backup(Rd6Commissioning *self);

/* Asks first for whatever it needs: a confirmation, whose button is `label`, a file name, or PC
 * control. */
void rd6_commissioning_run(Rd6Commissioning *self, const Rd6StageAction *action, const char *label);
