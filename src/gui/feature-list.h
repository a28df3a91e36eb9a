/* All features of the window. No page uses this; the workspace passes the list on. */
#pragma once

#include "gui/feature.h"

/* In the sidebar's order, ended by NULL. */
extern const Rd6Feature *const rd6_features[];

/* These fail with RD6_ERROR_INVALID and what there is to choose from. */
const Rd6Feature *rd6_feature_by_name(const char *name, GError **error);
const Rd6Feature *rd6_feature_for_file(const char *path, GError **error);

/* Makes every feature's page model, so that each follows the unit from the start. */
void rd6_features_start(Rd6Context *context);
void rd6_features_quit(Rd6Context *context);

/* Shows the page that opens such a file and gives it the file; else says so in a toast. */
void rd6_features_open_file(Rd6Context *context, const char *path);
