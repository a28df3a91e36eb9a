#include "gui/commissioning/stages.h"

#include "base/error.h"
#include "base/i18n.h"
#include "commissioning/outcome.h"
#include "gui/report/report.h"
#include "gui/widgets/controls.h"
#include "gui/widgets/dialogs.h"
#include "parameters/scaling.h"

#define EXACT_DECIMALS 12

static const double usual_resolution[RD6_N_LENGTH_UNITS] = {
    [RD6_LENGTH_MM] = 0.01, [RD6_LENGTH_INCH] = 0.001, [RD6_LENGTH_DEGREE] = 0.1};

static const Rd6ParamRole running_roles[] = {
    RD6_ROLE_JOG_SPEED,           RD6_ROLE_WORK_SPEED, RD6_ROLE_ACCELERATION, RD6_ROLE_DECELERATION,
    RD6_ROLE_MAX_FOLLOWING_ERROR, RD6_ROLE_WINDOW,     RD6_ROLE_JOG_STEP,
};

static const Rd6Snapshot *get_snapshot(Rd6StageForm *form)
{
    return rd6_context_get_snapshot(rd6_stage_form_get_context(form));
}

static const Rd6CommissioningState *get_state(Rd6StageForm *form)
{
    return rd6_commissioning_get_state(rd6_commissioning_get(rd6_stage_form_get_context(form)));
}

static Rd6Scale get_scale(Rd6StageForm *form)
{
    return rd6_snapshot_scale(get_snapshot(form));
}

static gboolean is_replacing(Rd6StageForm *form)
{
    return get_state(form)->progress.backup.keys != 0;
}

static GtkWidget *new_remark(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "css-classes",
                        (const char *[]){"caption", "figure", NULL}, NULL);
}

/* --- Name and mechanics --- */

static gboolean read_name(Rd6StageForm *form, Rd6StageAction *action, GError **error)
{
    GtkDropDown *units = GTK_DROP_DOWN(rd6_stage_form_get_beside(form, "pitch"));
    double pitch = 0, ratio = 1;

    if (!rd6_axis_label_set_name(&action->label, rd6_stage_form_get_text(form, "name_field"),
                                 error) ||
        !rd6_stage_form_read_decimal(form, "pitch", &pitch, error) ||
        !rd6_gear_ratio_parse(rd6_stage_form_get_text(form, "ratio"), &ratio, error))
        return FALSE;
    action->label.travel_per_turn =
        (Rd6Length){RD6_LENGTH_MM + gtk_drop_down_get_selected(units), pitch / ratio};
    action->values = get_state(form)->backup;
    return TRUE;
}

static void choose_backup(Rd6Context *context)
{
    rd6_commissioning_ask_for_backup(rd6_commissioning_get(context));
}

static void drop_backup(Rd6Context *context)
{
    rd6_commissioning_use_backup(rd6_commissioning_get(context), NULL);
}

static void fill_name(Rd6StageForm *form)
{
    const Rd6CommissioningState *state = get_state(form);
    const Rd6AxisLabel *label = rd6_axis_label_is_empty(&state->backup_label)
                                    ? &get_snapshot(form)->axis.label
                                    : &state->backup_label;
    Rd6Length travel = label->travel_per_turn;
    gboolean known = rd6_travel_is_known(travel);
    GtkWidget *units = gtk_drop_down_new_from_strings(
        (const char *[]){_("Millimetres"), _("Inches"), _("Degrees"), NULL});

    rd6_stage_form_set_text(
        form, state->backup.keys != 0
                  ? _("You are replacing an actuator. The next steps take their values from its "
                      "backup. Check that this is the right axis.")
                  : _("These steps lead from a new unit to the report. You can leave at any time "
                      "and continue later. The name and the mechanics are kept on this computer. "
                      "For a lead screw, the travel per turn is its pitch."));
    gtk_widget_set_halign(units, GTK_ALIGN_START);
    rd6_control_set_name(units, _("Measured in"));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(units), known ? travel.unit - RD6_LENGTH_MM : 0);
    rd6_signal_connect(units, "notify::selected", rd6_stage_form_update, form);
    gtk_editable_set_alignment(
        rd6_stage_form_add_field(form, "name_field", _("Name"), label->name, "", NULL), 0);
    rd6_stage_form_add_field(form, "pitch", _("Travel per turn"),
                             known ? rd6_decimal_text(travel.value, EXACT_DECIMALS).text : "", "",
                             units);
    rd6_stage_form_add_field(form, "ratio", _("Gear ratio"), "1", "",
                             new_remark(_("Turns of the unit's shaft for one turn of the screw, "
                                          "pulley or table, such as 5 or 50:3.")));
    rd6_stage_form_add_action(form, "confirm_name", _("Continue"), RD6_ACTION_NAME, read_name);
    if (state->backup.keys != 0)
        rd6_stage_form_add_button(form, "drop_backup", _("Do Not Use the Backup"), drop_backup);
    rd6_stage_form_add_button(form, "replace", _("Replace an Actuator…"), choose_backup);
}

