/* The serial page's model: connecting and disconnecting as the user asks for it.
 * Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "gui/serial/consent.h"

G_DECLARE_FINAL_TYPE(Rd6Connection, rd6_connection, RD6, CONNECTION, GObject)

Rd6Connection *rd6_connection_get(Rd6Context *context);

/* These ask first if leaving the present unit would lose something, and do nothing while
 * rd6_connection_get_obstacle() gives one. `settings` become the chosen ones. */
void rd6_connection_connect(Rd6Connection *self, const Rd6Settings *settings);
void rd6_connection_disconnect(Rd6Connection *self);
void rd6_connection_start_demo(Rd6Connection *self);
void rd6_connection_leave_demo(Rd6Connection *self);

/* Whether it waits for a network. Disconnecting then ends the attempt, despite the obstacle. */
gboolean rd6_connection_can_be_abandoned(Rd6Connection *self);
/* Why the connection cannot be changed now; NULL if it can. */
const char *rd6_connection_get_obstacle(Rd6Connection *self);
/* The same for the port and its settings. */
const char *rd6_connection_get_settings_lock(Rd6Connection *self);

/* The user's edits. They close a port on which nothing has answered. */
void rd6_connection_choose_port(Rd6Connection *self, const char *path);
void rd6_connection_choose_settings(Rd6Connection *self, const Rd6Settings *settings);

/* `model` is one on `protocol`. A new protocol brings its own line settings. */
void rd6_connection_choose_model(Rd6Connection *self, const Rd6Model *model,
                                 Rd6ProtocolId protocol);
/* Chooses the one of the last launch. */
void rd6_connection_recall_model(Rd6Connection *self);
const Rd6Model *rd6_connection_get_model(Rd6Connection *self);

/* The GSD file and its module; see Rd6GsdChoice. One that does not fit is refused, with an error.
 */
void rd6_connection_choose_gsd(Rd6Connection *self, const char *path, const char *module);
/* For a choice that was made earlier. If the file has gone, connecting fails and says so. */
void rd6_connection_preset_gsd(Rd6Connection *self, const Rd6Model *model, const char *path,
                               const char *module);
const Rd6GsdChoice *rd6_connection_get_gsd(Rd6Connection *self);

/* Keeps these choices for the next launch, unless they are the demo's. */
void rd6_connection_remember(Rd6Connection *self);

gboolean rd6_connection_is_busy(Rd6Connection *self);
/* What the latest attempt failed with, or NULL. */
const GError *rd6_connection_get_error(Rd6Connection *self);

/* Shows the chosen model's warning, once, before a real port is opened. `func` is always called. */
void rd6_connection_warn(Rd6Connection *self, Rd6ConfirmFunc func, gpointer data);
