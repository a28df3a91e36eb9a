/* What a bus asks of each of its members. */
#pragma once

#include "base/clock.h"
#include "bus/frame.h"

typedef struct Rd6Bus Rd6Bus;
typedef struct Rd6BusMember Rd6BusMember;

/* What a member wants of the bus at this moment. */
typedef struct {
    gboolean online;
    gboolean wants_readings; /* also during the long commands of others */
    gint64 read_us;          /* the time of its latest one */
    gboolean must_yield;     /* its own transfer is to give way to a halt */
    gboolean owes_halt;      /* that has not been on the wire yet */
    gboolean unconfirmed;
    gboolean has_watchdog;
    gboolean active; /* it moves or is on the screen, and so gets most of the turns */
} Rd6BusDemand;

typedef struct {
    Rd6BusDemand (*demand)(gpointer data);
    /* These two are called in the middle of another member's work, so they must not retry or wait.
     * The first writes the halt. The second confirms what was written, or else takes a reading. */
    void (*send_halt)(gpointer data);
    void (*short_turn)(gpointer data);
    void (*turn)(gpointer data);
    void (*frame)(const Rd6Frame *frame, gpointer data);
} Rd6BusMemberOps;
