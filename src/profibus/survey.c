#include "profibus/survey.h"

#include "base/error.h"
#include "base/i18n.h"
#include "profibus/master.h"

/* Longer than a USB adapter holds bytes back. */
#define PAUSE_US RD6_MS(50)
#define ADDRESSES RD6_DP_BROADCAST

gboolean rd6_dp_listen(Rd6Connector *connector, const Rd6Settings *settings, gint64 span_us,
                       Rd6DpFoundFunc found, gpointer data, GCancellable *cancellable,
                       GError **error)
{
    Rd6Settings listening = *settings;

    listening.listens_only = TRUE;

    g_autoptr(Rd6Port) port = rd6_connector_open(connector, &listening, error);
    Rd6Clock *clock = rd6_connector_get_clock(connector);
    gint64 end_us = span_us > 0 ? rd6_clock_now_us(clock) + span_us : G_MAXINT64;
    Rd6DpFinder finder = {found, data};

    if (port == NULL)
        return FALSE;
    while (!g_cancellable_is_cancelled(cancellable)) {
        gint64 pause_us = rd6_clock_now_us(clock) + PAUSE_US;
        guint8 bytes[4096];
        gssize count = port->ops->read(port, bytes, sizeof bytes, MIN(pause_us, end_us), error);

        if (count < 0)
            return FALSE;
        if (count > 0)
            rd6_dp_finder_feed(&finder, bytes, (gsize)count);
        else if (pause_us <= end_us)
            rd6_dp_finder_flush(&finder);
        if (rd6_clock_now_us(clock) >= end_us)
            return TRUE;
    }
    return rd6_fail(error, RD6_ERROR_STOPPED, _("Interrupted."));
}

typedef struct {
    const Rd6DpScanObserver *observer;
    GCancellable *cancellable;
    Rd6DpSlave slave;
} Survey;

static void record(Rd6FrameKind kind, const guint8 *bytes, gsize count, gint64 reply_time_us,
                   gpointer data)
{
    Survey *survey = data;
    Rd6Frame head = {.time_us = rd6_fdl_now_us(survey->slave.fdl),
                     .reply_time_us = (gint32)MIN(reply_time_us, G_MAXINT32),
                     .kind = (guint8)kind};

    if (survey->observer->frame != NULL)
        rd6_dp_frames_record(head, bytes, count, survey->observer->frame, survey->observer->data);
}

static gboolean is_cancelled(gpointer data)
{
    return g_cancellable_is_cancelled(((Survey *)data)->cancellable);
}

static Rd6Fdl *begin(Survey *survey, Rd6Connector *connector, const Rd6Settings *settings,
                     GError **error)
{
    survey->slave = (Rd6DpSlave){rd6_fdl_open(connector, settings, RD6_DP_OWN_ADDRESS,
                                              &(Rd6FdlHooks){record, is_cancelled, survey}, error),
                                 settings->node, settings->timeout_ms};
    return survey->slave.fdl;
}

/* A slave that refuses a question, or misses it, is listed with what it did tell. */
static gboolean pass_over(GError **cause, GError **error)
{
    if (*cause != NULL && (*cause)->code != RD6_ERROR_NO_ANSWER &&
        (*cause)->code != RD6_ERROR_EXCEPTION)
        return rd6_fail_with(error, cause);
    g_clear_error(cause);
    return TRUE;
}

static gboolean inspect(Survey *survey, gboolean *found, GError **error)
{
    Rd6Station station = {survey->slave.node, RD6_STATION_PRESENT};
    g_autoptr(GError) cause = NULL;

    *found = rd6_dp_find(&survey->slave, 0, &cause);
    if (!*found)
        return pass_over(&cause, error);
    station.has_ident = rd6_dp_read_diagnosis(&survey->slave, &station.diagnosis, &cause);
    station.ident = rd6_dp_diagnosis_ident(&station.diagnosis);
    if (!pass_over(&cause, error))
        return FALSE;
    rd6_dp_read_cfg(&survey->slave, &station.cfg, &cause);
    if (!pass_over(&cause, error))
        return FALSE;
    if (survey->observer->found != NULL)
        survey->observer->found(&station, survey->observer->data);
    return TRUE;
}

gboolean rd6_dp_scan(Rd6Connector *connector, const Rd6Settings *settings,
                     const Rd6DpScanObserver *observer, GCancellable *cancellable, GError **error)
{
    Survey survey = {observer, cancellable};
    g_autoptr(Rd6Fdl) fdl = begin(&survey, connector, settings, error);
    gboolean settled[ADDRESSES] = {FALSE};

    if (fdl != NULL && observer->progress != NULL)
        observer->progress(settings->node, 0, ADDRESSES, observer->data);
    if (fdl == NULL || !rd6_fdl_await_silence(fdl, error))
        return FALSE;

    /* Addresses that were silent while slaves may still have looked for the rate get a second turn.
     */
    gint64 rate_found_us = rd6_fdl_now_us(fdl) + RD6_MS(RD6_DP_RATE_SEARCH_MS);
    for (guint done = 0, turn = 0; done < ADDRESSES; turn++) {
        guint address = survey.slave.node = (settings->node + turn) % ADDRESSES;
        gboolean is_last_chance = rd6_fdl_now_us(fdl) >= rate_found_us;

        if (settled[address])
            continue;
        if (observer->progress != NULL)
            observer->progress(address, done + 1, ADDRESSES, observer->data);
        if (!inspect(&survey, &settled[address], error))
            return FALSE;
        settled[address] |= is_last_chance;
        done += settled[address];
    }
    return TRUE;
}

gboolean rd6_dp_move_slave(Rd6Connector *connector, const Rd6Settings *settings,
                           const Rd6DpPlan *plan, guint address, const Rd6DpScanObserver *observer,
                           GCancellable *cancellable, GError **error)
{
    Survey survey = {observer, cancellable};
    g_autoptr(Rd6Fdl) fdl = begin(&survey, connector, settings, error);
    Rd6Bytes diagnosis;

    return fdl != NULL &&
           rd6_dp_recognise(&survey.slave, plan, RD6_DP_RATE_SEARCH_MS, &diagnosis, error) &&
           rd6_dp_set_address(&survey.slave, address, error);
}
