#include "firmware/image.h"

#include "base/i18n.h"
#include "firmware/content.h"

#include <string.h>

/* Browsers and file managers add text before or after the name, separated by punctuation. */
#define NAME_PATTERN                                                                               \
    "(?<![A-Z0-9])(?<family>RD\\d[A-Z0-9]*)(?:_(?<motor>\\d{1,4}))?_(?<variant>[A-Z]{2})"          \
    "_H(?<hardware>\\d{1,3})S(?<major>\\d{1,3})\\.(?<minor>\\d{1,3})(?![A-Z0-9]|\\.\\d)"

#define SAMPLE_MARK "RD6 Setup sample image. NOT FOR REAL UNITS.\n"
#define SAMPLE_VERSION "1.3"
#define SAMPLE_BYTES 4000

static gboolean begins_with(GBytes *bytes, const char *start)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);

    return size >= strlen(start) && memcmp(data, start, strlen(start)) == 0;
}

static guint number_in(const GMatchInfo *match, const char *group)
{
    g_autofree char *digits = g_match_info_fetch_named(match, group);

    return (guint)g_ascii_strtoull(digits, NULL, 10);
}

static gboolean read_name(Rd6Image *image, GError **error)
{
    g_autofree char *base = g_filename_display_basename(image->path);
    g_autofree char *upper = g_ascii_strup(base, -1);
    g_autoptr(GRegex) regex = g_regex_new(NAME_PATTERN, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(regex, upper, 0, &match))
        return TRUE;

    g_autofree char *family = g_match_info_fetch_named(match, "family");
    g_autofree char *key = g_match_info_fetch_named(match, "variant");
    image->name = (Rd6ImageName){number_in(match, "motor"), rd6_interface_by_key(key),
                                 number_in(match, "hardware"), number_in(match, "major"),
                                 number_in(match, "minor")};
    if (strcmp(family, "RD6") != 0) {
        return rd6_file_fail(
            error, image->path, 0,
            _("According to its name, this firmware is for an %s, not for an RD6."), family);
    }
    if (image->name.variant == NULL) {
        return rd6_file_fail(
            error, image->path, 0,
            _("According to its name, this firmware is for the unknown interface %s."), key);
    }
    image->is_named = TRUE;
    return TRUE;
}

Rd6Image *rd6_image_new(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(Rd6Image) image = g_atomic_rc_box_new0(Rd6Image);

    image->path = g_strdup(path);
    image->bytes = g_bytes_ref(bytes);
    if (!rd6_content_check(path, bytes, error) || !read_name(image, error))
        return NULL;
    image->sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
    image->is_sample = begins_with(bytes, SAMPLE_MARK);
    return g_steal_pointer(&image);
}

Rd6Image *rd6_image_load(const char *path, GError **error)
{
    gsize size = 0;
    char *data = rd6_file_read(path, RD6_IMAGE_MAX_BYTES, &size, error);

    if (data == NULL)
        return NULL;

    g_autoptr(GBytes) bytes = g_bytes_new_take(data, size);
    g_autofree char *whole_path = g_canonicalize_filename(path, NULL);
    return rd6_image_new(whole_path, bytes, error);
}

Rd6Image *rd6_image_new_sample(Rd6InterfaceCode code)
{
    g_autofree char *name = g_strdup_printf("DEMO-ONLY_RD6_157_%s_H1S" SAMPLE_VERSION ".BIN",
                                            rd6_interface_by_code(code)->key);
    GString *data = g_string_new(SAMPLE_MARK "simulated-firmware=" SAMPLE_VERSION "\n");

    while (data->len < SAMPLE_BYTES)
        g_string_append_c(data, (char)(data->len % 251));

    g_autoptr(GBytes) bytes = g_string_free_to_bytes(data);
    return rd6_image_new(name, bytes, NULL);
}

Rd6Image *rd6_image_ref(Rd6Image *image)
{
    return g_atomic_rc_box_acquire(image);
}

static void image_clear(gpointer data)
{
    Rd6Image *image = data;

    g_free(image->path);
    g_bytes_unref(image->bytes);
    g_free(image->sha256);
}

void rd6_image_unref(Rd6Image *image)
{
    g_atomic_rc_box_release_full(image, image_clear);
}

char *rd6_image_model(const Rd6Image *image)
{
    if (!image->is_named)
        return NULL;
    return image->name.motor != 0 ? g_strdup_printf("RD6-%u", image->name.motor) : g_strdup("RD6");
}

char *rd6_image_version(const Rd6Image *image)
{
    return image->is_named ? g_strdup_printf("%u.%u", image->name.major, image->name.minor) : NULL;
}

int rd6_image_compare_version(const Rd6Image *image, const Rd6Identity *unit)
{
    int major = (int)image->name.major - unit->firmware_major;

    return major != 0 ? major : (int)image->name.minor - unit->firmware_minor;
}

gboolean rd6_image_check_unit(const Rd6Image *image, const Rd6Identity *unit, GError **error)
{
    g_autofree char *model = rd6_identity_model(unit);

    if (image->is_named && image->name.variant->code != unit->interface_code) {
        return rd6_file_fail(error, image->path, 0,
                             _("This firmware is for the %s interface, but the unit is an %s."),
                             image->name.variant->name, model);
    }
    if (image->is_named && image->name.hardware != unit->hardware) {
        return rd6_file_fail(error, image->path, 0,
                             _("This firmware is for hardware version %u, but the unit has %u."),
                             image->name.hardware, unit->hardware);
    }
    return TRUE;
}

static char *ask_about_version(const Rd6Image *image, const Rd6Identity *unit)
{
    g_autofree char *present = rd6_identity_firmware(unit);
    g_autofree char *offered = rd6_image_version(image);
    int order = rd6_image_compare_version(image, unit);

    if (order > 0)
        return NULL;
    if (order == 0)
        return g_strdup_printf(_("The unit already has firmware %s. Install it again?"), present);
    return g_strdup_printf(_("Firmware %s is older than the unit's %s. Install the older version?"),
                           offered, present);
}

static char *ask_about_fit(const Rd6Image *image, const Rd6Identity *unit)
{
    if (!image->is_named) {
        return g_strdup(_("The file name does not say which unit the firmware is for. Is it for "
                          "this unit's interface and hardware version?"));
    }
    if (unit == NULL) {
        return g_strdup_printf(_("The unit cannot be identified without its firmware. Does it have "
                                 "the %s interface and hardware version %u?"),
                               image->name.variant->name, image->name.hardware);
    }
    return ask_about_version(image, unit);
}

static char *ask_about_motor(const Rd6Image *image)
{
    if (image->name.motor == 0) {
        return g_strdup(_("The unit does not report its motor size. Is the file for the size on "
                          "its label, 157 or 250?"));
    }
    return g_strdup_printf(_("The unit does not report its motor size. Does its label say %u?"),
                           image->name.motor);
}

void rd6_image_add_questions(const Rd6Image *image, const Rd6Identity *unit, GPtrArray *questions)
{
    char *fit = ask_about_fit(image, unit);

    if (fit != NULL)
        g_ptr_array_add(questions, fit);
    g_ptr_array_add(questions, ask_about_motor(image));
}