/* --- Slow speeds, direction and scaling --- */

static void fill_slow(Rd6StageForm *form)
{
    rd6_stage_form_set_text(
        form,
        _("The limit switches do not protect the machine yet, so the axis must move slowly. "
          "This step takes PC control, writes slow speeds and releases the emergency. It also "
          "removes limit switches that do not fit the zero. Nothing moves."));
    rd6_stage_form_add_action(form, "slow_down", _("Write Slow Speeds"), RD6_ACTION_SLOW_DOWN,
                              NULL);
}

static void fill_direction(Rd6StageForm *form)
{
    rd6_stage_form_set_text(form, _("Hold a jog button briefly and watch the machine. Jog + must "
                                    "move the axis in the machine's positive direction."));
    rd6_stage_form_show_jog_pad(form);
    rd6_stage_form_add_action(form, "confirm_direction", _("The Direction Is Right"),
                              RD6_ACTION_CONFIRM_DIRECTION, NULL);
    rd6_stage_form_add_action(form, "reverse", _("Reverse the Direction"), RD6_ACTION_REVERSE,
                              NULL);
}

static gboolean read_resolution(Rd6StageForm *form, Rd6StageAction *action, GError **error)
{
    return rd6_stage_form_read_decimal(form, "resolution", &action->resolution, error);
}

static void fill_scaling(Rd6StageForm *form)
{
    const Rd6Snapshot *snapshot = get_snapshot(form);
    Rd6Scale scale = get_scale(form);
    Rd6ParamId id = rd6_param_id(snapshot->model, RD6_ROLE_SCALING);
    gboolean chosen = rd6_zero_is_set(snapshot) ||
                      snapshot->params.value[id] != rd6_param(snapshot->model, id)->factory;
    double resolution = chosen ? scale.per_pulse : usual_resolution[scale.unit];

    if (is_replacing(form)) {
        rd6_stage_form_set_text(form, _("This step writes the scaling and the other values of the "
                                        "backup. The limit switches and the speeds follow later."));
        rd6_stage_form_add_action(form, "write_scaling", _("Write the Values"), RD6_ACTION_SCALE,
                                  NULL);
        return;
    }
    rd6_stage_form_set_text(form, _("Choose the travel of one pulse, which is what the PLC counts. "
                                    "The other lengths are converted, so they stay the same on the "
                                    "machine."));
    rd6_stage_form_add_field(form, "resolution", _("Resolution"),
                             rd6_decimal_text(resolution, EXACT_DECIMALS).text,
                             rd6_length_unit_symbol(scale.unit), NULL);
    rd6_stage_form_add_action(form, "write_scaling", _("Write the Scaling"), RD6_ACTION_SCALE,
                              read_resolution);
}

/* --- Zero and limits --- */

static gboolean read_position(Rd6StageForm *form, Rd6StageAction *action, GError **error)
{
    return rd6_stage_form_read_pulses(form, "known_position", get_scale(form), &action->position,
                                      error);
}

static void offer_to_remove_limits(Rd6StageForm *form)
{
    if (!rd6_limits_equal(rd6_limits_of(&get_snapshot(form)->params), RD6_NO_LIMITS))
        rd6_stage_form_add_action(form, "remove_limits", _("Remove the Limits…"),
                                  RD6_ACTION_REMOVE_LIMITS, NULL);
}

