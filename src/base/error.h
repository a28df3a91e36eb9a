/* The one error domain of the core. A message says what failed, on what, and what to try. */
#pragma once

#include <glib.h>

#define RD6_ERROR (rd6_error_quark())

typedef enum {
    RD6_ERROR_INVALID,     /* a bad argument or value; nothing was sent */
    RD6_ERROR_FILE,        /* a file that cannot be read, understood or written */
    RD6_ERROR_PORT,        /* the port cannot be opened, or has gone */
    RD6_ERROR_NO_ANSWER,   /* no usable reply */
    RD6_ERROR_EXCEPTION,   /* the unit answered with a Modbus exception */
    RD6_ERROR_WRONG_MODEL, /* the device is not identified as an RD6 */
    RD6_ERROR_REFUSED,     /* not allowed now (no PC control, a moving axis), or not taken */
    RD6_ERROR_ALARM,       /* an alarm prevents or ended it */
    RD6_ERROR_STOPPED,     /* ended by Stop, Emergency or Cancel */
} Rd6Error;

GQuark rd6_error_quark(void);

void rd6_set_error(GError **error, Rd6Error code, const char *format, ...) G_GNUC_PRINTF(3, 4);

void rd6_error_add_line(GError *error, const char *line);

static inline gboolean rd6_false(void)
{
    return FALSE;
}

/* Sets an RD6_ERROR and gives FALSE, for `return rd6_fail(...)`. A macro, so that compilers and
 * analysers see the FALSE. */
#define rd6_fail(...) (rd6_set_error(__VA_ARGS__), rd6_false())
/* The same for a function that returns a pointer. */
#define rd6_fail_null(...) (rd6_set_error(__VA_ARGS__), NULL)

/* Moves `cause` into `error` and returns FALSE. */
static inline gboolean rd6_fail_with(GError **error, GError **cause)
{
    g_propagate_error(error, g_steal_pointer(cause));
    return FALSE;
}
