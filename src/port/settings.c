#include "port/settings.h"

#include "base/decimal.h"
#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"

const guint rd6_baud_rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 0};
static const guint usual_modbus_rates[] = {9600, 19200, 115200, 0};
static const guint profibus_rates[] = {9600, 19200, 45450, 93750, 187500, 500000, 0};
const guint rd6_ansi_rates[] = {4800, 9600, 19200, 0};

#define ANSI_SILENCE_US 2000

static const char *const parity_keys[] = {"none", "even", "odd"};

const Rd6LineRules *rd6_line_rules(const Rd6Settings *settings)
{
    static const Rd6LineRules rules[RD6_N_PROTOCOLS] = {
        [RD6_PROTOCOL_MODBUS] =
            {
                .rates = rd6_baud_rates,
                .data_bits = 8,
                .has_listener = TRUE,
                .scan_rates = usual_modbus_rates,
                .scan_timeout_ms = 55, /* 247 nodes then take 17 s at 9600 baud */
                .silence_advice = N_("Check the node address, the parity, the unit's power and "
                                     "that TD and RD are crossed, or scan for units."),
                .advice = N_("The service port always uses 9600 baud, even parity and 1 stop bit."),
                .scanned_nodes = N_("Try nodes 1 to 247"),
                .scanned_rates = N_("9600, 19200 and 115200 baud. This takes a few minutes."),
                .wiring = N_("TD and RD must be crossed."),
            },
        [RD6_PROTOCOL_PROFIBUS] =
            {
                .rates = profibus_rates,
                .data_bits = 8,
                .fixed_framing = N_("Profibus always has even parity and 1 stop bit."),
                .has_stations = TRUE,
                .scan_rates = profibus_rates,
                .scan_timeout_ms = 55,
                .silence_advice = N_("Check the node address, the unit's power, the termination "
                                     "and the wires A and B, or scan for units."),
                .advice =
                    N_("To listen, choose the PLC's baud rate. Without a PLC, the unit adopts the "
                       "baud rate that is set here."),
            },
        [RD6_PROTOCOL_ANSI] =
            {
                .rates = rd6_ansi_rates,
                .data_bits = 7,
                .fixed_framing = N_("The ANSI protocol always has even parity and 1 stop bit."),
                .node_decimals = 1,
                .has_drives = TRUE,
                .scan_rates = rd6_ansi_rates,
                .scan_timeout_ms = 280, /* on two wires, a reply may be set to wait 255 ms */
                .silence_advice = N_("Check its power and the cable, and its address, mode and "
                                     "baud rate in 11.23 to 11.25, or scan for drives."),
                .advice = N_(
                    "A new drive has the node address 1.1 and 4800 baud. Use an isolated adapter."),
                .scanned_nodes = N_("Try nodes 1.1 to 9.9"),
                .scanned_rates = N_("4800, 9600 and 19200 baud. This takes more than a minute."),
                .wiring = N_("The mode in 11.24 must be 0 for two wires, or 1 for four."),
            },
    };

    return &rules[settings->protocol];
}

static gboolean check_baud(const guint *allowed, guint baud, GError **error)
{
    g_autoptr(GString) rates = g_string_new(NULL);

    for (const guint *rate = allowed; *rate != 0; rate++) {
        if (*rate == baud)
            return TRUE;
        g_string_append_printf(rates, "%s%u", rates->len > 0 ? ", " : "", *rate);
    }
    return rd6_fail(error, RD6_ERROR_INVALID,
                    _("%u is not a baud rate that can be set. Use one of these: %s."), baud,
                    rates->str);
}

static gboolean check_profibus(const Rd6Settings *settings, GError **error)
{
    if (settings->node > RD6_MAX_PROFIBUS_NODE)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("On Profibus, the node address must be from 0 to %d."),
                        RD6_MAX_PROFIBUS_NODE);
    if (settings->baud > 500000)
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("An ordinary adapter cannot follow a Profibus above 500000 baud. Lower "
                          "the PLC's rate, or connect the unit alone."));
    return TRUE;
}

