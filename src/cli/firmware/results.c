#include "cli/firmware/results.h"

#include "base/i18n.h"
#include "cli/describe.h"
#include "cli/output.h"
#include "cli/table.h"
#include "firmware/messages.h"

char *cli_image_to_text(const Rd6Image *image)
{
    g_autoptr(CliTable) table = cli_table_new("ll");
    g_autofree char *path = g_filename_display_name(image->path);
    g_autofree char *size =
        g_format_size_full(g_bytes_get_size(image->bytes), G_FORMAT_SIZE_LONG_FORMAT);
    g_autofree char *model = rd6_image_model(image);
    g_autofree char *version = rd6_image_version(image);

    cli_table_add(table, _("File"), path, NULL);
    cli_table_add(table, _("Size"), size, NULL);
    cli_table_add(table, "SHA-256", image->sha256, NULL);
    if (image->is_named) {
        cli_table_add(table, _("Model"), model, NULL);
        cli_table_add(table, _("Interface"), image->name.variant->name, NULL);
        cli_table_add(table, _("Hardware"), rd6_integer_text(image->name.hardware).text, NULL);
        cli_table_add(table, _("Firmware"), version, NULL);
    } else {
        cli_table_add(table, _("The name does not follow the pattern RD6_157_MB_H1S1.0.BIN."),
                      NULL);
    }
    if (image->is_sample)
        cli_table_add(table, _("This is the sample image. A real unit cannot run it."), NULL);
    return cli_table_to_text(table);
}

static void add_integer_or_null(CliJson *json, const char *key, gboolean known, gint64 value)
{
    if (known)
        cli_json_integer(json, key, value);
    else
        cli_json_null(json, key);
}

static void add_path(CliJson *json, const char *key, const char *path)
{
    g_autofree char *name = path != NULL ? g_filename_display_name(path) : NULL;

    cli_json_string(json, key, name);
}

static void print_check_json(Cli *cli, const Rd6Image *image, const Rd6Identity *unit)
{
    g_autoptr(CliJson) json = cli_json_new_object();
    g_autofree char *version = rd6_image_version(image);

    add_path(json, "file", image->path);
    cli_json_integer(json, "size", (gint64)g_bytes_get_size(image->bytes));
    cli_json_string(json, "sha256", image->sha256);
    add_integer_or_null(json, "motor", image->name.motor != 0, image->name.motor);
    cli_json_string(json, "interface", image->is_named ? image->name.variant->key : NULL);
    add_integer_or_null(json, "hardware", image->is_named, image->name.hardware);
    cli_json_string(json, "firmware", version);
    cli_json_boolean(json, "sample", image->is_sample);
    if (unit == NULL) {
        cli_json_null(json, "unit");
    } else {
        cli_json_begin_object(json, "unit");
        cli_json_add_identity(json, unit, cli_get_snapshot(cli)->fits_model);
    }
    cli_json_print(json);
}

void cli_print_check(Cli *cli, const Rd6Image *image, const Rd6Identity *unit,
                     const GPtrArray *questions)
{
    g_autofree char *table = cli_image_to_text(image);

    if (cli_wants_json(cli)) {
        print_check_json(cli, image, unit);
        return;
    }
    cli_print("%s", table);
    if (unit == NULL)
        return;

    g_autofree char *model = rd6_identity_model(unit);
    g_autofree char *version = rd6_identity_firmware(unit);
    cli_print("%s", "");
    cli_print(_("The unit is an %s with firmware %s. An upgrade would ask:"), model, version);
    for (guint i = 0; i < questions->len; i++)
        cli_print("  %s", (const char *)questions->pdata[i]);
}

char *cli_differences_to_text(const Rd6Findings *findings, Rd6Length travel_per_turn)
{
    g_autoptr(CliTable) table = cli_table_new("lrr");

    cli_table_add(table, _("Parameter"), _("Backup"), _("Unit"), NULL);
    for (Rd6ParamId id = 0; rd6_params_next(findings->differences, &id); id++) {
        cli_table_add(table, rd6_param(findings->unit.model, id)->key,
                      rd6_travel_param_text(travel_per_turn, &findings->backup, id).text,
                      rd6_travel_param_text(travel_per_turn, &findings->unit, id).text, NULL);
    }
    return cli_table_to_text(table);
}

static void add_keys(CliJson *json, const char *key, const Rd6Model *model, Rd6ParamSet set)
{
    cli_json_begin_array(json, key);
    for (Rd6ParamId id = 0; rd6_params_next(set, &id); id++)
        cli_json_string(json, NULL, rd6_param(model, id)->key);
    cli_json_end(json);
}

static void print_findings_json(const Rd6Upgrade *upgrade)
{
    const Rd6Findings *findings = &upgrade->findings;
    g_autoptr(CliJson) json = cli_json_new_object();
    g_autofree char *version = rd6_identity_firmware(&findings->identity);

    cli_json_boolean(json, "confirmed", findings->confirmed);
    cli_json_string(json, "firmware", version);
    cli_json_integer(json, "retries", upgrade->retries);
    add_path(json, "backup", findings->compared ? upgrade->pending->backup_path : NULL);
    add_keys(json, "restored", findings->identity.model, findings->restored);
    add_keys(json, "differences", findings->identity.model, findings->differences);
    cli_json_boolean(json, "zero_changed", findings->zero_changed);
    cli_json_boolean(json, "emergency", findings->in_emergency);
    cli_json_print(json);
}

void cli_print_findings(Cli *cli, const Rd6Upgrade *upgrade)
{
    g_autofree char *text = rd6_findings_describe(&upgrade->findings);
    g_autofree char *warning = rd6_findings_warn(&upgrade->findings);

    if (cli_wants_json(cli))
        print_findings_json(upgrade);
    else
        cli_print("%s", text);
    cli_warn(warning);
}
