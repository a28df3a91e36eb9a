/* Profibus telegrams and stations in the words of our models. Wherever a model is taken, it is one
 * on Profibus, or NULL for a slave that we do not know. */
#pragma once

#include "bus/frame.h"
#include "parameters/change.h"
#include "profibus/stations.h"

void rd6_dp_append_meaning(GString *text, const Rd6Telegram *telegram, const Rd6Model *model,
                           gboolean translated);

/* The same for a recorded frame of any kind that has bytes or stands for a timeout. */
void rd6_dp_frame_append_meaning(GString *text, const Rd6Frame *frame, gboolean translated);
gboolean rd6_dp_frame_is_polling(const Rd6Frame *frame);

/* The head of the frames for what listening has found; `telegram` is NULL for stray bytes.
 * `models` has an entry for each address and for the broadcast. */
Rd6Frame rd6_dp_overheard(const Rd6Telegram *telegram, const Rd6Model *const *models,
                          gint64 time_us);

/* What may be wrong if listening has brought this much; NULL if nothing. */
const char *rd6_dp_listening_advice(guint64 telegrams, guint64 stray_bytes);

/* `expected` (may be NULL) counts unless what is known of the station speaks against it. */
const Rd6Model *rd6_station_model(const Rd6Station *station, const Rd6Model *expected);

/* "RD5 (ident 0x1655)", or with "probably" if the ident number does not prove it. */
char *rd6_station_describe_type(const Rd6Station *station, const Rd6Model *model);
/* With an encoder's alarms and scaling. Empty if none has been heard. */
char *rd6_station_describe_diagnosis(const Rd6Station *station, const Rd6Model *model);
/* Its inputs and outputs. */
char *rd6_station_describe_data(const Rd6Station *station, const Rd6Model *model);

/* The values that its master has sent with Set_Prm, as a change and as a sentence. */
Rd6ParamChange rd6_station_parameters(const Rd6Station *station, const Rd6Model *model);
char *rd6_station_describe_parameters(const Rd6Station *station, const Rd6Model *model);

/* A sentence that names the values of `backup` which the master has overwritten with others, or
 * NULL if there are none. */
char *rd6_station_compare(const Rd6Station *station, const Rd6ParamChange *backup);
