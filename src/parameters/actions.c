#include "parameters/actions.h"

#include "base/error.h"
#include "base/i18n.h"
#include "model/values.h"

#define FIRST_MODE_WITHOUT_MASTER 2

static Rd6Settings settings_after(const Rd6Snapshot *snapshot, Rd6ParamId id, gint64 value)
{
    Rd6Settings settings = snapshot->settings;

    if (rd6_param(snapshot->model, id)->role == RD6_ROLE_NODE)
        settings.node = (guint)value;
    if (rd6_param(snapshot->model, id)->role == RD6_ROLE_BAUD)
        settings.baud = rd6_ansi_rates[value];
    return settings;
}

char *rd6_action_explain(const Rd6Snapshot *snapshot, Rd6ParamId id, gint64 value)
{
    Rd6Settings after = settings_after(snapshot, id, value);

    switch (rd6_param(snapshot->model, id)->role) {
    case RD6_ROLE_NODE:
        return g_strdup_printf(_("The drive gets the node address %s. A PLC that uses the old "
                                 "address no longer reaches it."),
                               rd6_node_text(&after).text);
    case RD6_ROLE_BAUD:
        return g_strdup_printf(_("The drive changes to %u baud. A PLC that uses the old baud rate "
                                 "no longer reaches it."),
                               after.baud);
    case RD6_ROLE_PORT_MODE:
        return g_strdup(value >= FIRST_MODE_WITHOUT_MASTER
                            ? _("After its next reset, the port talks only to another drive, and "
                                "in mode 3 that drive can change the motor's speed. This program "
                                "can then no longer connect. Only the keypad can undo it.")
                            : _("After its next reset, the drive answers only if the cable is "
                                "wired for the new mode: two wires for 0, and four wires for 1."));
    default:
        return g_strdup(_("The present input voltage becomes the full scale, if it is above 2.5 V. "
                          "Below 1.5 V, the full scale returns to 9.8 V. Do not calibrate between "
                          "these voltages. The same voltage then gives another motor speed. No "
                          "backup can restore the old calibration."));
    }
}

/* Another drive's reply may be damaged, since it need not have our settings. */
static gboolean check_address_is_free(Rd6Unit *unit, Rd6Connector *connector,
                                      const Rd6Settings *before, const Rd6Settings *after,
                                      GError **error)
{
    const Rd6LineCounts *counts = &rd6_unit_get_snapshot(unit)->counts;

    rd6_unit_connect(unit, connector, after, NULL);
    gboolean is_taken = counts->received + counts->crc_errors > 0;
    if (!rd6_unit_connect(unit, connector, before, error))
        return FALSE;
    return !is_taken || rd6_fail(error, RD6_ERROR_REFUSED,
                                 _("Another drive already answers at %s. Nothing was written."),
                                 rd6_node_text(after).text);
}

static gboolean find_again(Rd6Unit *unit, Rd6Connector *connector, const Rd6Settings *before,
                           const Rd6Settings *after, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);

    if (rd6_unit_connect(unit, connector, after, NULL) ||
        rd6_unit_connect(unit, connector, before, NULL))
        return TRUE;
    return rd6_fail(error, now->link == RD6_LINK_SILENT ? RD6_ERROR_NO_ANSWER : RD6_ERROR_PORT,
                    _("The new value was sent, but the drive answers at neither the new settings "
                      "nor the old ones. Read 11.23 and 11.25 at its keypad, or scan for it."));
}

static gboolean check_held(Rd6Unit *unit, Rd6ParamId id, gint64 value, GError **error)
{
    const Rd6Model *model = rd6_unit_get_snapshot(unit)->model;
    const Rd6Param *param = rd6_param(model, id);
    Rd6Decimal held = 0;

    if (!rd6_unit_read_number(unit, rd6_param_number(model, id), &held, error))
        return FALSE;
    return rd6_decimal_equal(held, rd6_decimal_make(value, param->decimals)) ||
           rd6_fail(error, RD6_ERROR_REFUSED,
                    _("The drive did not take the new value. It still holds %s=%s."), param->key,
                    rd6_decimal_exact_text(held).text);
}

gboolean rd6_action_run(Rd6Unit *unit, Rd6Connector *connector, Rd6ParamId id, gint64 value,
                        GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    Rd6Settings before = now->settings;
    gboolean acknowledged = FALSE;

    if (!rd6_snapshot_allows(now, RD6_NEED_STANDSTILL, error) ||
        !rd6_param_check(id, value, &now->params, error) ||
        !rd6_param_check_new(id, value, &now->params, error))
        return FALSE;

    Rd6Settings after = settings_after(now, id, value);
    if ((after.node != before.node &&
         !check_address_is_free(unit, connector, &before, &after, error)) ||
        !rd6_unit_send_action(unit, id, value, &acknowledged, error))
        return FALSE;
    if (rd6_param(now->model, id)->role != RD6_ROLE_CALIBRATION)
        return find_again(unit, connector, &before, &after, error) &&
               check_held(unit, id, value, error);

    /* The parameter may clear itself, so reading it back proves nothing. */
    if (!acknowledged)
        return rd6_fail(error, RD6_ERROR_NO_ANSWER,
                        _("The drive did not confirm the calibration, and may or may not have done "
                          "it. Check the analog input, 7.01."));
    return rd6_unit_poll(unit, error);
}

char *rd6_action_describe_outcome(const Rd6Snapshot *snapshot, Rd6ParamId id)
{
    if (rd6_param(snapshot->model, id)->role == RD6_ROLE_CALIBRATION)
        return g_strdup_printf(
            _("The drive has accepted the calibration. The analog input now reads %s %%."),
            rd6_decimal_exact_text(snapshot->reading.value[RD6_QUANTITY_ANALOG_INPUT]).text);
    return g_strdup_printf(_("The value is written. The drive answers at node %s and %u baud."),
                           rd6_node_text(&snapshot->settings).text, snapshot->settings.baud);
}

char *rd6_keypad_advice(const Rd6Snapshot *snapshot, Rd6ParamSet written)
{
    const Rd6Model *model = snapshot->model;
    Rd6ParamSet waiting = written & rd6_params_with_flag(model, RD6_PARAM_NEEDS_RESET);

    if (model->menus == NULL || (written & ~rd6_params_with_role(model, RD6_ROLE_CALIBRATION)) == 0)
        return NULL;

    GString *text = g_string_new(NULL);
    for (Rd6ParamId id = 0; rd6_params_next(waiting, &id); id++) {
        g_string_append_printf(text, _("%s acts only after a reset at the drive's keypad."),
                               rd6_param(model, id)->key);
        g_string_append_c(text, ' ');
    }
    g_string_append(text,
                    snapshot->reading.states & RD6_STATE_AUXILIARY
                        ? _("The drive cannot save on its auxiliary supply. Switch the mains "
                            "on, then save at the keypad, or the change is lost at power-off.")
                        : _("Save at the drive's keypad, or the change is lost at "
                            "power-off."));
    g_string_append_printf(text, " %s",
                           _("A reset or a save can start the motor if a run command is active."));
    return g_string_free(text, FALSE);
}
