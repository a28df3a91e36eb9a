#include "monitor/profibus.h"

#include "base/i18n.h"
#include "base/number.h"
#include "model/profibus.h"
#include "monitor/values.h"
#include "profibus/describe.h"
#include "profibus/frames.h"

#define SHORTEST_TELEGRAM 6 /* bytes, of one with a checksum */

typedef struct {
    GString *text;
    gsize start;
    const Rd6Model *model;
    gboolean translated;
    Rd6Scale scale;
} List;

static Rd6Block block_of(const List *list, Rd6BlockKind kind)
{
    return rd6_model_block(list->model, RD6_PROTOCOL_PROFIBUS, kind);
}

static const char *tr(const List *list, const char *english)
{
    return list->translated ? _(english) : english;
}

static void begin_item(const List *list, const char *label)
{
    g_string_append_printf(list->text, "%s%s: ", list->text->len > list->start ? "; " : "",
                           tr(list, label));
}

static void add_location(const List *list, const Rd6Location *location, const Rd6Bytes *data,
                         guint offset)
{
    if (offset + rd6_dp_size(location) > data->length)
        return;
    begin_item(list, rd6_location_label(list->model, RD6_PROTOCOL_PROFIBUS, location));
    rd6_value_append(list->text, list->model, RD6_PROTOCOL_PROFIBUS, location,
                     rd6_dp_get(list->model->profibus, location, data, offset), list->scale,
                     list->translated);
}

/* The states come last. They are long, and would push the position out of a narrow column. */
static void add_area(const List *list, Rd6BlockKind kind, guint area, const Rd6Bytes *data)
{
    Rd6Block block = block_of(list, kind);

    for (int last = FALSE; last <= TRUE; last++) {
        for (const Rd6Location *at = block.locations;
             block.count > 0 && at < block.locations + block.count; at++) {
            if (at->area == area && (at->field == RD6_FIELD_STATES) == last)
                add_location(list, at, data, at->address);
        }
    }
}

static const Rd6Location *channel_location(const List *list, guint index)
{
    for (Rd6BlockKind kind = RD6_BLOCK_IDENTITY; kind <= RD6_BLOCK_PARAMETERS; kind++) {
        Rd6Block block = block_of(list, kind);
        for (guint i = 0; i < block.count; i++) {
            if (block.locations[i].area == RD6_AREA_DP_CHANNEL &&
                block.locations[i].address == index)
                return &block.locations[i];
        }
    }
    return NULL;
}

static void add_channel(const List *list, const Rd6Bytes *data)
{
    const Rd6Location *location =
        channel_location(list, rd6_bytes_get(data, RD6_CHANNEL_NUMBER, 1) & RD6_CHANNEL_INDEX);

    if (location != NULL)
        add_location(list, location, data, RD6_CHANNEL_VALUE + 4 - rd6_dp_size(location));
}

static void add_outputs(const List *list, const Rd6Bytes *outputs)
{
    guint32 preset = rd6_bytes_get(outputs, 0, 4);

    add_area(list, RD6_BLOCK_COMMANDS, RD6_AREA_DP_OUTPUTS, outputs);
    if (list->model->profibus->mode_offset != 0 && (preset & RD6_ENCODER_SET_PRESET)) {
        begin_item(list, N_("Set preset"));
        g_string_append(list->text, rd6_integer_text(preset & ~RD6_ENCODER_SET_PRESET).text);
    } else if (rd6_bytes_get(outputs, RD6_CHANNEL_NUMBER, 1) & RD6_CHANNEL_WRITE) {
        begin_item(list, N_("Write"));
        add_channel(
            &(List){list->text, list->text->len, list->model, list->translated, list->scale},
            outputs);
    }
}

