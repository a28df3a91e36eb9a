/* What a unit reports, as JSON and as text, for the commands that share it. */
#pragma once

#include "base/number.h"
#include "cli/json.h"
#include "unit/snapshot.h"

/* Adds the keys of a reading to an open object. Slow values that were out of date when it was
 * taken are null. */
void cli_json_add_reading(CliJson *json, const Rd6Snapshot *snapshot);

/* The keys of the set bits, as an array. */
void cli_json_add_bits(CliJson *json, const char *key, const Rd6Bit *table, guint bits);

/* Prints an object that holds just that. */
void cli_print_reading_json(const Rd6Snapshot *snapshot);

/* These add to an open object. `identity` is NULL for a device that gave none. */
void cli_json_add_identity(CliJson *json, const Rd6Identity *identity, gboolean fits_model);
void cli_json_add_settings(CliJson *json, const Rd6Settings *settings);

/* In the unit that people are shown, or "-" if it is out of date. */
Rd6Number cli_quantity_text(const Rd6Snapshot *snapshot, const Rd6Quantity *quantity);
const char *cli_quantity_unit(const Rd6Snapshot *snapshot, const Rd6Quantity *quantity);

/* "RD6 Profibus", or words for another device, which may have an RD6's model code. */
char *cli_model_text(const Rd6Identity *identity, gboolean fits_model);

/* A sentence about the pause that was learned for this unit; NULL if it needs none. */
char *cli_pause_text(const Rd6LineCounts *counts);

/* The remedies say to reset the alarm; this says how. */
const char *cli_reset_hint(void);
