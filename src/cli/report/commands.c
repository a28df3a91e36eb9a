/* The command for the commissioning report. */
#include "base/i18n.h"
#include "cli/connection.h"
#include "cli/json.h"
#include "cli/output.h"
#include "files/writer.h"
#include "report/document.h"

static void print_result(Cli *cli, const char *path)
{
    g_autofree char *name = g_filename_display_name(path);

    if (!cli_wants_json(cli)) {
        cli_message(_("The report is saved as %s."), name);
        return;
    }
    g_autoptr(CliJson) json = cli_json_new_object();
    cli_json_string(json, "file", name);
    cli_json_print(json);
}

static gboolean run_report(Cli *cli, GError **error)
{
    const char *path = cli_argument(cli, 0);
    g_autoptr(Rd6Writer) writer = rd6_writer_new_document(path, error);

    if (writer == NULL || !cli_connect_params(cli, error))
        return FALSE;

    g_autofree char *folder = cli_journal_folder(cli);
    Rd6JournalKey key = rd6_journal_key(cli_get_snapshot(cli));
    g_autoptr(Rd6JournalView) journal = rd6_journal_read(folder, &key, G_MININT64);
    g_autofree char *html = rd6_report_to_html(&(Rd6Report){
        .machine = cli_option(cli, "machine"),
        .axis = cli_option(cli, "axis"),
        .technician = cli_option(cli, "technician"),
        .notes = cli_option(cli, "notes"),
        .snapshot = cli_get_snapshot(cli),
        .clock = rd6_unit_get_clock(cli_get_unit(cli)),
        .simulated = cli_flag(cli, "demo"),
        .scale = rd6_snapshot_scale(cli_get_snapshot(cli)),
        .journal = journal,
    });
    if (!rd6_writer_write(writer, html, -1, error) || !rd6_writer_finish(writer, error))
        return FALSE;
    print_result(cli, path);
    return TRUE;
}

static const CliOption report_options[] = {
    {"machine", "TEXT", N_("The machine's name")},
    {"axis", "TEXT", N_("The axis's name")},
    {"technician", "TEXT", N_("The name of the technician")},
    {"notes", "TEXT", N_("Notes, which may have several lines")},
    {NULL},
};

const CliCommand cli_report_commands[] = {
    {
        .name = "report",
        .arguments = "FILE",
        .options = report_options,
        .summary = N_("Save a commissioning report as HTML"),
        .details = N_("The report contains the unit's identity, parameters, limit switches and "
                      "alarms. It is laid out for A4 paper. Nothing is written to the unit."),
        .example = "rd6ctl --demo report guide.html --machine \"Line 2\" --axis Infeed",
        .run = run_report,
    },
    {NULL},
};
