/* The command that shows what a GSD file says. */
#include "profibus/gsd.h"

#include "base/i18n.h"
#include "cli/profibus/commands.h"
#include "cli/table.h"
#include "profibus/describe.h"

static void print_json(const Rd6Gsd *gsd)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_integer(json, "ident", gsd->ident);
    cli_json_string(json, "vendor", gsd->vendor);
    cli_json_string(json, "model", gsd->model);
    cli_json_string(json, "revision", gsd->revision);
    cli_json_boolean(json, "can_set_address", gsd->can_set_address);
    cli_json_begin_array(json, "baud_rates");
    for (guint i = 0; i < gsd->rates->len; i++)
        cli_json_integer(json, NULL, g_array_index(gsd->rates, guint, i));
    cli_json_end(json);
    cli_json_add_hex(json, "user_prm", &gsd->prm);
    cli_json_begin_array(json, "modules");
    for (guint i = 0; i < gsd->modules->len; i++) {
        const Rd6GsdModule *module = gsd->modules->pdata[i];
        guint inputs, outputs;

        rd6_dp_cfg_lengths(&module->cfg, &inputs, &outputs);
        cli_json_begin_object(json, NULL);
        cli_json_string(json, "name", module->name);
        cli_json_add_hex(json, "cfg", &module->cfg);
        cli_json_integer(json, "input_bytes", inputs);
        cli_json_integer(json, "output_bytes", outputs);
        cli_json_add_hex(json, "user_prm", &module->prm);
        cli_json_end(json);
    }
    cli_json_print(json);
}

static void add_prm_row(CliTable *table, const Rd6Bytes *prm)
{
    g_autofree char *bytes = rd6_bytes_text(prm);

    if (prm->length > 0)
        cli_table_add(table, _("User parameters"), bytes, NULL);
}

static void print_text(const Rd6Gsd *gsd)
{
    g_autoptr(CliTable) table = cli_table_new("ll");
    g_autoptr(GString) rates = g_string_new(NULL);
    g_autofree char *ident = g_strdup_printf("0x%04X", gsd->ident);

    for (guint i = 0; i < gsd->rates->len; i++)
        g_string_append_printf(rates, "%s%u", i > 0 ? ", " : "",
                               g_array_index(gsd->rates, guint, i));
    cli_table_add(table, _("Maker"), gsd->vendor, NULL);
    cli_table_add(table, _("Model"), gsd->model, NULL);
    cli_table_add(table, _("Revision"), gsd->revision, NULL);
    cli_table_add(table, _("Ident number"), ident, NULL);
    cli_table_add(table, _("Baud rates"), rates->str, NULL);
    add_prm_row(table, &gsd->prm);
    for (guint i = 0; i < gsd->modules->len; i++) {
        const Rd6GsdModule *module = gsd->modules->pdata[i];
        g_autofree char *cfg = rd6_dp_cfg_describe(&module->cfg);

        cli_table_add(table, "", NULL);
        cli_table_add(table, _("Module"), module->name, NULL);
        cli_table_add(table, _("Configuration"), cfg, NULL);
        add_prm_row(table, &module->prm);
    }
    cli_table_print(table);
}

static gboolean run_gsd(Cli *cli, GError **error)
{
    g_autoptr(Rd6Gsd) gsd = rd6_gsd_load(cli_argument(cli, 0), error);

    if (gsd == NULL)
        return FALSE;
    if (cli_wants_json(cli))
        print_json(gsd);
    else
        print_text(gsd);
    return TRUE;
}

const CliCommand cli_gsd_commands[] = {
    {
        .name = "gsd",
        .arguments = "FILE",
        .summary = N_("Show what a Profibus GSD file says"),
        .details = N_("Prints the ident number, the baud rates, and each module with its "
                      "configuration and its default parameter bytes. No unit is needed."),
        .example = "rd6ctl gsd encoder.gsd",
        .run = run_gsd,
    },
    {NULL},
};
