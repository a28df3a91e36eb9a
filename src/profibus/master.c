#include "profibus/master.h"

#include "base/error.h"
#include "base/i18n.h"
#include "profibus/describe.h"

#include <string.h>

#define READY_WAIT_US RD6_MS(2000)

static Rd6FdlRequest request_for(const Rd6DpSlave *slave, guint sap, const Rd6Bytes *data)
{
    return (Rd6FdlRequest){slave->node, slave->timeout_ms, RD6_DP_SEND_AND_ASK, sap, data};
}

static gboolean is_accepted(const Rd6Telegram *reply)
{
    guint outcome = reply->code & RD6_DP_CODE;

    return outcome == RD6_DP_OK || (outcome >= RD6_DP_DATA && outcome <= RD6_DP_DATA_AND_NEWS);
}

static gboolean fail_with_reply(const Rd6DpSlave *slave, const Rd6Telegram *reply, GError **error)
{
    g_autofree char *text = rd6_telegram_describe(reply, TRUE);

    return rd6_fail(error, RD6_ERROR_EXCEPTION, _("Node %u gave an unexpected reply (%s)."),
                    slave->node, text);
}

/* A slave that has no room for a request just now may take it a moment later. */
static gboolean ask(const Rd6DpSlave *slave, const Rd6FdlRequest *request, Rd6Telegram *reply,
                    GError **error)
{
    for (guint attempts = 1;; attempts++) {
        if (!rd6_fdl_request(slave->fdl, request, reply, error))
            return FALSE;
        if (is_accepted(reply))
            return TRUE;
        if ((reply->code & RD6_DP_CODE) != RD6_DP_NO_RESOURCE || attempts == 3)
            return fail_with_reply(slave, reply, error);
    }
}

static gboolean read_service(const Rd6DpSlave *slave, guint sap, guint min_length, Rd6Bytes *data,
                             GError **error)
{
    Rd6FdlRequest request = request_for(slave, sap, NULL);
    Rd6Telegram reply;

    request.needs_data = TRUE;
    if (!ask(slave, &request, &reply, error))
        return FALSE;
    if (reply.data.length < min_length)
        return fail_with_reply(slave, &reply, error);
    *data = reply.data;
    return TRUE;
}

static gboolean write_service(const Rd6DpSlave *slave, guint sap, const Rd6Bytes *data,
                              GError **error)
{
    Rd6FdlRequest request = request_for(slave, sap, data);
    Rd6Telegram reply;

    return ask(slave, &request, &reply, error);
}

gboolean rd6_dp_find(const Rd6DpSlave *slave, guint patience_ms, GError **error)
{
    Rd6FdlRequest request = {slave->node,   slave->timeout_ms,  RD6_DP_ASK_STATUS,
                             RD6_DP_NO_SAP, .needs_data = TRUE, .once = TRUE};
    Rd6Telegram reply;

    if (!rd6_fdl_await_silence(slave->fdl, error))
        return FALSE;

    gint64 until_us = rd6_fdl_now_us(slave->fdl) + RD6_MS(patience_ms);
    for (;;) {
        g_autoptr(GError) cause = NULL;

        if (rd6_fdl_request(slave->fdl, &request, &reply, &cause))
            break;
        if (cause->code != RD6_ERROR_NO_ANSWER || rd6_fdl_now_us(slave->fdl) >= until_us)
            return rd6_fail_with(error, &cause);
    }
    return !(reply.code & RD6_DP_FROM_MASTER) ||
           rd6_fail(error, RD6_ERROR_REFUSED, _("The station at address %u is a master."),
                    slave->node);
}

gboolean rd6_dp_read_diagnosis(const Rd6DpSlave *slave, Rd6Bytes *diagnosis, GError **error)
{
    return read_service(slave, RD6_DP_DIAGNOSIS, RD6_DIAG_BLOCKS, diagnosis, error);
}

gboolean rd6_dp_read_cfg(const Rd6DpSlave *slave, Rd6Bytes *cfg, GError **error)
{
    return read_service(slave, RD6_DP_GET_CFG, 1, cfg, error);
}

gboolean rd6_dp_recognise(const Rd6DpSlave *slave, const Rd6DpPlan *plan, guint patience_ms,
                          Rd6Bytes *diagnosis, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Rd6Bytes cfg = {0};

    if (!rd6_dp_find(slave, patience_ms, error) ||
        !rd6_dp_read_diagnosis(slave, diagnosis, error) ||
        (!plan->has_ident && !rd6_dp_read_cfg(slave, &cfg, error)))
        return FALSE;
    return plan->check(plan->expected, rd6_dp_diagnosis_ident(diagnosis), &cfg, &cause) ||
           rd6_fail(error, RD6_ERROR_REFUSED, _("Node %u: %s"), slave->node, cause->message);
}

