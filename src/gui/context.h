/* What the whole window shares, and what outlives its pages. Main thread only.
 *
 * Signals; connect with g_signal_connect_object(), so that the handler goes with its owner:
 *   "changed" ()                 the snapshot, the chosen line, the claim or the activity changed
 *   "scale-changed" ()           rd6_context_get_scale() gives another value
 *   "language-changed" ()        a model words its texts anew; the pages are about to be rebuilt
 *   "halted" ()                  the user pressed Stop or Emergency
 *   "toast" (const char *)       for the window
 *   "show-page" (const char *)   for the window */
#pragma once

#include "control/session.h"
#include "device/scale.h"
#include "sim/sim.h"

#define RD6_TYPE_CONTEXT (rd6_context_get_type())
G_DECLARE_FINAL_TYPE(Rd6Context, rd6_context, RD6, CONTEXT, GObject)

/* The application makes the one context, which makes each feature's model. */
Rd6Context *rd6_context_new(GSettings *preferences);
/* That context. It is there from before the first model's init until after the last one's
 * dispose. */
Rd6Context *rd6_context_get(void);

Rd6Session *rd6_context_get_session(Rd6Context *self);
const Rd6Snapshot *rd6_context_get_snapshot(Rd6Context *self);
GSettings *rd6_context_get_preferences(Rd6Context *self);
/* The one instance of a feature's `model_type`. */
gpointer rd6_context_get_model(Rd6Context *self, GType type);

/* --- The line chosen on the serial page, whether it is connected or not --- */

/* The demo's or the port's; NULL if there is neither. */
Rd6Connector *rd6_context_get_connector(Rd6Context *self);
const Rd6Settings *rd6_context_get_line_settings(Rd6Context *self);
const char *rd6_context_get_port(Rd6Context *self); /* may be empty */
/* NULL outside the demo. The demo lasts through a disconnection. */
Rd6Sim *rd6_context_get_sim(Rd6Context *self);

/* These only choose; they connect nothing. */
void rd6_context_set_port(Rd6Context *self, const char *path);
void rd6_context_set_line_settings(Rd6Context *self, const Rd6Settings *settings);
/* Enters the demo at the factory's line settings; NULL leaves it and brings the user's back. */
void rd6_context_set_sim(Rd6Context *self, Rd6Sim *sim);
/* Keeps the chosen port and settings for the next launch. Does nothing in the demo. */
void rd6_context_remember_line(Rd6Context *self);

/* While a feature has claimed the port, the user can neither connect, disconnect, scan nor choose
 * another line, and is told `reason`: an untranslated static sentence, marked with N_(). The
 * feature itself connects and disconnects through the session. Fails with another's reason. */
gboolean rd6_context_claim_port(Rd6Context *self, const char *reason, GError **error);
void rd6_context_release_port(Rd6Context *self);
const char *rd6_context_get_port_claim(Rd6Context *self); /* translated; NULL if it is free */

/* --- The display scale --- */

/* The chosen unit at the RD6's distance per revolution; pulses until that has been read. */
Rd6Scale rd6_context_get_scale(Rd6Context *self);
Rd6LengthUnit rd6_context_get_display_unit(Rd6Context *self);
double rd6_context_get_travel_per_turn(Rd6Context *self);
/* See rd6_scale_make(). Remembered for the next launch, unless it is set in the demo. */
void rd6_context_set_display(Rd6Context *self, Rd6LengthUnit unit, double travel_per_turn);

/* --- The language --- */

/* Takes a code of rd6_languages, and remembers it for the next launch. Follow it with
 * rd6_window_rebuild(). A model then drops a refusal that trying again would bring back, but keeps
 * its only account of what happened to the unit, in the language that it has. */
void rd6_context_set_language(Rd6Context *self, const char *code);

/* --- Telling the user --- */

/* One line and a progress bar on the operative page. A negative `fraction` shows no bar, and a
 * NULL `text` nothing. */
void rd6_context_set_activity(Rd6Context *self, const char *text, double fraction);
const char *rd6_context_get_activity(Rd6Context *self, double *fraction);

/* What is wrong with the connection, the line or the latest halt, a line each. Empty if nothing. */
char *rd6_context_describe_problem(Rd6Context *self);

/* Plain text, for a passing remark. An error that has a place belongs in an Rd6Notice there. */
void rd6_context_toast(Rd6Context *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void rd6_context_show_page(Rd6Context *self, const char *name);

/* Stop and Emergency as the user presses them. They fail with why the unit may not be reached. */
gboolean rd6_context_stop(Rd6Context *self, GError **error);
gboolean rd6_context_emergency(Rd6Context *self, GError **error);
