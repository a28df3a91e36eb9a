/* Scan, its progress, and the units found. */
#pragma once

#include <adwaita.h>

#define RD6_TYPE_SCAN_GROUP (rd6_scan_group_get_type())
G_DECLARE_FINAL_TYPE(Rd6ScanGroup, rd6_scan_group, RD6, SCAN_GROUP, AdwPreferencesGroup)

void rd6_scan_group_update(Rd6ScanGroup *self);
