#include "cli/machine/commands.h"

#include "base/i18n.h"

static const CliOption create_options[] = {
    {"name", "TEXT", N_("The machine's name")},
    {"count", "N", N_("End the scan when N units are found")},
    {"all", NULL, N_("Also try 9600, 19200 and 115200 baud with each parity")},
    {NULL},
};

static const CliOption watch_options[] = {
    {"count", "N", N_("End after N readings")},
    {"duration", "S", N_("End after S seconds")},
    {NULL},
};

static const CliOption restore_options[] = {
    {"save", NULL, N_("Also save the parameters in each unit")},
    {NULL},
};

static const CliOption copy_options[] = {
    {"only", "KEY,KEY", N_("Copy only these parameters")},
    {"save", NULL, N_("Also save the parameters in each unit")},
    {NULL},
};

static const CliOption report_options[] = {
    {"technician", "TEXT", N_("The name of the technician")},
    {"notes", "TEXT", N_("Notes, which may have several lines")},
    {NULL},
};

static const CliOption run_options[] = {
    {"dry-run", NULL, N_("Check the recipe and show its moves, but write nothing")},
    {"slow", NULL, N_("Move at a slow speed, for this run only")},
    {NULL},
};

const CliCommand cli_machine_commands[] = {
    {
        .name = "machine create",
        .arguments = "FILE",
        .options = create_options,
        .summary = N_("Scan the line and save its units as a machine"),
        .details = N_("Each unit becomes an axis. An existing file is never replaced. With --demo, "
                      "the machine has six simulated axes. Nothing is written to any unit."),
        .example = "rd6ctl --port /dev/ttyUSB0 machine create line-3.rd6m",
        .run = cli_machine_create,
    },
    {
        .name = "machine rename",
        .arguments = "FILE AXIS NAME",
        .summary = N_("Rename an axis, also in the recipes"),
        .example = "rd6ctl machine rename line-3.rd6m axis-1 infeed",
        .run = cli_machine_rename,
    },
    {
        .name = "machine confirm",
        .arguments = "FILE",
        .summary = N_("Confirm a swapped unit or a new zero"),
        .details = N_("Check first that the zero of the axis is in the right place. The recipes "
                      "then apply to the unit that answers now. Add --axis NAME for one axis. "
                      "Nothing is written to any unit."),
        .example = "rd6ctl machine confirm line-3.rd6m --axis infeed",
        .run = cli_machine_confirm,
    },
    {
        .name = "machine status",
        .arguments = "FILE",
        .summary = N_("Show all axes at a glance"),
        .details =
            N_("The exit status is 3 if an axis does not answer. The other axes are still shown."),
        .example = "rd6ctl machine status line-3.rd6m --json",
        .run = cli_machine_status,
    },
    {
        .name = "machine watch",
        .arguments = "FILE",
        .options = watch_options,
        .summary = N_("Show the readings of all axes as they come"),
        .details = N_("Runs until you press Ctrl+C. Moving axes are read most often. With --json, "
                      "each line is one object. Nothing is written to any unit."),
        .run = cli_machine_watch,
    },
    {
        .name = "machine stop",
        .arguments = "FILE",
        .summary = N_("Stop all axes along their ramps"),
        .details =
            N_("Reaches every axis that answers, and names each one whose halt was not confirmed."),
        .run = cli_machine_stop,
    },
    {
        .name = "machine emergency",
        .arguments = "FILE",
        .summary = N_("Halt all axes at once"),
        .details =
            N_("Reaches every axis that answers, and names each one whose halt was not confirmed."),
        .run = cli_machine_emergency,
    },
    {
        .name = "machine backup",
        .arguments = "FILE [FOLDER]",
        .summary = N_("Save the parameters of all axes"),
        .details = N_("Saves one NAME.rd6 for each axis. Without FOLDER, the machine's own backup "
                      "folder is used."),
        .example = "rd6ctl machine backup line-3.rd6m backups",
        .run = cli_machine_backup,
    },
    {
        .name = "machine diff",
        .arguments = "FILE [FOLDER]",
        .summary = N_("Compare all axes with their backups"),
        .details = N_("The exit status is 1 if there are differences."),
        .run = cli_machine_diff,
    },
    {
        .name = "machine restore",
        .arguments = "FILE [FOLDER]",
        .options = restore_options,
        .summary = N_("Write the backups to all axes"),
        .details = N_("Checks every axis and shows the differences before it writes any. The zero "
                      "is never restored."),
        .example = "rd6ctl machine restore line-3.rd6m backups --save",
        .run = cli_machine_restore,
    },
    {
        .name = "machine copy",
        .arguments = "FILE FROM TO…",
        .options = copy_options,
        .summary = N_("Copy parameters from one axis to others"),
        .details = N_("Shows the differences and asks before it writes. The zero is never copied."),
        .example = "rd6ctl machine copy line-3.rd6m infeed outfeed --only kp,ki",
        .run = cli_machine_copy,
    },
    {
        .name = "machine report",
        .arguments = "FILE REPORT",
        .options = report_options,
        .summary = N_("Save one HTML report for all axes"),
        .example = "rd6ctl machine report line-3.rd6m line-3.html",
        .run = cli_machine_report,
    },
    {
        .name = "machine support",
        .arguments = "FILE [ZIP]",
        .summary = N_("Save one support file for all axes"),
        .details = N_("It contains the machine file, and each axis's identity, parameters, journal "
                      "and latest frames. Nothing is written to any unit."),
        .run = cli_machine_support,
    },
    {
        .name = "recipe list",
        .arguments = "FILE",
        .summary = N_("List the recipes and their targets"),
        .run = cli_recipe_list,
    },
    {
        .name = "recipe teach",
        .arguments = "FILE NAME",
        .summary = N_("Store the present positions as a recipe"),
        .details = N_("The axes must be stopped. Add --axis NAME to store only one. Nothing is "
                      "written to any unit."),
        .example = "rd6ctl recipe teach line-3.rd6m \"Small carton\"",
        .run = cli_recipe_teach,
    },
    {
        .name = "recipe run",
        .arguments = "FILE NAME",
        .options = run_options,
        .summary = N_("Move all axes to the targets of a recipe"),
        .details = N_("Checks every axis before it writes to any. It takes PC control, releases "
                      "the emergency, moves the axes in their order and returns control. A fault "
                      "on one axis or Ctrl+C stops them all."),
        .example = "rd6ctl recipe run line-3.rd6m \"Small carton\"",
        .run = cli_recipe_run,
    },
    {
        .name = "recipe set",
        .arguments = "FILE NAME AXIS=TARGET…",
        .summary = N_("Type the targets of a recipe"),
        .details = N_("An empty target leaves the axis out. No unit is needed."),
        .example = "rd6ctl recipe set line-3.rd6m Large infeed=180mm outfeed=-400",
        .run = cli_recipe_set,
    },
    {
        .name = "recipe rename",
        .arguments = "FILE NAME NEW",
        .summary = N_("Rename a recipe"),
        .run = cli_recipe_rename,
    },
    {
        .name = "recipe delete",
        .arguments = "FILE NAME",
        .summary = N_("Delete a recipe"),
        .run = cli_recipe_delete,
    },
    {
        .name = "recipe import",
        .arguments = "FILE SHEET",
        .summary = N_("Add or change recipes from a CSV file"),
        .details = N_("The sheet has a row for each recipe and a column for each axis. Recipes "
                      "that it does not name stay as they are."),
        .run = cli_recipe_import,
    },
    {
        .name = "recipe export",
        .arguments = "FILE SHEET",
        .summary = N_("Save the recipes as a CSV file"),
        .run = cli_recipe_export,
    },
    {NULL},
};