static void add_telegram(GString *text, const Rd6Telegram *telegram, const Rd6Model *model,
                         Rd6Scale scale, gboolean translated)
{
    gsize start = text->len;

    if (model != NULL && telegram->kind == RD6_TELEGRAM_ADDRESSED &&
        telegram->to_sap == RD6_DP_NO_SAP && telegram->from_sap == RD6_DP_NO_SAP) {
        g_string_append_printf(text, "%u → %u Data_Exchange: ", telegram->from, telegram->to);

        List list = {text, text->len, model, translated, scale};
        if (rd6_telegram_is_request(telegram)) {
            add_outputs(&list, &telegram->data);
        } else {
            add_area(&list, RD6_BLOCK_WHOLE_READING, RD6_AREA_DP_INPUTS, &telegram->data);
            add_channel(&list, &telegram->data);
        }
        if (text->len > list.start)
            return;
        g_string_truncate(text, start);
    }

    g_autofree char *words = rd6_telegram_describe(telegram, translated);
    g_string_append(text, words);
}

void rd6_dp_append_meaning(GString *text, const Rd6Telegram *telegram, const Rd6Model *model,
                           gboolean translated)
{
    add_telegram(text, telegram, model, RD6_SCALE_PULSES, translated);
}

void rd6_dp_frame_append_meaning(GString *text, const Rd6Frame *frame, gboolean translated)
{
    List list = {.translated = translated};
    Rd6Telegram telegram;

    if (rd6_dp_frame_is_continued(frame))
        g_string_append(text, tr(&list, N_("Continuation of the frame above")));
    else if (rd6_dp_frame_decode(frame, &telegram))
        add_telegram(text, &telegram, frame->kind == RD6_FRAME_OTHER_MASTER ? NULL : frame->model,
                     (Rd6Scale){frame->length_unit, frame->per_pulse}, translated);
    else
        g_string_append(text, tr(&list, frame->kind == RD6_FRAME_TIMEOUT ? N_("Timeout: no reply")
                                                                         : N_("Damaged reply")));
}

gboolean rd6_dp_frame_is_polling(const Rd6Frame *frame)
{
    Rd6Telegram telegram;

    if (frame->count != 0 || !rd6_dp_frame_decode(frame, &telegram))
        return rd6_dp_frame_is_continued(frame);

    guint sap = rd6_telegram_is_request(&telegram) ? telegram.to_sap : telegram.from_sap;
    if (frame->kind == RD6_FRAME_OVERHEARD && telegram.kind != RD6_TELEGRAM_ACKNOWLEDGE)
        return telegram.kind == RD6_TELEGRAM_TOKEN ||
               (sap == RD6_DP_NO_SAP &&
                (rd6_telegram_is_request(&telegram) || telegram.data.length > 0));
    return sap == RD6_DP_DIAGNOSIS || (sap == RD6_DP_NO_SAP && telegram.data.length > 0);
}

Rd6Frame rd6_dp_overheard(const Rd6Telegram *telegram, const Rd6Model *const *models,
                          gint64 time_us)
{
    if (telegram == NULL)
        return (Rd6Frame){.time_us = time_us, .kind = RD6_FRAME_STRAY};
    return (Rd6Frame){
        .time_us = time_us,
        .kind = RD6_FRAME_OVERHEARD,
        .model = models[rd6_telegram_is_request(telegram) ? telegram->to : telegram->from],
    };
}

const char *rd6_dp_listening_advice(guint64 telegrams, guint64 stray_bytes)
{
    if (stray_bytes > SHORTEST_TELEGRAM * telegrams)
        return _(
            "Most bytes were not part of a telegram. Check the baud rate, and that the wires A "
            "and B are not swapped.");
    if (telegrams == 0)
        return _("Nothing was heard. The bus has no master, or runs faster than the adapter can "
                 "follow.");
    return NULL;
}

/* --- Stations --- */

static gboolean fits_data(const Rd6Station *station, const Rd6Model *model)
{
    guint inputs, outputs;

    rd6_dp_cfg_lengths(&model->profibus->cfg, &inputs, &outputs);
    return station->cycles == 0 || station->outputs.length == outputs;
}

const Rd6Model *rd6_station_model(const Rd6Station *station, const Rd6Model *expected)
{
    guint ident = station->has_ident ? station->ident : 0;

    if (expected != NULL && station->state != RD6_STATION_MASTER && fits_data(station, expected) &&
        rd6_model_plan(expected).check(expected, ident, &station->cfg, NULL))
        return expected;
    return rd6_model_guess(ident, &station->cfg);
}

