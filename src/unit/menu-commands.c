/* Reading a drive's parameters by their numbers, and writing those of its table. */
#include "unit/menu-commands.h"

#include "base/i18n.h"
#include "model/values.h"
#include "unit/access.h"
#include "unit/polling.h"
#include "unit/unit-private.h"

/* A drive needs this long to take up a new address or baud rate. */
#define ACTION_PAUSE_US RD6_MS(20)

gboolean rd6_unit_read_number(Rd6Unit *unit, guint number, Rd6Decimal *value, GError **error)
{
    gboolean read = rd6_model_can(unit->status.now.model, RD6_CAN_BROWSE, error) &&
                    rd6_status_allows(&unit->status, RD6_NEED_ONLINE, error) &&
                    rd6_access_read_number(&unit->control_word, number, value, error);

    rd6_status_publish(&unit->status);
    return read;
}

void rd6_unit_choose_numbers(Rd6Unit *unit, const Rd6Chosen *chosen)
{
    unit->readings.chosen = *chosen;
}

static Rd6Block place_of(Rd6Unit *unit, Rd6ParamId id)
{
    return rd6_block_part(rd6_channel_block(&unit->channel, RD6_BLOCK_PARAMETERS), id, 1);
}

/* Each write follows a reading of its own, since anything may start the drive at any time. It goes
 * out with as many decimals as the drive gave. */
static gboolean prepare_write(Rd6Unit *unit, Rd6ParamId id, gint64 value, Rd6Decimal *exact,
                              GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;

    if (!rd6_status_allows(&unit->status, RD6_NEED_MODEL, error) ||
        !rd6_unit_take_control(unit, error))
        return FALSE;
    rd6_readings_ask_for_whole(&unit->readings);
    if (!rd6_polling_read(&unit->identifier, error) ||
        !rd6_status_allows(&unit->status, RD6_NEED_STANDSTILL, error) ||
        !rd6_param_check(id, value, &now->params, error) ||
        !rd6_param_check_new(id, value, &now->params, error))
        return FALSE;

    Rd6Params after = now->params;
    after.value[id] = value;
    *exact = rd6_params_exact(&after, id);
    return TRUE;
}

gboolean rd6_menu_commands_write(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                                 GError **error)
{
    for (guint attempts = 0;;) {
        g_autoptr(GError) cause = NULL;
        Rd6Decimal exact = 0, held = 0;

        if (!prepare_write(unit, id, value, &exact, error))
            return FALSE;
        rd6_channel_write(&unit->channel, place_of(unit, id), &exact, RD6_IN_TURN, &cause);
        gboolean may_retry =
            cause == NULL || rd6_channel_may_retry(&unit->channel, cause, &attempts);

        /* ACK and NAK have no check, so only reading back counts. */
        *in_doubt = !rd6_access_read(&unit->control_word, place_of(unit, id), &held, error);
        if (*in_doubt) {
            rd6_channel_require_identification(&unit->channel);
            return FALSE;
        }
        if (rd6_decimal_equal(held, exact)) {
            rd6_param_store_set(&unit->params, id, value);
            return TRUE;
        }
        *in_doubt = cause != NULL && rd6_channel_is_in_doubt(&unit->channel, cause);
        if (*in_doubt)
            return rd6_fail(error, RD6_ERROR_NO_ANSWER, "%s", rd6_channel_doubt_text());
        if (cause == NULL) {
            rd6_set_error(
                &cause, RD6_ERROR_REFUSED, _("The unit acknowledged %s for “%s” but holds %s."),
                rd6_decimal_exact_text(exact).text, rd6_param(unit->status.now.model, id)->key,
                rd6_decimal_exact_text(held).text);
            may_retry = rd6_channel_may_retry(&unit->channel, cause, &attempts);
        }
        if (!may_retry)
            return rd6_fail_with(error, &cause);
    }
}

gboolean rd6_unit_send_action(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *acknowledged,
                              GError **error)
{
    g_autoptr(GError) cause = NULL;
    Rd6Decimal exact = 0;

    g_return_val_if_fail(rd6_param(unit->status.now.model, id)->flags & RD6_PARAM_IS_ACTION, FALSE);
    if (!prepare_write(unit, id, value, &exact, error))
        return FALSE;
    *acknowledged =
        rd6_channel_write(&unit->channel, place_of(unit, id), &exact, RD6_IN_TURN, &cause);
    if (cause != NULL && cause->code != RD6_ERROR_NO_ANSWER)
        return rd6_fail_with(error, &cause);
    if (*acknowledged)
        rd6_status_emit(&unit->status, RD6_EVENT_PARAMETER, id, unit->status.now.params.value[id],
                        value);
    rd6_channel_pause(&unit->channel, ACTION_PAUSE_US);
    rd6_channel_require_identification(&unit->channel);
    return TRUE;
}
