/* Rule 12: name, mechanics and zero state belong to one axis, and are never used for another. */
#include "model/rd6.h"
#include "support/rig.h"
#include "support/scratch.h"

#include <glib/gstdio.h>

static const Rd6AxisLabel infeed = {"Infeed", {RD6_LENGTH_MM, 5}};
static const Rd6AxisLabel outfeed = {"Outfeed", {RD6_LENGTH_MM, 2}};
static char *folder;

static void connect_ready(Rig *rig)
{
    rd6_unit_keep_records(rig->unit, folder);
    rig_connect(rig);
    rig_ask(rig);
    ASSERT_OK(rd6_unit_make_ready(rig->unit, &error));
}

/* A unit whose shaft is at `position`, with a zero of its own unless that is 0. */
static Rig *new_axis(int position, const Rd6AxisLabel *label)
{
    Rig *rig = rig_new();

    rig_sim(rig, "position %d", position);
    connect_ready(rig);
    if (position != 0)
        ASSERT_OK(rd6_unit_set_preset(rig->unit, 0, &error));
    if (label != NULL)
        ASSERT_OK(rd6_unit_label_axis(rig->unit, label, &error));
    return rig;
}

/* What a program that starts now finds on the line of `rig`, with the records in `records`. */
static Rd6AxisState meet_with(Rig *rig, const char *records)
{
    g_autoptr(Rd6Unit) unit = rd6_unit_new(rig->clock, NULL);

    rd6_unit_disconnect(rig->unit, NULL);
    rd6_unit_keep_records(unit, records);
    ASSERT_OK(rd6_unit_connect(unit, rig->connector, &RD6_SETTINGS_FACTORY, &error));
    return rd6_unit_get_snapshot(unit)->axis;
}

static void assert_meets(Rig *rig, const char *name, gboolean needs_preset)
{
    Rd6AxisState axis = meet_with(rig, folder);

    g_assert_cmpstr(axis.label.name, ==, name);
    g_assert_cmpint(axis.needs_preset, ==, needs_preset);
    connect_ready(rig);
}

static void reverse(Rig *rig)
{
    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_CODE_SEQUENCE,
                                   !rig->now->params.value[RD6_PARAM_CODE_SEQUENCE], NULL, &error));
}

static void test_record_follows_writes(void)
{
    g_autoptr(Rig) rig = new_axis(7000, &infeed);
    Rd6AxisState first = rig->now->axis;

    assert_meets(rig, "Infeed", FALSE);
    reverse(rig);
    assert_meets(rig, "Infeed", TRUE);
    reverse(rig);
    assert_meets(rig, "Infeed", TRUE);
    ASSERT_OK(rd6_unit_set_preset(rig->unit, 4096, &error));
    assert_meets(rig, "Infeed", FALSE);
    g_assert_cmpstr(rd6_snapshot_format(rig->now, rig->now->reading.position).text, ==, "5.000 mm");
    g_assert_cmpstr(rig->now->axis.id, ==, first.id);
    g_assert_cmpuint(rig->now->axis.epoch, ==, first.epoch);

    ASSERT_OK(rd6_unit_load_defaults(rig->unit, &error));
    g_assert_cmpstr(rig->now->axis.label.name, ==, "Infeed");
    g_assert_true(meet_with(rig, folder).needs_preset);
}

static void test_power_cycle(void)
{
    g_autoptr(Rig) rig = new_axis(7000, &infeed);

    ASSERT_OK(rd6_unit_save_params(rig->unit, &error));
    reverse(rig);
    rig_sim(rig, "power-cycle");
    rig_poll_for(rig, 3000);
    g_assert_cmpint(rig->now->params.value[RD6_PARAM_CODE_SEQUENCE], ==, 0);
    g_assert_false(rig->now->axis.needs_preset);
    assert_meets(rig, "Infeed", FALSE);

    /* The new offset is saved by itself, and the direction for which it was made is lost. */
    reverse(rig);
    ASSERT_OK(rd6_unit_set_preset(rig->unit, 500, &error));
    rig_sim(rig, "parameter code-sequence 0; power-cycle");
    assert_meets(rig, "Infeed", TRUE);
}

