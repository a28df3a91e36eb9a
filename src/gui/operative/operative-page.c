/* The page "Operative Mode": the target and Start, and the advice on what to do next, among the
 * parts that have files of their own. */
#include "base/error.h"
#include "base/i18n.h"
#include "gui/feature.h"
#include "gui/keys.h"
#include "gui/operative/bit-lights.h"
#include "gui/operative/fold-layout.h"
#include "gui/operative/jog-pad.h"
#include "gui/operative/operation.h"
#include "gui/operative/readings.h"
#include "gui/operative/ready-steps.h"
#include "gui/operative/speed-check.h"
#include "gui/operative/travel-bar.h"
#include "gui/page.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "gui/widgets/notice.h"
#include "gui/widgets/position-entry.h"

G_DECLARE_FINAL_TYPE(Rd6OperativePage, rd6_operative_page, RD6, OPERATIVE_PAGE, Rd6Page)

struct _Rd6OperativePage {
    Rd6Page parent_instance;
    Rd6Context *context;
    Rd6ReadySteps *steps;
    GtkWidget *fold;
    GtkWidget *motion_card;
    Rd6TravelBar *travel_bar;
    GtkLabel *limit_negative;
    GtkLabel *limit_positive;
    GtkCheckButton *release_torque;
    Rd6PositionEntry *target;
    GtkButton *start;
    Rd6Readings *readings;
    Rd6Notice *guidance;
    GtkProgressBar *activity;
    Rd6BitLights *lights;

    gboolean is_axis; /* otherwise the page only shows readings */
    gboolean updating;
    gint64 proposed_target; /* while the user is asked about it */
};

RD6_DEFINE_TEMPLATE_WIDGET(Rd6OperativePage, rd6_operative_page, RD6_TYPE_PAGE)

static void show_limit(Rd6OperativePage *self, GtkLabel *label, guint state, gint64 pulses)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    Rd6Scale scale = rd6_context_get_scale(self->context);
    g_autofree char *text =
        g_strdup_printf("%s: %s %s", _(rd6_bit_by_mask(snapshot->model->states, state)->label),
                        rd6_scale_text(scale, pulses).text, rd6_length_unit_symbol(scale.unit));

    rd6_label_set(label, snapshot->has_params ? text : "");
}

static gboolean can_retarget(const Rd6Snapshot *snapshot)
{
    return snapshot->motion == RD6_MOTION_MOVE && !snapshot->in_sequence;
}

static void show_controls(Rd6OperativePage *self, const Rd6Snapshot *snapshot)
{
    const Rd6OperationState *state = rd6_operation_get_state(rd6_operation_get(self->context));
    gboolean retarget = can_retarget(snapshot);
    g_autoptr(GError) obstacle = NULL;

    rd6_button_set_label(self->start, retarget ? _("Redirect…") : _("Start"));
    gboolean enabled =
        rd6_snapshot_allows(snapshot, retarget ? RD6_NEED_CONTROL : RD6_NEED_READY, &obstacle) &&
        rd6_snapshot_check_zero(snapshot, &obstacle);
    rd6_control_set_reason(self->start, enabled ? NULL : obstacle->message);
    rd6_widget_set_class(self->start, "suggested-action", enabled && !retarget);
    rd6_control_needs(self->release_torque, snapshot,
                      snapshot->in_sequence ? RD6_NEED_STANDSTILL : RD6_NEED_CONTROL);

    self->updating = TRUE;
    if (state->calls_pending == 0)
        gtk_check_button_set_active(self->release_torque, snapshot->torque_released);
    self->updating = FALSE;
}

static char *describe_steps(Rd6OperativePage *self, const Rd6Snapshot *snapshot)
{
    g_autofree char *length = rd6_scale_describe(
        rd6_context_get_scale(self->context), rd6_params_get(&snapshot->params, RD6_ROLE_JOG_STEP));

    return g_strdup_printf(_("Ready. Each press of Jog − or Jog + moves the axis by %s."), length);
}

static char *describe_move(Rd6OperativePage *self, const Rd6Snapshot *snapshot)
{
    g_autofree char *target =
        rd6_scale_describe(rd6_context_get_scale(self->context), snapshot->target);

    return g_strdup_printf(_("Moving to %s."), target);
}

