/* The commands for a whole machine, for their table. */
#pragma once

#include "cli/cli.h"

/* create.c */
gboolean cli_machine_create(Cli *cli, GError **error);
gboolean cli_machine_confirm(Cli *cli, GError **error);
gboolean cli_machine_rename(Cli *cli, GError **error);

/* status.c */
gboolean cli_machine_status(Cli *cli, GError **error);
gboolean cli_machine_report(Cli *cli, GError **error);

/* halt.c */
gboolean cli_machine_stop(Cli *cli, GError **error);
gboolean cli_machine_emergency(Cli *cli, GError **error);

/* support.c */
gboolean cli_machine_support(Cli *cli, GError **error);

/* watch.c */
gboolean cli_machine_watch(Cli *cli, GError **error);

/* parameters.c */
gboolean cli_machine_backup(Cli *cli, GError **error);
gboolean cli_machine_diff(Cli *cli, GError **error);
gboolean cli_machine_restore(Cli *cli, GError **error);
gboolean cli_machine_copy(Cli *cli, GError **error);

/* recipe-edit.c */
gboolean cli_recipe_list(Cli *cli, GError **error);
gboolean cli_recipe_teach(Cli *cli, GError **error);
gboolean cli_recipe_set(Cli *cli, GError **error);
gboolean cli_recipe_rename(Cli *cli, GError **error);
gboolean cli_recipe_delete(Cli *cli, GError **error);
gboolean cli_recipe_import(Cli *cli, GError **error);
gboolean cli_recipe_export(Cli *cli, GError **error);

/* recipe-run.c */
gboolean cli_recipe_run(Cli *cli, GError **error);
