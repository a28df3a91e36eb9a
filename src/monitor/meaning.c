#include "monitor/meaning.h"

#include "base/i18n.h"
#include "base/number.h"
#include "model/identity.h"
#include "model/registry.h"
#include "unit/protocols.h"

typedef struct {
    GString *text;
    Rd6MeaningFor use;
    Rd6ProtocolId protocol;
    const Rd6Model *model;
    Rd6FrameContent content;
} Writer;

static Writer writer_for(const Rd6Frame *frame, GString *text, Rd6MeaningFor use)
{
    return (Writer){text, use, frame->protocol,
                    frame->model != NULL ? frame->model : rd6_model_default(),
                    rd6_protocol(frame->protocol)->decode(frame)};
}

G_GNUC_FORMAT(2)
static const char *tr(const Writer *writer, const char *english)
{
    return writer->use == RD6_MEANING_FOR_FILE ? english : _(english);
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

static const Rd6Location *location_at(const Writer *writer, guint address)
{
    return rd6_model_location_at(writer->model, writer->protocol, writer->content.area, address);
}

/* --- Values --- */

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

static void add_quantity(const Writer *writer, const Rd6Quantity *quantity, gint64 value)
{
    /* Every digit of the register, because this is where a value is checked against its bytes. */
    add_number(writer,
               quantity->divisor == 1 ? rd6_integer_text(value)
                                      : rd6_decimal_text((double)value / quantity->divisor, 3),
               quantity->is_length ? NULL : quantity->unit);
}

static void add_wrong_parameters(const Writer *writer, guint32 list)
{
    Rd6ParamSet wrong = rd6_params_from_wrong_list(writer->model, list);
    gsize start = writer->text->len;

    for (Rd6ParamId id = 0; id < writer->model->n_params; id++) {
        if (wrong & RD6_PARAM_BIT(id)) {
            separate(writer, start, ", ");
            add(writer, rd6_param(writer->model, id)->label);
        }
    }
    if (list == 0)
        add(writer, N_("none"));
    else if (wrong == 0)
        g_string_append_printf(writer->text, "0x%08X", list);
}

static void add_identity(const Writer *writer, const Rd6Location *location, gint64 value)
{
    Rd6Identity identity = rd6_identity_decode(writer->model, (Rd6Block){location, 1}, &value);
    const Rd6Interface *known = rd6_interface_by_code(identity.interface_code);
    g_autofree char *firmware = rd6_identity_firmware(&identity);
    g_autofree char *code = g_strdup_printf("0x%02X", identity.interface_code);

    if (location->field == RD6_FIELD_FIRMWARE)
        g_string_append(writer->text, firmware);
    else
        g_string_append_printf(writer->text, tr(writer, N_("%s, hardware %u")),
                               known != NULL ? known->name : code, identity.hardware);
}

/* NULL unless it is a parameter that has a unit. */
static const char *unit_of(const Writer *writer, const Rd6Location *location)
{
    Rd6Block block = rd6_model_block(writer->model, writer->protocol, RD6_BLOCK_PARAMETERS);

    for (Rd6ParamId id = 0; id < block.count; id++) {
        if (&block.locations[id] == location)
            return rd6_param(writer->model, id)->unit;
    }
    return NULL;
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
            add_number(writer, rd6_integer_text(value), unit_of(writer, location));
    }
}

/* --- Registers --- */

static void add_location(const Writer *writer, const Rd6Location *location, const guint16 *words)
{
    add(writer, location->label);
    g_string_append(writer->text, ": ");
    add_value(writer, location, rd6_type_decode(location->type, words));
}

/* Returns how many words that took. */
static guint add_register(const Writer *writer, guint index)
{
    const Rd6FrameContent *content = &writer->content;
    guint address = content->address + index;
    const Rd6Location *location = location_at(writer, address);

    /* Half of a 32-bit value must not be taken for the value. */
    if (location == NULL || location->address != address ||
        index + rd6_type_words(location->type) > content->n_words) {
        g_string_append_printf(writer->text, tr(writer, N_("Register 0x%02X")), address);
        g_string_append_printf(writer->text, ": 0x%04X", content->words[index]);
        return 1;
    }
    add_location(writer, location, content->words + index);
    if (location->type == RD6_TYPE_I8_HIGH) {
        g_string_append(writer->text, "; ");
        add_location(writer, location + 1, content->words + index);
    }
    return rd6_type_words(location->type);
}

static void add_registers(const Writer *writer)
{
    gsize start = writer->text->len;
    /* The states come last. They are long, and would push the position out of a narrow column. */
    int states = -1;

    for (guint index = 0; index < writer->content.n_words;) {
        const Rd6Location *location = location_at(writer, writer->content.address + index);

        if (states < 0 && location != NULL && location->field == RD6_FIELD_STATES) {
            states = (int)index++;
            continue;
        }
        separate(writer, start, "; ");
        index += add_register(writer, index);
    }
    if (states >= 0) {
        separate(writer, start, "; ");
        add_register(writer, (guint)states);
    }
}

