#include "machine/plan.h"

#include "base/error.h"
#include "base/i18n.h"
#include "model/kinematics.h"

/* Of the 500 ms within which each watchdog is fed, the rest is for commands and for a unit that
 * does not answer. */
#define FEEDING_ROUND_US RD6_MS(400)
/* The address, function, byte count and checksum of a reply. */
#define REPLY_FRAME_BYTES 5

gboolean rd6_plan_move_is_done(const Rd6PlanMove *move, const Rd6Snapshot *snapshot)
{
    return ABS(snapshot->reading.position - move->to) <=
           MIN(rd6_arrival_tolerance(&snapshot->params), 1);
}

static gboolean check_is_there(const Rd6Machine *machine, guint axis, const Rd6Snapshot *snapshot,
                               GError **error)
{
    if (snapshot != NULL)
        return rd6_model_can(snapshot->model, RD6_CAN_MOVE, error) &&
               rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, error);
    return rd6_fail(error, RD6_ERROR_REFUSED, "%s",
                    machine->axes[axis].is_visited
                        ? _("The axis shares its cable with others, and is not plugged in. Move "
                            "these axes one at a time.")
                        : _("The axis is not connected."));
}

static gboolean check_can_start(const Rd6Snapshot *snapshot, GError **error)
{
    if (*snapshot->conflict != '\0')
        return rd6_fail(error, RD6_ERROR_REFUSED, "%s", snapshot->conflict);
    return rd6_snapshot_check_only_emergency(snapshot, error) &&
           rd6_snapshot_check_zero(snapshot, error);
}

static gboolean check_limits(const Rd6PlanMove *move, const Rd6Snapshot *snapshot, GError **error)
{
    Rd6Limits limits = rd6_params_limits(&snapshot->params);

    return rd6_params_check_target(&snapshot->params, RD6_SCALE_PULSES, move->to, NULL) ||
           rd6_fail(
               error, RD6_ERROR_INVALID,
               _("The target %s is beyond a limit switch. The limit switches are at %s and %s."),
               rd6_scale_format(move->scale, move->to).text,
               rd6_scale_format(move->scale, limits.negative).text,
               rd6_scale_format(move->scale, limits.positive).text);
}

static gboolean work_out(const Rd6Plan *plan, Rd6PlanMove *move, const Rd6Snapshot *snapshot,
                         GError **error)
{
    const Rd6RecipeTarget *target = rd6_recipe_target(plan->recipe, move->axis);

    if (!check_is_there(plan->machine, move->axis, snapshot, error))
        return FALSE;
    move->scale = rd6_machine_axis_scale(plan->machine, move->axis, snapshot);
    move->from = move->to = snapshot->reading.position;
    move->fingerprint = rd6_snapshot_fingerprint(snapshot);
    if (!rd6_length_to_pulses(target->length, move->scale, &move->to, error))
        return FALSE;
    move->is_there = rd6_plan_move_is_done(move, snapshot);
    move->duration_s = rd6_travel_time_s(&snapshot->params, move->to - move->from,
                                         rd6_params_get(&snapshot->params, RD6_ROLE_WORK_SPEED));
    return rd6_recipe_target_check_unit(target, snapshot, error) &&
           check_limits(move, snapshot, error) && check_can_start(snapshot, error) &&
           rd6_snapshot_check_stopped(snapshot, error) &&
           (!snapshot->in_sequence || rd6_snapshot_allows(snapshot, RD6_NEED_STANDSTILL, error));
}

gboolean rd6_plan_recheck(const Rd6PlanMove *move, const Rd6Snapshot *snapshot, GError **error)
{
    if (!rd6_snapshot_allows(snapshot, RD6_NEED_MODEL, error))
        return FALSE;
    if (!rd6_fingerprint_equal(move->fingerprint, rd6_snapshot_fingerprint(snapshot)))
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("The unit, its scaling or its zero has changed since the recipe was "
                          "checked."));
    return check_limits(move, snapshot, error) && check_can_start(snapshot, error);
}

/* --- The order --- */

/* Axes without an order follow those that have one, and each is alone in its stage. */
static gint64 rank(const Rd6Machine *machine, guint axis)
{
    return machine->axes[axis].has_order ? machine->axes[axis].order : (gint64)G_MAXUINT + 1 + axis;
}

static void add_move(Rd6Plan *plan, guint axis)
{
    guint place = plan->n_moves++;

    for (;
         place > 0 && rank(plan->machine, plan->moves[place - 1].axis) > rank(plan->machine, axis);
         place--)
        plan->moves[place] = plan->moves[place - 1];
    plan->moves[place] = (Rd6PlanMove){axis, .scale = RD6_SCALE_PULSES};
}

/* --- What a line can serve --- */

