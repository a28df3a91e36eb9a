#include "cli/cli.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/signals.h"
#include "cli/frame-log.h"
#include "cli/hint.h"
#include "cli/machine/choice.h"
#include "cli/options.h"
#include "cli/output.h"
#include "journal/journal.h"
#include "port/serial.h"
#include "sim/sim.h"
#include "sim/twins.h"

struct Cli {
    const CliArguments *arguments;
    Rd6Settings settings;
    Rd6AxisLabel axis;       /* as far as the options give it */
    Rd6Connector *connector; /* made on first use */
    Rd6Unit *unit;
    Rd6Observer observer; /* the command's */
    CliAxisChoice choice;
    CliFrameLog *frame_log;
    Rd6Journal *journal; /* may be NULL */
    GCancellable *interrupt;
    gboolean interrupt_accepted;
    CliExit status;
};

guint cli_argument_count(Cli *cli)
{
    return cli->arguments->words->len;
}

const char *cli_argument(Cli *cli, guint index)
{
    return index < cli_argument_count(cli) ? cli->arguments->words->pdata[index] : NULL;
}

gboolean cli_flag(Cli *cli, const char *option)
{
    return cli_arguments_has(cli->arguments, option);
}

const char *cli_option(Cli *cli, const char *option)
{
    return cli_arguments_get(cli->arguments, option);
}

gboolean cli_option_integer(Cli *cli, const char *option, gint64 min, gint64 max, gint64 *value,
                            GError **error)
{
    return cli_read_integer(cli->arguments, option, min, max, value, error);
}

gboolean cli_option_seconds(Cli *cli, const char *option, double max_s, gint64 *value_us,
                            GError **error)
{
    return cli_read_seconds(cli->arguments, option, max_s, value_us, error);
}

gboolean cli_wants_json(Cli *cli)
{
    return cli_flag(cli, "json");
}

const Rd6Settings *cli_get_settings(Cli *cli)
{
    return &cli->settings;
}

Rd6Length cli_get_travel_option(Cli *cli)
{
    return cli->axis.travel_per_turn;
}

gboolean cli_read_line_settings(Cli *cli, const Rd6Protocol *protocol, const Rd6Settings *usual,
                                Rd6Settings *settings, GError **error)
{
    Rd6Protocol with_usual = *protocol;

    with_usual.default_settings = *usual;
    return cli_read_settings(cli->arguments, &with_usual, settings, error);
}

gboolean cli_check_chosen_axis(Cli *cli, GError **error)
{
    return cli_axis_choice_check(&cli->choice, cli_get_snapshot(cli), error);
}

void cli_record_frame(Cli *cli, const Rd6Frame *frame)
{
    if (cli->frame_log != NULL)
        cli_frame_log_add(cli->frame_log, frame);
}

char *cli_journal_folder(Cli *cli)
{
    return cli_flag(cli, "demo") ? NULL : rd6_user_journal_folder();
}

void cli_keep_journal(Cli *cli)
{
    g_autofree char *folder = cli_journal_folder(cli);

    if (cli->journal != NULL)
        return;
    cli->journal = rd6_journal_new(folder, rd6_clock_real());
    if (cli_get_snapshot(cli)->link == RD6_LINK_ONLINE && cli_get_snapshot(cli)->has_reading)
        rd6_journal_add_reading(cli->journal, cli_get_snapshot(cli));
}

static void check_journal(Cli *cli, gboolean wait)
{
    g_autoptr(GError) error = NULL;

    if (cli->journal != NULL && !rd6_journal_check(cli->journal, wait, &error))
        cli_warn(error->message);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    Cli *cli = data;

    cli_record_frame(cli, frame);
    if (cli->observer.frame != NULL)
        cli->observer.frame(frame, cli->observer.data);
}

static void on_reading(const Rd6Snapshot *snapshot, gpointer data)
{
    Cli *cli = data;

    if (cli->journal != NULL)
        rd6_journal_add_reading(cli->journal, snapshot);
    if (cli->observer.reading != NULL)
        cli->observer.reading(snapshot, cli->observer.data);
}

static void on_event(const Rd6Event *event, gpointer data)
{
    Cli *cli = data;

    cli_axis_choice_observe(&cli->choice, event);
    if (cli->journal != NULL)
        rd6_journal_add_event(cli->journal, event);
    if (cli->observer.event != NULL)
        cli->observer.event(event, cli->observer.data);
}

static void on_changed(const Rd6Snapshot *snapshot, gpointer data)
{
    Cli *cli = data;

    check_journal(cli, FALSE);
    if (cli->observer.changed != NULL)
        cli->observer.changed(snapshot, cli->observer.data);
}

void cli_observe(Cli *cli, const Rd6Observer *observer)
{
    cli->observer = observer != NULL ? *observer : (Rd6Observer){0};
}

Rd6Unit *cli_get_unit(Cli *cli)
{
    return cli->unit;
}

const Rd6Snapshot *cli_get_snapshot(Cli *cli)
{
    return rd6_unit_get_snapshot(cli->unit);
}

const Rd6Model *cli_get_model(Cli *cli)
{
    return cli_get_snapshot(cli)->model;
}

gboolean cli_has_line(Cli *cli)
{
    return cli_flag(cli, "port") || cli_flag(cli, "demo");
}

