#include "unit/channel.h"

#include "base/i18n.h"
#include "port/address.h"

#include <string.h>

#define GIVE_WAY_BYTES 32 /* a short request and its reply */
/* The connection is lost after this many failures in a row that span the watchdog's time. */
#define LOST_FAILURES 3
#define ATTEMPTS_ONLINE 8
#define ATTEMPTS_OFFLINE 3
#define SUSPENDED_US RD6_MS(500)

static gint64 now_us(Rd6Channel *self)
{
    return rd6_status_now_us(self->status);
}

static gboolean is_online(Rd6Channel *self)
{
    return self->status->now.link == RD6_LINK_ONLINE;
}

static gboolean has_port(Rd6Channel *self)
{
    return is_online(self) || self->status->now.link == RD6_LINK_SILENT;
}

gboolean rd6_channel_open(Rd6Channel *self, Rd6Bus *bus, const Rd6BusMemberOps *ops, gpointer data,
                          GError **error)
{
    Rd6Snapshot *now = &self->status->now;

    *self = (Rd6Channel){self->status, self->plan};
    self->member = rd6_bus_join(bus, now->settings.node, ops, data, error);
    if (self->member == NULL || !rd6_bus_open(bus, error)) {
        g_clear_pointer(&self->member, rd6_bus_leave);
        return FALSE;
    }
    self->bus = bus;
    now->link = RD6_LINK_SILENT;
    return TRUE;
}

void rd6_channel_close(Rd6Channel *self)
{
    Rd6Snapshot *now = &self->status->now;

    g_clear_pointer(&self->member, rd6_bus_leave);
    self->bus = NULL;
    now->link = RD6_LINK_CLOSED;
    now->conflict[0] = '\0';
    now->line_advice = NULL;
    now->poll_rate_hz = 0;
    rd6_status_clear_problem(self->status);
    rd6_status_interrupt(self->status, RD6_ERROR_STOPPED, _("Disconnected."));
    if (self->was_online)
        rd6_status_emit(self->status, RD6_EVENT_DISCONNECTED, 0, 0, 0);
}

gboolean rd6_channel_reopen_port(Rd6Channel *self)
{
    rd6_bus_drop_stale_connection(self->bus);
    if (!rd6_bus_open(self->bus, NULL))
        return FALSE;
    self->status->now.link = RD6_LINK_SILENT;
    return TRUE;
}

void rd6_channel_set_online(Rd6Channel *self)
{
    if (is_online(self))
        return;
    self->status->now.link = RD6_LINK_ONLINE;
    rd6_status_emit(self->status, self->was_online ? RD6_EVENT_LINK_BACK : RD6_EVENT_CONNECTED, 0,
                    0, 0);
    self->was_online = TRUE;
}

void rd6_channel_require_identification(Rd6Channel *self)
{
    self->must_identify = TRUE;
}

void rd6_channel_identified(Rd6Channel *self)
{
    self->must_identify = FALSE;
}

void rd6_channel_explain_silence(Rd6Channel *self, const GError *cause)
{
    const Rd6Snapshot *now = &self->status->now;
    const Rd6LineRules *rules = rd6_line_rules(&now->settings);
    g_autofree char *settings = rd6_settings_describe(&now->settings);

    if (cause->code != RD6_ERROR_NO_ANSWER) {
        rd6_status_set_problem(self->status, "%s", cause->message);
    } else if (rules->has_drives) {
        rd6_status_set_problem(
            self->status, _("Drive %s on %s gives no usable reply at %s. %s"),
            rd6_node_text(&now->settings).text, now->port, settings,
            _(now->line_advice != NULL ? now->line_advice : rules->silence_advice));
    } else if (now->line_advice != NULL) {
        rd6_status_set_problem(self->status, _("No usable reply from node %u on %s. %s"),
                               now->settings.node, now->port, _(now->line_advice));
    } else if (rd6_port_is_network(now->port)) {
        rd6_status_set_problem(
            self->status,
            self->was_online
                ? _("The connection through %s is lost. %s Check the network, the gateway, the "
                    "unit's cable and its power.")
                : _("%s accepted the connection. %s Check the node address, the unit's power and "
                    "the gateway's line settings. Use tcp:// for a Modbus TCP gateway, and "
                    "rtu+tcp:// for a transparent serial server."),
            now->port, cause->message);
    } else if (self->was_online) {
        rd6_status_set_problem(self->status,
                               _("The connection is lost: node %u on %s no longer answers. Check "
                                 "the cable and the unit's power."),
                               now->settings.node, now->port);
    } else {
        rd6_status_set_problem(self->status,
                               _("The port %s is open, but node %u does not answer at %s. %s"),
                               now->port, now->settings.node, settings, _(rules->silence_advice));
    }
}

