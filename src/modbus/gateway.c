#include "modbus/gateway.h"

#include "base/error.h"
#include "base/i18n.h"
#include "modbus/library.h"

#include <string.h>

#define HEADER RD6_TCP_HEADER_BYTES
#define EXCEPTION_BYTES 3
#define SLICE_US RD6_MS(5)
/* The least time that a reply is given before we yield. Some gateways hold only one request. */
#define MIN_PATIENCE_US RD6_MS(20)
#define MAX_PATIENCE_US RD6_MS(60)
#define CLEAN_REPLIES 16

struct Rd6Gateway {
    Rd6Port *port;
    Rd6Clock *clock;
    Rd6Settings settings;
    Rd6Health *health;
    Rd6LinkHooks hooks;
    Rd6Library *library;   /* NULL if libmodbus cannot use the port */
    guint numbered_turns;  /* the clean replies that are needed before libmodbus takes over */
    guint16 latest_number; /* that we gave */
    Rd6Inbox inbox;        /* begins with a header, or a part of one */

    /* The latest request. */
    Rd6Request request;
    Rd6Query query;
    guint16 number;
    gint64 sent_us;
};

Rd6Gateway *rd6_gateway_new(Rd6Port *port, Rd6Clock *clock, const Rd6Settings *settings,
                            Rd6Health *health, const Rd6LinkHooks *hooks)
{
    Rd6Gateway *self = g_new(Rd6Gateway, 1);

    *self = (Rd6Gateway){port, clock, *settings, health, *hooks, rd6_library_new_tcp(port)};
    return self;
}

void rd6_gateway_free(Rd6Gateway *self)
{
    if (self->library != NULL)
        self->library->free(self->library);
    g_free(self);
}

static gint64 now_us(Rd6Gateway *self)
{
    return rd6_clock_now_us(self->clock);
}

static void record(Rd6Gateway *self, Rd6FrameKind kind, const guint8 *bytes, gsize count)
{
    Rd6Frame frame = rd6_request_frame(&self->request, kind, self->sent_us, now_us(self));

    frame.header_length = HEADER;
    rd6_frame_publish(&frame, bytes, count, self->health, &self->hooks);
    if (kind != RD6_FRAME_REQUEST && kind != RD6_FRAME_REPLY && kind != RD6_FRAME_EXCEPTION)
        self->numbered_turns = CLEAN_REPLIES;
}

/* `body` is what follows the header. */
static Rd6FrameKind classify(Rd6Gateway *self, gboolean awaited, guint number, const guint8 *body,
                             gsize length)
{
    gboolean is_exception = (body[1] & RD6_RTU_EXCEPTION_FLAG) != 0;

    if (!awaited || number != self->number)
        return body[0] == self->request.node ? RD6_FRAME_LATE : RD6_FRAME_FOREIGN;
    if (length != (is_exception ? EXCEPTION_BYTES : self->query.reply_length - RD6_RTU_CRC_BYTES) ||
        !rd6_rtu_answers(&self->query, body))
        return RD6_FRAME_DAMAGED;
    return is_exception ? RD6_FRAME_EXCEPTION : RD6_FRAME_REPLY;
}

/* After such a header nothing tells where the next frame begins, so the connection must end. */
static gboolean fail_bad_header(Rd6Gateway *self, gboolean is_modbus, guint length, GError **error)
{
    record(self, RD6_FRAME_DAMAGED, self->inbox.bytes, self->inbox.count);
    self->inbox.count = 0;
    if (is_modbus)
        return rd6_fail(error, RD6_ERROR_PORT,
                        _("The gateway announced a reply of %u bytes, which is not a possible "
                          "length. The connection was closed. Check the gateway's settings."),
                        length);
    return rd6_fail(error, RD6_ERROR_PORT,
                    _("The reply is not Modbus TCP, so the connection was closed. Check the port "
                      "number. For a transparent serial server, use rtu+tcp://."));
}

/* Takes the whole frames out of the inbox. `exchange` is NULL if no reply is awaited. */
static gboolean sort_inbox(Rd6Gateway *self, Rd6Exchange *exchange, GError **error)
{
    Rd6Inbox *inbox = &self->inbox;
    const guint8 *body = inbox->bytes + HEADER;

    while (inbox->count >= HEADER) {
        guint16 header[HEADER / 2];

        rd6_rtu_get_words(inbox->bytes, G_N_ELEMENTS(header), header);
        guint number = header[0], protocol = header[1], length = header[2];
        if (protocol != 0 || length < EXCEPTION_BYTES || length > RD6_INBOX_BYTES - HEADER)
            return fail_bad_header(self, protocol == 0, length, error);
        if (inbox->count < HEADER + length)
            break;

        gboolean awaited = exchange != NULL && exchange->result == RD6_FRAME_TIMEOUT;
        Rd6FrameKind kind = classify(self, awaited, number, body, length);
        record(self, kind, inbox->bytes, HEADER + length);
        if (awaited && number == self->number)
            exchange->result = kind;
        if (awaited && (kind == RD6_FRAME_REPLY || kind == RD6_FRAME_EXCEPTION))
            rd6_exchange_take_reply(exchange, body);
        inbox->count -= HEADER + length;
        memmove(inbox->bytes, body + length, inbox->count);
    }
    return TRUE;
}

