/* A unit in another process, on a pseudo-terminal: rd6-sim, or the pymodbus server. */
#pragma once

#include <gio/gio.h>

typedef struct Rd6GuiPeer Rd6GuiPeer;

Rd6GuiPeer *rd6_gui_start_sim(void);
/* With a unit at each of `nodes`, such as "1,2". */
Rd6GuiPeer *rd6_gui_start_sim_at(const char *nodes);
/* rd6-sim as a Modbus TCP gateway on the loopback address. */
Rd6GuiPeer *rd6_gui_start_gateway(void);
/* It logs its frames to rd6_gui_temp_path("frames"). */
Rd6GuiPeer *rd6_gui_start_pymodbus(void);
/* Ends it and waits for it. */
void rd6_gui_peer_free(Rd6GuiPeer *peer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6GuiPeer, rd6_gui_peer_free)

const char *rd6_gui_peer_port(Rd6GuiPeer *peer);
/* A command that must be answered with "ok". */
void rd6_gui_peer_tell(Rd6GuiPeer *peer, const char *command);
/* A number from its answer to "inspect". */
gint64 rd6_gui_peer_inspect(Rd6GuiPeer *peer, const char *key);
