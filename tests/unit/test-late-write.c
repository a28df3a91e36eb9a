/* On a network, a write that timed out may still arrive. Each write of a command is held back in
 * turn, by a port that has a network's name and leads to the simulated line. */
#include "ansi/link.h"
#include "model/rd6.h"
#include "model/ud78.h"
#include "model/values.h"
#include "support/rig.h"

#include <string.h>

#define ANSI_STX 0x02

typedef struct {
    Rd6Port port;
    Rd6Port *line;
    Rig *rig;
    int writes_to_pass; /* before the one that is held back */
    gboolean arrives;   /* just before the next request; otherwise it is lost */
    guint8 held[RD6_FRAME_MAX_BYTES];
    gsize held_length;
    guint held_frame; /* its place in the rig's record; 0 if none was held */
} Network;

static gboolean network_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    Network *self = (Network *)port;
    guint8 reply[RD6_FRAME_MAX_BYTES];
    gboolean is_write = self->rig->now->model == &rd6_model_ud78
                            ? memchr(bytes, ANSI_STX, count) != NULL
                            : bytes[1] >= 6;

    if (is_write && self->writes_to_pass-- == 0) {
        memcpy(self->held, bytes, count);
        self->held_length = self->arrives ? count : 0;
        self->held_frame = self->rig->frames->len;
        return TRUE;
    }
    if (self->held_length > 0) {
        self->line->ops->write(self->line, self->held, self->held_length, NULL);
        self->held_length = 0;
        for (gint64 end_us = rig_now_us(self->rig) + RD6_MS(40); rig_now_us(self->rig) < end_us;)
            self->line->ops->read(self->line, reply, sizeof reply, end_us, NULL);
    }
    return self->line->ops->write(self->line, bytes, count, error);
}

static gssize network_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                           GError **error)
{
    Rd6Port *line = ((Network *)port)->line;

    return line->ops->read(line, bytes, room, deadline_us, error);
}

static void network_close(Rd6Port *port)
{
    rd6_port_close(((Network *)port)->line);
}

static Rd6Port *network_open(gpointer data, const Rd6Settings *settings, GError **error)
{
    static const Rd6PortOps ops = {network_write, network_read, network_close};
    Network *self = data;

    self->port.ops = &ops;
    self->line = rd6_connector_open(self->rig->connector, settings, error);
    return &self->port;
}

static gboolean move(Rig *rig, GError **error)
{
    return rig_move(rig, 4000000, error);
}

static gboolean step(Rig *rig, GError **error)
{
    return rig_step(rig, RD6_POSITIVE, error);
}

static gboolean write_param(Rig *rig, GError **error)
{
    gboolean in_doubt;

    return rd6_unit_write_param(rig->unit, RD6_PARAM_WORK_SPEED, 1500, &in_doubt, error);
}

static gboolean preset(Rig *rig, GError **error)
{
    return rd6_unit_set_preset(rig->unit, 500, error);
}

static gboolean is_stop(const char *write)
{
    return g_str_has_prefix(write, "01 06 00 2A") &&
           !(g_ascii_strtoull(write + strlen("01 06 00 2A 01 "), NULL, 16) &
             (RD6_CONTROL_RUN | RD6_CONTROL_JOG | RD6_CONTROL_START)) &&
           g_str_has_prefix(write + strlen("01 06 00 2A "), "01");
}

typedef gboolean (*Command)(Rig *rig, GError **error);

/* FALSE if the command has no such write. */
static gboolean hold_back(Command command, int index, gboolean arrives)
{
    Network network = {.writes_to_pass = -1, .arrives = arrives};
    g_autoptr(Rig) rig = network.rig = rig_new();
    g_autoptr(Rd6Connector) connector =
        rd6_connector_new("rtu+tcp://line.test:1", rig->clock, network_open, &network, NULL);

    ASSERT_OK(rd6_unit_connect(rig->unit, connector, &RD6_SETTINGS_FACTORY, &error));
    rig_ask(rig);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
    network.writes_to_pass = index;
    command(rig, NULL);
    network.writes_to_pass = -1;
    if (network.held_frame == 0)
        return FALSE;

    g_autofree char *text = rig_writes(rig, network.held_frame);
    g_auto(GStrv) writes = g_strsplit(text, "\n", -1);
    g_autofree char *next = rig_hex(&g_array_index(rig->frames, Rd6Frame, network.held_frame + 2));
    g_test_message("write %d: %s, then %s", index, writes[0], next);
    g_assert_true(is_stop(next));
    g_assert_true(is_stop(writes[0]) || !g_strv_contains((const char **)writes + 1, writes[0]));
    rig_poll_for(rig, 1000);
    rig_assert_stays(rig);
    g_assert_cmpint(rig->now->reading.position, <, 100000);
    return TRUE;
}

static void test_stop_follows_and_nothing_is_repeated(gconstpointer data)
{
    int index = 0;

    while (hold_back(*(const Command *)data, index, TRUE)) {
        g_assert_true(hold_back(*(const Command *)data, index, FALSE));
        index++;
    }
    g_assert_cmpint(index, >, 0);
}

/* The drive has no Stop, so none is promised. */
static void test_a_drive(void)
{
    Network network = {0};
    g_autoptr(Rig) rig = network.rig = rig_new_bus((const guint8[]){11}, 1, RD6_INTERFACE_MODBUS);
    g_autoptr(Rd6Connector) connector =
        rd6_connector_new("rtu+tcp://line.test:1", rig->clock, network_open, &network, NULL);
    Rd6ParamId id = rd6_param_by_number(&rd6_model_ud78, 708);
    g_autoptr(GError) refusal = NULL;
    gboolean in_doubt = FALSE;

    rig_sim(rig, "unidrive");
    rd6_unit_set_model(rig->unit, &rd6_model_ud78, &rd6_ansi_protocol);
    ASSERT_OK(rd6_unit_connect(rig->unit, connector, &rd6_ansi_protocol.default_settings, &error));
    g_assert_false(rd6_unit_write_param(rig->unit, id, 2, &in_doubt, &refusal));
    ASSERT_HOLDS(refusal->message, "may still reach the unit");
    g_assert_null(strstr(refusal->message, "Stop"));
    g_assert_true(in_doubt);
    g_assert_cmpuint(rig_truth(rig).writes, ==, 0);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        Command command;
    } cases[] = {{"/late-write/move", move},
                 {"/late-write/step", step},
                 {"/late-write/parameter", write_param},
                 {"/late-write/preset", preset}};

    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i].command,
                             test_stop_follows_and_nothing_is_repeated);
    g_test_add_func("/late-write/drive", test_a_drive);
    return g_test_run();
}