static void test_other_unit_on_the_cable(void)
{
    g_autoptr(Rig) one = new_axis(7000, &infeed);
    g_autoptr(Rig) other = new_axis(9000, &outfeed);
    guint epoch = one->now->axis.epoch;

    rd6_unit_assume_axis(one->unit, &(Rd6AxisLabel){.travel_per_turn = {RD6_LENGTH_MM, 8}});
    rig_sim(one, "power off");
    rig_poll_for(one, 4000);
    rig_sim(one, "parameter offset 9000; power on");
    rig_poll_for(one, 4000);
    g_assert_cmpstr(one->now->axis.label.name, ==, "Outfeed");
    g_assert_cmpstr(rd6_snapshot_format(one->now, 4096).text, ==, "2.0000 mm");
    g_assert_cmpuint(one->now->axis.epoch, >, epoch);

    rig_sim(one, "parameter offset 1234");
    g_assert_cmpint(meet_with(one, folder).recognition, ==, RD6_AXIS_UNKNOWN);
}

static void test_factory_units(void)
{
    g_autoptr(Rig) one = new_axis(0, &infeed);
    g_autoptr(Rig) other = new_axis(0, NULL);

    g_assert_cmpint(other->now->axis.recognition, ==, RD6_AXIS_CANDIDATE);
    g_assert_cmpstr(other->now->axis.candidate.name, ==, "Infeed");
    g_assert_cmpstr(rd6_snapshot_format(other->now, 4096).text, ==, "4096 pulses");
    ASSERT_OK(rd6_unit_refuse_axis(other->unit, &error));
    ASSERT_FAILS(rd6_unit_confirm_axis(other->unit, &error), RD6_ERROR_REFUSED, "No record");
    reverse(other);
    assert_meets(other, "", TRUE);

    g_assert_cmpstr(rd6_snapshot_format(other->now, 1).text, ==, "1 pulse");

    assert_meets(one, "", FALSE);
    ASSERT_OK(rd6_unit_confirm_axis(one->unit, &error));
    g_assert_cmpstr(rd6_snapshot_format(one->now, 4096).text, ==, "5.000 mm");
}

static void test_nameless_factory_units(void)
{
    g_autoptr(Rig) one = new_axis(0, NULL);

    g_assert_true(one->now->axis.is_anonymous && !one->now->axis.may_be_other);
    ASSERT_OK(rd6_unit_load_defaults(one->unit, &error));

    g_autoptr(Rig) other = new_axis(0, NULL);
    g_assert_true(other->now->axis.may_be_other && other->now->axis.needs_preset);
    ASSERT_OK(rd6_unit_refuse_axis(other->unit, &error));
    g_assert_false(other->now->axis.may_be_other || other->now->axis.needs_preset);
    ASSERT_OK(rd6_unit_set_preset(other->unit, 500, &error));
    assert_meets(other, "", FALSE);

    assert_meets(one, "", TRUE);
    ASSERT_OK(rd6_unit_confirm_axis(one->unit, &error));
    g_assert_true(one->now->axis.needs_preset && !one->now->axis.is_anonymous);
    ASSERT_OK(rd6_unit_set_preset(one->unit, 700, &error));
    ASSERT_OK(rd6_unit_save_params(one->unit, &error));

    g_autoptr(Rig) third = new_axis(0, NULL);
    guint epoch = third->now->axis.epoch;
    g_assert_false(third->now->axis.needs_preset);
    rd6_unit_disconnect(third->unit, NULL);
    connect_ready(third);
    g_assert_true(third->now->axis.may_be_other && third->now->axis.epoch == epoch);
    ASSERT_OK(rd6_unit_refuse_axis(third->unit, &error));
    g_assert_cmpuint(third->now->axis.epoch, >, epoch);
}

static void test_several_records(void)
{
    g_autoptr(Rig) one = new_axis(7000, &infeed);
    g_autoptr(Rig) other = new_axis(0, &outfeed);

    rig_sim(other, "position 7000");
    ASSERT_OK(rd6_unit_set_preset(other->unit, 0, &error));
    g_assert_cmpint(meet_with(one, folder).recognition, ==, RD6_AXIS_UNKNOWN);
}

