#include "unit/identifier.h"

#include "base/i18n.h"
#include "unit/access.h"

#define IDLE_US RD6_MS(10)
#define REOPEN_PERIOD_US RD6_MS(300)

typedef struct {
    gboolean has_identity, has_params;
    gint64 time_us;
    gint64 identity_values[RD6_MAX_VALUES], param_values[RD6_MAX_VALUES];
    Rd6Identity identity;
    Rd6Reading reading;
    Rd6Commands commands;
} Survey;

static gboolean survey_device(Rd6Identifier *self, Survey *survey, GError **error)
{
    Rd6Channel *channel = self->control_word->intent->channel;
    const Rd6Model *model = self->status->now.model;
    Rd6Block block = rd6_channel_block(channel, RD6_BLOCK_IDENTITY);

    *survey = (Survey){.identity.model = model};
    survey->has_identity =
        rd6_access_read(self->control_word, block, survey->identity_values, error);
    if (!survey->has_identity)
        return FALSE;
    survey->time_us = channel->sampled_us;
    survey->identity =
        rd6_identity_decode(model, self->status->now.settings.node, block, survey->identity_values);
    rd6_reading_decode(&survey->reading, model, block, survey->identity_values, 0);
    survey->has_params =
        rd6_identity_check_model(&survey->identity, error) &&
        rd6_access_read(self->control_word, rd6_channel_block(channel, RD6_BLOCK_PARAMETERS),
                        survey->param_values, error);
    if (!survey->has_params)
        return FALSE;

    Rd6Params params = rd6_params_decode(model, survey->param_values);
    for (Rd6ParamId id = 0; self->confirmed.model != NULL && id < model->n_params; id++) {
        if (params.value[id] == self->confirmed.value[id])
            params.value[id] = rd6_param(model, id)->factory;
    }
    survey->commands.pc_control = self->status->now.in_control;
    return rd6_identity_check_layout(&params, &survey->reading, error) &&
           (!rd6_command_block_exists(self->control_word->block) || self->status->in_haste ||
            rd6_access_read_commands(self->control_word, &survey->commands, error));
}

/* Whether a program that crashed has left the axis running. Our polls would then feed the very
 * watchdog that is to halt it. */
static gboolean runs_abandoned(Rd6Identifier *self, const Survey *survey)
{
    return !self->control_word->intent->control.held &&
           (survey->commands.pc_control || rd6_command_block_is_shared(&survey->identity)) &&
           (survey->commands.word & RD6_CONTROL_WATCHDOG) &&
           ((survey->reading.states & RD6_STATE_RUNNING) ||
            (survey->commands.word & RD6_CONTROL_JOG));
}

static void explain_misfit(Rd6Identifier *self, const GError *cause)
{
    const Rd6Snapshot *now = &self->status->now;

    if (now->model->menus != NULL) {
        rd6_status_set_problem(self->status,
                               _("The device at node %1$s is not a %2$s, so nothing will be "
                                 "written to it and its values may mean something else. %3$s"),
                               rd6_node_text(&now->settings).text, now->model->name,
                               cause->message);
        return;
    }
    rd6_status_set_problem(
        self->status,
        now->has_params
            /* Translators: %2$s is a model, such as RD6. */
            ? _("The device at node %1$u has the model code of an %2$s, but unexpected values. It "
                "may be a related device that is not an %2$s, so nothing is written to it until "
                "you confirm that it is one. %3$s")
            : _("The device at node %1$u is not an %2$s, so nothing will be written to it and its "
                "values may mean something else. %3$s"),
        now->settings.node, now->model->name, cause->message);
}

