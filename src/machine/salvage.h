/* Reading a machine file for a halt, which a mistake in the file must not prevent. */
#pragma once

#include "machine/machine.h"

typedef struct {
    Rd6Machine *machine; /* NULL if no axis can be read. After a mistake, it must not be saved */
    GError *mistake;     /* what rd6_machine_load() says of the file, or NULL */
    /* The names of the axes that are left out, or that have a line which is not understood. Such a
     * line may have given another port or node address. */
    GPtrArray *doubtful;
} Rd6Salvage;

/* After a mistake, it reads only how to reach each axis. */
Rd6Salvage rd6_machine_salvage(const char *path, const char *port);
void rd6_salvage_clear(Rd6Salvage *salvage);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rd6Salvage, rd6_salvage_clear)