Rd6Connector *cli_get_connector(Cli *cli, GError **error)
{
    if (cli->connector != NULL)
        return cli->connector;

    if (cli_flag(cli, "demo")) {
        g_autoptr(Rd6Sim) sim = rd6_sim_new_demo(rd6_clock_real());
        rd6_sim_become(sim, cli_get_model(cli), cli->settings.protocol,
                       g_str_equal(cli->arguments->command->name, "listen"));
        cli->connector = rd6_sim_connector_new(sim);
        cli_message(
            "%s",
            _("Demo: This unit is simulated. It starts from its default state with each command."));
    } else if (cli_flag(cli, "port")) {
        const char *warning = rd6_model_text(cli_get_model(cli), RD6_TEXT_CONNECTION_WARNING);
        cli_warn(warning);
        cli->connector = rd6_serial_connector_new(cli_option(cli, "port"));
    } else {
        /* Even a machine's only port is not taken for granted: something else may be on it. */
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("No port was given. Add --port PATH, or --demo for a simulated unit."));
    }
    return cli->connector;
}

GCancellable *cli_get_interrupt(Cli *cli)
{
    return cli->interrupt;
}

gboolean cli_check_interrupt(Cli *cli, GError **error)
{
    return !g_cancellable_is_cancelled(cli->interrupt) ||
           rd6_fail(error, RD6_ERROR_STOPPED, _("Interrupted."));
}

void cli_set_exit(Cli *cli, CliExit status)
{
    cli->status = status;
}

void cli_accept_interrupt(Cli *cli)
{
    cli->interrupt_accepted = TRUE;
}

/* On the signals' thread. */
static void on_signal(gpointer data)
{
    Cli *cli = data;

    /* Stop repeats until it is acknowledged. Asking again would only delay the hand-back. */
    if (g_cancellable_is_cancelled(cli->interrupt))
        return;
    g_cancellable_cancel(cli->interrupt);
    rd6_unit_request_stop(cli->unit);
}

/* Every failure is told; the first decides the exit status. */
static void take_failure(Cli *cli, GError **error)
{
    CliExit status = cli_report(*error);

    if (cli->status == CLI_EXIT_DONE)
        cli->status = status;
    g_clear_error(error);
}

static gboolean choose_unit(Cli *cli, GError **error)
{
    const Rd6Model *model = NULL;
    const Rd6Protocol *protocol = NULL;

    if (!cli_read_model(cli->arguments, &model, error) ||
        !cli_read_protocol(cli->arguments, model, &protocol, error))
        return FALSE;
    model = rd6_model_on(model, protocol->id);
    rd6_unit_set_model(cli->unit, model, protocol);
    return cli_read_settings(cli->arguments, protocol, &cli->settings, error) &&
           cli_check_abilities(cli->arguments, model, error);
}

static gboolean choose_axis(Cli *cli, GError **error)
{
    const char *travel = cli_option(cli, "travel-per-turn");
    g_autofree char *records = cli_flag(cli, "demo") ? NULL : rd6_user_records_folder();

    if (cli->choice.machine != NULL)
        cli->axis = rd6_machine_axis_label(cli->choice.machine, cli->choice.axis);
    if (travel != NULL && !rd6_travel_parse(travel, &cli->axis.travel_per_turn, error)) {
        g_prefix_error(error, "--travel-per-turn: ");
        return FALSE;
    }
    rd6_unit_keep_records(cli->unit, records);
    rd6_unit_assume_axis(cli->unit, &cli->axis);
    return TRUE;
}

static void run_command(Cli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!cli_axis_choice_read(&cli->choice, cli->arguments, &error) || !choose_unit(cli, &error) ||
        !choose_axis(cli, &error) || !cli_frame_log_open(cli->arguments, &cli->frame_log, &error) ||
        !cli->arguments->command->run(cli, &error)) {
        if (g_error_matches(error, RD6_ERROR, RD6_ERROR_PORT) && !cli_flag(cli, "demo"))
            cli_add_ports_to_error(error, cli_option(cli, "port"));
        if (cli->interrupt_accepted && g_error_matches(error, RD6_ERROR, RD6_ERROR_STOPPED))
            g_clear_error(&error);
        else
            take_failure(cli, &error);
    }
    cli_observe(cli, NULL);
    if (*cli_get_snapshot(cli)->axis.problem != '\0')
        cli_warn(cli_get_snapshot(cli)->axis.problem);
    if (!rd6_unit_disconnect(cli->unit, &error))
        take_failure(cli, &error);
    if (!cli_axis_choice_finish(&cli->choice, cli_get_snapshot(cli), &error))
        take_failure(cli, &error);
    check_journal(cli, TRUE);
    g_clear_pointer(&cli->journal, rd6_journal_free);
    if (cli->frame_log != NULL && !cli_frame_log_close(g_steal_pointer(&cli->frame_log), &error))
        take_failure(cli, &error);
    while (!cli_output_flush(cli->interrupt, &error))
        take_failure(cli, &error);
}

int cli_run(const CliArguments *arguments)
{
    g_autoptr(GCancellable) interrupt = g_cancellable_new();
    g_autofree char *hint_options = cli_hint_options(arguments);
    Cli cli = {.arguments = arguments, .interrupt = interrupt};
    Rd6Observer observer = {on_frame, on_reading, on_event, on_changed, &cli};

    cli.unit = rd6_unit_new(rd6_clock_real(), &observer);
    rd6_signals_watch(on_signal, &cli);
    cli_output_set_hint_options(hint_options);
    run_command(&cli);
    cli_output_set_hint_options("");
    rd6_signals_unwatch();
    rd6_unit_free(cli.unit);
    g_clear_pointer(&cli.connector, rd6_connector_unref);

    if (g_cancellable_is_cancelled(interrupt) && !cli.interrupt_accepted)
        return rd6_signals_pass_on();
    return (int)cli.status;
}
