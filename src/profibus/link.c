#include "profibus/link.h"

#include "base/error.h"
#include "base/i18n.h"
#include "profibus/frames.h"
#include "profibus/master.h"
#include "profibus/node.h"

#define LISTEN_SLICE_US RD6_MS(10)
/* An actuator's request and reply, with the idle time before each. */
#define CYCLE_BITS (2 * 23 * 11 + 44)
#define NOBODY RD6_DP_BROADCAST

typedef struct {
    Rd6Link link;
    Rd6Fdl *fdl;
    Rd6Health *health;
    Rd6LinkHooks hooks;
    Rd6DpNode *nodes[RD6_DP_BROADCAST];
    gint64 duplicate_us[RD6_DP_BROADCAST];
    guint current; /* the node that the caller is working with */
    guint fed;     /* the node whose watchdog is being fed meanwhile, or NOBODY */
    gboolean is_busy[RD6_DP_BROADCAST]; /* its feeding has begun and not ended */
    guint count, capacity;              /* of the nodes */
    guint baud;
    gboolean writing, leaving;
} Link;

static void pass_on(const Rd6Frame *frame, gpointer data)
{
    Link *self = data;

    if (!rd6_dp_frame_is_continued(frame))
        rd6_health_count(self->health, frame);
    if (self->fed != NOBODY && self->hooks.frame_of != NULL)
        self->hooks.frame_of(self->fed, frame, self->hooks.data);
    else if (self->hooks.frame != NULL)
        self->hooks.frame(frame, self->hooks.data);
}

static void record(Rd6FrameKind kind, const guint8 *bytes, gsize count, gint64 reply_time_us,
                   gpointer data)
{
    Link *self = data;
    Rd6Frame head = {.time_us = rd6_fdl_now_us(self->fdl),
                     .reply_time_us = (gint32)MIN(reply_time_us, G_MAXINT32),
                     .kind = (guint8)kind,
                     .count = self->writing && self->fed == NOBODY};

    self->health->counts.echo |= kind == RD6_FRAME_ECHO;
    if (kind == RD6_FRAME_DUPLICATE)
        self->duplicate_us[self->fed != NOBODY ? self->fed : self->current] = head.time_us;
    rd6_dp_frames_record(head, bytes, count, pass_on, self);
}

/* Called between requests. A start-up or a list of parameters takes many of them, and longer than
 * the other slaves' watchdogs allow. So may the retries for a slave that is being fed. */
static gboolean must_yield(gpointer data)
{
    Link *self = data;
    guint fed = self->fed;

    if (fed == NOBODY && !self->leaving && self->hooks.must_yield != NULL &&
        self->hooks.must_yield(self->hooks.data))
        return TRUE;
    for (guint node = 0; node < RD6_DP_BROADCAST; node++) {
        if (node == self->current || self->nodes[node] == NULL || self->is_busy[node])
            continue;
        self->fed = node;
        self->is_busy[node] = TRUE;
        rd6_dp_node_feed(self->nodes[node]);
        self->is_busy[node] = FALSE;
    }
    self->fed = fed;
    return FALSE;
}

static Rd6Link *link_open(Rd6Connector *connector, const Rd6Settings *settings, Rd6Health *health,
                          const Rd6LinkHooks *hooks, GError **error)
{
    g_autofree Link *self = g_new(Link, 1);

    *self = (Link){{&rd6_profibus_protocol},
                   .health = health,
                   .hooks = *hooks,
                   .fed = NOBODY,
                   .baud = settings->baud};
    /* A round of all slaves may take half of the watchdog's time. The rest is for retries. */
    self->capacity =
        (guint)(RD6_MS(RD6_DP_WATCHDOG_MS / 2) / rd6_dp_bits_us(self->baud, CYCLE_BITS));
    self->fdl = rd6_fdl_open(connector, settings, RD6_DP_OWN_ADDRESS,
                             &(Rd6FdlHooks){record, must_yield, self}, error);
    return self->fdl != NULL ? &g_steal_pointer(&self)->link : NULL;
}