static char *only_record(void)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    char *path = g_build_filename(folder, g_dir_read_name(dir), NULL);

    g_assert_null(g_dir_read_name(dir));
    return path;
}

/* What is on the disk, and what the unit holds, if the program were killed at one frame. */
typedef struct {
    char *record;
    Rd6Params params;
} Moment;

static void keep_moment(Rig *rig, const Rd6Frame *frame)
{
    g_autofree char *path = only_record();
    Moment moment = {NULL, rig_truth(rig).params};

    g_assert_true(g_file_get_contents(path, &moment.record, NULL, NULL));
    g_array_append_val(rig->data, moment);
}

static void test_kill_at_every_frame(void)
{
    g_autoptr(Rig) rig = new_axis(7000, &infeed);
    g_autoptr(GArray) moments = g_array_new(FALSE, FALSE, sizeof(Moment));
    g_autofree char *path = only_record();
    Rd6Params before = rig_truth(rig).params;

    rig->on_frame = keep_moment;
    rig->data = moments;
    reverse(rig);
    ASSERT_OK(rd6_unit_set_preset(rig->unit, 300, &error));
    rig->on_frame = NULL;
    g_assert_cmpuint(moments->len, >, 20);

    for (guint i = 0; i < moments->len; i++) {
        Moment *moment = &g_array_index(moments, Moment, i);
        const gint64 *value = moment->params.value;
        g_autofree char *record = moment->record;

        g_remove(path);
        g_assert_true(g_file_set_contents_full(path, record, -1, 0, 0600, NULL));
        rig_sim(rig, "parameter code-sequence %d; parameter preset %d; parameter offset %d",
                (int)value[RD6_PARAM_CODE_SEQUENCE], (int)value[RD6_PARAM_PRESET],
                (int)value[RD6_PARAM_OFFSET]);
        Rd6AxisState axis = meet_with(rig, folder);
        g_assert_cmpstr(axis.recognition == RD6_AXIS_KNOWN ? axis.label.name : axis.candidate.name,
                        ==, "Infeed");
        g_assert_cmpint(axis.needs_preset, ==,
                        rd6_params_differences(&before, &moment->params) != 0);
    }
}

static void cut_after_the_preset_is_written(Rig *rig, const Rd6Frame *frame)
{
    if (rig_truth(rig).params.value[RD6_PARAM_PRESET] == 300) {
        rig->on_frame = NULL;
        rig_sim(rig, "power off");
    }
}

static void test_unfinished_preset(void)
{
    g_autoptr(Rig) rig = new_axis(7000, &infeed);

    rig->on_frame = cut_after_the_preset_is_written;
    ASSERT_FAILS(rd6_unit_set_preset(rig->unit, 300, &error), RD6_ERROR_NO_ANSWER, "not finish");
    rig_sim(rig, "power on");
    rig_poll_for(rig, 4000);
    assert_meets(rig, "Infeed", TRUE);
}

static void test_two_programs(void)
{
    g_autoptr(Rig) one = new_axis(7000, &infeed);
    g_autoptr(Rig) other = new_axis(9000, &outfeed);
    g_autoptr(Rig) same = rig_new();

    rig_sim(same, "parameter offset 7000");
    connect_ready(same);
    ASSERT_OK(rd6_unit_label_axis(same->unit, &(Rd6AxisLabel){"Guide"}, &error));
    reverse(one);
    assert_meets(one, "Guide", TRUE);
    assert_meets(other, "Outfeed", FALSE);
}

static void test_unreadable_record(void)
{
    g_autoptr(Rig) rig = new_axis(7000, &infeed);
    g_autofree char *path = only_record();
    g_autofree char *after = NULL;

    g_assert_true(g_file_set_contents(path, "[axis]\nformat=9\n", -1, NULL));
    ASSERT_HOLDS(meet_with(rig, folder).problem, "format 9");
    connect_ready(rig);
    g_assert_cmpint(rig->now->axis.recognition, ==, RD6_AXIS_UNKNOWN);
    ASSERT_OK(rd6_unit_label_axis(rig->unit, &outfeed, &error));
    assert_meets(rig, "Outfeed", FALSE);
    g_assert_true(g_file_get_contents(path, &after, NULL, NULL));
    g_assert_cmpstr(after, ==, "[axis]\nformat=9\n");
}

