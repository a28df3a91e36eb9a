/* Keeping the computer from sleeping, where the system lets a program ask for that. */
#pragma once

#include <glib.h>

typedef struct CliAwake CliAwake;

/* NULL if it cannot be asked for. It ends with cli_awake_free(), or with the process. */
CliAwake *cli_awake_new(const char *reason);
void cli_awake_free(CliAwake *awake);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliAwake, cli_awake_free)
