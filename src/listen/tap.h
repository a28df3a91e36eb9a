/* Receives what a line carries. It sends nothing, and keeps the port's transmit lines low. */
#pragma once

#include "port/port.h"

typedef struct {
    gint64 time_us; /* of the connector's clock */
    gsize count;    /* 0 about twenty times a second while the line is silent */
    guint8 bytes[256];
} Rd6Chunk;

/* FALSE ends the listening. */
typedef gboolean (*Rd6ChunkFunc)(const Rd6Chunk *chunk, gpointer data);

/* Runs until `func` ends it. Fails with RD6_ERROR_INVALID or _PORT. */
gboolean rd6_tap(Rd6Connector *connector, const Rd6Settings *settings, Rd6ChunkFunc func,
                 gpointer data, GError **error);
