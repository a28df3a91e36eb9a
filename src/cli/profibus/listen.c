/* Listening to a Profibus: every telegram, or what changes in the stations. */
#include "base/error.h"
#include "base/i18n.h"
#include "base/number.h"
#include "cli/output.h"
#include "cli/profibus/commands.h"
#include "monitor/line.h"
#include "monitor/profibus.h"
#include "parameters/file.h"
#include "profibus/survey.h"

#define DATA_PERIOD_US RD6_MS(500)
#define MAX_DURATION_S 1e9

typedef struct {
    Cli *cli;
    GCancellable *enough;
    gint64 count_left;
    const Rd6ParamChange *backup;
    gboolean compared;
    Rd6Stations stations;
    const Rd6Model *models[RD6_DP_BROADCAST + 1];
    gint64 shown_us[RD6_DP_BROADCAST];
    gboolean is_behind[RD6_DP_BROADCAST];
    guint64 telegrams, stray_bytes, skipped;
} Listening;

static gint64 now_us(void)
{
    return rd6_clock_now_us(rd6_clock_real());
}

static void add_time(CliJson *json)
{
    cli_json_decimal(json, "time", (double)rd6_clock_to_unix_us(rd6_clock_real(), now_us()) / 1e6,
                     3);
}

static gboolean is_meant(Listening *self, guint address)
{
    return !cli_flag(self->cli, "node") || address == cli_get_settings(self->cli)->node;
}

static void show_station(Listening *self, guint address)
{
    const Rd6Station *station = &self->stations.at[address];

    self->shown_us[address] = now_us();
    self->is_behind[address] = FALSE;
    if (!cli_wants_json(self->cli)) {
        cli_print_station(station, self->models[address]);
        return;
    }

    g_autoptr(CliJson) json = cli_json_new_object();
    add_time(json);
    cli_json_integer(json, "node", address);
    cli_json_add_station(json, station, self->models[address]);
    cli_json_print(json);
}

static void compare(Listening *self, const Rd6Station *station)
{
    const Rd6Model *model = self->models[station->address];

    if (model == NULL || !rd6_model_is(model, self->backup->to.model) ||
        !is_meant(self, station->address))
        return;

    g_autofree char *loss = rd6_station_compare(station, self->backup);
    self->compared = TRUE;
    if (loss == NULL) {
        cli_message(_("The PLC has started node %u without changing a value of the backup."),
                    station->address);
        return;
    }
    cli_warn(loss);
    cli_set_exit(self->cli, CLI_EXIT_REFUSED);
}

static void on_station(const Rd6Station *station, Rd6StationNews news, gpointer data)
{
    Listening *self = data;
    guint address = station->address;
    const Rd6Model *expected = cli_flag(self->cli, "model") ? cli_get_model(self->cli)
                               : self->backup != NULL
                                   ? rd6_model_on(self->backup->to.model, RD6_PROTOCOL_PROFIBUS)
                                   : NULL;

    if (news != RD6_STATION_NEW_DATA)
        self->models[address] =
            rd6_station_model(station, is_meant(self, address) ? expected : NULL);
    if ((news & RD6_STATION_NEW_PRM) && self->backup != NULL)
        compare(self, station);
    self->is_behind[address] = TRUE;
    /* The steps of a start-up are shown together, once it has ended. */
    if (cli_flag(self->cli, "stations") && !cli_output_is_congested() &&
        ((news & RD6_STATION_NEW_STATE) || now_us() - self->shown_us[address] >= DATA_PERIOD_US))
        show_station(self, address);
}

static void show_frame(Listening *self, const Rd6Telegram *telegram, const guint8 *bytes,
                       gsize count)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) hex = g_string_new(NULL);
    gboolean is_json = cli_wants_json(self->cli);

    if (telegram != NULL)
        rd6_dp_append_meaning(text, telegram, rd6_dp_overheard(telegram, self->models, 0).model,
                              TRUE);
    for (gsize i = 0; (is_json || telegram == NULL) && i < count; i++)
        g_string_append_printf(hex, i > 0 ? " %02X" : "%02X", bytes[i]);
    if (telegram == NULL)
        g_string_printf(text, _("Damaged or stray bytes: %s"), hex->str);
    if (!is_json) {
        g_autoptr(GString) time = g_string_new(NULL);
        rd6_frame_append_time_of_day(time, &(Rd6Frame){.time_us = now_us()}, rd6_clock_real());
        cli_print("%s  %s", time->str, text->str);
        return;
    }

    g_autoptr(CliJson) json = cli_json_new_object();
    add_time(json);
    cli_json_string(json, "bytes", hex->str);
    cli_json_string(json, "text", text->str);
    cli_json_print(json);
}