/* The field starts empty: a value that is accepted without measuring would misplace the limits. */
static void fill_zero(Rd6StageForm *form)
{
    rd6_stage_form_set_text(
        form,
        rd6_progress_uses_backup_limits(&get_state(form)->progress)
            ? _("Measure the position from the same zero point as with the old actuator, and enter "
                "it. The limit switches and the PLC's targets then return to their old places.")
            : _("Jog to any position that you know or can measure, and enter its value. The limit "
                "switches stay where they are on the machine."));
    rd6_stage_form_show_jog_pad(form);
    rd6_stage_form_add_field(form, "known_position", _("The axis is at"), "",
                             rd6_length_unit_symbol(get_scale(form).unit), NULL);
    rd6_stage_form_add_action(form, "set_zero", _("Set Zero…"), RD6_ACTION_SET_ZERO, read_position);
    if (rd6_zero_is_set(get_snapshot(form)) && !is_replacing(form))
        rd6_stage_form_add_action(form, "keep_zero", _("Keep the Zero"), RD6_ACTION_KEEP_ZERO,
                                  NULL);
    offer_to_remove_limits(form);
}

static gboolean read_limit(Rd6StageForm *form, const char *id, gint64 *limit, GError **error)
{
    return *rd6_stage_form_get_text(form, id) == '\0' ||
           rd6_stage_form_read_pulses(form, id, get_scale(form), limit, error);
}

static gboolean read_limits(Rd6StageForm *form, Rd6StageAction *action, GError **error)
{
    action->limits = RD6_NO_LIMITS;
    return read_limit(form, "lowest", &action->limits.negative, error) &&
           read_limit(form, "highest", &action->limits.positive, error);
}

static void teach_limit(GtkEditable *entry)
{
    Rd6StageForm *form =
        RD6_STAGE_FORM(gtk_widget_get_ancestor(GTK_WIDGET(entry), RD6_TYPE_STAGE_FORM));
    const Rd6Snapshot *snapshot = get_snapshot(form);
    g_autoptr(GError) error = NULL;

    if (rd6_snapshot_allows(snapshot, RD6_NEED_PARAMS, &error) &&
        rd6_snapshot_check_stopped(snapshot, &error))
        gtk_editable_set_text(entry,
                              rd6_scale_text(get_scale(form), snapshot->reading.position).text);
    else
        rd6_context_toast(rd6_stage_form_get_context(form), "%s", error->message);
}

static void add_limit(Rd6StageForm *form, const char *id, const char *label, gint64 limit)
{
    Rd6Scale scale = get_scale(form);
    g_autofree char *name = g_strconcat("teach_", id, NULL);
    GtkWidget *teach =
        g_object_new(GTK_TYPE_BUTTON, "name", name, "label", _("Teach"), "halign", GTK_ALIGN_START,
                     "tooltip-text", _("Enter the present position"), NULL);
    GtkEditable *entry = rd6_stage_form_add_field(
        form, id, label, rd6_limit_is_set(limit) ? rd6_scale_text(scale, limit).text : "",
        rd6_length_unit_symbol(scale.unit), teach);

    rd6_signal_connect(teach, "clicked", teach_limit, entry);
}

static void fill_limits(Rd6StageForm *form)
{
    Rd6Limits limits = rd6_progress_get_limits(&get_state(form)->progress, get_snapshot(form));

    rd6_stage_form_set_text(form, _("Type each limit, or jog there and press Teach. Stay clear of "
                                    "the hard stops. Leave a field empty for an endless axis."));
    rd6_stage_form_show_jog_pad(form);
    add_limit(form, "lowest", _("Limit switch −"), limits.negative);
    add_limit(form, "highest", _("Limit switch +"), limits.positive);
    rd6_stage_form_add_action(form, "write_limits", _("Write the Limits"), RD6_ACTION_SET_LIMITS,
                              read_limits);
    offer_to_remove_limits(form);
}

static void fill_approach(Rd6StageForm *form)
{
    rd6_stage_form_set_text(
        form, _("Jog to each limit switch and watch the machine. If the axis comes near a hard "
                "stop, release the button and correct the limit in the step before."));
    rd6_stage_form_show_jog_pad(form);
    rd6_stage_form_set_teller(form, rd6_outcome_explain_approach);
}

/* --- Running speeds --- */

static Rd6Scale scale_for(Rd6StageForm *form, const Rd6Param *param)
{
    return param->flags & RD6_PARAM_IS_LENGTH ? get_scale(form) : RD6_SCALE_PULSES;
}

