/* rd6ctl: the jobs of the window, for a terminal and for scripts. */
#include "base/i18n.h"
#include "base/startup.h"
#include "cli/cli.h"
#include "cli/help.h"
#include "cli/output.h"
#include "cli/parser.h"

int main(int argc, char **argv)
{
    g_auto(GStrv) words = rd6_startup(argv);
    g_autoptr(GError) error = NULL;
    g_autoptr(CliArguments) arguments = cli_parse(words + (argc > 0), &error);
    CliExit status = CLI_EXIT_DONE;

    cli_output_start();
    if (arguments == NULL)
        status = cli_report(error);
    else if (cli_arguments_has(arguments, "version"))
        cli_print("rd6ctl %s", PACKAGE_VERSION);
    else if (cli_arguments_has(arguments, "help"))
        cli_print_help(arguments->command);
    else
        return cli_run(arguments);

    g_clear_error(&error);
    while (!cli_output_flush(NULL, &error)) {
        status = cli_report(error);
        g_clear_error(&error);
    }
    return (int)status;
}
