/* Compiled once, since reading these headers takes as long as most of our files do. */
#include <gio/gio.h>
