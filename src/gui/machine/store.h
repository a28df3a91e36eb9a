/* Keeping the open machine on the disk, where other programs may change it too. */
#pragma once

#include "machine/machine.h"

#include <gio/gio.h>

/* Fails, and writes nothing, if the file no longer holds `saved_text`. */
gboolean rd6_machine_store(const Rd6Machine *machine, const char *saved_text, GError **error);
/* Saves it under another name, and gives the machine of that file. It keeps its backups. */
Rd6Machine *rd6_machine_store_as(const Rd6Machine *machine, const char *path, GError **error);

/* A backup has the name of its axis, so it follows a renamed one. */
void rd6_machine_move_backups(const Rd6Machine *before, const Rd6Machine *after);

/* The machine that was last open, for the next day. The path is NULL if there was none. */
void rd6_machine_remember(GSettings *preferences, const Rd6Machine *machine);
char *rd6_machine_get_remembered(GSettings *preferences);
