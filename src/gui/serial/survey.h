/* Listening to a Profibus, scanning it, and changing an address, on a thread of their own.
 * Signal: "changed" (). */
#pragma once

#include "gui/context.h"
#include "parameters/file.h"
#include "profibus/stations.h"

typedef enum {
    RD6_SURVEY_NONE,
    RD6_SURVEY_LISTEN,
    RD6_SURVEY_SCAN,
    RD6_SURVEY_ADDRESS,
} Rd6SurveyKind;

typedef struct {
    Rd6SurveyKind running, latest;
    gboolean completed;         /* the latest ran to its end */
    guint address, done, total; /* of a scan; `done` is 0 while it listens for other masters */
    guint64 telegrams, stray_bytes;
    gboolean is_silent; /* listening has heard nothing for a while */
    GError *error;
    Rd6Stations stations;
    const Rd6Model *models[RD6_DP_BROADCAST + 1]; /* NULL where it is not known */
    Rd6ParamFile *backup;                         /* to compare the PLC's values with, or NULL */
} Rd6SurveyState;

G_DECLARE_FINAL_TYPE(Rd6Survey, rd6_survey, RD6, SURVEY, GObject)

Rd6Survey *rd6_survey_get(Rd6Context *context);
const Rd6SurveyState *rd6_survey_get_state(Rd6Survey *self);

/* These leave a connected unit first, and claim the port until they end. */
void rd6_survey_listen(Rd6Survey *self);
void rd6_survey_scan(Rd6Survey *self);
/* Scans again afterwards. */
void rd6_survey_set_address(Rd6Survey *self, guint from, guint to);
void rd6_survey_cancel(Rd6Survey *self);

/* A file that cannot be read is reported in the state. */
void rd6_survey_compare_with(Rd6Survey *self, const char *path);
