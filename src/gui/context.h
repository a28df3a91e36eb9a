/* One unit as the window knows it: its session, its scale, what it is doing, and the models
 * of its pages. It outlives the pages, which are built for one context. Main thread only.
 *
 * Signals; connect with rd6_signal_connect():
 *   "changed" ()            the snapshot, the activity or the workspace changed
 *   "scale-changed" ()      rd6_context_get_scale() gives another value
 *   "language-changed" ()   the pages are about to be rebuilt. A page model drops a refusal that
 *                           trying again would bring back, but keeps its only record of what
 *                           happened to the unit, in the old language
 *   "model-changed" ()      the snapshot has another model; the pages are about to be rebuilt
 *   "axis-changed" ()       another axis answers; the pages are about to be rebuilt. A page model
 *                           drops what was typed or recorded for the one before
 *   "halted" ()             the user pressed Stop or Emergency */
#pragma once

#include "gui/define.h"
#include "gui/object.h"
#include "gui/workspace.h"
#include "model/scale.h"
#include "unit/session.h"

#define RD6_TYPE_CONTEXT (rd6_context_get_type())
G_DECLARE_FINAL_TYPE(Rd6Context, rd6_context, RD6, CONTEXT, GObject)

/* It is one of the workspace's units until it is removed there, or disposed of. */
Rd6Context *rd6_context_new(Rd6Workspace *workspace);
/* For another unit on the port of `other`; see rd6_session_new_beside(). */
Rd6Context *rd6_context_new_beside(Rd6Context *other);

/* What a machine calls it, also while it does not answer. NULL outside a machine. */
const char *rd6_context_get_title(Rd6Context *self);
void rd6_context_set_title(Rd6Context *self, const char *title);

/* Among how many axes the memory for recordings is divided. Set it before any page model is made.
 */
guint rd6_context_get_share(Rd6Context *self);
void rd6_context_set_share(Rd6Context *self, guint axes);

Rd6Workspace *rd6_context_get_workspace(Rd6Context *self);
Rd6Session *rd6_context_get_session(Rd6Context *self);
const Rd6Snapshot *rd6_context_get_snapshot(Rd6Context *self);
/* This unit's instance of `type`, a GObject that is made and given the context on first use. */
gpointer rd6_context_get_page_model(Rd6Context *self, GType type);

/* --- Passing it in. A template cannot pass a property on to its children, hence these. --- */

/* For the init function of a widget or a page model. When it is given its context, `*field` is set,
 * and then `setup` (may be NULL) is called with the object. It holds no reference. */
void rd6_context_request(gpointer object, Rd6Context **field, GCallback setup);
/* The context that such an object was given. An object makes only one request. */
Rd6Context *rd6_context_of(gpointer object);
/* Gives it to `object` and to the widgets inside it, children first. Returns `object`. Whoever
 * makes a widget later than in an init function must call this for it. */
gpointer rd6_context_give(Rd6Context *self, gpointer object);

/* --- The axis --- */

/* Its title in a machine, or the name of the connected axis; else NULL. */
const char *rd6_context_get_axis_name(Rd6Context *self);
/* The axis's own length unit at its scaling; pulses while its mechanics are not known. */
Rd6Scale rd6_context_get_scale(Rd6Context *self);
/* Its mechanics at another scaling. */
Rd6Scale rd6_context_get_scale_at(Rd6Context *self, gint64 distance_per_revolution);

/* See rd6_unit_label_axis(). The snapshot shows it a moment later, and a failure is a toast. */
void rd6_context_label_axis(Rd6Context *self, const Rd6AxisLabel *label);
/* The same, keeping the name. */
void rd6_context_set_travel(Rd6Context *self, Rd6Length travel_per_turn);

/* --- Telling the user --- */

/* One line and a progress bar on the operative page; while a program runs, on the other pages too.
 * A negative `fraction` shows no bar, and a NULL `text` nothing. */
void rd6_context_set_activity(Rd6Context *self, const char *text, double fraction);
const char *rd6_context_get_activity(Rd6Context *self, double *fraction);

/* What is wrong with the connection, the line or the latest halt, and any alarm of our own doing
 * that remains; a line each. Empty if nothing. */
char *rd6_context_describe_problem(Rd6Context *self);

/* Plain text, for a passing remark. An error that has a place belongs in an Rd6Notice there. */
void rd6_context_toast(Rd6Context *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Stop or Emergency as the user presses it, for every unit of the workspace. It fails with why
 * this unit, or another that we control, may not be reached. */
gboolean rd6_context_halt(Rd6Context *self, gboolean emergency, GError **error);