/* `misfit` says why the device is not the expected model, or is NULL. */
static void accept(Rd6Identifier *self, const Survey *survey, const GError *misfit)
{
    Rd6Intent *intent = self->control_word->intent;
    Rd6Snapshot *now = &self->status->now;
    gboolean is_back = now->link != RD6_LINK_ONLINE;

    /* The warning about another device goes with that device. */
    if (is_back && intent->control.taken)
        rd6_status_set_fixed_problem(self->status,
                                     N_("The connection was lost and is now restored. Nothing "
                                        "moves until you take PC control again."));
    else if (is_back || !now->fits_model)
        rd6_status_clear_problem(self->status);

    now->fits_model = misfit == NULL;
    now->has_identity = survey->has_identity;
    now->identity = survey->identity;
    now->has_params = survey->has_params;
    if (is_back)
        rd6_recognizer_doubt(intent->params->recognizer);
    if (survey->has_params)
        rd6_param_store_accept(intent->params, survey->param_values);
    else
        rd6_recognizer_observe(intent->params->recognizer);
    /* Only now, so that its event belongs to the axis that answers. */
    rd6_channel_set_online(intent->channel);
    if (misfit != NULL)
        explain_misfit(self, misfit);
    if (survey->has_identity)
        rd6_readings_accept(self->readings, RD6_BLOCK_IDENTITY, survey->identity_values,
                            survey->time_us);
    if (!rd6_intent_reconcile(intent, misfit == NULL ? &survey->commands : NULL))
        rd6_control_word_give_up(self->control_word, &survey->commands);
    /* Whatever that reading has called into doubt was read with it. */
    rd6_channel_identified(intent->channel);
}

gboolean rd6_identifier_identify(Rd6Identifier *self, GError **error)
{
    Rd6Channel *channel = self->control_word->intent->channel;
    const Rd6Snapshot *now = &self->status->now;
    g_autoptr(GError) cause = NULL;
    Survey survey;

    if (survey_device(self, &survey, &cause) && now->link != RD6_LINK_ONLINE &&
        runs_abandoned(self, &survey)) {
        rd6_channel_pause(channel, RD6_WATCHDOG_SILENCE_US);
        survey_device(self, &survey, &cause);
    }
    /* A device that lacks the values is another device. */
    if (cause == NULL || cause->code == RD6_ERROR_WRONG_MODEL ||
        rd6_channel_was_rejected(channel, cause)) {
        accept(self, &survey, cause);
        return TRUE;
    }

    if (now->link == RD6_LINK_SILENT && cause->code != RD6_ERROR_STOPPED)
        rd6_channel_explain_silence(channel, cause);
    if (cause->code == RD6_ERROR_NO_ANSWER && now->link != RD6_LINK_ONLINE)
        return rd6_snapshot_allows(now, RD6_NEED_ONLINE, error);
    return rd6_fail_with(error, &cause);
}

gboolean rd6_identifier_assume_model(Rd6Identifier *self, GError **error)
{
    self->confirmed = self->status->now.params;
    return rd6_identifier_identify(self, error);
}

gboolean rd6_identifier_recover(Rd6Identifier *self, GError **error)
{
    Rd6Intent *intent = self->control_word->intent;
    const Rd6Snapshot *now = &self->status->now;
    gint64 now_us = rd6_status_now_us(self->status);

    if (!rd6_control_word_send_blind(self->control_word)) {
        if (now->link == RD6_LINK_CLOSED ||
            now_us < MAX(intent->silent_until_us, self->reopen_us)) {
            rd6_channel_pause(intent->channel, IDLE_US);
        } else if (!rd6_channel_reopen_port(intent->channel)) {
            self->reopen_us = now_us + REOPEN_PERIOD_US;
        } else if (rd6_bus_is_still_opening(intent->channel->bus)) {
            /* The caller may have other work, such as disconnecting. */
        } else if (rd6_identifier_identify(self, error)) {
            return now->has_identity || rd6_snapshot_allows(now, RD6_NEED_MODEL, error);
        } else {
            /* A network port fails only after it was opened. */
            if (now->link == RD6_LINK_PORT_GONE)
                self->reopen_us = rd6_status_now_us(self->status) + REOPEN_PERIOD_US;
            return FALSE;
        }
    }
    return rd6_snapshot_allows(now, RD6_NEED_ONLINE, error);
}
