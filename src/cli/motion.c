/* The commands that move or halt the axis: move, jog, stop, emergency and reset. */
#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "cli/axis.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/output.h"

#define MAX_JOG_S 3600

/* Returns TRUE, to end a chain of steps. */
static gboolean print_result(Cli *cli)
{
    const Rd6Snapshot *snapshot = cli_get_snapshot(cli);

    if (cli_wants_json(cli))
        cli_print_reading_json(snapshot);
    else
        cli_print(_("The axis is stopped at %s."),
                  rd6_snapshot_format(snapshot, snapshot->reading.position).text);
    return TRUE;
}

static Rd6JobResult await_motion(Rd6Unit *unit, gpointer unused, GError **error)
{
    const Rd6Snapshot *snapshot = rd6_unit_get_snapshot(unit);
    Rd6LengthText position = rd6_snapshot_brief(snapshot, snapshot->reading.position);

    if (snapshot->has_target)
        cli_progress(_("Moving to %s, now at %s"),
                     rd6_snapshot_brief(snapshot, snapshot->target).text, position.text);
    else
        cli_progress(_("Jogging, now at %s"), position.text);
    return rd6_unit_await_motion(unit, NULL, error);
}

static gboolean move(Cli *cli, Rd6Unit *unit, gpointer data, GError **error)
{
    const gint64 *target = data;

    return rd6_unit_move(unit, *target, error) && rd6_unit_run(unit, await_motion, NULL, error);
}

static gboolean find_target(Cli *cli, gint64 *target, GError **error)
{
    const char *distance = cli_option(cli, "by");
    g_autofree char *usage = cli_command_usage(&cli_motion_commands[0]);
    Rd6Length length;

    if (distance == NULL && cli_argument_count(cli) == 0)
        return rd6_fail(error, RD6_ERROR_INVALID, _("An argument is missing. Usage: %s"), usage);
    if (distance != NULL && cli_argument_count(cli) > 0)
        return rd6_fail(error, RD6_ERROR_INVALID, _("Give either a position or --by DISTANCE."));
    if (!rd6_length_parse(distance != NULL ? distance : cli_argument(cli, 0), &length, error) ||
        !cli_connect_writable(cli, error) ||
        !cli_length_to_pulses(cli, length, NULL, target, error))
        return FALSE;
    if (distance == NULL)
        return TRUE;
    /* A moving axis has no position to measure from. */
    if (!rd6_unit_check_standstill(cli_get_unit(cli), error))
        return FALSE;
    *target += cli_get_snapshot(cli)->reading.position;
    return TRUE;
}

static gboolean run_move(Cli *cli, GError **error)
{
    gint64 target = 0;

    /* The unit would refuse a bad target too, but only after the axis was taken from the PLC. */
    if (!find_target(cli, &target, error) ||
        !rd6_snapshot_check_target(cli_get_snapshot(cli), target, error))
        return FALSE;
    cli_warn_before_motion(cli, RD6_ROLE_WORK_SPEED);
    return cli_run_in_control(cli, CLI_MAKE_READY, move, &target, error) && print_result(cli);
}

typedef struct {
    Rd6Unit *unit;
    Rd6Direction direction;
    gint64 duration_us;
    gint64 end_us;
    gint64 lease_end_us;
} Jog;

static gboolean is_stopped_at_limit(const Jog *jog)
{
    const Rd6Snapshot *snapshot = rd6_unit_get_snapshot(jog->unit);
    guint limit =
        jog->direction == RD6_POSITIVE ? RD6_STATE_LIMIT_POSITIVE : RD6_STATE_LIMIT_NEGATIVE;

    return (snapshot->reading.states & limit) && !snapshot->moving;
}

/* Each frame shows that this thread is alive, which is what the lease asks. A slow unit would use
 * the lease up between two polls. */
static void hold_jog(const Rd6Frame *frame, gpointer data)
{
    Jog *jog = data;

    /* The time runs from the answer to the frame that sets the axis going, not from its read-back.
     */
    if (jog->end_us == G_MAXINT64 && frame->kind != RD6_FRAME_REQUEST &&
        rd6_unit_get_snapshot(jog->unit)->motion == RD6_MOTION_JOG)
        jog->end_us = frame->time_us + jog->duration_us;
    if (frame->time_us >= jog->end_us || is_stopped_at_limit(jog))
        rd6_unit_end_jog(jog->unit);
    else if (rd6_unit_renew_jog(jog->unit))
        jog->lease_end_us = frame->time_us + RD6_MS(RD6_JOG_LEASE_MS);
}

static gboolean jog_for_a_time(Cli *cli, Rd6Unit *unit, gpointer data, GError **error)
{
    Jog *jog = data;

    rd6_unit_lease_jog(unit, jog->direction);
    cli_observe(cli, &(Rd6Observer){.frame = hold_jog, .data = jog});
    gboolean ended = rd6_unit_jog(unit, error) && rd6_unit_run(unit, await_motion, NULL, error);
    cli_observe(cli, NULL);
    if (!ended)
        return FALSE;

    if (is_stopped_at_limit(jog))
        cli_message("%s", _("The jog ended at the limit switch."));
    else if (jog->lease_end_us < jog->end_us)
        return rd6_fail(error, RD6_ERROR_STOPPED,
                        _("The jog ended early, because the connection or this computer did not "
                          "respond in time."));
    return TRUE;
}