static gboolean check_owner(const Rd6DpSlave *slave, const Rd6Bytes *diagnosis, GError **error)
{
    guint owner = diagnosis->bytes[RD6_DIAG_OWNER];

    return owner == RD6_DIAG_NO_OWNER || owner == rd6_fdl_own_address(slave->fdl, slave->node) ||
           rd6_fail(error, RD6_ERROR_REFUSED,
                    _("Node %u belongs to master %u, so this program does not control it. If that "
                      "master is no longer connected, switch the unit off and on."),
                    slave->node, owner);
}

static gboolean set_prm(const Rd6DpSlave *slave, const Rd6DpStartup *startup, guint flags,
                        GError **error)
{
    Rd6Bytes prm =
        RD6_BYTES((guint8)flags, 1, RD6_DP_WATCHDOG_MS / 10, RD6_DP_EARLIEST_REPLY_BITS, 0, 0, 0);

    rd6_bytes_put(&prm, RD6_PRM_IDENT, 2, startup->ident);
    memcpy(prm.bytes + prm.length, startup->user_prm.bytes, startup->user_prm.length);
    prm.length += startup->user_prm.length;
    return write_service(slave, RD6_DP_SET_PRM, &prm, error);
}

static gboolean fail_to_start(const Rd6DpSlave *slave, const Rd6DpStartup *startup,
                              const Rd6Bytes *diagnosis, GError **error)
{
    guint32 flags = rd6_dp_diagnosis_flags(diagnosis);
    gboolean prm_fault = (flags & RD6_DIAG_PRM_FAULT) != 0;
    g_autofree char *bytes = rd6_bytes_text(prm_fault ? &startup->user_prm : &startup->cfg);
    g_autofree char *words = rd6_dp_diagnosis_describe(diagnosis);

    if (prm_fault)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("Node %u refused the parameters %s (Prm_Fault). Check that the GSD file "
                          "and its module belong to this unit."),
                        slave->node, bytes);
    if (flags & RD6_DIAG_CFG_FAULT)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("Node %u refused the configuration %s (Cfg_Fault). Check that the GSD "
                          "file and its module belong to this unit."),
                        slave->node, bytes);
    if (rd6_dp_diagnosis_is_ready(diagnosis))
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("Node %u did not turn its watchdog on, so it is not safe to control."),
                        slave->node);
    return rd6_fail(error, RD6_ERROR_REFUSED, _("Node %u did not become ready (%s)."), slave->node,
                    words);
}

/* The short acknowledgements only said that the telegrams arrived. */
static gboolean await_ready(const Rd6DpSlave *slave, const Rd6DpStartup *startup,
                            Rd6Bytes *diagnosis, GError **error)
{
    gint64 until_us = rd6_fdl_now_us(slave->fdl) + READY_WAIT_US;
    guint32 flags;

    do {
        if (!rd6_dp_read_diagnosis(slave, diagnosis, error) ||
            !check_owner(slave, diagnosis, error))
            return FALSE;
        flags = rd6_dp_diagnosis_flags(diagnosis);
    } while (!rd6_dp_diagnosis_is_ready(diagnosis) &&
             !(flags & (RD6_DIAG_PRM_FAULT | RD6_DIAG_CFG_FAULT)) &&
             rd6_fdl_now_us(slave->fdl) < until_us);

    if (rd6_dp_diagnosis_is_ready(diagnosis) && (flags & RD6_DIAG_WATCHDOG_ON))
        return TRUE;
    if (diagnosis->bytes[RD6_DIAG_OWNER] != RD6_DIAG_NO_OWNER)
        rd6_dp_release(slave, startup, NULL);
    return fail_to_start(slave, startup, diagnosis, error);
}

