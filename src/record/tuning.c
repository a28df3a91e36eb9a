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
static gboolean write_changes(Rd6Drive *drive, const Rd6Tuning *tuning, GError **error)
{
    const Rd6Params *held = &rd6_drive_get_snapshot(drive)->params;
    Rd6ParamSet changes = tuning->changes & rd6_params_differences(&tuning->params, held);

    for (Rd6ParamId id = 0; id < held->model->n_params; id++) {
        if ((changes & RD6_PARAM_BIT(id)) &&
            !rd6_param_check(id, tuning->params.value[id], held, error))
            return FALSE;
    }
    for (Rd6ParamId id = 0; id < held->model->n_params; id++) {
        if ((changes & RD6_PARAM_BIT(id)) &&
            !rd6_drive_write_param(drive, id, tuning->params.value[id], NULL, error))
            return FALSE;
    }
    return TRUE;
}

Rd6JobResult rd6_tuning_write(Rd6Drive *drive, gpointer tuning, GError **error)
{
    return write_changes(drive, tuning, error) ? RD6_JOB_DONE : RD6_JOB_FAILED;
}

static gboolean start(Rd6Drive *drive, Rd6Tuning *tuning, GError **error)
{
    const Rd6Snapshot *now = rd6_drive_get_snapshot(drive);

    if (tuning->distance == 0)
        return rd6_fail(error, RD6_ERROR_INVALID, _("Enter a distance other than 0."));

    tuning->origin = now->reading.position;
    gint64 target = tuning->origin + CLAMP(tuning->distance, -((gint64)1 << 40), (gint64)1 << 40);
    return rd6_params_check_target(&now->params, target, error) &&
           (!tuning->there_and_back ||
            rd6_params_check_target(&now->params, tuning->origin, error)) &&
           write_changes(drive, tuning, error) && rd6_drive_sequence_move(drive, target, error);
}

static Rd6JobResult advance(Rd6Drive *drive, Rd6Tuning *tuning, GError **error)
{
    gint64 now_us = rd6_clock_now_us(rd6_drive_get_clock(drive));

    if (tuning->stage == NOT_STARTED) {
        tuning->stage = GOING_THERE;
        return start(drive, tuning, error) ? RD6_JOB_AGAIN : RD6_JOB_FAILED;
    }

    Rd6JobResult motion = rd6_drive_await_motion(drive, NULL, error);
    if (motion != RD6_JOB_DONE || !tuning->there_and_back || tuning->stage == COMING_BACK)
        return motion;
    if (tuning->stage == GOING_THERE) {
        tuning->stage = RESTING;
        tuning->rest_until_us = now_us + REST_US;
    }
    if (now_us < tuning->rest_until_us)
        return RD6_JOB_AGAIN;
    tuning->stage = COMING_BACK;
    return rd6_drive_sequence_move(drive, tuning->origin, error) ? RD6_JOB_AGAIN : RD6_JOB_FAILED;
}

/* As a sequence, so that no jog or re-zeroing can come between the two ways. */
Rd6JobResult rd6_tuning_move(Rd6Drive *drive, gpointer tuning, GError **error)
{
    if (((Rd6Tuning *)tuning)->stage == NOT_STARTED && !rd6_drive_begin_sequence(drive, error))
        return RD6_JOB_FAILED;

    Rd6JobResult result = advance(drive, tuning, error);
    if (result != RD6_JOB_AGAIN)
        rd6_drive_end_sequence(drive);
    return result;
}
