#include "unit/recognizer.h"

#include "base/i18n.h"

/* The records that fit a fingerprint best. */
typedef struct {
    Rd6AxisMatch match;
    guint count, labelled;
    Rd6AxisRecord record;                      /* one of them, with a label if any has one */
    gboolean needs_preset, others_need_preset; /* by that record; by any of the others */
} Search;

void rd6_recognizer_init(Rd6Recognizer *self, Rd6Status *status)
{
    *self = (Rd6Recognizer){status};
    rd6_axis_shelf_init(&self->shelf, NULL);
}

void rd6_recognizer_clear(Rd6Recognizer *self)
{
    rd6_axis_shelf_clear(&self->shelf);
}

void rd6_recognizer_set_folder(Rd6Recognizer *self, const char *folder)
{
    if (g_strcmp0(folder, self->shelf.folder) == 0)
        return;
    rd6_axis_shelf_clear(&self->shelf);
    rd6_axis_shelf_init(&self->shelf, folder);
    *self->port = '\0';
}

static gboolean has_candidate(Rd6Recognizer *self)
{
    return *self->candidate.id != '\0';
}

static gboolean is_factory(Rd6Recognizer *self, Rd6Fingerprint fingerprint)
{
    return rd6_fingerprint_is_factory(fingerprint, self->status->now.model);
}

static void show(Rd6Recognizer *self)
{
    Rd6AxisState *axis = &self->status->now.axis;
    Rd6AxisLabel assumed = self->assumed_is_for_next ? (Rd6AxisLabel){0} : self->assumed;

    axis->label = self->own.label;
    axis->recorded_travel = self->own.label.travel_per_turn;
    if (*assumed.name != '\0')
        g_strlcpy(axis->label.name, assumed.name, sizeof axis->label.name);
    if (rd6_travel_is_known(assumed.travel_per_turn))
        axis->label.travel_per_turn = assumed.travel_per_turn;
    axis->recognition = !rd6_axis_label_is_empty(&axis->label) ? RD6_AXIS_KNOWN
                        : has_candidate(self)                  ? RD6_AXIS_CANDIDATE
                                                               : RD6_AXIS_UNKNOWN;
    axis->candidate =
        axis->recognition == RD6_AXIS_CANDIDATE ? self->candidate.label : (Rd6AxisLabel){0};
    axis->needs_preset =
        self->own.zeros[0].needs_preset || (has_candidate(self) && self->candidate_needs_preset);
    axis->is_anonymous = self->own.n_zeros > 0 && !self->is_shelved && is_factory(self, self->met);
    axis->may_be_other =
        self->may_be_other && axis->is_anonymous && axis->recognition == RD6_AXIS_UNKNOWN;
    g_strlcpy(axis->id, self->own.id, sizeof axis->id);
}

static void show_problem(Rd6Recognizer *self, const GError *error)
{
    char *problem = self->status->now.axis.problem;
    const char *end;

    g_strlcpy(problem, error != NULL ? error->message : "", sizeof self->status->now.axis.problem);
    g_utf8_validate(problem, -1, &end);
    problem[end - problem] = '\0';
}

/* With a `name`, only among the records of that name. */
static Search search(Rd6Recognizer *self, Rd6Fingerprint fingerprint, const char *name)
{
    Search found = {RD6_MATCH_NONE};

    for (guint i = 0; i < self->shelf.records->len; i++) {
        const Rd6AxisRecord *record = &g_array_index(self->shelf.records, Rd6AxisRecord, i);
        gboolean is_labelled = !rd6_axis_label_is_empty(&record->label);
        gboolean needs_preset;
        Rd6AxisMatch match = rd6_axis_record_match(record, fingerprint, &needs_preset);

        if (match == RD6_MATCH_NONE || match < found.match ||
            (name != NULL && !g_str_equal(name, record->label.name)))
            continue;
        if (match > found.match)
            found = (Search){match};
        found.count++;
        found.labelled += is_labelled;
        if (found.count == 1 || is_labelled) {
            found.others_need_preset |= found.needs_preset;
            found.record = *record;
            found.needs_preset = needs_preset;
        } else {
            found.others_need_preset |= needs_preset;
        }
    }
    return found;
}

/* A unit takes its zero state from the nameless records that may be its own, which are those of
 * factory units and of unfinished writes. From now on it carries that state itself. */
static void begin_own_record(Rd6Recognizer *self)
{
    g_autofree char *unique = g_uuid_string_random();
    gboolean met_factory = is_factory(self, self->met);
    gboolean unused;

    for (guint i = self->shelf.records->len; !self->is_other && i-- > 0;) {
        Rd6AxisRecord other = g_array_index(self->shelf.records, Rd6AxisRecord, i);

        if (rd6_axis_label_is_empty(&other.label) &&
            ((met_factory && rd6_fingerprint_equal(other.zeros[0].fingerprint, self->met)) ||
             (other.is_writing &&
              rd6_axis_record_match(&other, self->met, &unused) == RD6_MATCH_LIKELY)))
            rd6_axis_shelf_remove(&self->shelf, other.id);
    }
    if (met_factory)
        rd6_axis_shelf_choose_id(&self->shelf, &self->own, unique);
}

