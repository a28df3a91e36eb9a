/* The node address and the settings of the line. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_LINE_GROUP (rd6_line_group_get_type())
G_DECLARE_FINAL_TYPE(Rd6LineGroup, rd6_line_group, RD6, LINE_GROUP, AdwPreferencesGroup)

void rd6_line_group_update(Rd6LineGroup *self);
