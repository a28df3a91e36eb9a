/* A unit's way to its device over the bus: single transfers, what may be retried, and when the
 * connection counts as lost. It sets the snapshot's `link`, `counts`, `line_advice` and `conflict`.
 */
#pragma once

#include "bus/bus.h"
#include "unit/status.h"

/* How long a unit may be deaf while it writes its flash. */
#define RD6_FLASH_PAUSE_US RD6_MS(4000)

typedef struct {
    Rd6Status *status;
    const Rd6DpPlan *plan;
    Rd6Bus *bus; /* NULL while closed */
    Rd6BusMember *member;
    gboolean was_online;
    guint failures; /* in a row */
    Rd6Refusal refusal;
    gint64 busy_since_us;
    gint64 grace_until_us; /* the unit may be writing its flash */

    /* For the parts above to read. They notice what happened by a count that has changed. */
    gint64 answered_us, sampled_us; /* of the latest good reply */
    guint faults, writes, losses;
    guint doubts;           /* writes that timed out on a network, and may still arrive */
    gboolean heard_alone;   /* listening found neither another master nor a second unit */
    gboolean must_identify; /* the unit may have been off, or hold other values than we think */
} Rd6Channel;

/* Joins the bus at the snapshot's node address, and opens the port if need be. */
gboolean rd6_channel_open(Rd6Channel *self, Rd6Bus *bus, const Rd6BusMemberOps *ops, gpointer data,
                          GError **error);
void rd6_channel_close(Rd6Channel *self);
gboolean rd6_channel_reopen_port(Rd6Channel *self);
void rd6_channel_set_online(Rd6Channel *self);
void rd6_channel_require_identification(Rd6Channel *self);
void rd6_channel_identified(Rd6Channel *self);
void rd6_channel_lose(Rd6Channel *self, const GError *cause);
/* Puts cause and remedy into the snapshot's `problem`. */
void rd6_channel_explain_silence(Rd6Channel *self, const GError *cause);

/* Of the snapshot's model, in this bus's protocol. */
Rd6Block rd6_channel_block(Rd6Channel *self, Rd6BlockKind kind);

/* One attempt each, counted toward a lost connection. */
gboolean rd6_channel_read(Rd6Channel *self, Rd6Block block, gint64 *values, GError **error);
gboolean rd6_channel_write(Rd6Channel *self, Rd6Block block, const gint64 *values,
                           Rd6Priority priority, GError **error);
/* Whether `cause`, of the latest attempt, says that the unit has no such thing. */
gboolean rd6_channel_was_rejected(Rd6Channel *self, const GError *cause);
/* Whether a write that failed with `cause` may still arrive, and what to tell the user then. */
gboolean rd6_channel_is_in_doubt(Rd6Channel *self, const GError *cause);
const char *rd6_channel_doubt_text(void);
/* Whether a failed attempt may be followed by another; `attempts` counts them. */
gboolean rd6_channel_may_retry(Rd6Channel *self, const GError *cause, guint *attempts);
void rd6_channel_expect_flash_pause(Rd6Channel *self);

/* Both send nothing to the unit. The first also finds out who else is on the line. */
gboolean rd6_channel_listen(Rd6Channel *self, gint64 span_us, GError **error);
void rd6_channel_pause(Rd6Channel *self, gint64 span_us);
/* A pause that keeps the line's record, and gives FALSE if a halt or a fault cuts it short. */
gboolean rd6_channel_rest(Rd6Channel *self, gint64 span_us);
