/* Parsing the arguments of the simulator's commands. All fail with RD6_ERROR_INVALID. */
#pragma once

#include <glib.h>

/* Gives the place of `word` in `choices`, which ends with NULL. */
gboolean rd6_sim_parse_choice(const char *word, const char *const *choices, guint *index,
                              GError **error);
gboolean rd6_sim_parse_pair(const char *word, const char *no, const char *yes, gboolean *value,
                            GError **error);
gboolean rd6_sim_parse_range(const char *word, gint64 min, gint64 max, gint64 *value,
                             GError **error);
/* `word` is in milliseconds. */
gboolean rd6_sim_parse_pause(const char *word, gint64 *pause_us, GError **error);
/* A whole number, or a drive's GROUP.UNIT. It is not checked. */
gboolean rd6_sim_parse_node(const char *word, gint64 *node, GError **error);
