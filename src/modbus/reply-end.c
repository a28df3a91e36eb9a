#include "modbus/reply-end.h"

#define TICK_US RD6_MS(1)
#define SHORTEST_TICK_US 750
/* At lower rates a tick holds too few bytes to show anything. */
#define LEAST_BAUD 38400
/* The pauses that the end of a reply may hold in all. It is added to each estimate. */
#define MARGIN_US 250
#define PROOFS 4
#define MAX_TRIALS 64
/* Its multiples are spread evenly over a tick. */
#define TRIAL_STEP_US 382

gboolean rd6_pieces_add(Rd6Pieces *self, gsize count, gint64 time_us)
{
    gint64 span_us = time_us - self->time_us;
    gboolean is_first = self->count == 0;
    gboolean is_tick = !is_first && !self->is_blind && span_us >= SHORTEST_TICK_US &&
                       span_us <= RD6_LONGEST_TICK_US;

    self->last_piece = count - self->count;
    self->tick_us = is_tick ? self->time_us : 0;
    self->count = count;
    self->time_us = time_us;
    if (count >= self->length || self->settings->baud < LEAST_BAUD)
        return FALSE;
    self->has_gap |=
        is_tick && rd6_settings_wire_us(self->settings, self->last_piece + 1) < TICK_US;
    return !self->is_blind && (is_first || self->last_piece > 1);
}

gint64 rd6_sender_estimate_end(Rd6Sender *self, const Rd6Pieces *reply)
{
    const Rd6Settings *settings = reply->settings;

    self->is_doubted |= reply->has_gap;
    if (self->is_doubted || settings->baud < LEAST_BAUD || reply->tick_us == 0 ||
        reply->count != reply->length)
        return 0;
    if (self->proofs >= PROOFS) {
        gint64 rest_us = rd6_settings_wire_us(settings, reply->last_piece) + MARGIN_US;
        return rest_us < TICK_US ? MIN(reply->tick_us + rest_us, reply->time_us) : 0;
    }

    /* All bytes of the last piece but its first were sent within one tick. If they nearly fill it,
     * their pauses were shorter than the margin. */
    self->proofs += rd6_settings_wire_us(settings, reply->last_piece - 1) + MARGIN_US >= TICK_US;
    self->is_doubted = ++self->trials == MAX_TRIALS;
    return reply->time_us + self->trials * TRIAL_STEP_US % TICK_US;
}
