#include "parameters/apply.h"

#include "base/error.h"
#include "base/i18n.h"

Rd6Need rd6_change_need(const Rd6Model *model, Rd6ParamSet keys, Rd6ApplyFlags flags)
{
    return rd6_params_move_zero(model, keys) || (flags & RD6_APPLY_SAVE) || model->menus != NULL
               ? RD6_NEED_STANDSTILL
               : RD6_NEED_CONTROL;
}

gboolean rd6_applied_needs_preset(const Rd6Applied *applied)
{
    Rd6ParamSet touched = applied->written | applied->in_doubt;

    return touched != 0 && rd6_params_move_zero(applied->before.model, touched) &&
           !(applied->written & rd6_params_with_role(applied->before.model, RD6_ROLE_PRESET));
}

Rd6ParamChange rd6_applied_undo(const Rd6Applied *applied)
{
    Rd6ParamSet touched = applied->written | applied->in_doubt;

    return (Rd6ParamChange){touched != 0 ? touched & rd6_params_settings(applied->before.model) : 0,
                            applied->before};
}

static gboolean write_one(Rd6Unit *unit, Rd6ParamId id, Rd6Applied *applied, GError **error)
{
    gint64 value = applied->wanted.value[id];
    gboolean is_preset = rd6_param(applied->wanted.model, id)->role == RD6_ROLE_PRESET;
    gboolean in_doubt = is_preset;
    gboolean done = is_preset ? rd6_unit_set_preset(unit, value, error)
                              : rd6_unit_write_param(unit, id, value, &in_doubt, error);

    if (done)
        applied->written |= RD6_PARAM_BIT(id);
    else if (in_doubt)
        applied->in_doubt |= RD6_PARAM_BIT(id);
    applied->not_written &= ~(applied->written | applied->in_doubt);
    return done;
}

static gboolean write_differences(Rd6Unit *unit, const Rd6ParamChange *change, Rd6Applied *applied,
                                  GError **error)
{
    Rd6ParamId order[RD6_MAX_PARAMS];
    guint count = rd6_change_order(change, &rd6_unit_get_snapshot(unit)->params, order);

    if (count > 0 && applied->wanted.model->writes_together) {
        Rd6ParamSet keys = applied->not_written & rd6_params_settings(applied->wanted.model);
        gboolean done = rd6_unit_write_settings(unit, &applied->wanted, error);

        *(done ? &applied->written : &applied->in_doubt) |= keys;
        applied->not_written &= ~keys;
        return done;
    }
    for (guint i = 0; i < count; i++) {
        if (!write_one(unit, order[i], applied, error))
            return FALSE;
    }
    return count == 0 || rd6_unit_read_params(unit, error);
}

static gboolean check_held(Rd6Unit *unit, const Rd6ParamChange *change, Rd6Applied *applied,
                           GError **error)
{
    const Rd6Params *held = &rd6_unit_get_snapshot(unit)->params;
    Rd6ParamSet lost = rd6_change_differences(change, held);

    if (lost == 0)
        return TRUE;
    applied->written &= ~lost;
    applied->not_written |= lost;

    g_autofree char *list = rd6_params_list(lost, held);
    return rd6_fail(error, RD6_ERROR_REFUSED,
                    _("The unit does not keep the values that were written. It holds %s."), list);
}

static gboolean write_all(Rd6Unit *unit, const Rd6ParamChange *change, Rd6Applied *applied,
                          GError **error)
{
    Rd6ParamSet wrong_before = rd6_snapshot_wrong_params(rd6_unit_get_snapshot(unit));
    Rd6ParamId preset = rd6_param_id(applied->wanted.model, RD6_ROLE_PRESET);

    /* A unit may convert the deltas when its scaling changes. The second round puts that right. */
    for (int round = 0; round < 2; round++) {
        if (!write_differences(unit, change, applied, error))
            return FALSE;
    }
    return (!rd6_params_has(change->keys, preset) || write_one(unit, preset, applied, error)) &&
           check_held(unit, change, applied, error) &&
           rd6_unit_check_wrong_params(unit, wrong_before, error);
}

static gboolean fail_with_outcome(const Rd6Applied *applied, const GError *cause, GError **error)
{
    g_autoptr(GString) text = g_string_new(cause->message);
    g_autofree char *written = rd6_params_list(applied->written, &applied->wanted);
    g_autofree char *in_doubt = rd6_params_list(applied->in_doubt, &applied->wanted);
    g_autofree char *not_written = rd6_params_list(applied->not_written, &applied->wanted);

    if (applied->written != 0)
        g_string_append_printf(g_string_append_c(text, '\n'), _("Written, not saved: %s"), written);
    if (applied->in_doubt != 0) {
        g_string_append_printf(g_string_append_c(text, '\n'),
                               _("Not confirmed (the unit may hold the old or the new value): %s"),
                               in_doubt);
    }
    if (applied->not_written != 0)
        g_string_append_printf(g_string_append_c(text, '\n'), _("Not written: %s"), not_written);
    return rd6_fail(error, (Rd6Error)cause->code, "%s", text->str);
}

gboolean rd6_change_apply(Rd6Unit *unit, const Rd6ParamChange *change, Rd6ApplyFlags flags,
                          Rd6Applied *applied, GError **error)
{
    const Rd6Snapshot *now = rd6_unit_get_snapshot(unit);
    g_autoptr(GError) cause = NULL;
    gboolean read =
        rd6_snapshot_allows(now, RD6_NEED_CONTROL, &cause) && rd6_unit_read_params(unit, &cause);

    *applied = (Rd6Applied){
        .before = now->params,
        .wanted = rd6_change_merge(change, &now->params),
        .not_written = rd6_change_differences(change, &now->params) |
                       (change->keys & rd6_params_with_role(now->model, RD6_ROLE_PRESET)),
    };
    if (read && !rd6_change_check(change, &applied->before, NULL, error))
        return FALSE;

    /* A moving axis must refuse the whole change, not the scaling after the deltas. */
    Rd6Need need = rd6_change_need(now->model, applied->not_written, flags);
    if (!read || (need == RD6_NEED_STANDSTILL && !rd6_unit_check_standstill(unit, &cause)) ||
        !rd6_snapshot_allows(now, need, &cause) || !write_all(unit, change, applied, &cause))
        return fail_with_outcome(applied, cause, error);

    if ((flags & RD6_APPLY_SAVE) && !rd6_unit_save_params(unit, &cause)) {
        g_prefix_error(&cause, "%s ", _("The unit did not confirm saving."));
        return fail_with_outcome(applied, cause, error);
    }
    applied->saved = (flags & RD6_APPLY_SAVE) != 0;
    return TRUE;
}

Rd6ParamSet rd6_snapshot_wrong_params(const Rd6Snapshot *snapshot)
{
    if (!snapshot->has_params)
        return 0;
    return rd6_params_invalid(&snapshot->params) |
           rd6_params_from_wrong_list(snapshot->model, snapshot->reading.wrong_list);
}
