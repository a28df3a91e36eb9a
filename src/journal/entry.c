#include "journal/entry.h"

#include "base/i18n.h"
#include "model/bits.h"
#include "model/registry.h"
#include "record/trace-columns.h"

#include <string.h>

#define MARK "rd6-journal/"
#define CHECK_DIGITS 8
#define NOTHING "-"

enum {
    FIELD_FORMAT,
    FIELD_TIME,
    FIELD_KIND,
    FIELD_SUBJECT,
    FIELD_BEFORE,
    FIELD_VALUE,
    FIELD_MODEL,
    FIELD_UNIT,
    FIELD_PER_PULSE,
    FIELD_NODE,
    FIELD_PORT,
    FIELD_NAME,
    FIELD_READINGS,
    N_FIELDS,
};

static const char *const kind_keys[] = {
    [RD6_EVENT_CONNECTED] = "connected",
    [RD6_EVENT_DISCONNECTED] = "disconnected",
    [RD6_EVENT_LINK_LOST] = "connection-lost",
    [RD6_EVENT_LINK_BACK] = "connection-restored",
    [RD6_EVENT_ALARM_RAISED] = "alarm-raised",
    [RD6_EVENT_ALARM_CLEARED] = "alarm-cleared",
    [RD6_EVENT_CONTROL_TAKEN] = "control-taken",
    [RD6_EVENT_CONTROL_RETURNED] = "control-returned",
    [RD6_EVENT_CONTROL_LOST] = "control-lost",
    [RD6_EVENT_STOP] = "stop",
    [RD6_EVENT_EMERGENCY] = "emergency",
    [RD6_EVENT_EMERGENCY_RELEASED] = "emergency-released",
    [RD6_EVENT_RESET] = "reset",
    [RD6_EVENT_TORQUE] = "torque",
    [RD6_EVENT_JOG] = "jog",
    [RD6_EVENT_STEP] = "step",
    [RD6_EVENT_MOVE] = "move",
    [RD6_EVENT_RETARGET] = "retarget",
    [RD6_EVENT_PARAMETER] = "parameter",
    [RD6_EVENT_SAVED] = "saved",
    [RD6_EVENT_DEFAULTS] = "defaults",
    [RD6_EVENT_PRESET] = "preset",
    [RD6_EVENT_STALL] = "stall",
};

void rd6_journal_entry_free(gpointer entry)
{
    Rd6JournalEntry *self = entry;

    g_free(self->port);
    g_free(self->name);
    g_free(self->readings);
    g_free(self->key);
    g_free(self);
}

const char *rd6_event_key(const Rd6Event *event)
{
    g_return_val_if_fail(event->kind < G_N_ELEMENTS(kind_keys), NULL);
    return kind_keys[event->kind];
}

static gboolean is_about_alarm(const Rd6Event *event)
{
    return event->kind == RD6_EVENT_ALARM_RAISED || event->kind == RD6_EVENT_ALARM_CLEARED;
}

char *rd6_event_subject_key(const Rd6Event *event)
{
    if (event->kind == RD6_EVENT_PARAMETER)
        return g_strdup(rd6_param(event->model, event->subject)->key);
    if (!is_about_alarm(event))
        return NULL;

    const Rd6Bit *bit = rd6_bit_by_mask(event->model->alarms, event->subject);
    return bit != NULL
               ? g_strdup(bit->key)
               : g_strdup_printf(RD6_UNDOCUMENTED_BIT "%d", g_bit_nth_lsf(event->subject, -1));
}

char *rd6_journal_entry_describe_axis(const Rd6JournalEntry *entry)
{
    Rd6Settings line = {.node = entry->node};

    /* How a node address is written depends on the protocol. */
    while (line.protocol + 1 < RD6_N_PROTOCOLS &&
           rd6_model_on(entry->event.model, line.protocol) == NULL)
        line.protocol++;
    return *entry->name != '\0'
               ? g_strdup(entry->name)
               : g_strdup_printf(_("Node %s on %s"), rd6_node_text(&line).text, entry->port);
}

static char *make_check(const char *text, gsize length)
{
    char *digits = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, (gssize)length);

    digits[CHECK_DIGITS] = '\0';
    return digits;
}

static void add_text(GString *line, const char *text)
{
    g_string_append_c(line, ' ');
    if (text == NULL || *text == '\0')
        g_string_append(line, NOTHING);
    else if (g_str_equal(text, NOTHING))
        g_string_append(line, "%2D");
    else
        g_string_append_uri_escaped(line, text, "/:+", FALSE);
}

