/* Writing and saving the unit's parameters, and setting its zero. */
#include "unit/unit-private.h"

#include "base/i18n.h"
#include "base/number.h"
#include "model/kinematics.h"
#include "unit/access.h"
#include "unit/menu-commands.h"
#include "unit/motion.h"
#include "unit/polling.h"

#define PRESET_WAIT_US RD6_MS(1000)
/* In pulses. A wide position window must not let a preset that was ignored pass. */
#define MAX_PRESET_DRIFT 16
#define ENCODER_STEADY_STEPS 4096 /* in one turn */

static const Rd6Param *param_of(Rd6Unit *unit, Rd6ParamId id)
{
    return rd6_param(unit->status.now.model, id);
}

static Rd6Number value_text(Rd6Unit *unit, Rd6ParamId id)
{
    return rd6_integer_text(unit->status.now.params.value[id]);
}

static Rd6ParamSet listed_as_wrong(const Rd6Snapshot *now)
{
    return rd6_params_from_wrong_list(now->model, now->reading.wrong_list);
}

gboolean rd6_unit_read_params(Rd6Unit *unit, GError **error)
{
    return rd6_access_read_params(&unit->control_word, error);
}

static gboolean check_value(const Rd6Params *held, Rd6ParamId id, gint64 value, GError **error)
{
    Rd6Params after = *held;

    if (!rd6_param_check(id, value, &after, error))
        return FALSE;

    after.value[id] = value;
    Rd6ParamSet broken = rd6_params_invalid(&after) & ~rd6_params_invalid(held);
    if (broken == 0)
        return TRUE;
    Rd6ParamId other = (Rd6ParamId)g_bit_nth_lsf(broken, -1);
    return rd6_param_check(other, after.value[other], &after, error);
}

static gboolean write_value(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                            GError **error)
{
    Rd6Block block = rd6_block_part(rd6_channel_block(&unit->channel, RD6_BLOCK_PARAMETERS), id, 1);

    if (rd6_model_can(unit->status.now.model, RD6_CAN_SAVE, NULL))
        rd6_param_store_touch(&unit->params, RD6_PARAM_BIT(id));
    if (!rd6_access_write(&unit->control_word, block, value, in_doubt, error)) {
        if (*in_doubt)
            rd6_channel_require_identification(&unit->channel);
        return FALSE;
    }
    rd6_param_store_set(&unit->params, id, value);
    rd6_tracker_replan(&unit->tracker);
    return TRUE;
}

static gboolean read_whole(Rd6Unit *unit, GError **error)
{
    rd6_readings_ask_for_whole(&unit->readings);
    return rd6_polling_read(&unit->identifier, error);
}

gboolean rd6_unit_check_wrong_params(Rd6Unit *unit, Rd6ParamSet ignored, GError **error)
{
    if (!read_whole(unit, error))
        return FALSE;

    Rd6ParamSet wrong = listed_as_wrong(&unit->status.now);
    if (wrong == 0)
        rd6_edge_clear_own_alarms(&unit->edges);
    if ((wrong & ~ignored) == 0)
        return TRUE;

    Rd6ParamId id = (Rd6ParamId)g_bit_nth_lsf(wrong & ~ignored, -1);
    return rd6_fail(error, RD6_ERROR_ALARM,
                    _("The unit reports %s=%s as wrong. Correct the value, then reset the alarm."),
                    param_of(unit, id)->key, value_text(unit, id).text);
}

/* Not every parameter has a bit in the list, so the alarm alone counts too. */
static gboolean objects_to(const Rd6Snapshot *now, Rd6ParamId id)
{
    return rd6_params_has(listed_as_wrong(now), id) ||
           (listed_as_wrong(now) == 0 && rd6_model_can(now->model, RD6_CAN_MOVE, NULL) &&
            (now->reading.alarms & RD6_ALARM_MACHINE_DATA));
}

