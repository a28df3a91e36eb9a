/* One reading of a unit's state. */
#pragma once

#include "model/model.h"

/* More would make a reading at 4800 baud too old to be shown as current. */
#define RD6_MAX_CHOSEN 3

/* Numbered parameters that the user wants in each reading. */
typedef struct {
    guint count;
    guint16 numbers[RD6_MAX_CHOSEN];
} Rd6Chosen;

typedef struct {
    gint64 time_us;
    gboolean after_gap; /* at least one reading before this one was missed */
    guint16 alarms;     /* see the model's `alarms`; of an axis, Rd6Alarm */
    guint16 states;     /* see the model's `states`; of an axis, Rd6State */
    gint32 position;

    /* A fast reading carries the list and the slow quantities over from the last whole one. */
    gint64 slow_time_us;
    guint32 wrong_list;               /* see rd6_params_from_wrong_list() */
    gint64 value[RD6_MAX_QUANTITIES]; /* see rd6_reading_get() */
    guint16 unknown_states;           /* that the unit has no parameter for */
    Rd6Chosen chosen; /* their values are the quantities from RD6_QUANTITY_CHOSEN on */
    guint16 unknown;  /* a bit for each Rd6QuantityId that another master has not read lately */
} Rd6Reading;

/* Updates `reading` from the values of a fast reading, a whole reading or the identity block. */
void rd6_reading_decode(Rd6Reading *reading, const Rd6Model *model, Rd6Block block,
                        const gint64 *values, gint64 time_us);

/* Any quantity in the model's table, the position included. */
gint64 rd6_reading_get(const Rd6Reading *reading, Rd6QuantityId id);
