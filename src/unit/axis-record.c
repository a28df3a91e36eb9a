#include "unit/axis-record.h"

#include "base/i18n.h"
#include "files/ini-write.h"

#define FORMAT 1

/* Only a preset gives a unit an offset, and two units hardly ever get the same one. */
static Rd6AxisMatch match_by_offset(const Rd6AxisRecord *self, Rd6Fingerprint seen)
{
    gboolean offset = FALSE, preset = FALSE, scaling = FALSE, direction = FALSE;

    for (guint i = 0; i < self->n_zeros; i++) {
        const Rd6Fingerprint *known = &self->zeros[i].fingerprint;

        offset |= known->offset == seen.offset;
        preset |= known->preset == seen.preset;
        scaling |= known->scaling == seen.scaling;
        direction |= known->direction == seen.direction;
    }
    if (seen.offset == 0 || !offset || !preset)
        return RD6_MATCH_NONE;
    return scaling && direction ? RD6_MATCH_MIXED : RD6_MATCH_LIKELY;
}

Rd6AxisMatch rd6_axis_record_match(const Rd6AxisRecord *self, Rd6Fingerprint fingerprint,
                                   gboolean *needs_preset)
{
    const Rd6Fingerprint *latest = &self->zeros[0].fingerprint;
    Rd6Fingerprint expected = self->expected;

    *needs_preset = TRUE;
    if (latest->node != fingerprint.node || latest->model_word != fingerprint.model_word)
        return RD6_MATCH_NONE;
    for (guint i = 0; i < self->n_zeros; i++) {
        if (rd6_fingerprint_equal(self->zeros[i].fingerprint, fingerprint)) {
            *needs_preset = self->zeros[i].needs_preset;
            return RD6_MATCH_EXACT;
        }
    }
    if (self->is_writing && rd6_fingerprint_equal(expected, fingerprint))
        return RD6_MATCH_EXACT;

    expected.offset = fingerprint.offset;
    gboolean is_expected = self->is_writing && rd6_fingerprint_equal(expected, fingerprint);
    Rd6AxisMatch match = match_by_offset(self, fingerprint);
    return match == RD6_MATCH_NONE && is_expected ? RD6_MATCH_LIKELY : match;
}

void rd6_axis_record_follow(Rd6AxisRecord *self, Rd6AxisZero zero)
{
    Rd6AxisRecord before = *self;

    self->zeros[0] = zero;
    self->n_zeros = 1;
    for (guint i = 0; i < before.n_zeros; i++) {
        if (rd6_fingerprint_equal(before.zeros[i].fingerprint, zero.fingerprint)) {
            self->zeros[0].may_be_saved |= before.zeros[i].may_be_saved;
        } else if (before.zeros[i].may_be_saved) {
            /* The oldest was saved for certain, so it takes the last place when all are used. */
            self->n_zeros = MIN(self->n_zeros + 1, RD6_MAX_AXIS_ZEROS);
            self->zeros[self->n_zeros - 1] = before.zeros[i];
        }
    }
}

char *rd6_axis_record_to_text(const Rd6AxisRecord *self)
{
    GString *ini = g_string_new(NULL);

    rd6_ini_add_comment(ini, "What RD6 Setup knows about one axis. Delete this file to forget it.");
    rd6_ini_add_section(ini, "axis");
    rd6_ini_add_integer(ini, "format", FORMAT);
    rd6_axis_label_write(&self->label, ini, "name");
    if (self->is_writing)
        rd6_ini_add_text(ini, "expected", rd6_fingerprint_text(self->expected).text);
    for (guint i = 0; i < self->n_zeros; i++) {
        rd6_ini_add_section(ini, "zero %u", i + 1);
        rd6_ini_add_text(ini, "fingerprint", rd6_fingerprint_text(self->zeros[i].fingerprint).text);
        rd6_ini_add_boolean(ini, "needs-preset", self->zeros[i].needs_preset);
        rd6_ini_add_boolean(ini, "may-be-saved", self->zeros[i].may_be_saved);
    }
    return g_string_free(ini, FALSE);
}

static gboolean read_fingerprint(const Rd6IniEntry *entry, Rd6Fingerprint *fingerprint,
                                 GError **error)
{
    g_autoptr(GError) cause = NULL;

    return rd6_fingerprint_parse(entry->value, fingerprint, &cause) ||
           rd6_file_fail(error, entry->path, entry->line, "%s", cause->message);
}

static gboolean read_zero(const Rd6IniSection *section, Rd6AxisZero *zero, GError **error)
{
    const Rd6IniEntry *entry = rd6_ini_require(section, "fingerprint", error);

    *zero = (Rd6AxisZero){.needs_preset = TRUE};
    return entry != NULL && read_fingerprint(entry, &zero->fingerprint, error) &&
           rd6_ini_boolean(rd6_ini_entry(section, "needs-preset"), &zero->needs_preset, error) &&
           rd6_ini_boolean(rd6_ini_entry(section, "may-be-saved"), &zero->may_be_saved, error);
}

gboolean rd6_axis_record_load(Rd6AxisRecord *self, const char *path, GError **error)
{
    static const char *const keys[] = {"format", "name", "travel-per-turn", "expected", NULL};
    g_autoptr(Rd6Ini) ini = rd6_ini_load(path, error);
    gint64 number;

    if (ini == NULL)
        return FALSE;

    const Rd6IniSection *head = rd6_ini_section(ini, "axis");
    const Rd6IniEntry *expected = rd6_ini_entry(head, "expected");
    *self = (Rd6AxisRecord){.is_writing = expected != NULL};
    if (head != NULL && (!rd6_ini_check_format(head, FORMAT, NULL, error) ||
                         !rd6_ini_check_keys(head, keys, error) ||
                         !rd6_axis_label_read(&self->label, head, "name", error) ||
                         (expected != NULL && !read_fingerprint(expected, &self->expected, error))))
        return FALSE;
    for (guint i = 0; i < ini->count && self->n_zeros < RD6_MAX_AXIS_ZEROS; i++) {
        if (rd6_ini_section_number(&ini->sections[i], "zero", &number) &&
            !read_zero(&ini->sections[i], &self->zeros[self->n_zeros++], error))
            return FALSE;
    }
    return (head != NULL && self->n_zeros > 0 && self->n_zeros + 1 == ini->count) ||
           rd6_file_fail(error, path, 0, _("This is not the record of an axis."));
}
