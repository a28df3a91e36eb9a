#include "monitor/words.h"

#include "base/i18n.h"
#include "base/number.h"
#include "device/bits.h"
#include "device/identity.h"
#include "device/registers.h"
#include "device/registry.h"

/* Where the values begin in a frame. */
#define READ_REPLY_VALUES_AT 3
#define WRITE_ONE_VALUE_AT 4
#define WRITE_MANY_VALUES_AT 7
#define EXCEPTION_CODE_AT 2
#define CRC_BYTES 2

typedef struct {
    GString *text;
    Rd6WordsFor use;
    const Rd6Frame *frame;
} Speech;

G_GNUC_FORMAT(2)
static const char *tr(const Speech *speech, const char *english)
{
    return speech->use == RD6_WORDS_FOR_FILE ? english : _(english);
}

static void say(const Speech *speech, const char *english)
{
    g_string_append(speech->text, tr(speech, english));
}

/* Before each item but the first of a list that began at `start`. */
static void separate(const Speech *speech, gsize start, const char *separator)
{
    if (speech->text->len > start)
        g_string_append(speech->text, separator);
}

static gboolean is_read(const Rd6Frame *frame)
{
    return frame->function == RD6_READ_INPUT || frame->function == RD6_READ_HOLDING;
}

static gboolean find_register(const Rd6Frame *frame, guint address, Rd6Register *found)
{
    return frame->function == RD6_READ_INPUT ? rd6_input_register_at(address, found)
                                             : rd6_holding_register_at(address, found);
}

/* --- Values --- */

/* Continues the list that began at `start`, and says `none` if that stays empty. */
static void say_bits(const Speech *speech, gsize start, const Rd6Bit *table, guint bits,
                     const char *none)
{
    for (int number = 0; number < 16; number++) {
        if (!(bits & 1U << number))
            continue;
        const Rd6Bit *bit = rd6_bit_by_mask(table, 1U << number);
        separate(speech, start, ", ");
        if (bit != NULL)
            say(speech, bit->label);
        else
            g_string_append_printf(speech->text, tr(speech, N_("bit %d")), number);
    }
    if (speech->text->len == start)
        say(speech, none);
}

/* Two of its bits act when they are 0. */
static void say_control_word(const Speech *speech, guint word)
{
    gsize start = speech->text->len;

    if (!(word & RD6_CONTROL_NO_EMERGENCY))
        say(speech, N_("Emergency"));
    if (!(word & RD6_CONTROL_RUN)) {
        separate(speech, start, ", ");
        say(speech, N_("Stop"));
    }
    say_bits(speech, start, rd6_control_bits, word & ~(RD6_CONTROL_NO_EMERGENCY | RD6_CONTROL_RUN),
             N_("Ready"));
}

static void say_number(const Speech *speech, Rd6Number number, const char *unit)
{
    g_string_append(speech->text, number.text);
    if (unit != NULL) {
        g_string_append_c(speech->text, ' ');
        say(speech, unit);
    }
}

static void say_quantity(const Speech *speech, Rd6QuantityId id, gint64 value)
{
    const Rd6Quantity *quantity = rd6_quantity(rd6_model_default(), id);

    /* Every digit of the register, since this is where a value is checked against its bytes. */
    say_number(speech,
               quantity->divisor == 1 ? rd6_integer_text(value)
                                      : rd6_decimal_text((double)value / quantity->divisor, 3),
               quantity->is_length ? NULL : quantity->unit);
}

static void say_temperatures(const Speech *speech, const guint16 inputs[RD6_INPUTS_ALL])
{
    Rd6Reading reading;

    rd6_registers_reading(&reading, inputs, RD6_INPUTS_ALL, 0);
    g_string_append_printf(speech->text, tr(speech, N_("motor %d °C, electronics %d °C")),
                           (int)reading.value[RD6_QUANTITY_MOTOR_TEMPERATURE],
                           (int)reading.value[RD6_QUANTITY_ELECTRONICS_TEMPERATURE]);
}

static void say_wrong_parameters(const Speech *speech, guint32 list)
{
    Rd6ParamSet wrong = rd6_params_from_wrong_list(rd6_model_default(), list);
    gsize start = speech->text->len;

    for (Rd6ParamId id = 0; id < rd6_model_default()->n_params; id++) {
        if (wrong & RD6_PARAM_BIT(id)) {
            separate(speech, start, ", ");
            say(speech, rd6_param(rd6_model_default(), id)->label);
        }
    }
    if (list == 0)
        say(speech, N_("none"));
    else if (wrong == 0)
        g_string_append_printf(speech->text, "0x%08X", list);
}

static void say_model(const Speech *speech, const Rd6Identity *identity)
{
    const Rd6Interface *known = rd6_interface_by_code(identity->interface_code);
    char code[8];

    g_snprintf(code, sizeof code, "0x%02X", identity->interface_code);
    g_string_append_printf(speech->text, tr(speech, N_("%s, hardware %u")),
                           known != NULL ? known->name : code, identity->hardware);
}

