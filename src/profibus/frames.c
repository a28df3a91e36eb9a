#include "profibus/frames.h"

#include "base/location.h"

#include <string.h>

/* In a frame's `function`. */
enum {
    WHOLE,
    BEGUN,
    CONTINUED
};

void rd6_dp_frames_record(Rd6Frame head, const guint8 *bytes, gsize count, Rd6FrameFunc func,
                          gpointer data)
{
    gsize done = 0;

    head.protocol = RD6_PROTOCOL_PROFIBUS;
    do {
        head.function = done > 0 ? CONTINUED : count > RD6_FRAME_MAX_BYTES ? BEGUN : WHOLE;
        head.length = (guint8)MIN(count - done, RD6_FRAME_MAX_BYTES);
        if (head.length > 0)
            memcpy(head.bytes, bytes + done, head.length);
        func(&head, data);
        done += head.length;
    } while (done < count);
}

gboolean rd6_dp_frame_is_continued(const Rd6Frame *frame)
{
    return frame->function == CONTINUED;
}

gboolean rd6_dp_frame_decode(const Rd6Frame *frame, Rd6Telegram *telegram)
{
    if (frame->kind == RD6_FRAME_DAMAGED || frame->kind == RD6_FRAME_STRAY ||
        frame->function == CONTINUED)
        return FALSE;
    if (frame->function == BEGUN)
        return rd6_telegram_decode_start(frame->bytes, frame->length, telegram);
    return rd6_telegram_decode(frame->bytes, frame->length, telegram) > 0;
}
