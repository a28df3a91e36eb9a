#include "profibus/describe.h"

#include "base/i18n.h"

typedef struct {
    guint value;
    const char *text;
} Name;

static const Name services[] = {
    {RD6_DP_NO_SAP, "Data_Exchange"},
    {RD6_DP_ACYCLIC, "DP-V1"},
    {RD6_DP_SET_ADDRESS, "Set_Slave_Add"},
    {RD6_DP_READ_INPUTS, "Rd_Inp"},
    {RD6_DP_READ_OUTPUTS, "Rd_Outp"},
    {RD6_DP_GLOBAL_CONTROL, "Global_Control"},
    {RD6_DP_GET_CFG, "Get_Cfg"},
    {RD6_DP_DIAGNOSIS, "Slave_Diag"},
    {RD6_DP_SET_PRM, "Set_Prm"},
    {RD6_DP_CHECK_CFG, "Chk_Cfg"},
    {0},
};

static const Name outcomes[] = {
    {RD6_DP_USER_ERROR, N_("refused: error in the request")},
    {RD6_DP_NO_RESOURCE, N_("refused: no room for the data")},
    {RD6_DP_SERVICE_CLOSED, N_("refused: the service is not active")},
    {RD6_DP_NO_DATA, N_("no data")},
    {RD6_DP_DATA_AND_NEWS, N_("new diagnosis")},
    {RD6_DP_NOT_TAKEN, N_("the request's data was not accepted")},
    {RD6_DP_NOT_TAKEN_AND_NEWS, N_("the request's data was not accepted, new diagnosis")},
    {0},
};

static const Name diagnosis_flags[] = {
    {RD6_DIAG_ABSENT, N_("does not answer")},
    {RD6_DIAG_NOT_READY, N_("not ready")},
    {RD6_DIAG_PRM_FAULT, N_("parameters refused (Prm_Fault)")},
    {RD6_DIAG_CFG_FAULT, N_("configuration refused (Cfg_Fault)")},
    {RD6_DIAG_WANTS_PRM, N_("waits for parameters")},
    {RD6_DIAG_EXTENDED, N_("reports a fault (Ext_Diag)")},
    {RD6_DIAG_STATIC, N_("has no valid data (Stat_Diag)")},
    {RD6_DIAG_UNSUPPORTED, N_("function not supported")},
    {RD6_DIAG_BAD_REPLY, N_("invalid reply")},
    {RD6_DIAG_OTHER_MASTER, N_("locked by another master")},
    {RD6_DIAG_WATCHDOG_ON, N_("watchdog on")},
    {RD6_DIAG_FROZEN, N_("inputs frozen")},
    {RD6_DIAG_SYNCHRONISED, N_("outputs held (Sync)")},
    {RD6_DIAG_DEACTIVATED, N_("deactivated")},
    {RD6_DIAG_OVERFLOW, N_("the diagnosis is too long to send")},
    {0},
};

static const Name global_commands[] = {
    {RD6_DP_CONTROL_CLEAR, "Clear"},
    {0x04, "Unfreeze"},
    {0x08, "Freeze"},
    {0x10, "Unsync"},
    {0x20, "Sync"},
    {0},
};

static const Name channel_faults[] = {
    {1, N_("short circuit")},
    {2, N_("undervoltage")},
    {3, N_("overvoltage")},
    {4, N_("overload")},
    {5, N_("overtemperature")},
    {6, N_("broken wire")},
    {7, N_("above the upper limit")},
    {8, N_("below the lower limit")},
    {0},
};

static const char *name_of(const Name *names, guint value)
{
    while (names->text != NULL && names->value != value)
        names++;
    return names->text;
}

typedef struct {
    GString *text;
    gboolean translated;
} List;

G_GNUC_FORMAT(2)
static const char *tr(const List *list, const char *english)
{
    return list->translated ? _(english) : english;
}

/* Adds one more item to a list. */
G_GNUC_PRINTF(2, 3) static void add(const List *list, const char *format, ...)
{
    va_list arguments;

    if (list->text->len > 0)
        g_string_append(list->text, ", ");
    va_start(arguments, format);
    g_string_append_vprintf(list->text, format, arguments);
    va_end(arguments);
}

/* The bytes from `offset` on, if there are any. `label` may be NULL. */
static void add_bytes(const List *list, const char *label, const Rd6Bytes *data, guint offset)
{
    if (offset >= data->length)
        return;

    Rd6Bytes rest = rd6_bytes(data->bytes + offset, data->length - offset);
    g_autofree char *text = rd6_bytes_text(&rest);
    add(list, "%s%s%s", label != NULL ? label : "", label != NULL ? " " : "", text);
}

