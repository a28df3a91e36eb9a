#include "unit/standstill.h"

#include "base/clock.h"
#include "model/bits.h"
#include "model/kinematics.h"

#define STEADY_READINGS 3
#define STEADY_US RD6_MS(70)
#define STEADY_AGAINST_STATUS_US RD6_MS(400)
/* Below this scaling a slow shaft needs longer to show in the position, up to this many times. */
#define FINE_SCALING 1024
#define MAX_STRETCH 6

/* A stopped axis may hunt by a pulse each way, or within a position window of about a degree. */
static gint64 steady_range(const Rd6Params *params)
{
    return MAX(2, MIN(2 * rd6_params_get(params, RD6_ROLE_WINDOW),
                      rd6_params_get(params, RD6_ROLE_SCALING) / 256));
}

static gint64 steady_us(const Rd6Reading *reading, const Rd6Params *params)
{
    gint64 scaling = MAX(rd6_params_get(params, RD6_ROLE_SCALING), 1);
    gint64 slowest = MIN(rd6_params_get(params, RD6_ROLE_JOG_SPEED),
                         rd6_params_get(params, RD6_ROLE_WORK_SPEED));

    if (!(reading->states & RD6_STATE_RUNNING))
        return STEADY_US * CLAMP(FINE_SCALING / scaling, 1, MAX_STRETCH);
    /* The status word is overruled only once the slowest motion would have shown. */
    return STEADY_AGAINST_STATUS_US +
           (gint64)(2e6 * rd6_travel_time_s(params, steady_range(params) + 1, slowest));
}

gint64 rd6_standstill_longest_proof_us(const Rd6Params *params)
{
    return steady_us(&(Rd6Reading){.states = RD6_STATE_RUNNING}, params);
}

void rd6_standstill_add(Rd6Standstill *self, const Rd6Reading *reading, const Rd6Params *params)
{
    self->lowest = MIN(self->lowest, reading->position);
    self->highest = MAX(self->highest, reading->position);

    gboolean departed =
        self->readings > 0 && (gint64)self->highest - self->lowest > steady_range(params);
    if (departed || self->readings == 0) {
        self->lowest = self->highest = reading->position;
        self->since_us = reading->time_us;
        self->readings = 0;
    }
    self->readings = MIN(self->readings + 1, STEADY_READINGS);
    self->departures += departed;
    self->stopped = self->readings == STEADY_READINGS &&
                    reading->time_us - self->since_us >= steady_us(reading, params);
    self->moving =
        !self->stopped && (self->moving || departed || (reading->states & RD6_STATE_RUNNING));
}
