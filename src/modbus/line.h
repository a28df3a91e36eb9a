/* One request and its reply on a serial line: the silence between frames, echoes, and a wait that
 * a halt can interrupt. libmodbus does the rest on an ordinary line. After it has met anything but
 * the reply, our frame finder takes over until the line has been clean for a while. */
#pragma once

#include "modbus/exchange.h"
#include "modbus/recorder.h"

/* USB adapters deliver a frame in bursts, by default up to 16 ms apart. A longer silence than this
 * ends any frame. */
#define RD6_BURST_GAP_US RD6_MS(60)

typedef struct Rd6RtuLine Rd6RtuLine;

/* Takes neither `port` nor `recorder`, which must outlive it. */
Rd6RtuLine *rd6_rtu_line_new(Rd6Port *port, Rd6Clock *clock, const Rd6Settings *settings,
                             Rd6RtuRecorder *recorder, Rd6LineCounts *counts,
                             const Rd6LinkHooks *hooks);
void rd6_rtu_line_free(Rd6RtuLine *line);

/* TRUE for a reply or an exception. Fails with RD6_ERROR_NO_ANSWER, _PORT or _STOPPED. */
gboolean rd6_rtu_line_exchange(Rd6RtuLine *line, Rd6Exchange *exchange, GError **error);

gboolean rd6_rtu_line_listen(Rd6RtuLine *line, gint64 span_us, GError **error);
