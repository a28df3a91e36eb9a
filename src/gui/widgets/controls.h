/* Small things done to any widget: disabling it with a reason, naming it, marking it stale. All are
 * cheap when nothing changes, so a page's `update` may call them each time. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

/* Disables `widget`, with `reason` as its tooltip and accessible description. NULL enables it and
 * brings its own tooltip back. */
void rd6_control_set_reason(gpointer widget, const char *reason);

/* The same with the reason that rd6_snapshot_allows() gives. TRUE if it is enabled. */
gboolean rd6_control_needs(gpointer widget, const Rd6Snapshot *snapshot, Rd6Need need);

/* What a screen reader calls a control that has no label of its own. */
void rd6_control_set_name(gpointer widget, const char *name);

/* Whether the snapshot's reading may be shown as current. */
gboolean rd6_is_fresh(const Rd6Snapshot *snapshot);

/* Dims and strikes through a label whose value is out of date, or dims a whole box. */
void rd6_widget_set_stale(gpointer widget, gboolean stale);

void rd6_widget_set_class(gpointer widget, const char *css_class, gboolean set);

/* `classes` are style classes, separated by spaces. */
GtkWidget *rd6_label_new(const char *text, const char *classes, float xalign);

/* gtk_label_set_text(), without a new layout if the text is the same. */
void rd6_label_set(GtkLabel *label, const char *text);
/* The same, and it hides the label while `text` is NULL. */
void rd6_label_show(GtkLabel *label, const char *text);
/* rd6_label_set() for a button, whose label may have a mnemonic. */
void rd6_button_set_label(GtkButton *button, const char *label);

/* Calls `func` with the widget when it comes into view, and then at intervals while it stays. */
void rd6_widget_repeat(gpointer widget, guint interval_ms, GSourceFunc func);
