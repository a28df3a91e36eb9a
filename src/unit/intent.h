/* The one owner of what the control word and the PC control bit should be. It does no I/O:
 * control-word.h writes what is wanted here, and reports back. It sets the snapshot's fields from
 * `in_control` to `halt_pending`. */
#pragma once

#include "unit/command-block.h"
#include "unit/own-alarms.h"
#include "unit/param-store.h"

/* The bits that make something happen. */
#define RD6_CONTROL_ACTING (RD6_CONTROL_JOG | RD6_CONTROL_EDGES)
/* Long enough for the unit's watchdog to have tripped. */
#define RD6_WATCHDOG_SILENCE_US RD6_MS(RD6_WATCHDOG_MS + 200)

typedef struct {
    Rd6Status *status;
    Rd6Channel *channel;
    Rd6ParamStore *params;
    Rd6OwnAlarms *own_alarms;
    guint losses_seen, doubts_seen;
    gboolean conflict_seen;
    gint64 silent_until_us; /* after a lost connection, so that the watchdog halts the axis */

    struct {
        gboolean held;  /* we took PC control, or tried to, and must return it */
        gboolean taken; /* the unit has confirmed it */
        gboolean returning;
        guint word;
        gboolean unconfirmed;   /* the unit may hold something other than `word` */
        gboolean unsent;        /* ... and `word` is a halt that was not on the wire yet */
        gboolean user_halt;     /* ... a Stop or Emergency that the user asked for */
        guint jog_lease;        /* under which a jog bit is set */
        gint64 blind_until_us;  /* until then a halt is sent even without a connection */
        gint64 repeat_until_us; /* until then the same halt again is taken for key repeat */
    } control;
} Rd6Intent;

/* Whether a new halt or an ended lease waits to be taken in. */
gboolean rd6_intent_has_news(Rd6Intent *self);
/* Takes in requested halts, an ended lease, a lost connection, and another master. */
void rd6_intent_update(Rd6Intent *self);
gboolean rd6_intent_check_ticket(Rd6Intent *self, GError **error);
/* Whether these bits may be set now. Those that could allow motion need a valid ticket. */
gboolean rd6_intent_may_set(Rd6Intent *self, guint bits, GError **error);

/* These change what is wanted. */
void rd6_intent_change(Rd6Intent *self, guint set, guint clear);
void rd6_intent_halt(Rd6Intent *self, gboolean emergency);
void rd6_intent_take_control(Rd6Intent *self);
void rd6_intent_jog_under(Rd6Intent *self, guint lease);
/* For a caller that writes and checks the edge itself, so that no retry repeats it. */
void rd6_intent_raise_edge(Rd6Intent *self, guint set, guint clear);
/* While control is being returned the watchdog is off, and halts wait. */
void rd6_intent_set_returning(Rd6Intent *self, gboolean returning);

/* These report what became of it. */
void rd6_intent_sent(Rd6Intent *self);
void rd6_intent_confirmed(Rd6Intent *self);
void rd6_intent_sent_blind(Rd6Intent *self, gboolean confirmed);
void rd6_intent_forget_control(Rd6Intent *self);
void rd6_intent_control_dropped(Rd6Intent *self);
/* After identification, with the commands as read; NULL if we may not write to the device. FALSE
 * if the unit has dropped PC control. */
gboolean rd6_intent_reconcile(Rd6Intent *self, const Rd6Commands *held);
