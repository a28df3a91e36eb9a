/* Compiled once, since reading these headers takes longer than most of our files do. */
#include <adwaita.h>
