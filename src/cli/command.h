/* What a command of rd6ctl is. Parsing and help follow from the tables of commands.
 *
 * The texts are untranslated: mark them with N_(). */
#pragma once

#include "model/model.h"

typedef struct Cli Cli;

/* A table of options ends with an empty entry. Commands that share an option's name must agree on
 * whether it takes a value, since it may come before the command. */
typedef struct {
    const char *name;  /* without "--" */
    const char *value; /* "FILE"; NULL for a switch */
    const char *help;
    Rd6Abilities abilities;     /* what the model must be able to do */
    char *(*list_values)(void); /* "rd6|rd5", which help shows instead of `value`; may be NULL */
} CliOption;

/* A table of commands ends with an empty entry. */
typedef struct {
    const char *name; /* "move", or two words as in "program run" */
    /* The usage line, which also decides how many are taken: "FILE [FOLDER]", "KEY..."; or NULL. */
    const char *arguments;
    gboolean may_omit_arguments; /* `run` decides, since an option can replace them */
    Rd6Abilities abilities;      /* what the model must be able to do */
    const CliOption *options;    /* may be NULL */
    const char *summary;         /* one short line */
    const char *details;         /* sentences, which help wraps; may be NULL */
    const char *example;         /* a command line, never translated; may be NULL */
    /* Checks its arguments before it connects. The caller prints the error and disconnects. */
    gboolean (*run)(Cli *cli, GError **error);
} CliCommand;

extern const CliCommand cli_discovery_commands[];
extern const CliCommand cli_status_commands[];
extern const CliCommand cli_axis_commands[];
extern const CliCommand cli_watch_commands[];
extern const CliCommand cli_listen_commands[];
extern const CliCommand cli_motion_commands[];
extern const CliCommand cli_parameter_commands[];
extern const CliCommand cli_parameter_file_commands[];
extern const CliCommand cli_program_commands[];
extern const CliCommand cli_firmware_commands[];
extern const CliCommand cli_report_commands[];
extern const CliCommand cli_machine_commands[];
extern const CliCommand cli_journal_commands[];
extern const CliCommand cli_gsd_commands[];
extern const CliCommand cli_address_commands[];
extern const CliCommand cli_drive_commands[];

/* NULL if there is none. `table` may be NULL. */
const CliOption *cli_find_option(const CliOption *table, const char *name);

/* Whether `command` is `group` followed by a second word. */
gboolean cli_command_is_in_group(const CliCommand *command, const char *group);

/* "rd6ctl move POSITION" */
char *cli_command_usage(const CliCommand *command);
