#include "record/tuning.h"

#include "base/error.h"
#include "base/i18n.h"
#include "record/figures.h"

/* Long enough for the first move's figures to be complete. */
#define REST_US (RD6_MOVE_TAIL_US + RD6_MS(50))

enum {
    NOT_STARTED,
    GOING_THERE,
    RESTING,
    COMING_BACK,
};

const Rd6ParamRole rd6_tuning_roles[RD6_N_TUNING_PARAMS] = {
    RD6_ROLE_KP, RD6_ROLE_KI, RD6_ROLE_WORK_SPEED, RD6_ROLE_ACCELERATION, RD6_ROLE_DECELERATION,
};

/* All are checked before the first is written. */
static gboolean write_changes(Rd6Unit *unit, const Rd6Tuning *tuning, GError **error)
{
    const Rd6Params *held = &rd6_unit_get_snapshot(unit)->params;
    Rd6ParamSet changes = tuning->changes & rd6_params_differences(&tuning->params, held);

    for (Rd6ParamId id = 0; rd6_params_next(changes, &id); id++) {
        if (!rd6_param_check(id, tuning->params.value[id], held, error))
            return FALSE;
    }
    for (Rd6ParamId id = 0; rd6_params_next(changes, &id); id++) {
        if (!rd6_unit_write_param(unit, id, tuning->params.value[id], NULL, error))
            return FALSE;
    }
    return TRUE;
}

Rd6JobResult rd6_tuning_write(Rd6Unit *unit, gpointer tuning, GError **error)
{
    return rd6_job_result(write_changes(unit, tuning, error));
}

static gboolean start(Rd6Unit *unit, Rd6Tuning *tuning, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);

    if (tuning->distance == 0)
        return rd6_fail(error, RD6_ERROR_INVALID, _("Enter a distance other than 0."));

    tuning->origin = now->reading.position;
    gint64 target = tuning->origin + CLAMP(tuning->distance, -((gint64)1 << 40), (gint64)1 << 40);
    return rd6_snapshot_check_target(now, target, error) &&
           (!tuning->there_and_back || rd6_snapshot_check_target(now, tuning->origin, error)) &&
           write_changes(unit, tuning, error) && rd6_unit_sequence_move(unit, target, error);
}

static Rd6JobResult advance(Rd6Unit *unit, Rd6Tuning *tuning, GError **error)
{
    gint64 now_us = rd6_clock_now_us(rd6_unit_get_clock(unit));

    if (tuning->stage == NOT_STARTED) {
        tuning->stage = GOING_THERE;
        return start(unit, tuning, error) ? RD6_JOB_AGAIN : RD6_JOB_FAILED;
    }

    Rd6JobResult motion = rd6_unit_await_motion(unit, NULL, error);
    if (motion != RD6_JOB_DONE || !tuning->there_and_back || tuning->stage == COMING_BACK)
        return motion;
    if (tuning->stage == GOING_THERE) {
        tuning->stage = RESTING;
        tuning->rest_until_us = now_us + REST_US;
    }
    if (now_us < tuning->rest_until_us)
        return RD6_JOB_AGAIN;
    tuning->stage = COMING_BACK;
    return rd6_unit_sequence_move(unit, tuning->origin, error) ? RD6_JOB_AGAIN : RD6_JOB_FAILED;
}

/* As a sequence, so that no jog or re-zeroing can come between the two ways. */
Rd6JobResult rd6_tuning_move(Rd6Unit *unit, gpointer tuning, GError **error)
{
    if (((Rd6Tuning *)tuning)->stage == NOT_STARTED && !rd6_unit_begin_sequence(unit, error))
        return RD6_JOB_FAILED;

    Rd6JobResult result = advance(unit, tuning, error);
    if (result != RD6_JOB_AGAIN)
        rd6_unit_end_sequence(unit);
    return result;
}
