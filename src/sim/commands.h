/* The simulator's text commands: their two tables, and the parsing that they share. */
#pragma once

#include "base/error.h"
#include "base/i18n.h"
#include "sim/private.h"

typedef struct {
    Rd6Sim *sim;
    Rd6SimWire *wire;
    Rd6SimUnit *unit; /* for a command that acts on units, each in turn */
    gint64 now_us;
    char **arguments;
} Rd6SimCall;

typedef struct {
    const char *name;
    const char *usage;
    guint min_arguments, max_arguments;
    gboolean (*run)(const Rd6SimCall *call, GError **error);
    const char *help; /* untranslated */
} Rd6SimCommand;

/* Each ends with a name of NULL. */
extern const Rd6SimCommand rd6_sim_unit_commands[];
extern const Rd6SimCommand rd6_sim_line_commands[];

/* Gives the place of `word` in `choices`, which ends with NULL. */
gboolean rd6_sim_parse_choice(const char *word, const char *const *choices, guint *index,
                              GError **error);
gboolean rd6_sim_parse_pair(const char *word, const char *no, const char *yes, gboolean *value,
                            GError **error);
gboolean rd6_sim_parse_range(const char *word, gint64 min, gint64 max, gint64 *value,
                             GError **error);
/* `word` is in milliseconds. */
gboolean rd6_sim_parse_pause(const char *word, gint64 *pause_us, GError **error);

/* The words of a command, in lower case. */
char **rd6_sim_split_command(const char *command);

/* A line of help for each command. */
char *rd6_sim_describe_commands(void);