void rd6_channel_lose(Rd6Channel *self, const GError *cause)
{
    Rd6Snapshot *now = &self->status->now;
    gboolean was_online = is_online(self);

    now->link = cause->code == RD6_ERROR_PORT ? RD6_LINK_PORT_GONE : RD6_LINK_SILENT;
    rd6_channel_explain_silence(self, cause);
    if (!was_online)
        return;
    now->poll_rate_hz = 0;
    self->faults++;
    self->losses++;
    self->heard_alone = FALSE;
    rd6_status_interrupt(self->status, (Rd6Error)cause->code, now->problem);
    rd6_status_emit(self->status, RD6_EVENT_LINK_LOST, 0, 0, 0);
}

Rd6Block rd6_channel_block(Rd6Channel *self, Rd6BlockKind kind)
{
    return rd6_model_block(self->status->now.model, rd6_bus_get_protocol(self->bus)->id, kind);
}

void rd6_channel_expect_flash_pause(Rd6Channel *self)
{
    self->grace_until_us = now_us(self) + RD6_FLASH_PAUSE_US;
}

static gboolean in_grace(Rd6Channel *self)
{
    const Rd6Snapshot *now = &self->status->now;

    /* No pause is waited out once the axis may be moving. */
    return now_us(self) < self->grace_until_us && now->motion == RD6_MOTION_NONE && !now->moving;
}

static gboolean is_busy(Rd6Channel *self, const GError *cause)
{
    return cause->code == RD6_ERROR_EXCEPTION && self->refusal == RD6_REFUSAL_BUSY;
}

gboolean rd6_channel_was_rejected(Rd6Channel *self, const GError *cause)
{
    return cause->code == RD6_ERROR_EXCEPTION && self->refusal == RD6_REFUSAL_FINAL;
}

gboolean rd6_channel_is_in_doubt(Rd6Channel *self, const GError *cause)
{
    return cause->code == RD6_ERROR_NO_ANSWER && rd6_port_is_network(self->status->now.port);
}

const char *rd6_channel_doubt_text(void)
{
    return _("A write was not answered in time, and may still reach the unit. It was not repeated. "
             "Check the unit's state before you try again.");
}

static void show_line(Rd6Channel *self)
{
    Rd6Snapshot *now = &self->status->now;
    Rd6Link *link = rd6_bus_get_link(self->bus);
    g_autoptr(GError) cause = NULL;

    now->counts = rd6_bus_get_health(self->bus)->counts;
    now->line_advice = rd6_health_advice(rd6_bus_get_health(self->bus));
    if (link != NULL)
        rd6_bus_get_protocol(self->bus)->check_alone(link, now->settings.node, &cause);
    g_strlcpy(now->conflict, cause != NULL ? cause->message : "", sizeof now->conflict);
}

static void count_failure(Rd6Channel *self, const GError *cause)
{
    gboolean overdue = now_us(self) - self->answered_us >= RD6_MS(RD6_WATCHDOG_MS);

    self->faults++;
    self->failures++;
    if (is_busy(self, cause) && self->busy_since_us == 0) {
        self->busy_since_us = now_us(self);
        rd6_channel_expect_flash_pause(self);
    }
    /* On Profibus, another master forbids all further requests. */
    if (cause->code == RD6_ERROR_PORT ||
        (cause->code == RD6_ERROR_REFUSED && *self->status->now.conflict != '\0') ||
        (is_online(self) && self->failures >= LOST_FAILURES && overdue && !in_grace(self)))
        rd6_channel_lose(self, cause);
}

/* A reply that waited while the computer slept holds values of an unknown time. */
static gboolean was_suspended(Rd6Channel *self, const Rd6Transfer *transfer)
{
    const Rd6Settings *settings = &self->status->now.settings;

    return now_us(self) - transfer->asked_us >
           RD6_MS(settings->timeout_ms) + SUSPENDED_US +
               rd6_settings_wire_us(settings, RD6_FRAME_MAX_BYTES);
}

/* One late reply says more about this computer than about the line. */
static void measure_reply(Rd6Channel *self, const Rd6Transfer *transfer)
{
    gint64 *usual_us = &self->status->now.reply_us;
    gint64 reply_us = transfer->sampled_us - transfer->asked_us;

    *usual_us = *usual_us == 0 ? reply_us : MIN(reply_us, *usual_us + (reply_us - *usual_us) / 16);
}

