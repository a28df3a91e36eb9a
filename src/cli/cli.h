/* One run of rd6ctl as a command sees it: what was typed, and the unit. Main thread only. */
#pragma once

#include "cli/arguments.h"
#include "cli/failure.h"
#include "unit/unit.h"

/* --- What was typed --- */

guint cli_argument_count(Cli *cli);
/* NULL past the last. */
const char *cli_argument(Cli *cli, guint index);

gboolean cli_flag(Cli *cli, const char *option);
/* NULL if it was not given. */
const char *cli_option(Cli *cli, const char *option);

/* These leave `*value` alone if the option was not given. They fail with RD6_ERROR_INVALID. */
gboolean cli_option_integer(Cli *cli, const char *option, gint64 min, gint64 max, gint64 *value,
                            GError **error);
gboolean cli_option_seconds(Cli *cli, const char *option, double max_s, gint64 *value_us,
                            GError **error);

gboolean cli_wants_json(Cli *cli);
const Rd6Settings *cli_get_settings(Cli *cli);
/* For a line of a machine: `usual`, with what the options replace. */
gboolean cli_read_line_settings(Cli *cli, const Rd6Protocol *protocol, const Rd6Settings *usual,
                                Rd6Settings *settings, GError **error);
/* From --travel-per-turn. */
Rd6Length cli_get_travel_option(Cli *cli);

/* --- The unit --- */

/* Whether --port or --demo was given. */
gboolean cli_has_line(Cli *cli);

/* The line, unopened. With neither option this fails with RD6_ERROR_PORT and lists the ports. */
Rd6Connector *cli_get_connector(Cli *cli, GError **error);

/* Connected or not. A signal asks it to stop, which voids its ticket. */
Rd6Unit *cli_get_unit(Cli *cli);
const Rd6Snapshot *cli_get_snapshot(Cli *cli);
/* The model that is expected, which is known before connecting. */
const Rd6Model *cli_get_model(Cli *cli);

/* After connecting: whether the unit can be the axis that --machine and --axis name. */
gboolean cli_check_chosen_axis(Cli *cli, GError **error);

/* Passes on what the unit tells its observer, until called with NULL. `observer` is copied. */
void cli_observe(Cli *cli, const Rd6Observer *observer);

/* The user's journal; NULL for the demo, which keeps none. */
char *cli_journal_folder(Cli *cli);
/* Writes the unit's events to it from now on. */
void cli_keep_journal(Cli *cli);

/* Records a frame that did not come through the unit, as in a scan. */
void cli_record_frame(Cli *cli, const Rd6Frame *frame);

/* --- How it ends --- */

/* Cancelled, from another thread, by Ctrl+C and its like. */
GCancellable *cli_get_interrupt(Cli *cli);
/* Fails with RD6_ERROR_STOPPED once that has happened. */
gboolean cli_check_interrupt(Cli *cli, GError **error);

/* For a command that succeeds and yet must not exit with 0. */
void cli_set_exit(Cli *cli, CliExit status);

/* For a command whose normal end is Ctrl+C. Any other dies of the signal once it has cleaned up. */
void cli_accept_interrupt(Cli *cli);

/* --- For main() --- */

/* Runs the command, prints what went wrong, and returns the exit status. */
int cli_run(const CliArguments *arguments);
