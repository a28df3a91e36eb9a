/* A hint ends a line with a command, as in "…, run: rd6ctl save". Without the options that chose
 * the unit, that command would reach another one. */
#pragma once

#include "cli/arguments.h"

/* Those options as they were typed, each after a space. Empty if only a port or the demo was
 * chosen, since rd6ctl never assumes either. */
char *cli_hint_options(const CliArguments *arguments);

/* Adds `options` to each hint in `text`. */
char *cli_hint_complete(const char *text, const char *options);
