#include "modbus/finder.h"

#include <string.h>

/* How long an adapter or a network may hold back the rest of a frame. */
#define LONGEST_DELAY_US RD6_MS(500)
/* Stray bytes that are further apart are passed on separately, each with its time. */
#define STRAY_GAP_US RD6_MS(20)
#define EXCEPTION_LENGTH 5
#define MAX_READ_REGISTERS 125
#define WRITE_COILS 0x0F
#define READ_FILE 0x14
#define WRITE_FILE 0x15
#define READ_AND_WRITE 0x17
#define FILE_REFERENCE_TYPE 6

/* A frame's length is `fixed`, plus its byte at `count_at` unless that is 0. */
typedef struct {
    guint8 fixed, count_at;
} Shape;

static const struct {
    Shape request, reply;
} functions[] = {
    [0x01] = {{8}, {5, 2}}, [0x02] = {{8}, {5, 2}},      [0x03] = {{8}, {5, 2}},
    [0x04] = {{8}, {5, 2}}, [0x05] = {{8}, {8}},         [0x06] = {{8}, {8}},
    [0x07] = {{4}, {5}},    [0x08] = {{8}, {8}},         [0x0B] = {{4}, {8}},
    [0x0C] = {{4}, {5, 2}}, [0x0F] = {{9, 6}, {8}},      [0x10] = {{9, 6}, {8}},
    [0x11] = {{4}, {5, 2}}, [0x14] = {{5, 2}, {5, 2}},   [0x15] = {{5, 2}, {5, 2}},
    [0x16] = {{10}, {10}},  [0x17] = {{13, 10}, {5, 2}},
};

/* What begins at the first byte that is not known to be stray. */
typedef struct {
    const guint8 *bytes;
    gsize count;
    gint64 age_us;
} Start;

typedef enum {
    IS_NOT,
    MAY_BECOME,
    IS
} Verdict;

static Verdict judge(const Rd6RtuFinder *self, Start start, Shape shape, gsize *length)
{
    *length = shape.fixed;
    if (shape.count_at != 0 && shape.count_at < start.count)
        *length += start.bytes[shape.count_at];
    if (*length > RD6_RTU_MAX_BYTES)
        return IS_NOT;
    if (*length <= start.count)
        return rd6_crc16(start.bytes, *length) == 0 ? IS : IS_NOT;
    return start.age_us < rd6_settings_wire_us(&self->settings, *length) + LONGEST_DELAY_US
               ? MAY_BECOME
               : IS_NOT;
}

static guint word_at(const guint8 *bytes)
{
    return (guint)bytes[0] << 8 | bytes[1];
}

static gboolean may_answer(const Rd6RtuFinder *self, Start start)
{
    const guint8 *request = self->request, *bytes = start.bytes;
    guint function = request[1];

    if (!self->is_open || bytes[0] != request[0] ||
        (bytes[1] & ~RD6_RTU_EXCEPTION_FLAG) != (int)function)
        return FALSE;
    if (bytes[1] & RD6_RTU_EXCEPTION_FLAG)
        return TRUE;
    if (rd6_function_is_read(function))
        return start.count < 3 || bytes[2] == 2 * word_at(request + 4);
    /* Only the time tells this reply from a request that is repeated. */
    if (function == RD6_WRITE_ONE &&
        self->times_us[self->strays] - self->request_us >
            rd6_settings_wire_us(&self->settings, 8) + RD6_MS(self->settings.timeout_ms))
        return FALSE;
    return (function != RD6_WRITE_ONE && function != RD6_WRITE_MANY) ||
           memcmp(bytes, request, MIN(start.count, 6)) == 0;
}

/* Noise has a good CRC once in 65536 times, and a long false frame would hide true ones. So the
 * counts within a frame must agree too. */
static gboolean may_ask(Start start)
{
    const guint8 *bytes = start.bytes;

    switch (bytes[1]) {
    case RD6_READ_HOLDING:
    case RD6_READ_INPUT:
        return start.count < 6 ||
               (word_at(bytes + 4) >= 1 && word_at(bytes + 4) <= MAX_READ_REGISTERS);
    case WRITE_COILS:
        return start.count <= 6 || bytes[6] == (word_at(bytes + 4) + 7) / 8;
    case RD6_WRITE_MANY:
        return start.count <= 6 || bytes[6] == 2 * word_at(bytes + 4);
    case READ_AND_WRITE:
        return start.count <= 10 || bytes[10] == 2 * word_at(bytes + 8);
    case READ_FILE:
    case WRITE_FILE:
        return start.count <= 3 || bytes[3] == FILE_REFERENCE_TYPE;
    default:
        return !(bytes[1] & RD6_RTU_EXCEPTION_FLAG);
    }
}

