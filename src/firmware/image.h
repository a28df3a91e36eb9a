/* A firmware file: its bytes, and what its name says of them. */
#pragma once

#include "files/file.h"
#include "model/identity.h"

#define RD6_IMAGE_MAX_BYTES RD6_MIB(16)

/* RD6_157_MB_H1S1.0.BIN, as in section 8.7 of the guide. */
typedef struct {
    guint motor;
    const Rd6Interface *variant;
    guint hardware;
    guint major, minor;
} Rd6ImageName;

/* Counted and read-only, so threads may share it. */
typedef struct {
    char *path;
    GBytes *bytes;
    char *sha256;
    gboolean is_named; /* whether `name` could be read */
    Rd6ImageName name;
    gboolean is_sample; /* by its content, whatever it is called */
} Rd6Image;

/* Fails with RD6_ERROR_FILE for what is plainly no RD6 firmware. */
Rd6Image *rd6_image_load(const char *path, GError **error);
/* The same for bytes that are at hand. */
Rd6Image *rd6_image_new(const char *path, GBytes *bytes, GError **error);

/* An image that only the simulator can run. Its `path` is a bare name, and no file. */
Rd6Image *rd6_image_new_sample(Rd6InterfaceCode code);

Rd6Image *rd6_image_ref(Rd6Image *image);
void rd6_image_unref(Rd6Image *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Image, rd6_image_unref)

/* "RD6-157" and "1.0"; NULL if the name could not be read. */
char *rd6_image_model(const Rd6Image *image);
char *rd6_image_version(const Rd6Image *image);

/* Above 0 if a named image is newer than the unit's firmware, 0 if it is the same. */
int rd6_image_compare_version(const Rd6Image *image, const Rd6Identity *unit);

/* Fails with RD6_ERROR_FILE if the name gives another interface or hardware version. */
gboolean rd6_image_check_unit(const Rd6Image *image, const Rd6Identity *unit, GError **error);

/* Adds to `questions` what the user must confirm about the image. `unit` is NULL if unknown. */
void rd6_image_add_questions(const Rd6Image *image, const Rd6Identity *unit, GPtrArray *questions);
