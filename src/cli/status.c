/* The commands that read the unit once: info and status. */
#include "base/i18n.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/table.h"

static void print_info_json(const Rd6Snapshot *snapshot)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_add_identity(json, snapshot->has_identity ? &snapshot->identity : NULL,
                          snapshot->fits_model);
    cli_json_string(json, "port", snapshot->port);
    cli_json_add_settings(json, &snapshot->settings);
    cli_json_boolean(json, "echo", snapshot->counts.echo);
    if (snapshot->counts.pause_us > 0)
        cli_json_decimal(json, "pause_ms", (double)snapshot->counts.pause_us / RD6_MS(1), 1);
    cli_json_print(json);
}

static void print_info_text(const Rd6Snapshot *snapshot)
{
    g_autoptr(CliTable) table = cli_table_new("ll");
    const Rd6Identity *identity = &snapshot->identity;
    g_autofree char *model = cli_model_text(identity, snapshot->fits_model);
    g_autofree char *firmware = rd6_identity_firmware(identity);
    g_autofree char *line = rd6_settings_describe(&snapshot->settings);
    g_autofree char *pause = cli_pause_text(&snapshot->counts);

    cli_table_add(table, _("Model"), model, NULL);
    if (snapshot->has_identity) {
        if (rd6_identity_has_hardware(identity))
            cli_table_add(table, _("Hardware version"), rd6_integer_text(identity->hardware).text,
                          NULL);
        cli_table_add(table, _("Firmware version"), firmware, NULL);
    }
    cli_table_add(table, _("Port"), snapshot->port, NULL);
    cli_table_add(table, _("Line settings"), line, NULL);
    cli_table_add(table, _("Node"), rd6_node_text(&snapshot->settings).text, NULL);
    if (snapshot->counts.echo)
        cli_table_add(table, _("Adapter"), _("Echoes each request"), NULL);
    cli_table_print(table);
    if (pause != NULL)
        cli_print("%s", pause);
}

static gboolean run_info(Cli *cli, GError **error)
{
    if (!cli_connect(cli, error))
        return FALSE;
    if (cli_wants_json(cli))
        print_info_json(cli_get_snapshot(cli));
    else
        print_info_text(cli_get_snapshot(cli));
    return TRUE;
}

static void add_bits_row(CliTable *table, const char *label, const Rd6Bit *bits, guint value)
{
    g_autofree char *text = rd6_bits_describe(bits, value);

    cli_table_add(table, label, value != 0 ? text : _("None"), NULL);
}

static void print_wrong_parameters(const Rd6Model *model, const Rd6Reading *reading)
{
    Rd6ParamSet wrong = rd6_params_from_wrong_list(model, reading->wrong_list);

    for (Rd6ParamId id = 0; rd6_params_next(wrong, &id); id++)
        cli_print(_("The unit rejects its value of %s."), rd6_param(model, id)->key);
}

static void print_status_text(const Rd6Snapshot *snapshot)
{
    g_autoptr(CliTable) table = cli_table_new("lrl");
    const Rd6Reading *reading = &snapshot->reading;

    if (*snapshot->axis.label.name != '\0')
        cli_table_add(table, _("Axis"), snapshot->axis.label.name, NULL);
    for (const Rd6Quantity *quantity = snapshot->model->quantities; quantity->key != NULL;
         quantity++) {
        cli_table_add(table, _(quantity->label), cli_quantity_text(snapshot, quantity).text,
                      cli_quantity_unit(snapshot, quantity), NULL);
    }
    if (snapshot->model->states->mask != 0)
        add_bits_row(table, _("States"), snapshot->model->states, reading->states);
    add_bits_row(table, _("Alarms"), snapshot->model->alarms, reading->alarms);
    cli_table_print(table);

    /* An RD6's remedies would mislead on another device. */
    if (reading->alarms != 0 && snapshot->fits_model) {
        g_autofree char *advice = rd6_alarms_explain(snapshot->model->alarms, reading->alarms);
        cli_print("\n%s", advice);
        print_wrong_parameters(snapshot->model, reading);
        if (rd6_model_can(snapshot->model, RD6_CAN_MOVE, NULL))
            cli_print_hint(cli_reset_hint());
    }
}

static gboolean run_status(Cli *cli, GError **error)
{
    if (!cli_connect(cli, error))
        return FALSE;

    /* Another device may have refused the reading; asking again gives its reason. */
    rd6_unit_set_whole_readings(cli_get_unit(cli), TRUE);
    if (!cli_get_snapshot(cli)->has_reading && !rd6_unit_poll(cli_get_unit(cli), error))
        return FALSE;
    if (cli_wants_json(cli))
        cli_print_reading_json(cli_get_snapshot(cli));
    else
        print_status_text(cli_get_snapshot(cli));
    return TRUE;
}

const CliCommand cli_status_commands[] = {
    {
        .name = "info",
        .summary = N_("Show the unit's model and versions"),
        .example = "rd6ctl --port /dev/ttyUSB0 --node 3 info",
        .run = run_info,
    },
    {
        .name = "status",
        .summary = N_("Show one full reading"),
        .details = N_("Each active alarm is shown with its cause and remedy. The exit status is 0 "
                      "even if there are alarms."),
        .example = "rd6ctl --port /dev/ttyUSB0 status --json",
        .run = run_status,
    },
    {NULL},
};
