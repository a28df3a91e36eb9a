#include "cli/describe.h"

#include "base/clock.h"
#include "base/i18n.h"
#include "model/registry.h"
#include "model/values.h"

static gboolean is_current(const Rd6Snapshot *snapshot, const Rd6Quantity *quantity)
{
    return !quantity->is_slow || rd6_snapshot_slow_is_fresh(snapshot, snapshot->reading.time_us);
}

void cli_json_add_bits(CliJson *json, const char *key, const Rd6Bit *table, guint bits)
{
    cli_json_begin_array(json, key);
    for (int number = 0; number < 16; number++) {
        if (!(bits & 1U << number))
            continue;
        const Rd6Bit *bit = rd6_bit_by_mask(table, 1U << number);
        g_autofree char *undocumented = bit == NULL ? g_strdup_printf("bit-%d", number) : NULL;
        cli_json_string(json, NULL, bit != NULL ? bit->key : undocumented);
    }
    cli_json_end(json);
}

void cli_json_add_reading(CliJson *json, const Rd6Snapshot *snapshot)
{
    const Rd6Reading *reading = &snapshot->reading;
    gint64 unix_us = rd6_clock_to_unix_us(rd6_clock_real(), reading->time_us);

    cli_json_decimal(json, "time", (double)unix_us / G_USEC_PER_SEC, 3);
    for (const Rd6Quantity *quantity = snapshot->model->quantities; quantity->key != NULL;
         quantity++) {
        if (is_current(snapshot, quantity))
            cli_json_exact(json, quantity->key,
                           rd6_quantity_exact(snapshot->model, quantity->id, reading));
        else
            cli_json_null(json, quantity->key);
    }
    for (guint i = 0; i < reading->chosen.count; i++)
        cli_json_exact(json, rd6_menu_text(reading->chosen.numbers[i]).text,
                       reading->value[RD6_QUANTITY_CHOSEN + i]);
    cli_json_add_bits(json, "alarms", snapshot->model->alarms, reading->alarms);
    cli_json_add_bits(json, "states", snapshot->model->states, reading->states);
    cli_json_boolean(json, "needs_preset", snapshot->axis.needs_preset);
}

void cli_print_reading_json(const Rd6Snapshot *snapshot)
{
    g_autoptr(CliJson) json = cli_json_new_object();

    cli_json_add_reading(json, snapshot);
    cli_json_print(json);
}

void cli_json_add_identity(CliJson *json, const Rd6Identity *identity, gboolean fits_model)
{
    const Rd6Interface *known =
        identity != NULL && fits_model ? rd6_interface_by_code(identity->interface_code) : NULL;
    g_autofree char *model = identity != NULL && fits_model ? rd6_identity_model(identity) : NULL;
    g_autofree char *firmware = identity != NULL ? rd6_identity_firmware(identity) : NULL;

    cli_json_boolean(json, "is_rd6",
                     identity != NULL && fits_model &&
                         rd6_model_is(identity->model, rd6_model_default()));
    cli_json_string(json, "model", model);
    cli_json_string(json, "interface", known != NULL ? known->key : NULL);
    if (identity != NULL && rd6_identity_has_hardware(identity))
        cli_json_integer(json, "hardware", identity->hardware);
    else
        cli_json_null(json, "hardware");
    cli_json_string(json, "firmware", firmware);
}

void cli_json_add_settings(CliJson *json, const Rd6Settings *settings)
{
    cli_json_exact(json, "node",
                   rd6_decimal_make(settings->node, rd6_line_rules(settings)->node_decimals));
    cli_json_integer(json, "baud", settings->baud);
    cli_json_string(json, "parity", rd6_parity_key(settings->parity));
    cli_json_integer(json, "stop_bits", settings->stop_bits);
}

static gboolean is_scaled(const Rd6Snapshot *snapshot, const Rd6Quantity *quantity)
{
    return quantity->is_length && rd6_snapshot_scale(snapshot).unit != RD6_LENGTH_PULSES;
}

const char *cli_quantity_unit(const Rd6Snapshot *snapshot, const Rd6Quantity *quantity)
{
    return is_scaled(snapshot, quantity) ? rd6_length_unit_symbol(rd6_snapshot_scale(snapshot).unit)
                                         : _(quantity->unit);
}

Rd6Number cli_quantity_text(const Rd6Snapshot *snapshot, const Rd6Quantity *quantity)
{
    if (!is_current(snapshot, quantity))
        return (Rd6Number){"-"};
    if (is_scaled(snapshot, quantity))
        return rd6_scale_text(rd6_snapshot_scale(snapshot),
                              rd6_reading_get(&snapshot->reading, quantity->id));
    return rd6_quantity_text(snapshot->model, quantity, &snapshot->reading);
}

char *cli_model_text(const Rd6Identity *identity, gboolean fits_model)
{
    const Rd6Model *expected = identity->model != NULL ? identity->model : rd6_model_default();

    return fits_model ? rd6_identity_model(identity) : g_strdup(rd6_model_other_text(expected));
}

char *cli_pause_text(const Rd6LineCounts *counts)
{
    if (counts->pause_us == 0)
        return NULL;
    return g_strdup_printf(
        _("The unit or its converter needs a pause after each reply. A pause of %s ms is used."),
        rd6_decimal_text((double)counts->pause_us / RD6_MS(1), 1).text);
}

const char *cli_reset_hint(void)
{
    return _("To release the emergency and reset the alarms, run: rd6ctl reset");
}
