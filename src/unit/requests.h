/* What the user may ask of a unit from any thread: halts, jog leases and tickets. */
#pragma once

#include "base/clock.h"

#include <stdatomic.h>

typedef enum {
    RD6_REQUEST_STOP = 1 << 0,
    RD6_REQUEST_EMERGENCY = 1 << 1,
} Rd6HaltRequest;

typedef struct {
    Rd6Clock *clock;
    atomic_uint halts;
    atomic_uint valid_ticket;
    GMutex lease_mutex;
    guint lease;
    int lease_direction;
    gint64 lease_expiry_us;
} Rd6Requests;

void rd6_requests_init(Rd6Requests *self, Rd6Clock *clock);
void rd6_requests_clear(Rd6Requests *self);

/* Safe in a signal handler. */
void rd6_requests_halt(Rd6Requests *self, Rd6HaltRequest request);
guint rd6_requests_peek_halts(Rd6Requests *self);
guint rd6_requests_take_halts(Rd6Requests *self);

guint rd6_requests_valid_ticket(Rd6Requests *self);
void rd6_requests_void_tickets(Rd6Requests *self);

void rd6_requests_lease_jog(Rd6Requests *self, int direction, gint64 span_us);
gboolean rd6_requests_renew_jog(Rd6Requests *self, gint64 span_us);
void rd6_requests_end_jog(Rd6Requests *self);
/* The number of the lease that is valid now, or 0. `direction` may be NULL. */
guint rd6_requests_current_lease(Rd6Requests *self, int *direction);