/* The unit's own ranges may be narrower than the guide's. */
static gboolean write_accepted_value(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                                     GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    gboolean had_alarm = (now->reading.alarms & RD6_ALARM_MACHINE_DATA) != 0;
    gboolean was_listed = rd6_params_has(listed_as_wrong(now), id);
    gboolean may_save = param_of(unit, id)->role == RD6_ROLE_PRESET;
    gint64 before = now->params.value[id];

    rd6_own_alarms_expect(&unit->own_alarms,
                          RD6_ALARM_MACHINE_DATA | (may_save ? RD6_ALARM_WATCHDOG : 0),
                          RD6_FLASH_PAUSE_US);
    if (!write_value(unit, id, value, in_doubt, error))
        return FALSE;
    *in_doubt = !read_whole(unit, error);
    if (*in_doubt || was_listed || !objects_to(now, id) || (had_alarm && listed_as_wrong(now) == 0))
        return !*in_doubt;

    gboolean restored = write_value(unit, id, before, in_doubt, error);
    *in_doubt = !restored;
    if (!restored)
        return FALSE;
    rd6_edge_clear_own_alarms(&unit->edges);
    return rd6_fail(
        error, RD6_ERROR_REFUSED,
        _("The unit reports %s=%s as wrong, so it was set back to %s. Try another value."),
        param_of(unit, id)->key, rd6_integer_text(value).text, rd6_integer_text(before).text);
}

/* In new coordinates an old target is another place, to which the unit might go. */
static gboolean prepare_new_coordinates(Rd6Unit *unit, GError **error)
{
    if (!rd6_model_can(unit->status.now.model, RD6_CAN_MOVE, NULL))
        return TRUE;
    if (!rd6_motion_withdraw_target(unit, error) ||
        !rd6_polling_require(&unit->identifier, RD6_NEED_STANDSTILL, error))
        return FALSE;
    rd6_tracker_change_coordinates(&unit->tracker);
    return TRUE;
}

static void begin_zero_change(Rd6Unit *unit, Rd6ParamId id, gint64 value)
{
    Rd6Params expected = unit->status.now.params;

    expected.value[id] = value;
    rd6_recognizer_begin_write(&unit->recognizer, &expected);
}

static gboolean write_moving_zero(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                                  GError **error)
{
    if (!prepare_new_coordinates(unit, error))
        return FALSE;
    begin_zero_change(unit, id, value);

    gboolean written = write_accepted_value(unit, id, value, in_doubt, error);
    /* The unit may have converted other values to a new scaling. */
    if (written)
        *in_doubt = !rd6_unit_read_params(unit, error);
    rd6_recognizer_end_write(&unit->recognizer, RD6_ZERO_AS_SEEN, !*in_doubt);
    return written && !*in_doubt;
}

gboolean rd6_unit_write_param(Rd6Unit *unit, Rd6ParamId id, gint64 value, gboolean *in_doubt,
                              GError **error)
{
    gboolean moves_zero = (param_of(unit, id)->flags & RD6_PARAM_MOVES_ZERO) != 0;
    gboolean unused;

    if (in_doubt == NULL)
        in_doubt = &unused;
    *in_doubt = FALSE;
    if (param_of(unit, id)->flags & RD6_PARAM_IS_ACTION)
        return rd6_fail(error, RD6_ERROR_INVALID, _("%s must be set separately."),
                        param_of(unit, id)->key);
    if (unit->status.now.model->menus != NULL)
        return rd6_menu_commands_write(unit, id, value, in_doubt, error);
    if (param_of(unit, id)->role == RD6_ROLE_PRESET)
        return rd6_fail(
            error, RD6_ERROR_INVALID,
            _("The preset sets the zero of the axis, so it must be written separately."));
    if (!rd6_polling_require(&unit->identifier, moves_zero ? RD6_NEED_STANDSTILL : RD6_NEED_CONTROL,
                             error) ||
        !check_value(&unit->status.now.params, id, value, error))
        return FALSE;
    return moves_zero ? write_moving_zero(unit, id, value, in_doubt, error)
                      : write_accepted_value(unit, id, value, in_doubt, error);
}

