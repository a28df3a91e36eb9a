#include "cli/program/listing.h"

#include "base/i18n.h"
#include "base/number.h"
#include "cli/cli.h"
#include "cli/json.h"
#include "cli/output.h"
#include "cli/table.h"

static void print_json(const Rd6Program *program)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_boolean(json, "loop", program->loop);
    cli_json_begin_array(json, "steps");
    for (guint i = 0; i < rd6_program_count(program); i++) {
        const Rd6Step *step = rd6_program_step(program, i);
        cli_json_begin_object(json, NULL);
        cli_json_integer(json, "position", step->position);
        cli_json_decimal(json, "wait", rd6_step_wait_s(step), RD6_WAIT_DECIMALS);
        cli_json_boolean(json, "enabled", step->enabled);
        if (*step->name != '\0')
            cli_json_string(json, "name", step->name);
        cli_json_end(json);
    }
    cli_json_print(json);
}

static void print_steps(const Rd6Program *program)
{
    g_autoptr(CliTable) table = cli_table_new("rrrll");
    Rd6Scale scale = rd6_program_scale(program);
    g_autofree char *heading =
        g_strdup_printf(_("Position [%s]"), rd6_length_unit_symbol(scale.unit));

    cli_table_add(table, _("Step"), heading, _("Wait [s]"), _("Enabled"), _("Name"), NULL);
    for (guint i = 0; i < rd6_program_count(program); i++) {
        const Rd6Step *step = rd6_program_step(program, i);
        cli_table_add(table, rd6_integer_text(rd6_program_step_number(program, i)).text,
                      rd6_scale_text(scale, step->position).text,
                      rd6_decimal_text(rd6_step_wait_s(step), RD6_WAIT_DECIMALS).text,
                      step->enabled ? _("yes") : _("no"), step->name, NULL);
    }
    cli_table_print(table);
    cli_print("\n%s",
              program->loop ? _("The program is an infinite loop.") : _("The program runs once."));
}

void cli_print_program(Cli *cli, const Rd6Program *program)
{
    if (cli_wants_json(cli))
        print_json(program);
    else
        print_steps(program);
}