static void say_input(const Speech *speech, guint address, gint64 value)
{
    guint16 inputs[RD6_INPUTS_ALL] = {0};
    gsize start = speech->text->len;

    inputs[address] = (guint16)value;
    Rd6Identity identity = rd6_registers_identity(inputs);
    g_autofree char *firmware = NULL;

    switch (address) {
    case RD6_INPUT_ALARMS:
        say_bits(speech, start, rd6_alarm_bits, (guint)value, N_("none"));
        break;
    case RD6_INPUT_STATES:
        say_bits(speech, start, rd6_state_bits, (guint)value, N_("none"));
        break;
    case RD6_INPUT_VELOCITY:
        say_quantity(speech, RD6_QUANTITY_VELOCITY, value);
        break;
    case RD6_INPUT_VOLTAGE:
        say_quantity(speech, RD6_QUANTITY_VOLTAGE, value);
        break;
    case RD6_INPUT_CURRENT:
        say_quantity(speech, RD6_QUANTITY_CURRENT, value);
        break;
    case RD6_INPUT_TEMPERATURES:
        say_temperatures(speech, inputs);
        break;
    case RD6_INPUT_WRONG_PARAMETERS:
        say_wrong_parameters(speech, (guint32)value);
        break;
    case RD6_INPUT_FIRMWARE:
        firmware = rd6_identity_firmware(&identity);
        g_string_append(speech->text, firmware);
        break;
    case RD6_INPUT_MODEL:
        say_model(speech, &identity);
        break;
    default:
        say_number(speech, rd6_integer_text(value), NULL);
    }
}

static const char *unit_of_parameter_at(guint address)
{
    for (Rd6ParamId id = 0; id < rd6_model_default()->n_params; id++) {
        if (rd6_registers_param(id)->address == address)
            return rd6_param(rd6_model_default(), id)->unit;
    }
    return NULL;
}

static void say_value(const Speech *speech, guint address, gint64 value)
{
    if (speech->frame->function == RD6_READ_INPUT)
        say_input(speech, address, value);
    else if (address == RD6_HOLDING_CONTROL_WORD)
        say_control_word(speech, (guint)value);
    else if (address == RD6_HOLDING_EXTRA_COMMANDS)
        say_bits(speech, speech->text->len, rd6_extra_bits, (guint)value, N_("none"));
    else
        say_number(speech, rd6_integer_text(value), unit_of_parameter_at(address));
}

/* --- Registers --- */

typedef struct {
    guint count;
    guint16 words[RD6_FRAME_MAX_BYTES / 2];
} Values;

static Values values_at(const Rd6Frame *frame, guint offset)
{
    Values values = {0};

    for (; values.count < frame->count && offset + 2 + CRC_BYTES <= frame->length; offset += 2)
        values.words[values.count++] =
            (guint16)(frame->bytes[offset] << 8 | frame->bytes[offset + 1]);
    return values;
}

/* Returns how many words that took. */
static guint say_register(const Speech *speech, const Values *values, guint index)
{
    guint address = speech->frame->address + index;
    Rd6Register found;

    /* Half of a 32-bit value must not pass for the value. */
    if (!find_register(speech->frame, address, &found) || found.address != address ||
        index + rd6_type_words(found.type) > values->count) {
        g_string_append_printf(speech->text, tr(speech, N_("Register 0x%02X")), address);
        g_string_append_printf(speech->text, ": 0x%04X", values->words[index]);
        return 1;
    }
    say(speech, found.label);
    g_string_append(speech->text, ": ");
    say_value(speech, address, rd6_type_decode(found.type, values->words + index));
    return rd6_type_words(found.type);
}

static void say_registers(const Speech *speech, const Values *values)
{
    const Rd6Frame *frame = speech->frame;
    gsize start = speech->text->len;
    /* The states are long, and would push the position out of a narrow column. */
    gboolean states_last = frame->function == RD6_READ_INPUT &&
                           frame->address == RD6_INPUT_ALARMS && values->count > RD6_INPUT_STATES;

    for (guint index = 0; index < values->count;) {
        if (states_last && index == RD6_INPUT_STATES) {
            index++;
            continue;
        }
        separate(speech, start, "; ");
        index += say_register(speech, values, index);
    }
    if (states_last) {
        separate(speech, start, "; ");
        say_register(speech, values, RD6_INPUT_STATES);
    }
}

static char *name_of(const Speech *speech, guint address)
{
    Rd6Register found;

    if (find_register(speech->frame, address, &found))
        return g_strdup(tr(speech, found.label));
    return g_strdup_printf(tr(speech, N_("Register 0x%02X")), address);
}

