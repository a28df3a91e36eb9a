/* The system's requests to end the program: SIGINT, SIGTERM, SIGHUP, SIGQUIT and others, or on
 * Windows Ctrl+C, Ctrl+Break and closing the console. */
#pragma once

#include <glib.h>

typedef void (*Rd6SignalFunc)(gpointer data);

/* From now on such a request calls `func` and does not end the process. The call comes on another
 * thread, so it works while the main one is busy, and may use any thread-safe function. Writing to
 * a closed pipe becomes an ordinary error. Call it once.
 *
 * Windows ends a process whose console is closed, but is made to wait for it, for the five seconds
 * or so that it grants. */
void rd6_signals_watch(Rd6SignalFunc func, gpointer data);

/* While suspending is not allowed, Ctrl+Z counts as such a request too. */
void rd6_signals_allow_suspend(gboolean allowed);

/* Once this returns, `func` is not running and is not called again. */
void rd6_signals_unwatch(void);

/* After a request, and after cleaning up: raises the signal again with its default action. A shell
 * abandons its script on Ctrl+C only if the program died of it. Where that does not end the
 * process, this returns the status to exit with. */
int rd6_signals_pass_on(void);
