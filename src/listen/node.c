#include "listen/node.h"

#include "base/i18n.h"
#include "modbus/rtu.h"
#include "monitor/values.h"

#define LOST_REQUESTS 3
/* A value that the master has not read for this long is left out of a reading. */
#define CURRENT_US RD6_MS(1600)
/* A stopped axis may hunt by a pulse each way. */
#define HUNTING_PULSES 2
#define LONGEST_PERIOD_US RD6_MS(10000)
#define POSITION_FIELD (RD6_FIELD_QUANTITY + RD6_QUANTITY_POSITION)

static const Rd6BlockKind blocks[] = {RD6_BLOCK_IDENTITY, RD6_BLOCK_PARAMETERS, RD6_BLOCK_COMMANDS};

static Rd6Block block_of(const Rd6HeardNode *self, Rd6BlockKind kind)
{
    return rd6_model_block(self->now.model, RD6_PROTOCOL_MODBUS, kind);
}

/* Gives when the value was heard, or 0. The halves of a 32-bit value count only from one frame. */
static gint64 get_at(const Rd6HeardNode *self, const Rd6Location *location, gint64 *value)
{
    const gint64 *times_us = self->times_us[location->area] + location->address;

    *value = rd6_type_decode(location->type, self->words[location->area] + location->address);
    return times_us[0] == times_us[rd6_type_words(location->type) - 1] ? times_us[0] : 0;
}

const Rd6Location *rd6_heard_node_get(const Rd6HeardNode *self, guint field, gint64 *value)
{
    for (gsize kind = 0; kind < G_N_ELEMENTS(blocks) && !self->is_other; kind++) {
        Rd6Block block = block_of(self, blocks[kind]);

        for (guint i = 0; i < block.count; i++) {
            if (block.locations[i].field == field)
                return get_at(self, &block.locations[i], value) != 0 ? &block.locations[i] : NULL;
        }
    }
    return NULL;
}

static void emit(Rd6HeardNode *self, gint64 time_us, Rd6EventKind kind, guint subject,
                 gint64 before, gint64 value)
{
    if (!self->is_other)
        self->observer.event(&(Rd6Event){time_us, kind, subject, before, value, self->now.model},
                             self->observer.data);
}

void rd6_heard_node_asked(Rd6HeardNode *self, gint64 time_us)
{
    if (self->unanswered < LOST_REQUESTS) {
        self->unanswered++;
        return;
    }
    if (self->now.link == RD6_LINK_ONLINE)
        emit(self, time_us, RD6_EVENT_LINK_LOST, 0, 0, 0);
    self->now.link = RD6_LINK_SILENT;
}

void rd6_heard_node_replied(Rd6HeardNode *self, gint64 time_us)
{
    self->unanswered = 0;
    self->replied_us = time_us;
    if (self->now.link != RD6_LINK_ONLINE)
        emit(self, time_us, self->now.has_reading ? RD6_EVENT_LINK_BACK : RD6_EVENT_CONNECTED, 0, 0,
             0);
    self->now.link = RD6_LINK_ONLINE;
}

void rd6_heard_node_end(Rd6HeardNode *self, gint64 time_us)
{
    if (self->now.has_reading)
        emit(self, time_us, RD6_EVENT_DISCONNECTED, 0, 0, 0);
}

/* --- Readings --- */

/* The master sets the pace, so only a pause that is longer than its usual one is a gap. */
static void follow_pace(Rd6HeardNode *self, gint64 time_us)
{
    gint64 period_us =
        self->now.has_reading ? MIN(time_us - self->now.reading.time_us, LONGEST_PERIOD_US) : 0;

    self->now.settings.interval_ms = (guint)(MIN(period_us, self->period_us) / RD6_MS(1));
    self->period_us = period_us;
}

