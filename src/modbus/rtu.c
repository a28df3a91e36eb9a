#include "modbus/rtu.h"

#include "base/i18n.h"

#include <string.h>

#define EXCEPTION_LENGTH 5
#define WRITE_REPLY_LENGTH 8
#define READ_REPLY_OVERHEAD 5
#define SHORT_REQUEST_LENGTH 8
#define WRITE_MANY_OVERHEAD 9
#define WRITE_COILS 0x0F
#define READ_AND_WRITE 0x17
#define READ_AND_WRITE_OVERHEAD 13
#define GATEWAY_HAS_NO_PATH 0x0A
#define GATEWAY_GOT_NO_REPLY 0x0B

gboolean rd6_function_is_read(guint function)
{
    return function == RD6_READ_HOLDING || function == RD6_READ_INPUT;
}

gboolean rd6_exception_is_from_gateway(guint code)
{
    return code == GATEWAY_HAS_NO_PATH || code == GATEWAY_GOT_NO_REPLY;
}

const char *rd6_exception_label(guint code)
{
    static const char *const labels[] = {
        [1] = N_("illegal function"),
        [2] = N_("illegal data address"),
        [3] = N_("illegal data value"),
        [4] = N_("device failure"),
        [5] = N_("accepted, still working"),
        [6] = N_("device busy"),
        [GATEWAY_HAS_NO_PATH] = N_("the gateway has no path to this node"),
        [GATEWAY_GOT_NO_REPLY] = N_("the gateway got no reply"),
    };

    return code < G_N_ELEMENTS(labels) && labels[code] != NULL ? labels[code]
                                                               : N_("unknown exception");
}

guint16 rd6_crc16(const guint8 *bytes, gsize count)
{
    guint crc = 0xFFFF;

    for (gsize i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
    }
    return (guint16)crc;
}

void rd6_rtu_get_words(const guint8 *bytes, guint count, guint16 *words)
{
    for (gsize i = 0; i < count; i++)
        words[i] = (guint16)(bytes[2 * i] << 8 | bytes[2 * i + 1]);
}

Rd6Frame rd6_request_frame(const Rd6Request *request, Rd6FrameKind kind, gint64 sent_us,
                           gint64 now_us)
{
    gboolean answers = kind == RD6_FRAME_REPLY || kind == RD6_FRAME_EXCEPTION;

    return (Rd6Frame){
        .time_us = kind == RD6_FRAME_REQUEST ? sent_us : now_us,
        .reply_time_us = answers ? (gint32)MIN(now_us - sent_us, G_MAXINT32) : 0,
        .protocol = RD6_PROTOCOL_MODBUS,
        .kind = (guint8)kind,
        .function = (guint8)request->function,
        .address = (guint16)request->address,
        .count = (guint8)request->count,
    };
}

Rd6FrameContent rd6_rtu_decode(const Rd6Frame *frame)
{
    const guint8 *body = frame->bytes + frame->header_length;
    guint framing = frame->header_length > 0 ? frame->header_length : RD6_RTU_CRC_BYTES;
    Rd6FrameContent content = {
        .is_write = !rd6_function_is_read(frame->function),
        .area = frame->function == RD6_READ_INPUT ? RD6_AREA_INPUT : RD6_AREA_HOLDING,
        .address = frame->address,
        .count = frame->count,
        .node = body[0],
    };
    guint at = frame->function == RD6_WRITE_ONE ? RD6_RTU_WRITE_ONE_VALUE_AT
                                                : RD6_RTU_WRITE_MANY_VALUES_AT;

    if (!content.is_write)
        at = RD6_RTU_READ_VALUES_AT;
    if (frame->kind == (content.is_write ? RD6_FRAME_REQUEST : RD6_FRAME_REPLY) &&
        frame->length >= at + framing) {
        content.n_words = MIN(frame->count, (frame->length - at - framing) / 2);
        rd6_rtu_get_words(body + at, content.n_words, content.words);
    }
    if (frame->kind == RD6_FRAME_EXCEPTION) {
        content.exception = body[RD6_RTU_EXCEPTION_CODE_AT];
        content.exception_label = rd6_exception_label(content.exception);
    }
    return content;
}

static void put_byte(Rd6Query *query, guint byte)
{
    query->bytes[query->length++] = (guint8)byte;
}

static void put_word(Rd6Query *query, guint word)
{
    put_byte(query, word >> 8);
    put_byte(query, word);
}

Rd6Query rd6_rtu_encode(const Rd6Request *request)
{
    Rd6Query query = {0};

    g_assert(request->count >= 1 && request->count <= RD6_RTU_MAX_WORDS);
    put_byte(&query, request->node);
    put_byte(&query, request->function);
    put_word(&query, request->address);
    put_word(&query, request->function == RD6_WRITE_ONE ? request->words[0] : request->count);
    if (request->function == RD6_WRITE_MANY) {
        put_byte(&query, 2 * request->count);
        for (guint i = 0; i < request->count; i++)
            put_word(&query, request->words[i]);
    }
    guint16 crc = rd6_crc16(query.bytes, query.length);
    put_byte(&query, crc);
    put_byte(&query, crc >> 8);

    memcpy(query.reply_head, query.bytes, sizeof query.reply_head);
    if (rd6_function_is_read(request->function)) {
        query.reply_head[2] = (guint8)(2 * request->count);
        query.reply_head_length = 3;
        query.reply_length = READ_REPLY_OVERHEAD + 2 * (gsize)request->count;
    } else {
        query.reply_head_length = sizeof query.reply_head;
        query.reply_length = WRITE_REPLY_LENGTH;
    }
    return query;
}