static gboolean may_be_lone_reply(Start start, Shape shape)
{
    return start.bytes[0] != 0 &&
           (shape.count_at == 0 ||
            (rd6_function_is_read(start.bytes[1]) && (start.count < 3 || start.bytes[2] % 2 == 0)));
}

/* A frame with a zero byte added still has a good CRC, so two shapes may fit. The likelier one is
 * always awaited first, which keeps the result independent of the cuts. */
static Verdict examine(const Rd6RtuFinder *self, Start start, Rd6RtuFound *found)
{
    if (start.bytes[0] > RD6_MAX_NODE)
        return IS_NOT;
    if (start.count < 2)
        return judge(self, start, (Shape){2}, &found->length);

    guint function = start.bytes[1] & ~RD6_RTU_EXCEPTION_FLAG;
    if (function >= G_N_ELEMENTS(functions) || functions[function].request.fixed == 0)
        return IS_NOT;

    Shape reply =
        function != start.bytes[1] ? (Shape){EXCEPTION_LENGTH} : functions[function].reply;
    const struct {
        gboolean possible;
        Rd6FoundKind kind;
        Shape shape;
    } candidates[] = {
        {may_answer(self, start), RD6_FOUND_REPLY, reply},
        {may_ask(start), RD6_FOUND_REQUEST, functions[function].request},
        {may_be_lone_reply(start, reply), RD6_FOUND_LONE_REPLY, reply},
    };
    Verdict verdict = IS_NOT;

    for (gsize i = 0; i < G_N_ELEMENTS(candidates) && verdict == IS_NOT; i++) {
        found->kind = candidates[i].kind;
        if (candidates[i].possible)
            verdict = judge(self, start, candidates[i].shape, &found->length);
    }
    return verdict;
}

static void pass_on(Rd6RtuFinder *self, Rd6FoundKind kind, gsize length)
{
    Rd6RtuFound found = {kind, self->bytes, length, self->times_us[0]};

    if (kind == RD6_FOUND_REQUEST) {
        memcpy(self->request, self->bytes, length);
        self->request_us = found.time_us;
    }
    if (kind == RD6_FOUND_REQUEST || kind == RD6_FOUND_REPLY) {
        found.request = self->request;
        found.reply_time_us = self->times_us[length - 1] - self->request_us;
    }
    /* Nobody answers a request to node 0. */
    if (kind != RD6_FOUND_STRAY)
        self->is_open = kind == RD6_FOUND_REQUEST && self->bytes[0] != 0;
    self->found(&found, self->data);

    self->count -= length;
    self->strays = 0;
    memmove(self->bytes, self->bytes + length, self->count);
    memmove(self->times_us, self->times_us + length, self->count * sizeof *self->times_us);
}

/* Passes the stray bytes on, unless a byte that arrives at `next_us` can join them. */
static void end_strays(Rd6RtuFinder *self, gint64 next_us)
{
    if (self->strays == RD6_FRAME_MAX_BYTES ||
        (self->strays > 0 && next_us - self->times_us[self->strays - 1] >
                                 STRAY_GAP_US + rd6_settings_wire_us(&self->settings, 1)))
        pass_on(self, RD6_FOUND_STRAY, self->strays);
}

static void search(Rd6RtuFinder *self, gint64 now_us)
{
    while (self->strays < self->count) {
        gint64 time_us = self->times_us[self->strays];
        Rd6RtuFound found;

        end_strays(self, time_us);

        Start start = {self->bytes + self->strays, self->count - self->strays, now_us - time_us};
        Verdict verdict = examine(self, start, &found);
        if (verdict == MAY_BECOME)
            return;
        if (verdict == IS_NOT) {
            self->strays++;
            continue;
        }
        end_strays(self, G_MAXINT64);
        pass_on(self, found.kind, found.length);
    }
    end_strays(self, now_us);
}

void rd6_rtu_finder_feed(Rd6RtuFinder *self, const guint8 *bytes, gsize count, gint64 time_us)
{
    gint64 byte_us = rd6_settings_wire_us(&self->settings, 1);

    for (gsize i = 0; i < count; i++) {
        /* Bytes that arrive together were one after the other on the wire. */
        self->latest_us = MAX(self->latest_us, time_us - (gint64)(count - 1 - i) * byte_us);
        self->bytes[self->count] = bytes[i];
        self->times_us[self->count++] = self->latest_us;
        if (self->count == sizeof self->bytes)
            search(self, self->latest_us);
    }
    search(self, time_us);
}

void rd6_rtu_finder_finish(Rd6RtuFinder *self)
{
    search(self, G_MAXINT64);
}
