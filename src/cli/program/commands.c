/* The commands for step programs: check, import and run. */
#include "base/error.h"
#include "base/i18n.h"
#include "cli/axis.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/program/import-command.h"
#include "cli/program/listing.h"
#include "files/file.h"
#include "program/file.h"
#include "program/fit.h"
#include "program/runner.h"

static gboolean blame_file(Cli *cli, const GError *cause, GError **error)
{
    return rd6_file_fail(error, cli_argument(cli, 0), 0, "%s", cause->message);
}

static gboolean read_rescale(Cli *cli, Rd6Rescale *how, GError **error)
{
    const char *word = cli_option(cli, "scaling");

    if (word == NULL || g_ascii_strcasecmp(word, "keep") == 0)
        *how = RD6_RESCALE_KEEP;
    else if (g_ascii_strcasecmp(word, "convert") == 0)
        *how = RD6_RESCALE_CONVERT;
    else
        return rd6_fail(error, RD6_ERROR_INVALID, _("--scaling must be convert or keep."));
    return TRUE;
}

/* Connects, which writes nothing, and gives the program as it would run on that unit. */
static Rd6Program *fit_to_unit(Cli *cli, const Rd6Program *program, Rd6Rescale how, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!cli_connect_writable(cli, error))
        return NULL;

    const Rd6Snapshot *unit = cli_get_snapshot(cli);
    if (!cli_flag(cli, "scaling") && rd6_program_scaling_differs(program, unit) &&
        !rd6_program_check(program, unit, &cause))
        return rd6_file_fail_null(
            error, cli_argument(cli, 0), 0, "%s\n%s", cause->message,
            _("Add --scaling convert to keep the same positions, or --scaling "
              "keep to use the numbers unchanged."));
    g_autoptr(Rd6Program) fitted = rd6_program_rescale(program, unit, how, &cause);
    if (fitted == NULL || !rd6_program_check(fitted, unit, &cause)) {
        blame_file(cli, cause, error);
        return NULL;
    }
    g_autofree char *doubts = rd6_program_explain_doubts(fitted, unit);
    cli_warn(doubts);
    if (unit->axis.recognition == RD6_AXIS_KNOWN)
        fitted->axis = unit->axis.label;
    return g_steal_pointer(&fitted);
}

static Rd6Program *load_checked(Cli *cli, gboolean with_unit, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Rd6Rescale how = RD6_RESCALE_KEEP;

    if (!read_rescale(cli, &how, error))
        return NULL;
    g_autoptr(Rd6Program) program = rd6_program_load(cli_argument(cli, 0), error);
    if (program == NULL)
        return NULL;
    if (!rd6_program_check(program, NULL, &cause)) {
        blame_file(cli, cause, error);
        return NULL;
    }
    return with_unit ? fit_to_unit(cli, program, how, error) : g_steal_pointer(&program);
}

static gboolean run_check(Cli *cli, GError **error)
{
    gboolean with_unit = cli_has_line(cli) || cli_flag(cli, "scaling");
    g_autoptr(Rd6Program) program = load_checked(cli, with_unit, error);

    if (program == NULL)
        return FALSE;
    cli_warn_about_zero(cli);
    cli_print_program(cli, program);
    if (cli_wants_json(cli))
        return TRUE;
    if (!with_unit) {
        cli_print("%s", _("The file is valid. Add --port to check it against a unit too."));
        return TRUE;
    }
    g_autofree char *time = rd6_duration_text(rd6_program_cycle_time_s(
        program, &cli_get_snapshot(cli)->params, cli_get_settings(cli)->baud));
    cli_print(_("The program is within the unit's limit switches and matches its scaling. A cycle "
                "takes about %s."),
              time);
    return TRUE;
}

typedef struct {
    const Rd6Program *program;
    Rd6Runner *runner;
    gboolean endless;
    Rd6Progress told;
} Run;

static double seconds(gint64 time_us)
{
    return (double)time_us / G_USEC_PER_SEC;
}

/* A line for each step, for a log; on a terminal, the countdown and the position too. */
static void tell_progress(Run *run, const Rd6Snapshot *snapshot)
{
    Rd6Progress now = rd6_runner_get_progress(run->runner);
    gboolean is_new = run->told.phase == RD6_PHASE_NOT_BEGUN || now.step != run->told.step ||
                      now.cycles.done != run->told.cycles.done;

    run->told = now;
    if (cli_output_is_congested())
        return;
    if (is_new) {
        g_autofree char *title = rd6_program_step_title(run->program, now.step);
        /* Translators: as in "Cycle 2, Step 3 (Clamp): to 4096 pulses" */
        cli_message(
            _("Cycle %u, %s: to %s"), now.cycles.done + 1, title,
            rd6_snapshot_format(snapshot, rd6_program_step(run->program, now.step)->position).text);
    } else if (now.phase == RD6_PHASE_WAITING) {
        cli_progress(_("Waiting: %s s"), rd6_fixed_text(seconds(now.wait_left_us), 1).text);
    } else {
        cli_progress(_("Moving to %s, now at %s"),
                     rd6_snapshot_brief(snapshot, snapshot->target).text,
                     rd6_snapshot_brief(snapshot, snapshot->reading.position).text);
    }
}

