/* What we know about the axis behind a unit, which the unit itself cannot tell us. */
#pragma once

#include "files/ini.h"
#include "model/identity.h"
#include "model/length.h"

#define RD6_AXIS_NAME_CHARS 40
#define RD6_AXIS_ID_SIZE 17

typedef struct {
    char name[RD6_AXIS_NAME_CHARS * 4 + 1]; /* empty if it has none */
    Rd6Length travel_per_turn;              /* see rd6_travel_is_known() */
} Rd6AxisLabel;

typedef enum {
    RD6_AXIS_UNKNOWN,   /* no record gives it a name or mechanics, or several do */
    RD6_AXIS_CANDIDATE, /* a record may be this axis's, as for any factory unit: ask the user */
    RD6_AXIS_KNOWN,
} Rd6Recognition;

typedef struct {
    Rd6Recognition recognition;
    Rd6AxisLabel label;        /* empty unless it is known */
    Rd6AxisLabel candidate;    /* empty unless there is one */
    Rd6Length recorded_travel; /* in its record, which a machine file or an option may override */
    gboolean needs_preset;     /* the zero is no longer valid */
    /* A factory unit without a record of its own. Its id, and a `needs_preset`, may be another's.
     */
    gboolean is_anonymous;
    /* It is anonymous, and was given the history or the lost zero of such a unit: ask the user. */
    gboolean may_be_other;
    /* Hexadecimal digits that stay the same through our own writes and a restart. Factory units at
     * one node share theirs until they get a record. Empty until the parameters have been read. */
    char id[RD6_AXIS_ID_SIZE];
    /* Rises when another axis answers than before: drop what was typed or recorded for that one. */
    guint epoch;
    char problem[512]; /* why a record could not be read or kept; empty if all is well */
} Rd6AxisState;

/* Trims the name. Fails with RD6_ERROR_INVALID if it is too long or is not one line of text. */
gboolean rd6_axis_label_set_name(Rd6AxisLabel *label, const char *name, GError **error);
gboolean rd6_axis_label_is_empty(const Rd6AxisLabel *label);
/* Whether both have a name, or both have mechanics, and these differ. */
gboolean rd6_axis_labels_conflict(const Rd6AxisLabel *a, const Rd6AxisLabel *b);

typedef struct {
    char text[320];
} Rd6AxisText;

/* "“Infeed” (5 mm per turn)", or as much of it as the label has. */
Rd6AxisText rd6_axis_label_describe(const Rd6AxisLabel *label);

/* As the keys `name_key` and "travel-per-turn" of a file; what is empty is left out. */
void rd6_axis_label_write(const Rd6AxisLabel *label, GString *ini, const char *name_key);
gboolean rd6_axis_label_read(Rd6AxisLabel *label, const Rd6IniSection *section,
                             const char *name_key, GError **error);

/* --- What tells units apart, as they have no serial number --- */

typedef struct {
    guint node, model_word;
    gint64 offset, preset, scaling, direction;
} Rd6Fingerprint;

typedef struct {
    char text[128];
} Rd6FingerprintText;

Rd6Fingerprint rd6_fingerprint_make(guint node, const Rd6Identity *identity,
                                    const Rd6Params *params);
gboolean rd6_fingerprint_equal(Rd6Fingerprint a, Rd6Fingerprint b);
/* Whether every untouched unit of this model at this node has it. */
gboolean rd6_fingerprint_is_factory(Rd6Fingerprint fingerprint, const Rd6Model *model);

/* "1/4353/-20480/0/4096/0", in the order of the fields. Parsing fails with RD6_ERROR_INVALID. */
Rd6FingerprintText rd6_fingerprint_text(Rd6Fingerprint fingerprint);
gboolean rd6_fingerprint_parse(const char *text, Rd6Fingerprint *fingerprint, GError **error);
