#include "unit/access.h"

#include "base/i18n.h"
#include "base/number.h"

/* Reads `block` into `values`, or else the commands into `held`. */
static gboolean read_with_retries(Rd6ControlWord *control_word, Rd6Block block, gint64 *values,
                                  Rd6Commands *held, GError **error)
{
    Rd6Channel *channel = control_word->intent->channel;
    const Rd6Snapshot *now = &control_word->intent->status->now;
    gboolean identifying = now->link != RD6_LINK_ONLINE;

    for (guint attempts = 0;;) {
        g_autoptr(GError) cause = NULL;

        if (identifying && rd6_control_word_send_blind(control_word))
            continue;
        if (!identifying && !rd6_control_word_flush(control_word, error))
            return FALSE;

        gboolean done = held != NULL ? rd6_command_block_read(control_word->block, held, &cause)
                                     : rd6_channel_read(channel, block, values, &cause);
        rd6_intent_update(control_word->intent);
        if (done)
            return TRUE;
        if ((!identifying && now->link != RD6_LINK_ONLINE) ||
            !rd6_channel_may_retry(channel, cause, &attempts))
            return rd6_fail_with(error, &cause);
    }
}

gboolean rd6_access_read(Rd6ControlWord *control_word, Rd6Block block, gint64 *values,
                         GError **error)
{
    guint step =
        rd6_bus_get_protocol(control_word->intent->channel->bus)->reads_singly ? 1 : block.count;

    for (guint i = 0; i < block.count; i += step) {
        if (!read_with_retries(control_word, rd6_block_part(block, i, step), values + i, NULL,
                               error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_access_read_number(Rd6ControlWord *control_word, guint number, Rd6Decimal *value,
                                GError **error)
{
    Rd6Location location = {0, number, RD6_TYPE_DECIMAL};

    return read_with_retries(control_word, (Rd6Block){&location, 1}, value, NULL, error);
}

gboolean rd6_access_read_commands(Rd6ControlWord *control_word, Rd6Commands *held, GError **error)
{
    return read_with_retries(control_word, (Rd6Block){0}, NULL, held, error);
}

gboolean rd6_access_read_params(Rd6ControlWord *control_word, GError **error)
{
    Rd6Intent *intent = control_word->intent;
    gint64 values[RD6_MAX_VALUES];

    if (!rd6_status_allows(intent->status, RD6_NEED_PARAMS, error) ||
        !rd6_access_read(control_word, rd6_channel_block(intent->channel, RD6_BLOCK_PARAMETERS),
                         values, error))
        return FALSE;
    rd6_param_store_accept(intent->params, values);
    return TRUE;
}

static gboolean still_in_control(Rd6ControlWord *control_word, GError **error)
{
    Rd6Commands held;

    return !rd6_command_block_exists(control_word->block) ||
           (rd6_access_read_commands(control_word, &held, error) &&
            rd6_control_word_check_held(control_word, &held, error));
}

/* An acknowledgement may be an echo or a late one, so only reading back counts. */
gboolean rd6_access_write(Rd6ControlWord *control_word, Rd6Block block, gint64 value,
                          gboolean *in_doubt, GError **error)
{
    Rd6Intent *intent = control_word->intent;
    gboolean returning = intent->control.returning;

    for (guint attempts = 0;;) {
        g_autoptr(GError) cause = NULL;
        gint64 held = 0;

        if (!rd6_control_word_flush(control_word, error) ||
            (!returning && !rd6_status_allows(intent->status, RD6_NEED_CONTROL, error)))
            return FALSE;
        *in_doubt = TRUE;
        rd6_channel_write(intent->channel, block, &value, RD6_IN_TURN, &cause);
        rd6_intent_update(intent);
        if (!rd6_status_allows(intent->status, RD6_NEED_ONLINE, error) ||
            !rd6_access_read(control_word, block, &held, error))
            return FALSE;
        *in_doubt = FALSE;

        if (held == value)
            return TRUE;
        if (cause != NULL && !returning && rd6_channel_is_in_doubt(intent->channel, cause)) {
            *in_doubt = TRUE;
            return rd6_fail(error, RD6_ERROR_NO_ANSWER, "%s", rd6_channel_doubt_text());
        }
        if (cause == NULL)
            rd6_set_error(
                &cause, RD6_ERROR_REFUSED, _("The unit acknowledged %s for “%s” but holds %s."),
                rd6_integer_text(value).text,
                _(rd6_location_label(intent->status->now.model,
                                     intent->status->now.settings.protocol, block.locations)),
                rd6_integer_text(held).text);
        if (!rd6_channel_may_retry(intent->channel, cause, &attempts))
            return rd6_fail_with(error, &cause);
        if (!returning && !still_in_control(control_word, error))
            return FALSE;
    }
}

static gboolean clear_pc_control(Rd6ControlWord *control_word, GError **error)
{
    gboolean in_doubt;

    if (!rd6_command_block_exists(control_word->block))
        return TRUE;
    if (!control_word->block->bit_unreadable)
        return rd6_access_write(control_word,
                                rd6_command_block_part(control_word->block, RD6_COMMAND_PC_CONTROL),
                                0, &in_doubt, error);
    if (!rd6_control_word_flush(control_word, error))
        return FALSE;
    rd6_command_block_release(control_word->block, NULL);
    return TRUE;
}

gboolean rd6_access_return_control(Rd6ControlWord *control_word, GError **error)
{
    if (!rd6_control_word_flush(control_word, error))
        return FALSE;

    /* A halt that is asked for during these last frames is served after them. */
    rd6_intent_set_returning(control_word->intent, TRUE);
    if (!clear_pc_control(control_word, error)) {
        rd6_intent_set_returning(control_word->intent, FALSE);
        return FALSE;
    }
    rd6_intent_forget_control(control_word->intent);
    rd6_status_emit(control_word->intent->status, RD6_EVENT_CONTROL_RETURNED, 0, 0, 0);
    return TRUE;
}
