#include "bus/protocol.h"

#include "base/error.h"

#include <string.h>

#define OPENING_SLICE_US RD6_MS(5)

gboolean rd6_link_must_yield(const Rd6LinkHooks *hooks, GError **error)
{
    if (hooks->must_yield == NULL || !hooks->must_yield(hooks->data))
        return FALSE;
    rd6_set_error(error, RD6_ERROR_STOPPED, _("Stopped."));
    return TRUE;
}

gboolean rd6_link_await_port(Rd6Link *link, const Rd6LinkHooks *hooks, GError **error)
{
    for (;;) {
        int state = rd6_port_await_open(link->port, OPENING_SLICE_US, error);

        if (state != 0 || rd6_link_must_yield(hooks, error))
            return state > 0;
    }
}

void rd6_frame_publish(Rd6Frame *frame, const guint8 *bytes, gsize count, Rd6Health *health,
                       const Rd6LinkHooks *hooks)
{
    rd6_health_count(health, frame);
    if (hooks->frame == NULL)
        return;

    gsize done = 0;
    do {
        frame->length = (guint8)MIN(count - done, sizeof frame->bytes);
        memcpy(frame->bytes, bytes + done, frame->length);
        hooks->frame(frame, hooks->data);
        done += frame->length;
    } while (done < count);
}
