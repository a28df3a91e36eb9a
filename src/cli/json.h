/* JSON for standard output, the same in every locale.
 *
 * json-glib's generator is not used because it writes 0.1 as 0.10000000000000001. */
#pragma once

#include "base/decimal.h"

typedef struct CliJson CliJson;

CliJson *cli_json_new(void);
CliJson *cli_json_new_object(void); /* with the outermost object begun */
void cli_json_free(CliJson *json);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliJson, cli_json_free)

/* `key` is NULL for the outermost value and within an array. */
void cli_json_begin_object(CliJson *json, const char *key);
void cli_json_begin_array(CliJson *json, const char *key);
void cli_json_end(CliJson *json);

void cli_json_integer(CliJson *json, const char *key, gint64 value);
void cli_json_decimal(CliJson *json, const char *key, double value, int max_decimals);
void cli_json_exact(CliJson *json, const char *key, Rd6Decimal value); /* with all its decimals */
void cli_json_boolean(CliJson *json, const char *key, gboolean value);
void cli_json_string(CliJson *json, const char *key, const char *value); /* NULL gives null */
void cli_json_null(CliJson *json, const char *key);

/* Ends whatever is still open, and prints the whole as one line. */
void cli_json_print(CliJson *json);
