/* What all units in the window share: the preferences, the language, the chosen line, toasts and
 * the page in view. Main thread only.
 *
 * Signals; a page or its model listens to its Rd6Context instead:
 *   "changed" ()                 the chosen line, the claim on the port or the activity changed
 *   "unit-changed" ()            the snapshot of some unit changed
 *   "show-unit" ()               there is another subject
 *   "language-changed" ()
 *   "halt" (gboolean emergency)  every unit's context halts its axis
 *   "toast" (const char *)
 *   "show-page" (const char *) */
#pragma once

#include "sim/sim.h"

#include <gio/gio.h>

typedef struct Rd6Feature Rd6Feature;
typedef struct _Rd6Context Rd6Context; /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */

#define RD6_TYPE_WORKSPACE (rd6_workspace_get_type())
G_DECLARE_FINAL_TYPE(Rd6Workspace, rd6_workspace, RD6, WORKSPACE, GObject)

/* Applies the remembered language. `features` is static, and ends with NULL. */
Rd6Workspace *rd6_workspace_new(GSettings *preferences, const Rd6Feature *const *features);
GSettings *rd6_workspace_get_preferences(Rd6Workspace *self);
const Rd6Feature *const *rd6_workspace_get_features(Rd6Workspace *self);

/* --- The line chosen on the serial page, whether it is connected or not --- */

/* The demo's or the port's; NULL if there is neither. */
Rd6Connector *rd6_workspace_get_connector(Rd6Workspace *self);
const Rd6Settings *rd6_workspace_get_line_settings(Rd6Workspace *self);
const char *rd6_workspace_get_port(Rd6Workspace *self); /* may be empty */
/* NULL outside the demo. The demo lasts through a disconnection. */
Rd6Sim *rd6_workspace_get_sim(Rd6Workspace *self);

/* These only choose; they connect nothing. */
void rd6_workspace_set_port(Rd6Workspace *self, const char *path);
void rd6_workspace_set_line_settings(Rd6Workspace *self, const Rd6Settings *settings);
/* Enters the demo at the factory's line settings; NULL leaves it and brings the user's back. */
void rd6_workspace_set_sim(Rd6Workspace *self, Rd6Sim *sim);
/* Keeps the chosen port and settings for the next launch. Does nothing in the demo. */
void rd6_workspace_remember_line(Rd6Workspace *self);

/* While a feature has claimed the port, the user can neither connect, disconnect, scan nor choose
 * another line, and is told `reason`: an untranslated static sentence, marked with N_(). The
 * feature itself connects and disconnects through the session. Fails with another's reason. */
gboolean rd6_workspace_claim_port(Rd6Workspace *self, const char *reason, GError **error);
void rd6_workspace_release_port(Rd6Workspace *self);
const char *rd6_workspace_get_port_claim(Rd6Workspace *self); /* translated; NULL if it is free */

/* --- The units --- */

/* Rd6Context, not counted. The first is the one that the window starts with, and is disconnected
 * while a machine is open. The others are the machine's. */
const GPtrArray *rd6_workspace_get_units(Rd6Workspace *self);
void rd6_workspace_add_unit(Rd6Workspace *self, Rd6Context *unit);
void rd6_workspace_remove_unit(Rd6Workspace *self, Rd6Context *unit);
void rd6_workspace_note_unit_changed(Rd6Workspace *self);

/* The unit that the pages show, at first the first. Its line becomes the chosen one. */
Rd6Context *rd6_workspace_get_subject(Rd6Workspace *self);
void rd6_workspace_set_subject(Rd6Workspace *self, Rd6Context *unit, const char *port,
                               const Rd6Settings *settings);
/* Whether the subject is an axis of a machine, whose file then decides the line. */
gboolean rd6_workspace_has_machine(Rd6Workspace *self);

/* What the machine and the other axes are doing, for a banner on every page. NULL for nothing. */
void rd6_workspace_set_activity(Rd6Workspace *self, const char *text, gboolean runs_recipe);
const char *rd6_workspace_get_activity(Rd6Workspace *self);
gboolean rd6_workspace_runs_recipe(Rd6Workspace *self);

/* --- The window --- */

/* Takes a code of rd6_languages, and remembers it for the next launch. The window rebuilds its
 * content, so call it from an idle callback and not from a widget's handler. */
void rd6_workspace_set_language(Rd6Workspace *self, const char *code);

void rd6_workspace_halt(Rd6Workspace *self, gboolean emergency);
void rd6_workspace_toast(Rd6Workspace *self, const char *text);

/* `name` is a feature's. There is no page in view at first, which gives NULL. */
void rd6_workspace_show_page(Rd6Workspace *self, const char *name);
const char *rd6_workspace_get_page(Rd6Workspace *self);
