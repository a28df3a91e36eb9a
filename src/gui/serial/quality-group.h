/* Line quality: the poll rate, the reply time, and each kind of error counted apart. */
#pragma once

#include "unit/snapshot.h"

#include <adwaita.h>

#define RD6_TYPE_QUALITY_GROUP (rd6_quality_group_get_type())
G_DECLARE_FINAL_TYPE(Rd6QualityGroup, rd6_quality_group, RD6, QUALITY_GROUP, AdwPreferencesGroup)

void rd6_quality_group_update(Rd6QualityGroup *self, const Rd6Snapshot *snapshot);