/* What the unit is doing or the user can do next, when nothing is wrong. */
static char *describe_next_step(Rd6OperativePage *self, const Rd6Snapshot *snapshot)
{
    double fraction = 0;
    const char *activity = rd6_context_get_activity(self->context, &fraction);
    const char *claim = rd6_workspace_get_port_claim(rd6_context_get_workspace(self->context));

    if (activity != NULL || claim != NULL)
        return g_strdup(activity != NULL ? activity : claim);
    if (snapshot->link == RD6_LINK_CLOSED)
        return g_strdup(_("No unit is connected. Go to Serial Configuration to connect a unit or "
                          "to start the demo."));
    if (snapshot->link != RD6_LINK_ONLINE || !self->is_axis)
        return g_strdup("");
    if (!snapshot->in_control)
        return g_strdup(
            _("You are watching only. To move the axis, follow the three steps above."));
    if (snapshot->emergency_held)
        return rd6_alarms_explain(snapshot->model->alarms, RD6_ALARM_EMERGENCY);
    if (snapshot->reading.alarms != 0)
        return g_strdup(_("The emergency is released. Reset the alarm to make the unit ready."));
    if (snapshot->in_sequence)
        return g_strdup(_("A program, a recipe or a test move is running."));
    if (snapshot->motion == RD6_MOTION_MOVE)
        return describe_move(self, snapshot);
    if (rd6_operation_get_state(rd6_operation_get(self->context))->jog_by_steps)
        return describe_steps(self, snapshot);
    return g_strdup(_("Ready. Hold Jog − or Jog +, or enter a target and press Start."));
}

static void append_line(GString *text, const char *line)
{
    if (*line != '\0')
        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
}

static void show_guidance(Rd6OperativePage *self, const Rd6Snapshot *snapshot)
{
    const GError *error = rd6_operation_get_state(rd6_operation_get(self->context))->error;
    gboolean online = snapshot->link == RD6_LINK_ONLINE;
    guint routine = self->is_axis ? RD6_ALARM_EMERGENCY : 0; /* see describe_next_step() */
    g_autofree char *problem = rd6_context_describe_problem(self->context);
    g_autoptr(GString) text = g_string_new(problem);

    if (online && snapshot->fits_model && (snapshot->reading.alarms & ~routine)) {
        g_autofree char *alarms =
            rd6_alarms_explain(snapshot->model->alarms, snapshot->reading.alarms);
        append_line(text, alarms);
    }
    if (error != NULL)
        append_line(text, error->message);
    else if (online && snapshot->stalled)
        append_line(text, _("The axis stalled before it reached its target. Look for a jam before "
                            "you move it again."));

    Rd6NoticeKind kind = text->len > 0 ? RD6_NOTICE_ERROR : RD6_NOTICE_INFO;
    g_autofree char *next_step = describe_next_step(self, snapshot);
    if (kind == RD6_NOTICE_INFO)
        append_line(text, next_step);
    const char *distrust = rd6_speed_check_explain(self->context);
    if (kind == RD6_NOTICE_INFO && distrust != NULL && !snapshot->axis.needs_preset &&
        rd6_snapshot_allows(snapshot, RD6_NEED_READY, NULL)) {
        g_string_append_printf(text, " %s %s", distrust, _("See the Commissioning page."));
        kind = RD6_NOTICE_WARNING;
    }
    if (online && snapshot->fits_model && snapshot->axis.needs_preset) {
        append_line(text,
                    self->is_axis
                        ? _("The zero is no longer valid. Set it again on the Commissioning page.")
                        : _("The zero is no longer valid. Set it again on the Parameters page."));
        kind = MAX(kind, RD6_NOTICE_WARNING);
    }
    rd6_notice_show(self->guidance, kind, text->str);
}

static void show_activity(Rd6OperativePage *self)
{
    double fraction = 0;
    const char *text = rd6_context_get_activity(self->context, &fraction);

    gtk_widget_set_visible(GTK_WIDGET(self->activity), text != NULL && fraction >= 0);
    if (text != NULL)
        gtk_progress_bar_set_fraction(self->activity, fraction);
}

static void show_motion(Rd6OperativePage *self, const Rd6Snapshot *snapshot)
{
    Rd6Limits limits = rd6_params_limits(&snapshot->params);

    rd6_ready_steps_update(self->steps, snapshot);
    rd6_travel_bar_update(self->travel_bar, snapshot);
    show_limit(self, self->limit_negative, RD6_STATE_LIMIT_NEGATIVE, limits.negative);
    show_limit(self, self->limit_positive, RD6_STATE_LIMIT_POSITIVE, limits.positive);
    show_controls(self, snapshot);
}

static void rd6_operative_page_update(Rd6Page *page, const Rd6Snapshot *snapshot)
{
    Rd6OperativePage *self = RD6_OPERATIVE_PAGE(page);

    if (self->is_axis)
        show_motion(self, snapshot);
    rd6_readings_update(self->readings, snapshot);
    show_guidance(self, snapshot);
    show_activity(self);
    rd6_bit_lights_update(self->lights, snapshot);
}