static void add_block(const List *list, const Rd6DiagBlock *block)
{
    const guint8 *bytes = block->data.bytes;

    if (block->kind == RD6_DIAG_BLOCK_DEVICE) {
        add_bytes(list, tr(list, N_("device data")), &block->data, 1);
    } else if (block->kind == RD6_DIAG_BLOCK_MODULES) {
        for (guint bit = 0; bit < 8 * (block->data.length - 1); bit++) {
            if (bytes[1 + bit / 8] >> bit % 8 & 1)
                add(list, tr(list, N_("fault in module %u")), bit);
        }
    } else if (block->kind == RD6_DIAG_BLOCK_CHANNEL) {
        const char *fault = name_of(channel_faults, bytes[2] & 0x1F);
        g_autofree char *number = g_strdup_printf(tr(list, N_("fault %u")), bytes[2] & 0x1FU);
        add(list, tr(list, N_("module %u channel %u: %s")), bytes[0] & 0x3FU, bytes[1] & 0x3FU,
            fault != NULL ? tr(list, fault) : number);
    } else {
        add_bytes(list, tr(list, N_("other data")), &block->data, 0);
    }
}

static void add_diagnosis(const List *list, const Rd6Bytes *diagnosis)
{
    guint32 flags = rd6_dp_diagnosis_flags(diagnosis);
    Rd6DiagBlock block;

    if (diagnosis->length < RD6_DIAG_BLOCKS) {
        add(list, "%s", tr(list, N_("the diagnosis is too short")));
        return;
    }
    if (rd6_dp_diagnosis_is_ready(diagnosis))
        add(list, "%s", tr(list, N_("ready")));
    for (const Name *flag = diagnosis_flags; flag->text != NULL; flag++) {
        if (flags & flag->value)
            add(list, "%s", tr(list, flag->text));
    }
    if (diagnosis->bytes[RD6_DIAG_OWNER] == RD6_DIAG_NO_OWNER)
        add(list, "%s", tr(list, N_("has no master")));
    else
        add(list, tr(list, N_("belongs to master %u")), diagnosis->bytes[RD6_DIAG_OWNER]);
    for (guint offset = RD6_DIAG_BLOCKS; rd6_dp_diagnosis_next_block(diagnosis, &offset, &block);)
        add_block(list, &block);
}

char *rd6_dp_diagnosis_describe(const Rd6Bytes *diagnosis)
{
    List list = {g_string_new(NULL), TRUE};

    add_diagnosis(&list, diagnosis);
    return g_string_free(list.text, FALSE);
}

static void add_cfg(const List *list, const Rd6Bytes *cfg)
{
    g_autofree char *bytes = rd6_bytes_text(cfg);
    guint inputs, outputs;

    if (rd6_dp_cfg_lengths(cfg, &inputs, &outputs))
        add(list, tr(list, N_("%s (bytes in: %u, out: %u)")), bytes, inputs, outputs);
    else
        add(list, tr(list, N_("%s (not a valid configuration)")), bytes);
}

char *rd6_dp_cfg_describe(const Rd6Bytes *cfg)
{
    List list = {g_string_new(NULL), TRUE};

    add_cfg(&list, cfg);
    return g_string_free(list.text, FALSE);
}

static void add_prm(const List *list, const Rd6Bytes *prm)
{
    add(list, tr(list, N_("ident 0x%04X")), rd6_bytes_get(prm, RD6_PRM_IDENT, 2));
    if (prm->bytes[RD6_PRM_FLAGS] & RD6_PRM_UNLOCK)
        add(list, "%s", tr(list, N_("releases the unit")));
    else if (rd6_dp_prm_watchdog_ms(prm) > 0)
        add(list, tr(list, N_("watchdog %u ms")), rd6_dp_prm_watchdog_ms(prm));
    else
        add(list, "%s", tr(list, N_("watchdog off")));
    add_bytes(list, tr(list, N_("user parameters")), prm, RD6_PRM_USER);
}

static void add_global_control(const List *list, const Rd6Bytes *data)
{
    if (!(data->bytes[0] & RD6_DP_CONTROL_CLEAR))
        add(list, "Operate");
    for (const Name *command = global_commands; command->text != NULL; command++) {
        if (data->bytes[0] & command->value)
            add(list, "%s", command->text);
    }
    if (data->bytes[1] != 0)
        add(list, tr(list, N_("groups 0x%02X")), data->bytes[1]);
}

