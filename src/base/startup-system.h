/* The part of startup.c that differs between operating systems. */
#pragma once

#include <glib.h>

/* Prepares the process, and returns what rd6_startup() does. */
GStrv rd6_startup_system(char **argv);
