/* The scope's model: it records from start-up, and holds what the page shows.
 * Signal: "changed" (), for all but new readings. */
#pragma once

#include "gui/context.h"
#include "journal/entry.h"
#include "record/recorder.h"
#include "record/tuning.h"
#include "record/view.h"

G_DECLARE_FINAL_TYPE(Rd6Scope, rd6_scope, RD6, SCOPE, GObject)

Rd6Scope *rd6_scope_get(Rd6Context *context);

Rd6Recorder *rd6_scope_get_recorder(Rd6Scope *self);
const Rd6History *rd6_scope_get_history(Rd6Scope *self);
/* The last test move or triggered capture; failing those, the last move; else NULL. Reference it to
 * keep it past the next turn of the main loop. */
Rd6Capture *rd6_scope_get_last_capture(Rd6Scope *self);

/* The page's widgets set the first group themselves, and then call rd6_scope_changed(). */
typedef struct {
    Rd6View view;
    guint lanes[2]; /* see painter.h; the second set is in force while `is_tuning` */
    gboolean overlays, keeps_reference;
    Rd6Trigger trigger;
    gint64 distance; /* of the test move; 0 until the user has set one */
    gboolean there_and_back;
    gboolean lists_only_faults, lists_journal;
    guint panel; /* the tab in view */

    Rd6Capture *shown;     /* NULL for the live trace */
    Rd6HistoryEntry event; /* what `shown` is about, if it is an event's; without its capture */
    char *event_axis;      /* whose event it is, if it is from the journal; else NULL */
    Rd6Capture *capture;   /* the last test move, trigger or file */
    Rd6Capture *reference; /* the one before it */
    Rd6Capture *last_move; /* from any page */
    gboolean is_tuning;    /* a test move is in view */
    gboolean is_testing;   /* one runs */
    gboolean reads_whole;  /* see rd6_unit_set_whole_readings() */
    GError *tuning_error;  /* of the last write or test move */
    const char *file_job;  /* what is being read or written, for _(); else NULL */
    GError *file_error;
} Rd6ScopeState;

Rd6ScopeState *rd6_scope_get_state(Rd6Scope *self);
void rd6_scope_changed(Rd6Scope *self);

/* The trace in view, live or captured. */
const Rd6Trace *rd6_scope_get_trace(Rd6Scope *self);
/* The capture to lay under the one in view; NULL if there is none or it is turned off. */
Rd6Capture *rd6_scope_get_overlay(Rd6Scope *self);
/* Of the trace in view. The model, which names its bits, is the unit's unless that cannot be so. */
const Rd6Legend *rd6_scope_get_legend(Rd6Scope *self);
const Rd6Model *rd6_scope_get_model(Rd6Scope *self);
/* Whether a trace of that model and of `legend` can have values in `channel`. */
gboolean rd6_scope_has_channel(Rd6Scope *self, const Rd6Legend *legend, Rd6Channel channel);
/* The lanes whose values the unit's model measures. */
guint rd6_scope_get_available_lanes(Rd6Scope *self);
/* The display scale at the scaling under which `trace` ends. */
Rd6Scale rd6_scope_get_scale(Rd6Scope *self, const Rd6Trace *trace);
/* A part of the trace in view, with the mechanics of its axis, for a file. */
Rd6Trace *rd6_scope_slice(Rd6Scope *self, Rd6Span span);

void rd6_scope_show_live(Rd6Scope *self);
void rd6_scope_show_capture(Rd6Scope *self, Rd6Capture *capture);
/* FALSE if the readings of that time are gone. */
gboolean rd6_scope_show_event(Rd6Scope *self, const Rd6HistoryEntry *entry);
/* Makes it the capture, and the one before it the reference. */
void rd6_scope_adopt(Rd6Scope *self, Rd6Capture *capture);

void rd6_scope_set_reads_whole(Rd6Scope *self, gboolean whole);
/* Each writes the changes in `tuning`; the second then moves the axis. */
void rd6_scope_write_tuning(Rd6Scope *self, const Rd6Tuning *tuning);
void rd6_scope_start_test(Rd6Scope *self, const Rd6Tuning *tuning);

/* --- Files. They are read and written on a thread, one at a time. --- */

void rd6_scope_open(Rd6Scope *self, const char *path);
/* Shows the readings around an entry that has some. */
void rd6_scope_open_entry(Rd6Scope *self, const Rd6JournalEntry *entry);
/* Takes `trace`, which must be a slice. */
void rd6_scope_save_trace(Rd6Scope *self, Rd6Trace *trace, const char *path);
void rd6_scope_save_bytes(Rd6Scope *self, GBytes *bytes, const char *path);
void rd6_scope_cancel_file(Rd6Scope *self);
