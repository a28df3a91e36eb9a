#include "cli/failure.h"

#include "base/error.h"
#include "base/i18n.h"
#include "cli/output.h"
#include "cli/table.h"
#include "port/address.h"
#include "port/serial.h"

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
    case RD6_ERROR_WRONG_MODEL:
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

static gboolean may_be_a_port(const char *path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS) &&
           !g_file_test(path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR);
}

void cli_add_ports_to_error(GError *error, const char *given)
{
    if (given != NULL && (rd6_port_is_network(given) || may_be_a_port(given)))
        return;

    g_autoptr(GPtrArray) ports = rd6_serial_list();
    g_autoptr(CliTable) table = cli_table_new("lll");
    for (guint i = 0; i < ports->len; i++) {
        const Rd6PortInfo *port = ports->pdata[i];
        cli_table_add(table, "", port->path, port->description, NULL);
    }
    if (ports->len == 0) {
        rd6_error_add_line(error, _("No serial port was found. Is the adapter plugged in?"));
        return;
    }
    g_autofree char *list = cli_table_to_text(table);
    rd6_error_add_line(error, _("These serial ports were found:"));
    rd6_error_add_line(error, list);
}
