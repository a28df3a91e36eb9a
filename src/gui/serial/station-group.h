/* The stations of a Profibus, as listening or a scan finds them. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_STATION_GROUP (rd6_station_group_get_type())
G_DECLARE_FINAL_TYPE(Rd6StationGroup, rd6_station_group, RD6, STATION_GROUP, AdwPreferencesGroup)

void rd6_station_group_update(Rd6StationGroup *self);