char *rd6_journal_entry_to_line(const Rd6JournalEntry *entry)
{
    const Rd6Event *event = &entry->event;
    Rd6Scale scale = event->scale.per_pulse > 0 ? event->scale : RD6_SCALE_PULSES;
    g_autoptr(GDateTime) second = g_date_time_new_from_unix_utc(event->time_us / G_USEC_PER_SEC);
    g_autofree char *time = g_date_time_format(second, "%Y-%m-%dT%H:%M:%S");
    g_autofree char *subject = rd6_event_subject_key(event);
    char per_pulse[G_ASCII_DTOSTR_BUF_SIZE];
    GString *line = g_string_new(NULL);

    g_string_printf(line, MARK "%d %s.%04dZ", RD6_JOURNAL_FORMAT, time,
                    (int)(event->time_us % G_USEC_PER_SEC / RD6_SAMPLE_TICK_US));
    add_text(line, rd6_event_key(event));
    add_text(line, subject);
    add_text(line, rd6_integer_text(event->before).text);
    add_text(line, rd6_integer_text(event->value).text);
    add_text(line, event->model->key);
    add_text(line, rd6_length_unit_key(scale.unit));
    add_text(line, g_ascii_dtostr(per_pulse, sizeof per_pulse, scale.per_pulse));
    add_text(line, rd6_integer_text(entry->node).text);
    add_text(line, entry->port);
    add_text(line, entry->name);
    add_text(line, entry->readings);

    g_autofree char *check = make_check(line->str, line->len);
    add_text(line, check);
    return g_string_free(line, FALSE);
}

/* Always one line of valid UTF-8. */
static char *read_text(const char *field)
{
    g_autofree char *bytes =
        g_str_equal(field, NOTHING) ? NULL : g_uri_unescape_string(field, NULL);
    char *text = g_utf8_make_valid(bytes != NULL ? bytes : "", -1);

    for (char *at = text; *at != '\0'; at++) {
        if (g_ascii_iscntrl(*at))
            *at = ' ';
    }
    return text;
}

static gboolean has_subject(const Rd6Event *event, const char *key)
{
    g_autofree char *own = rd6_event_subject_key(event);

    return g_str_equal(own != NULL ? own : NOTHING, key);
}

static gboolean find_subject(Rd6Event *event, const char *key)
{
    guint count = event->kind == RD6_EVENT_PARAMETER ? event->model->n_params
                  : is_about_alarm(event)            ? g_bit_storage(G_MAXUINT16)
                                                     : 1;

    for (guint i = 0; i < count; i++) {
        event->subject = is_about_alarm(event) ? 1U << i : i;
        if (has_subject(event, key))
            return TRUE;
    }
    return FALSE;
}

/* A model may have other parameters on another protocol. */
static gboolean read_model_and_subject(Rd6Event *event, char **fields)
{
    const Rd6Model *model = rd6_model_by_key(fields[FIELD_MODEL]);

    for (Rd6ProtocolId protocol = 0; model != NULL && protocol < RD6_N_PROTOCOLS; protocol++) {
        event->model = rd6_model_on(model, protocol);
        if (event->model != NULL && find_subject(event, fields[FIELD_SUBJECT]))
            return TRUE;
    }
    return FALSE;
}

static gboolean read_event(Rd6Event *event, char **fields)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(fields[FIELD_TIME], NULL);

    while (event->kind < G_N_ELEMENTS(kind_keys) &&
           g_strcmp0(kind_keys[event->kind], fields[FIELD_KIND]) != 0)
        event->kind++;
    while (event->scale.unit < RD6_N_LENGTH_UNITS &&
           !g_str_equal(rd6_length_unit_key(event->scale.unit), fields[FIELD_UNIT]))
        event->scale.unit++;
    event->scale.per_pulse = g_ascii_strtod(fields[FIELD_PER_PULSE], NULL);
    if (time == NULL || event->kind == G_N_ELEMENTS(kind_keys) ||
        event->scale.unit == RD6_N_LENGTH_UNITS ||
        !(event->scale.per_pulse > 0 && event->scale.per_pulse < G_MAXINT32))
        return FALSE;
    event->time_us = rd6_sample_round_us(g_date_time_to_unix(time) * G_USEC_PER_SEC +
                                         g_date_time_get_microsecond(time));
    return rd6_parse_integer(fields[FIELD_BEFORE], &event->before, NULL) &&
           rd6_parse_integer(fields[FIELD_VALUE], &event->value, NULL) &&
           read_model_and_subject(event, fields);
}

static gboolean is_intact(const char *line)
{
    const char *space = strrchr(line, ' ');

    if (space == NULL || !g_str_has_prefix(line, MARK))
        return FALSE;

    g_autofree char *check = make_check(line, (gsize)(space - line));
    return g_str_equal(check, space + 1);
}

Rd6JournalEntry *rd6_journal_entry_parse(const char *line, gboolean *is_newer)
{
    *is_newer = is_intact(line);
    if (!*is_newer)
        return NULL;

    g_auto(GStrv) fields = g_strsplit(line, " ", N_FIELDS + 1);
    Rd6JournalEntry entry = {0};
    guint64 node;

    if (g_strv_length(fields) <= N_FIELDS ||
        !g_str_equal(fields[FIELD_FORMAT], MARK G_STRINGIFY(RD6_JOURNAL_FORMAT)) ||
        !g_ascii_string_to_unsigned(fields[FIELD_NODE], 10, 0, G_MAXUINT, &node, NULL) ||
        !read_event(&entry.event, fields))
        return NULL;
    entry.node = (guint)node;
    entry.port = read_text(fields[FIELD_PORT]);
    entry.name = read_text(fields[FIELD_NAME]);
    if (!g_str_equal(fields[FIELD_READINGS], NOTHING))
        entry.readings = g_strdup(fields[FIELD_READINGS]);
    return g_memdup2(&entry, sizeof entry);
}
