/* The live list of serial ports, and the field for a typed path. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_PORT_GROUP (rd6_port_group_get_type())
G_DECLARE_FINAL_TYPE(Rd6PortGroup, rd6_port_group, RD6, PORT_GROUP, AdwPreferencesGroup)

void rd6_port_group_update(Rd6PortGroup *self);

/* Replaces rd6_serial_list(), which it calls on another thread, so that a test can plug adapters
 * in and need not touch the ports of the machine. */
void rd6_port_group_set_lister(GPtrArray *(*list)(void));