char *rd6_station_describe_type(const Rd6Station *station, const Rd6Model *model)
{
    if (!station->has_ident)
        return g_strdup(model != NULL ? model->name : "");
    if (model == NULL)
        return g_strdup_printf(_("ident 0x%04X"), station->ident);
    if (model->profibus->ident == station->ident)
        return g_strdup_printf(_("%s (ident 0x%04X)"), model->name, station->ident);
    return g_strdup_printf(_("probably %s (ident 0x%04X)"), model->name, station->ident);
}

char *rd6_station_describe_diagnosis(const Rd6Station *station, const Rd6Model *model)
{
    Rd6Bytes standard = station->diagnosis;

    if (standard.length == 0)
        return g_strdup("");
    if (model != NULL && model->profibus->mode_offset != 0)
        standard.length = RD6_DIAG_BLOCKS;

    g_autofree char *words = rd6_dp_diagnosis_describe(&standard);
    List list = {g_string_new(words), 0, model, TRUE};
    if (model != NULL) {
        add_area(&list, RD6_BLOCK_IDENTITY, RD6_AREA_DP_DIAGNOSIS, &station->diagnosis);
        add_area(&list, RD6_BLOCK_PARAMETERS, RD6_AREA_DP_DIAGNOSIS, &station->diagnosis);
    }
    return g_string_free(list.text, FALSE);
}

char *rd6_station_describe_data(const Rd6Station *station, const Rd6Model *model)
{
    List list = {g_string_new(NULL), 0, model, TRUE};

    if (model != NULL) {
        add_area(&list, RD6_BLOCK_WHOLE_READING, RD6_AREA_DP_INPUTS, &station->inputs);
        add_outputs(&list, &station->outputs);
    } else if (station->cycles > 0) {
        g_autofree char *inputs = rd6_bytes_text(&station->inputs);
        g_autofree char *outputs = rd6_bytes_text(&station->outputs);
        g_string_printf(list.text, _("Inputs: %s; Outputs: %s"), inputs, outputs);
    }
    return g_string_free(list.text, FALSE);
}

Rd6ParamChange rd6_station_parameters(const Rd6Station *station, const Rd6Model *model)
{
    Rd6ParamChange sent = rd6_change_new(model);

    sent.keys = rd6_params_from_prm(&sent.to, &station->prm);
    return sent;
}

char *rd6_station_describe_parameters(const Rd6Station *station, const Rd6Model *model)
{
    if (station->prm.length == 0)
        return g_strdup("");

    Rd6ParamChange sent =
        model != NULL ? rd6_station_parameters(station, model) : (Rd6ParamChange){0};
    Rd6Bytes user =
        rd6_bytes(station->prm.bytes + RD6_PRM_USER, station->prm.length - RD6_PRM_USER);
    g_autofree char *values =
        sent.keys != 0 ? rd6_params_list(sent.keys, &sent.to) : rd6_bytes_text(&user);
    if (sent.keys == 0 && model != NULL && model->profibus->mode_offset == 0 &&
        station->prm.length <= model->profibus->prm.length)
        return g_strdup_printf(_("Master %u sent no values, so the unit keeps its own."),
                               station->master);
    return g_strdup_printf(_("Master %u sent these parameters: %s"), station->master, values);
}

char *rd6_station_compare(const Rd6Station *station, const Rd6ParamChange *backup)
{
    Rd6ParamChange sent = rd6_station_parameters(station, backup->to.model);
    Rd6ParamSet lost = rd6_change_differences(&sent, &backup->to) & backup->keys;

    if (lost == 0)
        return NULL;

    g_autofree char *theirs = rd6_params_list(lost, &sent.to);
    g_autofree char *ours = rd6_params_list(lost, &backup->to);
    return g_strdup_printf(_("The PLC has overwritten values of node %u. It sent %s, and the "
                             "backup has %s."),
                           station->address, theirs, ours);
}
