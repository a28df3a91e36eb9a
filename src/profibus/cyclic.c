#include "profibus/cyclic.h"

#include "base/error.h"
#include "base/i18n.h"
#include "profibus/describe.h"

#define SETTLE_CYCLES 3
#define SETTLE_US RD6_MS(20)
#define PROOF_WAIT_US RD6_MS(1000)
#define REFUSED_PAUSE_US RD6_MS(20)

static gint64 now_us(const Rd6DpCyclic *cyclic)
{
    return rd6_fdl_now_us(cyclic->slave.fdl);
}

static void zero_outputs(Rd6DpCyclic *cyclic)
{
    Rd6Bytes *outputs = &cyclic->cycle.outputs;

    *outputs = (Rd6Bytes){0};
    rd6_dp_cfg_lengths(&cyclic->plan.cfg, &cyclic->cycle.input_length, &outputs->length);
    if (cyclic->plan.profile->idle_index != 0)
        outputs->bytes[RD6_CHANNEL_NUMBER] = (guint8)cyclic->plan.profile->idle_index;
    rd6_dp_cyclic_note_change(cyclic);
}

void rd6_dp_cyclic_note_change(Rd6DpCyclic *cyclic)
{
    cyclic->steady_cycles = 0;
}

static gboolean exchange(Rd6DpCyclic *cyclic, gboolean urgent, GError **error)
{
    g_autoptr(GError) cause = NULL;

    cyclic->cycle.urgent = urgent;

    gboolean done = rd6_dp_exchange(&cyclic->slave, &cyclic->cycle, &cause);
    if (cyclic->cycle.has_left)
        cyclic->running = FALSE;
    if (cyclic->cycle.has_news)
        cyclic->diagnosis_us = 0;
    if (cause == NULL || cause->code != RD6_ERROR_STOPPED)
        cyclic->answering = done;
    if (!done)
        return rd6_fail_with(error, &cause);
    cyclic->inputs_us = now_us(cyclic);
    if (cyclic->steady_cycles == 0)
        cyclic->steady_since_us = cyclic->inputs_us;
    cyclic->steady_cycles = MIN(cyclic->steady_cycles + 1, SETTLE_CYCLES);
    return TRUE;
}

gboolean rd6_dp_cyclic_turn(Rd6DpCyclic *cyclic, gboolean urgent, GError **error)
{
    /* A slave may hold back new data until its diagnosis is fetched. */
    if (cyclic->diagnosis_us == 0 && !urgent && !rd6_dp_cyclic_read_diagnosis(cyclic, 0, error))
        return FALSE;

    /* Reading a list takes many cycles, and should not begin again for one that was lost. */
    for (;;) {
        g_autoptr(GError) cause = NULL;

        if (exchange(cyclic, urgent, &cause))
            return TRUE;
        if (urgent || cyclic->cycle.has_left ||
            (cause->code != RD6_ERROR_NO_ANSWER && cause->code != RD6_ERROR_EXCEPTION) ||
            now_us(cyclic) - cyclic->inputs_us >= RD6_MS(RD6_DP_WATCHDOG_MS))
            return rd6_fail_with(error, &cause);
    }
}

gboolean rd6_dp_cyclic_settle(Rd6DpCyclic *cyclic, GError **error)
{
    do {
        if (!rd6_dp_cyclic_turn(cyclic, FALSE, error))
            return FALSE;
    } while (cyclic->steady_cycles < SETTLE_CYCLES ||
             now_us(cyclic) - cyclic->steady_since_us < SETTLE_US);
    return TRUE;
}

gboolean rd6_dp_cyclic_read_diagnosis(Rd6DpCyclic *cyclic, gint64 max_age_us, GError **error)
{
    if (cyclic->diagnosis_us != 0 && now_us(cyclic) - cyclic->diagnosis_us < max_age_us)
        return TRUE;
    if (!rd6_dp_read_diagnosis(&cyclic->slave, &cyclic->diagnosis, error))
        return FALSE;
    cyclic->diagnosis_us = now_us(cyclic);
    return TRUE;
}