static const char *unit_for(Rd6StageForm *form, const Rd6Param *param)
{
    return param->flags & RD6_PARAM_IS_LENGTH ? rd6_length_unit_symbol(get_scale(form).unit)
                                              : _(param->unit);
}

static gboolean read_running(Rd6StageForm *form, Rd6StageAction *action, GError **error)
{
    const Rd6Params *held = &get_snapshot(form)->params;

    action->values = rd6_change_new(held->model);
    for (gsize i = 0; i < G_N_ELEMENTS(running_roles); i++) {
        Rd6ParamId id = rd6_param_id(held->model, running_roles[i]);
        const Rd6Param *param = rd6_param(held->model, id);
        Rd6Scale scale = scale_for(form, param);
        gint64 value = 0, max = rd6_param_max(id, held);

        if (!rd6_stage_form_read_pulses(form, param->key, scale, &value, error))
            return FALSE;
        if (value < param->min || value > max) {
            rd6_set_error(error, RD6_ERROR_INVALID, _("The range is %s to %s %s."),
                          rd6_scale_text(scale, param->min).text, rd6_scale_text(scale, max).text,
                          unit_for(form, param));
            g_prefix_error(error, "%s: ", _(param->label));
            return FALSE;
        }
        rd6_change_set(&action->values, id, value);
    }
    return TRUE;
}

static void fill_speeds(Rd6StageForm *form)
{
    const Rd6Params *held = &get_snapshot(form)->params;
    Rd6Params running =
        rd6_progress_suggest_running(&get_state(form)->progress, get_snapshot(form));

    rd6_stage_form_set_text(
        form, is_replacing(form)
                  ? _("Check these values before you write them.")
                  : _("These values are proposals. Adjust them to suit the machine."));
    for (gsize i = 0; i < G_N_ELEMENTS(running_roles); i++) {
        Rd6ParamId id = rd6_param_id(held->model, running_roles[i]);
        const Rd6Param *param = rd6_param(held->model, id);
        Rd6Scale scale = scale_for(form, param);
        g_autofree char *now =
            g_strdup_printf(_("In the unit: %s"), rd6_scale_text(scale, held->value[id]).text);

        rd6_stage_form_add_field(form, param->key, _(param->label),
                                 rd6_scale_text(scale, running.value[id]).text,
                                 unit_for(form, param), new_remark(now));
    }
    rd6_stage_form_add_action(form, "write_speeds", _("Write the Values"), RD6_ACTION_SET_SPEEDS,
                              read_running);
}

/* --- The end --- */

static void fill_save(Rd6StageForm *form)
{
    rd6_stage_form_set_text(
        form,
        _("The unit loses unsaved values when it is switched off. This step saves them in "
          "the unit, and then saves a backup. Keep that file with the machine's documents: "
          "you need it to replace the actuator.\n\nTo tune the axis, use the Scope page first."));
    rd6_stage_form_add_action(form, "save_all", _("Save and Back Up…"), RD6_ACTION_SAVE, NULL);
}

static void make_report(Rd6Context *context)
{
    rd6_report_present(context, rd6_dialogs_get_main());
}

static char *tell_of_the_end(const Rd6Progress *progress, const Rd6Snapshot *snapshot)
{
    if (!rd6_progress_is_done(progress, snapshot, RD6_STAGE_REPORT))
        return NULL;
    return g_strdup(_("The axis is commissioned. Disconnect to return control to the PLC."));
}

static void fill_report(Rd6StageForm *form)
{
    rd6_stage_form_set_text(
        form, _("The report lists the unit's values and what was done.\n\nA Profibus PLC can "
                "overwrite the saved values when it starts. Give its programmer the values on the "
                "Parameters page."));
    rd6_stage_form_add_button(form, "make_report", _("Commissioning Report…"), make_report);
    rd6_stage_form_set_teller(form, tell_of_the_end);
}

void rd6_stage_fill(Rd6StageForm *form, Rd6Stage stage)
{
    static void (*const fillers[RD6_N_STAGES])(Rd6StageForm *) = {
        fill_name,   fill_slow,     fill_direction, fill_scaling, fill_zero,
        fill_limits, fill_approach, fill_speeds,    fill_save,    fill_report,
    };

    fillers[stage](form);
}