/* Waits for one slice at most. */
static gboolean receive(Rd6Gateway *self, Rd6Exchange *exchange, gint64 deadline_us, GError **error)
{
    Rd6Inbox *inbox = &self->inbox;
    gint64 slice_end_us = now_us(self) + SLICE_US;

    deadline_us = MIN(deadline_us, slice_end_us);
    if (self->library != NULL && exchange != NULL && inbox->count == 0) {
        gssize waiting = self->library->await(self->library, deadline_us);

        if (waiting == 0)
            return TRUE;
        if (waiting == (gssize)(HEADER + self->query.reply_length - RD6_RTU_CRC_BYTES)) {
            self->library->receive(self->library, 1, inbox);
            if (inbox->count > 0)
                return sort_inbox(self, exchange, error);
        }
    }

    gssize count = self->port->ops->read(self->port, inbox->bytes + inbox->count,
                                         RD6_INBOX_BYTES - inbox->count, deadline_us, error);
    if (count < 0)
        return FALSE;
    inbox->count += (gsize)count;
    return sort_inbox(self, exchange, error);
}

gboolean rd6_gateway_listen(Rd6Gateway *self, gint64 span_us, GError **error)
{
    gint64 end_us = now_us(self) + span_us;

    do {
        if (!receive(self, NULL, end_us, error) || rd6_link_must_yield(&self->hooks, error))
            return FALSE;
    } while (now_us(self) < end_us);
    return TRUE;
}

static gboolean send_request(Rd6Gateway *self, const Rd6Request *request, GError **error)
{
    gboolean ordinary =
        self->library != NULL && self->numbered_turns == 0 && self->inbox.count == 0;

    self->request = *request;
    self->query = rd6_rtu_encode(request);
    if (!ordinary)
        self->latest_number = (guint16)(self->latest_number % G_MAXUINT16 + 1);
    self->number = ordinary ? 0 : self->latest_number;
    self->sent_us = now_us(self);

    gsize length = self->query.length - RD6_RTU_CRC_BYTES;
    guint8 bytes[HEADER + sizeof self->query.bytes] = {
        (guint8)(self->number >> 8), (guint8)self->number, [HEADER - 1] = (guint8)length};
    memcpy(bytes + HEADER, self->query.bytes, length);
    /* Where libmodbus fails to send, the port tries, and explains its own failure. */
    if (!(ordinary && self->library->send(self->library, &self->query)) &&
        !self->port->ops->write(self->port, bytes, HEADER + length, error))
        return FALSE;
    record(self, RD6_FRAME_REQUEST, bytes, HEADER + length);
    return TRUE;
}

gboolean rd6_gateway_exchange(Rd6Gateway *self, Rd6Exchange *exchange, GError **error)
{
    if (!rd6_gateway_listen(self, 0, error) || !send_request(self, &exchange->request, error))
        return FALSE;

    /* The gateway passes a reply on only when it has all of it. */
    gint64 reply_us = rd6_settings_wire_us(&self->settings, self->query.reply_length);
    gint64 timeout_us = self->sent_us + rd6_settings_wire_us(&self->settings, self->query.length) +
                        RD6_MS(exchange->timeout_ms) + reply_us;
    gint64 patience_us =
        CLAMP(self->health->counts.reply_time_us * 3 / 2, MIN_PATIENCE_US, MAX_PATIENCE_US);
    guint turns = self->numbered_turns;

    exchange->sent = TRUE;
    exchange->rest_us = G_MAXINT32; /* the pauses on its line are the gateway's affair */
    exchange->result = RD6_FRAME_TIMEOUT;
    self->numbered_turns = CLEAN_REPLIES + 1;
    while (exchange->result == RD6_FRAME_TIMEOUT && now_us(self) < timeout_us) {
        if ((now_us(self) >= self->sent_us + patience_us &&
             rd6_link_must_yield(&self->hooks, error)) ||
            !receive(self, exchange, timeout_us, error))
            return FALSE;
    }
    if (exchange->result == RD6_FRAME_TIMEOUT)
        record(self, RD6_FRAME_TIMEOUT, self->inbox.bytes, 0);
    if (exchange->result == RD6_FRAME_TIMEOUT || exchange->result == RD6_FRAME_DAMAGED)
        return rd6_exchange_fail(exchange, error);

    /* No other frame has come with the reply, unless record() has lowered the count. */
    if (self->numbered_turns > CLEAN_REPLIES)
        self->numbered_turns = turns - (turns > 0);
    gint64 sampled_us = now_us(self) - reply_us;
    exchange->sampled_us = MAX(sampled_us, self->sent_us);
    return TRUE;
}
