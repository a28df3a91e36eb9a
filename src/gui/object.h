/* The window's objects all have signals of one simple kind. */
#pragma once

#include <glib-object.h>

/* For a class_init function. `argument` is G_TYPE_NONE for a signal without one. */
static inline guint rd6_signal_new(gpointer class, const char *name, GType argument)
{
    return g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, argument != G_TYPE_NONE, argument);
}

/* Calls `handler` with `owner` as its first argument, for as long as `owner` exists. */
#define rd6_signal_connect(source, name, handler, owner)                                           \
    g_signal_connect_object(source, name, G_CALLBACK(handler), owner, G_CONNECT_SWAPPED)

/* Clears `*error` at each such signal. Whatever holds the error must last as long as `source`. */
#define rd6_clear_error_on(source, name, error)                                                    \
    g_signal_connect_swapped(source, name, G_CALLBACK(g_clear_error), error)
