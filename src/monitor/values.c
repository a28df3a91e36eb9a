#include "monitor/values.h"

#include "base/i18n.h"
#include "base/number.h"
#include "model/identity.h"
#include "model/length.h"

typedef struct {
    GString *text;
    gboolean translated;
    Rd6ProtocolId protocol;
    const Rd6Model *model;
    Rd6Scale scale;
} Writer;

G_GNUC_FORMAT(2)
static const char *tr(const Writer *writer, const char *english)
{
    return writer->translated ? _(english) : english;
}

static void add(const Writer *writer, const char *english)
{
    g_string_append(writer->text, tr(writer, english));
}

/* Before each item but the first of a list that began at `start`. */
static void separate(const Writer *writer, gsize start, const char *separator)
{
    if (writer->text->len > start)
        g_string_append(writer->text, separator);
}

/* Continues the list that began at `start`, and adds `none` if that stays empty. */
static void add_bits(const Writer *writer, gsize start, const Rd6Bit *table, guint bits,
                     const char *none)
{
    for (int number = 0; number < 16; number++) {
        if (!(bits & 1U << number))
            continue;
        const Rd6Bit *bit = rd6_bit_by_mask(table, 1U << number);
        separate(writer, start, ", ");
        if (bit != NULL)
            add(writer, bit->label);
        else
            g_string_append_printf(writer->text, tr(writer, N_("bit %d")), number);
    }
    if (writer->text->len == start)
        add(writer, none);
}

/* Two of its bits act when they are 0. */
static void add_control_word(const Writer *writer, guint word)
{
    gsize start = writer->text->len;

    if (!(word & RD6_CONTROL_NO_EMERGENCY))
        add(writer, N_("Emergency"));
    if (!(word & RD6_CONTROL_RUN)) {
        separate(writer, start, ", ");
        add(writer, N_("Stop"));
    }
    add_bits(writer, start, rd6_control_bits, word & ~(RD6_CONTROL_NO_EMERGENCY | RD6_CONTROL_RUN),
             N_("Ready"));
}

static void add_number(const Writer *writer, Rd6Number number, const char *unit)
{
    g_string_append(writer->text, number.text);
    if (unit != NULL) {
        g_string_append_c(writer->text, ' ');
        add(writer, unit);
    }
}

static void add_length(const Writer *writer, gint64 pulses)
{
    if (writer->scale.unit == RD6_LENGTH_PULSES)
        return;

    Rd6LengthText length = writer->translated
                               ? rd6_scale_format(writer->scale, pulses)
                               : rd6_length_text(rd6_length_from_pulses(writer->scale, pulses));
    g_string_append_printf(writer->text, " (%s)", length.text);
}

static void add_quantity(const Writer *writer, const Rd6Quantity *quantity, gint64 value)
{
    /* Every digit of the register, because this is where a value is checked against its bytes. */
    add_number(writer,
               quantity->divisor == 1 ? rd6_integer_text(value)
                                      : rd6_decimal_text((double)value / quantity->divisor, 3),
               quantity->is_length ? NULL : quantity->unit);
    if (quantity->is_length)
        add_length(writer, value);
}

static void add_wrong_parameters(const Writer *writer, guint32 list)
{
    Rd6ParamSet wrong = rd6_params_from_wrong_list(writer->model, list);
    gsize start = writer->text->len;

    for (Rd6ParamId id = 0; rd6_params_next(wrong, &id); id++) {
        separate(writer, start, ", ");
        add(writer, rd6_param(writer->model, id)->label);
    }
    if (list == 0)
        add(writer, N_("none"));
    else if (wrong == 0)
        g_string_append_printf(writer->text, "0x%08X", list);
}

static void add_identity(const Writer *writer, const Rd6Location *location, gint64 value)
{
    Rd6Identity identity = rd6_identity_decode(writer->model, 0, (Rd6Block){location, 1}, &value);
    const Rd6Interface *known = rd6_interface_by_code(identity.interface_code);
    g_autofree char *firmware = rd6_identity_firmware(&identity);
    g_autofree char *code = g_strdup_printf("0x%02X", identity.interface_code);

    if (location->field == RD6_FIELD_FIRMWARE)
        g_string_append(writer->text, firmware);
    else
        g_string_append_printf(writer->text, tr(writer, N_("%s, hardware %u")),
                               known != NULL ? known->name : code, identity.hardware);
}

/* A parameter, the target or any other plain number. */
static void add_setting(const Writer *writer, const Rd6Location *location, gint64 value)
{
    Rd6Block block = rd6_model_block(writer->model, writer->protocol, RD6_BLOCK_PARAMETERS);
    const Rd6Param *param = NULL;

    for (Rd6ParamId id = 0; id < block.count; id++) {
        if (&block.locations[id] == location)
            param = rd6_param(writer->model, id);
    }
    add_number(writer, rd6_integer_text(value),
               param != NULL ? rd6_symbol_for(value, param->unit) : NULL);
    if (param != NULL ? (param->flags & RD6_PARAM_IS_LENGTH) && param->role != RD6_ROLE_OFFSET
                      : location->field == RD6_FIELD_TARGET)
        add_length(writer, value);
}

static void add_value(const Writer *writer, const Rd6Location *location, gint64 value)
{
    gsize start = writer->text->len;

    switch (location->field) {
    case RD6_FIELD_ALARMS:
        add_bits(writer, start, writer->model->alarms, (guint)value, N_("none"));
        break;
    case RD6_FIELD_STATES:
        add_bits(writer, start, writer->model->states, (guint)value, N_("none"));
        break;
    case RD6_FIELD_PC_CONTROL:
        add_bits(writer, start, rd6_extra_bits, (guint)value, N_("none"));
        break;
    case RD6_FIELD_CONTROL_WORD:
        add_control_word(writer, (guint)value);
        break;
    case RD6_FIELD_WRONG_LIST:
        add_wrong_parameters(writer, (guint32)value);
        break;
    case RD6_FIELD_FIRMWARE:
    case RD6_FIELD_MODEL:
        add_identity(writer, location, value);
        break;
    default:
        if (location->field >= RD6_FIELD_QUANTITY)
            add_quantity(writer, rd6_quantity(writer->model, location->field - RD6_FIELD_QUANTITY),
                         value);
        else
            add_setting(writer, location, value);
    }
}

void rd6_value_append(GString *text, const Rd6Model *model, Rd6ProtocolId protocol,
                      const Rd6Location *location, gint64 value, Rd6Scale scale,
                      gboolean translated)
{
    add_value(&(Writer){text, translated, protocol, model, scale}, location, value);
}
