/* The inside of the firmware model, for its choices (model.c) and its steps (steps.c). */
#pragma once

#include "gui/firmware/model.h"

struct _Rd6FirmwareModel {
    GObject parent_instance;
    Rd6Context *context;
    Rd6Workspace *workspace;
    Rd6FirmwareState state;
    GCancellable *loading;

    /* The line that `state` is about. */
    Rd6Connector *connector;
    guint node;

    Rd6Upgrade *upgrade; /* the session's thread has it during a step */
    GCancellable *cancellable;
    gboolean holds_port, quitting;

    GMutex mutex; /* guards `reported` */
    Rd6TransferProgress reported;
    guint progress_timer;
};

/* Takes a reference; NULL clears it. */
void rd6_firmware_model_set_pending(Rd6FirmwareModel *self, Rd6Pending *pending);

/* Back to RD6_FIRMWARE_IDLE, with no result and no error. */
void rd6_firmware_model_clear_result(Rd6FirmwareModel *self);