static Rd6JobResult run_and_tell(Rd6Unit *unit, gpointer data, GError **error)
{
    Run *run = data;

    /* As with any program in a pipeline, a reader that leaves ends an endless run. */
    if (run->endless && cli_output_lost_reader())
        rd6_unit_request_stop(unit);

    Rd6JobResult result = rd6_runner_job(unit, run->runner, error);
    if (result == RD6_JOB_AGAIN)
        tell_progress(run, rd6_unit_get_snapshot(unit));
    return result;
}

static gboolean run_steps(Cli *cli, Rd6Unit *unit, gpointer data, GError **error)
{
    return rd6_unit_run(unit, run_and_tell, data, error);
}

static char *describe_cycles(const Rd6Cycles *cycles)
{
    g_autofree char *time = rd6_duration_text(seconds(cycles->elapsed_us));

    return g_strdup_printf(rd6_ngettext("%u cycle was completed in %s.",
                                        "%u cycles were completed in %s.", cycles->done),
                           cycles->done, time);
}

static void print_result(Cli *cli, const Rd6Cycles *cycles)
{
    if (!cli_wants_json(cli)) {
        g_autofree char *text = describe_cycles(cycles);
        cli_print("%s", text);
        cli_print(
            _("The axis is stopped at %s."),
            rd6_snapshot_format(cli_get_snapshot(cli), cli_get_snapshot(cli)->reading.position)
                .text);
        return;
    }
    g_autoptr(CliJson) json = cli_json_new_object();
    cli_json_add_reading(json, cli_get_snapshot(cli));
    cli_json_integer(json, "cycles", cycles->done);
    cli_json_decimal(json, "duration", seconds(cycles->elapsed_us), 3);
    cli_json_decimal(json, "shortest_cycle", seconds(cycles->shortest_us), 3);
    cli_json_decimal(json, "longest_cycle", seconds(cycles->longest_us), 3);
    cli_json_print(json);
}

static gboolean run_run(Cli *cli, GError **error)
{
    gint64 cycles = 0;

    if (!cli_option_integer(cli, "cycles", 1, RD6_RUN_MAX_CYCLES, &cycles, error))
        return FALSE;
    g_autoptr(Rd6Program) program = load_checked(cli, TRUE, error);
    if (program == NULL)
        return FALSE;

    Rd6RunPlan plan = {RD6_RUN_CYCLES, (guint)cycles};
    if (cycles == 0)
        plan.mode = program->loop ? RD6_RUN_LOOP : RD6_RUN_ONCE;
    if (plan.mode == RD6_RUN_LOOP)
        cli_message("%s", _("The program is an infinite loop. Press Ctrl+C to stop it."));

    cli_warn_before_motion(cli, RD6_ROLE_WORK_SPEED);
    g_autoptr(Rd6Runner) runner = rd6_runner_new(program, plan, NULL);
    gboolean done = cli_run_in_control(cli, CLI_MAKE_READY, run_steps,
                                       &(Run){program, runner, plan.mode == RD6_RUN_LOOP}, error);
    Rd6Cycles counted = rd6_runner_get_progress(runner).cycles;
    if (done) {
        print_result(cli, &counted);
    } else if (counted.done > 0) {
        g_autofree char *text = describe_cycles(&counted);
        cli_message("%s", text);
    }
    return done;
}

#define SCALING_OPTION                                                                             \
    {                                                                                              \
        "scaling", "convert|keep",                                                                 \
            N_("What to do with positions made for another scaling or mechanics")                  \
    }

static const CliOption check_options[] = {SCALING_OPTION, {NULL}};

static const CliOption run_options[] = {
    {"cycles", "N", N_("Run the program N times")},
    SCALING_OPTION,
    {NULL},
};

const CliCommand cli_program_commands[] = {
    {
        .name = "program check",
        .arguments = "FILE",
        .abilities = RD6_CAN_MOVE,
        .options = check_options,
        .summary = N_("Check a step program and list its steps"),
        .details =
            N_("Needs no unit. With --port it also checks the program against the unit's limit "
               "switches and scaling, and estimates the cycle time. It writes nothing."),
        .example = "rd6ctl program check changeover.prg",
        .run = run_check,
    },
    {
        .name = "program import",
        .arguments = "SHEET FILE",
        .abilities = RD6_CAN_MOVE,
        .options = cli_program_import_options,
        .summary = N_("Make a step program from a spreadsheet's CSV file"),
        .details = N_("Needs no unit. If the sheet can be read in more than one way, nothing is "
                      "saved, and the message names the line and the option to add. Positions that "
                      "are not in pulses need --travel-per-turn."),
        .example = "rd6ctl program import steps.csv changeover.prg",
        .run = cli_program_import,
    },
    {
        .name = "program run",
        .arguments = "FILE [--cycles N]",
        .abilities = RD6_CAN_MOVE,
        .options = run_options,
        .summary = N_("Run a step program"),
        .details = N_("Checks the whole program first. Then it takes PC control, releases the "
                      "emergency, runs the enabled steps and returns control to the PLC. Without "
                      "--cycles, a program with loop=true runs until it is interrupted."),
        .example = "rd6ctl --port /dev/ttyUSB0 program run changeover.prg --cycles 10",
        .run = run_run,
    },
    {NULL},
};
