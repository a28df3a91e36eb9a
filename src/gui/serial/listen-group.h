/* The button that begins listening to a Modbus line, and what was heard of each node. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_LISTEN_GROUP (rd6_listen_group_get_type())
G_DECLARE_FINAL_TYPE(Rd6ListenGroup, rd6_listen_group, RD6, LISTEN_GROUP, AdwPreferencesGroup)

void rd6_listen_group_update(Rd6ListenGroup *self);
