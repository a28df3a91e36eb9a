/* A run from start to end: signals, the command, disconnecting, and the exit status. */
#include "cli/cli-private.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/signals.h"
#include "cli/output.h"

static CliExit exit_status_of(const GError *error)
{
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return CLI_EXIT_REFUSED;
    if (error->domain != RD6_ERROR)
        return CLI_EXIT_BAD_INPUT;

    switch ((Rd6Error)error->code) {
    case RD6_ERROR_INVALID:
    case RD6_ERROR_FILE:
        return CLI_EXIT_BAD_INPUT;
    case RD6_ERROR_PORT:
    case RD6_ERROR_NO_ANSWER:
        return CLI_EXIT_NO_UNIT;
    case RD6_ERROR_EXCEPTION:
    case RD6_ERROR_NOT_RD6:
    case RD6_ERROR_REFUSED:
    case RD6_ERROR_ALARM:
    case RD6_ERROR_STOPPED:
        break;
    }
    return CLI_EXIT_REFUSED;
}

CliExit cli_report(const GError *error)
{
    cli_message("rd6ctl: %s", error->message);
    return exit_status_of(error);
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
    rd6_drive_request_stop(cli->drive);
}

/* Every failure is told; the first decides the exit status. */
static void take_failure(Cli *cli, GError **error)
{
    CliExit status = cli_report(*error);

    if (cli->status == CLI_EXIT_DONE)
        cli->status = status;
    g_clear_error(error);
}

static void run_command(Cli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!cli_read_settings(cli, &error) || !cli_frame_log_open(cli, &cli->frame_log, &error) ||
        !cli->arguments->command->run(cli, &error)) {
        if (g_error_matches(error, RD6_ERROR, RD6_ERROR_PORT))
            cli_add_ports_to_error(cli, error);
        if (cli->interrupt_accepted && g_error_matches(error, RD6_ERROR, RD6_ERROR_STOPPED))
            g_clear_error(&error);
        else
            take_failure(cli, &error);
    }
    cli_observe(cli, NULL);
    if (!rd6_drive_disconnect(cli->drive, &error))
        take_failure(cli, &error);
    if (cli->frame_log != NULL && !cli_frame_log_close(g_steal_pointer(&cli->frame_log), &error))
        take_failure(cli, &error);
    while (!cli_output_flush(cli->interrupt, &error))
        take_failure(cli, &error);
}

int cli_run(const CliArguments *arguments)
{
    g_autoptr(GCancellable) interrupt = g_cancellable_new();
    Cli cli = {.arguments = arguments, .interrupt = interrupt};

    cli.drive = cli_new_drive(&cli);
    rd6_signals_watch(on_signal, &cli);
    run_command(&cli);
    rd6_signals_unwatch();
    rd6_drive_free(cli.drive);
    g_clear_pointer(&cli.connector, rd6_connector_unref);

    if (g_cancellable_is_cancelled(interrupt) && !cli.interrupt_accepted)
        return rd6_signals_pass_on();
    return (int)cli.status;
}