static gboolean keep(Rd6Recognizer *self, gboolean with_label, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!self->is_shelved)
        begin_own_record(self);
    self->is_shelved = TRUE;
    if (!rd6_axis_shelf_put(&self->shelf, &self->own, with_label, &cause))
        show_problem(self, cause);
    show(self);
    return cause == NULL || rd6_fail_with(error, &cause);
}

void rd6_recognizer_begin_epoch(Rd6Recognizer *self)
{
    self->status->now.axis.epoch++;
    *self->previous_id = '\0';
    if (!self->assumed_is_for_next)
        self->assumed = (Rd6AxisLabel){0};
}

static void recognize(Rd6Recognizer *self, Rd6Fingerprint seen)
{
    const Rd6Snapshot *now = &self->status->now;
    Rd6AxisRecord previous = self->own;
    gboolean previous_is_shelved = self->is_shelved;
    g_autoptr(GError) cause = NULL;
    guint epoch = now->axis.epoch;
    gboolean unused;

    rd6_axis_shelf_refresh(&self->shelf, &cause);
    show_problem(self, cause);

    Search found = search(self, seen, NULL);
    gboolean is_sure =
        found.count == 1 && !is_factory(self, seen) &&
        (found.match > RD6_MATCH_LIKELY || (found.labelled == 0 && !found.record.is_writing));
    gboolean may_be_same = previous.n_zeros > 0 && g_str_equal(self->port, now->port) &&
                           rd6_axis_record_match(&previous, seen, &unused) != RD6_MATCH_NONE;
    if (previous.n_zeros > 0 &&
        (is_sure && previous_is_shelved ? !g_str_equal(previous.id, found.record.id)
                                        : !may_be_same))
        rd6_recognizer_begin_epoch(self);
    else if (previous_is_shelved)
        g_strlcpy(self->previous_id, previous.id, sizeof self->previous_id);

    g_strlcpy(self->port, now->port, sizeof self->port);
    self->met = seen;
    self->is_shelved = is_sure;
    self->candidate = !is_sure && found.labelled == 1 ? found.record : (Rd6AxisRecord){0};
    self->candidate_needs_preset = found.needs_preset;
    self->own = is_sure ? found.record : (Rd6AxisRecord){0};
    if (!is_sure)
        rd6_axis_shelf_choose_id(&self->shelf, &self->own, rd6_fingerprint_text(seen).text);

    gboolean has_moved = is_sure && (self->own.is_writing ||
                                     !rd6_fingerprint_equal(self->own.zeros[0].fingerprint, seen));
    gboolean needs_preset =
        found.others_need_preset || (found.needs_preset && !has_candidate(self));
    rd6_axis_record_follow(&self->own, (Rd6AxisZero){seen, needs_preset, !is_sure || has_moved});
    self->own.is_writing = self->is_other = FALSE;
    self->may_be_other =
        !has_candidate(self) && (needs_preset || (may_be_same && now->axis.epoch == epoch));
    if (has_moved)
        keep(self, FALSE, NULL);
}

void rd6_recognizer_doubt(Rd6Recognizer *self)
{
    self->in_doubt = TRUE;
    self->following = FALSE;
}

void rd6_recognizer_observe(Rd6Recognizer *self)
{
    const Rd6Snapshot *now = &self->status->now;

    if (!now->has_params) {
        if (self->own.n_zeros > 0)
            rd6_recognizer_begin_epoch(self);
        self->own = self->candidate = (Rd6AxisRecord){0};
        self->is_shelved = FALSE;
        show(self);
        return;
    }

    Rd6Fingerprint seen = rd6_snapshot_fingerprint(now);
    gboolean differs = !rd6_fingerprint_equal(seen, self->own.zeros[0].fingerprint);
    if (self->in_doubt || (differs && !self->following)) {
        recognize(self, seen);
    } else if (differs) {
        rd6_axis_record_follow(&self->own, (Rd6AxisZero){seen, .needs_preset = TRUE});
        keep(self, FALSE, NULL);
    }
    self->in_doubt = self->assumed_is_for_next = FALSE;
    show(self);
}

void rd6_recognizer_begin_write(Rd6Recognizer *self, const Rd6Params *expected)
{
    const Rd6Snapshot *now = &self->status->now;

    self->following = self->own.is_writing = TRUE;
    self->own.expected = rd6_fingerprint_make(now->settings.node, &now->identity, expected);
    keep(self, FALSE, NULL);
}

