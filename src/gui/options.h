/* The command line of rd6-setup. */
#pragma once

#include "gui/feature.h"

typedef struct {
    gboolean version;
    gboolean demo;
    gboolean demo_machine;
    char *port;             /* NULL: connect to nothing */
    guint node;             /* 0: the remembered one */
    const Rd6Feature *page; /* NULL: whichever fits */
    char *file;
    const Rd6Model *model; /* NULL: the remembered one, with its protocol */
    Rd6ProtocolId protocol;
} Rd6Options;

/* `arguments` begins with the program's name. --help prints and exits. */
gboolean rd6_options_parse(Rd6Options *options, char **arguments, GError **error);
void rd6_options_clear(Rd6Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rd6Options, rd6_options_clear)
