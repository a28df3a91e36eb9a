#include "monitor/view.h"

#include "monitor/line.h"
#include "monitor/meaning.h"

#include <string.h>

struct Rd6FrameView {
    gboolean hide_polling, errors_only;
    GString *search; /* folded */
    Rd6Clock *clock;
    GArray *serials; /* guint64 */
    guint64 next;    /* the first serial number not yet looked at */
    GString *scratch;
};

/* Full case folding would take longer than all the rest of a search. */
static void fold(GString *text)
{
    g_string_ascii_down(text);
    /* No keyboard has the minus sign of "Jog −". */
    g_string_replace(text, "−", "-", 0);
}

Rd6FrameView *rd6_frame_view_new(const Rd6FrameFilter *filter, Rd6Clock *clock)
{
    Rd6FrameView *view = g_new(Rd6FrameView, 1);
    g_autofree char *search = g_utf8_strdown(filter->search != NULL ? filter->search : "", -1);

    *view = (Rd6FrameView){
        .hide_polling = filter->hide_polling,
        .errors_only = filter->errors_only,
        .search = g_string_new(g_strstrip(search)),
        .clock = clock,
        .serials = g_array_new(FALSE, FALSE, sizeof(guint64)),
        .scratch = g_string_new(NULL),
    };
    fold(view->search);
    return view;
}

void rd6_frame_view_free(Rd6FrameView *view)
{
    g_string_free(view->search, TRUE);
    g_string_free(view->scratch, TRUE);
    g_array_unref(view->serials);
    g_free(view);
}

static gboolean matches_search(Rd6FrameView *view, const Rd6Frame *frame)
{
    GString *text = g_string_truncate(view->scratch, 0);

    /* Else a search for a number would find every frame whose time happens to hold it. */
    if (strchr(view->search->str, ':') != NULL)
        rd6_frame_append_time_of_day(text, frame, view->clock);
    g_string_append_c(text, '\t');
    g_string_append(text, rd6_frame_direction(frame));
    g_string_append_c(text, ' ');
    rd6_frame_append_bytes(text, frame);
    g_string_append_c(text, '\t');
    rd6_frame_append_meaning(text, frame, RD6_MEANING_FOR_WINDOW);
    fold(text);
    return strstr(text->str, view->search->str) != NULL;
}

static gboolean passes(Rd6FrameView *view, const Rd6Frame *frame)
{
    if (view->errors_only && !rd6_frame_is_error(frame))
        return FALSE;
    if (view->hide_polling && rd6_frame_is_polling(frame))
        return FALSE;
    return view->search->len == 0 || matches_search(view, frame);
}

guint rd6_frame_view_drop_old(Rd6FrameView *view, const Rd6FrameRing *ring)
{
    guint64 first = rd6_frame_ring_first(ring);
    guint count = 0;

    while (count < view->serials->len && g_array_index(view->serials, guint64, count) < first)
        count++;
    if (count > 0)
        g_array_remove_range(view->serials, 0, count);
    return count;
}

gboolean rd6_frame_view_take_new(Rd6FrameView *view, const Rd6FrameRing *ring, guint limit)
{
    guint64 end = rd6_frame_ring_end(ring);

    view->next = MAX(view->next, rd6_frame_ring_first(ring));
    for (; view->next < end && limit > 0; view->next++, limit--) {
        if (passes(view, rd6_frame_ring_get(ring, view->next)))
            g_array_append_val(view->serials, view->next);
    }
    return view->next >= end;
}

guint rd6_frame_view_count(const Rd6FrameView *view)
{
    return view->serials->len;
}

const Rd6Frame *rd6_frame_view_get(const Rd6FrameView *view, const Rd6FrameRing *ring, guint index)
{
    g_return_val_if_fail(index < view->serials->len, NULL);
    return rd6_frame_ring_get(ring, g_array_index(view->serials, guint64, index));
}
