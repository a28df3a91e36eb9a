#include "modbus/bursts.h"

#include "base/clock.h"

/* The default of FTDI's chips. */
#define TIMER_US RD6_MS(16)
#define JITTER_US 1500
#define LEAST_DELAY_US RD6_MS(2)
#define LEAST_PIECE_US RD6_MS(4)
/* Of the latest 32 replies. */
#define NOTICED_FROM 24
#define FORGOTTEN_BELOW 8

gboolean rd6_bursts_add(Rd6Bursts *self, const Rd6Settings *settings, Rd6Delivery reply)
{
    gint64 delay_us = reply.ended_us - reply.asked_us - rd6_settings_silence_us(settings) -
                      rd6_settings_wire_us(settings, reply.length);
    gboolean in_rhythm = (reply.ended_us - self->ended_us + JITTER_US) % TIMER_US <= 2 * JITTER_US;
    gboolean in_one_piece = reply.first_piece >= reply.length ||
                            (reply.first_piece > 1 &&
                             rd6_settings_wire_us(settings, reply.first_piece) >= LEAST_PIECE_US);

    self->ended_us = reply.ended_us;
    self->recent = self->recent << 1 | (in_rhythm && in_one_piece && delay_us >= LEAST_DELAY_US);
    self->noticed =
        __builtin_popcount(self->recent) >= (self->noticed ? FORGOTTEN_BELOW : NOTICED_FROM);
    return self->noticed;
}
