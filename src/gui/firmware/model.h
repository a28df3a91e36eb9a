/* The firmware page's model: the chosen file, and the upgrade, which continues whichever page is
 * shown. Signal: "changed" (). */
#pragma once

#include "firmware/upgrade.h"
#include "gui/context.h"

G_DECLARE_FINAL_TYPE(Rd6FirmwareModel, rd6_firmware_model, RD6, FIRMWARE_MODEL, GObject)

typedef enum {
    RD6_FIRMWARE_IDLE,
    RD6_FIRMWARE_PREPARING,
    RD6_FIRMWARE_LISTENING,
    RD6_FIRMWARE_SENDING,
    RD6_FIRMWARE_HANDED_OVER, /* the port is free for Lika's program */
    RD6_FIRMWARE_VERIFYING,
    RD6_FIRMWARE_RESTORING,
    RD6_FIRMWARE_ANSWERED,       /* see `findings` */
    RD6_FIRMWARE_NEEDS_RECOVERY, /* the unit needs a recovery */
} Rd6FirmwareStage;

typedef struct {
    Rd6Image *image;     /* NULL until one is chosen */
    GError *image_error; /* why the latest choice was refused */
    Rd6Pending *pending; /* the unfinished upgrade on the chosen line, if any */
    char *note_warning;  /* about notes of unfinished upgrades that cannot be read; or NULL */
    char *backup_path;   /* the latest, which is still shown when all is done */

    Rd6FirmwareStage stage;
    GError *error; /* of the latest step */
    Rd6TransferProgress progress;
    Rd6Findings findings;
} Rd6FirmwareState;

Rd6FirmwareModel *rd6_firmware_model_get(Rd6Context *context);
const Rd6FirmwareState *rd6_firmware_model_get_state(Rd6FirmwareModel *self);

/* From the backup until the unit has answered or the attempt has failed. */
gboolean rd6_firmware_model_is_busy(Rd6FirmwareModel *self);

/* --- The file --- */

void rd6_firmware_model_open(Rd6FirmwareModel *self, const char *path);
void rd6_firmware_model_use_sample(Rd6FirmwareModel *self);

/* --- The procedure --- */

/* An upgrade with the chosen file and line: a recovery unless a unit answers. Fails with what is
 * missing. */
Rd6Upgrade *rd6_firmware_model_propose(Rd6FirmwareModel *self, GError **error);

/* Takes over an upgrade whose review the user has confirmed. */
void rd6_firmware_model_start(Rd6FirmwareModel *self, Rd6Upgrade *upgrade);

/* Ends the wait for a bootloader at once, and frees the port. */
void rd6_firmware_model_hand_over(Rd6FirmwareModel *self);

/* Continues after a transfer by another program, or one whose result is not yet known. */
void rd6_firmware_model_verify(Rd6FirmwareModel *self);
void rd6_firmware_model_restore(Rd6FirmwareModel *self);
void rd6_firmware_model_cancel(Rd6FirmwareModel *self);

/* Cancels, and starts nothing more. */
void rd6_firmware_model_quit(Rd6FirmwareModel *self);

/* Drops the result and the note of an unfinished upgrade. Its backup stays on disk. */
void rd6_firmware_model_forget(Rd6FirmwareModel *self);
