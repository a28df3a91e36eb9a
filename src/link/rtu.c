#include "link/rtu.h"

#include <string.h>

#define EXCEPTION_LENGTH 5
#define WRITE_REPLY_LENGTH 8
#define READ_REPLY_OVERHEAD 5
#define SHORT_REQUEST_LENGTH 8
#define WRITE_MANY_OVERHEAD 9
#define WRITE_COILS 0x0F
#define READ_AND_WRITE 0x17
#define READ_AND_WRITE_OVERHEAD 13

gboolean rd6_request_is_read(const Rd6Request *request)
{
    return request->function == RD6_READ_HOLDING || request->function == RD6_READ_INPUT;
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

Rd6Query rd6_rtu_encode(guint node, const Rd6Request *request)
{
    Rd6Query query = {0};

    g_assert(request->count >= 1 && request->count <= RD6_RTU_MAX_WORDS);
    put_byte(&query, node);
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
    if (rd6_request_is_read(request)) {
        query.reply_head[2] = (guint8)(2 * request->count);
        query.reply_head_length = 3;
        query.reply_length = READ_REPLY_OVERHEAD + 2 * (gsize)request->count;
    } else {
        query.reply_head_length = sizeof query.reply_head;
        query.reply_length = WRITE_REPLY_LENGTH;
    }
    return query;
}

typedef struct {
    const guint8 *head;
    gsize head_length;
    gsize length;
} Shape;

typedef enum {
    FITS_NOT,
    FITS_SO_FAR,
    FITS
} Fit;

static Fit fit(Shape shape, const guint8 *bytes, gsize count)
{
    if (memcmp(bytes, shape.head, MIN(count, shape.head_length)) != 0)
        return FITS_NOT;
    if (count < shape.length)
        return FITS_SO_FAR;
    return rd6_crc16(bytes, shape.length) == 0 ? FITS : FITS_NOT;
}

Rd6Match rd6_rtu_match(const Rd6Query *query, gboolean echoing, const guint8 *bytes, gsize count,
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

    for (gsize at = 0; at < count; at++) {
        for (int shape = first_shape; shape < N_SHAPES; shape++) {
            Fit result = fit(shapes[shape], bytes + at, count - at);
            if (result == FITS_SO_FAR && !final)
                return match;
            if (result != FITS)
                continue;
            if (shape != ECHO) {
                match.reply = (Rd6Span){at, shapes[shape].length};
                return match;
            }
            match.echo = (Rd6Span){at, query->length};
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
