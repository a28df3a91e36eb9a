#include "monitor/ansi.h"

#include "ansi/message.h"
#include "base/i18n.h"
#include "model/registry.h"
#include "model/values.h"

G_GNUC_FORMAT(2)
static const char *tr(gboolean translated, const char *english)
{
    return translated ? _(english) : english;
}

static const Rd6Model *model_of(const Rd6Frame *frame)
{
    return frame->model != NULL ? frame->model : rd6_model_default_on(RD6_PROTOCOL_ANSI);
}

static char *name_of(const Rd6Frame *frame, guint number, gboolean translated)
{
    const char *label = rd6_number_label(model_of(frame), number);

    return g_strjoin(" ", rd6_menu_text(number).text, label != NULL ? tr(translated, label) : NULL,
                     NULL);
}

static void add_message(GString *text, const Rd6Frame *frame, gboolean translated)
{
    Rd6AnsiMessage message = rd6_ansi_parse(frame->bytes, frame->length);
    g_autofree char *name =
        name_of(frame, message.length > 1 ? message.number : frame->address, translated);
    g_autofree char *with_value =
        g_strconcat(name, ": ", rd6_decimal_exact_text(message.value).text, NULL);

    if (message.kind == RD6_ANSI_READ)
        g_string_append_printf(text, tr(translated, N_("Read %s")), name);
    else if (message.kind == RD6_ANSI_WRITE)
        g_string_append_printf(text, tr(translated, N_("Write %s")), with_value);
    else if (message.kind == RD6_ANSI_VALUE)
        g_string_append(text, with_value);
    else if (message.kind == RD6_ANSI_ACK)
        g_string_append_printf(text, tr(translated, N_("Acknowledged: %s")), name);
    else if (message.kind == RD6_ANSI_NAK)
        g_string_append_printf(text, tr(translated, N_("Refused: %s")), name);
    else
        g_string_append_printf(text, tr(translated, N_("No such parameter: %s")), name);
}

void rd6_ansi_frame_append_meaning(GString *text, const Rd6Frame *frame, gboolean translated)
{
    g_autofree char *name = name_of(frame, frame->address, translated);
    gboolean writes = rd6_ansi_frame_is_write(frame);

    if (frame->kind == RD6_FRAME_TIMEOUT) {
        g_string_append_printf(text,
                               writes ? tr(translated, N_("Timeout: no reply on writing %s"))
                                      : tr(translated, N_("Timeout: no reply on reading %s")),
                               name);
    } else if (frame->kind == RD6_FRAME_DAMAGED) {
        g_string_append_printf(text,
                               writes ? tr(translated, N_("Damaged reply on writing %s"))
                                      : tr(translated, N_("Damaged reply on reading %s")),
                               name);
    } else if (frame->kind == RD6_FRAME_OTHER_MASTER) {
        g_string_append(text, tr(translated, N_("Another master is talking to a drive")));
    } else {
        add_message(text, frame, translated);
    }
}

gboolean rd6_ansi_frame_is_write(const Rd6Frame *frame)
{
    return frame->function == RD6_ANSI_WRITE;
}

gboolean rd6_ansi_frame_is_polling(const Rd6Frame *frame)
{
    Rd6Block reading = rd6_model_block(model_of(frame), RD6_PROTOCOL_ANSI, RD6_BLOCK_WHOLE_READING);

    for (guint i = 0; i < reading.count; i++) {
        if (reading.locations[i].address == frame->address)
            return TRUE;
    }
    return FALSE;
}