/* The registers that the request concerned: "Work speed", or "Alarms … Current". */
static char *subject_of(const Speech *speech)
{
    const Rd6Frame *frame = speech->frame;
    g_autofree char *first = name_of(speech, frame->address);
    g_autofree char *last = name_of(speech, frame->address + MAX(frame->count, 1) - 1);

    return g_str_equal(first, last) ? g_steal_pointer(&first)
                                    : g_strconcat(first, " … ", last, NULL);
}

/* --- Frames --- */

static void say_write(const Speech *speech)
{
    const Rd6Frame *frame = speech->frame;
    Values values = values_at(frame, frame->function == RD6_WRITE_ONE ? WRITE_ONE_VALUE_AT
                                                                      : WRITE_MANY_VALUES_AT);
    g_autoptr(GString) what = g_string_new(NULL);
    Speech inner = {what, speech->use, frame};

    if (frame->address == RD6_HOLDING_CONTROL_WORD && values.count == 1) {
        say_control_word(&inner, values.words[0]);
        g_string_append_printf(speech->text, tr(speech, N_("Write control word: %s")), what->str);
    } else {
        say_registers(&inner, &values);
        g_string_append_printf(speech->text, tr(speech, N_("Write %s")), what->str);
    }
}

static void say_exception(const Speech *speech, const char *subject)
{
    guint code = speech->frame->bytes[EXCEPTION_CODE_AT];

    g_string_append_printf(speech->text,
                           is_read(speech->frame)
                               ? tr(speech, N_("Exception %u (%s) on reading %s"))
                               : tr(speech, N_("Exception %u (%s) on writing %s")),
                           code, tr(speech, rd6_exception_label(code)), subject);
}

/* The kinds of frame whose words name the request's registers without any value. */
static void say_about_request(const Speech *speech)
{
    g_autofree char *subject = subject_of(speech);
    gboolean read = is_read(speech->frame);
    GString *text = speech->text;

    switch (speech->frame->kind) {
    case RD6_FRAME_REQUEST:
        g_string_append_printf(text, tr(speech, N_("Read %s")), subject);
        break;
    case RD6_FRAME_REPLY:
        g_string_append_printf(text, tr(speech, N_("Acknowledged: %s")), subject);
        break;
    case RD6_FRAME_EXCEPTION:
        say_exception(speech, subject);
        break;
    case RD6_FRAME_TIMEOUT:
        g_string_append_printf(text,
                               read ? tr(speech, N_("Timeout: no reply on reading %s"))
                                    : tr(speech, N_("Timeout: no reply on writing %s")),
                               subject);
        break;
    default:
        g_string_append_printf(text,
                               read ? tr(speech, N_("Damaged reply on reading %s"))
                                    : tr(speech, N_("Damaged reply on writing %s")),
                               subject);
    }
}

void rd6_frame_append_words(GString *text, const Rd6Frame *frame, Rd6WordsFor use)
{
    Speech speech = {text, use, frame};

    if (rd6_frame_is_write(frame)) {
        say_write(&speech);
    } else if (frame->kind == RD6_FRAME_REPLY && is_read(frame)) {
        Values values = values_at(frame, READ_REPLY_VALUES_AT);
        say_registers(&speech, &values);
    } else if (frame->kind == RD6_FRAME_ECHO) {
        say(&speech, N_("The adapter’s echo of the request"));
    } else if (frame->kind == RD6_FRAME_STRAY) {
        say(&speech, N_("Stray bytes outside any frame"));
    } else if (frame->kind == RD6_FRAME_LATE) {
        say(&speech, N_("Late reply to an earlier request, ignored"));
    } else if (frame->kind == RD6_FRAME_DUPLICATE) {
        say(&speech, N_("Second reply to one request, ignored"));
    } else if (frame->kind == RD6_FRAME_OTHER_MASTER) {
        g_string_append_printf(text, tr(&speech, N_("Another master is talking to node %u")),
                               frame->bytes[0]);
    } else if (frame->kind == RD6_FRAME_FOREIGN) {
        g_string_append_printf(text, tr(&speech, N_("Reply from another node (%u), ignored")),
                               frame->bytes[0]);
    } else {
        say_about_request(&speech);
    }
}

gboolean rd6_frame_is_error(const Rd6Frame *frame)
{
    return frame->kind != RD6_FRAME_REQUEST && frame->kind != RD6_FRAME_REPLY &&
           frame->kind != RD6_FRAME_ECHO;
}

gboolean rd6_frame_is_polling(const Rd6Frame *frame)
{
    return frame->function == RD6_READ_INPUT && frame->address == RD6_INPUT_ALARMS &&
           frame->count <= RD6_INPUTS_READING && !rd6_frame_is_error(frame);
}

gboolean rd6_frame_is_write(const Rd6Frame *frame)
{
    return frame->kind == RD6_FRAME_REQUEST && !is_read(frame);
}