gboolean rd6_dp_start(const Rd6DpSlave *slave, const Rd6DpStartup *startup, Rd6Bytes *diagnosis,
                      GError **error)
{
    Rd6Bytes operate = RD6_BYTES(0, 0);
    Rd6FdlRequest global = {RD6_DP_BROADCAST, slave->timeout_ms, RD6_DP_SEND, RD6_DP_GLOBAL_CONTROL,
                            &operate};

    rd6_fdl_restart_count(slave->fdl, slave->node);
    if (!rd6_dp_read_diagnosis(slave, diagnosis, error) || !check_owner(slave, diagnosis, error))
        return FALSE;
    if (rd6_dp_diagnosis_ident(diagnosis) != startup->ident)
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("Node %u has the ident number 0x%04X, not 0x%04X. It is another type of "
                          "unit."),
                        slave->node, rd6_dp_diagnosis_ident(diagnosis), startup->ident);

    /* Some slaves ignore their outputs until a Global_Control has told them to operate. */
    return set_prm(slave, startup, RD6_PRM_LOCK | RD6_PRM_WATCHDOG_ON, error) &&
           write_service(slave, RD6_DP_CHECK_CFG, &startup->cfg, error) &&
           await_ready(slave, startup, diagnosis, error) &&
           rd6_fdl_request(slave->fdl, &global, NULL, error);
}

gboolean rd6_dp_exchange(const Rd6DpSlave *slave, Rd6DpCycle *cycle, GError **error)
{
    Rd6FdlRequest request = request_for(slave, RD6_DP_NO_SAP, &cycle->outputs);
    Rd6Telegram reply;

    request.needs_data = cycle->input_length > 0;
    request.urgent = cycle->urgent;
    cycle->has_news = cycle->has_left = FALSE;
    if (!rd6_fdl_request(slave->fdl, &request, &reply, error))
        return FALSE;

    guint outcome = reply.code & RD6_DP_CODE;
    cycle->has_news = outcome == RD6_DP_DATA_AND_NEWS || outcome == RD6_DP_NOT_TAKEN_AND_NEWS;
    cycle->has_left = outcome == RD6_DP_SERVICE_CLOSED;
    if (cycle->has_left)
        return rd6_fail(error, RD6_ERROR_EXCEPTION,
                        _("Node %u has left the data exchange. It was switched off, or its "
                          "watchdog has expired."),
                        slave->node);
    if (!is_accepted(&reply) || reply.data.length != cycle->input_length)
        return fail_with_reply(slave, &reply, error);
    cycle->inputs = reply.data;
    return TRUE;
}

gboolean rd6_dp_release(const Rd6DpSlave *slave, const Rd6DpStartup *startup, GError **error)
{
    return set_prm(slave, startup, RD6_PRM_UNLOCK | RD6_PRM_WATCHDOG_ON, error);
}

static gboolean check_free(const Rd6DpSlave *place, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (rd6_dp_find(place, 3 * place->timeout_ms, &cause))
        return rd6_fail(error, RD6_ERROR_REFUSED, _("Another unit already has the address %u."),
                        place->node);
    return cause->code == RD6_ERROR_NO_ANSWER || rd6_fail_with(error, &cause);
}

gboolean rd6_dp_set_address(const Rd6DpSlave *slave, guint address, GError **error)
{
    Rd6DpSlave moved = {slave->fdl, address, slave->timeout_ms};
    g_autoptr(GError) cause = NULL;
    Rd6Bytes diagnosis;

    if (address >= RD6_DP_UNASSIGNED)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The new address must be from 0 to %d."),
                        RD6_DP_UNASSIGNED - 1);
    if (!rd6_dp_read_diagnosis(slave, &diagnosis, error) || !check_owner(slave, &diagnosis, error))
        return FALSE;
    if (address == slave->node)
        return TRUE;
    if (!check_free(&moved, error))
        return FALSE;

    /* The last byte would forbid all later changes. If the acknowledgement is lost, the retries go
     * to an address that the slave has left, so only finding it again counts. */
    Rd6Bytes change = RD6_BYTES((guint8)address, diagnosis.bytes[RD6_DIAG_IDENT],
                                diagnosis.bytes[RD6_DIAG_IDENT + 1], 0);
    write_service(slave, RD6_DP_SET_ADDRESS, &change, NULL);
    rd6_fdl_restart_count(slave->fdl, address);
    if (rd6_dp_find(&moved, RD6_DP_RATE_SEARCH_MS, &cause))
        return TRUE;
    if (cause->code != RD6_ERROR_NO_ANSWER)
        return rd6_fail_with(error, &cause);
    return rd6_fail(error, RD6_ERROR_REFUSED,
                    _("Node %u did not take the address %u. An Hx58 allows this only while its "
                      "address switches are set to 126. Other units use only their switches."),
                    slave->node, address);
}
