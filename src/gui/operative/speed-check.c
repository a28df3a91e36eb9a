#include "gui/operative/speed-check.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/limits.h"
#include "commissioning/speeds.h"
#include "gui/operative/operation.h"
#include "gui/widgets/dialogs.h"

G_DECLARE_FINAL_TYPE(Rd6SpeedCheck, rd6_speed_check, RD6, SPEED_CHECK, GObject)

struct _Rd6SpeedCheck {
    GObject parent_instance;
    Rd6Context *context;
    gint64 accepted; /* the highest speed that the user chose; 0 if none */
    gint64 offered;  /* in the open question; 0 once that is out of date */
    gboolean untried_limits;
    guint unwritten_roles;
};

G_DEFINE_FINAL_TYPE(Rd6SpeedCheck, rd6_speed_check, G_TYPE_OBJECT)

static gboolean ends_the_choice(const Rd6Event *event)
{
    switch (event->kind) {
    case RD6_EVENT_CONNECTED:
    case RD6_EVENT_LINK_LOST:
    case RD6_EVENT_CONTROL_RETURNED:
    case RD6_EVENT_CONTROL_LOST:
    case RD6_EVENT_DEFAULTS:
        return TRUE;
    case RD6_EVENT_PARAMETER:
        return rd6_params_move_zero(event->model, RD6_PARAM_BIT(event->subject));
    default:
        return FALSE;
    }
}

static void on_event(Rd6SpeedCheck *self, const Rd6Event *event)
{
    if (ends_the_choice(event))
        self->accepted = self->offered = 0;
}

static void rd6_speed_check_class_init(Rd6SpeedCheckClass *class)
{
}

static void setup(Rd6SpeedCheck *self)
{
    rd6_signal_connect(rd6_context_get_session(self->context), "event", on_event, self);
}

static void rd6_speed_check_init(Rd6SpeedCheck *self)
{
    rd6_context_request(self, &self->context, G_CALLBACK(setup));
}

static Rd6SpeedCheck *get_check(Rd6Context *context)
{
    return rd6_context_get_page_model(context, rd6_speed_check_get_type());
}

void rd6_speed_check_accept(Rd6Context *context)
{
    get_check(context)->accepted = rd6_top_speed(&rd6_context_get_snapshot(context)->params);
}

void rd6_speed_check_set_untried_limits(Rd6Context *context, gboolean untried)
{
    get_check(context)->untried_limits = untried;
}

void rd6_speed_check_set_unwritten(Rd6Context *context, Rd6ParamRole role, gboolean unwritten)
{
    Rd6SpeedCheck *self = get_check(context);

    self->unwritten_roles = (self->unwritten_roles & ~(1U << role)) | (unwritten ? 1U << role : 0);
}

static const char *explain_for(Rd6Context *context, const Rd6Params *params)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(context);
    const Rd6SpeedCheck *self = get_check(context);

    if (!snapshot->has_params || !rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL) ||
        rd6_top_speed(params) <= MAX(rd6_slow_speed(snapshot, params), self->accepted))
        return NULL;

    const char *reason = rd6_limits_explain_distrust(snapshot);
    if (reason == NULL && self->untried_limits)
        return _("The limit switches have not been tried yet, so they may be wrong.");
    return reason;
}

const char *rd6_speed_check_explain(Rd6Context *context)
{
    return explain_for(context, &rd6_context_get_snapshot(context)->params);
}

static gboolean refuse_unwritten(const Rd6Model *model, Rd6ParamRole role, GError **error)
{
    return rd6_fail(error, RD6_ERROR_REFUSED,
                    _("“%s” is typed but not written. Press Enter in the field to write it."),
                    _(rd6_param(model, rd6_param_id(model, role))->label));
}

gboolean rd6_speed_check_typed(Rd6Context *context, gint64 work_speed, GError **error)
{
    Rd6Params params = rd6_context_get_snapshot(context)->params;

    rd6_params_set(&params, RD6_ROLE_JOG_SPEED, work_speed);
    rd6_params_set(&params, RD6_ROLE_WORK_SPEED, work_speed);
    return explain_for(context, &params) == NULL ||
           refuse_unwritten(params.model, RD6_ROLE_WORK_SPEED, error);
}

static void on_answer(const char *response, gpointer data)
{
    Rd6SpeedCheck *self = data;
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    Rd6ParamChange change = rd6_change_new(snapshot->model);

    if (g_str_equal(response, "fast")) {
        self->accepted = self->offered;
    } else if (g_str_equal(response, "slow") && self->offered != 0) {
        rd6_change_slow_down(&change, snapshot);
        rd6_operation_write(rd6_operation_get(self->context), &change);
    }
}

static void ask(Rd6SpeedCheck *self, const char *reason)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    const Rd6Params *params = &snapshot->params;
    gint64 top = rd6_top_speed(params);
    g_autofree char *fast = rd6_speed_describe(snapshot, top);
    g_autofree char *slow = rd6_speed_describe(snapshot, rd6_slow_speed(snapshot, params));
    g_autofree char *body = g_strdup_printf(
        _("%s The axis can reach %s. It then needs %s to stop.\n\nThe slow speed is %s. It is "
          "written to the unit, but not saved. Nothing moves until you press the button again."),
        reason, fast, rd6_snapshot_format(snapshot, rd6_braking_distance(params, top)).text, slow);
    AdwMessageDialog *dialog = rd6_dialog_name_axis(
        rd6_ask(_("Move Slowly First?"), body, on_answer, self), self->context);

    self->offered = top;
    adw_message_dialog_add_responses(dialog, "fast", _("Run _Fast"), "slow", _("Use _Slow Speed"),
                                     NULL);
    adw_message_dialog_set_response_appearance(dialog, "fast", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "slow", ADW_RESPONSE_SUGGESTED);
}

gboolean rd6_speed_check(Rd6Context *context)
{
    Rd6SpeedCheck *self = get_check(context);
    const Rd6Model *model = rd6_context_get_snapshot(context)->model;
    const char *reason = rd6_speed_check_explain(context);

    if (self->unwritten_roles != 0) {
        Rd6ParamRole role = (Rd6ParamRole)g_bit_nth_lsf(self->unwritten_roles, -1);
        g_autoptr(GError) error = NULL;

        refuse_unwritten(model, role, &error);
        rd6_operation_set_error(rd6_operation_get(context), error);
        return FALSE;
    }
    if (reason != NULL)
        ask(self, reason);
    return reason == NULL;
}