static char *name_of(const Writer *writer, guint address)
{
    const Rd6Location *location = location_at(writer, address);

    if (location != NULL)
        return g_strdup(tr(writer, location->label));
    return g_strdup_printf(tr(writer, N_("Register 0x%02X")), address);
}

/* The registers that the request concerned: "Work speed", or "Alarms … Current". */
static char *subject_of(const Writer *writer)
{
    const Rd6FrameContent *content = &writer->content;
    g_autofree char *first = name_of(writer, content->address);
    g_autofree char *last = name_of(writer, content->address + MAX(content->count, 1) - 1);

    return g_str_equal(first, last) ? g_steal_pointer(&first)
                                    : g_strconcat(first, " … ", last, NULL);
}

/* --- Frames --- */

static void add_write(const Writer *writer)
{
    const Rd6Location *first = location_at(writer, writer->content.address);
    g_autoptr(GString) what = g_string_new(NULL);
    Writer inner = *writer;

    inner.text = what;
    if (first != NULL && first->field == RD6_FIELD_CONTROL_WORD && writer->content.n_words == 1) {
        add_control_word(&inner, writer->content.words[0]);
        g_string_append_printf(writer->text, tr(writer, N_("Write control word: %s")), what->str);
    } else {
        add_registers(&inner);
        g_string_append_printf(writer->text, tr(writer, N_("Write %s")), what->str);
    }
}

/* For the kinds of frame that name the request's registers without any value. */
static void add_subject(const Writer *writer, Rd6FrameKind kind)
{
    g_autofree char *subject = subject_of(writer);
    gboolean read = !writer->content.is_write;
    GString *text = writer->text;

    switch (kind) {
    case RD6_FRAME_REQUEST:
        g_string_append_printf(text, tr(writer, N_("Read %s")), subject);
        break;
    case RD6_FRAME_REPLY:
        g_string_append_printf(text, tr(writer, N_("Acknowledged: %s")), subject);
        break;
    case RD6_FRAME_EXCEPTION:
        g_string_append_printf(text,
                               read ? tr(writer, N_("Exception %u (%s) on reading %s"))
                                    : tr(writer, N_("Exception %u (%s) on writing %s")),
                               writer->content.exception,
                               tr(writer, writer->content.exception_label), subject);
        break;
    case RD6_FRAME_TIMEOUT:
        g_string_append_printf(text,
                               read ? tr(writer, N_("Timeout: no reply on reading %s"))
                                    : tr(writer, N_("Timeout: no reply on writing %s")),
                               subject);
        break;
    default:
        g_string_append_printf(text,
                               read ? tr(writer, N_("Damaged reply on reading %s"))
                                    : tr(writer, N_("Damaged reply on writing %s")),
                               subject);
    }
}

void rd6_frame_append_meaning(GString *text, const Rd6Frame *frame, Rd6MeaningFor use)
{
    static const char *const fixed[RD6_N_FRAME_KINDS] = {
        [RD6_FRAME_ECHO] = N_("The adapter’s echo of the request"),
        [RD6_FRAME_STRAY] = N_("Stray bytes outside any frame"),
        [RD6_FRAME_LATE] = N_("Late reply to an earlier request, ignored"),
        [RD6_FRAME_DUPLICATE] = N_("Second reply to one request, ignored"),
    };
    Writer writer = writer_for(frame, text, use);

    if (fixed[frame->kind] != NULL)
        add(&writer, fixed[frame->kind]);
    else if (frame->kind == RD6_FRAME_REQUEST && writer.content.is_write)
        add_write(&writer);
    else if (frame->kind == RD6_FRAME_REPLY && !writer.content.is_write)
        add_registers(&writer);
    else if (frame->kind == RD6_FRAME_OTHER_MASTER)
        g_string_append_printf(text, tr(&writer, N_("Another master is talking to node %u")),
                               writer.content.node);
    else if (frame->kind == RD6_FRAME_FOREIGN)
        g_string_append_printf(text, tr(&writer, N_("Reply from another node (%u), ignored")),
                               writer.content.node);
    else
        add_subject(&writer, frame->kind);
}

gboolean rd6_frame_is_error(const Rd6Frame *frame)
{
    return frame->kind != RD6_FRAME_REQUEST && frame->kind != RD6_FRAME_REPLY &&
           frame->kind != RD6_FRAME_ECHO;
}

gboolean rd6_frame_is_polling(const Rd6Frame *frame)
{
    Writer writer = writer_for(frame, NULL, RD6_MEANING_FOR_FILE);
    Rd6Block reading = rd6_model_block(writer.model, writer.protocol, RD6_BLOCK_WHOLE_READING);

    return !rd6_frame_is_error(frame) && !writer.content.is_write &&
           writer.content.area == reading.locations[0].area &&
           writer.content.address == reading.locations[0].address &&
           writer.content.count <= rd6_block_words(reading);
}

gboolean rd6_frame_is_write(const Rd6Frame *frame)
{
    return frame->kind == RD6_FRAME_REQUEST &&
           rd6_protocol(frame->protocol)->decode(frame).is_write;
}
