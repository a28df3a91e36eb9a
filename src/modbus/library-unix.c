#include "modbus/library.h"

#include <errno.h>
#include <modbus.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <unistd.h>

/* Marks the part of a buffer that libmodbus has not written to. */
#define UNWRITTEN 0xD9

typedef struct {
    Rd6Library library;
    modbus_t *context;
    int fd;
    int arrivals; /* ready once for each arrival, although earlier bytes still wait */
} Library;

static gboolean library_send(Rd6Library *library, const Rd6Query *query)
{
    modbus_t *context = ((Library *)library)->context;

    /* libmodbus adds the CRC or the header itself. */
    return modbus_set_slave(context, query->bytes[0]) == 0 &&
           modbus_send_raw_request(context, query->bytes,
                                   (int)(query->length - RD6_RTU_CRC_BYTES)) >= 0;
}

static int count_waiting(const Library *self)
{
    int count = 0;

    return ioctl(self->fd, FIONREAD, &count) == 0 ? count : 0;
}

static gboolean await_input(int fd, gint64 deadline_us)
{
    gint64 wait_us = deadline_us - rd6_clock_now_us(rd6_clock_real());

    wait_us = MAX(wait_us, 0);
    struct timespec wait = {wait_us / G_USEC_PER_SEC, wait_us % G_USEC_PER_SEC * 1000};
    int ready = ppoll(&(struct pollfd){fd, POLLIN}, 1, &wait, NULL);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

static gssize library_await(Rd6Library *library, gint64 deadline_us)
{
    Library *self = (Library *)library;

    if (!await_input(self->fd, deadline_us))
        return 0;

    int count = count_waiting(self);
    return count > 0 ? count : -1;
}

static gsize library_await_more(Rd6Library *library, gsize count, gint64 deadline_us)
{
    Library *self = (Library *)library;
    struct epoll_event event;

    while (await_input(self->arrivals, deadline_us) &&
           epoll_wait(self->arrivals, &event, 1, 0) > 0) {
        gsize waiting = (gsize)count_waiting(self);
        if (waiting > count)
            return waiting;
    }
    return 0;
}

static Rd6Reception library_receive(Rd6Library *library, gint64 gap_us, Rd6Inbox *inbox)
{
    Library *self = (Library *)library;
    guint8 frame[MODBUS_MAX_ADU_LENGTH];
    int before = count_waiting(self);

    memset(frame, UNWRITTEN, sizeof frame);
    modbus_set_response_timeout(self->context, 0, (guint32)gap_us);
    modbus_set_byte_timeout(self->context, 0, (guint32)gap_us);
    int length = modbus_receive_confirmation(self->context, frame);
    Rd6Reception result = RD6_RECEIVED_FRAME;

    /* After a failure libmodbus does not say how many bytes it took. The port's queue shows that
     * for the bytes that were already there, and the buffer shows it for those that came later. */
    if (length <= 0) {
        result = length < 0 && errno == ETIMEDOUT ? RD6_RECEIVED_PART : RD6_RECEIVED_OTHER;
        int least = result == RD6_RECEIVED_PART ? before : before - count_waiting(self);
        for (length = sizeof frame; length > MAX(least, 0) && frame[length - 1] == UNWRITTEN;)
            length--;
    }
    gsize kept = MIN((gsize)length, sizeof inbox->bytes - inbox->count);
    memcpy(inbox->bytes + inbox->count, frame, kept);
    inbox->count += kept;
    return result;
}

static void library_free(Rd6Library *library)
{
    /* The descriptor is the port's, so there is no modbus_close(). */
    modbus_free(((Library *)library)->context);
    close(((Library *)library)->arrivals);
    g_free(library);
}

/* Takes `context`, which may be NULL. */
static Rd6Library *library_new(Rd6Port *port, modbus_t *context)
{
    int fd = port->ops->get_fd != NULL ? port->ops->get_fd(port) : -1;
    /* libmodbus waits with select(). */
    int arrivals =
        context != NULL && fd >= 0 && fd < FD_SETSIZE ? epoll_create1(EPOLL_CLOEXEC) : -1;

    if (arrivals < 0) {
        modbus_free(context);
        return NULL;
    }
    modbus_set_socket(context, fd);
    epoll_ctl(arrivals, EPOLL_CTL_ADD, fd, &(struct epoll_event){EPOLLIN | EPOLLET});

    Library *self = g_new(Library, 1);
    *self =
        (Library){{library_send, library_await, library_await_more, library_receive, library_free},
                  context,
                  fd,
                  arrivals};
    return &self->library;
}

/* The port is already open and set up, so libmodbus never uses a name or an address. */
Rd6Library *rd6_library_new(Rd6Port *port, const Rd6Settings *settings)
{
    return library_new(port, modbus_new_rtu("port", (int)settings->baud,
                                            g_ascii_toupper(*rd6_parity_key(settings->parity)), 8,
                                            (int)settings->stop_bits));
}

Rd6Library *rd6_library_new_tcp(Rd6Port *port)
{
    return library_new(port, modbus_new_tcp(NULL, MODBUS_TCP_DEFAULT_PORT));
}