static void add_data(const List *list, guint sap, gboolean is_request, const Rd6Bytes *data)
{
    if (data->length == 0)
        return;
    if (sap == (is_request ? RD6_DP_CHECK_CFG : RD6_DP_GET_CFG)) {
        add_cfg(list, data);
    } else if (!is_request && sap == RD6_DP_DIAGNOSIS && data->length >= RD6_DIAG_BLOCKS) {
        add(list, tr(list, N_("ident 0x%04X")), rd6_dp_diagnosis_ident(data));
        add_diagnosis(list, data);
    } else if (is_request && sap == RD6_DP_SET_PRM && data->length >= RD6_PRM_USER) {
        add_prm(list, data);
    } else if (is_request && sap == RD6_DP_GLOBAL_CONTROL && data->length == 2) {
        add_global_control(list, data);
    } else if (is_request && sap == RD6_DP_SET_ADDRESS && data->length >= 4) {
        add(list, tr(list, N_("new address %u")), data->bytes[0]);
        add(list, tr(list, N_("ident 0x%04X")), rd6_bytes_get(data, 1, 2));
        if (data->bytes[3] != 0)
            add(list, "%s", tr(list, N_("forbids later changes")));
    } else if (sap == RD6_DP_NO_SAP) {
        add_bytes(list, is_request ? tr(list, N_("outputs")) : tr(list, N_("inputs")), data, 0);
    } else {
        add_bytes(list, NULL, data, 0);
    }
}

static char *subject_of(const List *list, const Rd6Telegram *telegram, guint sap)
{
    guint code = telegram->code & RD6_DP_CODE;

    if (rd6_telegram_is_request(telegram)) {
        if (code == RD6_DP_ASK_STATUS)
            return g_strdup(tr(list, N_("Status request")));
        if (code == RD6_DP_ASK_IDENT)
            return g_strdup(tr(list, N_("Ident request")));
        if (code != RD6_DP_SEND_AND_ASK && code != RD6_DP_SEND_AND_ASK_LOW &&
            (code < RD6_DP_SEND_ACKNOWLEDGED_LOW || code > RD6_DP_SEND))
            return g_strdup_printf(tr(list, N_("Request with function %u")), code);
    } else if (sap == RD6_DP_NO_SAP && telegram->data.length == 0) {
        if (code != RD6_DP_OK)
            return g_strdup(tr(list, N_("Reply")));
        return g_strdup(telegram->code & RD6_DP_FROM_MASTER ? tr(list, N_("Present as a master"))
                                                            : tr(list, N_("Present as a slave")));
    }
    if (name_of(services, sap) != NULL)
        return g_strdup(name_of(services, sap));
    return g_strdup_printf(tr(list, N_("Service 0x%02X")), sap);
}

char *rd6_telegram_describe(const Rd6Telegram *telegram, gboolean translated)
{
    g_autoptr(GString) text = g_string_new(NULL);
    const List *list = &(List){text, translated};

    if (telegram->kind == RD6_TELEGRAM_ACKNOWLEDGE)
        return g_strdup(tr(list, N_("Short acknowledgement")));
    if (telegram->kind == RD6_TELEGRAM_TOKEN)
        return g_strdup_printf("%u → %u %s", telegram->from, telegram->to, tr(list, N_("Token")));

    gboolean is_request = rd6_telegram_is_request(telegram);
    guint sap = is_request ? telegram->to_sap : telegram->from_sap;
    guint code = telegram->code & RD6_DP_CODE;
    g_autofree char *subject = subject_of(list, telegram, sap);

    if (!is_request && name_of(outcomes, code) != NULL)
        add(list, "%s", tr(list, name_of(outcomes, code)));
    else if (!is_request && code != RD6_DP_OK && code != RD6_DP_DATA)
        add(list, tr(list, N_("unknown result %u")), code);
    add_data(list, sap, is_request, &telegram->data);
    return g_strdup_printf("%u → %u %s%s%s", telegram->from, telegram->to, subject,
                           list->text->len > 0 ? ": " : "", list->text->str);
}

char *rd6_dp_describe_rival(const Rd6Telegram *foreign)
{
    if (foreign == NULL)
        return g_strdup(_("The bus is not silent, so nothing is sent. Another master may be "
                          "working at a different baud rate. Disconnect it, or check the "
                          "termination, and then connect again."));

    gboolean is_reply =
        foreign->kind == RD6_TELEGRAM_ADDRESSED && !rd6_telegram_is_request(foreign);
    return g_strdup_printf(_("Another master (address %u) is on the bus, so nothing is sent. "
                             "Only listen, or disconnect that master and connect again."),
                           is_reply ? foreign->to : foreign->from);
}
