/* Everything that rd6ctl prints. A thread of its own does the writing, so a full pipe or a paused
 * terminal never holds up the thread that must stop the axis. Do not use printf() or g_print(). */
#pragma once

#include <gio/gio.h>

void cli_output_start(void);
/* For hundreds of lines a second: from now on they are written in batches, up to 40 ms late. */
void cli_output_gather(void);

/* A line of results on standard output. The line end is added. */
void cli_print(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* For the hints of the two calls below; see cli/hint.h. It is not copied. */
void cli_output_set_hint_options(const char *options);

/* A line of results that may end with a hint. */
void cli_print_hint(const char *text);

/* A line on standard error. Its hints are completed. */
void cli_message(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* "Warning: TEXT" there, unless `text` is NULL. */
void cli_warn(const char *text);

/* A message without the line end. */
void cli_prompt(const char *text);

/* A line on standard error that the next output replaces. It is shown only on a terminal, and ten
 * times a second at most, so call it as often as is convenient. */
void cli_progress(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Whether the reader is so far behind that a command which prints without end must skip lines. */
gboolean cli_output_is_congested(void);

/* Whether standard output takes no more. */
gboolean cli_output_is_closed(void);

/* Whether either stream was found to be a closed pipe. */
gboolean cli_output_lost_reader(void);

/* Waits until all is written, but only briefly once `interrupt` is cancelled. Fails with
 * RD6_ERROR_FILE, once, if results were lost; a reader that left early is no failure. */
gboolean cli_output_flush(GCancellable *interrupt, GError **error);