static gint64 reading_us(const Rd6Protocol *protocol, const Rd6Snapshot *snapshot)
{
    guint fast =
        rd6_block_words(rd6_model_block(snapshot->model, protocol->id, RD6_BLOCK_FAST_READING));
    guint whole =
        rd6_block_words(rd6_model_block(snapshot->model, protocol->id, RD6_BLOCK_WHOLE_READING));

    /* On a full line every second reading is a whole one, and a word has two bytes. */
    return snapshot->reply_us +
           rd6_settings_wire_us(&snapshot->settings, REPLY_FRAME_BYTES + fast + whole) +
           MAX(rd6_settings_silence_us(&snapshot->settings), snapshot->counts.pause_us);
}

/* `stage` is 0 for all stages at once. */
static gboolean check_line(const Rd6Plan *plan, Rd6MachineState state, guint line, guint stage,
                           GError **error)
{
    const Rd6Machine *machine = plan->machine;
    const Rd6Snapshot *any = NULL;
    gint64 round_us = 0;
    guint count = 0;

    for (guint axis = 0; axis < machine->n_axes; axis++) {
        const Rd6PlanMove *move = rd6_plan_move(plan, axis);
        if (machine->axes[axis].line != line || state[axis] == NULL ||
            !(state[axis]->in_control || (move != NULL && (stage == 0 || move->stage == stage))))
            continue;
        any = state[axis];
        round_us += reading_us(machine->lines[line].protocol, any);
        count++;
    }
    if (count <= 1 || round_us <= FEEDING_ROUND_US)
        return TRUE;
    return rd6_fail(
        error, RD6_ERROR_REFUSED,
        _("%u axes on %s would be under PC control together. At %u baud, this line can serve at "
          "most %u axes. Give some axes another order, or use a higher baud rate."),
        count, any->port, any->settings.baud,
        (guint)MAX(FEEDING_ROUND_US * (gint64)count / round_us, 1));
}

static gboolean check_lines(const Rd6Plan *plan, Rd6MachineState state, guint stage, GError **error)
{
    for (guint line = 0; line < plan->machine->n_lines; line++) {
        if (!check_line(plan, state, line, stage, error))
            return FALSE;
    }
    return TRUE;
}

/* --- The plan --- */

Rd6Plan *rd6_plan_new(Rd6Machine *machine, const Rd6Recipe *recipe, guint only,
                      Rd6MachineState state)
{
    Rd6Plan *plan = g_atomic_rc_box_new0(Rd6Plan);

    plan->machine = rd6_machine_ref(machine);
    plan->recipe = recipe;
    plan->moves = g_new0(Rd6PlanMove, machine->n_axes);
    for (guint axis = 0; axis < machine->n_axes; axis++) {
        if (rd6_recipe_target(recipe, axis) != NULL && (only == RD6_NO_AXIS || only == axis))
            add_move(plan, axis);
    }
    for (guint i = 0; i < plan->n_moves; i++) {
        Rd6PlanMove *move = &plan->moves[i];
        plan->n_stages += i == 0 || rank(machine, move->axis) != rank(machine, move[-1].axis);
        move->stage = plan->n_stages;
        work_out(plan, move, state[move->axis], &move->problem);
    }

    plan->holds_all = check_lines(plan, state, 0, NULL);
    for (guint stage = 1; !plan->holds_all && plan->problem == NULL && stage <= plan->n_stages;
         stage++)
        check_lines(plan, state, stage, &plan->problem);
    if (plan->n_moves == 0)
        rd6_set_error(&plan->problem, RD6_ERROR_INVALID,
                      only == RD6_NO_AXIS ? _("The recipe “%s” has no targets.")
                                          : _("The recipe “%s” has no target for this axis."),
                      recipe->name);
    return plan;
}

Rd6Plan *rd6_plan_ref(Rd6Plan *plan)
{
    return g_atomic_rc_box_acquire(plan);
}

static void plan_clear(gpointer data)
{
    Rd6Plan *plan = data;

    for (guint i = 0; i < plan->n_moves; i++)
        g_clear_error(&plan->moves[i].problem);
    g_clear_error(&plan->problem);
    g_free(plan->moves);
    rd6_machine_unref(plan->machine);
}

void rd6_plan_unref(Rd6Plan *plan)
{
    g_atomic_rc_box_release_full(plan, plan_clear);
}

gboolean rd6_plan_check(const Rd6Plan *plan, GError **error)
{
    g_autoptr(GError) all = NULL;

    for (guint i = 0; i < plan->n_moves; i++) {
        const GError *problem = plan->moves[i].problem;
        rd6_machine_add_problem(plan->machine, plan->moves[i].axis, problem, &all);
        /* A fault of the recipe outlasts those of the moment. */
        if (problem != NULL && problem->code == RD6_ERROR_INVALID)
            all->code = RD6_ERROR_INVALID;
    }
    rd6_machine_add_problem(plan->machine, RD6_NO_AXIS, plan->problem, &all);
    return all == NULL || rd6_fail_with(error, &all);
}

const Rd6PlanMove *rd6_plan_move(const Rd6Plan *plan, guint axis)
{
    for (guint i = 0; i < plan->n_moves; i++) {
        if (plan->moves[i].axis == axis)
            return &plan->moves[i];
    }
    return NULL;
}