static void on_frame(const Rd6Frame *frame, gpointer data)
{
    cli_record_frame(data, frame);
}

static void on_found(const Rd6Telegram *telegram, const guint8 *bytes, gsize count, gpointer data)
{
    Listening *self = data;

    if (g_cancellable_is_cancelled(self->enough))
        return;
    self->telegrams += telegram != NULL;
    self->stray_bytes += telegram == NULL ? count : 0;
    rd6_dp_frames_record(rd6_dp_overheard(telegram, self->models, now_us()), bytes, count, on_frame,
                         self->cli);
    if (!cli_flag(self->cli, "stations") && cli_output_is_congested())
        self->skipped++;
    else if (!cli_flag(self->cli, "stations"))
        show_frame(self, telegram, bytes, count);
    rd6_stations_hear(&self->stations, telegram);
    if (--self->count_left == 0 || cli_output_is_closed())
        g_cancellable_cancel(self->enough);
}

static void sum_up(Listening *self)
{
    const char *advice = rd6_dp_listening_advice(self->telegrams, self->stray_bytes);
    gboolean of_stations = cli_flag(self->cli, "stations");

    if (!of_stations && !cli_wants_json(self->cli) && self->telegrams > 0)
        cli_print("%s", "");
    for (guint address = 0; address < RD6_DP_BROADCAST; address++) {
        if (self->is_behind[address] && (of_stations || !cli_wants_json(self->cli)))
            show_station(self, address);
    }
    if (self->skipped > 0)
        cli_message(_("The output was read too slowly. Telegrams left out: %s"),
                    rd6_integer_text((gint64)self->skipped).text);
    if (advice != NULL)
        cli_message("%s", advice);
    if (self->backup != NULL && !self->compared)
        cli_message("%s", _("Nothing was compared. A PLC sends the parameters only when it starts "
                            "the unit, so switch the unit off and on while listening."));
}

static void on_interrupt(GCancellable *interrupt, gpointer enough)
{
    g_cancellable_cancel(enough);
}

gboolean cli_profibus_listen(Cli *cli, GError **error)
{
    g_autoptr(GCancellable) enough = g_cancellable_new();
    g_autofree Listening *self = g_new0(Listening, 1);
    g_autoptr(Rd6ParamFile) file = NULL;
    g_autoptr(GError) cause = NULL;
    gint64 span_us = 0;

    if (!cli_option_seconds(cli, "duration", MAX_DURATION_S, &span_us, error) ||
        !cli_option_integer(cli, "count", 1, G_MAXINT64, &self->count_left, error) ||
        (cli_flag(cli, "compare") &&
         (file = rd6_param_file_load(cli_flag(cli, "model") ? cli_get_model(cli) : NULL,
                                     cli_option(cli, "compare"), error)) == NULL))
        return FALSE;

    Rd6Connector *connector = cli_get_connector(cli, error);
    if (connector == NULL)
        return FALSE;
    self->cli = cli;
    self->enough = enough;
    self->backup = file != NULL ? &file->values : NULL;
    self->stations.changed = on_station;
    self->stations.data = self;

    cli_accept_interrupt(cli);
    gulong handler =
        g_cancellable_connect(cli_get_interrupt(cli), G_CALLBACK(on_interrupt), enough, NULL);
    rd6_dp_listen(connector, cli_get_settings(cli), span_us, on_found, self, enough, &cause);
    g_cancellable_disconnect(cli_get_interrupt(cli), handler);
    if (cause != NULL && cause->code != RD6_ERROR_STOPPED)
        return rd6_fail_with(error, &cause);
    sum_up(self);
    return TRUE;
}