static void take_reading(Rd6HeardNode *self, gint64 time_us)
{
    Rd6Snapshot *now = &self->now;
    Rd6Block block = block_of(self, RD6_BLOCK_WHOLE_READING);
    gint64 current_us = CURRENT_US + RD6_MS(now->settings.interval_ms);
    gint64 values[RD6_MAX_VALUES], alarms;
    gboolean repeats_position = FALSE;
    const Rd6Reading before = now->reading;
    guint unknown = 0;

    for (guint i = 0; i < block.count; i++) {
        guint field = block.locations[i].field;
        gint64 heard_us = get_at(self, &block.locations[i], &values[i]);

        if (field >= RD6_FIELD_QUANTITY && (heard_us == 0 || time_us - heard_us > current_us))
            unknown |= 1U << (field - RD6_FIELD_QUANTITY);
        else if (field == POSITION_FIELD)
            repeats_position = heard_us != time_us;
    }
    /* The other values wait for the next position, unless an alarm would be missed. */
    if (repeats_position &&
        (rd6_heard_node_get(self, RD6_FIELD_ALARMS, &alarms) == NULL || alarms == before.alarms))
        return;

    follow_pace(self, time_us);
    rd6_reading_decode(&now->reading, now->model, block, values, time_us);
    now->reading.unknown = (guint16)unknown;
    now->moving =
        (now->reading.states & RD6_STATE_RUNNING) ||
        (now->has_reading && !((before.unknown | unknown) & 1U << RD6_QUANTITY_POSITION) &&
         ABS((gint64)now->reading.position - before.position) > HUNTING_PULSES);
    now->has_reading = TRUE;
    for (guint alarm = 1; alarm <= G_MAXUINT16; alarm <<= 1) {
        if ((now->reading.alarms ^ before.alarms) & alarm)
            emit(self, time_us,
                 before.alarms & alarm ? RD6_EVENT_ALARM_CLEARED : RD6_EVENT_ALARM_RAISED, alarm, 0,
                 0);
    }
    self->observer.reading(now, self->observer.data);
}

/* --- Commands --- */

static void follow_control_word(Rd6HeardNode *self, guint before, guint word, gint64 time_us)
{
    static const struct {
        guint bit;
        gboolean rises;
        Rd6EventKind kind;
        int value;
    } edges[] = {
        {RD6_CONTROL_NO_EMERGENCY, FALSE, RD6_EVENT_EMERGENCY},
        {RD6_CONTROL_NO_EMERGENCY, TRUE, RD6_EVENT_EMERGENCY_RELEASED},
        {RD6_CONTROL_RUN, FALSE, RD6_EVENT_STOP},
        {RD6_CONTROL_RESET, TRUE, RD6_EVENT_RESET},
        {RD6_CONTROL_JOG_POSITIVE, TRUE, RD6_EVENT_JOG, 1},
        {RD6_CONTROL_JOG_NEGATIVE, TRUE, RD6_EVENT_JOG, -1},
        {RD6_CONTROL_SAVE, TRUE, RD6_EVENT_SAVED},
        {RD6_CONTROL_DEFAULTS, TRUE, RD6_EVENT_DEFAULTS},
        {RD6_CONTROL_RELEASE_TORQUE, TRUE, RD6_EVENT_TORQUE, 1},
        {RD6_CONTROL_RELEASE_TORQUE, FALSE, RD6_EVENT_TORQUE, 0},
    };
    gint64 position, target;

    for (gsize i = 0; i < G_N_ELEMENTS(edges); i++) {
        if ((edges[i].rises ? word & ~before : before & ~word) & edges[i].bit)
            emit(self, time_us, edges[i].kind, 0, 0, edges[i].value);
    }
    if (word & RD6_CONTROL_JOG)
        self->now.has_target = FALSE;
    if (!(word & ~before & RD6_CONTROL_START) ||
        rd6_heard_node_get(self, RD6_FIELD_TARGET, &target) == NULL)
        return;
    self->now.has_target = TRUE;
    self->now.target = (gint32)target;
    if (rd6_heard_node_get(self, POSITION_FIELD, &position) != NULL)
        emit(self, time_us, RD6_EVENT_MOVE, 0, position, target);
}

