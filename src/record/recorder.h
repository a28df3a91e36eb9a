/* Turns a drive's readings and events into a trace, a history and captures. One thread. */
#pragma once

#include "record/history.h"

/* What an alarm keeps. */
#define RD6_EVENT_BEFORE_US RD6_MS(10000)
#define RD6_EVENT_AFTER_US RD6_MS(2000)

/* The conditions on which the scope takes a capture. */
typedef enum {
    RD6_TRIGGER_MOTION, /* whoever starts it, the PLC too */
    RD6_TRIGGER_ALARM,  /* or a stall */
    RD6_TRIGGER_RISES,
    RD6_TRIGGER_FALLS,
    RD6_TRIGGER_LEAVES, /* the band from minus the level to the level */
} Rd6TriggerKind;

typedef struct {
    Rd6TriggerKind kind;
    Rd6Channel channel; /* these two for a threshold */
    double level;       /* as stored */
    gint64 before_us, after_us;
    gboolean repeats;
} Rd6Trigger;

gboolean rd6_trigger_has_level(const Rd6Trigger *trigger);

typedef enum {
    RD6_TRIGGER_OFF,
    RD6_TRIGGER_ARMED,
    RD6_TRIGGER_FIRED, /* the time after it is being recorded */
} Rd6TriggerState;

typedef struct Rd6Recorder Rd6Recorder;

/* Called when a move, a test or a trigger has given a capture. */
typedef void (*Rd6CaptureFunc)(Rd6Capture *capture, gpointer data);

/* `clock` is the drive's. The trace keeps `capacity` samples. `captured` may be NULL. */
Rd6Recorder *rd6_recorder_new(Rd6Clock *clock, gsize capacity, Rd6CaptureFunc captured,
                              gpointer data);
/* For one of several axes, which together take at most the memory of one full recording. */
Rd6Recorder *rd6_recorder_new_shared(Rd6Clock *clock, guint axes, Rd6CaptureFunc captured,
                                     gpointer data);
void rd6_recorder_free(Rd6Recorder *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Recorder, rd6_recorder_free)

/* In the order in which the drive tells them. */
void rd6_recorder_add_reading(Rd6Recorder *recorder, const Rd6Snapshot *snapshot);
void rd6_recorder_add_event(Rd6Recorder *recorder, const Rd6Event *event);

const Rd6Trace *rd6_recorder_get_trace(const Rd6Recorder *recorder);
const Rd6History *rd6_recorder_get_history(const Rd6Recorder *recorder);

/* A new reference to the readings around an entry of the history; NULL if they are gone. */
Rd6Capture *rd6_recorder_recall(const Rd6Recorder *recorder, const Rd6HistoryEntry *entry);

/* NULL disarms. */
void rd6_recorder_arm(Rd6Recorder *recorder, const Rd6Trigger *trigger);
Rd6TriggerState rd6_recorder_get_trigger_state(const Rd6Recorder *recorder);

/* The moves between these two make one capture, which is complete once the axis has come to rest.
 * The trigger does not fire meanwhile. */
void rd6_recorder_begin_test(Rd6Recorder *recorder);
void rd6_recorder_end_test(Rd6Recorder *recorder);