gboolean rd6_settings_check(const Rd6Settings *settings, GError **error)
{
    const Rd6LineRules *rules = rd6_line_rules(settings);
    gboolean is_profibus = settings->protocol == RD6_PROTOCOL_PROFIBUS;

    /* An address with a 0 would reach several drives, and none of them would reply. */
    if (rules->node_decimals > 0 &&
        (settings->node < 11 || settings->node > 99 || settings->node % 10 == 0))
        return rd6_fail(error, RD6_ERROR_INVALID,
                        _("The node address must be GROUP.UNIT, each from 1 to 9, as in 1.1."));
    if (rules->fixed_framing != NULL &&
        (settings->parity != RD6_PARITY_EVEN || settings->stop_bits != 1))
        return rd6_fail(error, RD6_ERROR_INVALID, "%s", _(rules->fixed_framing));
    if (!is_profibus && (settings->node < 1 || settings->node > RD6_MAX_NODE))
        return rd6_fail(error, RD6_ERROR_INVALID, _("The node address must be from 1 to %d."),
                        RD6_MAX_NODE);
    if (settings->stop_bits < 1 || settings->stop_bits > 2)
        return rd6_fail(error, RD6_ERROR_INVALID, _("There must be 1 or 2 stop bits."));
    if (settings->interval_ms > RD6_MAX_INTERVAL_MS)
        return rd6_fail(error, RD6_ERROR_INVALID, _("The interval must be from 0 to %d ms."),
                        RD6_MAX_INTERVAL_MS);
    if (settings->timeout_ms < RD6_MIN_TIMEOUT_MS || settings->timeout_ms > RD6_MAX_TIMEOUT_MS) {
        return rd6_fail(error, RD6_ERROR_INVALID, _("The timeout must be from %d to %d ms."),
                        RD6_MIN_TIMEOUT_MS, RD6_MAX_TIMEOUT_MS);
    }
    return (!is_profibus || check_profibus(settings, error)) &&
           check_baud(rules->rates, settings->baud, error);
}

const char *rd6_parity_key(Rd6Parity parity)
{
    return parity_keys[parity];
}

gboolean rd6_parity_by_key(const char *key, Rd6Parity *parity, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(parity_keys); i++) {
        if (g_ascii_strcasecmp(key, parity_keys[i]) == 0) {
            *parity = (Rd6Parity)i;
            return TRUE;
        }
    }
    return rd6_fail(error, RD6_ERROR_INVALID, _("“%s” is not a parity. Use none, even or odd."),
                    rd6_excerpt(key).text);
}

Rd6Number rd6_node_text(const Rd6Settings *settings)
{
    return rd6_decimal_exact_text(
        rd6_decimal_make(settings->node, rd6_line_rules(settings)->node_decimals));
}

gboolean rd6_node_parse(const char *text, Rd6Settings *settings, GError **error)
{
    gint64 node = 0;

    if (rd6_line_rules(settings)->node_decimals == 0) {
        if (!rd6_parse_integer(text, &node, error))
            return FALSE;
    } else {
        node = rd6_decimal_parse(text, &node, NULL) && rd6_decimal_places(node) == 1
                   ? rd6_decimal_scale(node, 1)
                   : 0;
    }
    settings->node = node < 0 ? G_MAXINT : (guint)MIN(node, G_MAXINT);
    return rd6_settings_check(settings, error);
}

char *rd6_settings_describe(const Rd6Settings *settings)
{
    return g_strdup_printf("%u-%u%c%u", settings->baud, rd6_line_rules(settings)->data_bits,
                           g_ascii_toupper(parity_keys[settings->parity][0]), settings->stop_bits);
}

gint64 rd6_settings_wire_us(const Rd6Settings *settings, gsize bytes)
{
    gint64 bits = 1 + rd6_line_rules(settings)->data_bits + (settings->parity != RD6_PARITY_NONE) +
                  (gint64)settings->stop_bits;

    return ((gint64)bytes * bits * G_USEC_PER_SEC + settings->baud - 1) / settings->baud;
}

gint64 rd6_settings_silence_us(const Rd6Settings *settings)
{
    if (settings->protocol == RD6_PROTOCOL_PROFIBUS)
        return rd6_settings_wire_us(settings, 3);
    if (settings->protocol == RD6_PROTOCOL_ANSI)
        return ANSI_SILENCE_US;
    /* Modbus asks for 3.5 characters, and for a fixed 1.75 ms above 19200 baud. */
    return settings->baud > 19200 ? 1750 : (rd6_settings_wire_us(settings, 7) + 1) / 2;
}
