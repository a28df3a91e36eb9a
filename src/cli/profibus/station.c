/* A station of the bus as JSON and as text. */
#include "base/i18n.h"
#include "cli/output.h"
#include "cli/profibus/commands.h"
#include "monitor/profibus.h"
#include "profibus/describe.h"

void cli_json_add_hex(CliJson *json, const char *key, const Rd6Bytes *bytes)
{
    g_autoptr(GString) hex = g_string_new(NULL);

    for (guint i = 0; i < bytes->length; i++)
        g_string_append_printf(hex, "%02X", bytes->bytes[i]);
    cli_json_string(json, key, hex->str);
}

static void add_values(CliJson *json, const Rd6Station *station, const Rd6Model *model)
{
    Rd6Block reading = rd6_model_block(model, RD6_PROTOCOL_PROFIBUS, RD6_BLOCK_WHOLE_READING);
    Rd6ParamChange sent = rd6_station_parameters(station, model);

    for (const Rd6Location *at = reading.locations; at < reading.locations + reading.count; at++) {
        if (at->area == RD6_AREA_DP_INPUTS && at->field >= RD6_FIELD_QUANTITY &&
            at->address < station->inputs.length)
            cli_json_integer(json, rd6_quantity(model, at->field - RD6_FIELD_QUANTITY)->key,
                             rd6_dp_get(model->profibus, at, &station->inputs, at->address));
    }
    cli_json_begin_object(json, "parameters");
    for (Rd6ParamId id = 0; rd6_params_next(sent.keys, &id); id++)
        cli_json_integer(json, rd6_param(model, id)->key, sent.to.value[id]);
    cli_json_end(json);
}

void cli_json_add_station(CliJson *json, const Rd6Station *station, const Rd6Model *model)
{
    g_autofree char *diagnosis = rd6_station_describe_diagnosis(station, model);

    cli_json_string(json, "state", rd6_station_state_key(station->state));
    cli_json_string(json, "model", model != NULL ? model->name : NULL);
    if (station->has_ident)
        cli_json_integer(json, "ident", station->ident);
    else
        cli_json_null(json, "ident");
    cli_json_add_hex(json, "cfg", &station->cfg);
    cli_json_add_hex(json, "diagnosis", &station->diagnosis);
    cli_json_string(json, "diagnosis_text", diagnosis);
    if (station->cycles > 0) {
        cli_json_add_hex(json, "inputs", &station->inputs);
        cli_json_add_hex(json, "outputs", &station->outputs);
    }
    if (model != NULL && (station->cycles > 0 || station->prm.length > 0))
        add_values(json, station, model);
}

void cli_print_station(const Rd6Station *station, const Rd6Model *model)
{
    g_autofree char *type = rd6_station_describe_type(station, model);
    g_autofree char *cfg = rd6_dp_cfg_describe(&station->cfg);
    g_autofree char *diagnosis = rd6_station_describe_diagnosis(station, model);
    g_autofree char *parameters = rd6_station_describe_parameters(station, model);
    g_autofree char *data = rd6_station_describe_data(station, model);

    cli_print(_("Node %u: %s%s%s"), station->address, type, *type != '\0' ? ", " : "",
              rd6_station_state_label(station->state));
    if (station->cfg.length > 0)
        cli_print("  %s: %s", _("Configuration"), cfg);
    if (*diagnosis != '\0')
        cli_print("  %s: %s", _("Diagnosis"), diagnosis);
    if (*parameters != '\0')
        cli_print("  %s", parameters);
    if (*data != '\0')
        cli_print("  %s", data);
}