static gboolean attempt(Rd6Channel *self, gboolean writes, Rd6Transfer *transfer, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!has_port(self))
        return rd6_status_allows(self->status, RD6_NEED_ONLINE, error);
    self->writes += writes;
    transfer->timeout_ms = self->status->now.settings.timeout_ms;
    transfer->probe = rd6_channel_block(self, RD6_BLOCK_FAST_READING);
    transfer->plan = self->plan;

    gboolean done = rd6_bus_transfer(self->member, writes, transfer, &cause);
    self->refusal = transfer->refusal;
    show_line(self);
    if (done && !writes && was_suspended(self, transfer)) {
        self->faults++;
        return rd6_fail(error, RD6_ERROR_STOPPED, _("Stopped."));
    }

    if (done && !writes)
        measure_reply(self, transfer);

    /* Another kind of device may refuse everything, and is there all the same. */
    if (done || (cause->code == RD6_ERROR_EXCEPTION && !self->status->now.fits_model &&
                 !is_busy(self, cause))) {
        self->failures = 0;
        self->busy_since_us = 0;
        self->answered_us = now_us(self);
        self->sampled_us = transfer->sampled_us;
    } else if (cause->code != RD6_ERROR_STOPPED) {
        gboolean was_online = is_online(self);
        self->doubts += writes && rd6_channel_is_in_doubt(self, cause);
        count_failure(self, cause);
        if (was_online && !rd6_status_allows(self->status, RD6_NEED_ONLINE, error))
            return FALSE;
    }
    return done || rd6_fail_with(error, &cause);
}

gboolean rd6_channel_read(Rd6Channel *self, Rd6Block block, gint64 *values, GError **error)
{
    Rd6Transfer transfer = {.block = block, .priority = RD6_IN_TURN};
    guint faults = self->faults;

    transfer.values = values;
    if (attempt(self, FALSE, &transfer, error))
        return TRUE;
    /* Another master that repeats its request after the same time as we do would collide with every
     * retry. The connection would be lost, and with it the way for a halt. */
    if (self->faults != faults && is_online(self) && *self->status->now.conflict != '\0')
        rd6_channel_rest(self, rd6_settings_wire_us(&self->status->now.settings, GIVE_WAY_BYTES));
    return FALSE;
}

gboolean rd6_channel_write(Rd6Channel *self, Rd6Block block, const gint64 *values,
                           Rd6Priority priority, GError **error)
{
    gint64 copy[RD6_MAX_VALUES];
    Rd6Transfer transfer = {.block = block, .values = copy, .priority = priority};

    memcpy(copy, values, block.count * sizeof *values);
    return attempt(self, TRUE, &transfer, error);
}

gboolean rd6_channel_may_retry(Rd6Channel *self, const GError *cause, guint *attempts)
{
    if (!has_port(self))
        return FALSE;
    if (cause->code == RD6_ERROR_STOPPED ||
        (is_busy(self, cause) && now_us(self) - self->busy_since_us < RD6_FLASH_PAUSE_US))
        return TRUE;
    if (self->status->in_haste && self->answered_us == 0)
        return FALSE;
    /* On a shared bus, the search for a unit that was lost goes on in its next turn. */
    if (!is_online(self) && self->failures > ATTEMPTS_OFFLINE &&
        rd6_bus_count_members(self->bus) > 1)
        return FALSE;
    if (!is_online(self) || rd6_channel_was_rejected(self, cause))
        return ++*attempts < ATTEMPTS_OFFLINE;
    return in_grace(self) || ++*attempts < ATTEMPTS_ONLINE;
}

gboolean rd6_channel_listen(Rd6Channel *self, gint64 span_us, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gboolean done = rd6_bus_listen(self->member, span_us, &cause);

    show_line(self);
    self->heard_alone = done && *self->status->now.conflict == '\0';
    if (!done && cause->code == RD6_ERROR_PORT)
        count_failure(self, cause);
    return done || rd6_fail_with(error, &cause);
}

gboolean rd6_channel_rest(Rd6Channel *self, gint64 span_us)
{
    g_autoptr(GError) cause = NULL;

    if (!rd6_bus_listen(self->member, span_us, &cause) && cause->code == RD6_ERROR_PORT)
        count_failure(self, cause);
    return cause == NULL;
}

void rd6_channel_pause(Rd6Channel *self, gint64 span_us)
{
    if (self->member != NULL)
        rd6_bus_pause(self->member, span_us);
    else
        rd6_clock_sleep_until(self->status->clock, now_us(self) + span_us);
}
