/* libmodbus on an open port. It sends the requests, and receives and checks the replies. */
#pragma once

#include "modbus/rtu.h"
#include "port/port.h"

typedef enum {
    RD6_RECEIVED_FRAME, /* whole, from the node of the latest request, and with a good CRC */
    RD6_RECEIVED_PART,  /* followed by silence */
    RD6_RECEIVED_OTHER,
} Rd6Reception;

typedef struct Rd6Library Rd6Library;

struct Rd6Library {
    /* FALSE if the port did not take the request. */
    gboolean (*send)(Rd6Library *library, const Rd6Query *query);
    /* Takes no bytes. Gives how many are waiting as soon as there are any, 0 at `deadline_us`, or
     * -1 if the port is in a state that only reading it can explain. */
    gssize (*await)(Rd6Library *library, gint64 deadline_us);
    /* The same once `count` bytes are waiting, for more than these. It never gives -1. */
    gsize (*await_more)(Rd6Library *library, gsize count, gint64 deadline_us);
    /* Receives one frame, and gives up after a silence of `gap_us`. All bytes that it took are
     * appended to `inbox`, whatever the result. */
    Rd6Reception (*receive)(Rd6Library *library, gint64 gap_us, Rd6Inbox *inbox);
    void (*free)(Rd6Library *library);
};

/* NULL if libmodbus cannot use this port. The port must outlive the result. */
Rd6Library *rd6_library_new(Rd6Port *port, const Rd6Settings *settings);
/* The same with the TCP back end, on a port that is connected. */
Rd6Library *rd6_library_new_tcp(Rd6Port *port);
