#include "gui/harness/peer.h"

#include "gui/harness/display.h"
#include "gui/harness/harness.h"

#include <json-glib/json-glib.h>

struct Rd6GuiPeer {
    GSubprocess *process;
    GDataInputStream *answers;
    char *port;
    gboolean ends_with_input;
};

static char *read_line(Rd6GuiPeer *peer)
{
    char *line = g_data_input_stream_read_line(peer->answers, NULL, NULL, NULL);

    g_assert_nonnull(line);
    return line;
}

static char *ask(Rd6GuiPeer *peer, const char *command)
{
    g_assert_true(g_output_stream_printf(g_subprocess_get_stdin_pipe(peer->process), NULL, NULL,
                                         NULL, "%s\n", command));
    return read_line(peer);
}

static Rd6GuiPeer *start(const char *const *arguments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocessLauncher) launcher =
        rd6_gui_new_launcher(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE);
    Rd6GuiPeer *peer = g_new0(Rd6GuiPeer, 1);

    peer->process = g_subprocess_launcher_spawnv(launcher, arguments, &error);
    g_assert_no_error(error);
    peer->answers = g_data_input_stream_new(g_subprocess_get_stdout_pipe(peer->process));
    peer->port = read_line(peer);
    return peer;
}

Rd6GuiPeer *rd6_gui_start_sim(void)
{
    return start((const char *[]){RD6_BUILD_ROOT "/src/sim/rd6-sim", NULL});
}

Rd6GuiPeer *rd6_gui_start_sim_at(const char *nodes)
{
    return start((const char *[]){RD6_BUILD_ROOT "/src/sim/rd6-sim", "--node", nodes, NULL});
}

Rd6GuiPeer *rd6_gui_start_gateway(void)
{
    return start((const char *[]){RD6_BUILD_ROOT "/src/sim/rd6-sim", "--listen=0", NULL});
}

Rd6GuiPeer *rd6_gui_start_pymodbus(void)
{
    const char *server = RD6_SOURCE_ROOT "/tests/peers/pymodbus_server.py";
    Rd6GuiPeer *peer = start(
        (const char *[]){"/usr/bin/python3", server, "--log", rd6_gui_temp_path("frames"), NULL});

    /* Python sleeps through a signal that comes just before it blocks on its input. */
    peer->ends_with_input = TRUE;
    return peer;
}

void rd6_gui_peer_free(Rd6GuiPeer *peer)
{
    if (peer->ends_with_input)
        g_output_stream_close(g_subprocess_get_stdin_pipe(peer->process), NULL, NULL);
    else
        g_subprocess_send_signal(peer->process, SIGTERM);
    g_subprocess_wait(peer->process, NULL, NULL);
    g_object_unref(peer->answers);
    g_object_unref(peer->process);
    g_free(peer->port);
    g_free(peer);
}

const char *rd6_gui_peer_port(Rd6GuiPeer *peer)
{
    return peer->port;
}

void rd6_gui_peer_tell(Rd6GuiPeer *peer, const char *command)
{
    g_autofree char *answer = ask(peer, command);

    g_assert_cmpstr(answer, ==, "ok");
}

gint64 rd6_gui_peer_inspect(Rd6GuiPeer *peer, const char *key)
{
    g_autofree char *answer = ask(peer, "inspect");
    g_autoptr(JsonNode) state = json_from_string(answer, NULL);

    return json_object_get_int_member(json_node_get_object(state), key);
}