static gboolean jog_one_step(Cli *cli, Rd6Unit *unit, gpointer data, GError **error)
{
    const Jog *jog = data;

    return rd6_unit_step(unit, jog->direction, error) &&
           rd6_unit_run(unit, await_motion, NULL, error);
}

static gboolean parse_direction(const char *text, Rd6Direction *direction, GError **error)
{
    if (g_str_equal(text, "+"))
        *direction = RD6_POSITIVE;
    else if (g_str_equal(text, "-") || g_str_equal(text, "\u2212"))
        *direction = RD6_NEGATIVE;
    else
        return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a direction. Use + or -."),
                        rd6_excerpt(text).text);
    return TRUE;
}

static gboolean run_jog(Cli *cli, GError **error)
{
    gboolean is_step = cli_flag(cli, "step");
    Jog jog = {cli_get_unit(cli), .end_us = G_MAXINT64};

    if (!parse_direction(cli_argument(cli, 0), &jog.direction, error))
        return FALSE;
    if (is_step == cli_flag(cli, "for"))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The jog needs either --for SECONDS or --step."));
    if (!cli_option_seconds(cli, "for", MAX_JOG_S, &jog.duration_us, error) ||
        !cli_connect_writable(cli, error))
        return FALSE;
    cli_warn_before_motion(cli, RD6_ROLE_JOG_SPEED);
    return cli_run_in_control(cli, CLI_MAKE_READY, is_step ? jog_one_step : jog_for_a_time, &jog,
                              error) &&
           print_result(cli);
}

static gboolean run_stop(Cli *cli, GError **error)
{
    return cli_halt(cli, FALSE, error) && print_result(cli);
}

static gboolean run_emergency(Cli *cli, GError **error)
{
    return cli_halt(cli, TRUE, error) && print_result(cli);
}

static gboolean reset(Cli *cli, Rd6Unit *unit, gpointer unused, GError **error)
{
    /* Stop stays in the control word, so leaving the emergency moves nothing. */
    return rd6_unit_release_emergency(unit, error) && rd6_unit_reset_alarms(unit, error);
}

static gboolean run_reset(Cli *cli, GError **error)
{
    if (!cli_run_in_control(cli, CLI_TAKE_CONTROL, reset, NULL, error))
        return FALSE;
    if (cli_wants_json(cli))
        cli_print_reading_json(cli_get_snapshot(cli));
    else
        cli_print("%s", _("The alarms are reset."));
    return TRUE;
}

static const CliOption move_options[] = {
    {"by", "DISTANCE", N_("Move by this distance from the present position")},
    {NULL},
};

static const CliOption jog_options[] = {
    {"for", "S", N_("Jog for S seconds, at the jog speed")},
    {"step", NULL, N_("Jog by one jog step length")},
    {NULL},
};

const CliCommand cli_motion_commands[] = {
    {
        .name = "move",
        .arguments = "POSITION | --by DISTANCE",
        .may_omit_arguments = TRUE,
        .abilities = RD6_CAN_MOVE,
        .options = move_options,
        .summary = N_("Move the axis to a position, or by a distance"),
        .details =
            N_("A bare number is in pulses. With known mechanics you can also give a length, such "
               "as 12.5mm. "
               "Takes PC control, releases the emergency and moves the axis. When the axis has "
               "arrived, control is returned to the PLC. The move is refused if the position is "
               "beyond a limit switch, or if any alarm other than the emergency is active."),
        .example = "rd6ctl --port /dev/ttyUSB0 move -500",
        .run = run_move,
    },
    {
        .name = "jog",
        .arguments = "+|- (--for S | --step)",
        .abilities = RD6_CAN_MOVE,
        .options = jog_options,
        .summary = N_("Jog the axis for a time, or by one step"),
        .details = N_("Takes PC control, releases the emergency and jogs the axis. When the axis "
                      "has stopped, control is returned to the PLC. The jog is refused if any "
                      "alarm other than the emergency is active."),
        .example = "rd6ctl --port /dev/ttyUSB0 jog + --for 0.5",
        .run = run_jog,
    },
    {
        .name = "stop",
        .abilities = RD6_CAN_MOVE,
        .summary = N_("Stop the axis with its deceleration ramp"),
        .details = N_("Takes PC control, stops the axis and returns control to the PLC. The PLC "
                      "can then move the axis again. This command is not a safety device."),
        .run = run_stop,
    },
    {
        .name = "emergency",
        .abilities = RD6_CAN_MOVE,
        .summary = N_("Halt the axis immediately, without a ramp"),
        .details = N_("Takes PC control, halts the axis and returns control to the PLC. The PLC "
                      "can then move the axis again. This command is not a safety device."),
        .run = run_emergency,
    },
    {
        .name = "reset",
        .abilities = RD6_CAN_MOVE,
        .summary = N_("Reset the alarms"),
        .details =
            N_("Takes PC control, releases the emergency and resets each alarm whose cause has "
               "been removed. Then it returns control to the PLC, which can move the axis again."),
        .run = run_reset,
    },
    {NULL},
};
