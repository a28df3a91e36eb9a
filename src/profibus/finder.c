#include "profibus/finder.h"

#include <string.h>

/* A token has no checksum, so one stray byte can make it out of the start of a real telegram. It
 * counts only if no telegram begins inside it, and one may begin after it. */
static gssize confirm_token(const guint8 *bytes, gsize count, gboolean paused)
{
    Rd6Telegram other;

    for (gsize skip = 1; skip < 3; skip++) {
        gssize length = rd6_telegram_decode(bytes + skip, count - skip, &other);
        if (length > 0)
            return -1;
        if (length == 0 && !paused)
            return 0;
    }
    if (count == 3)
        return paused ? 3 : 0;
    return rd6_telegram_decode(bytes + 3, 1, &other) >= 0 ? 3 : -1;
}

static gssize find_at(const Rd6DpFinder *finder, gsize start, gboolean paused,
                      Rd6Telegram *telegram)
{
    const guint8 *bytes = finder->held + start;
    gsize count = finder->held_count - start;
    gssize length = rd6_telegram_decode(bytes, count, telegram);

    if (length <= 0)
        return paused ? -1 : length;
    if (telegram->kind == RD6_TELEGRAM_ADDRESSED)
        return length;
    /* The data of a damaged telegram often holds bytes that look like the short ones. */
    if (finder->out_of_step)
        return -1;
    return telegram->kind == RD6_TELEGRAM_TOKEN ? confirm_token(bytes, count, paused) : length;
}

static gsize report_strays(Rd6DpFinder *finder, gsize start)
{
    gsize count = finder->stray_count;

    finder->stray_count = 0;
    if (count > 0)
        finder->found(NULL, finder->held + start, count, finder->data);
    return start + count;
}

static void search(Rd6DpFinder *finder, gboolean paused)
{
    gsize start = 0;

    while (start + finder->stray_count < finder->held_count) {
        Rd6Telegram telegram;
        gssize length = find_at(finder, start + finder->stray_count, paused, &telegram);

        if (length == 0)
            break;
        finder->out_of_step = length < 0;
        if (length > 0) {
            start = report_strays(finder, start);
            finder->found(&telegram, finder->held + start, (gsize)length, finder->data);
            start += (gsize)length;
        } else if (++finder->stray_count == RD6_DP_MAX_BYTES) {
            start = report_strays(finder, start);
        }
    }
    if (paused)
        start = report_strays(finder, start);
    finder->held_count -= start;
    memmove(finder->held, finder->held + start, finder->held_count);
}

void rd6_dp_finder_feed(Rd6DpFinder *finder, const guint8 *bytes, gsize count)
{
    while (count > 0) {
        gsize piece = MIN(count, sizeof finder->held - finder->held_count);

        memcpy(finder->held + finder->held_count, bytes, piece);
        finder->held_count += piece;
        bytes += piece;
        count -= piece;
        search(finder, FALSE);
    }
}

void rd6_dp_finder_flush(Rd6DpFinder *finder)
{
    search(finder, TRUE);
    finder->out_of_step = FALSE;
}
