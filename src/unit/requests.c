#include "unit/requests.h"

void rd6_requests_init(Rd6Requests *self, Rd6Clock *clock)
{
    self->clock = clock;
    g_mutex_init(&self->lease_mutex);
}

void rd6_requests_clear(Rd6Requests *self)
{
    g_mutex_clear(&self->lease_mutex);
}

/* The tickets become void before the request shows. So whoever finds a ticket valid has not missed
 * a halt: it is still to be folded into the control word, after whatever they put there. */
void rd6_requests_halt(Rd6Requests *self, Rd6HaltRequest request)
{
    rd6_requests_void_tickets(self);
    atomic_fetch_or(&self->halts, request);
}

guint rd6_requests_peek_halts(Rd6Requests *self)
{
    return atomic_load(&self->halts);
}

guint rd6_requests_take_halts(Rd6Requests *self)
{
    return atomic_exchange(&self->halts, 0);
}

guint rd6_requests_valid_ticket(Rd6Requests *self)
{
    return atomic_load(&self->valid_ticket);
}

void rd6_requests_void_tickets(Rd6Requests *self)
{
    atomic_fetch_add(&self->valid_ticket, 1);
}

void rd6_requests_lease_jog(Rd6Requests *self, int direction, gint64 span_us)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lease_mutex);

    self->lease++;
    self->lease_direction = direction;
    self->lease_expiry_us = rd6_clock_now_us(self->clock) + span_us;
}

gboolean rd6_requests_renew_jog(Rd6Requests *self, gint64 span_us)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lease_mutex);
    gint64 now_us = rd6_clock_now_us(self->clock);

    if (now_us >= self->lease_expiry_us)
        return FALSE;
    self->lease_expiry_us = now_us + span_us;
    return TRUE;
}

void rd6_requests_end_jog(Rd6Requests *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lease_mutex);

    self->lease_expiry_us = 0;
}

guint rd6_requests_current_lease(Rd6Requests *self, int *direction)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lease_mutex);

    if (direction != NULL)
        *direction = self->lease_direction;
    return rd6_clock_now_us(self->clock) < self->lease_expiry_us ? self->lease : 0;
}
