/* How a serial line is set, and the timing that follows from it. */
#pragma once

#include "base/location.h"
#include "base/number.h"

typedef enum {
    RD6_PARITY_NONE,
    RD6_PARITY_EVEN,
    RD6_PARITY_ODD,
} Rd6Parity;

typedef struct {
    guint baud;
    Rd6Parity parity;
    guint stop_bits;
    guint node;
    guint timeout_ms;       /* from the end of a request to the start of its reply */
    Rd6ProtocolId protocol; /* which decides the rates and node addresses that are allowed */
    guint interval_ms; /* the least time from one reading to the next; 0 for as fast as possible */
    gboolean listens_only; /* nothing can be written, and RTS and DTR are kept low */
} Rd6Settings;

#define RD6_SETTINGS_FACTORY_VALUES                                                                \
    {                                                                                              \
        9600, RD6_PARITY_EVEN, 1, 1, 200                                                           \
    }
#define RD6_SETTINGS_FACTORY ((Rd6Settings)RD6_SETTINGS_FACTORY_VALUES)
#define RD6_MAX_NODE 247
#define RD6_MIN_TIMEOUT_MS 10
#define RD6_MAX_TIMEOUT_MS 10000
#define RD6_MAX_INTERVAL_MS 60000

/* What a protocol allows on a line, and what pages say about that. The texts are untranslated. */
typedef struct {
    const guint *rates; /* ascending, ended by 0 */
    guint data_bits;
    const char *fixed_framing; /* says that it is always E1; NULL if it can be chosen */
    guint node_decimals;       /* with 1, the node 23 is written 2.3, and no digit may be 0 */
    gboolean has_stations;     /* they are surveyed and need a master's consent; there is no scan */
    gboolean has_listener;     /* see listen/listener.h */
    gboolean has_drives;       /* what messages call its units */
    const guint *scan_rates;   /* what a scan of all settings tries, ended by 0 */
    guint scan_timeout_ms;     /* for a node that is not likely to answer */
    const char *advice;        /* on choosing the settings */
    const char *silence_advice; /* what to check if a node does not answer */
    const char *scanned_nodes, *scanned_rates;
    const char *wiring; /* what to check if a scan finds nothing */
} Rd6LineRules;

const Rd6LineRules *rd6_line_rules(const Rd6Settings *settings);

/* The rates of Modbus and of ANSI. */
extern const guint rd6_baud_rates[], rd6_ansi_rates[];

#define RD6_MAX_PROFIBUS_NODE 126

/* Fails with RD6_ERROR_INVALID and the allowed values. */
gboolean rd6_settings_check(const Rd6Settings *settings, GError **error);

const char *rd6_parity_key(Rd6Parity parity); /* "none", "even", "odd" */
gboolean rd6_parity_by_key(const char *key, Rd6Parity *parity, GError **error);

/* The node address as people write it. On ANSI that is GROUP.UNIT, and 23 is "2.3". Parsing checks
 * the address, and fails with RD6_ERROR_INVALID. */
Rd6Number rd6_node_text(const Rd6Settings *settings);
gboolean rd6_node_parse(const char *text, Rd6Settings *settings, GError **error);

/* "9600-8E1" */
char *rd6_settings_describe(const Rd6Settings *settings);

/* The time that `bytes` characters take on the wire. */
gint64 rd6_settings_wire_us(const Rd6Settings *settings, gsize bytes);

/* The silence that must separate two frames. */
gint64 rd6_settings_silence_us(const Rd6Settings *settings);