static void link_leave(Rd6Link *link, guint node)
{
    Link *self = (Link *)link;

    self->current = node;
    self->leaving = TRUE;
    self->count -= self->nodes[node] != NULL;
    g_clear_pointer(&self->nodes[node], rd6_dp_node_free);
    self->leaving = FALSE;
}

static void link_close(Rd6Link *link)
{
    Link *self = (Link *)link;

    for (guint node = 0; node < RD6_DP_BROADCAST; node++)
        link_leave(link, node);
    rd6_fdl_close(self->fdl);
    g_free(self);
}

static gboolean link_listen(Rd6Link *link, guint node, gint64 span_us, GError **error)
{
    Link *self = (Link *)link;
    gint64 end_us = rd6_fdl_now_us(self->fdl) + span_us;

    self->current = node;
    do {
        if (must_yield(self))
            return rd6_fail(error, RD6_ERROR_STOPPED, _("Interrupted."));
        if (!rd6_fdl_listen(self->fdl, MIN(end_us, rd6_fdl_now_us(self->fdl) + LISTEN_SLICE_US),
                            error))
            return FALSE;
    } while (rd6_fdl_now_us(self->fdl) < end_us);
    return TRUE;
}

static void refuse(Link *self, const Rd6Transfer *transfer, GError **error)
{
    if (transfer->plan == NULL)
        rd6_set_error(error, RD6_ERROR_INVALID,
                      _("Reading a Profibus unit means becoming its master, which needs your "
                        "consent."));
    else
        rd6_set_error(error, RD6_ERROR_REFUSED,
                      _("At %u baud, this program can be the master of at most %u units. Choose a "
                        "higher baud rate."),
                      self->baud, self->capacity);
}

static Rd6DpNode *node_for(Link *self, const Rd6Transfer *transfer, GError **error)
{
    self->current = transfer->node;
    if (self->nodes[transfer->node] == NULL && transfer->plan != NULL &&
        self->count < self->capacity) {
        self->nodes[transfer->node] = rd6_dp_node_new(self->fdl, transfer->node, transfer->plan);
        self->count++;
    }
    if (self->nodes[transfer->node] == NULL &&
        link_listen(&self->link, transfer->node, LISTEN_SLICE_US, error))
        refuse(self, transfer, error);
    return self->nodes[transfer->node];
}

static gboolean link_read(Rd6Link *link, Rd6Transfer *transfer, GError **error)
{
    Rd6DpNode *node = node_for((Link *)link, transfer, error);

    return node != NULL && rd6_dp_node_read(node, transfer, ((Link *)link)->count > 1, error);
}

static gboolean link_write(Rd6Link *link, Rd6Transfer *transfer, GError **error)
{
    Link *self = (Link *)link;
    Rd6DpNode *node = node_for(self, transfer, error);

    self->writing = TRUE;

    gboolean done = node != NULL && rd6_dp_node_write(node, transfer, error);
    self->writing = FALSE;
    return done;
}

static gboolean link_check_alone(Rd6Link *link, guint node, GError **error)
{
    Link *self = (Link *)link;
    const char *rival = rd6_fdl_get_rival(self->fdl);
    const char *twin =
        rd6_health_rival(self->health, self->duplicate_us[node], rd6_fdl_now_us(self->fdl));

    return (rival == NULL && twin == NULL) ||
           rd6_fail(error, RD6_ERROR_REFUSED, "%s", rival != NULL ? rival : _(twin));
}

const Rd6Protocol rd6_profibus_protocol = {
    .id = RD6_PROTOCOL_PROFIBUS,
    .key = "profibus",
    .name = "Profibus DP",
    .default_settings = {19200, RD6_PARITY_EVEN, 1, 1, 50, RD6_PROTOCOL_PROFIBUS},
    .min_node = 0,
    .max_node = RD6_DP_UNASSIGNED,
    .feeds_watchdogs = TRUE,
    .notices_restarts = TRUE,
    .open = link_open,
    .close = link_close,
    .read = link_read,
    .write = link_write,
    .listen = link_listen,
    .check_alone = link_check_alone,
    .leave = link_leave,
};