static gboolean write_together(Rd6Unit *unit, const Rd6Params *wanted, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    Rd6Block block = rd6_block_part(rd6_channel_block(&unit->channel, RD6_BLOCK_PARAMETERS), 0,
                                    g_bit_storage(rd6_params_settings(now->model)));
    g_autoptr(GError) cause = NULL;
    guint attempts = 0;

    do {
        g_clear_error(&cause);
        rd6_intent_update(&unit->intent);
    } while (!rd6_channel_write(&unit->channel, block, wanted->value, RD6_IN_TURN, &cause) &&
             cause->code != RD6_ERROR_REFUSED &&
             rd6_channel_may_retry(&unit->channel, cause, &attempts));
    if (cause != NULL) {
        rd6_channel_require_identification(&unit->channel);
        return rd6_fail_with(error, &cause);
    }
    for (Rd6ParamId id = 0; id < block.count; id++)
        rd6_param_store_set(&unit->params, id, wanted->value[id]);
    return rd6_unit_read_params(unit, error) && rd6_polling_read(&unit->identifier, error);
}

gboolean rd6_unit_write_settings(Rd6Unit *unit, const Rd6Params *wanted, GError **error)
{
    if (!rd6_polling_require(&unit->identifier, RD6_NEED_STANDSTILL, error))
        return FALSE;

    /* An encoder's total moves its zero too, and is in no fingerprint. */
    gboolean moves_zero = (rd6_params_differences(wanted, &unit->status.now.params) &
                           rd6_params_with_flag(wanted->model, RD6_PARAM_MOVES_ZERO)) != 0;
    rd6_recognizer_begin_write(&unit->recognizer, wanted);

    gboolean written = write_together(unit, wanted, error);
    rd6_recognizer_end_write(&unit->recognizer, moves_zero ? RD6_ZERO_LOST : RD6_ZERO_AS_SEEN,
                             written);
    return written;
}

/* A unit that pauses to write its flash could not be stopped meanwhile. */
static gboolean may_write_flash(Rd6Unit *unit, Rd6Abilities ability, GError **error)
{
    return rd6_model_can(unit->status.now.model, ability, error) &&
           rd6_polling_require(&unit->identifier, RD6_NEED_STANDSTILL, error);
}

/* Each of these commands may write the flash, and change what the unit holds. A unit that is deaf
 * meanwhile may trip its own watchdog. */
static gboolean pulse_and_read(Rd6Unit *unit, guint bit, Rd6Effect effect, GError **error)
{
    rd6_channel_expect_flash_pause(&unit->channel);
    rd6_own_alarms_expect(&unit->own_alarms, RD6_ALARM_WATCHDOG, RD6_FLASH_PAUSE_US);
    if ((rd6_command_block_exists(&unit->command_block) &&
         !rd6_edge_pulse(&unit->edges, bit, effect, error)) ||
        !rd6_unit_read_params(unit, error)) {
        rd6_channel_require_identification(&unit->channel);
        return FALSE;
    }
    if (!rd6_polling_require(&unit->identifier, RD6_NEED_CONTROL, error))
        return FALSE;
    rd6_edge_clear_own_alarms(&unit->edges);
    return TRUE;
}

gboolean rd6_unit_save_params(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;

    if (!may_write_flash(unit, RD6_CAN_SAVE, error) ||
        !rd6_unit_check_wrong_params(unit, 0, error) ||
        !pulse_and_read(unit, RD6_CONTROL_SAVE, NULL, error))
        return FALSE;
    if (now->reading.alarms & RD6_ALARM_FLASH)
        return rd6_snapshot_fail_with_alarms(now, RD6_ALARM_FLASH, error);
    rd6_param_store_forget_writes(&unit->params);
    rd6_recognizer_note_save(&unit->recognizer);
    rd6_status_emit(&unit->status, RD6_EVENT_SAVED, 0, 0, 0);
    return TRUE;
}

static Rd6ParamSet differences_from_defaults(const Rd6Snapshot *now)
{
    Rd6Params factory = rd6_params_factory(now->model);

    return rd6_params_differences(&now->params, &factory) & rd6_params_settings(now->model);
}

static gboolean holds_defaults(Rd6Tracker *tracker)
{
    return differences_from_defaults(&tracker->status->now) == 0;
}

/* The guide says both that defaults and the preset are saved by themselves and that they are not,
 * so they count as unsaved until Save. */