static void test_unwritable_folder(void)
{
    g_assert_true(g_file_set_contents(folder, "", -1, NULL));

    g_autoptr(Rig) rig = new_axis(7000, NULL);
    ASSERT_FAILS(rd6_unit_label_axis(rig->unit, &infeed, &error), RD6_ERROR_FILE,
                 "cannot be saved");
    connect_ready(rig);
    g_assert_cmpstr(rig->now->axis.label.name, ==, "Infeed");
}

static void test_lengths(void)
{
    static const struct {
        const char *text;
        gint64 pulses;
    } good[] = {{"12.5mm", 2500},      {"12,5 mm", 2500}, {" -1 MM ", -200},  {"0.5in", 2540},
                {"\u22122\"", -10160}, {"1250", 1250},    {"7\u00a0mm", 1400}};
    static const char *const bad[] = {"", "mm", "1.5", "1e3mm", "1.000,5mm", "5 m", "5mm5", "\xff"};
    Rd6Scale scale = rd6_scale_make(RD6_LENGTH_MM, 5, 1000);
    Rd6Length length;
    gint64 pulses = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        ASSERT_OK(rd6_length_parse(good[i].text, &length, &error) &&
                  rd6_length_to_pulses(length, scale, &pulses, &error));
        g_assert_cmpint(pulses, ==, good[i].pulses);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
        ASSERT_FAILS(rd6_length_parse(bad[i], &length, &error), RD6_ERROR_INVALID, "number");
    ASSERT_OK(rd6_length_parse("90deg", &length, &error));
    ASSERT_FAILS(rd6_length_to_pulses(length, scale, &pulses, &error), RD6_ERROR_INVALID, "in mm");
}

static void test_messages(void)
{
    g_autoptr(Rig) rig = new_axis(7000, &infeed);

    ASSERT_OK(rd6_unit_write_param(rig->unit, RD6_PARAM_POSITIVE_DELTA, 8192, NULL, &error));
    ASSERT_FAILS(rig_move(rig, 12288, &error), RD6_ERROR_INVALID, "target 15.000 mm");
    ASSERT_OK(rig_move(rig, 4096, &error));

    g_autofree char *text =
        rd6_event_describe(&g_array_index(rig->events, Rd6Event, rig->events->len - 1));
    g_assert_cmpstr(text, ==, "Move from 0.000 to 5.000 mm");
}

static void run_in_empty_folder(gconstpointer test)
{
    folder = g_build_filename(scratch_folder(), "axes", NULL);
    ((GTestFunc)test)();
    remove_tree(folder);
    g_free(folder);
}

static void add(const char *name, GTestFunc test)
{
    g_autofree char *path = g_strconcat("/rule-12/", name, NULL);

    g_test_add_data_func(path, (gconstpointer)test, run_in_empty_folder);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add("the-record-follows-our-writes-through-restarts", test_record_follows_writes);
    add("a-power-cycle-brings-back-the-saved-zero-or-none", test_power_cycle);
    add("another-unit-on-the-cable-gets-its-own-mechanics", test_other_unit_on_the_cable);
    add("a-factory-unit-is-only-a-candidate", test_factory_units);
    add("nameless-factory-units-share-nothing-without-a-question", test_nameless_factory_units);
    add("several-records-leave-the-axis-unknown", test_several_records);
    add("a-kill-at-any-frame-keeps-the-name-and-the-warning", test_kill_at_every_frame);
    add("an-unfinished-preset-loses-the-zero", test_unfinished_preset);
    add("two-programs-keep-each-others-records", test_two_programs);
    add("an-unreadable-record-is-never-replaced", test_unreadable_record);
    add("a-record-that-cannot-be-saved-lasts-in-memory", test_unwritable_folder);
    add("lengths-are-read-as-people-type-them", test_lengths);
    add("messages-and-events-use-the-axis-unit", test_messages);
    return g_test_run();
}
