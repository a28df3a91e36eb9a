/* What is known of one node from the registers that another master reads and writes. No I/O. */
#pragma once

#include "unit/observer.h"

/* Past the last register of an RD6. */
#define RD6_HEARD_REGISTERS 64

typedef struct {
    Rd6Observer observer; /* only `reading` and `event` are called, and neither may be NULL */
    /* Only its model, port and settings are set at first. Its `link` is RD6_LINK_SILENT while the
     * node does not reply. */
    Rd6Snapshot now;
    gboolean is_other; /* it has shown that it is not the expected model */
    guint unanswered;  /* requests in a row */
    gint64 replied_us;
    gint64 period_us; /* between the latest two readings */
    /* By area and address. A time of 0 means that the register was never heard. */
    guint16 words[2][RD6_HEARD_REGISTERS];
    gint64 times_us[2][RD6_HEARD_REGISTERS];
} Rd6HeardNode;

/* Registers that the node has given or has acknowledged, all below RD6_HEARD_REGISTERS. */
typedef struct {
    gboolean is_write;
    guint area, address, count;
    const guint8 *values; /* two bytes each */
} Rd6HeardRegisters;

void rd6_heard_node_asked(Rd6HeardNode *self, gint64 time_us);
void rd6_heard_node_replied(Rd6HeardNode *self, gint64 time_us);
void rd6_heard_node_take(Rd6HeardNode *self, const Rd6HeardRegisters *registers, gint64 time_us);
void rd6_heard_node_end(Rd6HeardNode *self, gint64 time_us);

/* The latest value of an Rd6Field. Gives its location, or NULL if it was never heard whole. */
const Rd6Location *rd6_heard_node_get(const Rd6HeardNode *self, guint field, gint64 *value);

/* Such as "Position: 4096 pulses" and "Alarms: none", joined by `separator`. Translated. */
char *rd6_heard_node_describe(const Rd6HeardNode *self, const char *separator);
/* Whether the node has replied lately. The title is "Node 3", and says so if it has not. */
gboolean rd6_heard_node_is_current(const Rd6HeardNode *self, gint64 now_us);
char *rd6_heard_node_title(const Rd6HeardNode *self, gint64 now_us);