gboolean rd6_rtu_answers(const Rd6Query *query, const guint8 *frame)
{
    if (frame[1] & RD6_RTU_EXCEPTION_FLAG)
        return frame[0] == query->bytes[0] &&
               frame[1] == (query->bytes[1] | RD6_RTU_EXCEPTION_FLAG);
    return memcmp(frame, query->reply_head, query->reply_head_length) == 0;
}

typedef struct {
    const guint8 *head;
    gsize head_length;
    gsize length;
} Shape;

typedef enum {
    DOES_NOT_FIT,
    FITS_SO_FAR,
    FITS
} Fit;

static Fit fit(Shape shape, const guint8 *bytes, gsize count)
{
    if (memcmp(bytes, shape.head, MIN(count, shape.head_length)) != 0)
        return DOES_NOT_FIT;
    if (count < shape.length)
        return FITS_SO_FAR;
    return rd6_crc16(bytes, shape.length) == 0 ? FITS : DOES_NOT_FIT;
}

Rd6Match rd6_rtu_match(const Rd6Query *query, gboolean echoing, const Rd6Inbox *inbox,
                       gboolean final)
{
    const guint8 exception_head[] = {query->bytes[0], query->bytes[1] | RD6_RTU_EXCEPTION_FLAG};
    enum {
        ECHO,
        REPLY,
        EXCEPTION,
        N_SHAPES
    };
    const Shape shapes[N_SHAPES] = {
        {query->bytes, query->length, query->length},
        {query->reply_head, query->reply_head_length, query->reply_length},
        {exception_head, sizeof exception_head, EXCEPTION_LENGTH},
    };
    int first_shape = echoing || query->bytes[1] != RD6_WRITE_ONE ? ECHO : REPLY;
    Rd6Match match = {0};

    for (gsize at = 0; at < inbox->count; at++) {
        for (int shape = first_shape; shape < N_SHAPES; shape++) {
            Fit result = fit(shapes[shape], inbox->bytes + at, inbox->count - at);
            if (result == FITS_SO_FAR && !final)
                return match;
            if (result != FITS)
                continue;
            if (shape != ECHO) {
                match.reply = (Rd6ByteSpan){at, shapes[shape].length};
                return match;
            }
            match.echo = (Rd6ByteSpan){at, query->length};
            first_shape = REPLY;
            at += query->length - 1;
            break;
        }
    }
    return match;
}

gsize rd6_rtu_reply_length(const guint8 *bytes, gsize count)
{
    gsize length;

    if (count < EXCEPTION_LENGTH)
        return 0;
    if (bytes[1] & RD6_RTU_EXCEPTION_FLAG)
        length = EXCEPTION_LENGTH;
    else if (bytes[1] == RD6_READ_HOLDING || bytes[1] == RD6_READ_INPUT)
        length = READ_REPLY_OVERHEAD + bytes[2];
    else if (bytes[1] == RD6_WRITE_ONE || bytes[1] == RD6_WRITE_MANY)
        length = WRITE_REPLY_LENGTH;
    else
        return 0;
    return length <= count && rd6_crc16(bytes, length) == 0 ? length : 0;
}

gsize rd6_rtu_frame_length(const guint8 *bytes, gsize count)
{
    gsize length = rd6_rtu_reply_length(bytes, count);

    if (length > 0 || count < SHORT_REQUEST_LENGTH)
        return length;
    if (bytes[1] >= 1 && bytes[1] <= RD6_WRITE_ONE)
        length = SHORT_REQUEST_LENGTH;
    else if (bytes[1] == WRITE_COILS || bytes[1] == RD6_WRITE_MANY)
        length = WRITE_MANY_OVERHEAD + bytes[6];
    else if (bytes[1] == READ_AND_WRITE && count >= READ_AND_WRITE_OVERHEAD)
        length = READ_AND_WRITE_OVERHEAD + bytes[10];
    return length <= count && rd6_crc16(bytes, length) == 0 ? length : 0;
}

gboolean rd6_rtu_ends_with_transaction(const Rd6Inbox *inbox)
{
    gboolean asked = FALSE;

    for (gsize at = 0; at < inbox->count;) {
        gsize length = rd6_rtu_frame_length(inbox->bytes + at, inbox->count - at);
        gboolean is_reply = length > 0 && rd6_rtu_reply_length(inbox->bytes + at, length) > 0;
        if (asked && is_reply && at + length == inbox->count)
            return TRUE;
        asked = length > 0 && !asked && (!is_reply || inbox->bytes[at + 1] == RD6_WRITE_ONE);
        at += MAX(length, 1);
    }
    return FALSE;
}