/* A preset or the defaults, which are the writes with a definite result, may save by themselves. */
void rd6_recognizer_end_write(Rd6Recognizer *self, Rd6ZeroResult result, gboolean is_certain)
{
    /* The connection was lost and came back meanwhile, perhaps with another unit. */
    if (!self->following && (result != RD6_ZERO_LOST || self->own.n_zeros == 0))
        return;
    if (result != RD6_ZERO_AS_SEEN) {
        self->own.zeros[0].needs_preset = result == RD6_ZERO_LOST;
        self->own.zeros[0].may_be_saved = TRUE;
        self->candidate_needs_preset = FALSE;
    }
    /* If the two look alike even now, the candidate's warning would come back for this unit. */
    if (result == RD6_ZERO_SET && has_candidate(self) &&
        rd6_fingerprint_equal(self->candidate.zeros[0].fingerprint,
                              self->own.zeros[0].fingerprint)) {
        self->candidate.zeros[0].needs_preset = FALSE;
        rd6_axis_shelf_put(&self->shelf, &self->candidate, FALSE, NULL);
    }
    if (is_certain)
        self->following = self->own.is_writing = FALSE;
    keep(self, FALSE, NULL);
}

void rd6_recognizer_note_save(Rd6Recognizer *self)
{
    self->own.zeros[0].may_be_saved = TRUE;
    self->own.n_zeros = 1;
    if (self->is_shelved)
        keep(self, FALSE, NULL);
}

/* What we have seen of this unit replaces the fingerprints in `record`. */
static void adopt(Rd6Recognizer *self, const Rd6AxisRecord *record, gboolean needs_preset)
{
    if (self->is_shelved && !g_str_equal(self->own.id, record->id))
        rd6_axis_shelf_remove(&self->shelf, self->own.id);
    g_strlcpy(self->own.id, record->id, sizeof self->own.id);
    self->own.label = record->label;
    self->own.zeros[0].needs_preset |= needs_preset;
    self->is_shelved = TRUE;
}

gboolean rd6_recognizer_label(Rd6Recognizer *self, const Rd6AxisLabel *label, GError **error)
{
    Search same_name = search(self, self->met, label->name);

    if (has_candidate(self) && g_str_equal(label->name, self->candidate.label.name))
        adopt(self, &self->candidate, self->candidate_needs_preset);
    else if (*label->name != '\0' && rd6_axis_label_is_empty(&self->own.label) &&
             same_name.count > 0)
        adopt(self, &same_name.record, FALSE);
    self->own.label = *label;
    self->candidate = (Rd6AxisRecord){0};
    self->assumed = (Rd6AxisLabel){0};
    return keep(self, TRUE, error);
}

void rd6_recognizer_assume(Rd6Recognizer *self, const Rd6AxisLabel *label)
{
    self->assumed = *label;
    self->assumed_is_for_next = self->status->now.link != RD6_LINK_ONLINE;
    if (!self->assumed_is_for_next)
        show(self);
}

static gboolean answer_for_anonymous(Rd6Recognizer *self, gboolean is_same, GError **error)
{
    self->may_be_other = FALSE;
    self->is_other = !is_same;
    if (!is_same) {
        self->own.zeros[0].needs_preset = FALSE;
        rd6_recognizer_begin_epoch(self);
    }
    show(self);
    return !self->own.zeros[0].needs_preset || keep(self, FALSE, error);
}

gboolean rd6_recognizer_answer(Rd6Recognizer *self, gboolean is_candidate, GError **error)
{
    Rd6AxisLabel label = self->candidate.label;

    if (self->status->now.axis.may_be_other)
        return answer_for_anonymous(self, is_candidate, error);
    if (!has_candidate(self))
        return rd6_fail(error, RD6_ERROR_REFUSED,
                        _("No record of an axis is waiting to be confirmed for this unit."));
    if (is_candidate)
        return rd6_recognizer_label(self, &label, error);
    if (g_str_equal(self->previous_id, self->candidate.id))
        rd6_recognizer_begin_epoch(self);
    self->candidate = (Rd6AxisRecord){0};
    show(self);
    return is_factory(self, self->met) || keep(self, FALSE, error);
}

void rd6_recognizer_lose_zero(Rd6Recognizer *self, Rd6Fingerprint before)
{
    Search found = search(self, before, NULL);

    /* The zero was set again since, or the unit has come back with one that it had saved. */
    if (self->is_shelved && !self->own.zeros[0].needs_preset)
        return;
    if (found.count == 1 && found.match == RD6_MATCH_EXACT &&
        (!is_factory(self, before) || g_str_equal(found.record.id, self->previous_id)))
        adopt(self, &found.record, TRUE);
    if (!rd6_axis_label_is_empty(&self->own.label))
        self->candidate = (Rd6AxisRecord){0};
    self->own.zeros[0].needs_preset = TRUE;
    keep(self, FALSE, NULL);
}