static void store(Rd6HeardNode *self, const Rd6HeardRegisters *registers, gint64 time_us)
{
    rd6_rtu_get_words(registers->values, registers->count,
                      self->words[registers->area] + registers->address);
    for (guint i = 0; i < registers->count; i++)
        self->times_us[registers->area][registers->address + i] = time_us;
}

/* A change is told only if the value before it was heard too. */
static void take_write(Rd6HeardNode *self, const Rd6HeardRegisters *registers, gint64 time_us)
{
    Rd6Block params = block_of(self, RD6_BLOCK_PARAMETERS);
    gint64 before[RD6_MAX_VALUES], word_before, value;
    gboolean known[RD6_MAX_VALUES];
    gboolean knew_word = rd6_heard_node_get(self, RD6_FIELD_CONTROL_WORD, &word_before) != NULL;

    for (Rd6ParamId id = 0; id < params.count; id++)
        known[id] = get_at(self, &params.locations[id], &before[id]) != 0;
    store(self, registers, time_us);
    for (Rd6ParamId id = 0; id < params.count; id++) {
        if (known[id] && get_at(self, &params.locations[id], &value) != 0 && value != before[id])
            emit(self, time_us, RD6_EVENT_PARAMETER, id, before[id], value);
    }
    if (knew_word && rd6_heard_node_get(self, RD6_FIELD_CONTROL_WORD, &value) != NULL)
        follow_control_word(self, (guint)word_before, (guint)value, time_us);
}

static gboolean has_other_model_code(const Rd6HeardNode *self)
{
    gint64 code;

    if (rd6_heard_node_get(self, RD6_FIELD_MODEL, &code) == NULL)
        return FALSE;
    return !rd6_identity_check_model(
        &(Rd6Identity){self->now.model, (guint8)(code >> 8), (guint8)code}, NULL);
}

void rd6_heard_node_take(Rd6HeardNode *self, const Rd6HeardRegisters *registers, gint64 time_us)
{
    if (registers->is_write)
        take_write(self, registers, time_us);
    else
        store(self, registers, time_us);
    self->is_other = has_other_model_code(self);
    if (!self->is_other && registers->area == RD6_AREA_INPUT)
        take_reading(self, time_us);
}

/* --- In words --- */

char *rd6_heard_node_describe(const Rd6HeardNode *self, const char *separator)
{
    static const guint fields[] = {POSITION_FIELD, RD6_FIELD_ALARMS, RD6_FIELD_STATES,
                                   RD6_FIELD_CONTROL_WORD, RD6_FIELD_TARGET};
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
        gint64 value;
        const Rd6Location *location = rd6_heard_node_get(self, fields[i], &value);

        if (location == NULL)
            continue;
        g_string_append_printf(text, "%s%s: ", text->len > 0 ? separator : "", _(location->label));
        rd6_value_append(text, self->now.model, RD6_PROTOCOL_MODBUS, location, value,
                         RD6_SCALE_PULSES, TRUE);
        if (fields[i] == POSITION_FIELD || fields[i] == RD6_FIELD_TARGET)
            g_string_append_printf(text, " %s", _("pulses"));
    }
    if (self->is_other)
        g_string_append(text, _("Another type of device"));
    else if (text->len == 0)
        g_string_append(text, _("No position, state or command was heard"));
    return g_string_free(text, FALSE);
}

gboolean rd6_heard_node_is_current(const Rd6HeardNode *self, gint64 now_us)
{
    return self->now.link == RD6_LINK_ONLINE &&
           now_us - self->replied_us <= CURRENT_US + RD6_MS(self->now.settings.interval_ms);
}

char *rd6_heard_node_title(const Rd6HeardNode *self, gint64 now_us)
{
    guint address = self->now.settings.node;

    if (rd6_heard_node_is_current(self, now_us))
        return g_strdup_printf(_("Node %u"), address);
    if (self->now.link == RD6_LINK_ONLINE)
        return g_strdup_printf(_("Node %u (old values)"), address);
    return g_strdup_printf(_("Node %u (no reply)"), address);
}