static gboolean read_target(Rd6OperativePage *self, gint64 *target)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    g_autoptr(GError) error = NULL;

    if (gtk_entry_get_text_length(rd6_position_entry_get_entry(self->target)) == 0)
        rd6_set_error(&error, RD6_ERROR_INVALID, _("Enter a target first."));
    else if (rd6_position_entry_get_pulses(self->target, target, &error) && snapshot->has_params)
        rd6_snapshot_check_target(snapshot, *target, &error);
    if (error == NULL)
        return TRUE;
    rd6_position_entry_mark_wrong(self->target);
    gtk_widget_grab_focus(GTK_WIDGET(self->target));
    rd6_operation_set_error(rd6_operation_get(self->context), error);
    return FALSE;
}

static void on_retarget_accepted(Rd6OperativePage *self)
{
    rd6_operation_retarget(rd6_operation_get(self->context), self->proposed_target);
}

static void ask_to_retarget(Rd6OperativePage *self, gint64 old_target, gint64 new_target)
{
    Rd6Scale scale = rd6_context_get_scale(self->context);
    g_autofree char *old_text = rd6_scale_describe(scale, old_target);
    g_autofree char *new_text = rd6_scale_describe(scale, new_target);
    g_autofree char *body =
        g_strdup_printf(_("The axis is moving to %s. It will move to %s instead, without stopping "
                          "first. It may reverse its direction."),
                        old_text, new_text);

    self->proposed_target = new_target;
    AdwMessageDialog *dialog =
        rd6_confirm_on_axis(self->context, _("Change the Target During the Move?"), body,
                            _("_Redirect"), TRUE, NULL, NULL);
    rd6_signal_connect(dialog, "response::accept", on_retarget_accepted, self);
}

static void on_start(Rd6OperativePage *self)
{
    const Rd6Snapshot *snapshot = rd6_context_get_snapshot(self->context);
    gint64 target = 0;

    if (!read_target(self, &target))
        return;
    if (can_retarget(snapshot) && target != snapshot->target)
        ask_to_retarget(self, snapshot->target, target);
    else if (!can_retarget(snapshot) && rd6_speed_check(self->context))
        rd6_operation_move(rd6_operation_get(self->context), target);
}

/* Enter confirms the number, as in Lika's program, and moves nothing. */
static void on_target_entered(Rd6OperativePage *self)
{
    gint64 target = 0;

    if (read_target(self, &target))
        gtk_widget_grab_focus(GTK_WIDGET(self->start));
}

static void on_target_changed(Rd6OperativePage *self)
{
    gint64 target = 0;
    gboolean valid = rd6_position_entry_get_pulses(self->target, &target, NULL);

    rd6_operation_set_target(rd6_operation_get(self->context), valid, target);
}

static void on_release_torque(Rd6OperativePage *self)
{
    if (!self->updating)
        rd6_operation_set_torque_released(rd6_operation_get(self->context),
                                          gtk_check_button_get_active(self->release_torque));
}

static void rd6_operative_page_class_init(Rd6OperativePageClass *class)
{
    RD6_PAGE_CLASS(class)->update = rd6_operative_page_update;
    RD6_SET_TEMPLATE(class, "operative-page", RD6_TYPE_BIT_LIGHTS, RD6_TYPE_JOG_PAD,
                     RD6_TYPE_READINGS, RD6_TYPE_READY_STEPS, RD6_TYPE_TRAVEL_BAR);
    RD6_BIND_CHILDREN(class, Rd6OperativePage, steps, fold, motion_card, travel_bar, limit_negative,
                      limit_positive, release_torque, target, start, readings, guidance, activity,
                      lights);
    RD6_BIND_CALLBACKS(class, on_start, on_target_entered, on_target_changed, on_release_torque);
}

static void setup(Rd6OperativePage *self)
{
    const Rd6OperationState *state = rd6_operation_get_state(rd6_operation_get(self->context));

    gtk_widget_set_layout_manager(self->fold, rd6_fold_layout_new());
    rd6_keys_ignore_repeats(GTK_WIDGET(self));
    self->is_axis =
        rd6_model_can(rd6_context_get_snapshot(self->context)->model, RD6_CAN_MOVE, NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->steps), self->is_axis);
    gtk_widget_set_visible(self->motion_card, self->is_axis);
    if (state->has_target)
        rd6_position_entry_set_pulses(self->target, state->target);
    rd6_signal_connect(rd6_operation_get(self->context), "changed", rd6_page_update, self);
}

const Rd6Feature rd6_operative_feature = {
    .name = "operative",
    .variant = &rd6_drive_feature,
    .title = N_("Operative Mode"),
    .icon_name = "rd6-operative-symbolic",
    .page_type = rd6_operative_page_get_type,
    .page_model_type = rd6_operation_get_type,
};
