#include "machine/halt.h"

#include "base/error.h"
#include "unit/group.h"

#define PASSES 3
/* A round of feeding the halted units' watchdogs delays each unit that is still to be identified.
 * Beyond this sum of delays, it is quicker to identify the rest first and halt them together. */
#define MAX_DELAYS_US RD6_MS(500)
#define WRITE_REPLY_BYTES 8

typedef enum {
    STEP_SILENT,
    STEP_IDENTIFIED,
    STEP_HALTING,
    STEP_ENDED,
} Step;

typedef struct {
    Rd6Bus *bus;
    Rd6HaltOrder order;
    Rd6HaltTarget *targets;
    Step *steps;
    guint count;
} Sweep;

static Step identify(Sweep *sweep, Rd6HaltTarget *target, guint pass)
{
    Rd6Unit *unit = target->unit;
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    g_autoptr(GError) cause = NULL;

    rd6_unit_set_haste(unit, TRUE);
    if ((pass == 1 ? rd6_unit_join(unit, sweep->bus, target->node, &cause)
                   : rd6_unit_poll(unit, &cause)) &&
        (sweep->order.assumes_model && rd6_snapshot_needs_confirmation(now)
             ? rd6_unit_assume_model(unit, &cause)
             : rd6_snapshot_allows(now, RD6_NEED_MODEL, &cause)))
        return STEP_IDENTIFIED;
    if (cause->code == RD6_ERROR_NO_ANSWER && now->link == RD6_LINK_SILENT && pass < PASSES)
        return STEP_SILENT;

    rd6_error_add_line(cause, rd6_snapshot_explain_unconfirmed_halt(now));
    rd6_unit_disconnect(unit, NULL);
    rd6_unit_set_haste(unit, FALSE);
    target->error = g_steal_pointer(&cause);
    return STEP_ENDED;
}

static gboolean may_halt_now(const Sweep *sweep, guint next)
{
    gint64 round_us = 0, waiting = 0;

    for (guint i = 0; i < sweep->count; i++) {
        const Rd6Snapshot *now = rd6_unit_get_snapshot(sweep->targets[i].unit);

        if (sweep->steps[i] == STEP_IDENTIFIED || sweep->steps[i] == STEP_HALTING)
            round_us += now->reply_us + rd6_settings_wire_us(&now->settings, WRITE_REPLY_BYTES) +
                        rd6_settings_silence_us(&now->settings);
        waiting += i >= next && sweep->steps[i] == STEP_SILENT;
    }
    return waiting == 0 || round_us * MAX(waiting, 2) <= MAX_DELAYS_US;
}

/* The bus sends the halts before its next transfer. */
static void begin_all(Sweep *sweep)
{
    for (guint i = 0; i < sweep->count; i++) {
        Rd6HaltTarget *target = &sweep->targets[i];

        if (sweep->steps[i] == STEP_IDENTIFIED)
            sweep->steps[i] =
                rd6_unit_begin_halt(target->unit, sweep->order.emergency, &target->error)
                    ? STEP_HALTING
                    : STEP_ENDED;
    }
}

static void finish_all(Sweep *sweep)
{
    for (guint i = 0; i < sweep->count; i++)
        rd6_unit_set_haste(sweep->targets[i].unit, FALSE);
    for (guint i = 0; i < sweep->count; i++) {
        Rd6HaltTarget *target = &sweep->targets[i];

        if (sweep->steps[i] != STEP_HALTING)
            continue;
        sweep->steps[i] = STEP_ENDED;
        target->confirmed = rd6_unit_finish_halt(target->unit, &target->error);
        /* The sooner its watchdog is off, the more of the line the others have. */
        rd6_unit_release_control(target->unit, target->error == NULL ? &target->error : NULL);
    }
}

void rd6_halt_bus(Rd6Bus *bus, Rd6HaltOrder order, Rd6HaltTarget *targets, guint count)
{
    g_autofree Step *steps = g_new0(Step, count);
    Sweep sweep = {bus, order, targets, steps, count};

    for (guint pass = 1; pass <= PASSES; pass++) {
        for (guint i = 0; i < count; i++) {
            if (steps[i] == STEP_SILENT)
                steps[i] = identify(&sweep, &targets[i], pass);
            if (may_halt_now(&sweep, i + 1))
                begin_all(&sweep);
        }
        /* A unit that missed one request does not wait for the others' standstill. */
        if (pass > 1)
            finish_all(&sweep);
    }
}
