/* Keeping the computer from sleeping, where the system lets a program ask for that. */
#pragma once

#include <glib.h>

typedef struct Rd6Awake Rd6Awake;

/* NULL if it cannot be asked for. It ends with rd6_awake_free(), or with the process. */
Rd6Awake *rd6_awake_new(const char *reason);
void rd6_awake_free(Rd6Awake *awake);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Awake, rd6_awake_free)
