/* Keeping an axis's progress from one launch to the next. */
#pragma once

#include "commissioning/progress.h"

/* In the user's data folder, named after the axis's id. */
char *rd6_progress_path(const Rd6AxisState *axis);

/* No file means that nothing is done. So does a failure, which is RD6_ERROR_FILE. */
gboolean rd6_progress_load(Rd6Progress *self, const Rd6Model *model, const char *path,
                           GError **error);
/* Creates the folder. */
gboolean rd6_progress_save(const Rd6Progress *self, const char *path, GError **error);