/* Only reads. */
static gboolean recognise(Rd6DpCyclic *cyclic, GError **error)
{
    const Rd6DpPlan *plan = &cyclic->plan;

    if (!rd6_fdl_await_silence(cyclic->slave.fdl, error))
        return FALSE;
    if (cyclic->search_until_us == 0)
        cyclic->search_until_us = now_us(cyclic) + RD6_MS(RD6_DP_RATE_SEARCH_MS);

    gint64 patience_us = cyclic->search_until_us - now_us(cyclic);
    if (!rd6_dp_recognise(&cyclic->slave, plan, (guint)(MAX(patience_us, 0) / RD6_MS(1)),
                          &cyclic->diagnosis, error))
        return FALSE;

    cyclic->startup.ident =
        plan->has_ident ? plan->ident : rd6_dp_diagnosis_ident(&cyclic->diagnosis);
    cyclic->startup.cfg = plan->cfg;
    if (!cyclic->known) {
        cyclic->prm = plan->prm;
        if (plan->profile->prepare != NULL)
            plan->profile->prepare(plan->profile, &cyclic->diagnosis, &cyclic->prm);
    }
    return TRUE;
}

static gboolean await_proof(Rd6DpCyclic *cyclic, const Rd6Bytes *prm, GError **error)
{
    const Rd6DpProfile *profile = cyclic->plan.profile;
    gint64 until_us = now_us(cyclic) + PROOF_WAIT_US;

    do {
        if (!rd6_dp_cyclic_settle(cyclic, error) || !rd6_dp_cyclic_read_diagnosis(cyclic, 0, error))
            return FALSE;
        if (profile->is_proved(profile, prm, &cyclic->diagnosis, &cyclic->cycle.inputs))
            return TRUE;
    } while (now_us(cyclic) < until_us);

    g_autofree char *inputs = rd6_bytes_text(&cyclic->cycle.inputs);
    g_autofree char *diagnosis = rd6_dp_diagnosis_describe(&cyclic->diagnosis);
    rd6_dp_release(&cyclic->slave, &cyclic->startup, NULL);
    return rd6_fail(error, RD6_ERROR_REFUSED,
                    _("The data of node %u is not laid out as expected, so no command is sent to "
                      "it. Check the model. Its inputs are %s, and its diagnosis is: %s."),
                    cyclic->slave.node, inputs, diagnosis);
}

static gboolean start_with(Rd6DpCyclic *cyclic, const Rd6Bytes *prm, GError **error)
{
    cyclic->running = FALSE;
    cyclic->starts++;
    cyclic->startup.user_prm = rd6_bytes(prm->bytes + RD6_PRM_USER, prm->length - RD6_PRM_USER);
    zero_outputs(cyclic);
    cyclic->running = rd6_dp_start(&cyclic->slave, &cyclic->startup, &cyclic->diagnosis, error) &&
                      await_proof(cyclic, prm, error);
    if (cyclic->running)
        cyclic->prm = *prm;
    return cyclic->running;
}

gboolean rd6_dp_cyclic_start(Rd6DpCyclic *cyclic, GError **error)
{
    Rd6Fdl *fdl = cyclic->slave.fdl;
    g_autoptr(GError) cause = NULL;

    if (cyclic->unfit != NULL || rd6_fdl_get_rival(fdl) != NULL) {
        /* A caller that keeps asking must not spin. */
        return rd6_fdl_listen(fdl, now_us(cyclic) + REFUSED_PAUSE_US, error) &&
               rd6_fail(error, RD6_ERROR_REFUSED, "%s",
                        cyclic->unfit != NULL ? cyclic->unfit->message : rd6_fdl_get_rival(fdl));
    }
    if (cyclic->running)
        return TRUE;
    if (recognise(cyclic, &cause)) {
        /* Once parameters have been sent, the diagnosis no longer tells the former ones. */
        cyclic->known = TRUE;
        if (start_with(cyclic, &cyclic->prm, &cause))
            return TRUE;
    }
    if (cause->code == RD6_ERROR_REFUSED)
        cyclic->unfit = g_error_copy(cause);
    return rd6_fail_with(error, &cause);
}

gboolean rd6_dp_cyclic_change_prm(Rd6DpCyclic *cyclic, const Rd6Bytes *prm, GError **error)
{
    return start_with(cyclic, prm, error);
}

void rd6_dp_cyclic_finish(Rd6DpCyclic *cyclic)
{
    zero_outputs(cyclic);
    if (cyclic->running && exchange(cyclic, TRUE, NULL) && rd6_dp_cyclic_settle(cyclic, NULL))
        rd6_dp_release(&cyclic->slave, &cyclic->startup, NULL);
    cyclic->running = FALSE;
    g_clear_error(&cyclic->unfit);
}
