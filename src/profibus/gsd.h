/* A GSD file: the maker's description of a Profibus device. */
#pragma once

#include "files/file.h"
#include "profibus/services.h"

#define RD6_GSD_MAX_BYTES RD6_MIB(4)
#define RD6_GSD_MAX_MODULES 4096

typedef struct {
    char *name;
    Rd6Bytes cfg;
    Rd6Bytes prm; /* its part of the user parameters, with the file's defaults */
} Rd6GsdModule;

typedef struct {
    char *vendor, *model, *revision; /* never NULL */
    guint ident;
    GArray *rates; /* guint, in baud, ascending */
    gboolean can_set_address;
    Rd6Bytes prm;       /* the user parameters that come before the module's */
    GPtrArray *modules; /* Rd6GsdModule */
} Rd6Gsd;

/* Skips the keywords that it does not need. Fails with RD6_ERROR_FILE, the line and the cause. */
Rd6Gsd *rd6_gsd_load(const char *path, GError **error);
/* The same for bytes at hand; `path` is for errors. */
Rd6Gsd *rd6_gsd_parse(const char *path, const char *bytes, gsize size, GError **error);
void rd6_gsd_free(Rd6Gsd *gsd);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Gsd, rd6_gsd_free)

/* Ignores letter case and spaces. Fails with RD6_ERROR_INVALID and the names that there are. */
const Rd6GsdModule *rd6_gsd_find_module(const Rd6Gsd *gsd, const char *name, GError **error);

/* The user parameters of a station with this one module. */
Rd6Bytes rd6_gsd_user_prm(const Rd6Gsd *gsd, const Rd6GsdModule *module);

gboolean rd6_gsd_has_rate(const Rd6Gsd *gsd, guint baud);
