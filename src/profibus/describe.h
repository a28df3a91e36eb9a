/* Telegrams, diagnoses and configurations in words. The services keep the names that the standard
 * and every PLC's software give them. */
#pragma once

#include "profibus/services.h"

/* "2 → 8 Set_Prm: ident 0x1655, watchdog 500 ms, user parameters 00 00 00" */
char *rd6_telegram_describe(const Rd6Telegram *telegram, gboolean translated);

/* "not ready, waits for parameters" */
char *rd6_dp_diagnosis_describe(const Rd6Bytes *diagnosis);

/* "D6 E6 (14 bytes in, 14 out)" */
char *rd6_dp_cfg_describe(const Rd6Bytes *cfg);

/* Why nothing is sent after this telegram of another master, or after other bytes if it is NULL. */
char *rd6_dp_describe_rival(const Rd6Telegram *foreign);
