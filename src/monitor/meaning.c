#include "monitor/meaning.h"

#include "base/i18n.h"
#include "model/registry.h"
#include "monitor/ansi.h"
#include "monitor/profibus.h"
#include "monitor/values.h"
#include "unit/protocols.h"

typedef struct {
    GString *text;
    Rd6MeaningFor use;
    Rd6ProtocolId protocol;
    const Rd6Model *model;
    Rd6FrameContent content;
    gboolean is_other_device;
    Rd6Scale scale;
} Writer;

static gboolean is_profibus(const Rd6Frame *frame)
{
    return frame->protocol == RD6_PROTOCOL_PROFIBUS;
}

static Rd6FrameContent content_of(const Rd6Frame *frame)
{
    if (frame->protocol == RD6_PROTOCOL_ANSI)
        return (Rd6FrameContent){.is_write = rd6_ansi_frame_is_write(frame)};
    return is_profibus(frame) ? (Rd6FrameContent){.is_write = frame->count != 0}
                              : rd6_protocol(frame->protocol)->decode(frame);
}

static Writer writer_for(const Rd6Frame *frame, GString *text, Rd6MeaningFor use)
{
    return (Writer){text,
                    use,
                    frame->protocol,
                    frame->model != NULL ? frame->model : rd6_model_default(),
                    content_of(frame),
                    (frame->heard & RD6_HEARD_OTHER_DEVICE) != 0,
                    {frame->length_unit, frame->per_pulse}};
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
    if (writer->is_other_device)
        return NULL;
    return rd6_model_location_at(writer->model, writer->protocol, writer->content.area, address);
}

static void add_value(const Writer *writer, const Rd6Location *location, gint64 value)
{
    rd6_value_append(writer->text, writer->model, writer->protocol, location, value, writer->scale,
                     writer->use == RD6_MEANING_FOR_WINDOW);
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
        add_value(&inner, first, writer->content.words[0]);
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

static void add_frame(GString *text, const Rd6Frame *frame, Rd6MeaningFor use)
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
    else if (frame->protocol == RD6_PROTOCOL_ANSI)
        rd6_ansi_frame_append_meaning(text, frame, use == RD6_MEANING_FOR_WINDOW);
    else if (is_profibus(frame))
        rd6_dp_frame_append_meaning(text, frame, use == RD6_MEANING_FOR_WINDOW);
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

/* Another master talks to many nodes, so each of its frames names one. */
static void add_heard_frame(GString *text, const Rd6Frame *frame, Rd6MeaningFor use)
{
    Writer writer = {text, use};
    guint node = frame->bytes[0];

    if (frame->heard & RD6_HEARD_CONTINUED) {
        add(&writer, N_("Continuation of the frame above"));
        return;
    }
    if (frame->kind == RD6_FRAME_OVERHEARD) {
        g_string_append_printf(text, tr(&writer, N_("Node %u: function 0x%02X")), node,
                               frame->bytes[1]);
        return;
    }

    g_autoptr(GString) what = g_string_new(NULL);
    add_frame(what, frame, use);
    if (node == 0)
        g_string_append_printf(text, tr(&writer, N_("To all nodes: %s")), what->str);
    else
        g_string_append_printf(text,
                               frame->kind == RD6_FRAME_REQUEST
                                   ? tr(&writer, N_("To node %u: %s"))
                                   : tr(&writer, N_("From node %u: %s")),
                               node, what->str);
}

void rd6_frame_append_meaning(GString *text, const Rd6Frame *frame, Rd6MeaningFor use)
{
    (frame->heard && frame->kind != RD6_FRAME_STRAY ? add_heard_frame : add_frame)(text, frame,
                                                                                   use);
}

gboolean rd6_frame_is_error(const Rd6Frame *frame)
{
    return frame->kind != RD6_FRAME_REQUEST && frame->kind != RD6_FRAME_REPLY &&
           frame->kind != RD6_FRAME_ECHO && frame->kind != RD6_FRAME_OVERHEARD;
}

gboolean rd6_frame_is_polling(const Rd6Frame *frame)
{
    Writer writer = writer_for(frame, NULL, RD6_MEANING_FOR_FILE);
    Rd6Block reading = rd6_model_block(writer.model, writer.protocol, RD6_BLOCK_WHOLE_READING);

    if (rd6_frame_is_error(frame))
        return FALSE;
    if (frame->protocol == RD6_PROTOCOL_ANSI)
        return rd6_ansi_frame_is_polling(frame);
    if (is_profibus(frame))
        return rd6_dp_frame_is_polling(frame);
    /* Another master may poll any part of the inputs. */
    return !writer.content.is_write && writer.content.area == reading.locations[0].area &&
           (frame->heard || (writer.content.address == reading.locations[0].address &&
                             writer.content.count <= rd6_block_words(reading)));
}

gboolean rd6_frame_is_write(const Rd6Frame *frame)
{
    return frame->kind == RD6_FRAME_REQUEST && content_of(frame).is_write;
}