gboolean rd6_unit_load_defaults(Rd6Unit *unit, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    Rd6Params factory = rd6_params_factory(now->model);

    if (!may_write_flash(unit, RD6_CAN_LOAD_DEFAULTS, error) ||
        !prepare_new_coordinates(unit, error))
        return FALSE;
    rd6_param_store_touch(&unit->params,
                          rd6_params_all(now->model) &
                              ~rd6_params_with_flag(now->model, RD6_PARAM_IS_READ_ONLY));
    rd6_recognizer_begin_write(&unit->recognizer, &factory);

    gboolean loaded = pulse_and_read(unit, RD6_CONTROL_DEFAULTS, holds_defaults, error);
    rd6_recognizer_end_write(&unit->recognizer, RD6_ZERO_LOST, loaded);
    if (!loaded)
        return FALSE;
    if (differences_from_defaults(now) != 0) {
        Rd6ParamId id = (Rd6ParamId)g_bit_nth_lsf(differences_from_defaults(now), -1);
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit did not load the defaults: %s is %s, and its default is %s. "
                          "Write the values that you need, or restore a backup."),
                        param_of(unit, id)->key, value_text(unit, id).text,
                        rd6_integer_text(param_of(unit, id)->factory).text);
    }
    rd6_status_emit(&unit->status, RD6_EVENT_DEFAULTS, 0, 0, 0);
    return TRUE;
}

static gboolean is_at_preset(Rd6Tracker *tracker)
{
    const Rd6Snapshot *now = &tracker->status->now;

    gint64 miss = now->reading.position - rd6_params_get(&now->params, RD6_ROLE_PRESET);

    /* Nothing holds an encoder's shaft, and its finest steps are never still. */
    if (!rd6_model_can(now->model, RD6_CAN_MOVE, NULL))
        return ABS(rd6_params_shortest_way(&now->params, miss)) <=
               1 + rd6_params_get(&now->params, RD6_ROLE_SCALING) / ENCODER_STEADY_STEPS;
    return ABS(miss) <= MIN(rd6_arrival_tolerance(&now->params), MAX_PRESET_DRIFT) + 1;
}

static gboolean wait_for_position(Rd6Unit *unit, gint64 value, GError **error)
{
    gint64 deadline_us = rd6_status_now_us(&unit->status) + PRESET_WAIT_US;

    while (!is_at_preset(&unit->tracker)) {
        if (rd6_status_now_us(&unit->status) >= deadline_us) {
            return rd6_fail(
                error, RD6_ERROR_REFUSED, _("The position reads %s, not %s."),
                rd6_snapshot_brief(&unit->status.now, unit->status.now.reading.position).text,
                rd6_snapshot_brief(&unit->status.now, value).text);
        }
        if (!rd6_polling_read(&unit->identifier, error))
            return FALSE;
    }
    return TRUE;
}

gboolean rd6_unit_set_preset(Rd6Unit *unit, gint64 value, GError **error)
{
    const Rd6Snapshot *now = &unit->status.now;
    Rd6ParamId id = rd6_param_id(now->model, RD6_ROLE_PRESET);
    g_autoptr(GError) cause = NULL;
    gboolean in_doubt = FALSE;

    if (!may_write_flash(unit, RD6_CAN_PRESET, error) ||
        !check_value(&now->params, id, value, error) || !prepare_new_coordinates(unit, error))
        return FALSE;

    gint32 before = now->reading.position;
    begin_zero_change(unit, id, value);
    rd6_channel_expect_flash_pause(&unit->channel);
    gboolean written = write_accepted_value(unit, id, value, &in_doubt, &cause);
    if (written && pulse_and_read(unit, RD6_CONTROL_PRESET, is_at_preset, &cause) &&
        wait_for_position(unit, value, &cause)) {
        rd6_tracker_change_coordinates(&unit->tracker);
        rd6_recognizer_end_write(&unit->recognizer, RD6_ZERO_SET, TRUE);
        rd6_status_emit(&unit->status, RD6_EVENT_PRESET, 0, before, value);
        return TRUE;
    }
    gboolean untouched = !written && !in_doubt;
    rd6_recognizer_end_write(&unit->recognizer, untouched ? RD6_ZERO_AS_SEEN : RD6_ZERO_LOST,
                             untouched);
    if (untouched)
        return rd6_fail_with(error, &cause);
    return rd6_fail(error, (Rd6Error)cause->code,
                    _("Setting the preset did not finish, so the zero and the limit switches may "
                      "be wrong. Set it again before you move. %s"),
                    cause->message);
}
